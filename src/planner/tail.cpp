#include "planner/tail.hpp"

#include <algorithm>
#include <bit>

#include "algebra/calculus.hpp"
#include "bounds/finite_part.hpp"
#include "bounds/grading.hpp"
#include "bounds/negligible.hpp"
#include "bounds/twisted_form.hpp"
#include "planner/oscillating_tail.hpp"

namespace antiquad::detail {
namespace {

/// A tail that is not negligible after so many doublings falls like a power; its logarithm is the better variable.
constexpr int doublings_before_grading = 10;

/// The bits that a fast tail falls by in one doubling.
long fast_fall(const context& shared) { return 16 + shared.bits / 16; }

/// Whether a few more doublings will make the tail negligible.
bool falls_fast(expr formula, asymptotics& view, const context& shared) {
    const power_bound size = view.upper_bound(formula, 0);
    return size.factor.is_finite() && size.excess < -fast_fall(shared);
}

/// Whether the waves in a formula, if any, can be factored out of one long piece.
bool has_only_steady_waves(expr formula, asymptotics& far) {
    const std::vector<expr> waves = endless_waves(formula, far);
    const auto is_steady = [](expr e) { return is_wave(e) && polynomial_degree(e->argument()) == 1; };
    return waves.empty() || (std::all_of(waves.begin(), waves.end(), is_steady) &&
                             separate_waves(formula, [&](expr phase) { return is_fast_phase(phase, far); }));
}

/// A guess at where an exponential tail that starts near `start` becomes negligible. If the integrand is entire, one
/// piece up to there takes several times fewer nodes than pieces that double in length.
std::optional<ball> end_of_decay(const segment& tail, const ball& start, context& shared) {
    constexpr int most_doublings = 20;
    constexpr long spare_bits = 12;  // for the shares of the tolerance, and an integral below its integrand
    const expr f = split_domain(tail.map->integrand).value;
    // Samples of a plain formula cost far less than its expansion, and tell as much.
    const bool is_plain = !holds_any(
        f, [](expr e) { return e->is_function() && (!e->callee->is_cheap || is_wave(e) || is_piecewise(e)); });
    if (!is_plain) {
        asymptotics far(horizon_of(tail), shared);
        if (!falls_fast(f, far, shared) || !has_only_steady_waves(f, far)) return std::nullopt;
    }
    const program code({f});
    evaluator<ball> machine(code, probe_bits);
    magnitude size;
    const auto sample = [&](const ball& x) {
        shared.work.spend_probes();
        machine.run(x);
        return machine.output() * x;
    };
    const auto is_past = [&](const ball& x) {
        const ball value = sample(x);
        const magnitude negligible = size.scaled(-shared.bits - spare_bits);
        if (value.is_finite() && value.contains_zero()) return asymptotics(x, shared).integral_bound(f) < negligible;
        if (value.is_finite()) size = std::max(size, value.lower());
        return value.is_finite() && value.upper() < negligible;
    };
    ball x = start;
    if (const ball inside = sample(x * 5 / 8); inside.is_finite()) size = inside.lower();
    for (int i = 0; i < most_doublings; ++i, x = x.scaled(1)) {
        if (!is_past(x)) continue;
        if (is_plain && sample(2 * x).lower().scaled(fast_fall(shared)) > sample(x).upper()) break;
        for (int eighths = i > 0 ? 5 : 8; eighths < 8; ++eighths) {
            if (is_past(x * eighths / 8)) return x * eighths / 8;
        }
        return x;
    }
    return std::nullopt;
}

/// The bounds on a tail are by powers of x / X, and its start may be a singular point: so a finite part comes off
/// first.
expr first_cut(const segment& tail, context& shared) {
    constexpr long far_start = 256;
    const ball start = accurate_constant(tail.lower.at, probe_bits);
    const ball near = 2 * start > 1 ? round_to_scale(2 * start, start.upper()) : ball(1);
    // From far out, a doubling could take in very many jumps.
    if (start > far_start && holds_any(split_domain(tail.map->integrand).value, is_piecewise)) return tail.lower.at + 1;
    return dyadic(end_of_decay(tail, near, shared).value_or(near).midpoint(), shared.nodes);
}

class tail_examiner {
public:
    tail_examiner(segment tail, const tail_tolerance& tolerance, context& shared)
        : tail_(std::move(tail)), tolerance_(tolerance), shared_(shared), formula_(tail_, shared) {}

    examination run() {
        if (formula_.value != tail_.formless && has_local_form()) return {{}, {reciprocal()}};
        tail_.formless = formula_.value;
        tail_.bound = std::min(tail_.bound, formula_.bound());
        if (tail_.bound <= tolerance_.now) return {{}, {tail_}};
        if (!tail_.bound.is_finite()) {
            if (auto parts = powers_and_rest(tail_, formula_, shared_)) return {{}, std::move(*parts)};
            formula_.check_growth();
        }
        const std::vector<expr> waves = endless_waves(formula_.value + formula_.domain, formula_.far);
        const bool ends_soon = falls_fast(formula_.value, formula_.here, shared_) && tail_.bound.is_finite();
        if (!ends_soon && (waves.empty() ? tail_.bound.is_finite() : holds_any(formula_.value, is_piecewise))) {
            const expr f = formula_.value + formula_.domain;
            const std::optional<negligible_split> split = split_off_negligible(tail_, f, shared_);
            if (split && split->bound <= tolerance_.final && !split->rest->is_zero())
                return {{}, apart(tail_, f, *split)};
        }
        if (!waves.empty()) {
            const auto is_linear = [](expr wave) { return polynomial_degree(wave->argument()) == 1; };
            const bool is_followed =
                std::all_of(waves.begin(), waves.end(), is_linear) && (ends_soon || ends_within_few_periods(waves));
            std::optional<examination> summed =
                is_followed ? std::nullopt : sum_oscillating_tail(tail_, formula_, waves, tolerance_, shared_);
            return summed ? std::move(*summed) : cut_at(next_cut(tail_, waves), stall::endless_oscillation);
        }
        // A special function may become a series, once its argument is several times the bits.
        const int patience = holds_dear_call(formula_.value) ? std::bit_width(std::size_t(shared_.bits)) + 4 : 0;
        const bool is_slow = tail_.failures >= std::max(doublings_before_grading, patience) && !ends_soon;
        if (is_slow && tail_.map->logarithms == 0 && tail_.bound.is_finite()) {
            if (auto parts = formula_.by_leading_powers(tolerance_.final)) return {{}, std::move(*parts)};
        }
        if (is_slow && tail_.map->logarithms < most_logarithms)
            return {{}, {graded_towards(reciprocal(), shared_.nodes.number(0), shared_).part}};
        return cut_at(2 * tail_.lower.at, tail_.bound.is_finite() ? stall::slow_decay : stall::no_tail_bound);
    }

private:
    bool has_local_form() {
        const expr inverse = 1 / shared_.nodes.variable();
        const resolved_formula local{substitute(formula_.value, inverse), {{}, substitute(formula_.domain, inverse)}};
        return find_local_form(local, shared_).result == local_form::outcome::found ||
               find_twisted_form(local, shared_).result == local_form::outcome::found;
    }

    /// Whether following a periodic tail to its end takes no more periods than a window would.
    bool ends_within_few_periods(const std::vector<expr>& waves) {
        if (!tail_.bound.is_finite() || std::all_of(waves.begin(), waves.end(), is_wave)) return false;
        magnitude speed;
        for (const expr wave : waves)
            speed = std::max(speed, constant_at(derivative(wave->argument()), probe_bits).upper());
        const ball end((formula_.here.start() + 4 * shared_.bits / ball(speed)).lower());
        return asymptotics(end, shared_).integral_bound(formula_.value) <= tolerance_.final;
    }

    segment reciprocal() const {
        const expr t = shared_.nodes.variable();
        return change_variable(with_integrand(tail_, formula_.value + formula_.domain), 1 / t, 1 / t,
                               shared_.nodes.number(0), 1 / tail_.lower.at, true);
    }

    examination cut_at(expr point, stall reason) const {
        std::vector<segment> parts = tail_.split({point});
        parts[0].failures = 0;
        ++parts[1].failures;
        parts[1].difficulty = reason;
        return {{}, std::move(parts)};
    }

    segment tail_;
    const tail_tolerance& tolerance_;
    context& shared_;
    tail_formula formula_;
};

}  // namespace

examination examine_tail(const segment& tail, const tail_tolerance& tolerance, context& shared) {
    const ball_precision scope(probe_bits);
    if (tail.stand_ins) return {{}, tail.without_stand_ins()};
    try {
        if (tail.failures > 0) return tail_examiner(tail.part(tail.lower, tail.upper), tolerance, shared).run();
        std::vector<segment> parts = tail.split({first_cut(tail, shared)});
        parts[1].failures = 1;
        return {{}, std::move(parts)};
    } catch (const no_derivative& problem) {
        throw limit_reached(std::string(problem.what()) + ", which an infinite range needs here");
    }
}

bool oscillates_for_ever(const segment& tail, context& shared) {
    asymptotics far(horizon_of(tail), shared);
    return !endless_waves(tail.map->integrand, far).empty();
}

}  // namespace antiquad::detail
