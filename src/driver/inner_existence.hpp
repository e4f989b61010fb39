#pragma once
// An inner integral must exist wherever it stands, also where the formula does not depend on it, as in 0 * integral or
// floor(x) * integral. Its integrand needs no value where its range is empty.

#include "algebra/several_variables.hpp"

namespace antiquad::detail {

/// The length of a finite range, unless it is proved not to be 0 on any stretch of the outer variables. Else null.
expr length_if_it_may_vanish(const region_range& range);

/// Each inner integral comes with the condition `defined` of it. That is dropped if the formula cannot be computed
/// anywhere without the integral, or if that plainly exists. Otherwise it becomes the difference of two copies, which
/// are computed.
expr with_integrals_required(expr formula);

}  // namespace antiquad::detail
