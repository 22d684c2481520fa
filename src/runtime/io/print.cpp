#include "runtime/io/print.h"

#include "runtime/io/control.h"
#include "runtime/primitives/integer.h"
#include "runtime/runtime.h"

#include <cinttypes>
#include <climits>
#include <cstdio>

namespace lazuli::runtime {
namespace {

// Takes the characters of the result one at a time, and obeys the control characters among them.
class Printer {
public:
    explicit Printer(Output& output) : output_(output) {}

    void put(int64_t code) {
        if (code >= 0 && awaiting_ == 0) [[likely]]
            output_.put(char(code));
        else if (awaiting_ != 0)
            takeOperand(code);
        else
            obey(code);
    }

    void write(std::string_view text) {
        for (unsigned char byte : text)
            put(byte);
    }

private:
    void obey(int64_t code) {
        switch (code) {
        case ToStandardError: return output_.sendTo(StandardError);
        case ToStandardOutput: return output_.sendTo(StandardOutput);
        case Flush: return output_.flush();
        case ReadByLine:
        case ReadByKey: return current().host.readByKey(code == ReadByKey);
        case Unbuffered: return output_.stopBuffering();
        case ToFile:
        case AppendToFile:
        case TimeOutInput:
        case TimeOutInputMilliseconds:
        case Delay:
            awaiting_ = code;
            pathLength_ = 0;
            return;
        default: // A signed byte is text; a control character that has no meaning here is dropped.
            if (code >= -128)
                output_.put(char(code));
        }
    }

    void takeOperand(int64_t code) {
        bool isPath = awaiting_ == ToFile || awaiting_ == AppendToFile;
        if (isPath && code != '\n') {
            if (pathLength_ + 1 == sizeof path_)
                stop(nullptr, "the name of an output file is too long; it ends at a newline");
            if (char(code) == '\0')
                stop(nullptr, "the name of an output file holds a null character");
            path_[pathLength_++] = char(code);
            return;
        }
        if (isPath) {
            path_[pathLength_] = '\0';
            output_.sendToFile(path_, awaiting_ == AppendToFile);
        } else if (awaiting_ == Delay) {
            output_.flush();
            current().host.sleep(code);
        } else {
            current().input.setTimeout(code);
        }
        awaiting_ = 0;
    }

    Output& output_;
    int64_t awaiting_ = 0; // the control character whose operand comes next
    char path_[PATH_MAX];
    size_t pathLength_ = 0;
};

void printNumber(Printer& printer, Value value) {
    char digits[32];
    if (value.isInt())
        snprintf(digits, sizeof digits, "%" PRId64, value.toInt());
    else if (isBlock(value, Block::Double))
        snprintf(digits, sizeof digits, "%g", doubleOf(value));
    else
        return printer.write(integerDigits(value));
    printer.write(digits);
}

} // namespace

void print(Mutator& mutator, Value value, Output& output, Site site) {
    Printer printer(output);
    Value* base = mutator.roots;
    for (mutator.root(value); mutator.roots != base;) {
        value = mutator.evaluate(mutator.pop());
        while (value.tag() == FirstTag && value.header() == consHeader && value.field(0).is(CharKind)) {
            printer.put(value.field(0).payload());
            value = mutator.evaluate(value.field(1));
        }
        if (value.is(CharKind)) {
            printer.put(value.payload());
        } else if (bool isArray = isBlock(value, Block::Array); isArray || isConstructor(value)) {
            for (size_t i = partCount(value); i-- > (isArray ? arrayElements : 0);)
                mutator.root(value.field(i));
        } else if (isFunction(value)) {
            stop(site, "a function cannot be printed: the result lacks an argument");
        } else {
            printNumber(printer, value);
        }
    }
}

void printMain(Mutator& mutator, const Program& program, const ShowStyle* style) {
    Value value = mutator.enter(program.main);
    if (style)
        show(mutator, value, program.names, *style);
    else
        print(mutator, value, standardOutput(), program.site);
}

Result lz_trace(Word* heap, Value* roots, Value message) {
    Mutator mutator{heap, roots};
    Output& standardError = current().standardError;
    standardOutput().flush();
    print(mutator, message, standardError);
    standardError.put('\n');
    standardError.close();
    return mutator.result({});
}

} // namespace lazuli::runtime
