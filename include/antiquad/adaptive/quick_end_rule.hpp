#pragma once
// A short cut for the commonest declared integral in a built-in type: one power, or power times log, at an end.
//
// There a sample costs less than the adaptive integrator's bookkeeping. The solve and the checks of chebyshev_step are
// linear in the samples, so they are tabulated once and become dot products, with no allocation.

#include <antiquad/adaptive/refinement.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

namespace antiquad::detail::adaptive {

/// N nodes t of [0, 1], and linear functions of the samples there.
template <std::floating_point Real, std::size_t N>
class end_rule {
public:
    /// The series at the three probes; its last four coefficients; and three from half-way.
    using checks = std::array<Real, 10>;

    /// Of the samples in the integrals of t^exponent g and of t^exponent log(t) g.
    struct weights {
        Real exponent = -1;
        std::array<std::array<Real, 2>, N> of_node{};
        Real lebesgue = 0;  ///< The sum of their sizes, against the integral of the factor's.
    };

    static const end_rule& shared() {
        static const end_rule rule;
        return rule;
    }

    /// Each thread keeps those of the last four exponents. Valid until the thread's next call.
    const weights& weights_for(Real exponent) const {
        thread_local std::array<weights, 4> kept;
        thread_local std::size_t oldest = 0;
        for (const weights& entry : kept) {
            if (entry.exponent == exponent) return entry;
        }
        return kept[oldest++ % kept.size()] = solve(exponent);
    }

    std::array<Real, N> nodes{};
    std::array<checks, N> checks_of_node{};

private:
    end_rule() {
        const chebyshev_grid<Real> grid(N);
        for (std::size_t j = 0; j < N; ++j) {
            std::vector<Real> unit(N, 0);
            unit[j] = 1;
            const chebyshev_series<Real>& c = cardinals_[j] = grid.interpolate(unit);
            const auto at = [&](Real t) { return evaluate_series(c, 2 * t - 1); };
            nodes[j] = (1 + grid.node(j)) / 2;
            checks_of_node[j] = {at(0),        at(inner_probe<Real>()),
                                 at(1),        c[N - 1],
                                 c[N - 2],     c[N - 3],
                                 c[N - 4],     c[N / 2 - 2],
                                 c[N / 2 - 3], c[N / 2 - 4]};
        }
    }

    weights solve(Real exponent) const {
        weights solved{exponent};
        for (int logs = 0; logs < 2; ++logs) {
            Real size = 0;
            for (std::size_t j = 0; j < N; ++j) {
                const factored_antiderivative<Real> solution(power_log_factor<Real>{0, exponent, logs}, 0, 1,
                                                             cardinals_[j]);
                size += abs(solved.of_node[j][logs] = solution.integral());
            }
            solved.lebesgue = std::max(solved.lebesgue, size * pow(exponent + 1, Real(logs + 1)));
        }
        return solved;
    }

    std::array<chebyshev_series<Real>, N> cardinals_;  ///< Each is 1 at its own node and 0 at the others.
};

template <std::floating_point Real>
struct quick_answer {
    Real value;
    Real error;  ///< Infinite unless the series decays fast and fits the probes.
    Real tail;   ///< The last coefficients, against the largest sample.
};

/// Takes N + 3 samples of g between the term's point and `other`. The integral is signed as from point to other.
template <std::size_t N, std::floating_point Real, integrand_of<Real> Function>
quick_answer<Real> apply_end_rule(const weight_term<Real>& term, Function& g, Real other) {
    using rule_type = end_rule<Real, N>;
    constexpr Real eps = std::numeric_limits<Real>::epsilon();
    const rule_type& rule = rule_type::shared();
    const Real span = other - term.point, width = abs(span);
    const Real blur = std::max(abs(term.point), abs(other)) / width;
    const auto at = [&](Real t) -> Real {
        const Real x = term.point + span * t;
        return static_cast<Real>(g(x));
    };
    std::array<Real, N> samples;
    for (std::size_t j = 0; j < N; ++j) samples[j] = at(rule.nodes[j]);
    const Real inset = 2 * eps * std::max(blur, Real(1));
    const std::array<Real, 3> probed{at(inset), at(inner_probe<Real>()), at(1 - inset)};

    const auto& weights = rule.weights_for(term.parameter);
    typename rule_type::checks c{};
    // The value nearest the singular point is integrated in closed form, so the weights' rounding acts only on the
    // rest.
    const Real s = term.parameter + 1, base = samples[N - 1];
    Real plain = base / s, with_log = -plain / s, largest = 0, variation = 0;
    for (std::size_t j = 0; j < N; ++j) {
#pragma GCC unroll 10
        for (std::size_t k = 0; k < c.size(); ++k) c[k] += rule.checks_of_node[j][k] * samples[j];
        plain += weights.of_node[j][0] * (samples[j] - base);
        with_log += weights.of_node[j][1] * (samples[j] - base);
        largest = std::max(largest, abs(samples[j]));
        if (j > 0) variation += abs(samples[j] - samples[j - 1]);
    }
    const Real misfit = abs(c[0] - probed[0]) + abs(c[1] - probed[1]) + abs(c[2] - probed[2]);
    const Real tail = std::max({abs(c[3]), abs(c[4]), abs(c[5]), abs(c[6])});
    const Real half_way = std::max({abs(c[7]), abs(c[8]), abs(c[9])});
    const Real noise = 2 * eps * (largest + (blur + 1) * variation);
    const bool is_resolved =
        (2 * tail <= noise || tail * (1 << 3 * N / 8) <= half_way) && misfit <= 16 * tail + 8 * noise;

    const Real power_of_width = power(width, term.parameter), scale = span * power_of_width;
    const bool is_in_range = isnormal(power_of_width) && isnormal(scale) && isnormal(eps * largest);
    const Real log_width = term.order == 0 ? 0 : log(width);
    const Real mass = abs(scale) / s * (term.order == 0 ? 1 : abs(log_width) + 1 / s);
    const Real rounding = eps * (largest * (4 * weights.lebesgue + s) + N * variation) + noise;
    return {scale * (term.order == 0 ? plain : log_width * plain + with_log),
            is_resolved && is_in_range ? mass * (4 * tail + 2 * misfit + rounding) : infinity<Real>(), tail / largest};
}

/// The integral, if the short cut applies and meets the tolerance. Otherwise `spent` is what the attempt took.
template <std::floating_point Real, integrand_of<Real> Function>
std::optional<result<Real>> try_end_rule(term_list<Real> terms, Function& g, Real a, Real b,
                                         const options<Real>& settings, std::size_t& spent) {
    constexpr std::size_t small = 16, large = 28;
    constexpr Real eps = std::numeric_limits<Real>::epsilon();
    const Real relative = settings.relative_tolerance.value_or(default_epsilons * eps);
    const bool is_plain_request = settings.break_points.empty() && !settings.order && settings.threads == 1 &&
                                  settings.max_evaluations >= small + large + 2 * probe_count && relative >= 0 &&
                                  settings.absolute_tolerance >= 0;
    if (!is_plain_request || settings.min_evaluations || terms.empty() || terms.size() > 2) return {};
    weight_term<Real> term = terms[0];
    if (terms.size() == 2) {  // A power times a log, whose exponents add up without rounding.
        const weight_term<Real>& next = terms[1];
        if (next.kind != term.kind || next.point != term.point || (next.parameter != 0 && term.parameter != 0))
            return {};
        term = {term.kind, term.point, term.parameter + next.parameter, term.order + next.order, term.odd != next.odd};
    }
    const piece<Real> part{std::min(a, b), std::max(a, b)};
    const bool is_simple = term.parameter > -1 && !term.odd && (term.order == 0 || term.order == 1);
    if (!is_simple || !part.ends_at(term) || !isfinite(b - a) || !part.has_room()) return {};

    const Real other = term.point == a ? b : a;
    const auto suffices = [&](const quick_answer<Real>& answer) {
        return isnormal(answer.error) && isnormal(answer.value) &&
               answer.error <= std::max(settings.absolute_tolerance, relative * abs(answer.value));
    };
    quick_answer<Real> answer = apply_end_rule<small>(term, g, other);
    spent = small + probe_count;
    if (!suffices(answer) && answer.tail * answer.tail <= 16 * std::max(relative, eps)) {  // The tail is about squared.
        answer = apply_end_rule<large>(term, g, other);
        spent += large + probe_count;
    }
    if (!suffices(answer)) return {};
    return result<Real>{term.point == a ? answer.value : -answer.value, answer.error, spent};
}

}  // namespace antiquad::detail::adaptive
