#pragma once
// What a number written in decimal is worth, and how many of its digits are right.

#include <antiquad/formula/text.hpp>

#include <cstdint>
#include <string>

#include "balls/decimal.hpp"

namespace antiquad::detail {

/// Bits that hold so many decimal digits, with none to spare.
constexpr long bits_to_hold(long digits) { return digits * 3322 / 1000 + 2; }

/// The number at the calling thread's precision; indeterminate if the text is none.
ball ball_from_text(const std::string& text);

/// The digits of a decimal number from its first that is not 0, and the power of ten of its last.
struct decimal_shape {
    std::int64_t significant_digits;
    std::int64_t last_place;
};
decimal_shape shape_of(const std::string& text);

/// log10 of the size of the midpoint.
double log10_size(const ball& value);

/// `value` written to `digits` digits, with its error and its right digits as judged by an enclosure of the truth.
/// The status is `converged` if all are right, else `not_converged`.
formula::result judged(const ball& value, const ball& truth, int digits);

}  // namespace antiquad::detail
