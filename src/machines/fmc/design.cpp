#include "machines/fmc/design.h"

#include "machines/fmc/print.h"
#include "machines/fmc/processor.h"

namespace lazuli::machines::fmc {
namespace {

using runtime::Value;

class FunctionalMachine final : public Machine {
public:
    FunctionalMachine(core::Program program, const Sources& sources, const Settings& settings)
        : Machine(sources), program_(std::move(program)), settings_(settings),
          terms_(compileComputationRule(program_, settings)) {
        if (settings.level >= 1)
            applyTailRule(terms_);
        compiled_ = compileEnvironments(terms_, settings.level);
        for (const auto& block : compiled_.code) {
            block->instructions = expand(block->instructions);
            if (settings.level >= 2)
                block->instructions = peephole(std::move(block->instructions));
        }
        words_.emplace(program_, compiled_.code, settings.strategy);
        processor_.emplace(*this, compiled_.code, settings);
    }

    std::string print(std::string_view stage) const override {
        if (stage == "cps")
            return printContinuations(terms_, compiled_, *words_);
        if (stage == "abstraction") {
            Code code = compileEnvironments(terms_, settings_.level).code;
            return printTrees(code, Vocabulary(program_, code, settings_.strategy));
        }
        if (stage == "combinators")
            return printTrees(compiled_.code, *words_);
        return stage == "term" ? printClosedTerm(compiled_.code, *words_) : printListing(compiled_.code, *words_);
    }

    Value start(runtime::Mutator& mutator, Monitor* monitor) override { return processor_->start(mutator, monitor); }

    // Read across, the two columns are the functional expression of the paper's appendix.
    Row view() const override {
        auto [block, index, values] = processor_->state();
        Column code{"term", {{std::nullopt, printRest(std::span(block->instructions).subspan(index), *words_)}}};
        Column stack{
            .name = "stack", .omitted = values.size() - std::min(values.size(), shownEntries), .topFirst = true};
        for (Value value : values.subspan(stack.omitted))
            stack.entries.push_back({value});
        return {block->function.str(), words_->instruction(block->instructions[index]), {code, stack}};
    }

    std::optional<size_t> line() const override {
        Processor::State state = processor_->state();
        size_t lines = 0;
        for (const auto& block : compiled_.code) {
            if (block.get() == state.block)
                return lines + 1 + state.index;
            lines += 1 + block->instructions.size();
        }
        return std::nullopt;
    }

    std::optional<Node> describe(Value value) const override {
        if (const Block* block = Processor::blockAt(value))
            return Node{words_->label(block)};
        if (Processor::isCell(value))
            return Node{"@", {value.field(0), value.field(1)}, "($ $)"};
        if (!Processor::isSuspension(value))
            return std::nullopt;
        const runtime::Info& info = runtime::infoOf(value.header());
        if (info.kind == runtime::Info::Selector)
            return Node{"select" + std::to_string(info.number + 1), {value.field(0)}};
        return Node{"delay", {value.field(0)}, "‹$›"};
    }

    const core::Variable* parameterOf(Value function) const override {
        while (Processor::isCell(function))
            function = function.field(0);
        const Block* block = Processor::blockAt(function);
        return block ? block->parameter : nullptr;
    }

private:
    core::Program program_;
    Settings settings_;
    Terms terms_;
    Abstraction compiled_;
    mutable std::optional<Vocabulary> words_; // it notes the combinators that are asked for
    std::optional<Processor> processor_;
};

constexpr InstructionHelp instructions[] = {
#define LAZULI_HELP(opcode, name, operands, meaning) {name operands, meaning},
    LAZULI_FMC_INSTRUCTIONS(LAZULI_HELP)
#undef LAZULI_HELP
};

std::unique_ptr<Machine> compile(core::Program program, const Sources& sources, const Settings& settings) {
    return std::make_unique<FunctionalMachine>(std::move(program), sources, settings);
}

} // namespace

const Design& design() {
    static const Design fmc{
        "fmc",
        "functional machine code: stack code that is still a λ-term",
        "Fradet and Le Métayer, \"Compilation of Lambda-Calculus into Functional Machine Code\"",
        {core::Strategy::Value, core::Strategy::Name, core::Strategy::Need},
        {"cps", "abstraction", "combinators", "term", "code"},
        instructions,
        compile,
    };
    return fmc;
}

} // namespace lazuli::machines::fmc
