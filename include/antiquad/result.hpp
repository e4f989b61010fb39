#pragma once
// What is asked of integrate() and antiderivative, and what they answer.

#include <antiquad/scalar/traits.hpp>
#include <antiquad/sense.hpp>
#include <antiquad/status.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace antiquad {

/// The integration ends once error <= max(absolute_tolerance, relative_tolerance |value|).
template <real_scalar Real>
struct options {
    /// By default it aims at 128 epsilon and, where rounding allows no better, accepts 8192 epsilon.
    std::optional<Real> relative_tolerance = {};
    Real absolute_tolerance = 0;
    std::vector<Real> break_points = {};      ///< Where the integrand is singular, not smooth, or narrowly peaked.
    std::size_t max_evaluations = 1'000'000;  ///< Never exceeded.
    std::optional<std::size_t> order = {};    ///< One solve on so many nodes a piece; no accuracy is claimed.
    int threads = 1;  ///< Above 1, the integrand is called from several threads at once. The result is the same.
    /// The fewest samples from which a piece between break points is trusted. A peak can hide between them. By default
    /// it is a fifth of the bits, and at least 16: at more digits, a peak's foot can be seen from further off.
    std::optional<std::size_t> min_evaluations = {};
    antiquad::sense sense = antiquad::sense::ordinary;  ///< For the poles of a weight, and for a tail that grows.
};

/// For a complex or vector Value, `error` and the tolerances are of the Euclidean norm.
template <real_scalar Real, class Value = Real>
struct result {
    Value value{};   ///< The best value found; NaN if there is none.
    Real error = 0;  ///< Absolute, rounding included. An estimate from the samples; infinite if they give none.
    std::size_t evaluations = 0;
    antiquad::status status = antiquad::status::converged;
    std::string message = {};  ///< Where and why it stopped short, and what to try.
};

}  // namespace antiquad
