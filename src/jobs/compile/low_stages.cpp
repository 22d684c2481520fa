#include "jobs/compile/low_stages.h"

#include "jobs/generator.h"
#include "mcode/print.h"

#include <unordered_map>

namespace lazuli::jobs {
namespace {

// What stands round a function's name on its first line, and what follows its last.
struct Delimiters {
    std::string_view before, after, end;
};

LinkedText linked(std::string text, const mcode::Module& module, const Delimiters& marks) {
    std::unordered_map<std::string_view, Span> spans;
    for (const mcode::Function& function : module.functions)
        spans[function.name] = function.span;
    LinkedText result{std::move(text)};
    std::string_view all = result.text;
    for (size_t begin = 0, end = 0; begin < all.size(); begin = end + 1) {
        end = std::min(all.find('\n', begin), all.size());
        std::string_view line = all.substr(begin, end - begin);
        std::string_view head = line.substr(0, line.find(marks.after));
        size_t name = head.rfind(marks.before);
        if (line.empty() || std::isspace(uint8_t(line[0])) || head == line || name == std::string_view::npos)
            continue;
        // The assembler wants quotes round an operator.
        head = head.substr(name + marks.before.size());
        if (auto found = spans.find(head.substr(0, head.size() - head.ends_with('"'))); found != spans.end()) {
            end = std::min(all.find(marks.end, begin), all.size());
            result.links.push_back({begin, end, found->second});
        }
    }
    return result;
}

} // namespace

LinkedText printLowStage(const mcode::Module& module, const Settings& settings, std::string_view stage) {
    if (stage == "mcode")
        return linked(mcode::print(module), module, {" ", "(", "\n\n"});
    const CodeGenerator& generator = required(settings.generator);
    if (stage == "llvm")
        return linked(generator.printLlvm(module), module, {"@\"lml.", "\"(", "\n}"});
    return linked(generator.printAssembly(module, settings.backend()), module, {"lml.", ":", "\n.Lfunc_end"});
}

} // namespace lazuli::jobs
