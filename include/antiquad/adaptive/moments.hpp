#pragma once
// Modified moments m_k, the integrals over [0, 1] of a weight times T_k(2 t - 1), each in O(n) for k < n.
// The recurrences are those of Piessens and Branders. Run forwards, they keep an absolute error near k epsilon m_0.

#include <antiquad/adaptive/numbers.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

/// The integral of t^(p - 1) (1 - t)^(q - 1), for p and q up to 3/2 or so: the sum of the hypergeometric series for
/// its two halves, whose terms are positive and fall by half.
template <real_scalar Real>
Real beta_function(const Real& p, const Real& q) {
    if constexpr (std::floating_point<Real>) {
        if (p + q < 16) return std::tgamma(p) * (std::tgamma(q) / std::tgamma(p + q));
    }
    const Real total = p + q;
    const auto half = [&](const Real& s) {
        Real sum = 1, above = 0, below = 0;
        for (long k = precision_bits<Real>() + 32; k-- > 0;) {
            above = total;
            above += k;
            below = s;
            below += k + 1;
            sum *= above;
            sum /= below;
            sum /= 2;
            sum += 1;
        }
        return Real(sum / s);
    };
    return (p == q ? Real(2 * half(p)) : Real(half(p) + half(q))) * exp2(Real(-total));
}

/// Of t^(p - 1) (1 - t)^(q - 1) (log t + shift)^logs. Logarithms need q = 1. With S = p + q,
///
///     (S + k) m_(k+1) = 2 (p - q) m_k - (S - k) m_(k-1),        m_(-1) = m_1,
///
/// and each further logarithm obeys the derivative of that in p. Returns a bound on the integral of the weight's size.
template <real_scalar Real>
Real jacobi_moments(std::vector<Real>& m, const Real& p, const Real& q, int logs, const Real& shift) {
    const std::size_t n = m.size();
    const Real total = p + q, twice_skew = 2 * (p - q);
    std::vector<Real> fewer;  // The moments with one logarithm less.
    Real mass = m[0] = q == 1 ? Real(1 / p) : beta_function(p, q);
    Real shift_power = 1;
    for (int j = 0; j <= logs; ++j) {
        if (j > 0) {
            fewer = m;
            shift_power *= shift;
            m[0] = (shift_power - j * fewer[0]) / p;
            mass = (abs(shift_power) + j * mass) / p;
        }
        m[1] = (twice_skew / 2 * m[0] + (j > 0 ? Real(j * (fewer[0] - fewer[1])) : Real(0))) / total;
        for (std::size_t k = 1; k + 1 < n; ++k) {
            Real next = twice_skew * m[k] - (total - static_cast<long>(k)) * m[k - 1];
            if (j > 0) next += j * (2 * fewer[k] - fewer[k - 1] - fewer[k + 1]);
            if constexpr (std::floating_point<Real>) {  // So that no step waits for a division.
                m[k + 1] = next * (1 / (total + static_cast<long>(k)));
            } else {
                m[k + 1] = next / (total + static_cast<long>(k));
            }
        }
    }
    return mass;
}

/// The integral of T_k(2 t - 1), for an even k.
template <real_scalar Real>
Real plain_moment(std::size_t k) {
    return 1 / Real(1 - static_cast<long>(k * k));
}

/// Principal values for 1 / (t - c), where c : 1 - c is `before` : `after`. With y = 2 c - 1,
///
///     m_(k+1) = 2 y m_k - m_(k-1) + 4 (the integral of T_k).
///
/// Returns the size of the largest.
template <real_scalar Real>
Real cauchy_moments(std::vector<Real>& m, const Real& before, const Real& after) {
    const Real twice_y = 2 * ((before - after) / (before + after));
    m[0] = log(after / before);
    m[1] = twice_y / 2 * m[0] + 2;
    for (std::size_t k = 1; k + 1 < m.size(); ++k) {
        m[k + 1] = twice_y * m[k] - (k % 2 == 0 ? Real(m[k - 1] - 4 * plain_moment<Real>(k)) : m[k - 1]);
    }
    return abs(m[0]) + 4;
}

}  // namespace antiquad::detail::adaptive
