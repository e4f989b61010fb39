#pragma once
// Hadamard's finite part on a piece that holds a power which is not integrable. A principal value is a case of it.

#include <antiquad/adaptive/piece.hpp>
#include <antiquad/collocation/power_log.hpp>

#include <cstddef>
#include <utility>

namespace antiquad::detail::adaptive {

/// The coefficient of (y - y0)^degree in a series, by differentiating it: d_(j-1) = d_(j+1) + 2 j c_j.
template <real_scalar Real>
Real taylor_coefficient(chebyshev_series<Real> c, const Real& y0, long degree) {
    for (long i = 1; i <= degree && !c.empty(); ++i) {
        chebyshev_series<Real> d(c.size() + 1, Real(0));
        for (std::size_t j = c.size() - 1; j > 0; --j) d[j - 1] = d[j + 1] + c[j] * static_cast<long>(2 * j) / i;
        d[0] /= 2;
        d.resize(c.size() - 1);
        c = std::move(d);
    }
    return evaluate_series(c, y0);
}

/// On each side of the point, at the distance t, the antiderivative is t^s sum_k phi_k log^k t. Its finite part at
/// t = 0 is its constant term: none unless s is a whole number -m, and then the coefficient of t^m in phi_0.
template <real_scalar Real>
[[gnu::cold]] Real finite_part(const piece<Real>& part, const chebyshev_series<Real>& g) {
    const weight_term<Real>& term = *part.factor;
    const Real before = term.point - part.lower, after = part.upper - term.point, s = term.primitive_exponent();
    const linear_map<Real> map(-before, after);
    const power_log_antiderivative<Real> solved({Real(0), term.parameter, term.order, term.rest}, map, g);
    const std::vector<chebyshev_series<Real>>& phi = solved.levels();
    const bool has_constant = s == floor(s) && -s < static_cast<long>(g.size());
    const long m = has_constant ? static_cast<long>(Real(-s)) : 0;

    Real sum = 0;
    int constants = 0;  // They cancel at a pole inside.
    for (const int side : {-1, 1}) {
        const Real& t = side < 0 ? before : after;
        if (t == 0) continue;
        const int sign = term.odd ? side : 1;
        const Real log_t = log(t);
        Real at_end = 0;
        for (std::size_t k = phi.size(); k-- > 0;) at_end = at_end * log_t + evaluate_series(phi[k], Real(side));
        sum += sign * times_power(at_end, t, s);
        constants += m % 2 == 1 ? sign * side : sign;
    }
    if (!has_constant || constants == 0) return sum;
    return sum - constants * times_power(taylor_coefficient(phi[0], map.to_y(Real(0)), m), map.radius, s);
}

}  // namespace antiquad::detail::adaptive
