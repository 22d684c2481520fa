// Tromp's binary λ-calculus:  term = 00 term | 01 term term | 1 {1} 0
#include "support/failure.h"
#include "support/text.h"
#include "terms/print/notations.h"
#include "terms/print/passes.h"

namespace lazuli::terms::printing {
namespace {

using Kind = Node::Kind;

void requirePure(const Tree& tree) {
    tree.walk(Tree::root, [&](NodeId id) {
        auto fail = [](const std::string& what) {
            throw Failure("only a closed term of the pure λ-calculus has a binary form, and this one has " + what);
        };
        switch (Node node = tree[id]; node.kind) {
        case Kind::Name:
            if (!tree.nameAt(id).bound)
                fail(quote(tree.nameAt(id).spelling.text()) + ", which it does not bind");
            break;
        case Kind::Constant:
        case Kind::Negation: fail("a constant"); break;
        case Kind::Tuple: fail("a tuple"); break;
        case Kind::If: fail("a conditional"); break;
        case Kind::Case:
        case Kind::As: fail("a pattern"); break;
        case Kind::Definition:
            if (!tree[node[1]].is(Kind::None))
                fail("a guard");
            break;
        default: break;
        }
    });
}

std::string pack(std::string_view digits) {
    std::string bytes((digits.size() + 7) / 8, '\0');
    for (size_t i = 0; i < digits.size(); ++i)
        bytes[i / 8] = char(bytes[i / 8] | (digits[i] - '0') << (7 - i % 8));
    return bytes;
}

} // namespace

Printed writeBinary(Tree& tree, bool packed) {
    requirePure(tree);
    nestRecursion(tree);
    letsToRedexes(tree);
    numberVariables(tree);

    Printed printed;
    std::string& digits = printed.text;
    size_t markedTermsLeft = 0;
    tree.walk(Tree::root, [&](NodeId id) {
        Node node = tree[id];
        if (node.is(Kind::Binder))
            return;
        if (node.marked && markedTermsLeft == 0 && printed.markEnd == 0) {
            printed.markBegin = digits.size();
            markedTermsLeft = 1;
        }
        if (node.is(Kind::Index))
            digits.append(node.value, '1').push_back('0');
        else
            digits += node.is(Kind::Lambda) ? "00" : "01";
        if (markedTermsLeft > 0) {
            markedTermsLeft += node.is(Kind::Apply) - node.is(Kind::Index);
            printed.markEnd = digits.size();
        }
        tree.checkSize(digits.size());
    });
    return packed ? Printed{pack(digits)} : printed;
}

} // namespace lazuli::terms::printing
