#include "driver/written_number.hpp"

#include <algorithm>
#include <numbers>

namespace antiquad::detail {

ball ball_from_text(const std::string& text) {
    ball result;
    return arb_set_str(result.get(), text.c_str(), ball_bits) == 0 ? result : ball::indeterminate();
}

decimal_shape shape_of(const std::string& text) {
    const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
    const auto digits_from = [&](std::size_t start) -> std::int64_t {
        return std::ranges::count_if(text.substr(0, mark).substr(std::min(start, mark)),
                                     [](char c) { return c != '.'; });
    };
    const std::int64_t exponent = mark < text.size() ? std::strtoll(text.c_str() + mark + 1, nullptr, 10) : 0;
    return {digits_from(text.find_first_of("123456789")), exponent - digits_from(text.find('.'))};
}

double log10_size(const ball& value) {
    return value.midpoint().upper().log2() * std::numbers::ln2 / std::numbers::ln10;
}

formula::result judged(const ball& value, const ball& truth, int digits) {
    const ball_precision scope(bits_to_hold(digits) + 64);
    formula::result answer;
    answer.status = status::not_converged;
    answer.value = to_decimal(value, digits).text;
    const magnitude distance = (ball_from_text(*answer.value) - truth).upper();
    if (!distance.is_finite()) return answer;
    answer.error = to_decimal_above(distance);

    const decimal_shape written = shape_of(*answer.value);
    const double doubtful = log10_size(ball_from_text(*answer.error)) - static_cast<double>(written.last_place);
    // Rounding to fewer digits takes half a unit in their last place, and leaves half for the error.
    const double lost = doubtful <= 0 ? 0 : std::ceil(doubtful + std::log10(2));
    const double right = static_cast<double>(written.significant_digits) - lost;
    answer.digits = static_cast<int>(std::max(right, 0.0));
    if (answer.digits >= digits) answer.status = status::converged;
    return answer;
}

}  // namespace antiquad::detail
