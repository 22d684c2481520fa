#include "machines/taxonomy/design.h"

#include "machines/taxonomy/glossary.h"
#include "machines/taxonomy/processor/processor.h"
#include "machines/taxonomy/stages/pipeline.h"
#include "machines/taxonomy/terms/listing.h"
#include "machines/taxonomy/terms/print.h"
#include "runtime/evaluation/thunk.h"
#include "support/failure.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <mutex>

namespace lazuli::machines::taxonomy {
namespace {

using runtime::Value;

// In the order of Stage, and then the last of them again as a listing.
constexpr std::string_view stageNames[] = {"source", "control", "environment", "transfers", "heap", "code"};
constexpr size_t lineWidth = 100;

Stage stageNamed(std::string_view name) {
    return Stage(std::min(std::ranges::find(stageNames, name) - stageNames, ptrdiff_t(Stage::Heap)));
}

// `mkclosF_{2,1}` makes a `clos`, and `mkApp_s` an `App`.
std::string productOf(std::string_view combinator) {
    if (combinator.starts_with("mkclos") || combinator == "grab_e")
        return "clos";
    return std::string(combinator.starts_with("mk") ? combinator.substr(2, combinator.find('_') - 2) : combinator);
}

class ComposedMachine final : public Machine {
public:
    ComposedMachine(const Composition& composition, core::Program program, const Sources& sources,
                    const Settings& settings)
        : Machine(sources), program_(std::move(program)), pipeline_(composition, program_, constants, settings),
          stage_(stageNamed(settings.stage)) {
        if (settings.use == Settings::Use::Read)
            return;
        if (stage_ == Stage::Source)
            throw Failure("the stage 'source' has no components to run on; 'control' is the first that has");
        const Program& code = pipeline_.at(stage_);
        processor_.emplace(*this, code, composition, settings.use == Settings::Use::Watch);
        if (settings.use == Settings::Use::Watch)
            listing_.emplace(code);
    }

    std::string print(std::string_view stage) const override {
        const Program& program = pipeline_.at(stageNamed(stage));
        return stage == "code" ? Listing(program).text() : taxonomy::print(program, lineWidth);
    }

    Value start(runtime::Mutator& mutator, Monitor* monitor) override { return processor_->start(mutator, monitor); }

    Row view() const override {
        auto [term, owner] = processor_->instruction();
        Row row{std::string(owner), term ? listing_->instruction(term) : "enter"};
        const Image& image = processor_->image();
        for (uint8_t stack = 0; stack < stackCount; ++stack) {
            std::vector<char> components;
            for (size_t i = 0; i < image.stackOf.size(); ++i)
                if (image.stackOf[i] == stack && hasComponent(Component(i)))
                    components.push_back("sek"[i]);
            if (components.empty() && stack != image.returnStack)
                continue;
            std::span<const Value> values = processor_->stack(stack);
            Column column{.name = components.empty() ? "rest" : fmt::to_string(fmt::join(components, "=")),
                          .omitted = values.size() - std::min(values.size(), shownEntries)};
            for (Value value : values.subspan(column.omitted))
                column.entries.push_back({value});
            row.columns.push_back(std::move(column));
        }
        row.columns.push_back({"entering"});
        if (!term)
            row.columns.back().entries.push_back({processor_->entered()});
        return row;
    }

    std::optional<size_t> line() const override { return listing_->lineOf(processor_->instruction().term); }

    std::optional<Node> describe(Value value) const override {
        if (value == markValue)
            return Node{"ε"};
        if (runtime::isBlackHole(value))
            return Node{"hole"};
        const Block* block = Processor::blockOf(value);
        if (!block)
            return std::nullopt;
        size_t fields = block->term ? block->term->free.size() - (block->address && block->term->uses(block->address))
                                    : block->info.values;
        return Node{labelOf(*block), {&value.field(0), &value.field(0) + fields}};
    }

    const core::Variable* parameterOf(Value function) const override {
        const Block* block = Processor::blockOf(function);
        return block && block->term && block->term->is(Kind::Lambda) ? block->term->variable->source : nullptr;
    }

private:
    bool hasComponent(Component i) const {
        if (i == Component::K)
            return stage_ >= Stage::Transfers;
        return i == Component::S ||
               (stage_ >= Stage::Environment && pipeline_.context().composition.usesEnvironments());
    }

    std::string labelOf(const Block& block) const {
        if (!block.term)
            return block.owner.empty() ? "tagged" : std::string(block.owner);
        if (block.term->parts.empty() && !block.inCombinator)
            return taxonomy::print(block.term);
        if (std::string label = block.inCombinator ? "" : listing_->label(block.term); !label.empty())
            return label;
        return block.isReturn ? "ret:" + std::string(block.owner) : productOf(block.owner);
    }

    core::Program program_;
    mutable Pipeline pipeline_;
    Stage stage_; // the one that is run
    std::optional<Processor> processor_;
    std::optional<Listing> listing_;
};

struct Entry {
    std::string name, title;
    std::vector<InstructionHelp> instructions;
    Design design;
};

std::string titleOf(const Composition& composition) {
    auto meaning = [&](size_t axis) { return axes()[axis].choices[axes()[axis].get(composition)].meaning; };
    return fmt::format("{}; environments: {}; {}", meaning(0), meaning(1), meaning(2));
}

} // namespace

const Design& design(const Composition& composition) {
    static std::mutex mutex;
    static std::map<Composition, Entry> known;
    std::scoped_lock lock(mutex);
    auto [place, isNew] = known.try_emplace(composition);
    Entry& entry = place->second;
    if (!isNew)
        return entry.design;

    auto named = std::ranges::find(namedCompositions(), composition, &NamedComposition::composition);
    bool hasName = named != namedCompositions().end();
    entry.name = hasName ? std::string(named->name) : composition.text();
    entry.title = hasName ? fmt::format("{}: {}", named->title, composition.text()) : titleOf(composition);
    entry.instructions = glossaryOf(composition);
    auto compile = [composition](core::Program program, const Sources& sources, const Settings& settings) {
        if (std::optional<Objection> objection = objectionTo(composition))
            throw Failure(objection->text());
        return std::make_unique<ComposedMachine>(composition, std::move(program), sources, settings);
    };
    entry.design = {.name = entry.name,
                    .title = entry.title,
                    .paper = "Douence and Fradet, \"A Taxonomy of Functional Language Implementations\"",
                    .strategies = {composition.strategy()},
                    .stages = {std::begin(stageNames), std::end(stageNames)},
                    .instructions = entry.instructions,
                    .compile = compile,
                    .composition = &place->first};
    return entry.design;
}

std::vector<const Design*> namedDesigns() {
    std::vector<const Design*> all;
    for (const NamedComposition& named : namedCompositions())
        all.push_back(&design(named.composition));
    return all;
}

} // namespace lazuli::machines::taxonomy
