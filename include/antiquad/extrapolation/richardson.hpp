#pragma once
// Extrapolation for errors that are power series in a known step. See extrapolation<Real> for the arguments.

#include <antiquad/extrapolation/extrapolation.hpp>

namespace antiquad {

/// Richardson extrapolation to h = 0 of terms[i] = s + c_1 h + c_2 h^2 + ..., h = steps[i], by Neville's scheme.
/// Column k is free of c_1 to c_k. For an error in even powers, as in Romberg's method, pass the squares of the
/// steps. Throws std::invalid_argument unless there is one step for each term. Costs O(n^2).
template <real_scalar Real>
extrapolation<Real> richardson_with_steps(const std::vector<Real>& terms, const std::vector<Real>& steps,
                                          const std::vector<Real>& uncertainties = {}) {
    using number = detail::noisy<Real>;
    if (steps.size() != terms.size()) throw std::invalid_argument("there must be one step for each term");
    const auto entry = [&](const auto& table, std::size_t i) {
        const number fine = number::given(steps[i + table.size()]);
        const number weight = fine / (number::given(steps[i]) - fine);
        return table.back()[i + 1] + weight * (table.back()[i + 1] - table.back()[i]);
    };
    return detail::extrapolate_by(detail::first_column(terms, uncertainties), 1, entry);
}

/// The same with the steps 1, 1/2, 1/3, ...: for an error that is a power series in 1/n.
template <real_scalar Real>
extrapolation<Real> richardson(const std::vector<Real>& terms, const std::vector<Real>& uncertainties = {}) {
    std::vector<Real> steps;
    for (std::size_t n = 1; n <= terms.size(); ++n) steps.push_back(Real(1) / n);
    return richardson_with_steps(terms, steps, uncertainties);
}

}  // namespace antiquad
