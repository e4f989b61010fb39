#pragma once
// The tail of a sum of periodic * slow is that of its mean, plus a finite integral under a smooth window w that falls
// from 1 to 0:
//
//     int_X^inf f = int_X^inf mean + int_X^end (f - mean) w + a bounded error.
//
// A formula that is no such sum has a mean over the phase of its atoms all the same, and the terms with that mean are
// double integrals. docs/proofs.md has the bound.

#include <optional>

#include "bounds/periodic_form.hpp"

namespace antiquad::detail {

struct windowed_tail {
    expr mean;
    expr window;
    expr end;
    ball rest;  ///< What the integrals of `mean` and `window` leave.
};

/// Nothing if the error cannot be brought to about the tolerance from this start.
std::optional<windowed_tail> window_tail(periodic_form& form, expr start, const magnitude& tolerance, context& shared);

/// Whether, on some stretch of each period, the formula keeps its sign and does not tend to 0. Its integral then fails
/// Cauchy's criterion.
bool repeats_undamped(periodic_form& form, asymptotics& ray);

/// Whether the formula keeps its sign, and its integral over ever shorter stretches, one in each period, is infinite.
bool peaks_diverge(periodic_form& form, asymptotics& ray);

}  // namespace antiquad::detail
