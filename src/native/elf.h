// Notes of our own in object files.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lazuli::native {

// `object` with one more section, which the linker leaves out of the executable.
std::string withSection(std::string object, std::string_view name, std::string_view contents);

// Whether `bytes` starts as an ELF file does, but has parts that lie beyond its end.
bool isDamagedObject(std::string_view bytes);

// Nothing unless `bytes` is a whole object file with such a section.
std::optional<std::string_view> findSection(std::string_view bytes, std::string_view name);

} // namespace lazuli::native
