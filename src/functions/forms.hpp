#pragma once
// Expressions and limits that several families have in common.

#include <optional>
#include <vector>

#include "algebra/elementary.hpp"

namespace antiquad::detail {

/// The stated limit on the degree of a polynomial, and on the order of polygamma.
constexpr long highest_degree = 1000;
/// Up to this degree a polynomial is written out in powers. Beyond it, too much cancels among them.
constexpr long highest_expanded_degree = 24;

/// Throws invalid_input if n is a whole number past the limit.
void check_degree(expr n);
/// n, if a = -n is a parameter that ends a hypergeometric series. It reads the node only, so any thread may ask.
std::optional<long> terminating_degree(expr a);

/// a (a + 1) ... (a + n - 1)
expr rising(expr a, long n);
/// The coefficients start from the lowest.
expr polynomial_in(expr u, const std::vector<expr>& coefficients);
/// Polynomials in the argument of a call, from their coefficients, the lowest first.
linear_equation equation_from(expr call, std::initializer_list<std::initializer_list<rational>> coefficients);

inline bool is_number(expr e, const rational& value) { return e->is_number() && e->value == value; }
/// False for an expression that varies, or is too near 0 to tell at once.
bool is_surely_positive(expr e);

/// An asymptotic series in 1/u alone gives so many bits beyond this u. For 0 bits, it gives a fair bound.
inline ball asymptotic_threshold(long bits) { return bits > 0 ? 40 + bits / 2 : 12; }
/// The `hidden_scale` of a function that nears a constant as e^-|u| does: log2 e, rounded up.
inline double exponential_scale(double u) { return 1.5 * u; }

/// Whether u is below a level at the sample or an end of the stretch. It proves nothing.
bool is_ever_below(expr u, long level, stretch_view& view);

inline std::vector<expr> from_one_on(expr e) { return {1 - e->argument()}; }
/// An `on_stretch` for a function that is singular at 1. Very near there, its local form keeps 1 - u from cancelling.
expr local_form_near_one(expr e, stretch_view& view);

// An inverse function has a remainder in v, the root of a logarithm, in the far sector: |v| >= 3, |arg v| <= pi/4.

bool is_in_far_sector(const complex_ball& v);
std::vector<expr> outside_far_sector(expr e);

/// The `series_at_infinity` of a remainder that is at most Bound / |v| there.
template <int Bound>
std::optional<asymptotic_series> falls_in_far_sector(expr e, int /*terms*/, const magnitude& least) {
    if (least < magnitude(3)) return std::nullopt;
    return asymptotic_series{{number_like(e, 0)}, magnitude(Bound)};
}

}  // namespace antiquad::detail
