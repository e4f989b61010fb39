#pragma once
// The names that a formula may use, and the nodes that they stand for.

#include <map>
#include <string>
#include <vector>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

constexpr int max_nesting = 500;
constexpr std::size_t max_repeated_tokens = 250'000;

/// What a formula may depend on or be.
struct formula_rules {
    bool allows_variable = false;
    bool allows_infinity = false;  ///< As the whole formula, with or without a sign.
    bool allows_ray = false;       ///< c + d * inf, in a complex problem.
    bool is_parameter = false;     ///< Each parameter that it uses then counts as a level of nesting.
    bool is_whole = false;         ///< Its first integral is the problem, and binds variable 0.
};

/// A parsed formula within scope::nodes.
struct subformula {
    int root = -1;
    int nesting = 0;
    bool uses_variable = false;
    std::vector<int> waypoints = {};  ///< Those between the limits of a whole integral.
};

struct scope {
    syntax_tree nodes;               ///< Of all formulas read so far.
    std::vector<std::string> names;  ///< The variable, then the parameters.
    std::map<std::string, subformula> meanings;
    std::multimap<std::string, std::string> names_by_lower_case;
    std::vector<std::string> inner_variables;  ///< The latest name of each variable from 1 on.
    std::size_t repeated_tokens = 0;           ///< Those read so far in writing out sums and products.
    bool may_be_complex = false;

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
