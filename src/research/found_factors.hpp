#pragma once

#include "research/fixed_rule.hpp"

namespace antiquad::detail {

/// Collocation at a given order by the O(n) solve, with the end-point powers and logarithms that the formula shows.
/// `mpfr_bits` is the precision if the type is MPFR. Null if the formula shows none, or its ends are of another kind.
std::unique_ptr<fixed_rule> rule_with_found_factors(const parsed_problem& integral, formula::scalar_type type,
                                                    long mpfr_bits, budget& work);

}  // namespace antiquad::detail
