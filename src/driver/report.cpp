#include "driver/report.hpp"

#include <algorithm>

#include "balls/decimal.hpp"
#include "balls/intervals.hpp"

namespace antiquad::detail {
namespace {

/// floor(log10 |x|), or one less for an x just above a power of ten. The midpoint must not be 0.
rational decimal_exponent(const ball& x) {
    const ball_precision scope(64 + x.binary_exponent().bits());
    return lower_end(log(ball(x.midpoint().lower())) / log(ball(10))).exact_midpoint().floor();
}

/// One part of a complex value, down to the decimal place at which `largest` has so many digits.
decimal_value part_to_decimal(const ball& part, const ball& largest, long digits) {
    if (part.midpoint() == 0) return {"0", part.radius()};
    const rational count = digits + decimal_exponent(part) - decimal_exponent(largest);
    // Below that place, a part is written only if dropping it could cost the last digit.
    if (count < 0 || (count == 0 && part.contains_zero())) return {"0", part.upper()};
    return to_decimal(part, std::max(count.to_long(), 1L));
}

}  // namespace

formula::result report_value(const ball& value, long digits, const std::string& obstacle) {
    const long trusted = std::min(trusted_digit_count(value), digits);
    formula::result answer;
    answer.status = trusted == digits ? status::converged : status::not_converged;
    answer.digits = static_cast<int>(trusted);
    if (trusted < digits) answer.message = obstacle;
    const bool says_nothing = value.contains_zero() && value.radius().log2() > 1e6;
    if (!value.is_finite() || says_nothing) return answer;
    const decimal_value printed = to_decimal(value, trusted == digits ? digits : std::min(trusted + 2, digits));
    answer.value = printed.text;
    answer.error = to_decimal_above(printed.error);
    return answer;
}

ball gauge_of(const complex_ball& z) {
    return z.is_finite() ? ball(z.midpoint().lower()).widened(z.radius()) : ball::indeterminate();
}

/// Rounding both parts moves the value by up to 0.71 units in the last place. So a digit is counted only if the radius
/// is below a quarter of its unit.
formula::result report_complex(const complex_ball& value, long digits, const std::string& obstacle) {
    formula::result answer = report_value(gauge_of(value).widened(value.radius()), digits, obstacle);
    if (!answer.value) return answer;
    const long shown = std::min<long>(answer.digits + 2, digits);
    const ball largest(std::max(value.real().midpoint().lower(), value.imaginary().midpoint().lower()));
    const decimal_value real = part_to_decimal(value.real(), largest, shown);
    const decimal_value imaginary = part_to_decimal(value.imaginary(), largest, shown);
    answer.value = real.text;
    answer.imag = imaginary.text;
    answer.error = to_decimal_above(complex_ball(ball(real.error), ball(imaginary.error)).upper());
    return answer;
}

formula::result report_zero(const ball& value) {
    formula::result answer;
    answer.status = status::zero;
    answer.value = "0";
    answer.error = to_decimal_above(value.upper());
    answer.message = value == 0 ? "the integral is exactly 0" : "the integral cancels to within " + *answer.error;
    return answer;
}

}  // namespace antiquad::detail
