#pragma once
// Polynomials with integer coefficients, and their quotients: FLINT's types with a C++ lifetime.

#include <algorithm>

#include "balls/rational.hpp"
// clang-format off: these follow arb.hpp, which puts GMP first.
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_q.h>
// clang-format on

namespace antiquad::detail {

class integer_polynomial {
public:
    integer_polynomial() { fmpz_poly_init(value_); }
    explicit integer_polynomial(const fmpz_poly_struct* value) : integer_polynomial() { fmpz_poly_set(value_, value); }
    integer_polynomial(const integer_polynomial& other) : integer_polynomial(other.get()) {}
    integer_polynomial(integer_polynomial&& other) noexcept : integer_polynomial() {
        fmpz_poly_swap(value_, other.value_);
    }
    integer_polynomial& operator=(integer_polynomial other) noexcept {
        fmpz_poly_swap(value_, other.value_);
        return *this;
    }
    ~integer_polynomial() { fmpz_poly_clear(value_); }

    fmpz_poly_struct* get() { return value_; }
    const fmpz_poly_struct* get() const { return value_; }
    /// -1 for the zero polynomial.
    long degree() const { return fmpz_poly_degree(value_); }
    /// Needs 0 <= k <= degree().
    const fmpz* coefficient(long k) const { return fmpz_poly_get_coeff_ptr(value_, k); }
    /// The order of the zero at 0. The polynomial must not be zero.
    long valuation() const {
        long k = 0;
        while (fmpz_is_zero(coefficient(k)) != 0) ++k;
        return k;
    }

private:
    fmpz_poly_t value_;
};

/// In lowest terms.
class rational_function {
public:
    rational_function() { fmpz_poly_q_init(value_); }
    rational_function(const rational& constant) : rational_function() {
        fmpz_poly_set_fmpz(fmpz_poly_q_numref(value_), constant.numerator());
        fmpz_poly_set_fmpz(fmpz_poly_q_denref(value_), constant.denominator());
    }
    rational_function(const rational_function& other) : rational_function() { fmpz_poly_q_set(value_, other.value_); }
    rational_function(rational_function&& other) noexcept : rational_function() {
        fmpz_poly_q_swap(value_, other.value_);
    }
    rational_function& operator=(rational_function other) noexcept {
        fmpz_poly_q_swap(value_, other.value_);
        return *this;
    }
    ~rational_function() { fmpz_poly_q_clear(value_); }

    static rational_function variable() {
        rational_function result;
        fmpz_poly_set_coeff_si(fmpz_poly_q_numref(result.value_), 1, 1);
        return result;
    }

    const fmpz_poly_struct* numerator() const { return fmpz_poly_q_numref(value_); }
    const fmpz_poly_struct* denominator() const { return fmpz_poly_q_denref(value_); }
    bool is_zero() const { return fmpz_poly_q_is_zero(value_) != 0; }
    bool is_one() const { return fmpz_poly_q_is_one(value_) != 0; }
    long degree() const { return std::max(fmpz_poly_degree(numerator()), fmpz_poly_degree(denominator())); }
    /// The length of the longest coefficient.
    long bits() const {
        return std::max(std::abs(fmpz_poly_max_bits(numerator())), std::abs(fmpz_poly_max_bits(denominator())));
    }

    rational_function derivative() const {
        rational_function result;
        fmpz_poly_q_derivative(result.value_, value_);
        return result;
    }
    /// Zero has no negative power.
    rational_function power(long exponent) const {
        rational_function result;
        fmpz_poly_q_pow(result.value_, value_, std::abs(exponent));
        if (exponent < 0) fmpz_poly_q_inv(result.value_, result.value_);
        return result;
    }

    friend rational_function operator+(const rational_function& a, const rational_function& b) {
        rational_function result;
        fmpz_poly_q_add(result.value_, a.value_, b.value_);
        return result;
    }
    friend rational_function operator*(const rational_function& a, const rational_function& b) {
        if (a.is_one() || b.is_one()) return a.is_one() ? b : a;
        rational_function result;
        fmpz_poly_q_mul(result.value_, a.value_, b.value_);
        return result;
    }

private:
    fmpz_poly_q_t value_;
};

}  // namespace antiquad::detail
