#pragma once
// Tries to make a proposed piece into a proved one that is cheap enough to solve.

#include <optional>
#include <vector>

#include "bounds/piece.hpp"
#include "bounds/zeros.hpp"

namespace antiquad::detail {

struct certification {
    enum class outcome {
        accepted,
        singular,  ///< A singularity is on the piece or near it.
        unclear,   ///< One may be; interval arithmetic cannot tell.
        rough,     ///< The integrand varies too much for one polynomial.
        loose,     ///< It may not, but interval arithmetic cannot tell.
    };
    outcome result = outcome::singular;
    magnitude bound = magnitude::infinity();  ///< On the integral of |f|, if the piece is at least analytic.
    zero_set obstacles = {};                  ///< The singular points, where they were found.

    bool is_not_analytic() const { return result == outcome::singular || result == outcome::unclear; }
};

/// Fills in the poles, ellipses and sizes of `part`.
/// The piece need not be more accurate than `tolerance`, nor than the target precision relative to its own size.
/// `looseness` counts the halvings in a row that ended `unclear` or `loose`; after a few, dearer means are tried.
certification certify(piece& part, const magnitude& tolerance, int looseness, context& shared);

}  // namespace antiquad::detail
