#include "solver/piece_solver.hpp"

#include <antiquad/chebyshev/transform.hpp>

#include <algorithm>

#include "bounds/ellipse.hpp"
#include "solver/series_plan.hpp"
#include "solver/twisted_power.hpp"

namespace antiquad::detail {
namespace {

/// Of the tolerance, a quarter each goes to interpolation, to the samples and to the solve.
constexpr long share_halvings = 2;

/// The exact integrals of factor * series, to the cuts and then to the end.
std::vector<ball> integrate_series_to(const piece& part, const interpolants& fit, const std::vector<expr>& cuts) {
    const ball a = accurate_constant(part.lower, ball_bits);
    const ball b = accurate_constant(part.upper, ball_bits);
    std::vector<ball> integrals(cuts.size() + 1);
    for (std::size_t k = 0; k < part.terms.size(); ++k) {
        const auto add = [&](const auto& primitive) {
            for (std::size_t i = 0; i < cuts.size(); ++i)
                integrals[i] += primitive(accurate_constant(cuts[i], ball_bits));
            integrals.back() += primitive.integral();
        };
        const piece_term& term = part.terms[k];
        if (term.twist) {
            add(twisted_antiderivative<ball>(
                term, [](expr c) { return accurate_constant(c, ball_bits); }, b, fit.series[k]));
        } else {
            add(factored_antiderivative<ball>(factor_of(part, term), a, b, fit.series[k]));
        }
    }
    return integrals;
}

magnitude widest(const std::vector<ball>& balls) {
    magnitude radius;
    for (const ball& value : balls)
        radius = std::max(radius, value.is_finite() ? value.radius() : magnitude::infinity());
    return radius;
}

/// Balls widen through the recurrences, and closed forms may cancel. But the series are exact, so this O(n) step
/// alone can be repeated at a higher precision until its radius is small.
std::vector<ball> integrate_accurately(const piece& part, const interpolants& fit, const std::vector<expr>& cuts,
                                       const magnitude& tolerance, context& shared) {
    constexpr int most_attempts = 12;
    long bits = fit.bits + 8;
    for (const piece_term& term : part.terms) {  // a phase is needed to so many bits after the point
        if (!term.frequency) continue;
        const magnitude reach =
            constant_at(part.lower, probe_bits).upper() + constant_at(part.upper, probe_bits).upper();
        const double phase_bits = (constant_at(term.frequency, probe_bits).upper() * reach).log2();
        bits = std::max(bits, fit.bits + 8 + static_cast<long>(std::clamp(phase_bits, 0.0, 1e9)));
    }
    for (int attempt = 1;; ++attempt) {
        const ball_precision scope(checked_precision(bits));
        shared.work.poll();
        std::vector<ball> integrals = integrate_series_to(part, fit, cuts);
        const magnitude radius = widest(integrals);
        if (radius <= tolerance || attempt == most_attempts) return integrals;
        bits += 32 + static_cast<long>(std::min((radius / tolerance).log2(), static_cast<double>(bits)));
    }
}

/// To each point, and last to the upper end.
std::vector<ball> integrate_by_samples(const piece& part, const std::vector<expr>& points, const magnitude& tolerance,
                                       bool is_probe, piece_solution& solution, context& shared) {
    const magnitude share = tolerance.scaled(-share_halvings);
    const std::size_t n = solution.nodes = nodes_for(part, tolerance);
    if (solution.history.largest.empty()) solution.history.lost_bits = part.extra_bits;
    if (points.empty() && !part.has_factor()) {
        const std::optional<ball> sum = weighted_sum(part, n, share, solution.history, is_probe, shared);
        if (sum && sum->radius() <= share.scaled(1)) return {sum->widened(interpolation_error(part, n))};
    }
    interpolants fit = interpolate(part, n, share, solution.history, is_probe, shared);
    if (fit.error > share.scaled(1)) {  // the samples were larger than foreseen, as the history now knows
        fit = interpolate(part, n, share, solution.history, is_probe, shared);
    }
    std::vector<ball> integrals = integrate_accurately(part, fit, points, share, shared);
    const magnitude error = interpolation_error(part, n) + fit.error;
    for (ball& integral : integrals) integral = integral.widened(error);
    return integrals;
}

/// The piece as samples need it: with bounds in its ellipse.
piece without_series(piece part, context& shared) {
    constexpr double slack_bits = 16;
    part.series = nullptr;
    if (part.ellipses.front().bounds.front().is_finite()) return part;
    ellipse_scanner scanner(part, false, {}, shared);
    const ellipse_scan found = scanner.scan(part.ellipses.front().rho.log2(), part.poles, slack_bits);
    if (!found.proved)
        throw limit_reached("a special function has neither a series nor a bound on part of the interval");
    part.ellipses = {*found.proved};
    part.extra_bits = scanner.bits() - probe_bits;
    return part;
}

std::vector<ball> integrate_piece(const piece& part, const std::vector<expr>& points, const magnitude& tolerance,
                                  bool is_probe, piece_solution& solution, context& shared) {
    if (!part.series) return integrate_by_samples(part, points, tolerance, is_probe, solution, shared);
    const std::size_t starts = part.series->disc_count();
    is_probe ? shared.work.spend_probes(starts) : shared.work.spend_evaluations(starts);
    solution.nodes = 0;
    std::optional<std::vector<ball>> integrals = part.series->integrate(points, part.size(), tolerance, shared);
    return integrals
               ? std::move(*integrals)
               : integrate_by_samples(without_series(part, shared), points, tolerance, is_probe, solution, shared);
}

}  // namespace

magnitude piece_solution::error() const { return integrals.empty() ? magnitude::infinity() : widest(integrals); }

std::size_t nodes_for(const piece& part, const magnitude& tolerance) {
    constexpr double most_nodes = 2e7;
    if (part.series) return part.series->disc_count();
    const double nodes = std::ceil(nodes_needed(part, tolerance.scaled(-share_halvings)));
    if (nodes > most_nodes) throw limit_reached("the integral cancels more deeply than can be followed");
    return transform_size_at_least(static_cast<std::size_t>(nodes));
}

void solve_in_balls(const piece& part, const std::vector<expr>& cuts, const magnitude& tolerance, bool is_probe,
                    bool measures_variation, piece_solution& solution, context& shared) {
    std::vector<expr> points = cuts;
    if (measures_variation) {
        for (const rational& fraction : {rational(1, 7), rational(1, 3), rational(6, 11), rational(10, 13)}) {
            points.push_back(part.lower + fraction * (part.upper - part.lower));
        }
    }
    std::vector<ball> integrals = integrate_piece(part, points, tolerance, is_probe, solution, shared);

    const ball_precision scope(probe_bits);
    magnitude variation;
    for (std::size_t i = cuts.size(); i < integrals.size(); ++i) {
        const ball step = i == cuts.size() ? integrals[i] : integrals[i] - integrals[i - 1];
        mag_add_lower(variation.get(), variation.get(), step.lower().get());
    }
    integrals.erase(integrals.begin() + static_cast<std::ptrdiff_t>(cuts.size()), integrals.end() - 1);
    solution.integrals = std::move(integrals);
    solution.variation = std::max(solution.variation, variation);
    solution.has_variation = measures_variation;
}

}  // namespace antiquad::detail
