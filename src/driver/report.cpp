#include "driver/report.hpp"

#include <algorithm>

#include "balls/decimal.hpp"

namespace antiquad::detail {

formula::result report_value(const ball& value, long digits, const std::string& obstacle) {
    const long trusted = std::min(trusted_digit_count(value), digits);
    formula::result answer;
    answer.status = trusted == digits ? status::converged : status::not_converged;
    answer.digits = static_cast<int>(trusted);
    if (trusted < digits) answer.message = obstacle;
    const bool says_nothing = value.contains_zero() && value.radius().log2() > 1e9;
    if (!value.is_finite() || says_nothing) return answer;
    const decimal_value printed = to_decimal(value, trusted == digits ? digits : std::min(trusted + 2, digits));
    answer.value = printed.text;
    answer.error = to_decimal_above(printed.error);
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
