// What lasts for one run of open code.
#pragma once

#include "reduce/engine/budget.h"
#include "reduce/engine/objects.h"
#include "runtime/snapshot.h"

namespace lazuli::reduce {

// A term can be huge as a tree with no step in it, so a walk has to ask now and then whether to go on.
constexpr size_t visitsBetweenPolls = 1 << 14;

struct Session {
    Session(const mcode::open::Code& code, const runtime::Program& program, runtime::Registers& registers);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;

    // For its lifetime, this is the `session` of the thread.
    class Activation {
    public:
        explicit Activation(Session& wanted);
        ~Activation();

    private:
        Session* earlier_;
    };

    // While the run is paused.
    void keepIn(runtime::Snapshot& snapshot);

    // Evaluates the main expression.
    Value start(Mutator& mutator);

    const Site& siteOf(Value frame) const { return code.sites[frame.field(mcode::open::FrameSite).toInt()]; }
    Value staticValue(uint32_t index) const { return reinterpret_cast<const Value*>(program.names)[index]; }
    bool byName() const { return code.rules.strategy == core::Strategy::Name; }

    // The first step to be refused is the one that comes next.
    Value refuse(Value suspended, core::Step step);
    // Pays for going under a λ, and takes back what its code will count. Gives the step that was refused, if one was.
    std::optional<core::Step> payToEnter(const core::Lambda& lambda, size_t held, bool again, Value* roots);
    bool halted() const { return budget.closed().has_value(); }

    // An object that has been given a term holds the number of a Reading in place of its note, as a negative Int.
    struct Reading {
        Value note;
        Term* term; // null for a function that reduction is still inside
    };
    Reading* readingOf(Value object) {
        int64_t note = object.field(0).toInt();
        return note < 0 ? &readings[-note - 1] : nullptr;
    }
    void addReading(Value object, Term* term);
    void dropReading(Value object) { object.field(0) = std::exchange(*readingOf(object), {}).note; }

    // Where the note of a value is, or null if it has none.
    Value* noteOf(Value value);
    const core::Variable* binderIn(Value note) const;
    void giveNote(Term& term, Value note) const;
    // What is kept outside the heap counts against its limit too.
    void checkMemory(size_t otherBytes) const;
    // The program's stack must own nothing, so a text that is being copied to the heap lies here.
    const std::string& hold(std::string text) { return heldText = std::move(text); }

    uint64_t tick() { return ++clock; }

    const mcode::open::Code& code;
    const runtime::Program& program;
    Budget budget;
    Outcome outcome;
    Value* redex = nullptr; // a root; it holds an Int until a step is refused
    uint64_t clock = 0;
    StableVector<Reading> readings;
    std::vector<Term*> freeVariables;
    std::string heldText;
};

[[gnu::tls_model("initial-exec")]] extern constinit thread_local Session* session;

} // namespace lazuli::reduce
