#pragma once

#include "bounds/context.hpp"

namespace antiquad::detail {

/// Serves `context::integral`: a constant that is an integral is a problem of its own, and passes through every room.
ball inner_integral(expr integrand, expr lower, expr upper, const magnitude& tolerance, context& shared);

}  // namespace antiquad::detail
