#include "terms/print/writer.h"

#include "support/literal.h"
#include "support/text.h"

#include <cmath>

namespace lazuli::terms::printing {

void Writer::put(const Piece& piece) {
    bool isLayout = std::holds_alternative<Breaks>(piece) || std::holds_alternative<Close>(piece);
    if (isLayout && layout_.isOneLine())
        return;
    if (staged_.empty() && !std::holds_alternative<Placed>(piece))
        emit(piece);
    else
        staged_.push_back(piece);
}

void Writer::put(const std::string& text) {
    if (staged_.empty())
        layout_.text(text);
    else
        staged_.emplace_back(kept_.emplace_back(text).c_str());
}

Printed Writer::finish() {
    for (size_t count = 0;; ++count) {
        for (; !staged_.empty(); staged_.pop_back())
            pending_.push_back(staged_.back());
        if (pending_.empty())
            break;
        Piece piece = pending_.back();
        pending_.pop_back();
        emit(piece);
        if (count % 256 == 0)
            tree_.checkSize(layout_.bytes());
    }
    auto [text, marks] = layout_.finish();
    tree_.checkSize(text.size());
    marks.resize(2);
    return {std::move(text), marks[0], marks[1]};
}

void Writer::emit(const Piece& piece) {
    if (const auto* text = std::get_if<const char*>(&piece)) {
        layout_.text(*text);
    } else if (const auto* placed = std::get_if<Placed>(&piece)) {
        place(*placed);
    } else if (const auto* spelt = std::get_if<Spelt>(&piece)) {
        const Name& name = tree_.names[spelt->name];
        layout_.text(name.spelling.text());
        if (name.suffix != 0)
            layout_.text(std::to_string(name.suffix));
    } else if (const auto* gap = std::get_if<Gap>(&piece)) {
        layout_.gap(gap->spaces, gap->indent);
    } else if (const auto* breaks = std::get_if<Breaks>(&piece)) {
        layout_.open(*breaks);
    } else if (std::holds_alternative<Close>(piece)) {
        layout_.close();
    } else {
        layout_.mark();
    }
}

void Writer::place(Placed placed) {
    bool startsMark = !marked_ && (tree_[placed.id].marked || tree_[shown(placed.id)].marked);
    placed.id = shown(placed.id);
    if (!placed.chained && needsParentheses(placed)) {
        layout_.text("(");
        pending_.push_back(")");
        placed.room = 0;
    }
    if (startsMark) {
        marked_ = true;
        layout_.mark();
        pending_.push_back(EndOfMark{});
    }
    writeNode(placed);
}

NodeId Writer::shown(NodeId id) const {
    while (tree_[id].is(Node::Kind::Hidden))
        id = tree_[id].last();
    return id;
}

bool isNegative(const core::Constant& constant) {
    if (const auto* number = std::get_if<int64_t>(&constant))
        return *number < 0;
    if (const auto* real = std::get_if<double>(&constant))
        return std::signbit(*real);
    const auto* integer = std::get_if<core::BigInteger>(&constant);
    return integer && integer->digits.text().starts_with('-');
}

std::string spell(const core::Constant& constant, bool typed) {
    if (const auto* number = std::get_if<int64_t>(&constant))
        return std::to_string(*number);
    if (const auto* character = std::get_if<core::Char>(&constant))
        return std::string("'") + spellByte(character->code, '\'').text + "'";
    if (const auto* string = std::get_if<core::String>(&constant))
        return spellString(string->bytes.text());

    // Each type of number has its own minus sign.
    const auto* real = std::get_if<double>(&constant);
    std::string text = real ? spellDouble(*real).text : std::get<core::BigInteger>(constant).digits.str();
    if (typed && isNegative(constant))
        text.insert(1, real ? "." : "#");
    return typed && !real ? text + "#" : text;
}

// The text is valid UTF-8 even if the string is not.
std::string spellString(std::string_view bytes) {
    std::string text = "\"";
    while (!bytes.empty()) {
        DecodedCharacter next = decodeUtf8(bytes);
        if (next.bytes > 1)
            text += bytes.substr(0, next.bytes);
        else
            text += spellByte(static_cast<unsigned char>(bytes.front()), next.valid ? '"' : '\'').text;
        bytes.remove_prefix(next.bytes);
    }
    return text + '"';
}

} // namespace lazuli::terms::printing
