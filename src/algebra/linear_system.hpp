#pragma once
// The linear differential equations, with polynomial coefficients, that holonomic expressions obey.

#include <optional>
#include <vector>

#include "algebra/graph.hpp"
#include "balls/polynomial.hpp"

namespace antiquad::detail {

/// Functions y_j, the states, whose derivatives are combinations of them; and outputs, which are combinations too.
/// The states are analytic wherever all calls in the expressions are.
struct linear_system {
    /// constant * polynomial * y_state. The constant is null for 1.
    struct entry {
        std::size_t state;
        integer_polynomial polynomial;
        expr constant;
    };
    /// The sum of the entries, over the denominator.
    struct combination {
        integer_polynomial denominator;
        std::vector<entry> entries;
    };
    /// Expression number `source` is the sum of constant * value over its outputs. Their entries have no constants.
    struct output {
        std::size_t source;
        expr constant;
        combination value;
    };

    std::vector<expr> states;
    std::vector<combination> derivatives;
    std::vector<output> outputs;
};

/// A look at the nodes alone, which turns away most of what has no system at a tenth of the cost of the search.
bool may_be_holonomic(const std::vector<expr>& expressions);

/// Nothing if an expression is not seen to be holonomic, or its system would be large.
std::optional<linear_system> find_linear_system(const std::vector<expr>& expressions, graph& nodes);

}  // namespace antiquad::detail
