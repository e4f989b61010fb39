#pragma once
// The integrand as it is on the whole of a tail, and the bounds and verdicts that follow from its expansions.

#include "bounds/asymptotics.hpp"
#include "bounds/periodic_form.hpp"
#include "bounds/segment.hpp"
#include "bounds/waves.hpp"

namespace antiquad::detail {

/// A point beyond every scale that the constants of a tail can set.
ball horizon_of(const segment& tail);

/// Each `check` throws no_integral if it proves that the integral diverges.
class tail_formula {
public:
    /// The tail must start above 0, and outlive this. Throws no_integral if the integrand has no value in it.
    tail_formula(const segment& tail, context& shared);

    /// A bound on the integral of |f|; infinite if there is none.
    magnitude bound();
    /// Whether the formula as written is proved to have a value all along the tail.
    bool has_domain();

    /// The tail as its leading powers, which have a local form, and a rest whose bound is within the tolerance. If that
    /// needs a later start: the tail cut there. Nothing if the rest does not fall fast.
    std::optional<std::vector<segment>> by_leading_powers(const magnitude& tolerance);

    void check_growth();
    void check_waves(const wave_sum& sum);
    void check_periods(periodic_form& form);

    asymptotics here;  ///< From the start of the tail.
    asymptotics far;   ///< From its horizon.
    /// The integrand, with each jump resolved whose branch holds for good, and what simplification may have removed.
    expr value;
    expr domain;

private:
    [[noreturn]] void diverges(const std::string& how) const;

    const segment& tail_;
    context& shared_;
};

}  // namespace antiquad::detail
