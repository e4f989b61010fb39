#pragma once
// Integrals that stop short of a singular end, and their limit.

#include <antiquad/extrapolation/shanks.hpp>
#include <antiquad/result.hpp>
#include <antiquad/substitution.hpp>

#include <cmath>
#include <concepts>
#include <functional>
#include <stdexcept>
#include <vector>

namespace antiquad {

template <real_scalar Real>
struct cutoff_study {
    std::vector<Real> cutoffs;
    extrapolation<Real> limit;  ///< limit.table[0] holds the integrals, and the other columns their Shanks transforms.
};

/// Calls integral(gamma) for gamma = 10^-first, 10^-(first + 1), ..., 10^-last, and extrapolates to gamma = 0.
/// It may return a number, which is taken to be right to rounding, or the result of integrate, whose error counts.
///
/// Throws std::domain_error for a result with no finite error.
/// Throws std::invalid_argument if last < first, and std::range_error, before any call, if Real cannot hold a cutoff.
template <real_scalar Real, std::invocable<const Real&> Integral>
cutoff_study<Real> study_cutoffs(const Integral& integral, int first, int last) {
    if (last < first) throw std::invalid_argument("the cutoffs must fall");
    std::vector<Real> cutoffs;
    for (long long decade = first; decade <= last; ++decade) cutoffs.push_back(cutoff<Real>(decade));
    std::vector<Real> integrals, errors;
    for (const Real& gamma : cutoffs) {
        if constexpr (std::same_as<std::invoke_result_t<const Integral&, const Real&>, result<Real>>) {
            using std::isfinite;
            const result<Real> found = std::invoke(integral, gamma);
            if (!isfinite(found.error)) throw std::domain_error("an integral has no finite error: " + found.message);
            integrals.push_back(found.value);
            errors.push_back(found.error);
        } else {
            integrals.push_back(std::invoke(integral, gamma));
        }
    }
    return {cutoffs, shanks(integrals, errors)};
}

}  // namespace antiquad
