// LLVM IR to machine code.
#pragma once

#include <string>

namespace lazuli::native {

enum class Output { Object, Assembly };

struct CompileOptions {
    int level = 2;
    bool verify = false;
    Output output = Output::Object;
};

// May run on several threads at once. Objects are position-independent, and serve both the JIT and the linker.
std::string compile(const std::string& ir, const CompileOptions& options);

} // namespace lazuli::native
