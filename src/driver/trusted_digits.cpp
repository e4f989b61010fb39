#include "driver/trusted_digits.hpp"

#include <algorithm>

#include "balls/decimal.hpp"
#include "driver/written_number.hpp"

namespace antiquad::detail {
namespace {

/// 0.digits * 10^magnitude, without its sign.
struct decimal {
    std::string digits;
    std::int64_t magnitude = 0;
};

decimal read_decimal(const std::string& text) {
    const decimal_shape shape = shape_of(text);
    std::string digits = text.substr(0, text.find_first_of("eE"));
    std::erase(digits, '.');
    return {digits.substr(digits.size() - shape.significant_digits), shape.last_place + shape.significant_digits};
}

decimal rounded(decimal number, std::size_t count) {
    const bool up = count < number.digits.size() && number.digits[count] >= '5';
    number.digits.resize(count, '0');
    if (!up) return number;
    const std::size_t last = number.digits.find_last_not_of('9');
    // Rounding 9.97 to 10.0 keeps the last place where it was.
    if (last == std::string::npos) return {"1" + std::string(count, '0'), number.magnitude + 1};
    ++number.digits[last];
    std::fill(number.digits.begin() + static_cast<std::ptrdiff_t>(last) + 1, number.digits.end(), '0');
    return number;
}

/// A number without its digits below the place 10^place.
std::string cut_at(const std::string& text, std::int64_t place) {
    const decimal number = read_decimal(text);
    if (number.digits.empty() || number.magnitude < place) return "0";
    if (number.magnitude == place && number.digits.front() < '5') return "0";
    const decimal kept = rounded(number, number.magnitude - place);
    return (text.starts_with('-') ? "-" : "") + place_point(kept.digits, kept.magnitude - 1);
}

}  // namespace

std::optional<std::string> written_value(const formula::result& answer) {
    if (!answer.value || !answer.imag) return answer.value;
    return *answer.value + (answer.imag->starts_with('-') ? "" : "+") + *answer.imag + "i";
}

std::optional<std::string> trusted_digits(const formula::result& answer) {
    if (answer.status != status::not_converged) return written_value(answer);
    if (!answer.value || !answer.error) return std::nullopt;
    decimal larger = read_decimal(*answer.value);
    const decimal imag = read_decimal(answer.imag.value_or("0"));
    if (!imag.digits.empty() && (larger.digits.empty() || imag.magnitude > larger.magnitude)) larger = imag;
    const decimal error = read_decimal(*answer.error);
    std::int64_t count = answer.digits;
    if (!error.digits.empty()) {
        // Rounding takes half a unit in the last place, and leaves half for the error.
        count = std::min(count, larger.magnitude - error.magnitude - (error.digits.front() >= '5' ? 1 : 0));
    }
    if (count <= 0 || larger.digits.empty()) return std::nullopt;
    formula::result shown;
    shown.value = cut_at(*answer.value, larger.magnitude - count);
    if (answer.imag) shown.imag = cut_at(*answer.imag, larger.magnitude - count);
    return written_value(shown);
}

}  // namespace antiquad::detail
