#pragma once
// How good a result in double or float128 is, judged by integrating the same callable in MPFR.

#include <antiquad/integrate.hpp>

#include <algorithm>
#include <limits>
#include <type_traits>

namespace antiquad {

/// The type in which a graded callable is run again: 80 digits, without expression templates.
using grading_real =
    boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<80>, boost::multiprecision::et_off>;

/// The three figures are NaN unless reference.status is converged or zero. Against an integral of 0, any value
/// beyond the reference's error has an infinite relative error and no correct digit.
template <real_scalar Real>
struct grading {
    Real value;                      ///< What was graded.
    result<grading_real> reference;  ///< To 45 digits.
    double relative_error;
    double correct_digits;  ///< -log10(relative_error), from 0 to 45.
    double ulps;            ///< The error in units of Real's last place at the reference.
};

namespace detail {

constexpr int grading_digits = 45;

template <real_scalar Real>
grading<Real> grade_against(const result<grading_real>& reference, const Real& value) {
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    grading<Real> report{value, reference, none, none, none};
    if (reference.status != status::converged && reference.status != status::zero) return report;

    const grading_real miss = abs(grading_real(value) - reference.value);
    if (reference.value == 0 || !isfinite(miss)) {
        report.relative_error = report.ulps = miss <= reference.error ? 0 : std::numeric_limits<double>::infinity();
    } else {
        int exponent = 0;
        frexp(reference.value, &exponent);
        const int last_place =
            std::max(exponent, std::numeric_limits<Real>::min_exponent) - std::numeric_limits<Real>::digits;
        report.relative_error = static_cast<double>(miss / abs(reference.value));
        report.ulps = static_cast<double>(ldexp(miss, -last_place));
    }
    report.correct_digits = std::clamp<double>(-std::log10(report.relative_error), 0, grading_digits);
    return report;
}

}  // namespace detail

/// Grades `value` as the integral of f from a to b. f must also take a grading_real, as a generic lambda does.
/// The limits, and any constants that f holds as Real, are taken as exact.
template <real_scalar Real, integrand_of<grading_real> Function>
requires(std::numeric_limits<Real>::digits <= 113)
    [[nodiscard]] grading<Real> grade(Function&& f, const Real& a, const std::type_identity_t<Real>& b,
                                      const std::type_identity_t<Real>& value) {
    const options<grading_real> settings{.relative_tolerance = pow(grading_real(10), -detail::grading_digits)};
    return detail::grade_against(integrate(f, grading_real(a), grading_real(b), settings), value);
}

/// Grades what integrate(f, a, b) gives in Real.
template <real_scalar Real, integrand_of<grading_real> Function>
requires integrand_of<Function, Real>
[[nodiscard]] grading<Real> grade(Function&& f, const Real& a, const std::type_identity_t<Real>& b) {
    return grade(f, a, b, integrate(f, a, b).value);
}

}  // namespace antiquad
