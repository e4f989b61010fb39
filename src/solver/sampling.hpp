#pragma once
// What is made of the samples of a piece: interpolants, or just the integral.

#include <antiquad/chebyshev/series.hpp>

#include <optional>
#include <vector>

#include "solver/sampler.hpp"

namespace antiquad::detail {

struct interpolants {
    std::vector<chebyshev_series<ball>> series;  ///< One for each term, with exact coefficients.
    magnitude error;  ///< Bounds what the errors of the samples and of the transform add to the integral.
    long bits;
};

/// Interpolates at n nodes, at the precision that brings `error` within the tolerance.
interpolants interpolate(const piece& part, std::size_t n, const magnitude& tolerance, sampling_history& history,
                         bool is_probe, context& shared);

/// For a piece without a factor: the sum of a rule with positive weights that is exact below the degree n, from at most
/// n samples, with a radius within about the tolerance. Nothing if interpolation suits the piece better.
std::optional<ball> weighted_sum(const piece& part, std::size_t n, const magnitude& tolerance,
                                 sampling_history& history, bool is_probe, context& shared);

/// Each regular part, times the poles' polynomial, at the n nodes, accurate to `bits` bits of its typical size.
std::vector<std::vector<ball>> sample(const piece& part, std::size_t n, long bits, context& shared);

}  // namespace antiquad::detail
