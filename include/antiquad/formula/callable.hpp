#pragma once
// Generic callables, analysed as formulas are.

#include <antiquad/formula/functions.hpp>
#include <antiquad/formula/text.hpp>
#include <antiquad/grade.hpp>
#include <antiquad/result.hpp>

#include <limits>
#include <type_traits>

namespace antiquad {
namespace formula {

/// `error` covers the rounding to Real too. `value` is NaN if there is none.
template <real_scalar Real>
struct analysed_result : antiquad::result<Real> {
    bool proved = false;  ///< `error`, or the verdict `divergent`, is rigorous.
    Real imag = 0;        ///< Of a complex integral. `value` is then the real part.
    std::size_t probes = 0;
    std::vector<std::string> explanation = {};
};

template <real_scalar Real>
struct analysed_grading : grading<Real> {
    bool proved = false;  ///< The reference's error is rigorous.
};

}  // namespace formula

namespace detail {

/// The nearest Real, at the calling thread's precision.
template <real_scalar Real>
Real from_decimal(const std::string& text) {
    if constexpr (std::floating_point<Real>) {
        return static_cast<Real>(grading_real(text));
    } else {
        return Real(text);
    }
}

template <real_scalar Real>
formula::analysed_result<Real> in_type(const formula::result& answer) {
    using std::abs, std::isfinite, std::isnormal;
    using limits = std::numeric_limits<Real>;
    formula::analysed_result<Real> typed{
        {limits::quiet_NaN(), limits::infinity(), answer.evaluations, answer.status, answer.message},
        answer.proved,
        0,
        answer.probes,
        answer.explanation};
    if (!answer.value) return typed;
    typed.value = from_decimal<Real>(*answer.value);
    if (answer.imag) typed.imag = from_decimal<Real>(*answer.imag);
    if (!answer.error) return typed;
    const Real size = abs(typed.value) + abs(typed.imag);
    typed.error = (from_decimal<Real>(*answer.error) + size * epsilon<Real>()) * (1 + 4 * epsilon<Real>());
    const bool is_exact_zero = *answer.error == "0" && answer.status == status::zero;
    if (!isnormal(typed.error) && isfinite(typed.error) && !is_exact_zero) typed.error = limits::min();
    if (answer.status == status::converged && !isnormal(size)) {
        typed.status = status::not_converged;
        typed.message = "the integral, " + *answer.value + ", is beyond the range of the type";
    }
    return typed;
}

/// That of the lower limit, unless it is a whole number; double if both are.
template <class Lower, class Upper>
using limit_type = std::conditional_t<real_scalar<Lower>, Lower, std::conditional_t<real_scalar<Upper>, Upper, double>>;

}  // namespace detail

namespace formula {

/// The integral of f from a to b, in the type of a. f is called once, with a `traced`, and the formula that it leaves
/// is integrated as text is: its singular points are found, and its error is proved where that can be done.
/// The limits and the numbers in f are taken as exact. By default the value is right to the type's last place.
template <class Function, std::convertible_to<traced> Lower, std::convertible_to<traced> Upper,
          real_scalar Real = detail::limit_type<Lower, Upper>>
[[nodiscard]] analysed_result<Real> integrate(Function&& f, const Lower& a, const Upper& b, options settings = {}) {
    constexpr bool is_generic = std::is_invocable_r_v<traced, Function&, traced>;
    static_assert(is_generic, "antiquad: write the integrand as [](auto x) { ... }, or pass it to antiquad::integrate");
    if constexpr (is_generic) {
        constexpr long digits_in_100000_bits = 30103;
        const long digits = detail::precision_bits<Real>() * digits_in_100000_bits / 100'000 + 2;
        if (!settings.digits && settings.type == scalar_type::mpfr) settings.digits = static_cast<int>(digits);
        return detail::in_type<Real>(detail::integrate_trace(*integral(f, a, b).step(), settings));
    } else {
        return {};
    }
}

/// As antiquad::grade, but against a reference that is analysed, and proved where that can be done.
template <real_scalar Real, std::invocable<traced> Function>
requires(std::numeric_limits<Real>::digits <= 113)
    [[nodiscard]] analysed_grading<Real> grade(Function&& f, const Real& a, const std::type_identity_t<Real>& b,
                                               const std::type_identity_t<Real>& value) {
    const auto reference = integrate(f, grading_real(a), grading_real(b), {.digits = detail::grading_digits});
    return {detail::grade_against(reference, value), reference.proved};
}

}  // namespace formula
}  // namespace antiquad
