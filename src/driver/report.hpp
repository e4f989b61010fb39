#pragma once
// Enclosures as results: the status, the digits and the error as printed.

#include <antiquad/formula/text.hpp>

#include <string>

#include "balls/ball.hpp"

namespace antiquad::detail {

/// The value to `digits` digits and `converged` if the ball allows; else `not_converged`, with `obstacle` as the
/// message and with whatever the ball does give.
formula::result report_value(const ball& value, long digits, const std::string& obstacle);

/// The status `zero`, for a ball around 0.
formula::result report_zero(const ball& value);

}  // namespace antiquad::detail
