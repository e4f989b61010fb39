#pragma once

#include <stdexcept>

#include "functions/complex/records.hpp"

namespace antiquad::detail {

/// Thrown where a complex number meets a function of real ones only.
class needs_real_argument : public std::runtime_error {
public:
    needs_real_argument()
        : std::runtime_error(
              "a comparison, or a function such as min or mod, is given a complex number; use re, im or abs") {}
};

/// Whether a real expression may be 0 along a whole stretch.
bool may_stay_at_zero(expr e);

/// The real and imaginary parts of a complex formula, on principal branches, given those of its variable.
/// They jump where the formula crosses a cut.
complex_expr split(expr formula, const complex_expr& variable);

/// The same for a formula in which the variable occurs only within `complex_fn`.
inline complex_expr split(expr formula) { return split(formula, {}); }

}  // namespace antiquad::detail
