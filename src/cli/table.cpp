#include "cli/table.h"

#include <algorithm>
#include <utility>

namespace lazuli::cli {
namespace {

size_t widthOf(const std::string& text) {
    return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

} // namespace

// The last cell of a short line may run on under the columns that it leaves empty.
void Table::add(std::vector<std::string> cells) {
    bool runsOn = cells.size() < widths_.size();
    widths_.resize(std::max(widths_.size(), cells.size()));
    for (size_t i = 0; i + runsOn < cells.size(); ++i)
        widths_[i] = std::max(widths_[i], widthOf(cells[i]));
    lines_.push_back(std::move(cells));
}

std::string Table::take() {
    std::string text;
    for (const std::vector<std::string>& cells : std::exchange(lines_, {})) {
        for (size_t i = 0; i < cells.size(); ++i) {
            std::string padding(widths_[i] - std::min(widths_[i], widthOf(cells[i])), ' ');
            text += (i < sides_.size() && sides_[i] == 'r' ? padding + cells[i] : cells[i] + padding) + "  ";
        }
        text.erase(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    return text;
}

std::string inOneCell(std::string_view output, size_t room) {
    std::string text;
    for (char byte : output.substr(0, output.find_last_not_of('\n') + 1)) {
        if (text.size() >= room && (byte & 0xC0) != 0x80)
            return text + "…";
        text += byte == '\n' ? "\\n" : std::string(1, uint8_t(byte) < ' ' ? '?' : byte);
    }
    return text;
}

} // namespace lazuli::cli
