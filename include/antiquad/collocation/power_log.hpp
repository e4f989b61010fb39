#pragma once
// The O(n) solve of F' = t^exponent log^k(t) g, where t = |x - point| and g is a polynomial.

#include <antiquad/chebyshev/series.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace antiquad::detail {

/// |x - point|^exponent log^log_power |x - point|. The point is an end of the piece, or outside it.
/// At an end the exponent must exceed -1.
template <real_scalar Real>
struct power_log_factor {
    Real point;
    Real exponent;
    int log_power = 0;
    Real exponent_rest = 0;  ///< What the exponent lost to rounding. It counts where the exponent is near -1.
};

/// F = t^s sum_k phi_k log^k t, with s = exponent + 1. As t d/dt = (y - y0) d/dy, where y0 is the image of the point,
///
///     (y - y0) phi_k' + s phi_k = g_k - (k + 1) phi_(k+1),
///
/// solved from the highest k down. Rounding in coefficient j is amplified by about |T_j(y0)|, and by 1 / |j + s|.
template <real_scalar Real>
class power_log_antiderivative {
public:
    power_log_antiderivative(const power_log_factor<Real>& factor, const linear_map<Real>& map,
                             const chebyshev_series<Real>& g)
        : point_(factor.point),
          s_((factor.exponent + 1) + factor.exponent_rest),
          rises_(map.middle > point_),
          phi_(factor.log_power + 2) {
        const Real y0 = map.to_y(point_);
        for (int k = factor.log_power; k >= 0; --k) {
            chebyshev_series<Real> right = k == factor.log_power ? g : phi_[k + 1];
            if (k < factor.log_power) {
                for (Real& coefficient : right) coefficient *= -(k + 1);
            }
            solve_level(k, y0, std::move(right));
        }
        if (phi_.back().empty()) phi_.pop_back();
    }

    /// F(x), where y is the image of x in [-1, 1].
    Real at(const Real& x, const Real& y) const {
        using std::log, std::pow;
        Real t = rises_ ? Real(x - point_) : Real(point_ - x);
        if (t == 0) return Real(0);
        Real sum = evaluate_series(phi_.back(), y);
        if (phi_.size() > 1) {
            const Real log_t = log(t);
            for (std::size_t k = phi_.size() - 1; k-- > 0;) sum = sum * log_t + evaluate_series(phi_[k], y);
        }
        sum *= pow(t, s_);
        return rises_ ? sum : Real(-sum);
    }

    /// phi_0, phi_1 and so on. They solve the equation on both sides of the point, even if it is inside the piece.
    const std::vector<chebyshev_series<Real>>& levels() const { return phi_; }

private:
    /// With phi = sum c_j T_j and phi' = sum' d_j T_j, from the top:
    ///
    ///     c_j = (r_j - d_(j+1) + y0 d_j) / (j + s),        d_(j-1) = d_(j+1) + 2 j c_j.
    ///
    /// At j = 0 the terms in d are halved. The c_j overwrite the right side r.
    void solve_level(int k, const Real& y0, chebyshev_series<Real> c) {
        using traits = scalar_traits<Real>;
        Real d = 0;
        Real d_above = 0;
        Real term = 0;
        Real divisor = 0;
        for (std::size_t j = c.size(); j-- > 0;) {
            traits::multiply(term, y0, d);
            term -= d_above;
            if (j == 0) term /= 2;
            c[j] += term;
            divisor = s_;
            divisor += static_cast<long>(j);
            if (divisor == 0) {
                move_resonance_up(k, j, y0, c);
            } else {
                c[j] /= divisor;
            }
            term = c[j];
            term *= static_cast<long>(2 * j);
            d_above += term;
            std::swap(d, d_above);
        }
        phi_[k] = std::move(c);
    }

    /// For s = -m the operator kills (y - y0)^m and cannot produce it. That multiple of the right side, whose leading
    /// coefficient is c[m], integrates to one more power of the logarithm.
    void move_resonance_up(int k, std::size_t m, const Real& y0, chebyshev_series<Real>& c) {
        chebyshev_series<Real> kernel{Real(1)};
        for (std::size_t i = 0; i < m; ++i) kernel = multiply_by_linear(kernel, y0);
        const Real multiple = c[m] / kernel[m];
        chebyshev_series<Real>& above = phi_[k + 1];
        if (above.empty()) above.assign(m + 1, Real(0));
        for (std::size_t j = 0; j <= m; ++j) {
            const Real part = multiple * kernel[j];
            c[j] -= part;
            above[j] += part / (k + 1);
        }
        c[m] = 0;
    }

    Real point_;
    Real s_;
    bool rises_;  ///< Whether t grows with x.
    std::vector<chebyshev_series<Real>> phi_;
};

}  // namespace antiquad::detail
