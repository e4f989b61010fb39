#include "planner/periodic_tail.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "driver/integration.hpp"

namespace antiquad::detail {
namespace {

expr common_period(const std::vector<expr>& functions, context& shared) {
    constexpr long most_repeats = 60;
    expr period;
    for (const expr function : functions) {
        if (function->operands.size() > 1 || is_named(function, "airyai")) return {};
        const expr slope = derivative(function->argument());
        const expr turn = function->is(floor_fn) ? shared.nodes.number(1) : 2 * shared.nodes.pi();
        const expr own = shared.sign(slope).value_or(1) * turn / slope;
        const expr ratio = period ? period / own : shared.nodes.number(1);
        if (!ratio->is_number() || fmpz_cmp_si(ratio->value.denominator(), most_repeats) > 0) return {};
        period = fmpz_get_si(ratio->value.denominator()) * (period ? period : own);
    }
    return period;
}

class period_integrals {
public:
    period_integrals(const segment& tail, expr period, context& shared)
        : tail_(tail), period_(period), shared_(shared) {}

    /// Period number `index`, to `bits` bits of the integral of |f| over it.
    enclosure at(const rational& index, long bits, bool is_probe = true) const {
        segment one = tail_.part(tail_.point(tail_.lower.at + index * period_),
                                 tail_.point(tail_.lower.at + (index + 1) * period_));
        one.bound = magnitude::infinity();
        one.failures = 0;
        integration run({one}, shared_);
        const accuracy_goal goal{.relative_bits = bits, .is_probe = is_probe, .measures_variation = true};
        while (!run.improve(goal)) {
        }
        return run.enclosures().front();
    }

private:
    const segment& tail_;
    expr period_;
    context& shared_;
};

/// Levin's u transformation of the first `count` terms, whose positions are offset, offset + 1, ... In balls, so that
/// its cancellation is seen.
ball levin_sum(const std::vector<ball>& terms, std::size_t count, const ball& offset) {
    const auto k = static_cast<long>(count) - 1;
    ball partial_sum;
    ball numerator;
    ball denominator;
    ball binomial = 1;
    for (long j = 0; j <= k; ++j) {
        partial_sum += terms[j];
        const ball weight = binomial * pow(offset + j, k - 2) / terms[j];
        numerator += weight * partial_sum;
        denominator += weight;
        binomial = binomial * (j - k) / (j + 1);
    }
    return numerator / denominator;
}

/// Whether the periods add up to a limit: Levin's transformation would give a finite value for a divergent series too.
/// Where bounds do not tell, two periods beyond every scale of the formula are compared. Throws no_integral.
bool converges(const period_integrals& periods, const segment& tail, envelope& horizon, context& shared) {
    const expr f = tail.map->integrand;
    if (horizon.integral_bound(f).is_finite()) return true;
    const long doublings = cancellation_limit(f + tail.lower.at, 0);
    if (doublings > 5000) return false;
    const enclosure near = periods.at(rational(2).power(doublings), doublings);
    const enclosure far = periods.at(rational(2).power(2 * doublings), doublings);
    const std::optional<growth> size = horizon.bounds(f);
    const bool fades = (size && size->decays()) || far.variation * magnitude(1.1) <= near.variation;
    const bool persists = !fades && far.variation * magnitude(1.0001) > near.variation;
    const bool adds_up =
        far.value.accurate_bits() > 44 && far.value.scaled(doublings) / near.value > 1 - ball(1).scaled(-40);
    if (!persists && !adds_up) return fades;
    throw no_integral(
        status::divergent,
        "the integral diverges at " + describe_place(tail.upper.x, shared) +
            (adds_up ? ": its periods do not shrink fast enough" : ": the integrand oscillates without dying down"),
        tail.upper.x, false);
}

}  // namespace

std::optional<examination> sum_periodic_tail(segment& tail, const std::vector<expr>& functions, envelope& far,
                                             const magnitude& tolerance, context& shared) {
    const expr period = tail.may_extrapolate && !tolerance.is_zero() ? common_period(functions, shared) : expr();
    if (!period) return std::nullopt;
    const ball rough_offset = accurate_constant(tail.lower.at / period, probe_bits);
    if (rough_offset < 2) return std::nullopt;
    const period_integrals periods(tail, period, shared);
    tail.may_extrapolate = converges(periods, tail, far, shared);
    if (!tail.may_extrapolate) return std::nullopt;

    const double wanted_bits = std::max((periods.at(0, 8).variation * rough_offset.upper() / tolerance).log2(), 16.0);
    const auto most_terms = static_cast<std::size_t>(0.45 * wanted_bits + 16);
    const double loss_a_term = 1.2 + std::log2(1 + 6 * rough_offset.to_double() / static_cast<double>(most_terms));
    const auto bits = static_cast<long>(wanted_bits + loss_a_term * static_cast<double>(most_terms)) + probe_bits;
    const ball_precision scope(bits);
    const ball offset = (rough_offset + ball(1).scaled(-1)).midpoint();
    std::vector<ball> terms;
    while (terms.size() < most_terms) {
        terms.push_back(periods.at(static_cast<long>(terms.size()), bits, wanted_bits < 40).value);
        const std::size_t count = terms.size();
        if (count < 8) continue;
        const ball sum = levin_sum(terms, count, offset);
        // If the model of the terms is wrong, the results creep, by about 1/count of their error a step.
        magnitude change;
        for (const std::size_t fewer : {count - 1, count - 3})
            change += (sum - levin_sum(terms, fewer, offset)).upper();
        const magnitude error = change * magnitude(4.0 * static_cast<double>(count)) * offset.upper();
        if (error > tolerance) continue;
        segment summed = tail.part(tail.lower, tail.upper);
        summed.estimate = sum.midpoint();
        summed.bound = error;
        summed.missing_step =
            "the periods towards " + describe_place(tail.upper.x, shared) + " were summed by extrapolation";
        return examination{{}, {summed}};
    }
    tail.may_extrapolate = false;
    return std::nullopt;
}

}  // namespace antiquad::detail
