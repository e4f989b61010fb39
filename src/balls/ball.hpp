#pragma once
// Arb's real and complex balls with a C++ lifetime. Every operation returns a ball that holds the exact result.

#include <antiquad/scalar/traits.hpp>

#include <algorithm>
#include <functional>
#include <stdexcept>

#include "balls/arb.hpp"
#include "balls/magnitude.hpp"
#include "balls/rational.hpp"
#include "balls/thread_caches.hpp"

namespace antiquad::detail {

/// Thrown when a limit is met. what() says which, and what to try.
class limit_reached : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Bits of the results of ball operators on the calling thread. Set it through a `ball_precision`.
inline thread_local long ball_bits = 64;

/// If set, called before each product or quotient of very long balls on this thread. It may throw, which lets a time
/// limit reach into the solver templates.
inline thread_local const std::function<void()>* on_long_operation = nullptr;

inline void before_ball_product() {
    constexpr long long_bits = 8000;
    if (ball_bits > long_bits && on_long_operation != nullptr) (*on_long_operation)();
}

/// A real interval, as midpoint and radius. It models real_scalar, so the solver templates run in it unchanged.
/// A comparison is true only if it holds for every point of both sides.
class ball {
public:
    ball() { arb_init(value_); }
    template <std::integral Integer>
    ball(Integer value) : ball() {
        arb_set_si(value_, static_cast<long>(value));
    }
    explicit ball(const rational& value) : ball() { arb_set_fmpq(value_, value.get(), ball_bits); }
    explicit ball(const magnitude& value) : ball() { arf_set_mag(arb_midref(value_), value.get()); }
    explicit ball(arb_srcptr value) : ball() { arb_set(value_, value); }
    ball(const ball& other) : ball(other.get()) {}
    ball(ball&& other) noexcept : ball() { arb_swap(value_, other.value_); }
    ball& operator=(const ball& other) {
        if (this != &other) arb_set(value_, other.value_);
        return *this;
    }
    ball& operator=(ball&& other) noexcept {
        arb_swap(value_, other.value_);
        return *this;
    }
    ~ball() { arb_clear(value_); }

    static ball from_double(double value) {
        ball result;
        arb_set_d(result.value_, value);
        return result;
    }
    /// [-radius, radius]
    static ball around_zero(const magnitude& radius) { return ball().widened(radius); }
    static ball indeterminate() {
        ball result;
        arb_indeterminate(result.value_);
        return result;
    }

    arb_ptr get() { return value_; }
    arb_srcptr get() const { return value_; }

    bool is_finite() const { return arb_is_finite(value_) != 0; }
    bool contains_zero() const { return arb_contains_zero(value_) != 0; }
    /// 1 or -1 if the whole ball has that sign, else 0.
    int sign() const { return arb_is_positive(value_) != 0 ? 1 : arb_is_negative(value_) != 0 ? -1 : 0; }
    /// About log2(|midpoint| / radius).
    long accurate_bits() const { return arb_rel_accuracy_bits(value_); }
    double to_double() const { return arf_get_d(arb_midref(value_), ARF_RND_NEAR); }

    magnitude radius() const { return magnitude(arb_radref(value_)); }
    /// Bounds on the absolute value.
    magnitude upper() const { return measured(arb_get_mag); }
    magnitude lower() const { return measured(arb_get_mag_lower); }

    ball midpoint() const {
        ball result;
        arb_get_mid_arb(result.value_, value_);
        return result;
    }
    /// Throws limit_reached unless the midpoint is finite, and its exponent small enough to write the number out.
    rational exact_midpoint() const {
        constexpr double longest_exponent = 2e7;
        const ball middle = midpoint();
        if (!(middle == 0) && !(std::abs(middle.upper().log2()) < longest_exponent)) {
            throw limit_reached("a number is too large or too small to write out; look for huge constants");
        }
        rational result;
        arf_get_fmpq(result.get(), arb_midref(value_));
        return result;
    }
    /// The least e with |midpoint| < 2^e; 0 for 0.
    rational binary_exponent() const {
        rational result;
        arf_abs_bound_lt_2exp_fmpz(fmpq_numref(result.get()), arb_midref(value_));
        return result;
    }
    ball widened(const magnitude& error) const {
        ball result = *this;
        arb_add_error_mag(result.value_, error.get());
        return result;
    }
    /// The value times 2^exponent.
    ball scaled(long exponent) const {
        ball result;
        arb_mul_2exp_si(result.value_, value_, exponent);
        return result;
    }

    /// The result of an Arb function of one argument.
    ball mapped(void (*function)(arb_ptr, arb_srcptr, long)) const {
        ball result;
        function(result.value_, value_, ball_bits);
        return result;
    }

    ball& operator+=(const ball& b) { return arb_add(value_, value_, b.value_, ball_bits), *this; }
    ball& operator-=(const ball& b) { return arb_sub(value_, value_, b.value_, ball_bits), *this; }
    ball& operator*=(const ball& b) { return arb_mul(value_, value_, b.value_, ball_bits), *this; }
    ball& operator/=(const ball& b) {
        before_ball_product();
        return arb_div(value_, value_, b.value_, ball_bits), *this;
    }

    friend ball operator-(ball a) { return arb_neg(a.value_, a.value_), a; }
    friend ball operator+(const ball& a, const ball& b) { return combined(arb_add, a, b); }
    friend ball operator-(const ball& a, const ball& b) { return combined(arb_sub, a, b); }
    friend ball operator*(const ball& a, const ball& b) {
        before_ball_product();
        return combined(arb_mul, a, b);
    }
    friend ball operator/(const ball& a, const ball& b) {
        if (const arf_struct* const mid = arb_midref(b.value_); arb_is_exact(b.value_) != 0 && arf_bits(mid) == 1) {
            ball result;
            arb_mul_2exp_fmpz(result.value_, a.value_, (1 - b.binary_exponent()).numerator());
            return arf_sgn(mid) > 0 ? result : -result;
        }
        return combined(arb_div, a, b);
    }
    friend bool operator==(const ball& a, const ball& b) { return arb_eq(a.value_, b.value_) != 0; }
    friend bool operator<(const ball& a, const ball& b) { return arb_lt(a.value_, b.value_) != 0; }
    friend bool operator>(const ball& a, const ball& b) { return b < a; }
    friend bool operator<=(const ball& a, const ball& b) { return arb_le(a.value_, b.value_) != 0; }
    friend bool operator>=(const ball& a, const ball& b) { return b <= a; }

    friend ball abs(ball a) { return arb_abs(a.value_, a.value_), a; }
    friend ball sqrt(const ball& a) { return a.mapped(arb_sqrt); }
    friend ball exp(const ball& a) { return a.mapped(arb_exp); }
    friend ball log(const ball& a) { return a.mapped(arb_log); }
    friend ball sin(const ball& a) { return a.mapped(arb_sin); }
    friend ball cos(const ball& a) { return a.mapped(arb_cos); }
    friend ball atan(const ball& a) { return a.mapped(arb_atan); }
    friend ball pow(const ball& a, const ball& b) { return combined(arb_pow, a, b); }
    /// A ball that holds both.
    friend ball hull(const ball& a, const ball& b) { return combined(arb_union, a, b); }

private:
    static ball combined(void (*function)(arb_ptr, arb_srcptr, arb_srcptr, long), const ball& a, const ball& b) {
        ball result;
        function(result.value_, a.value_, b.value_, ball_bits);
        return result;
    }
    magnitude measured(void (*bound)(mag_ptr, arb_srcptr)) const {
        magnitude result;
        bound(result.get(), value_);
        return result;
    }

    arb_t value_;
};

template <>
struct scalar_traits<ball> {
    static constexpr bool has_runtime_precision = true;
    static constexpr bool is_multiprecision = true;
    static void prepare_worker() { release_thread_caches_at_exit(); }
    static long bits() { return ball_bits; }
    static long precision() { return ball_bits; }
    static void set_precision(long bits) { ball_bits = bits; }
    static long precision_for(long bits) { return std::max(bits, 2L); }
    static ball rounded(const ball& x) { return x.mapped(arb_set_round); }
    static ball pi() {
        ball result;
        arb_const_pi(result.get(), ball_bits);
        return result;
    }
    static void add(ball& result, const ball& a, const ball& b) { arb_add(result.get(), a.get(), b.get(), ball_bits); }
    static void subtract(ball& result, const ball& a, const ball& b) {
        arb_sub(result.get(), a.get(), b.get(), ball_bits);
    }
    static void multiply(ball& result, const ball& a, const ball& b) {
        before_ball_product();
        arb_mul(result.get(), a.get(), b.get(), ball_bits);
    }
};

using ball_precision = precision_scope<ball>;

/// A rectangle in the complex plane.
class complex_ball {
public:
    complex_ball(const ball& real = 0, const ball& imaginary = 0) {
        acb_init(value_);
        acb_set_arb_arb(value_, real.get(), imaginary.get());
    }
    complex_ball(const complex_ball& other) { acb_init(value_), acb_set(value_, other.value_); }
    complex_ball(complex_ball&& other) noexcept { acb_init(value_), acb_swap(value_, other.value_); }
    complex_ball& operator=(const complex_ball& other) {
        if (this != &other) acb_set(value_, other.value_);
        return *this;
    }
    complex_ball& operator=(complex_ball&& other) noexcept {
        acb_swap(value_, other.value_);
        return *this;
    }
    ~complex_ball() { acb_clear(value_); }

    acb_ptr get() { return value_; }
    acb_srcptr get() const { return value_; }
    ball real() const { return ball(acb_realref(value_)); }
    ball imaginary() const { return ball(acb_imagref(value_)); }

    bool is_finite() const { return acb_is_finite(value_) != 0; }
    bool contains_zero() const { return acb_contains_zero(value_) != 0; }
    long accurate_bits() const { return acb_rel_accuracy_bits(value_); }
    complex_ball midpoint() const { return {real().midpoint(), imaginary().midpoint()}; }
    complex_ball widened(const magnitude& error) const { return {real().widened(error), imaginary().widened(error)}; }
    /// A bound on the distance from the midpoint.
    magnitude radius() const { return real().radius() + imaginary().radius(); }
    magnitude upper() const {
        magnitude result;
        acb_get_mag(result.get(), value_);
        return result;
    }
    magnitude lower() const {
        magnitude result;
        acb_get_mag_lower(result.get(), value_);
        return result;
    }

    bool is_real() const { return acb_is_real(value_) != 0; }
    bool is_exact() const { return acb_is_exact(value_) != 0; }

    /// The result of an Arb function of one argument.
    complex_ball mapped(void (*function)(acb_ptr, acb_srcptr, long)) const {
        complex_ball result;
        function(result.value_, value_, ball_bits);
        return result;
    }

    friend complex_ball exp(const complex_ball& a) { return a.mapped(acb_exp); }
    friend complex_ball log(const complex_ball& a) { return a.mapped(acb_log); }
    friend complex_ball pow(complex_ball a, const complex_ball& b) { return a.updated(acb_pow, b), a; }
    friend complex_ball operator-(complex_ball a) { return acb_neg(a.value_, a.value_), a; }
    friend complex_ball operator+(complex_ball a, const complex_ball& b) { return a.updated(acb_add, b), a; }
    friend complex_ball operator-(complex_ball a, const complex_ball& b) { return a.updated(acb_sub, b), a; }
    friend complex_ball operator*(complex_ball a, const complex_ball& b) { return a.updated(acb_mul, b), a; }
    friend complex_ball operator/(complex_ball a, const complex_ball& b) { return a.updated(acb_div, b), a; }

private:
    void updated(void (*function)(acb_ptr, acb_srcptr, acb_srcptr, long), const complex_ball& b) {
        function(value_, value_, b.value_, ball_bits);
    }

    acb_t value_;
};

template <class Ball>
concept any_ball = std::same_as<Ball, ball> || std::same_as<Ball, complex_ball>;

}  // namespace antiquad::detail
