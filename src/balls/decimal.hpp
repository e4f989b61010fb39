#pragma once
// Balls in decimal, with the rounding of the conversion accounted for.

#include <string>

#include "balls/ball.hpp"

namespace antiquad::detail {

/// For a whole exponent.
ball power_of_ten(const rational& exponent);

/// digits[0].digits[1]... times 10^exponent, in plain notation where that needs no padding on the right.
std::string place_point(std::string digits, const rational& exponent);

struct decimal_value {
    std::string text;
    magnitude error;  ///< Bounds the distance from `text` to every point of the ball.
};

/// The midpoint of a finite ball, rounded to `digits` significant digits, trailing zeros included.
decimal_value to_decimal(const ball& value, long digits);

/// A decimal of two digits that is no smaller than `bound`, which must be finite.
std::string to_decimal_above(const magnitude& bound);

/// How many leading digits of the rounded midpoint are certainly right to one unit in the last place.
long trusted_digit_count(const ball& value);

/// Up to `digits` digits with no trailing zeros, for messages.
std::string to_short_decimal(const ball& value, long digits = 10);

}  // namespace antiquad::detail
