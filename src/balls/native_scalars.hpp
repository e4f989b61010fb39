#pragma once
// The types in which the program's solvers run, and the way between them and balls.

#include <antiquad/formula/text.hpp>
#include <antiquad/scalar/multiprecision.hpp>

#include <string>

#include "balls/ball.hpp"

namespace antiquad::detail {

using runtime_mpfr =
    boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<0>, boost::multiprecision::et_off>;

/// As --type spells it.
template <real_scalar Real>
std::string type_name() {
    if constexpr (std::same_as<Real, runtime_mpfr>) return "mpfr";
    return std::same_as<Real, double> ? "double" : "float128";
}

/// Exact. Indeterminate unless x is finite.
template <real_scalar Real>
ball exact_ball(const Real& x) {
    using std::frexp, std::isfinite, std::ldexp;
    if (!isfinite(x)) return ball::indeterminate();
    ball result;
    if constexpr (std::same_as<Real, runtime_mpfr>) {
        arf_set_mpfr(arb_midref(result.get()), x.backend().data());
        return result;
    } else {
        const ball_precision scope(precision_bits<Real>());
        int exponent = 0;
        for (Real rest = frexp(x, &exponent); rest != 0; rest -= static_cast<double>(rest)) {
            result += ball::from_double(static_cast<double>(rest));
        }
        return result.midpoint().scaled(exponent);
    }
}

/// The midpoint, rounded to Real: 0 or infinite beyond its range. NaN unless the ball is finite.
template <real_scalar Real>
Real nearest(const ball& x) {
    using std::ldexp;
    if (!x.is_finite()) return std::numeric_limits<Real>::quiet_NaN();
    const ball middle = x.midpoint();
    if (middle.sign() == 0) return 0;
    const double size = middle.upper().log2();
    if (size < static_cast<double>(mpfr_get_emin() + 2)) return 0;
    if (size > static_cast<double>(mpfr_get_emax() - 2)) return middle.sign() * std::numeric_limits<Real>::infinity();
    Real result = 0;
    if constexpr (std::same_as<Real, runtime_mpfr>) {
        arf_get_mpfr(result.backend().data(), arb_midref(middle.get()), MPFR_RNDN);
        return result;
    } else {
        const ball_precision scope(precision_bits<Real>());
        const int exponent = static_cast<int>(size);
        ball rest;
        arf_set_round(arb_midref(rest.get()), arb_midref(middle.scaled(-exponent).get()), ball_bits, ARF_RND_NEAR);
        for (; rest.sign() != 0; rest -= ball::from_double(rest.to_double())) result += rest.to_double();
        return ldexp(result, exponent);
    }
}

template <class Work>
concept generic_in_scalar = requires(const Work& work) {
    work.template operator()<double>();
};

/// Calls work.operator()<Real>() for the type that `type` names.
template <generic_in_scalar Work>
auto with_scalar_type(formula::scalar_type type, const Work& work) {
#ifdef ANTIQUAD_HAS_FLOAT128
    if (type == formula::scalar_type::float128) return work.template operator()<boost::multiprecision::float128>();
#endif
    if (type == formula::scalar_type::float64) return work.template operator()<double>();
    return work.template operator()<runtime_mpfr>();
}

}  // namespace antiquad::detail
