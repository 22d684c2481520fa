// The meaning of each form of term, as operations. Nothing here knows one machine from another.
#include "machines/taxonomy/processor/assembler.h"
#include "runtime/evaluation/thunk.h"

#include <algorithm>
#include <map>
#include <ranges>

namespace lazuli::machines::taxonomy {
namespace {

using Code = Op::Code;
using Sort = Block::Sort;
using runtime::Value;

Sort sortOf(Role role) {
    return role == Role::Code ? Sort::Code : role == Role::Pair ? Sort::Pair : Sort::Normal;
}

// The heap is the runtime's, so passing it from one combinator to the next takes no work.
bool passesHeap(Expr e) {
    return (e->is(Kind::Lambda) || e->is(Kind::Push)) && e->component == Component::H;
}

bool startsWithInstruction(Expr e) {
    while (e->is(Kind::Sequence) || (e->is(Kind::Lambda) && passesHeap(e)))
        e = (*e)[e->is(Kind::Sequence) && (*e)[0]->is(Kind::Push) && passesHeap((*e)[0])];
    return e->is(Kind::Combinator) || e->is(Kind::Primitive);
}

class Loader {
public:
    Loader(Image& image, const Program& program, Constants& constants, Entrances entrances, bool watched)
        : image_(image), program_(program), constants_(constants), entrances_(entrances), watched_(watched),
          s(image.stackOf[size_t(Component::S)]) {}

    void run() {
        for (const auto& [variable, value] : program_.definitions) {
            place_ = {variable->name.text()};
            image_.definitions.push_back(&blockOf(value, Sort::Code));
        }
        place_ = {"main"};
        image_.main = staticClosure(blockOf(program_.main, Sort::Normal));
        place_ = {"runtime"};
        image_.evaluate = &blockOf(program_.glue.evaluate, Sort::Code);
        image_.apply = &blockOf(program_.glue.apply, Sort::Code);
        image_.resume = &blockOf(program_.glue.resume, Sort::Code);
        image_.foreign = &blockOf(program_.glue.foreign, Sort::Code);
        if (program_.glue.noArgument)
            noArgument_ = &blockOf(program_.glue.noArgument, Sort::Code);

        // Translating one block may add others.
        for (size_t done = 0; done < image_.blocks.size();)
            if (Block& block = image_.blocks[done++]; block.term)
                translate(block);

        Block& halt = add(Sort::Code, 0);
        halt.owner = "halt";
        out_ = {};
        out_.leave({.code = Code::Halt, .a = out_.pop(s)});
        halt.ops = out_.finish(image_);
        image_.halt = staticClosure(halt);
    }

private:
    // Where the term in hand was written.
    struct Place {
        std::string_view owner;
        bool inCombinator = false;
    };

    void translate(Block& block) {
        out_ = {};
        place_ = {block.owner, block.inCombinator};
        if (block.inCombinator && !block.isDefinition && !startsWithInstruction(block.term))
            report(nullptr);
        int32_t field = 0;
        for (const Variable* x : block.term->free)
            registers_[x] = x == block.address ? selfRegister : fieldOf(selfRegister, field++);
        last(block.term);
        block.ops = out_.finish(image_);
    }

    // Code after which there is nothing but to return.
    void last(Expr e) {
        for (; e->calls && (e->is(Kind::Sequence) || e->is(Kind::Lambda)); e = e->parts.back()) {
            begin(e);
            if (e->is(Kind::Lambda)) {
                bind(e);
            } else if (!(*e)[0]->calls) {
                inLine((*e)[0]);
            } else {
                blockOf((*e)[1], Sort::Code).isReturn = true;
                out_.push(implicitStack, closure((*e)[1], Sort::Code));
                return last((*e)[0]);
            }
        }
        if (!e->calls)
            return inLine(e), returnImplicitly();
        begin(e);
        switch (e->kind) {
        case Kind::Call: return enter((*e)[0]);
        case Kind::Variable: return enter(e);
        case Kind::Grab: return grab(e);
        case Kind::Case: return choose(e, [&](Expr branch) { last(branch); });
        default: break;
        }
        const Combinator& combinator = *e->combinator;
        within(combinator, [&] {
            if (!combinator.recursive)
                return last(combinator.definition);
            Block& block = blockOf(combinator.definition, Sort::Code);
            block.isDefinition = true;
            out_.leave({.code = Code::Jump, .block = &block});
        });
    }

    // Code that calls nothing.
    void inLine(Expr e) {
        for (begin(e); e->is(Kind::Sequence) || e->is(Kind::Lambda); begin(e = e->parts.back()))
            e->is(Kind::Lambda) ? bind(e) : inLine((*e)[0]);
        switch (e->kind) {
        case Kind::Push: return passesHeap(e) ? void() : out_.push(stackOf(e), pushed(e));
        case Kind::Store: return out_.push(s, closure((*e)[0], Sort::Stored, e->variable));
        case Kind::Put:
            return out_.emit({.code = Code::Put, .a = value((*e)[0]), .b = value((*e)[1]), .n = int32_t(e->index)});
        case Kind::Combinator: return within(*e->combinator, [&] { inLine(e->combinator->definition); });
        case Kind::Primitive: return primitive(*e->primitive);
        case Kind::Case: {
            std::vector<size_t> departures;
            choose(e, [&](Expr branch) { inLine(branch), departures.push_back(out_.depart()); });
            for (size_t departure : departures)
                out_.land(departure);
            return;
        }
        default: return;
        }
    }

    // An instruction is a step of the program, or a combinator or primitive that a definition names.
    void begin(Expr e) {
        if (!e->is(Kind::Sequence) && (!place_.inCombinator || e->is(Kind::Combinator) || e->is(Kind::Primitive)))
            report(e);
        if (watched_ && e->entry)
            out_.emit({Code::Count});
    }

    void report(Expr e) {
        if (watched_)
            out_.leave({.code = Code::Report, .instruction = image_.memory.make<Instruction>(e, place_.owner)});
    }

    void within(const Combinator& combinator, const std::function<void()>& work) {
        Place outer = std::exchange(place_, {combinator.name, true});
        work();
        place_ = outer;
    }

    void bind(Expr lambda) {
        if (passesHeap(lambda))
            return;
        Register argument = registers_[lambda->variable] = out_.pop(stackOf(lambda));
        if (noArgument_ && lambda->variable->isSuspension && (out_.wasLoaded(argument) || argument == mark()))
            ifMark(argument, [&] { out_.leave({.code = Code::Jump, .block = noArgument_}); });
    }

    // Control

    void enter(Expr x) {
        out_.leave({.code = x->variable->isSuspension ? Code::EnterSuspension : Code::EnterCode, .a = value(x)});
    }

    void returnImplicitly() { out_.leave({.code = Code::EnterCode, .a = out_.pop(implicitStack)}); }

    // push_s ε ; grab_s E = push_s E        push_s V ; grab_s E = push_s V ; E
    void grab(Expr e) {
        // Code that is run at once needs no closure, but is then translated twice. So that is for small definitions.
        constexpr size_t mostVariables = 8;
        Register top = out_.pop(s);
        ifMark(top, [&] {
            out_.push(s, pushed(e));
            e->parts.size() > 1 ? last((*e)[1]) : returnImplicitly();
        });
        out_.push(s, top);
        if (e->role != Role::Value && place_.inCombinator && e->free.size() <= mostVariables)
            return last((*e)[0]);
        out_.leave({.code = Code::EnterCode, .a = pushed(e)});
    }

    void ifMark(Register value, const std::function<void()>& code) {
        out_.unless({.code = Code::UnlessEqual, .a = value, .b = mark()}, code);
    }

    void choose(Expr e, const std::function<void(Expr)>& branch) {
        const Tests& tests = *e->tests;
        uint8_t environments = image_.stackOf[size_t(Component::E)];
        Register environment = tests.underEnvironment ? out_.pop(environments) : selfRegister;
        bool wantsValue = tests.each[0].kind == Test::Kind::Data || tests.each[0].kind == Test::Kind::Constant;
        Register subject = out_.compute({.code = wantsValue ? Code::Force : Code::Follow, .a = out_.pop(s)});
        if (tests.site)
            out_.emit({.code = Code::Expect, .a = subject, .tests = &tests});
        for (size_t i = 0; i < tests.each.size(); ++i) {
            auto take = [&] {
                for (uint32_t field = tests.each[i].fields; field-- > 0;)
                    out_.push(s, fieldOf(subject, field));
                if (tests.underEnvironment)
                    out_.push(environments, environment);
                branch((*e)[i]);
            };
            i + 1 == tests.each.size() ? take() : out_.unless(failing(tests.each[i], subject), take);
        }
    }

    Op failing(const Test& test, Register subject) {
        if (test.kind == Test::Kind::Pair)
            return {.code = Code::UnlessPair, .a = subject};
        if (test.fields == 0)
            return {.code = Code::UnlessEqual,
                    .a = subject,
                    .b = constant(test.shape ? test.shape->constant : test.constant)};
        return {.code = Code::UnlessHeader,
                .a = subject,
                .header = test.shape ? test.shape->header : headerOf(nodeBlock(test.name, test.fields).info)};
    }

    void primitive(const Primitive& primitive) {
        using enum Primitive::Kind;
        std::vector<Register> operands(primitive.operands.size());
        for (Register& operand : operands)
            operand = primitive.takesBoxes ? fieldOf(forced(out_.pop(s)), 0) : out_.pop(s);
        switch (primitive.kind) {
        case Hole: return out_.emit({.code = Code::Hole, .a = operands[0]});
        case Updt:
            out_.emit({.code = Code::Update, .a = operands[1], .b = operands[0]});
            return out_.push(s, operands[0]);
        case Pack: return out_.push(s, allocate(primitive.shape->tag, primitive.shape->header, operands));
        case Select: return out_.push(s, fieldOf(forced(operands[0]), primitive.field));
        default: break;
        }
        // The runtime may work for long, and what has been popped must not be kept alive meanwhile.
        out_.settle();
        std::ranges::reverse(operands);
        Code code = primitive.kind == Fix ? Code::Fix : primitive.kind == Callout ? Code::Callout : Code::Operate;
        Register result = out_.compute({.code = code, .operation = &primitive.operation}, operands);
        out_.push(s, primitive.givesSuspension || code != Code::Operate ? result : forced(result));
    }

    // Values

    Register pushed(Expr e) {
        if (e->role == Role::Value)
            return value((*e)[0]);
        if (e->component == Component::K)
            blockOf((*e)[0], Sort::Code).isReturn = true;
        return closure((*e)[0], sortOf(e->role));
    }

    Register value(Expr e) {
        if (e->is(Kind::Constant))
            return constant(e->constant->value);
        if (e->is(Kind::Get))
            return fieldOf(value((*e)[0]), e->index);
        if (e->is(Kind::Variable) && e->variable->global)
            return out_.compute({.code = Code::Global, .n = int32_t(*e->variable->global)});
        if (e->is(Kind::Variable))
            return registers_.at(e->variable);
        std::vector<Register> parts;
        for (Expr part : e->parts)
            parts.push_back(value(part));
        if (e->label)
            return allocate(runtime::ThunkTag, headerOf(nodeBlock(e->label, parts.size()).info), parts);
        return allocate(runtime::FirstTag, runtime::constructorHeader(runtime::TupleFamily, 0, parts.size()), parts);
    }

    Register closure(Expr code, Sort sort, const Variable* address = nullptr) {
        const Block& block = blockOf(code, sort, address);
        if (block.info.values == 0)
            return constant(staticClosure(block));
        std::vector<Register> captured;
        for (const Variable* x : code->free)
            if (x != address)
                captured.push_back(registers_.at(x));
        captured.resize(block.info.values, constant({}));
        return allocate(tagOf(block), headerOf(block.info), captured);
    }

    Register allocate(runtime::Tag tag, runtime::Word header, const std::vector<Register>& fields) {
        return out_.compute({.code = Code::Allocate, .tag = uint8_t(tag), .header = header}, fields);
    }
    Register fieldOf(Register object, uint32_t n) {
        return out_.compute({.code = Code::Field, .a = object, .n = int32_t(n)});
    }
    Register forced(Register value) { return out_.compute({.code = Code::Force, .a = value}); }
    Register mark() { return constant(markValue); }

    Register constant(Value value) {
        auto [entry, isNew] = constantRegisters_.try_emplace(value.bits, -1 - Register(image_.constants.size()));
        if (isNew)
            image_.constants.push_back(value);
        return entry->second;
    }

    uint8_t stackOf(Expr e) const { return image_.stackOf[size_t(e->component)]; }

    // Blocks

    // What can be overwritten needs room for a pointer to what it has become.
    Block& blockOf(Expr code, Sort sort, const Variable* address = nullptr) {
        bool isCombinator = code->is(Kind::Combinator) && !code->entry;
        Block*& known = blocks_[{isCombinator ? static_cast<const void*>(code->combinator) : code, sort}];
        if (known)
            return *known;
        Block& block =
            add(sort, std::max<size_t>(code->free.size() - (address && code->uses(address)), sort == Sort::Stored));
        block.term = code;
        block.address = address;
        block.owner = isCombinator ? code->combinator->name : place_.owner;
        block.inCombinator = place_.inCombinator;
        return *(known = &block);
    }

    const Block& nodeBlock(const std::string& label, size_t fields) {
        auto [entry, isNew] = nodes_.try_emplace(label);
        if (isNew) {
            entry->second = &add(Sort::Node, fields);
            image_.blocks.back().owner = Symbol(label).text();
        }
        return *entry->second;
    }

    Block& add(Sort sort, uint32_t fields) {
        using namespace runtime;
        Info function{{.functionCode = entrances_.function}, fields + 1, fields, Info::Function, 1, {0}};
        image_.blocks.push_back({sort == Sort::Code ? function : thunkInfo(entrances_.suspension, fields + 1, fields),
                                 thunkInfo(lz_black_hole, 2, 0, Info::BlackHole), sort});
        return image_.blocks.back();
    }

    static runtime::Tag tagOf(const Block& block) {
        return block.sort == Sort::Code ? runtime::FirstTag : runtime::ThunkTag;
    }

    Value staticClosure(const Block& block) {
        auto [entry, isNew] = statics_.try_emplace(&block);
        if (isNew)
            entry->second = constants_.staticObject(tagOf(block), {{headerOf(block.info)}});
        return entry->second;
    }

    Image& image_;
    const Program& program_;
    Constants& constants_;
    Entrances entrances_;
    bool watched_;
    uint8_t s;
    const Block* noArgument_ = nullptr;

    Assembler out_;
    Place place_;
    std::unordered_map<const Variable*, Register> registers_;

    std::map<std::pair<const void*, Sort>, Block*> blocks_;
    std::map<std::string, const Block*> nodes_;
    std::unordered_map<const Block*, Value> statics_;
    std::unordered_map<runtime::Word, Register> constantRegisters_;
};

} // namespace

void load(Image& image, const Program& program, const Composition& composition, Constants& constants,
          Entrances entrances, bool watched) {
    uint8_t e = composition.mergesSE() ? 0 : 1, k = composition.mergesSK() ? 0 : composition.mergesEK() ? 1 : 2;
    image.stackOf = {0, e, k};
    image.returnStack = program.returnsByK ? k : implicitStack;
    Loader(image, program, constants, entrances, watched).run();
}

} // namespace lazuli::machines::taxonomy
