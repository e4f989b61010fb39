#pragma once
// Complex powers at a point. The parts of t^(a + iw) are t^a cos(w log t) and t^a sin(w log t): a power with a twist.

#include "bounds/local_form.hpp"

namespace antiquad::detail {

/// As `find_local_form`, for a formula that is a polynomial in waves whose phases are w log t plus an analytic
/// function. Its terms have a `twist`. The outcome is `none` for any other formula.
local_form find_twisted_form(const resolved_formula& formula, context& shared);

}  // namespace antiquad::detail
