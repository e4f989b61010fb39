#pragma once

#include <compare>
#include <cstddef>
#include <string>

#include "balls/arb.hpp"

namespace antiquad::detail {

/// An exact rational number: FLINT's fmpq with a C++ lifetime.
class rational {
public:
    rational(long value = 0) { fmpq_init(value_), fmpz_set_si(fmpq_numref(value_), value); }
    rational(long numerator, unsigned long denominator) : rational() { fmpq_set_si(value_, numerator, denominator); }
    rational(const rational& other) : rational() { fmpq_set(value_, other.value_); }
    rational(rational&& other) noexcept : rational() { fmpq_swap(value_, other.value_); }
    rational& operator=(rational other) noexcept {
        fmpq_swap(value_, other.value_);
        return *this;
    }
    ~rational() { fmpq_clear(value_); }

    fmpq* get() { return value_; }
    const fmpq* get() const { return value_; }
    const fmpz* numerator() const { return fmpq_numref(value_); }
    const fmpz* denominator() const { return fmpq_denref(value_); }

    int sign() const { return fmpq_sgn(value_); }
    bool is_zero() const { return fmpq_is_zero(value_) != 0; }
    bool is_one() const { return fmpq_is_one(value_) != 0; }
    bool is_integer() const { return fmpz_is_one(denominator()) != 0; }
    bool is_even() const { return is_integer() && fmpz_is_even(numerator()) != 0; }
    /// The length of the longer of numerator and denominator.
    long bits() const { return static_cast<long>(fmpq_height_bits(value_)); }
    /// An integer that fits an int with room to spare.
    bool is_small_integer() const { return is_integer() && bits() < 30; }
    long to_long() const { return fmpz_get_si(numerator()); }
    double to_double() const { return fmpq_get_d(value_); }
    std::size_t hash() const { return fmpz_fdiv_ui(numerator(), prime) * 31 + fmpz_fdiv_ui(denominator(), prime); }

    rational floor() const {
        rational result;
        fmpz_fdiv_q(fmpq_numref(result.value_), numerator(), denominator());
        return result;
    }
    rational power(long exponent) const {
        rational result;
        fmpq_pow_si(result.value_, value_, exponent);
        return result;
    }
    std::string to_string() const {
        char* const text = fmpq_get_str(nullptr, 10, value_);
        std::string result = text;
        flint_free(text);
        return result;
    }

    friend rational operator-(const rational& a) { return rational() - a; }
    friend rational operator+(const rational& a, const rational& b) { return apply(fmpq_add, a, b); }
    friend rational operator-(const rational& a, const rational& b) { return apply(fmpq_sub, a, b); }
    friend rational operator*(const rational& a, const rational& b) { return apply(fmpq_mul, a, b); }
    friend rational operator/(const rational& a, const rational& b) { return apply(fmpq_div, a, b); }
    friend bool operator==(const rational& a, const rational& b) { return fmpq_equal(a.value_, b.value_) != 0; }
    friend std::strong_ordering operator<=>(const rational& a, const rational& b) {
        return fmpq_cmp(a.value_, b.value_) <=> 0;
    }

private:
    static constexpr unsigned long prime = 4294967291UL;

    static rational apply(void (*operation)(fmpq*, const fmpq*, const fmpq*), const rational& a, const rational& b) {
        rational result;
        operation(result.value_, a.value_, b.value_);
        return result;
    }

    fmpq_t value_;
};

}  // namespace antiquad::detail
