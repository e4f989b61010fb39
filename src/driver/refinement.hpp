#pragma once
// Tightens the tolerance of an integration until each of its integrals has its digits, or is seen to be zero.

#include <string>
#include <vector>

#include "driver/refinable.hpp"

namespace antiquad::detail {

struct refined {
    std::vector<enclosure> enclosures = {};  ///< The best found, whatever the outcome.
    std::string obstacle = {};               ///< Why it stopped early; empty if it did not.
};

/// Bits that give `digits` digits, with room for rounding to decimal.
long bits_for_digits(long digits);

using improvement_listener = std::function<void(const std::vector<enclosure>&)>;

/// With `only_probes`, no sample counts as an evaluation. The listener hears of the enclosures before each new pass.
/// Throws no_integral.
refined refine_to_digits(refinable& run, long digits, bool only_probes, const improvement_listener& listener);

/// Whether the integral cancels to within 10^(-2 digits) of the integral of |f|, or the integrand itself does.
bool is_zero(const enclosure& sum, long digits, const refinable& run);

}  // namespace antiquad::detail
