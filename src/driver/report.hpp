#pragma once
// Enclosures as results: the status, the digits and the error as printed.

#include <antiquad/formula/text.hpp>

#include <string>

#include "balls/ball.hpp"

namespace antiquad::detail {

/// The value to `digits` digits and `converged` if the ball allows; else `not_converged`, with `obstacle` as the
/// message and with whatever the ball does give.
formula::result report_value(const ball& value, long digits, const std::string& obstacle);

/// The same for a complex value. Its digits count from the modulus, and both parts end at the same decimal place.
formula::result report_complex(const complex_ball& value, long digits, const std::string& obstacle);

/// A real ball that is as well known as z is: its midpoint is about |z|, and no larger, and its radius is that of z.
ball gauge_of(const complex_ball& z);

/// The status `zero`, for a ball around 0.
formula::result report_zero(const ball& value);

}  // namespace antiquad::detail
