#pragma once

#include <string>
#include <vector>

#include "planner/worklist.hpp"

namespace antiquad::detail {

struct enclosure {
    /// For a complex integral this only gauges it: about its modulus, with a radius that bounds its error.
    ball value = {};
    magnitude variation = {};  ///< A lower bound on the integral of |f|.
    bool cuts_a_tail = false;  ///< The range ends inside a tail that was summed as a whole.
    ball real = {};
    ball imaginary = {};

    complex_ball parts() const { return value.is_finite() ? complex_ball(real, imaginary) : value; }
};

/// Integrals whose enclosures can be tightened pass by pass.
class refinable {
public:
    virtual ~refinable() = default;

    /// Plans for a while, and then solves all pieces to the goal. Returns whether the plan is complete for that goal.
    /// If not, the enclosures are valid all the same, and the next call goes on. Throws limit_reached and no_integral.
    virtual bool improve(const accuracy_goal& goal) = 0;
    /// Plans without solving, if it can. Returns whether so many examinations complete the plan.
    virtual bool plans_within(const accuracy_goal& /*goal*/, std::size_t /*quota*/) { return false; }
    /// One for each integral.
    virtual std::vector<enclosure> enclosures() const = 0;
    virtual magnitude tolerance(const accuracy_goal& goal) const = 0;
    /// An estimate of the integral of |f|.
    virtual magnitude size() const = 0;
    /// Whether the integrand cancelled at every precision tried.
    virtual bool looks_like_zero() const { return false; }
    /// Whether a pass to many hundreds of digits would be quick.
    virtual bool is_cheap() const { return false; }
    /// Where the work was stuck, and what to try; empty if it was not.
    virtual std::string difficulty(const accuracy_goal& goal) const = 0;
};

}  // namespace antiquad::detail
