// How a run ended.
#pragma once

#include "support/remedy.h"

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <string_view>

namespace lazuli::runtime {

enum Status : int { Done = 0, Failed = 1, Rejected = 2, Interrupted = 130 };

// Why a program failed.
struct Fault {
    std::string_view message;
    Remedy remedy = Remedy::None;
    bool itself = false; // by calling `fail`, whose message this is
    std::string_view file;
    uint32_t line = 0; // 0 if the place is unknown
    uint32_t column = 0;

    // As a terminal shows it, in pieces and with no newline: `Fail:MESSAGE`, or `FILE:LINE:COLUMN: error: MESSAGE`.
    template <typename Write>
    void spell(std::string_view advice, const Write& write) const {
        if (char position[32]; line > 0 && !itself) {
            snprintf(position, sizeof position, ":%u:%u: ", line, column);
            write(file);
            write(position);
        }
        write(itself ? "Fail:" : "error: ");
        write(message);
        write(advice);
    }
};

struct HeapStatistics {
    size_t allocated = 0; // bytes, as are `copied` and `peak`
    size_t collections = 0;
    size_t majorCollections = 0;
    size_t copied = 0;
    size_t peak = 0;
    double seconds = 0;
};

struct Report {
    int status = Done; // a Status, or whatever the program gave to `exit`
    std::optional<Fault> fault;
    HeapStatistics heap;
    double seconds = 0;
};

// As `key: value` lines.
struct StatisticsText {
    StatisticsText(const HeapStatistics& heap, double seconds) {
        snprintf(text, sizeof text,
                 "allocation: %zu\ncollections: %zu\nmajor collections: %zu\ncopied: %zu\npeak heap: %zu\n"
                 "collection time: %.3f\ntime: %.3f\n",
                 heap.allocated, heap.collections, heap.majorCollections, heap.copied, heap.peak, heap.seconds,
                 seconds);
    }

    char text[256];
};

} // namespace lazuli::runtime
