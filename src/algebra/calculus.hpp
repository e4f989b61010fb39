#pragma once
// Symbolic substitution, Taylor coefficients and derivatives.

#include <optional>
#include <stdexcept>
#include <vector>

#include "algebra/elementary.hpp"

namespace antiquad::detail {

/// Thrown for a derivative that has no expression, such as that of a Bessel function in its order, or whose
/// expression has no value at the centre.
class no_derivative : public std::runtime_error {
public:
    no_derivative() : std::runtime_error("the formula holds a function whose derivative is not available") {}
};

/// e with `replacement` for a variable.
expr substitute(expr e, expr replacement, long index = 0);

/// Taylor coefficients in variable 0 about one centre, each computed once. The centre is a constant, or the variable
/// itself. abs, sign and floor are taken to be away from their jumps.
class taylor_expansion {
public:
    explicit taylor_expansion(expr centre) : centre_(centre) {}

    /// Derivative k of e at the centre, divided by k!.
    expr coefficient(expr e, int k);

private:
    expr compute(expr e, int k);
    void check_value(expr e, expr value);
    expr of_product(expr e, int k);
    expr by_chain_rule(expr argument, expr outer_derivative, int k);

    expr centre_;
    expr_map<std::vector<expr>> known_;
};

expr derivative(expr e);

/// The degree of e, or a bound on it, if e is written as a polynomial of a degree below a million.
std::optional<long> polynomial_degree(expr e);

/// e with its polynomial sums rewritten in powers of (variable - centre). Interval arithmetic overestimates
/// x^2 - 2x + 1 badly near 1, and (x - 1)^2 not at all.
expr recentre(expr e, expr centre);

/// (x^r)^n as x^(r n), and e^(n log x) as x^n. The variable must be positive.
expr with_powers_joined(expr e);

}  // namespace antiquad::detail
