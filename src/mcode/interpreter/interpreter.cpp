#include "mcode/interpreter/interpreter.h"

#include "mcode/interpreter/translator.h"

namespace lazuli::mcode {

using namespace interpreter;

struct LoadedModule::Parts {
    Parts(const Module& module, std::span<const External> externals, void (*poll)())
        : registers(module), entries(module.functions.size()), image(module, externals, entries), poller{poll} {
        std::vector<Label> starts(module.functions.size());
        for (Label& start : starts)
            start = code.newLabel();
        for (FunctionId id = 0; id < module.functions.size(); ++id) {
            code.place(starts[id]);
            Translator(module, module.functions[id], starts, registers, image, poller, code).run();
        }
        code.finish();
        for (FunctionId id = 0; id < module.functions.size(); ++id)
            entries[id] = {*starts[id], registers.slot(0), module.functions[id].parameters().size()};
        image.fill(module);
    }

    RegisterFile registers;
    std::vector<Entry> entries;
    Image image;
    Poller poller;
    ThreadedCode code;
};

LoadedModule::LoadedModule(const Module& module, std::span<const External> externals, void (*poll)())
    : parts_(std::make_unique<Parts>(module, externals, poll)),
      program_(static_cast<const runtime::Program*>(address(module.program.value()))) {}

LoadedModule::~LoadedModule() = default;

void* LoadedModule::address(StaticId id) const {
    return parts_->image.address(id);
}

void LoadedModule::reset() {
    parts_->image.reset();
}

} // namespace lazuli::mcode
