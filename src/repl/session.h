// The state of the loop, and what each entry and command does to it.
#pragma once

#include "jobs/workspace.h"
#include "repl/repl.h"
#include "repl/work/evaluation.h"
#include "repl/work/stepping.h"

namespace lazuli::repl {

using jobs::Defined, jobs::Entry, jobs::Expression, jobs::Layer, jobs::Reading, jobs::Workspace;

// A Failure that any of these throws is for the user, and leaves the session fit to go on.
class Session {
public:
    // Only a user at a terminal is told of what went well.
    Session(const Options& options, bool interactive);

    Workspace& workspace() { return workspace_; }
    jobs::Settings settings() const { return settings_.in(notation()); }

    // Defines or evaluates. If the entry is read, it takes the place of `replaced`.
    Reading enter(const Entry& entry, const Layer* replaced);
    void loadFile(const std::string& path, Notation notation);

    // The commands. Each takes the text after its name.
    void load(const Entry& files);
    void reload(const Entry&);
    void reset(const Entry&);
    void definitions(const Entry&);
    void type(const Entry& expression);
    void run(const Entry& expression);
    void time(const Entry& choice);
    void show(const Entry& stage);
    void step(const Entry& start);
    void back(const Entry& count);
    void finish(const Entry&);
    void focus(const Entry& path);
    void edit(const Entry& file);
    void syntax(const Entry& choice);
    void machine(const Entry& choice);
    void strategy(const Entry& choice);
    void limit(const Entry& choice);

private:
    Notation notation() const { return workspace_.notation(); }
    Notation notationFor(const std::string& path) const;
    void setLast(std::shared_ptr<const Expression> expression);
    std::shared_ptr<const Expression> expressionOrLast(const Entry& entry);
    void evaluateLast(Printing printing, bool timed);
    Stepping& stepping();
    void confirm(const std::string& line) const;

    bool interactive_;
    Workspace workspace_;
    Settings settings_;
    bool timed_;
    std::shared_ptr<const Expression> last_;
    std::optional<Stepping> stepping_; // of the last expression
};

constexpr std::string_view byDefault = "default"; // in place of a machine or a strategy

} // namespace lazuli::repl
