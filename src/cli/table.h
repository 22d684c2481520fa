#pragma once

#include <string>
#include <vector>

namespace lazuli::cli {

// Lines of cells, in columns. A column never gets narrower, so a long table can be given out in pieces.
class Table {
public:
    // One letter a column: `l` or `r`, for the side that its cells keep to. Any further columns are `l`.
    explicit Table(std::string sides) : sides_(std::move(sides)) {}

    void add(std::vector<std::string> cells);
    size_t lines() const { return lines_.size(); }
    // The lines that were added since the last time.
    std::string take();

private:
    std::string sides_;
    std::vector<std::vector<std::string>> lines_;
    std::vector<size_t> widths_;
};

// Output on one line, and not much longer than `room`.
std::string inOneCell(std::string_view output, size_t room);

} // namespace lazuli::cli
