#include "balls/decimal.hpp"

#include <cmath>
#include <numbers>

namespace antiquad::detail {
namespace {

rational floor_of(const ball& x) {
    rational result;
    arf_get_fmpz(fmpq_numref(result.get()), arb_midref(x.get()), ARF_RND_FLOOR);
    return result;
}

/// The digits of a positive whole ball. Through GMP: FLINT's first long integer costs a thread about a millisecond.
std::string digits_of(const ball& integer) {
    mpfr_t exact;
    mpz_t whole;
    mpfr_init2(exact, std::max(arb_bits(integer.get()), 2L));
    mpz_init(whole);
    arf_get_mpfr(exact, arb_midref(integer.get()), MPFR_RNDN);
    mpfr_get_z(whole, exact, MPFR_RNDN);
    std::string text(mpz_sizeinbase(whole, 10) + 2, '\0');
    mpz_get_str(text.data(), 10, whole);
    mpz_clear(whole);
    mpfr_clear(exact);
    return text.erase(text.find('\0'));
}

long bits_for(const ball& x, long digits) { return 4 * digits + 64 + 2 * x.binary_exponent().bits(); }

/// size is about integer * 10^shift, and the integer has `digits` digits.
struct scaled_integer {
    ball integer;
    rational shift;
};

scaled_integer scale_to_digits(const ball& size, long digits, bool upwards) {
    const ball too_long = power_of_ten(digits);
    rational shift;
    {
        const ball_precision scope(bits_for(size, 0));
        shift = floor_of(log(size) / log(ball(10))) - digits;
    }
    for (;; shift = shift + 1) {  // starts a place too low, in case the logarithm fell on the wrong side of an integer
        const ball scaled = shift.sign() < 0 ? size * power_of_ten(-shift) : size / power_of_ten(shift);
        const ball integer = upwards ? ball(scaled.upper()).mapped(arb_ceil)
                                     : (scaled + ball(1).scaled(-1)).midpoint().mapped(arb_floor);
        if (integer < too_long) return {integer, shift};
    }
}

}  // namespace

ball power_of_ten(const rational& exponent) {
    ball result;
    arb_pow_fmpz(result.get(), ball(10).get(), exponent.numerator(), ball_bits);
    return result;
}

std::string place_point(std::string digits, const rational& exponent) {
    const auto count = static_cast<long>(digits.size());
    if (exponent >= -5 && exponent < 0) return "0." + std::string(-exponent.to_long() - 1, '0') + digits;
    const bool is_plain = exponent >= 0 && exponent < count;
    const long whole = is_plain ? exponent.to_long() + 1 : 1;
    if (whole < count) digits.insert(whole, ".");
    return is_plain ? digits : digits + "e" + exponent.to_string();
}

decimal_value to_decimal(const ball& value, long digits) {
    if (value.midpoint() == 0) return {"0", value.radius()};
    const ball_precision scope(bits_for(value, digits));
    const auto [integer, shift] = scale_to_digits(abs(value.midpoint()), digits, false);
    const bool is_negative = value.midpoint() < 0;
    const ball size = shift.sign() < 0 ? integer / power_of_ten(-shift) : integer * power_of_ten(shift);
    const std::string text = digits_of(integer);
    return {(is_negative ? "-" : "") + place_point(text, shift + static_cast<long>(text.size() - 1)),
            (is_negative ? value + size : value - size).upper()};
}

std::string to_decimal_above(const magnitude& bound) {
    if (bound.is_zero()) return "0";
    const ball size(bound);
    const ball_precision scope(bits_for(size, 2));
    const auto [integer, shift] = scale_to_digits(size, 2, true);
    return digits_of(integer).insert(1, ".") + "e" + (shift + 1).to_string();
}

long trusted_digit_count(const ball& value) {
    if (!value.is_finite() || value.contains_zero()) return 0;
    // A radius below |value| 10^-d / 2 is under half a unit in place d, and rounding adds the other half.
    const double bits = std::min(-(value.radius() / value.lower()).log2() - 1.01, 1e9);
    return std::max(0L, static_cast<long>(bits * std::numbers::ln2 / std::numbers::ln10));
}

std::string to_short_decimal(const ball& value, long digits) {
    if (!value.is_finite()) return "?";
    if (value.contains_zero()) return "0";
    std::string text = to_decimal(value, digits).text;
    if (text.find('.') == std::string::npos) return text;
    const std::size_t end = std::min(text.find('e'), text.size());
    std::size_t last = text.find_last_not_of('0', end - 1);
    if (text[last] != '.') ++last;
    return text.erase(last, end - last);
}

}  // namespace antiquad::detail
