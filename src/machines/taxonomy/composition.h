// The design space of Douence and Fradet, "A Taxonomy of Functional Language Implementations". A machine is one choice
// on each axis.
#pragma once

#include "core/strategy.h"

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lazuli::machines::taxonomy {

enum class Control : uint8_t { Nm, Nml, Na, Nasf, Va, Vm, GNm, GNml, GNa, GVa };
enum class Environment : uint8_t { As, Ac1, Ac1m, Ac2, Ac3, Adsb, SKI, SKIBC };
enum class Update : uint8_t { None, Caller, Callee, Spine };
enum class Nodes : uint8_t { Code, Constructor, Tagged };
enum class Merge : uint8_t { None, SE, SK, EK, SEK };

struct Composition {
    Control control = Control::Nm;
    Environment environment = Environment::As;
    Update update = Update::None;
    Nodes nodes = Nodes::Code;
    Merge merge = Merge::None;

    auto operator<=>(const Composition&) const = default;

    bool buildsGraphs() const { return control >= Control::GNm; }
    bool isByValue() const { return control == Control::Va || control == Control::Vm || control == Control::GVa; }
    // A function tests whether it has an argument or the mark ε.
    bool hasMarks() const { return control == Control::Nml || control == Control::Vm || control == Control::GNml; }
    // A function takes its argument unseen.
    bool isUnmarked() const { return control == Control::Nm || control == Control::GNm; }
    bool isPushEnter() const { return hasMarks() || isUnmarked(); }
    // Otherwise the graph of a variable might as well be the graph that it stands for.
    bool needsVariableNodes() const { return isByValue() || update == Update::Caller; }
    bool usesEnvironments() const { return environment < Environment::Adsb; }
    bool mergesSE() const { return merge == Merge::SE || merge == Merge::SEK; }
    bool mergesSK() const { return merge == Merge::SK || merge == Merge::SEK; }
    bool mergesEK() const { return merge == Merge::EK || merge == Merge::SEK; }
    core::Strategy strategy() const;

    // `Nml,Ac3,Ucallee --merge s=k`, or `Nml,Ac3,Ucallee with merge s=k`.
    enum class Spelling : uint8_t { WithFlags, InWords };
    std::string text(Spelling spelling = Spelling::WithFlags) const;
};

struct Choice {
    std::string_view name;
    std::string_view meaning;
};

struct Axis {
    std::string_view name;
    std::span<const Choice> choices;
    size_t (*get)(const Composition&);
    void (*set)(Composition&, size_t);

    // Throws a Failure that lists the choices, if this is none of them.
    void choose(Composition& composition, std::string_view choice) const;
};

// control, environment, update, nodes, merge
const std::array<Axis, 5>& axes();
const Axis* axisNamed(std::string_view name);

// The rows of Figure 24.
struct NamedComposition {
    std::string_view name;
    std::string_view title;
    Composition composition;
};
std::span<const NamedComposition> namedCompositions();

// `CONTROL,ENVIRONMENT[,UPDATE]`. Nothing if the text does not start like that, and a Failure if it goes on wrongly.
std::optional<Composition> parseComposition(std::string_view text);

// Why a composition makes no sense, and the nearest one that does.
struct Objection {
    std::string reason;
    Composition nearest;

    std::string text(Composition::Spelling spelling = Composition::Spelling::WithFlags) const {
        return reason + "; the nearest machine that makes sense is " + nearest.text(spelling);
    }
};
std::optional<Objection> objectionTo(const Composition& composition);

std::vector<Composition> acceptedCompositions();

} // namespace lazuli::machines::taxonomy
