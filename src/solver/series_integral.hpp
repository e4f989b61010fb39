#pragma once
// Integrates the Taylor series of one disc, term by term.

#include <optional>
#include <vector>

#include "bounds/context.hpp"
#include "solver/recurrence.hpp"

namespace antiquad::detail {

/// t^exponent log^log_power t
struct series_factor {
    rational exponent = 0;
    int log_power = 0;
};

/// The integrand is the sum of factor * expression, with one factor for each expression of the system. Factors other
/// than 1 need a disc about 0.
struct series_disc {
    const linear_system* system;
    std::vector<series_factor> factors;
    recurrence rule;
    /// Whether the centre lies on the piece. The expressions are then analytic there, though their outputs may not be.
    bool is_centred_on_piece;
};

/// One antiderivative of the integrand, at points of the disc that lie on the piece. The radii are rigorous, and
/// usually near the tolerance; `size` estimates the integral of |f|. Nothing if the recurrence cannot be started.
std::optional<std::vector<ball>> antiderivative_on(const series_disc& disc, const std::vector<expr>& points,
                                                   const magnitude& size, const magnitude& tolerance, context& shared);

}  // namespace antiquad::detail
