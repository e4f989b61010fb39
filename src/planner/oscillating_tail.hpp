#pragma once
// Chooses how to sum a tail that oscillates for ever.

#include <optional>

#include "bounds/tail_formula.hpp"
#include "planner/tail.hpp"

namespace antiquad::detail {

/// Whether a phase grows at least like a power of x. A slower one is part of an amplitude.
bool is_fast_phase(expr phase, asymptotics& far);

/// The sines, cosines and floors of fast phases in a formula, those within special functions too.
std::vector<expr> endless_waves(expr formula, asymptotics& far);

/// Sums the tail, or parts it, or changes its variable. Nothing if it must start farther out. `waves` are those of
/// its formula. Throws no_integral.
std::optional<examination> sum_oscillating_tail(const segment& tail, tail_formula& formula,
                                                const std::vector<expr>& waves, const tail_tolerance& tolerance,
                                                context& shared);

/// The next point at which to cut it: at twice its start, or sooner if one of the phases doubles its speed sooner.
expr next_cut(const segment& tail, const std::vector<expr>& waves);

}  // namespace antiquad::detail
