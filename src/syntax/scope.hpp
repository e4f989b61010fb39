#pragma once
// The names that a formula may use, and the nodes that they stand for.

#include <map>
#include <string>
#include <vector>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

constexpr int max_nesting = 500;

/// A parsed formula within scope::nodes.
struct subformula {
    int root = -1;
    int nesting = 0;
    bool uses_variable = false;
};

struct scope {
    syntax_tree nodes;               ///< Of all formulas read so far.
    std::vector<std::string> names;  ///< The variable, then the parameters.
    std::map<std::string, subformula> meanings;
    std::multimap<std::string, std::string> names_by_lower_case;

    int add(syntax_node node) {
        nodes.push_back(std::move(node));
        return static_cast<int>(nodes.size()) - 1;
    }

    /// Whether a node is inf or -inf.
    bool is_infinite(int index) const {
        const syntax_node& node = nodes[index];
        return (node.kind == syntax_kind::negate ? nodes[node.operands[0]] : node).kind == syntax_kind::infinity;
    }
};

}  // namespace antiquad::detail
