#pragma once

#include "bounds/wave_tail.hpp"

namespace antiquad::detail {

/// Encloses the integral of a wave to infinity, adding at most about `tolerance` to the error of its path.
ball solve_wave_tail(const turned_wave& part, const magnitude& tolerance, bool is_probe, context& shared);

}  // namespace antiquad::detail
