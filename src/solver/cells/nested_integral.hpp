#pragma once
// An inner integral that depends on outer variables, as a function of them. Most are taken apart again into a region.
// One that stands inside another function stays, and is enclosed wherever the outer integral asks for it.

#include "algebra/several_variables.hpp"

namespace antiquad::detail {

/// A call whose arguments are the outer variables.
expr as_call(const nested_integral& inner);

bool is_nested_integral(expr e);

/// The integral that such a call stands for, with its own variable renumbered.
nested_integral opened(expr call, int variable);

}  // namespace antiquad::detail
