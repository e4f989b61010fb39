#pragma once

#include "balls/ball.hpp"

namespace antiquad::detail {

/// GMP's integer with a C++ lifetime. Unlike FLINT's, it keeps its memory when it becomes small, and the first long one
/// does not cost its thread a millisecond.
class long_integer {
public:
    long_integer() { mpz_init(value_); }
    long_integer(const long_integer&) = delete;
    long_integer(long_integer&& other) noexcept : long_integer() { mpz_swap(value_, other.value_); }
    long_integer& operator=(const long_integer&) = delete;
    ~long_integer() { mpz_clear(value_); }

    mpz_ptr get() { return value_; }
    mpz_srcptr get() const { return value_; }
    bool is_zero() const { return mpz_sgn(value_) == 0; }
    long bits() const { return static_cast<long>(mpz_sizeinbase(value_, 2)); }

    ball to_ball() const {
        ball result;
        arf_set_mpz(arb_midref(result.get()), value_);
        return result;
    }

    /// Becomes the midpoint of x in units of 2^unit, rounded towards 0. Returns whether that is exact.
    /// The midpoint must be finite, and the result short enough to write out.
    bool set_fixed(const ball& x, long unit) {
        const arf_struct* const middle = arb_midref(x.get());
        const long height = arf_abs_bound_lt_2exp_si(middle);
        if (height <= unit) return mpz_set_ui(value_, 0), arf_is_zero(middle) != 0;
        mpfr_t significand;  // near 1, so that MPFR's range of exponents does not matter
        mpfr_init2(significand, std::max(arf_bits(middle), 2L));
        arf_get_mpfr(significand, arb_midref(x.scaled(-height).get()), MPFR_RNDN);
        const long shift = mpfr_get_z_2exp(value_, significand) + height - unit;
        mpfr_clear(significand);
        (shift >= 0 ? mpz_mul_2exp : mpz_tdiv_q_2exp)(value_, value_, std::abs(shift));
        return height - arf_bits(middle) >= unit;
    }

private:
    mpz_t value_;
};

}  // namespace antiquad::detail
