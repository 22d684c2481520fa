#include "native/elf.h"

#include <elf.h>

#include <cstring>
#include <vector>

namespace lazuli::native {
namespace {

struct Layout {
    Elf64_Ehdr header;
    std::vector<Elf64_Shdr> sections;

    Elf64_Shdr& names() { return sections[header.e_shstrndx]; }
};

bool holds(std::string_view bytes, size_t offset, size_t size) {
    return offset <= bytes.size() && size <= bytes.size() - offset;
}

std::string_view contentsOf(const Elf64_Shdr& section, std::string_view bytes) {
    return section.sh_type == SHT_NOBITS ? "" : bytes.substr(section.sh_offset, section.sh_size);
}

// Every section of the result lies within `bytes`.
std::optional<Layout> readLayout(std::string_view bytes) {
    Layout layout = {};
    auto& [header, sections] = layout;
    if (!bytes.starts_with(ELFMAG) || bytes.size() < sizeof header)
        return std::nullopt;
    memcpy(&header, bytes.data(), sizeof header);
    size_t tableSize = header.e_shnum * sizeof(Elf64_Shdr);
    if (header.e_shstrndx >= header.e_shnum || !holds(bytes, header.e_shoff, tableSize))
        return std::nullopt;
    sections.resize(header.e_shnum);
    memcpy(sections.data(), bytes.data() + header.e_shoff, tableSize);
    for (const Elf64_Shdr& section : sections)
        if (section.sh_type != SHT_NOBITS && !holds(bytes, section.sh_offset, section.sh_size))
            return std::nullopt;
    return layout;
}

} // namespace

// Nothing moves: the contents, longer section names and a longer table go at the end.
std::string withSection(std::string object, std::string_view name, std::string_view contents) {
    Layout layout = readLayout(object).value();
    auto place = [&](Elf64_Shdr& section, std::string_view bytes) {
        section.sh_offset = object.size();
        section.sh_size = bytes.size();
        object += bytes;
    };
    std::string names(contentsOf(layout.names(), object));
    layout.sections.push_back(
        {.sh_name = Elf64_Word(names.size()), .sh_type = SHT_PROGBITS, .sh_flags = SHF_EXCLUDE, .sh_addralign = 1});
    place(layout.sections.back(), contents);
    place(layout.names(), names.append(name) + '\0');

    object.append(-object.size() % alignof(Elf64_Shdr), '\0');
    layout.header.e_shoff = object.size();
    layout.header.e_shnum = layout.sections.size();
    object.append(reinterpret_cast<const char*>(layout.sections.data()), layout.sections.size() * sizeof(Elf64_Shdr));
    memcpy(object.data(), &layout.header, sizeof layout.header);
    return object;
}

bool isDamagedObject(std::string_view bytes) {
    return bytes.starts_with(ELFMAG) && !readLayout(bytes);
}

std::optional<std::string_view> findSection(std::string_view bytes, std::string_view name) {
    std::optional<Layout> layout = readLayout(bytes);
    if (!layout)
        return std::nullopt;
    std::string_view names = contentsOf(layout->names(), bytes);
    std::string terminated = std::string(name) + '\0';
    for (const Elf64_Shdr& section : layout->sections)
        if (section.sh_name < names.size() && names.substr(section.sh_name).starts_with(terminated))
            return contentsOf(section, bytes);
    return std::nullopt;
}

} // namespace lazuli::native
