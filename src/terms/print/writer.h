// What the textual notations share. A notation says how one node is written, in terms of text and of its children, and
// the pieces that cannot be laid out yet wait on a stack.
#pragma once

#include "support/layout.h"
#include "terms/print.h"
#include "terms/print/tree.h"

#include <deque>
#include <unordered_set>

namespace lazuli::terms::printing {

class Writer {
protected:
    using Breaks = Layout::Breaks;

    // A node in its place.
    struct Placed {
        NodeId id;
        uint8_t room;         // what the place can hold without parentheses, on the notation's own scale
        bool chained = false; // it goes on with the form that it is part of, in the same group
    };
    struct Spelt {
        NameId name;
    };
    struct Gap {
        uint8_t indent = 0;
        uint8_t spaces = 1;
    };
    struct Close {};
    struct EndOfMark {};

    Writer(const Tree& tree, size_t width) : tree_(tree), layout_(width) {}
    ~Writer() = default;

    virtual bool needsParentheses(Placed placed) = 0;
    // Between parentheses, the room is 0.
    virtual void writeNode(Placed placed) = 0;

    // Each piece is text, a Placed, a Spelt, a Gap, a Breaks that opens a group, or a Close.
    template <typename... Pieces>
    void write(const Pieces&... pieces) {
        (put(pieces), ...);
    }
    // A group, unless it goes on with one that is open.
    template <typename... Pieces>
    void writeGroup(Placed placed, Breaks breaks, const Pieces&... pieces) {
        if (placed.chained)
            write(pieces...);
        else
            write(breaks, pieces..., Close{});
    }
    Printed finish();

    // Past any Hidden nodes.
    NodeId shown(NodeId id) const;
    // Whether this is a later copy of a function that has been written.
    bool folds(Node definition) { return definition.value != 0 && !written_.insert(definition.value).second; }

    const Tree& tree_;

private:
    using Piece = std::variant<const char*, Placed, Spelt, Gap, Breaks, Close, EndOfMark>;

    // A `const char*` must last, as a literal's text or a Symbol's does.
    void put(const Piece& piece);
    void put(const std::string& text);
    void put(const char* text) { put(Piece(text)); }
    void emit(const Piece& piece);
    void place(Placed placed);

    Layout layout_;
    StableVector<Piece> pending_; // the next is last
    std::vector<Piece> staged_;   // of the node that is being written, from its first child on
    std::deque<std::string> kept_;
    std::unordered_set<uint32_t> written_;
    bool marked_ = false;
};

// As Lazy ML writes it. Integers get their `#` only if `typed`.
std::string spell(const core::Constant& constant, bool typed);
bool isNegative(const core::Constant& constant);
std::string spellString(std::string_view bytes);

} // namespace lazuli::terms::printing
