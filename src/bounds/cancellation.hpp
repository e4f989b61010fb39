#pragma once
// Forms that interval arithmetic bounds well next to the point 0, where the plain ones cancel: e^t - 1 - t is of the
// size t^2, but its enclosures are of the size t.

#include "bounds/piece.hpp"

namespace antiquad::detail {

/// An equal expression, in which each quotient by a power of t is also enclosed by its Taylor polynomial at 0 and a
/// bound on the remainder.
expr with_narrowed_quotients(expr e, context& shared);

/// The same for a piece that is not yet certified. Returns whether it has any.
bool narrow_quotients(piece& part, context& shared);

struct form_near_zero {
    expr value;
    bool is_complete;  ///< If not, a shorter reach may give a better form.
};

/// An expression that equals e for 0 < t <= reach, with the same domain. Sums that cancel at 0, and functions at a
/// singular point there, are replaced by their local forms wherever those are proved to hold that far.
form_near_zero with_local_forms(expr e, const magnitude& reach, context& shared);

}  // namespace antiquad::detail
