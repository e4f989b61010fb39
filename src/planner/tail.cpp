#include "planner/tail.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "bounds/envelope.hpp"
#include "bounds/local_form.hpp"
#include "planner/periodic_tail.hpp"
#include "planner/straighten.hpp"
#include "planner/wave_tail.hpp"

namespace antiquad::detail {
namespace {

/// A tail that is not negligible after so many doublings falls like a power; its logarithm is the better variable.
constexpr int doublings_before_grading = 10;
constexpr int most_logarithms = 3;

/// A point beyond every scale that the formula's constants can set.
ball horizon(const segment& tail) {
    const magnitude start = std::max(constant_at(tail.lower.at, probe_bits).upper(), magnitude(1));
    return ball(start.scaled(cancellation_limit(tail.map->integrand, 0)));
}

std::vector<expr> endless_phases(expr formula, envelope& far) {
    std::vector<expr> functions;
    for (const expr e : nodes_of({formula})) {
        const bool is_periodic = e->is(sin_fn) || e->is(cos_fn) || is_named(e, "sinc") || e->is(floor_fn);
        const bool is_bessel = is_named(e, "besselj_regular") || is_named(e, "bessely") || is_named(e, "airyai");
        if (e->is_constant || !(is_periodic || is_bessel)) continue;
        const std::optional<growth> phase = far.bounds(e->argument());
        if (phase && is_named(e, "airyai") && phase->sign > 0) continue;
        if (!phase || (!phase->is_bounded() && (phase->low_power > 0 || !phase->never_vanishes())))
            functions.push_back(e);
    }
    return functions;
}

bool falls_fast(expr formula, envelope& view, const context& shared) {
    const std::optional<growth> size = view.bounds(formula);
    return size && size->high.is_finite() && size->high_power < -(16 + shared.bits / 16);
}

/// A guess at where an exponential tail that starts near `start` becomes negligible. If the integrand is entire, one
/// piece up to there takes several times fewer nodes than pieces that double in length.
std::optional<ball> end_of_decay(const segment& tail, const ball& start, context& shared) {
    constexpr int most_doublings = 20;
    const expr f = tail.map->integrand;
    envelope far(horizon(tail), shared);
    const std::vector<expr> phases = endless_phases(f, far);
    const auto is_steady = [](expr e) { return !e->is(floor_fn) && polynomial_degree(e->argument()) == 1; };
    if (!falls_fast(f, far, shared) || !std::all_of(phases.begin(), phases.end(), is_steady)) return std::nullopt;
    if (!phases.empty() && !endless_waves(f, far)) return std::nullopt;
    magnitude size;
    const auto is_past = [&](const ball& x) {
        return envelope(x, shared).integral_bound(f) < size.scaled(-shared.bits - 12);
    };
    ball x = start;
    for (int i = 0; i < most_doublings; ++i, x = x.scaled(1)) {
        shared.work.spend_probes();
        const magnitude sample = evaluate(f, x * 5 / 8).lower() * x.upper();
        if (sample.is_finite()) size = std::max(size, sample);
        if (sample > size.scaled(-shared.bits / 8) || !is_past(x)) continue;
        for (const int eighths : {5, 6, 7}) {
            if (i > 0 && is_past(x * eighths / 8)) return x * eighths / 8;
        }
        return x;
    }
    return std::nullopt;
}

/// The bounds on a tail are by powers of x / X, and its start may be a singular point: so a finite part comes off
/// first.
expr first_cut(const segment& tail, context& shared) {
    const ball start = accurate_constant(tail.lower.at, probe_bits);
    const bool is_out = 2 * start > 1;
    if (is_out && start.upper().log2() > 1e5) return 2 * tail.lower.at;
    const ball near = is_out ? round_to_scale(2 * start, start.upper()) : ball(1);
    return shared.nodes.number(end_of_decay(tail, near, shared).value_or(near).exact_midpoint());
}

class tail_examiner {
public:
    tail_examiner(const segment& tail, const magnitude& tolerance, context& shared)
        : tail_(tail),
          tolerance_(tolerance),
          shared_(shared),
          start_(accurate_constant(tail.lower.at, probe_bits).lower()),
          here_(start_, shared),
          far_(horizon(tail), shared),
          formula_(resolved_beyond()) {}

    examination run() {
        if (formula_ != tail_.formless && has_local_form()) return {{}, {reciprocal()}};
        tail_.formless = formula_;
        if (here_.diverges(formula_) || far_diverges()) {
            throw no_integral(status::divergent,
                              "the integral diverges at " + describe_place(tail_.upper.x, shared_) +
                                  ": the integrand " + (tail_.upper.x ? "grows too fast" : "does not fall fast enough"),
                              tail_.upper.x);
        }
        const magnitude bound = here_.integral_bound(formula_);
        if (tail_.missing_step.empty()) tail_.bound = std::min(tail_.bound, bound);
        if (bound <= tolerance_) return left_as(bound, {});
        if (const std::vector<expr> phases = endless_phases(formula_, far_); !phases.empty()) {
            std::optional<examination> summed = with_waves(phases);
            if (summed) return std::move(*summed);
            std::vector<expr> arguments(phases.size());
            std::transform(phases.begin(), phases.end(), arguments.begin(), [](expr e) { return e->argument(); });
            return cut_at(next_cut(tail_, arguments));
        }
        if (const std::optional<magnitude> guess = sampled_bound(); guess && *guess <= tolerance_) {
            return left_as(*guess, "no bound is known for the integrand towards " +
                                       describe_place(tail_.upper.x, shared_) +
                                       ", so its decay there was judged from samples");
        }
        const bool is_slow = tail_.failures >= doublings_before_grading && !falls_fast(formula_, here_, shared_);
        return is_slow && tail_.map->logarithms < most_logarithms ? examination{{}, {logarithmic()}}
                                                                  : cut_at(2 * tail_.lower.at);
    }

private:
    /// With jumps resolved if their branches can be shown to hold for good; else with jumps kept.
    expr resolved_beyond() {
        const stretch where{(start_ * ball::from_double(1.93)).midpoint(), {start_}, probe_bits, [this](expr positive) {
                                return here_.is_positive(positive);
                            }};
        try {
            const resolved_formula smooth = resolve(tail_.map->integrand, where, shared_);
            const std::vector<expr> steps = partial_steps(smooth.needs.domain);
            const bool has_value = std::all_of(steps.begin(), steps.end(), [&](expr e) { return here_.bounds(e); });
            return has_value ? smooth.value : smooth.value + smooth.needs.domain;
        } catch (const outside_domain& fault) {
            throw undefined_near(tail_, round_to_scale(where.sample, start_.upper().scaled(-8)), fault.what(), shared_);
        }
    }

    bool has_local_form() {
        const expr t = shared_.nodes.variable();
        return find_local_form({substitute(formula_, 1 / t), {}}, shared_).result == local_form::outcome::found;
    }

    segment reciprocal() const {
        const expr t = shared_.nodes.variable();
        return change_variable(with_integrand(tail_, formula_), 1 / t, 1 / t, shared_.nodes.number(0),
                               1 / tail_.lower.at, true);
    }

    segment logarithmic() const {
        const expr s = shared_.nodes.variable();
        return change_variable(tail_, tail_.lower.at * exp(s), log(s / tail_.lower.at), shared_.nodes.number(0), {},
                               false);
    }

    /// The resolved formula holds from here on, so its divergence anywhere farther is a verdict too.
    bool far_diverges() { return here_.bounds(formula_) && far_.diverges(formula_); }

    examination left_as(const magnitude& bound, std::string missing_step) const {
        segment same = tail_.part(tail_.lower, tail_.upper);
        same.bound = bound;
        same.missing_step = std::move(missing_step);
        return {{}, {same}};
    }

    examination cut_at(expr point) const {
        std::vector<segment> parts = tail_.split({point});
        parts[0].failures = 0;
        ++parts[1].failures;
        return {{}, std::move(parts)};
    }

    std::optional<examination> with_waves(const std::vector<expr>& phases) {
        if (!here_.is_as_settled_as(far_, formula_)) return std::nullopt;
        const auto is_linear = [](expr function) { return polynomial_degree(function->argument()) == 1; };
        const bool is_steady = std::all_of(phases.begin(), phases.end(), is_linear);
        const bool is_exponential = is_steady && falls_fast(formula_, far_, shared_);
        const auto is_wave = [](expr function) { return function->is(sin_fn) || function->is(cos_fn); };
        if (std::all_of(phases.begin(), phases.end(), is_wave)) {
            if (const std::optional<wave_sum> sum = endless_waves(formula_, far_)) {
                if (is_exponential) return std::nullopt;  // doubling soon ends, with a proof
                return sum_wave_tail(tail_, *sum, here_, far_, tolerance_, shared_);
            }
        }
        if (is_steady) {
            if (is_exponential && ends_within_few_periods(phases[0])) return std::nullopt;
            return sum_periodic_tail(tail_, phases, far_, tolerance_, shared_);
        }
        const auto is_plain = [](expr function) {
            return function->operands.size() == 1 && !is_named(function, "airyai");
        };
        if (!std::all_of(phases.begin(), phases.end(), is_plain)) return std::nullopt;
        const std::optional<segment> linear = straightened_tail(tail_, phases[0]->argument(), shared_);
        return linear ? std::optional(examination{{}, {*linear}}) : std::nullopt;
    }

    /// Whether following the tail turn by turn costs no more than summing its periods by extrapolation would.
    bool ends_within_few_periods(expr function) {
        const ball speed(accurate_constant(derivative(function->argument()), 16).upper());
        const ball end((start_ + 16 * shared_.bits / speed).lower());
        const std::optional<growth> size = here_.bounds(formula_);
        return !size || envelope(end, shared_).integral_bound(formula_) <= size->high.scaled(-shared_.bits);
    }

    /// An estimate for the terms that have no bound even at the horizon, from samples that must fall steeply.
    std::optional<magnitude> sampled_bound() {
        if (far_.integral_bound(formula_).is_finite() || !here_.is_as_settled_as(far_, formula_)) return std::nullopt;
        const std::vector<operand> terms =
            formula_->kind == op::sum ? formula_->operands : std::vector<operand>{{formula_}};
        magnitude total;
        std::vector<operand> unbounded;
        for (const operand& item : terms) {
            const expr term = item.weight * item.term;
            if (far_.integral_bound(term).is_finite()) {
                total += here_.integral_bound(term);
            } else {
                unbounded.push_back(item);
            }
        }
        if (total > tolerance_) return std::nullopt;
        const expr rest = shared_.nodes.sum(std::move(unbounded), formula_->kind == op::sum ? formula_->value : 0);
        const auto size_at = [&](const ball& x) {
            shared_.work.spend_probes();
            return evaluate_accurately(rest, x.midpoint(), probe_bits, shared_.bits).upper();
        };
        magnitude first;
        for (const double ratio : {1.0, 1.07, 1.16})
            first = std::max(first, size_at(start_ * ball::from_double(ratio)));
        total += (first * start_.upper()).scaled(4);
        if (total > tolerance_) return std::nullopt;
        // The fall must last past every scale of the formula: a tiny term that decays slowly shows only there.
        const magnitude beyond_all_scales = first.scaled(-cancellation_limit(rest, 0));
        magnitude previous = first;
        for (long doublings = 1; doublings <= 24; ++doublings) {
            const magnitude size = size_at(start_.scaled(doublings));
            if (size.scaled(3) > previous) break;
            if (size <= beyond_all_scales) return total;
            previous = size;
        }
        return std::nullopt;
    }

    segment tail_;
    const magnitude& tolerance_;
    context& shared_;
    ball start_;
    envelope here_;
    envelope far_;
    expr formula_;
};

}  // namespace

examination examine_tail(const segment& tail, const magnitude& tolerance, context& shared) {
    const ball_precision scope(probe_bits);
    try {
        if (tail.failures > 0) return tail_examiner(tail, tolerance, shared).run();
        std::vector<segment> parts = tail.split({first_cut(tail, shared)});
        parts[1].failures = 1;
        return {{}, std::move(parts)};
    } catch (const no_derivative& problem) {
        throw limit_reached(std::string(problem.what()) + ", which an infinite range needs here");
    }
}

bool oscillates_for_ever(const segment& tail, context& shared) {
    envelope far(horizon(tail), shared);
    return !endless_phases(tail.map->integrand, far).empty();
}

}  // namespace antiquad::detail
