// Values in source notation. What remains to be printed waits on the root stack, as pairs of a value and a Task.
#include "runtime/io/print.h"
#include "runtime/primitives/integer.h"
#include "support/literal.h"

#include <algorithm>
#include <cinttypes>
#include <cmath>
#include <cstdio>
#include <cstring>

namespace lazuli::runtime {
namespace {

class Shower {
public:
    Shower(Mutator& mutator, const ConstructorName* names, const ShowStyle& style)
        : mutator_(mutator), names_(names), style_(style) {}

    void show(Value value) {
        Value* base = mutator_.roots;
        value = mutator_.evaluate(value);
        if (style_.isString && value == nil)
            write("\"\"");
        else
            later(Task::Whole, value);
        while (mutator_.roots != base) {
            auto task = Task(mutator_.pop().toInt());
            Value operand = mutator_.pop();
            if (task == Task::Text)
                write(reinterpret_cast<const char*>(operand.toInt()));
            else if (task == Task::RestOfList)
                showRest(mutator_.evaluate(operand));
            else if (isFull())
                write("...");
            else
                showValue(mutator_.evaluate(operand), task == Task::Argument);
        }
        write(style_.ending);
    }

private:
    enum class Task { Whole, Argument, RestOfList, Text };

    void write(std::string_view text) {
        written_ += text.size();
        output_.write(text);
    }
    bool isFull() const { return written_ >= style_.limit; }

    void later(Task task, Value value) {
        mutator_.root(value);
        mutator_.root(Value::ofInt(int64_t(task)));
    }
    void later(const char* text) { later(Task::Text, Value::ofInt(reinterpret_cast<int64_t>(text))); }

    void bracketIf(bool needed) {
        if (needed) {
            write("(");
            later(")");
        }
    }

    void showValue(Value value, bool isArgument) {
        if (value.is(CharKind))
            showChar(value.payload(), isArgument);
        else if (isFunction(value))
            write("<function>");
        else if (isBlock(value, Block::Array))
            showArray(value, isArgument);
        else if (!isConstructor(value))
            showNumber(value, isArgument);
        else if (familyOf(value) == ListFamily)
            showList(value);
        else if (familyOf(value) == TupleFamily)
            showTuple(value);
        else
            showConstructor(value, isArgument);
    }

    // Each type of number has its own minus sign.
    void showSigned(std::string_view digits, const char* minus, bool isArgument) {
        if (digits.front() == '-') {
            bracketIf(isArgument);
            write(minus);
            digits.remove_prefix(1);
        }
        write(digits);
    }

    void showNumber(Value value, bool isArgument) {
        if (value.isInt()) {
            char digits[24];
            snprintf(digits, sizeof digits, "%" PRId64, value.toInt());
            showSigned(digits, "-", isArgument);
        } else if (isInteger(value)) {
            showSigned(integerDigits(value), "-#", isArgument);
            write("#");
        } else {
            showDouble(doubleOf(value), isArgument);
        }
    }

    void showDouble(double number, bool isArgument) {
        if (!std::isfinite(number)) {
            bracketIf(isArgument);
            return write(std::isnan(number) ? "0.0 /. 0.0" : number > 0 ? "1.0 /. 0.0" : "-.1.0 /. 0.0");
        }
        showSigned(spellDouble(number).text, "-.", isArgument);
    }

    void writeEscaped(int64_t code, char quote) { write(spellByte(code, quote).text); }

    void showChar(int64_t code, bool isArgument) {
        if (isByte(code)) {
            write("'");
            writeEscaped(code, '\'');
            write("'");
        } else {
            bracketIf(isArgument);
            write("chr ");
            later(Task::Argument, Value::ofInt(code));
        }
    }

    void showList(Value list) {
        if (list == nil)
            return write("[]");
        mutator_.root(list.field(1));
        Value first = mutator_.evaluate(list.field(0));
        Value rest = mutator_.pop();
        if (first.is(CharKind) && isByte(first.payload()))
            return showString(first, rest);
        write("[");
        later(Task::RestOfList, rest);
        later(Task::Whole, first);
    }

    void showRest(Value list) {
        if (list == nil)
            return write("]");
        write("; ");
        if (isFull())
            return write("...]");
        later(Task::RestOfList, list.field(1));
        later(Task::Whole, list.field(0));
    }

    // A control character cannot stand in a literal, so from there on the string is appended as a list.
    void showString(Value first, Value rest) {
        write("\"");
        for (size_t overrun = 0; isByte(first.payload());) {
            bool continuesCharacter = (first.payload() & 0xC0) == 0x80;
            if (isFull() && (!continuesCharacter || ++overrun > 3))
                return write("\"...");
            writeEscaped(first.payload(), '"');
            rest = mutator_.evaluate(rest);
            if (rest == nil)
                return write("\"");
            mutator_.root(rest.field(1));
            first = mutator_.evaluate(rest.field(0));
            rest = mutator_.pop();
        }
        write("\" @ [");
        later(Task::RestOfList, rest);
        later(Task::Whole, first);
    }

    void showTuple(Value tuple) {
        bracketIf(true);
        for (size_t i = partCount(tuple); i-- > 0;) {
            later(Task::Whole, tuple.field(i));
            if (i > 0)
                later(", ");
        }
    }

    // array 1 2 hd [1, 'a'; 2, 'b']
    void showArray(Value array, bool isArgument) {
        bracketIf(isArgument);
        write("array ");
        size_t count = partCount(array) - arrayElements;
        size_t room = (style_.limit - std::min(written_, style_.limit)) / strlen("0, 0; ") + 1;
        later(count > room ? "; ...]" : "]");
        for (size_t i = arrayElements + std::min(count, room); i-- > arrayElements;) {
            later(Task::Whole, array.field(i));
            later(", ");
            later(Task::Whole, Value::ofInt(array.field(0).toInt() + int64_t(i - arrayElements)));
            if (i > arrayElements)
                later("; ");
        }
        later(" hd [");
        later(Task::Argument, array.field(1));
        later(" ");
        later(Task::Argument, array.field(0));
    }

    void showConstructor(Value value, bool isArgument) {
        const ConstructorName& name = names_[familyOf(value) + positionOf(value)];
        size_t count = partCount(value);
        size_t before = name.form == ConstructorName::Infix || name.form == ConstructorName::Postfix;
        bracketIf(isArgument && count > 0);
        for (size_t i = count; i-- > before;) {
            later(Task::Argument, value.field(i));
            later(" ");
        }
        later(name.text);
        if (before && count > 0) {
            later(" ");
            later(Task::Argument, value.field(0));
        }
    }

    Mutator& mutator_;
    const ConstructorName* names_;
    const ShowStyle& style_;
    Output& output_ = standardOutput();
    size_t written_ = 0;
};

} // namespace

void show(Mutator& mutator, Value value, const ConstructorName* names, const ShowStyle& style) {
    Shower(mutator, names, style).show(value);
}

} // namespace lazuli::runtime
