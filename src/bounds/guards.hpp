#pragma once
// The conditions under which an expression is analytic on a region.

#include <optional>
#include <vector>

#include "algebra/graph.hpp"

namespace antiquad::detail {

struct guard {
    enum class kind {
        denominator,  ///< Has no zero in the region, or only poles that were factored out.
        off_cut,      ///< Avoids (-inf, 0] in the region.
        keeps_sign,   ///< Has no zero on the real piece.
    };
    expr value;
    kind demand;
};

/// Every guard of `outputs` and `signs`, inner ones first: each is analytic where all before it hold.
std::vector<guard> guards_of(const std::vector<expr>& outputs, const std::vector<expr>& signs);

/// A bound on the order of the poles of `output` at the simple zeros of `denominator`. Nothing if they are not poles,
/// or if they would make another guard singular.
std::optional<long> pole_order(expr output, expr denominator, const std::vector<guard>& guards);

}  // namespace antiquad::detail
