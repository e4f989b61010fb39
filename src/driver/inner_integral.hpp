#pragma once

#include "bounds/context.hpp"

namespace antiquad::detail {

/// Sets `context::integral`: a constant that is an integral is a problem of its own, and passes through every room.
void serve_integrals(context& shared);

}  // namespace antiquad::detail
