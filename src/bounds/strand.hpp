#pragma once

#include <cstddef>

#include "algebra/graph.hpp"

namespace antiquad::detail {

/// One of the real integrals that make up a complex one: the real or the imaginary part along one straight leg of the
/// path. Its variable rises along the leg. Where a pointer to a strand is null, the integral is real.
struct strand {
    std::size_t leg;
    bool is_imaginary;
    expr real;  ///< The point of the path, as linear functions of the variable.
    expr imaginary;
    expr speed;  ///< |dz/dx|, a constant.
};

}  // namespace antiquad::detail
