#pragma once
// The few functions that general code knows by name, because its own forms are made of them: powers and logarithms at
// a point, exponentials in a tail, waves, and jumps.

#include "algebra/function.hpp"

namespace antiquad::detail {

extern const function_record exp_fn, log_fn;
extern const function_record power_fn;  ///< (b, u): u^b, for u >= 0
extern const function_record sin_fn, cos_fn;
extern const function_record abs_fn, sign_fn, floor_fn;
/// (c, a, b): a where c > 0, else b. The branch that is not taken needs no value.
extern const function_record select_fn;
/// 0 wherever its argument has a value. It keeps the domain of what simplification may remove.
extern const function_record defined_fn;
/// (z, p, v): the value v, which p also encloses wherever |z| <= 1. Only its enclosures differ from those of v.
extern const function_record narrowed_fn;

inline expr exp(expr u) { return exp_fn(u); }
inline expr log(expr u) { return log_fn(u); }
inline expr sin(expr u) { return sin_fn(u); }
inline expr cos(expr u) { return cos_fn(u); }
inline expr abs(expr u) { return abs_fn(u); }
inline expr power(expr base, expr exponent) { return power_fn(exponent, base); }
inline expr power(expr base, const rational& exponent) {
    return exponent.is_integer() ? base->owner->product({{base, exponent}}) : power(base, number_like(base, exponent));
}
inline expr sqrt(expr u) { return power(u, rational(1, 2)); }

inline bool is_wave(expr e) { return e->is(sin_fn) || e->is(cos_fn); }
inline bool is_piecewise(expr e) { return e->is_function() && e->callee->is_piecewise; }
/// A root can do what abs does: sqrt(u^2) - u is 0 on one side only.
inline bool may_hide_a_jump(expr e) { return is_piecewise(e) || (e->is_function() && e->callee->cuts != nullptr); }

/// The sum of `defined` of each: 0 wherever all of them have a value.
expr domain_of(const std::vector<expr>& conditions, graph& owner);

/// e as value + domain, where the domain has the terms that are `defined` of something.
struct domain_split {
    expr value;
    expr domain;
};
domain_split split_domain(expr e);

/// An exact ball as a constant, also one whose exponent is too large to write out.
expr dyadic(const ball& x, graph& owner);

/// e as exp(exponent) * rest. The exponent is null if e has no such factor.
struct exponential_split {
    expr exponent;
    expr rest;
};
exponential_split split_exponential(expr e);

/// base^exponent by exp and log. A number added in the exponent stays a power: x^(x-1) is exp(x log x) / x.
expr as_exponential(expr base, expr exponent);

}  // namespace antiquad::detail
