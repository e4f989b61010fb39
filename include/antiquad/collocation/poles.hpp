#pragma once
// The O(n) solve of F' = g / q, where g is a polynomial and the roots of q are known.

#include <antiquad/chebyshev/series.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace antiquad::detail {

/// A root of q off the piece. With imaginary == 0 it stands for (x - real)^order; otherwise for the conjugate pair
/// ((x - real)^2 + imaginary^2)^order.
template <real_scalar Real>
struct pole_site {
    Real real;
    Real imaginary = 0;
    int order = 1;

    bool is_real() const { return imaginary == 0; }
};

/// 1 / q, for distinct poles.
template <real_scalar Real>
struct pole_factor {
    std::vector<pole_site<Real>> poles;

    Real denominator(const Real& x) const {
        Real product = 1;
        for (const pole_site<Real>& pole : poles) {
            Real term = x - pole.real;
            if (!pole.is_real()) term = term * term + pole.imaginary * pole.imaginary;
            for (int i = 0; i < pole.order; ++i) product *= term;
        }
        return product;
    }
};

/// std::complex is specified for the built-in types only.
template <real_scalar Real>
struct complex_number {
    Real real = 0;
    Real imaginary = 0;

    complex_number operator+(const complex_number& z) const { return {real + z.real, imaginary + z.imaginary}; }
    complex_number operator-(const complex_number& z) const { return {real - z.real, imaginary - z.imaginary}; }
    complex_number operator*(const complex_number& z) const {
        return {real * z.real - imaginary * z.imaginary, real * z.imaginary + imaginary * z.real};
    }

    /// Smith's method, where the type's range is too narrow to square in.
    complex_number reciprocal() const {
        using std::abs;
        if constexpr (scalar_traits<Real>::is_multiprecision) {
            const Real norm = real * real + imaginary * imaginary;
            return {real / norm, -imaginary / norm};
        } else if (abs(real) >= abs(imaginary)) {
            const Real ratio = imaginary / real, divisor = real + imaginary * ratio;
            return {1 / divisor, -ratio / divisor};
        } else {
            const Real ratio = real / imaginary, divisor = imaginary + real * ratio;
            return {ratio / divisor, -1 / divisor};
        }
    }

    /// log |z|^2.
    Real log_norm() const {
        using std::hypot, std::log;
        if constexpr (scalar_traits<Real>::is_multiprecision) {
            return log(real * real + imaginary * imaginary);
        } else {
            return 2 * log(hypot(real, imaginary));
        }
    }
};

/// Long division gives g / q = Q + R / q. The polynomial Q is integrated as a series, and R / q by partial fractions.
/// The cost does not depend on how near the poles are; a far pole at y0 amplifies rounding by about |T_n(y0)|.
template <real_scalar Real>
class pole_antiderivative {
public:
    pole_antiderivative(const pole_factor<Real>& factor, const linear_map<Real>& map, chebyshev_series<Real> g)
        : poles_(factor.poles), scale_(map.radius) {
        std::vector<stage> stages;
        for (const pole_site<Real>& pole : poles_) {
            for (int i = 0; i < pole.order; ++i) stages.push_back(divide(g, pole, map));
        }
        primitive_ = integrate_series(g);
        for (std::size_t p = 0; p < poles_.size(); ++p) fractions_.push_back(principal_part(p, stages, map));
    }

    /// F(x), where y is the image of x in [-1, 1].
    Real at(const Real& x, const Real& y) const {
        using std::abs, std::atan, std::log;
        Real sum = scale_ * evaluate_series(primitive_, y);
        for (std::size_t p = 0; p < poles_.size(); ++p) {
            const pole_site<Real>& pole = poles_[p];
            if (pole.order == 0) continue;
            const complex offset{x - pole.real, -pole.imaginary};
            const complex inverse = offset.reciprocal();
            complex powers;
            for (int k = pole.order; k > 1; --k) {  // r / (x - z)^k integrates to r / ((1 - k) (x - z)^(k - 1))
                const complex& r = fractions_[p][pole.order - k];
                powers = (powers + complex{r.real / (1 - k), r.imaginary / (1 - k)}) * inverse;
            }
            const complex& residue = fractions_[p].back();
            if (pole.is_real()) {
                sum += powers.real + residue.real * log(abs(offset.real));
            } else {  // twice the real part; arg(x - z) is atan((x - real) / imaginary) plus a constant
                sum += 2 * (powers.real - residue.imaginary * atan(offset.real / pole.imaginary));
                sum += residue.real * offset.log_norm();
            }
        }
        return sum;
    }

private:
    using complex = complex_number<Real>;
    using taylor_series = std::vector<complex>;

    /// One division: it adds (constant + slope y) / (this and all later divisors) to R / q.
    struct stage {
        const pole_site<Real>* pole;
        Real constant;
        Real slope;
    };

    /// Replaces g by its quotient by 2 (y - u) = 2 T_1 - 2 u, or by 4 ((y - u)^2 + v^2) = 2 T_2 - 8 u T_1 + e_0,
    /// using 2 T_i T_j = T_(i+j) + T_|i-j|. scale_ / radius collects the constants between these and the factors of q.
    stage divide(chebyshev_series<Real>& g, const pole_site<Real>& pole, const linear_map<Real>& map) {
        const std::size_t m = pole.is_real() ? 1 : 2;
        const Real u = map.to_y(pole.real);
        const Real v = pole.imaginary / map.radius;
        const Real e0 = m == 1 ? Real(-2 * u) : Real(2 + 4 * (u * u + v * v));
        const Real e1 = -4 * u;
        const auto distance = [](std::size_t i, std::size_t j) { return i > j ? i - j : j - i; };
        if (g.size() < m) g.resize(m, Real(0));
        Real term = 0;
        for (std::size_t j = g.size() - m; j-- > 0;) {
            Real& quotient = g[j + m];
            if (j == 0) {
                quotient /= 2;
            } else {
                g[distance(j, m)] -= quotient;
            }
            scalar_traits<Real>::multiply(term, e0, quotient);
            g[j] -= term;
            if (m == 1) continue;
            scalar_traits<Real>::multiply(term, e1, quotient);
            g[j + 1] -= term;
            g[distance(j, 1)] -= term;
        }
        const Real so_far = scale_ / map.radius;
        stage remainder{&pole, g[0] * so_far, m == 1 ? Real(0) : Real(g[1] * so_far)};
        g.erase(g.begin(), g.begin() + static_cast<std::ptrdiff_t>(m));
        for (std::size_t i = 0; i < m; ++i) scale_ *= 2 / map.radius;
        return remainder;
    }

    /// The coefficients of 1 / (x - z)^order, ..., 1 / (x - z) in R / q: the Taylor series at z of (x - z)^order R / q.
    taylor_series principal_part(std::size_t p, const std::vector<stage>& stages, const linear_map<Real>& map) const {
        const pole_site<Real>& z = poles_[p];
        const complex y{map.to_y(z.real), z.imaginary / map.radius};
        const auto order = static_cast<std::size_t>(z.order);
        taylor_series sum(order);
        std::size_t shift = 0;  // sum is (x - z)^shift times the fractions so far
        for (const stage& step : stages) {
            if (shift < order) sum[shift] = sum[shift] + complex{step.constant} + complex{step.slope} * y;
            if (shift + 1 < order) sum[shift + 1] = sum[shift + 1] + complex{step.slope / map.radius};
            const Real apart = z.real - step.pole->real;
            if (step.pole == &z) {
                ++shift;
            } else {
                divide_taylor(sum, {apart, z.imaginary - step.pole->imaginary});
            }
            if (!step.pole->is_real()) divide_taylor(sum, {apart, z.imaginary + step.pole->imaginary});
        }
        return sum;
    }

    /// Divides a series in w by w + offset.
    static void divide_taylor(taylor_series& series, const complex& offset) {
        const complex inverse = offset.reciprocal();
        complex previous;
        for (complex& coefficient : series) previous = coefficient = (coefficient - previous) * inverse;
    }

    std::vector<pole_site<Real>> poles_;
    Real scale_;  ///< Of primitive_.
    chebyshev_series<Real> primitive_;
    std::vector<taylor_series> fractions_;
};

}  // namespace antiquad::detail
