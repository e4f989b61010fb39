#pragma once
// Algebra in several variables.

#include <bitset>
#include <optional>
#include <vector>

#include "algebra/elementary.hpp"
#include "algebra/normal_form.hpp"

namespace antiquad::detail {

/// The stated limit on the variables of a multiple integral.
constexpr int most_variables = 6;
using variable_set = std::bitset<most_variables>;

variable_set variables_in(expr e);
std::vector<int> members_of(variable_set set);

/// A limit of integration: an expression in the outer variables, or an infinity.
struct region_limit {
    expr value = {};
    int infinity = 0;
};

struct region_range {
    region_limit lower;
    region_limit upper;
};

/// An integral within a formula. Its integrand and limits may hold the variables outside it.
struct nested_integral {
    expr integrand;
    expr domain;  ///< As from `domain_of`.
    int variable;
    region_range range;

    variable_set outer_variables() const;
};

/// e with images[k] for variable k, all at once. A variable whose image is null or missing stays.
expr substitute_all(expr e, const std::vector<expr>& images);

/// The degree of e in one variable, or a bound on it, if e is written as a polynomial in that one.
std::optional<long> degree_in(expr e, int variable);

/// The c_j in e = sum c_j part^j; empty unless e is written as such a polynomial, of at most that degree.
std::vector<expr> coefficients_in(expr e, expr part, std::size_t highest_degree);

/// outer * inner, where `outer` is free of one variable and `inner` holds no other.
struct separated_term {
    expr outer;
    expr inner;
};
/// e as a short sum of such terms; empty if it is not seen to be one.
std::vector<separated_term> separate(expr e, int variable);

}  // namespace antiquad::detail
