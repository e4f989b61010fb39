#pragma once
// Rewriting an integral by hand before a method is applied: changes of variable and cutoffs.

#include <antiquad/real_function.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace antiquad {

/// The integral of f from a to b.
template <real_scalar Real>
struct definite_integral {
    real_function<Real> f;
    Real a, b;
};

/// A monotonic change of variable: x(u), dx/du and u(x).
template <real_scalar Real>
struct substitution {
    real_function<Real> value, derivative, inverse;
};

/// The same integral in u. A limit may become infinite; one that u(x) cannot map throws std::domain_error.
template <real_scalar Real>
definite_integral<Real> substitute(const definite_integral<Real>& integral, const substitution<Real>& x) {
    using std::isnan;
    definite_integral<Real> result{
        [f = integral.f, x](const Real& u) -> Real { return f(x.value(u)) * x.derivative(u); }, x.inverse(integral.a),
        x.inverse(integral.b)};
    if (isnan(result.a) || isnan(result.b)) throw std::domain_error("a limit is outside the range of the substitution");
    return result;
}

namespace substitutions {

/// x = point + exp(u). It turns powers of x - point into exponentials, and its logarithm into u.
template <real_scalar Real>
substitution<Real> exponential(const Real& point = Real(0)) {
    using std::exp, std::log;
    return {[=](const Real& u) -> Real { return point + exp(u); }, [](const Real& u) -> Real { return exp(u); },
            [=](const Real& x) -> Real { return log(x - point); }};
}

/// x = point + u^q. It makes a function of (x - point)^(1/q) smooth.
template <real_scalar Real>
substitution<Real> power(const Real& q, const std::type_identity_t<Real>& point = Real(0)) {
    using std::pow;
    if (q == 0) throw std::invalid_argument("the power substitution needs q != 0");
    return {[=](const Real& u) -> Real { return point + pow(u, q); },
            [=](const Real& u) -> Real { return q * pow(u, Real(q - 1)); },
            [=](const Real& x) -> Real { return pow(Real(x - point), Real(1 / q)); }};
}

}  // namespace substitutions

/// 10^-decades, at which to stop short of a singularity at 0.
/// Throws std::range_error if Real cannot hold it to full precision, where a literal would silently become 0.
template <real_scalar Real>
Real cutoff(long long decades) {
    using std::isnormal, std::pow;
    Real gamma = 0;
    if constexpr (detail::scalar_traits<Real>::is_multiprecision) {  // Real may have fewer digits than the exponent.
        gamma = pow(Real(10), -std::max(decades, -std::numeric_limits<long long>::max()));
    } else {
        gamma = pow(Real(10), Real(-static_cast<Real>(decades)));
    }
    if (!isnormal(gamma)) {
        throw std::range_error("the scalar type cannot hold a cutoff of " + std::to_string(decades) + " decades");
    }
    return gamma;
}

}  // namespace antiquad
