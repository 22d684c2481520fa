// What `compile` writes and `link` reads: machine code, and what the linker cannot check by itself.
#pragma once

#include <string>

namespace lazuli::build {

struct ObjectFile {
    std::string bytes;
    bool isProgram = false;
    std::string summary; // the types of its imports and exports
};

// The bytes of the file: an ordinary ELF object, with the rest in a section of its own.
std::string encodeObjectFile(ObjectFile object);

// Throws a Failure unless the file is whole, and was written by this build of Lazuli.
ObjectFile readObjectFile(const std::string& path);

} // namespace lazuli::build
