#pragma once

#include <cmath>
#include <compare>
#include <limits>

#include "balls/arb.hpp"

namespace antiquad::detail {

/// A non-negative number of 30 bits and unlimited range, possibly infinite: Arb's mag_t. Arithmetic rounds up.
class magnitude {
public:
    magnitude() { mag_init(value_); }
    /// Exact if the value has at most 30 bits, and otherwise rounded up.
    explicit magnitude(double value) : magnitude() {
        constexpr int bits = 30;
        int exponent = 0;
        const double mantissa = std::ceil(std::ldexp(std::frexp(value, &exponent), bits));
        if (std::isfinite(value)) {
            mag_set_ui_2exp_si(value_, static_cast<unsigned long>(std::abs(mantissa)), exponent - bits);
        } else {
            mag_inf(value_);
        }
    }
    explicit magnitude(const mag_t value) : magnitude() { mag_set(value_, value); }
    magnitude(const magnitude& other) : magnitude(other.get()) {}
    magnitude(magnitude&& other) noexcept : magnitude() { mag_swap(value_, other.value_); }
    magnitude& operator=(magnitude other) noexcept {
        mag_swap(value_, other.value_);
        return *this;
    }
    ~magnitude() { mag_clear(value_); }

    static magnitude infinity() { return magnitude(std::numeric_limits<double>::infinity()); }

    mag_ptr get() { return value_; }
    mag_srcptr get() const { return value_; }
    bool is_zero() const { return mag_is_zero(value_) != 0; }
    bool is_finite() const { return mag_is_finite(value_) != 0; }

    /// The value times 2^exponent.
    magnitude scaled(long exponent) const {
        magnitude result;
        mag_mul_2exp_si(result.value_, value_, exponent);
        return result;
    }

    /// Approximate, for estimates of cost.
    double log2() const {
        if (is_zero()) return -std::numeric_limits<double>::infinity();
        if (!is_finite()) return std::numeric_limits<double>::infinity();
        if (mag_cmp_2exp_si(value_, 1L << 60) > 0) return 0x1p60;
        if (mag_cmp_2exp_si(value_, -(1L << 60)) < 0) return -0x1p60;
        arf_t exact;
        arf_init_set_mag_shallow(exact, value_);
        const long exponent = arf_abs_bound_lt_2exp_si(exact);
        return static_cast<double>(exponent) + std::log2(mag_get_d(scaled(-exponent).value_));
    }

    magnitude& operator+=(const magnitude& other) {
        mag_add(value_, value_, other.value_);
        return *this;
    }
    friend magnitude operator+(magnitude a, const magnitude& b) { return a += b; }
    friend magnitude operator*(magnitude a, const magnitude& b) {
        mag_mul(a.value_, a.value_, b.value_);
        return a;
    }
    friend magnitude operator/(magnitude a, const magnitude& b) {
        mag_div(a.value_, a.value_, b.value_);
        return a;
    }
    friend bool operator==(const magnitude& a, const magnitude& b) { return mag_equal(a.value_, b.value_) != 0; }
    friend std::strong_ordering operator<=>(const magnitude& a, const magnitude& b) {
        return mag_cmp(a.value_, b.value_) <=> 0;
    }

private:
    mag_t value_;
};

}  // namespace antiquad::detail
