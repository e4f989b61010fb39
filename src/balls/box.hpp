#pragma once
// Rectangles of the complex plane with corners in double: the probes of the analysis, at a tenth of Arb's cost.
//
// Each end is moved outwards by far more than the error of the operation that made it. That needs the C library's
// elementary functions to be right to within 16 units in the last place.

#include <algorithm>
#include <cmath>

#include "balls/ball.hpp"

namespace antiquad::detail {

struct interval {
    double low = 0;
    double high = 0;

    /// Holds what these rounded ends stand for, also after an underflow.
    static interval outwards(double low, double high) {
        return {low - (std::abs(low) * 0x1p-47 + 0x1p-990), high + (std::abs(high) * 0x1p-47 + 0x1p-990)};
    }
    static interval of(const ball& x);

    bool is_finite() const { return std::isfinite(low) && std::isfinite(high); }
    /// Bounds on the absolute value.
    double upper() const { return std::max(-low, high); }
    double lower() const { return std::max({low, -high, 0.0}); }
    ball to_ball() const;

    friend interval operator-(interval a) { return {-a.high, -a.low}; }
    friend interval operator+(interval a, interval b) { return outwards(a.low + b.low, a.high + b.high); }
    friend interval operator-(interval a, interval b) { return a + -b; }
    /// Both must be finite.
    friend interval operator*(interval a, interval b) {
        const double p = a.low * b.low, q = a.low * b.high, r = a.high * b.low, s = a.high * b.high;
        return outwards(std::min(std::min(p, q), std::min(r, s)), std::max(std::max(p, q), std::max(r, s)));
    }
};

/// The operations need arguments that are `in_range`, and then overflow only to results that are not.
/// Where a function may be singular or meet its cut, its result is indeterminate.
struct box {
    interval real = {};
    interval imaginary = {};

    static box indeterminate() { return {{NAN, NAN}, {NAN, NAN}}; }
    static box out_of_range() { return {{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}}; }

    bool is_finite() const { return real.is_finite() && imaginary.is_finite(); }
    bool is_indeterminate() const { return std::isnan(real.low) && std::isnan(imaginary.high); }
    /// Whether it is finite, and its square neither overflows nor is lost in underflow.
    bool is_in_range() const {
        const double size = real.upper() + imaginary.upper();
        return is_finite() && size < 0x1p480 && size > 0x1p-460;
    }
    /// A bound on the modulus.
    double upper() const;
    complex_ball to_ball() const { return {real.to_ball(), imaginary.to_ball()}; }

    friend box operator+(const box& a, const box& b) { return {a.real + b.real, a.imaginary + b.imaginary}; }
    friend box operator-(const box& a, const box& b) { return {a.real - b.real, a.imaginary - b.imaginary}; }
    friend box operator*(interval a, const box& b) { return {a * b.real, a * b.imaginary}; }
    friend box operator*(const box& a, const box& b) {
        return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
    }
};

box exp(const box& z);
box log(const box& z);
box sin(const box& z);
box cos(const box& z);
box sinh(const box& z);
box cosh(const box& z);
box atan(const box& z);
box integer_power(const box& z, long n);
/// z^exponent on the principal branch.
box power(const box& z, interval exponent);

}  // namespace antiquad::detail
