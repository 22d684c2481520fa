// Finds, parses and checks the files of a program.
//
// Each is checked alone, against the text of the interfaces that it includes, just as it would be under `make`. Where
// an interface is inferred, that text is made in memory.
#pragma once

#include "frontend/library.h"
#include "frontend/options.h"
#include "syntax/preprocess/preprocessor.h"
#include "types/interface.h"

#include <map>
#include <unordered_set>

namespace lazuli::frontend {

// A module, or the program itself.
struct Module {
    const SourceFile* file = nullptr;
    uint32_t index = 0;
    bool named = false; // on the command line
    Span wantedAt;      // the first `#include` that led here
    std::optional<preprocess::Output> preprocessed;
    std::vector<uint32_t> suppliers; // whose interfaces fill the gaps in that, in order
    std::vector<uint32_t> included;  // those, and the sources of trusted interfaces once they have been added
    std::unique_ptr<lml::Unit> unit;
    std::optional<types::Analysis> analysis;
    std::optional<std::vector<types::InterfaceLine>> interface;

    const types::Analysis& checked() const {
        assert(analysis);
        return *analysis;
    }
};

// What goes into the result.
struct Selection {
    std::vector<const Module*> modules;             // the main file first
    std::unordered_set<const types::Value*> values; // of their imports and definitions
};

// Whatever gives false has reported an error, and then nothing more may be asked.
class Modules {
public:
    Modules(Sources& sources, Diagnostics& diagnostics, Options options);

    // Parses a file, after checking the modules whose interfaces it needs to have inferred.
    bool add(const SourceFile& file);
    // Throws a Failure if the file cannot be read.
    bool add(const std::string& path);
    // Adds the source of every interface that was trusted.
    bool addTrustedSources();
    bool checkAll();
    // Starts afresh, even after an error, but keeps the library. Hands over the modules, which do not move.
    std::deque<Module> forgetFiles();

    // The first is the one that was added first.
    const std::deque<Module>& all() const { return modules_; }
    // All must have been checked.
    Selection select() const;
    const Options& options() const { return options_; }
    types::Environment& environment() { return environment_; }
    const Library& library();
    Library::Extent libraryExtent = Library::Extent::Whole;

private:
    bool trusting() const { return options_.trustInterfaces || options_.separate; }
    // Wherever an `#include` has succeeded, there are some.
    const FileSystem& files() const { return *options_.files; }

    // modules.cpp
    uint32_t enrol(const SourceFile& file, Span wantedAt);
    std::optional<uint32_t> sourceOf(const preprocess::Inclusion& interface);
    bool discover(Module& module);
    bool parseNewModules();
    const SourceFile& textOf(const Module& module);
    std::unique_ptr<lml::Unit> parse(const Module& module, Diagnostics& diagnostics);
    bool requireModule(const Module& module, const lml::Unit& unit);
    bool check(Module& module);
    bool supplyInterface(Module& module);
    bool withoutWarnings(const std::function<void(Diagnostics&)>& work);

    // module_cycle.cpp
    bool inferTogether(std::span<const uint32_t> cycle);
    void settleFixities(std::span<const uint32_t> cycle);

    Sources& sources_;
    Diagnostics& diagnostics_;
    Options options_;
    preprocess::Options preprocessing_;
    types::Environment environment_;
    Library library_;
    std::deque<Module> modules_;
    std::map<std::string, uint32_t> byRealPath_;
    size_t discovered_ = 0; // how many of the modules have had their includes followed
};

} // namespace lazuli::frontend
