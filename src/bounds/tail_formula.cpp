#include "bounds/tail_formula.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "bounds/negligible.hpp"
#include "bounds/periodic_tail.hpp"
#include "bounds/resolve.hpp"
#include "bounds/wave_tail.hpp"

namespace antiquad::detail {
namespace {

constexpr const char* undamped = "the integrand oscillates without dying down";

}  // namespace

ball horizon_of(const segment& tail) {
    const magnitude start = std::max(constant_at(tail.lower.at, probe_bits).upper(), magnitude(1));
    return ball(start.scaled(cancellation_limit(tail.map->integrand, 0)));
}

tail_formula::tail_formula(const segment& tail, context& shared)
    : here(ball(accurate_constant(tail.lower.at, probe_bits).lower()), shared),
      far(horizon_of(tail), shared),
      tail_(tail),
      shared_(shared) {
    const ball sample = (here.start() * ball::from_double(1.93)).midpoint();  // at no likely zero
    try {
        const auto holds = [this](expr e) { return here.is_positive(e); };
        const resolved_formula formula =
            resolve(tail.map->integrand, {sample, {here.start()}, probe_bits, holds}, shared);
        value = tail.map->is_straightened ? with_powers_joined(formula.value) : formula.value;
        domain = tail.map->is_straightened ? with_powers_joined(formula.needs.domain) : formula.needs.domain;
    } catch (const outside_domain& fault) {
        throw undefined_near(tail, sample, fault.what(), shared);
    }
}

bool tail_formula::has_domain() {
    const std::vector<expr> steps = partial_steps(domain);
    return std::all_of(steps.begin(), steps.end(), [this](expr step) { return here.has_value(step); });
}

magnitude tail_formula::bound() {
    const magnitude size = here.integral_bound(value);
    return size.is_finite() && has_domain() ? size : magnitude::infinity();
}

std::optional<std::vector<segment>> tail_formula::by_leading_powers(const magnitude& tolerance) {
    constexpr long least_fall = 3;  // for a slower one, the logarithm of x is the better variable
    const std::optional<asymptotics::power_part> part = has_domain() ? here.leading_powers(value) : std::nullopt;
    if (!part || part->terms == value || !(part->rest.excess < -least_fall) || tolerance.is_zero()) return std::nullopt;
    const magnitude bound = part->rest.factor * here.start().upper() / part->rest.excess.lower();
    if (!bound.is_finite()) return std::nullopt;
    if (bound > tolerance) {
        const double octaves = std::min((bound / tolerance).log2() / -part->rest.excess.to_double(), 1e6) + 1;
        std::vector<segment> parts = tail_.split({rational(2).power(static_cast<long>(octaves)) * tail_.lower.at});
        parts[0].failures = 0;
        return parts;
    }
    return apart(tail_, value, {part->terms, bound});
}

void tail_formula::diverges(const std::string& how) const { throw divergent_at(tail_, tail_.upper, how, shared_); }

void tail_formula::check_growth() {
    if (drops_powers_at(tail_.upper, shared_) && !far.outgrows_powers(value)) return;
    if (here.has_value(value) && far.diverges(value) && has_domain()) {
        diverges(tail_.upper.x ? "the integrand grows too fast" : "the integrand does not fall fast enough");
    }
}

void tail_formula::check_waves(const wave_sum& sum) {
    asymptotics sector(far.start(), shared_, magnitude(0x1p-12));
    if (!here.has_value(value) || !has_domain()) return;
    if (oscillates_undamped(sum, sector) || oscillates_undamped_alone(sum, far)) diverges(undamped);
}

void tail_formula::check_periods(periodic_form& form) {
    if (drops_powers_at(tail_.upper, shared_)) return;  // what persists may be a power
    if (peaks_diverge(form, far) && here.has_value(value) && has_domain()) {
        diverges("the peaks of the integrand do not shrink fast enough");
    }
    if (!repeats_undamped(form, far) || !form.repeats_its_domain()) return;
    const expr start = tail_.lower.at;
    const expr end = start + (form.phase() ? 2 : 1) * form.period();
    if (has_domain() || shared_.integral(domain, {{{start}, {end}}}, magnitude(1)).is_finite()) diverges(undamped);
}

}  // namespace antiquad::detail
