#pragma once
// Writes a formula that is a polynomial in fast sines and cosines as a sum of slow amplitudes times single waves.

#include <functional>
#include <optional>
#include <vector>

#include "bounds/piece.hpp"

namespace antiquad::detail {

/// cosine * cos(phase) + sine * sin(phase)
struct wave {
    expr phase;
    expr cosine;
    expr sine;
};

struct wave_sum {
    expr smooth;
    std::vector<wave> waves = {};  ///< No two have the same frequency.

    expr oscillating_part() const;
};

/// Nothing if a fast wave is divided by or lies inside a function, or if there would be too many.
std::optional<wave_sum> separate_waves(expr formula, const std::function<bool(expr phase)>& is_fast);

/// Each sum in which all waves cancel, as they do in J^2 + Y^2, becomes its smooth part.
expr without_cancelling_waves(expr formula);

/// The two terms of a wave against cos and sin(frequency t). What is left of the phase joins the regular parts.
std::vector<piece_term> wave_terms(const wave& part, expr frequency, expr phase_left);

/// The terms for an interval across which the polynomial part of some phase turns many times; nothing if there is none.
std::optional<std::vector<piece_term>> oscillating_terms(expr formula, const interval_frame& frame, context& shared);

}  // namespace antiquad::detail
