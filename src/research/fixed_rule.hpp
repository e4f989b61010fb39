#pragma once
// Collocation, Gauss-Legendre or DE applied to a formula at a given order, in a given scalar type.

#include <antiquad/formula/text.hpp>

#include <memory>

#include "bounds/budget.hpp"
#include "research/rule_sampler.hpp"

namespace antiquad::detail {

struct rule_precision {
    int digits;  ///< Of MPFR; the other types have their own.
    /// Whether MPFR gets guard digits and exact samples, so that its result is the rule's to `digits` digits.
    /// Otherwise it rounds as a program at that precision would, and as the other types always do.
    bool guarded;
};

class fixed_rule {
public:
    virtual ~fixed_rule() = default;

    /// The sum over the pieces, each at order n. Throws rule_failure and limit_reached.
    virtual ball apply(int n) = 0;

    /// The significand bits of the arithmetic.
    virtual long bits() const = 0;
};

/// The rule that settings.method, factor and de_range name, in settings.type; `automatic` means collocation.
/// With neither an order nor a range in `settings`, the DE range is log 2n. Throws invalid_input.
std::unique_ptr<fixed_rule> make_fixed_rule(const formula::problem& text, const parsed_problem& integral,
                                            const formula::options& settings, rule_precision precision, budget& work);

/// Throws invalid_input unless `type` holds `cutoff`, and tells `limit` + `cutoff` from `limit`.
void require_held_cutoff(formula::scalar_type type, const ball& limit, const ball& cutoff);

/// "collocation", "gauss" or "de".
std::string rule_name(formula::method method);

}  // namespace antiquad::detail
