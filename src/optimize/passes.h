// Core to Core. Unless it says otherwise, a pass takes normal form with its groups split, and leaves it so. Most leave
// it to `simplify` to reap what they sow.
#pragma once

#include "core/ir.h"

namespace lazuli::optimize {

// Inlining, case of a known constructor, case of case, constant folding and let floating, until nothing changes.
void simplify(core::Program& program);

// Keeps the library functions that `fuse` needs. Takes any forms, before anything has been pruned.
void pinListFunctions(core::Program& program);
// Turns pipelines of the library's list functions, and comprehensions, into single loops.
void fuse(core::Program& program);

// Moves a function that is passed along unchanged out of the recursion, so that inlining can specialise on it.
void hoistStaticFunctions(core::Program& program);

// Gives a function the further parameters that all its calls supply.
void raiseArities(core::Program& program);

// Moves each allocation into the branches that need it.
void sink(core::Program& program);

// Full laziness: moves work out of functions whose parameters it does not depend on. Unless `everything`, only work
// whose result is a number or the like, and so cannot hold on to memory. Takes flat forms, before they are normal.
void floatOut(core::Program& program, bool everything);

// Evaluates at once the thunks that are certain to be needed, and splits functions into a wrapper and a worker that
// takes and returns evaluated and unpacked values.
void splitWorkers(core::Program& program);

// Cheap eagerness: computes at once what would take longer to suspend and cannot fail, and finds the parameters that
// are then always given evaluated.
void speculate(core::Program& program);

// Turns a local function that is only ever tail-called into a join point.
void contify(core::Program& program);

// Marks the thunks that are worth attempting at run time. It comes last, since it changes no code.
void markAttempts(core::Program& program);

} // namespace lazuli::optimize
