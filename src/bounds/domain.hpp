#pragma once
// When a call certainly has no value. Each check throws outside_domain only if it proves that.

#include "bounds/context.hpp"

namespace antiquad::detail {

/// For a call at the sample of a stretch, or around it. Whole parameters may remove a cut, so there is no verdict
/// unless they are told from whole numbers, or are numbers that the record has dealt with.
void check_domain(expr call, stretch_view& view);

/// For a constant call that has no finite enclosure: it is at a pole, or else this throws another error.
[[noreturn]] void reject_constant(expr call, context& shared);

}  // namespace antiquad::detail
