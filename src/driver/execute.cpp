#include "driver/execute.h"

#include "mcode/interpreter/interpreter.h"
#include "native/jit.h"
#include "native/link.h"
#include "os/files.h"

namespace lazuli::driver {

int runObjects(const std::vector<std::string>& objects, const runtime::Options& options) {
    native::LoadedProgram loaded(objects);
    return runtime::run(loaded.program(), options);
}

int interpret(const mcode::Module& module, const runtime::Options& options) {
    mcode::LoadedModule loaded(module);
    return runtime::run(loaded.program(), options);
}

void writeExecutable(const std::vector<std::string>& objects, const std::string& path) {
    os::writeFile(path, native::linkExecutable(objects), true);
}

} // namespace lazuli::driver
