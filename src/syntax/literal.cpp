#include "syntax/literal.hpp"

#include <gmp.h>

#include <algorithm>
#include <cstring>

namespace antiquad::detail {
namespace {

bool is_hex_digit(char32_t c) { return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F'); }

std::string hex_to_decimal(const std::string& hex) {
    mpz_t value;
    mpz_init_set_str(value, hex.c_str(), 16);
    std::string decimal(mpz_sizeinbase(value, 10) + 2, '\0');
    mpz_get_str(decimal.data(), 10, value);
    mpz_clear(value);
    decimal.resize(std::strlen(decimal.c_str()));
    return decimal;
}

class literal_reader {
public:
    literal_reader(const source_text& source, std::size_t& index) : source_(source), at_(index) {}

    literal read() {
        // Without a digit after it, 0x is zero times x.
        const bool hex = peek() == '0' && (peek(1) == 'x' || peek(1) == 'X') &&
                         (is_hex_digit(peek(2)) || (peek(2) == '.' && is_hex_digit(peek(3))));
        literal number = hex ? hexadecimal() : decimal();
        number.digits.erase(0, number.digits.find_first_not_of('0'));
        if (number.digits.empty()) return {};
        return number;
    }

private:
    char32_t peek(std::size_t ahead = 0) const { return source_[at_ + ahead]; }

    literal hexadecimal() {
        at_ += 2;
        std::string digits;
        const std::int64_t places = mantissa(is_hex_digit, digits);
        const std::int64_t scale = peek() == 'p' || peek() == 'P' ? exponent_after(1) : 0;
        return {hex_to_decimal(digits), 0, scale - 4 * places};
    }

    literal decimal() {
        std::string digits;
        const std::int64_t places = mantissa(is_digit, digits);
        if (peek() == '`') {  // Mathematica's precision mark: 1.5`20.
            for (++at_; is_digit(peek()) || peek() == '.';) ++at_;
        }
        if (peek() == '*' && peek(1) == '^') return {digits, exponent_after(2) - places};
        const bool marked = std::u32string_view(U"eEdDqQ").find(peek()) != std::u32string_view::npos;
        return {digits, (marked ? exponent_after(1) : 0) - places};
    }

    /// Returns the number of digits after the point.
    std::int64_t mantissa(bool (*is_valid)(char32_t), std::string& digits) {
        digit_run(is_valid, digits);
        if (peek() != '.' || peek(1) == '.') return 0;  // Two points are Maple's range: 0..1
        ++at_;
        const std::size_t whole = digits.size();
        digit_run(is_valid, digits);
        return static_cast<std::int64_t>(digits.size() - whole);
    }

    /// An underscore before three digits groups them, as in Python; before fewer it may be a Fortran kind.
    void digit_run(bool (*is_valid)(char32_t), std::string& digits) {
        while (is_valid(peek())) {
            digits += static_cast<char>(source_[at_++]);
            if (peek() == '_' && is_digit(peek(1)) && is_digit(peek(2)) && is_digit(peek(3))) ++at_;
        }
    }

    /// The signed integer after a mark of `mark_length` characters. If there is none, reads nothing and gives 0.
    std::int64_t exponent_after(std::size_t mark_length) {
        constexpr std::int64_t largest = 1'000'000'000'000'000;
        const bool negative = peek(mark_length) == '-';
        const std::size_t skipped = mark_length + (negative || peek(mark_length) == '+' ? 1 : 0);
        if (!is_digit(peek(skipped))) return 0;
        const std::size_t begin = at_;
        std::int64_t value = 0;
        for (at_ += skipped; is_digit(peek()); ++at_) {
            value = 10 * value + (peek() - '0');
            if (value > largest) source_.fail(begin, "the exponent of this number is beyond the limit of 10^15");
        }
        return negative ? -value : value;
    }

    const source_text& source_;
    std::size_t& at_;
};

}  // namespace

bool starts_literal(const source_text& source, std::size_t index) {
    return is_digit(source[index]) || (source[index] == '.' && is_digit(source[index + 1]));
}

literal read_literal(const source_text& source, std::size_t& index) { return literal_reader(source, index).read(); }

}  // namespace antiquad::detail
