// Any text gives invalid_input with a readable message, or trees that keep the promises of syntax.hpp.
// The lines of the input are the integrand, the upper limit, and the parameters p and d.

#include "syntax/parser.hpp"

#include <algorithm>

#include "fuzz/target.hpp"

using namespace antiquad::detail;

namespace {

void check_tree(const syntax_tree& tree, bool is_limit) {
    fuzz::require(!tree.empty());
    for (int i = 0; i < static_cast<int>(tree.size()); ++i) {
        const syntax_node& node = tree[i];
        for (const int operand : node.operands) fuzz::require(operand >= 0 && operand < i);
        fuzz::require((node.kind == syntax_kind::number) == !node.digits.empty());
        fuzz::require(node.digits.find_first_not_of("0123456789") == std::string::npos);
        if (node.kind == syntax_kind::variable) fuzz::require(!is_limit);
        if (node.kind != syntax_kind::infinity) continue;
        fuzz::require(is_limit && (tree.size() == 1 || (tree.size() == 2 && tree[1].kind == syntax_kind::negate)));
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
    try {
        const parsed_problem parsed = parse_problem({lines[0], "0", lines[1], "x", {{"p", lines[2]}, {"d", lines[3]}}});
        check_tree(parsed.integrand, false);
        check_tree(parsed.upper, true);
    } catch (const invalid_input& refusal) {
        const std::string_view message = refusal.what();
        require(antiquad::detail::is_utf8(message) && message.starts_with("the ") && message.size() < 4000);
    }
}
