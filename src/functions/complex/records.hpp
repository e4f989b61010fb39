#pragma once
// Complex formulas in a graph of real expressions.
//
// A complex formula is first built from the ordinary records, and then split into its real and imaginary parts. Until
// then it has no value, and the argument of each call must be `held`, since rules such as log(exp(u)) = u are for real
// u.

#include "algebra/elementary.hpp"

namespace antiquad::detail {

struct complex_expr {
    expr real;
    expr imaginary;

    bool is_real() const { return imaginary->is_zero(); }
};

inline complex_expr operator*(const complex_expr& z, const complex_expr& w) {
    return {z.real * w.real - z.imaginary * w.imaginary, z.real * w.imaginary + z.imaginary * w.real};
}

/// (a, b): a + ib, for real expressions a and b.
extern const function_record complex_fn;
/// Its argument, hidden from simplification; and the same for one that has to be real.
extern const function_record held_fn, held_real_fn;
extern const function_record imaginary_unit_fn;
/// re, im, arg and conj of a complex number. The records of those names are for a real one.
extern const function_record re_fn, im_fn, arg_fn, conj_fn;
/// (a, b): the principal argument of a + ib, in (-pi, pi].
extern const function_record phase_fn;

inline expr joined(const complex_expr& z) { return complex_fn(z.real, z.imaginary); }
inline expr i_like(expr e) { return complex_fn(number_like(e, 0), number_like(e, 1)); }
inline expr norm(const complex_expr& z) { return z.real * z.real + z.imaginary * z.imaginary; }

}  // namespace antiquad::detail
