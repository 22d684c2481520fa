#pragma once

#include "support/diagnostic.h"

namespace lazuli::preprocess {

// Thrown at the first error, since whatever follows a faulty directive or macro would be misread.
struct Rejection {
    DiagnosticKind kind;
    Span span;
    std::string message;
    std::string help;
    Label label;
};

// Bounds the bytes that are read and made for one file, since both includes and macros can multiply without end.
class Budget {
public:
    void spend(size_t bytes, Span where) {
        spent_ += bytes;
        if (spent_ > Limit)
            throw Rejection{DiagnosticKind::LimitExceeded, where,
                            "includes and macros make this file too large to preprocess"};
    }

private:
    static constexpr size_t Limit = size_t{256} << 20;

    size_t spent_ = 0;
};

} // namespace lazuli::preprocess
