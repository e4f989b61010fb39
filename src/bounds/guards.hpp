#pragma once
// The conditions under which an expression is analytic on a region.

#include <optional>
#include <vector>

#include "algebra/elementary.hpp"

namespace antiquad::detail {

/// What must hold for a simplified formula to equal the written one, beyond its own analyticity.
struct conditions {
    std::vector<expr> signs = {};  ///< Each of these is positive.
    expr domain = {};              ///< If not null: each call and quotient in it is analytic.
};

struct guard {
    enum class kind {
        denominator,  ///< Has no zero in the region, or only poles that were factored out.
        off_cut,      ///< Avoids (-inf, 0] in the region.
        is_positive,  ///< On the real piece.
    };
    expr value;
    kind demand;
};

/// Every guard of `outputs` and `needs`, inner ones first: each is analytic where all before it hold.
std::vector<guard> guards_of(const std::vector<expr>& outputs, const conditions& needs = {});

/// The values of e on a rectangle; indeterminate unless it is proved analytic there.
complex_ball analytic_image(expr e, const complex_ball& region);

/// The calls with cuts within e, the reciprocals of its divisors, and its constants that have no value: e has a
/// value wherever all these have one.
std::vector<expr> partial_steps(expr e);

/// A bound on the order of the poles of `output` at the simple zeros of `denominator`. Nothing if they are not poles,
/// or if they would make another guard singular.
std::optional<long> pole_order(expr output, expr denominator, const std::vector<guard>& guards);

}  // namespace antiquad::detail
