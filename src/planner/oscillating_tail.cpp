#include "planner/oscillating_tail.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "bounds/drift.hpp"
#include "bounds/periodic_tail.hpp"
#include "bounds/wave_tail.hpp"
#include "planner/straighten.hpp"
#include "solver/wave_solver.hpp"

namespace antiquad::detail {
namespace {

/// A wave that needs no more bits than this is summed in probes: that is the first pass, or its part is negligible.
constexpr double probe_wave_bits = 40;
/// Bits for the constants of the bound on a turned path, and the share more that a bending phase takes.
constexpr double spare_wave_bits = 12;
constexpr double bent_phase_surcharge = 1.3;
/// A phase that is still too slow after so many doublings is better made linear.
constexpr int doublings_before_straightening = 24;

magnitude size_at(expr e, expr x) { return accurate_constant(substitute(e, x), 8).upper(); }

std::optional<scale_term> speed_of(expr phase, asymptotics& far) { return far.first_term(derivative(phase)); }

/// The terms of e, also where their sum has a common factor that does not oscillate.
std::vector<expr> addends_of(expr e, const std::vector<expr>& waves) {
    const auto oscillates = [&](const operand& item) {
        return holds_any(item.term,
                         [&](expr part) { return std::find(waves.begin(), waves.end(), part) != waves.end(); });
    };
    const std::vector<operand> factors = factors_of(split_coefficient(e).term);
    const auto lone = std::find_if(factors.begin(), factors.end(), oscillates);
    if (std::count_if(factors.begin(), factors.end(), oscillates) != 1 || !lone->weight.is_one()) return {e};
    const expr common = e / lone->term;
    std::vector<expr> addends;
    for (const operand& item : terms_of(lone->term)) addends.push_back(item.weight * item.term * common);
    if (lone->term->kind == op::sum && !lone->term->value.is_zero()) addends.push_back(lone->term->value * common);
    return addends;
}

/// Adds up the terms that have the same phases, unless that is all of them.
std::vector<expr> grouped_by_phases(const std::vector<expr>& addends, const std::vector<expr>& waves) {
    std::vector<expr_set> keys;
    std::vector<expr> groups;
    for (const expr term : addends) {
        expr_set phases;
        for (const expr part : nodes_of({term})) {
            if (std::ranges::count(waves, part) > 0) phases.insert(varying_part(part->argument()));
        }
        const auto same = std::ranges::find(keys, phases);
        if (same != keys.end()) {
            groups[same - keys.begin()] = groups[same - keys.begin()] + term;
        } else {
            keys.push_back(std::move(phases));
            groups.push_back(term);
        }
    }
    return groups.size() > 1 ? groups : addends;
}

class oscillation_planner {
public:
    oscillation_planner(const segment& tail, tail_formula& formula, const std::vector<expr>& waves,
                        const tail_tolerance& tolerance, context& shared)
        : tail_(tail), formula_(formula), waves_(waves), tolerance_(tolerance), shared_(shared) {}

    std::optional<examination> run() {
        if (const std::vector<expr> both = costly_terms_and_rest(); !both.empty()) return term_by_term(both);
        const auto has_tame_speed = [this](expr wave) {
            const std::optional<scale_term> speed = speed_of(wave->argument(), formula_.far);
            return speed && !speed->size.exponent;
        };
        const auto all = [this](const auto& test) { return std::all_of(waves_.begin(), waves_.end(), test); };
        const bool is_steady = all([this](expr wave) {
            const std::optional<scale_term> phase = formula_.far.first_term(wave->argument());
            return phase && phase->size == scale{{shared_.nodes.number(1)}};
        });
        std::optional<wave_sum> sum;
        if (all(is_wave) && all(has_tame_speed)) {
            sum = separated();
        }
        if (is_steady && !sum) {
            const auto [formula, phases] =
                with_phases_shown(formula_.value + formula_.domain, formula_.here, formula_.far);
            if (std::optional<examination> parted = by_kinks_apart(phases.size())) return parted;
            if (phases.size() == 1 && phases.front() != shared_.nodes.variable()) {
                if (!drifts_slowly(phases.front(), formula_.here)) return std::nullopt;
                const auto [value, domain] = split_domain(formula);
                periodic_form form(value, domain, formula_.here, shared_, phases.front());
                if (form.period()) return formula_.check_periods(form), by_window(form);
            }
        }
        if (is_steady && (!sum || !formula_.far.decays(formula_.value))) {
            periodic_form form(formula_.value, formula_.domain, formula_.here, shared_);
            if (form.period()) formula_.check_periods(form);
            if (form.period() && !sum) return by_window(form);
        }
        if (sum) {
            std::optional<examination> summed = by_turned_paths(std::move(*sum));
            if (summed || tail_.failures < doublings_before_straightening) return summed;
            return straightened();
        }
        const auto shares_phase = [this](expr wave) {
            return (varying_part(wave->argument()) / varying_part(waves_.front()->argument()))->is_constant;
        };
        if (std::optional<examination> linear = all(shares_phase) ? straightened() : std::nullopt) return linear;
        const std::vector<expr> addends = addends_of(formula_.value, waves_);
        if (addends.size() > 1) return term_by_term(grouped_by_phases(addends, waves_));
        std::optional<examination> linear = straightened();
        return linear || !all(is_wave) ? linear : by_parts();
    }

private:
    /// Kinks without end cut a tail into hundreds of pieces, which costly terms that have none are better spared.
    std::vector<expr> costly_terms_and_rest() {
        if (!holds_any(formula_.value, is_piecewise)) return {};
        std::vector<operand> costly = terms_of(formula_.value);
        std::erase_if(costly, [](const operand& item) {
            return !holds_dear_call(item.term) || holds_any(item.term, is_piecewise);
        });
        const expr part = shared_.nodes.sum(std::move(costly));
        if (part->is_zero() || !formula_.here.integral_bound(part).is_finite()) return {};
        return {part, formula_.value - part};
    }

    /// A window follows one phase. Each term will need its own, so a level that fades fast is given time to vanish.
    std::optional<examination> by_kinks_apart(std::size_t phases) {
        const expr speed = slope_far_out(waves_.front()->argument(), formula_.far);
        if (!speed || abs(constant_at(speed, probe_bits)) * formula_.here.start() < shared_.bits) return std::nullopt;
        std::vector<expr> terms = phases > 1 ? addends_of(formula_.value, waves_) : std::vector<expr>();
        if (terms.size() < 2) terms = parted_at_crossings(formula_.value, formula_.here);
        return terms.empty() ? std::nullopt : std::optional(term_by_term(terms));
    }

    std::optional<examination> straightened() {
        for (const expr wave : waves_) {
            const std::optional<segment> linear = straightened_tail(tail_, wave->argument(), formula_.far, shared_);
            if (linear) return examination{{}, {*linear}};
        }
        return std::nullopt;
    }

    std::optional<examination> by_parts() {
        const std::optional<wave_sum> sum = separated();
        if (sum) formula_.check_waves(*sum);
        if (!sum || sum->waves.empty() || tolerance_.now.is_zero() || !formula_.has_domain()) return std::nullopt;
        const magnitude share = tolerance_.now / magnitude(static_cast<double>(sum->waves.size()));
        ball total;
        for (const wave& part : sum->waves) {
            const std::optional<ball> value = integral_by_parts(part, tail_.lower.at, share, formula_.here, shared_);
            if (!value) return std::nullopt;
            accumulate(total, *value);
        }
        return examination{{}, with_waves_summed(tail_, *sum, total)};
    }

    std::optional<wave_sum> separated() {
        return separate_waves(formula_.value, [this](expr phase) { return is_fast_phase(phase, formula_.far); });
    }

    /// The smooth term, if there is one, is a tail of its own.
    std::vector<segment> with_waves_summed(const segment& tail, const wave_sum& sum, const ball& total) const {
        if (sum.smooth->is_zero()) return {tail.summed_as(total)};
        return {holding(tail, sum.oscillating_part()).summed_as(total), holding(tail, sum.smooth)};
    }

    /// Another integrand on a part of the tail.
    segment holding(const segment& part, expr integrand) const {
        segment result = with_integrand(part, integrand);
        result.bound = magnitude::infinity();
        return result;
    }

    /// The divergence of one term is that of the sum only if all the others are seen to converge.
    examination term_by_term(const std::vector<expr>& addends) {
        const auto is_doubtful = [this](expr term) { return !formula_.here.integral_bound(term).is_finite(); };
        const bool may_cancel = std::count_if(addends.begin(), addends.end(), is_doubtful) > 1;
        examination parts{{}, {holding(tail_, formula_.domain)}};
        for (const expr term : addends) {
            segment part = holding(tail_, term);
            chart own = *part.map;
            own.may_cancel = own.may_cancel || may_cancel;
            part.map = std::make_shared<chart>(std::move(own));
            parts.remaining.push_back(std::move(part));
        }
        return parts;
    }

    std::optional<examination> by_window(periodic_form& form) {
        if (tolerance_.final.is_zero()) return std::nullopt;
        const std::optional<windowed_tail> found = window_tail(form, tail_.lower.at, tolerance_.final, shared_);
        if (!found) return std::nullopt;
        segment near = tail_.part(tail_.lower, tail_.point(found->end));
        near.failures = 0;
        std::vector<segment> parts{holding(near, formula_.value * found->window + formula_.domain)};
        if (!found->mean->is_zero()) {
            parts.push_back(holding(near, -found->mean * found->window));
            parts.push_back(holding(tail_, found->mean));
            parts.back().failures = 1;
        }
        segment rest = tail_.summed_as(found->rest);
        rest.stand_ins = std::make_shared<std::vector<segment>>(parts);
        parts.push_back(std::move(rest));
        return examination{{}, std::move(parts)};
    }

    /// Linear phases need the same reach wherever the tail starts, so it is cut once, and not at each doubling.
    std::optional<examination> from_farther_out(const magnitude& reach) const {
        if (!reach.is_finite()) return std::nullopt;
        const ball start = round_to_scale(ball(reach) * 5 / 4, reach.scaled(2));
        std::vector<segment> parts = tail_.split({dyadic(start, shared_.nodes)});
        parts[0].failures = 0;
        ++parts[1].failures;
        parts[1].difficulty = stall::endless_oscillation;
        return examination{{}, std::move(parts)};
    }

    struct wave_plan {
        wave part;
        double bits;
    };

    std::optional<examination> by_turned_paths(wave_sum sum) {
        for (wave& part : sum.waves) {
            const std::optional<scale_term> speed = speed_of(part.phase, formula_.far);
            if (speed && speed->box.real() < 0) part = {-part.phase, part.cosine, -part.sine};
        }
        if (sum.waves.empty()) {
            if (sum.smooth == formula_.value) return std::nullopt;
            return examination{{}, {holding(tail_, sum.smooth + formula_.domain)}};
        }
        if (sum.waves.size() < 8 || !formula_.far.decays(formula_.value)) formula_.check_waves(sum);
        if (tolerance_.now.is_zero()) return std::nullopt;

        const expr start = tail_.lower.at;
        const magnitude share = tolerance_.now / magnitude(4.0 * static_cast<double>(sum.waves.size()));
        const magnitude x = formula_.here.start().upper();
        std::vector<wave_plan> plans;
        magnitude reach;
        bool is_linear = true;
        for (const wave& part : sum.waves) {
            const expr slope = derivative(part.phase);
            const magnitude speed = std::min(size_at(slope, start), size_at(slope, 2 * start));
            const magnitude height = (size_at(part.cosine, start) + size_at(part.sine, start)) * x;
            const double bits = std::clamp((height / share).log2(), 0.0, 1e9) + spare_wave_bits;
            plans.push_back({part, slope->is_constant ? bits : bits * bent_phase_surcharge + spare_wave_bits});
            reach = std::max(reach, reach_for(speed, plans.back().bits));
            is_linear = is_linear && slope->is_constant;
            if (!is_linear && reach > x * magnitude(0.9)) return std::nullopt;
        }
        if (reach > x * magnitude(0.9))
            return is_linear ? from_farther_out(reach) : std::nullopt;  // the angle would pass 1/2
        if (!formula_.has_domain()) return std::nullopt;
        const expr centre = start + dyadic(round_to_scale(ball(reach) * 65 / 64, reach), shared_.nodes);
        const magnitude angle = std::min(reach * magnitude(1.05) / (ball(x) + ball(reach)).lower(), magnitude(0.5));
        asymptotics sector(formula_.here.start(), shared_, angle);
        std::vector<turned_wave> turned;
        for (const auto& [part, bits] : plans) {
            std::optional<turned_wave> path = turn_path(part, centre, bits, sector, shared_);
            if (!path || path->error > share) return std::nullopt;
            turned.push_back(std::move(*path));
        }
        ball total;
        for (std::size_t k = 0; k < turned.size(); ++k) {
            accumulate(total, solve_wave_tail(turned[k], share, plans[k].bits < probe_wave_bits, shared_));
        }
        if (!(total.radius() <= tolerance_.now.scaled(1))) return std::nullopt;

        std::vector<segment> parts = tail_.split({centre});
        parts[0].failures = 0;
        std::vector<segment> rest = with_waves_summed(parts[1], sum, total);
        parts.pop_back();
        parts.insert(parts.end(), rest.begin(), rest.end());
        return examination{{}, std::move(parts)};
    }

    const segment& tail_;
    tail_formula& formula_;
    const std::vector<expr>& waves_;
    const tail_tolerance& tolerance_;
    context& shared_;
};

}  // namespace

bool is_fast_phase(expr phase, asymptotics& far) {
    const std::optional<scale_term> size = far.first_term(phase);
    if (!size) return !far.has_value(phase);
    const scale without_logs{{size->size.powers[0]}, size->size.exponent};
    return far.trend(without_logs) == 1 && far.trend(size->size) == 1;
}

std::vector<expr> endless_waves(expr formula, asymptotics& far) {
    far.has_value(formula);
    std::vector<expr> waves;
    for (const expr each : std::vector(far.endless_functions())) {
        const bool is_new = std::find(waves.begin(), waves.end(), each) == waves.end();
        if (is_new && is_fast_phase(each->argument(), far)) waves.push_back(each);
    }
    return waves;
}

std::optional<examination> sum_oscillating_tail(const segment& tail, tail_formula& formula,
                                                const std::vector<expr>& waves, const tail_tolerance& tolerance,
                                                context& shared) {
    return oscillation_planner(tail, formula, waves, tolerance, shared).run();
}

expr next_cut(const segment& tail, const std::vector<expr>& waves) {
    constexpr double many_radians = 64;  // below it, the speed of a phase does not matter yet
    const expr start = tail.lower.at;
    const magnitude position = accurate_constant(start, 8).upper();
    magnitude step = position;
    for (const expr wave : waves) {
        const expr slope = derivative(wave->argument());
        if (slope->is_constant || holds_any(slope, is_wave)) continue;
        const magnitude speed = size_at(slope, start);
        if (speed * position > magnitude(many_radians))
            step = std::min(step, speed / size_at(derivative(slope), start));
    }
    if (step.scaled(2) > position || step.is_zero()) return 2 * start;
    return start + dyadic(round_to_scale(ball(step), step.scaled(4)), *start->owner);
}

}  // namespace antiquad::detail
