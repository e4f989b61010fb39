#pragma once
// Samples the regular parts of a piece in balls and interpolates them.

#include <antiquad/chebyshev/series.hpp>

#include <vector>

#include "bounds/piece.hpp"

namespace antiquad::detail {

/// What earlier samples of a piece have shown. It saves the next, finer set from being taken twice.
struct sampling_history {
    long lost_bits = 0;
    std::vector<magnitude> largest = {};
};

struct interpolants {
    std::vector<chebyshev_series<ball>> series;  ///< One for each term, with exact coefficients.
    magnitude error;  ///< Bounds what the errors of the samples and of the transform add to the integral.
    long bits;
};

/// Interpolates at n nodes, at the precision that brings `error` within the tolerance. Samples that cancel are taken
/// again, alone, at a higher precision. They count as probes or as evaluations.
interpolants interpolate(const piece& part, std::size_t n, const magnitude& tolerance, sampling_history& history,
                         bool is_probe, context& shared);

/// Each regular part, times the poles' polynomial, at the n nodes, accurate to `bits` bits of its typical size.
std::vector<std::vector<ball>> sample(const piece& part, std::size_t n, long bits, context& shared);

}  // namespace antiquad::detail
