#pragma once
// Whether the ends of a finite segment are singular, and the piece that factors such a point out.

#include <optional>
#include <utility>
#include <vector>

#include "bounds/local_form.hpp"
#include "bounds/segment.hpp"

namespace antiquad::detail {

/// The integrand as it is on the segment, or at least around a point near its middle. Throws no_integral.
resolved_formula resolved_on(const segment& whole, const interval_frame& frame, context& shared);

/// Whether a guard of the formula is exactly 0 at the lower end, and at the upper.
std::pair<bool, bool> singular_ends(const segment& whole, const resolved_formula& formula, const interval_frame& frame,
                                    context& shared);

/// The local form in the distance t from `point`, which is an end or outside. `side` is 1 if the segment lies above it.
local_form form_at(const resolved_formula& formula, expr point, int side, context& shared);

/// The same at an end, where the powers may also be complex.
local_form form_at_end(const resolved_formula& formula, const endpoint& end, int side, context& shared);

/// Throws no_integral if the form shows that the integrand has no value next to this end.
void check_has_value(const segment& whole, const local_form& form, const endpoint& end, context& shared);

/// A bound on the integral of the modulus; infinite unless plain enclosures show that its conditions hold.
magnitude bound_of(const resolved_formula& formula, const interval_frame& frame);

/// Throws no_integral if the form, taken at this end, is not integrable.
void check_integrable(const segment& whole, const local_form& form, const endpoint& end, context& shared);

/// The segment as a piece in the variable of the form, not yet certified.
piece anchored_piece(const segment& whole, const local_form& form, expr point, int side);

/// The segment as pieces with its end-point powers and logarithms factored out, for a study at fixed orders: nothing is
/// proved, and no other singularity is looked for. Nothing if it has jumps or an end of another kind.
std::optional<std::vector<piece>> unproved_pieces(const segment& whole, context& shared);

}  // namespace antiquad::detail
