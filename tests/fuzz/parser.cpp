// Any text gives invalid_input with a readable message, or trees that keep the promises of syntax.hpp.
// The lines of the input are the integrand, the upper limit, and the parameters p and d. The first is also read as a
// whole integral.

#include "syntax/parser.hpp"

#include <algorithm>

#include "algebra/function.hpp"
#include "fuzz/target.hpp"
#include "syntax/tree.hpp"

using namespace antiquad::detail;

namespace {

std::size_t operand_count(const syntax_node& node) {
    if (node.kind == syntax_kind::call) return node.callee->arity();
    if (node.kind == syntax_kind::integral) return 3;
    return node.kind < syntax_kind::negate ? 0 : node.kind == syntax_kind::negate ? 1 : 2;
}

void check_tree(const syntax_tree& tree, bool is_limit, bool is_complex) {
    fuzz::require(!tree.empty());
    const bool is_plain = !holds(tree, syntax_kind::integral) && !(is_limit && is_complex);
    for (int i = 0; i < static_cast<int>(tree.size()); ++i) {
        const syntax_node& node = tree[i];
        for (const int operand : node.operands) fuzz::require(operand >= 0 && operand < i);
        fuzz::require(node.operands.size() == operand_count(node));
        fuzz::require((node.kind == syntax_kind::number) == !node.digits.empty());
        fuzz::require(node.digits.find_first_not_of("0123456789") == std::string::npos);
        if (node.kind == syntax_kind::variable) fuzz::require(!is_limit || node.variable > 0);
        if (node.kind == syntax_kind::integral) fuzz::require(node.variable > 0);
        if (node.kind != syntax_kind::infinity || !is_plain) continue;
        fuzz::require(is_limit && (tree.size() == 1 || (tree.size() == 2 && tree[1].kind == syntax_kind::negate)));
    }
}

void check_problem(const antiquad::formula::problem& integral) {
    try {
        lone_free_name(integral);
        const parsed_problem parsed = parse_problem(integral);
        check_tree(parsed.integrand, false, parsed.is_complex);
        check_tree(parsed.upper, true, parsed.is_complex);
        fuzz::require(is_utf8(reading_of(parsed)));
    } catch (const invalid_input& refusal) {
        const std::string_view message = refusal.what();
        fuzz::require(is_utf8(message) && !message.empty() && message.size() < 4000);
    }
}

}  // namespace

void fuzz::test_one(std::string_view input) {
    std::vector<std::string> lines{"x", "1", "2", "p"};
    for (std::string& line : lines) {
        if (input.empty()) break;
        line = input.substr(0, input.find('\n'));
        input.remove_prefix(std::min(line.size() + 1, input.size()));
    }
    check_problem({lines[0], "0", lines[1], "x", {{"p", lines[2]}, {"d", lines[3]}}});
    check_problem({lines[0], "", "", "x", {{"p", lines[2]}}});
}
