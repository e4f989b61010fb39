#pragma once
// An inner integral that depends on outer variables, as a function of them. Most are taken apart again into a region.
// One that stands inside another function stays, and is enclosed wherever the outer integral asks for it.

#include "algebra/several_variables.hpp"

namespace antiquad::detail {

/// A call whose arguments are the outer variables.
expr as_call(const nested_integral& inner);

bool is_nested_integral(expr e);
/// An equal call that simplification does not know to be equal.
expr twin_of(expr call);

/// The integral that such a call stands for, with its own variable renumbered.
nested_integral opened(expr call, int variable);

/// e with each such call as the length of its range times a mean. A root or a quotient then sees where that length is
/// 0.
expr with_lengths_taken_out(expr e);

}  // namespace antiquad::detail
