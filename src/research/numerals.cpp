#include "research/numerals.hpp"

#include <cstdlib>

namespace antiquad::detail {

ball numeral::value() const {
    ball digits;
    arb_set_str(digits.get(), size.digits.c_str(), ball_bits);
    ball scale;
    arb_ui_pow_ui(scale.get(), 10, std::abs(size.exponent), ball_bits);
    const ball unsigned_value = (size.exponent < 0 ? digits / scale : digits * scale).scaled(size.binary_exponent);
    return negative ? -unsigned_value : unsigned_value;
}

numeral read_numeral(std::string_view text, std::string_view role) {
    constexpr std::size_t room_for_exponent = 64;
    const source_text source(text, role, max_formula_length + room_for_exponent);
    std::size_t at = 0;
    while (source[at] == ' ') ++at;
    numeral number{source[at] == '-', {}};
    if (number.negative || source[at] == '+') ++at;
    const bool has_digits = starts_literal(source, at);
    if (has_digits) number.size = read_literal(source, at);
    if (std::u32string_view(U"fFlLqQ").find(source[at]) != std::u32string_view::npos) ++at;
    while (source[at] == ' ') ++at;
    if (source[at] == ',')
        source.fail(at, "a comma is ambiguous; write a decimal point, and no mark between thousands");
    if (!has_digits || at < source.size()) {
        source.fail(at, "this must be a decimal or hexadecimal number, such as 1.5e-3 or 0x1.8p-1");
    }
    return number;
}

}  // namespace antiquad::detail
