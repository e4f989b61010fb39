#pragma once
// Tightens the tolerance of an integration until each of its integrals has its digits, or is seen to be zero.

#include <string>
#include <vector>

#include "driver/integration.hpp"

namespace antiquad::detail {

/// Integrals whose enclosures can be tightened pass by pass.
class refinable {
public:
    /// Works towards the goal for a while, and returns whether it got there. The enclosures are valid either way.
    virtual bool improve(const accuracy_goal& goal) = 0;
    /// Plans without solving, if it can. Returns whether so many examinations complete the plan.
    virtual bool plans_within(const accuracy_goal& /*goal*/, std::size_t /*quota*/) { return false; }
    virtual std::vector<enclosure> enclosures() const = 0;
    virtual magnitude tolerance(const accuracy_goal& goal) const = 0;
    /// An estimate of the integral of |f|.
    virtual magnitude size() const = 0;
    /// Whether the integrand cancelled at every precision tried.
    virtual bool looks_like_zero() const = 0;
    /// Whether a pass to many hundreds of digits would be quick.
    virtual bool is_cheap() const = 0;
    /// Where the work was stuck, and what to try; empty if it was not.
    virtual std::string difficulty(const accuracy_goal& goal) const = 0;

protected:
    ~refinable() = default;
};

struct refined {
    std::vector<enclosure> enclosures = {};  ///< The best found, whatever the outcome.
    std::string obstacle = {};               ///< Why it stopped early; empty if it did not.
};

/// Bits that give `digits` digits, with room for rounding to decimal.
long bits_for_digits(long digits);

using improvement_listener = std::function<void(const std::vector<enclosure>&)>;

/// With `only_probes`, no sample counts as an evaluation. The listener hears of the enclosures before each new pass.
/// Throws no_integral.
refined refine_to_digits(integration& run, long digits, bool only_probes, const improvement_listener& listener,
                         context& shared);
refined refine_to_digits(refinable& run, long digits, bool only_probes, const improvement_listener& listener);

/// Whether the integral cancels to within 10^(-2 digits) of the integral of |f|, or the integrand itself does.
bool is_zero(const enclosure& sum, long digits, const plan& current);
bool is_zero(const enclosure& sum, long digits, const refinable& run);

}  // namespace antiquad::detail
