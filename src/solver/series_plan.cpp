#include "solver/series_plan.hpp"

#include <algorithm>

#include "algebra/constants.hpp"
#include "algebra/elementary.hpp"
#include "solver/costs.hpp"

namespace antiquad::detail {
namespace {

/// A disc whose coefficients fall more slowly than this is dearer than two of half its size.
constexpr double worst_contraction = 0.7;
/// At low precision a second disc and its system cost more than many terms, so one about 0 may go this far.
constexpr double worst_lone_contraction = 0.9;
constexpr double most_lone_bits = 1000;
/// A longer centre or radius would lengthen every integer of the recurrence.
constexpr long short_number_bits = 12;
/// Making one recurrence and finishing its sums.
constexpr double disc_overhead = 6000;

/// With room for the rounding of the forecast.
bool contracts(const recurrence& rule, double limit = worst_contraction) {
    return rule.contraction(HUGE_VAL) <= 1.01 * limit;
}

bool is_short(expr x) { return x->is_number() && x->value.bits() <= short_number_bits; }

/// A number of few bits, from 0 to about 6% above x > 0.
rational short_above(const magnitude& x) {
    const ball_precision scope(probe_bits);
    return round_to_scale(ball(x) * 33 / 32, x.scaled(1)).exact_midpoint();
}

expr factor_expression(const piece_term& term, expr t) {
    if (term.frequency) return term.is_sine ? sin(term.frequency * t) : cos(term.frequency * t);
    return term.exponent ? power(t, term.exponent) * power(log(t), term.log_power) : number_like(t, 1);
}

double cost_of(const series_disc& disc, double bits, int inner_points) {
    const recurrence::forecast foreseen = disc.rule.foresee(bits);
    const double mean_bits = bits / 2 + foreseen.growth_bits + 32;
    const double pass = 6 + 0.5 * mean_bits / 64;  // over one long integer, with a short one
    constexpr double division = 3;                 // in such passes
    double term = inner_points * 1.5 * product_cost(mean_bits);
    for (const recurrence::sequence& row : disc.rule.sequences) {
        term += division * pass;
        for (const recurrence::tap& tap : row.taps) term += tap.constant ? 2 * product_cost(mean_bits) : pass;
    }
    for (const linear_system::output& output : disc.system->outputs) {
        term +=
            (disc.factors[output.source].log_power + 1) * (division * pass + inner_points * product_cost(mean_bits));
    }
    double start = disc_overhead;
    for (const expr e : nodes_of(disc.system->states)) {
        if (e->is_constant || !e->is_function() || disc.rule.centre.is_zero()) continue;
        start += (e->callee->is_cheap ? cheap_call_cost : dear_call_cost)(bits + foreseen.growth_bits);
    }
    return start + foreseen.terms * term;
}

}  // namespace

class series_plan::builder {
public:
    builder(series_plan& plan, const piece& part, magnitude rho, double most_cost, context& shared)
        : plan_(plan),
          part_(part),
          rho_(std::move(rho)),
          bits_(static_cast<double>(shared.bits)),
          most_cost_(most_cost),
          shared_(shared) {}

    bool build() {
        plan_.of_regular_parts_ = find_linear_system(part_.regular_parts(), shared_.nodes);
        if (!plan_.of_regular_parts_ || plan_.of_regular_parts_->outputs.empty()) return false;
        std::optional<covered_part> middle = about_origin(*plan_.of_regular_parts_);
        if (!middle) return cover(part_.lower, part_.upper);
        const expr to = middle->to;
        return cover(part_.lower, middle->from) && add(std::move(*middle)) && cover(to, part_.upper);
    }

private:
    bool has_factors() const {
        return std::any_of(part_.terms.begin(), part_.terms.end(), [](const piece_term& t) { return t.has_factor(); });
    }

    /// The states are analytic in the piece's ellipse, so a series may start from 0 if that is well within it.
    bool is_origin_in_ellipse() const {
        const ball_precision scope(probe_bits);
        const ball a = constant_at(part_.lower, probe_bits);
        const ball b = constant_at(part_.upper, probe_bits);
        const ball rho(rho_);
        return abs(a + b) < (b - a) * (rho + 1 / rho).scaled(-1);
    }

    /// A disc about 0, where the factors are singular, and often the equations.
    std::optional<covered_part> about_origin(const linear_system& system) {
        std::vector<series_factor> factors;
        for (const piece_term& term : part_.terms) {
            if (term.frequency ||
                (term.exponent && !(term.exponent->is_number() && term.exponent->value.bits() < 30))) {
                return std::nullopt;
            }
            factors.push_back({term.exponent ? term.exponent->value : 0, term.log_power});
        }
        const auto is_singular = [](const linear_system::combination& row) { return row.denominator.valuation() > 0; };
        const bool is_needed = has_factors() ||
                               std::any_of(system.derivatives.begin(), system.derivatives.end(), is_singular) ||
                               std::any_of(system.outputs.begin(), system.outputs.end(),
                                           [&](const auto& output) { return is_singular(output.value); });
        if (!is_needed || !is_origin_in_ellipse()) return std::nullopt;

        const expr zero = shared_.nodes.number(0);
        const bool is_on_piece = shared_.compare(part_.lower, zero) <= 0 && shared_.compare(part_.upper, zero) >= 0;
        const auto diverges = [](const series_factor& factor) { return factor.exponent <= -1; };
        if (is_on_piece && std::any_of(factors.begin(), factors.end(), diverges)) return std::nullopt;
        const expr far = shared_.compare(-part_.lower, part_.upper) > 0 ? -part_.lower : part_.upper;
        const magnitude reach = accurate_constant(far, 16).upper();
        if (std::abs(reach.log2()) > farthest_scale) return std::nullopt;
        rational radius = is_short(far) ? far->value : short_above(reach);
        double limit = has_factors() && bits_ < most_lone_bits ? worst_lone_contraction : worst_contraction;
        for (int i = 0; i < most_shrinkings && foreseen_contraction(system, 0, radius.to_double()) > limit; ++i) {
            const ball_precision scope(probe_bits);
            limit = worst_contraction;
            radius = round_to_scale(ball(radius) * 3 / 4, ball(radius).upper().scaled(2)).exact_midpoint();
        }
        const expr from = shared_.compare(part_.lower, zero - radius) > 0 ? part_.lower : zero - radius;
        const expr to = shared_.compare(part_.upper, zero + radius) < 0 ? part_.upper : zero + radius;
        if (shared_.compare(from, to) >= 0) return std::nullopt;
        std::optional<recurrence> rule = recurrence_on(system, 0, radius);
        if (!rule || !contracts(*rule, limit)) return std::nullopt;
        return covered_part{from, to, {&system, std::move(factors), std::move(*rule), is_on_piece}};
    }

    const linear_system* system_of_integrand() {
        if (has_factors() && !plan_.of_integrand_) {
            std::vector<operand> terms;
            for (const piece_term& term : part_.terms) {
                terms.push_back({term.regular * factor_expression(term, shared_.nodes.variable())});
            }
            plan_.of_integrand_ = find_linear_system({shared_.nodes.sum(std::move(terms))}, shared_.nodes);
        }
        const std::optional<linear_system>& system = has_factors() ? plan_.of_integrand_ : plan_.of_regular_parts_;
        return system && !system->outputs.empty() ? &*system : nullptr;
    }

    /// One disc if its series converge well, and else those of the two halves. A short end lies on the disc's edge.
    bool cover(expr from, expr to) {
        if (from == to) return true;
        const linear_system* const system = system_of_integrand();
        if (system == nullptr || (plan_.cost_ += disc_overhead) > most_cost_ || ++trials_ > most_trials) return false;
        const interval_frame frame(from, to);
        if (std::abs(frame.length.upper().log2()) + static_cast<double>(frame.position_bits) > farthest_scale)
            return false;
        const magnitude half = frame.length.upper().scaled(-1);
        rational radius = is_short(from) && is_short(to) ? (to->value - from->value) / 2 : short_above(half);
        rational centre = is_short(from) ? from->value + radius : is_short(to) ? to->value - radius : 0;
        if (!is_short(from) && !is_short(to)) {
            centre = round_to_scale(frame.point_at(0.5), half).exact_midpoint();
            radius = short_above(half * magnitude(1.05));
        }
        const expr middle = shared_.nodes.number(centre);
        const bool covers = shared_.compare(middle - radius, from) <= 0 && shared_.compare(to, middle + radius) <= 0 &&
                            shared_.compare(from, middle) < 0 && shared_.compare(middle, to) < 0;
        if (!covers) return false;
        const bool is_promising =
            foreseen_contraction(*system, centre.to_double(), radius.to_double()) <= worst_contraction;
        std::optional<recurrence> rule = is_promising ? recurrence_on(*system, centre, radius) : std::nullopt;
        if (is_promising && !rule) return false;
        if (!rule || !contracts(*rule)) return cover(from, middle) && cover(middle, to);
        return add({from, to, {system, std::vector<series_factor>(part_.terms.size()), std::move(*rule), true}});
    }

    bool add(covered_part next) {
        const recurrence& rule = next.disc.rule;
        const auto is_inner = [&](expr t) {
            return !t->is_number() || !((t->value - rule.centre) / rule.radius).is_integer();
        };
        plan_.cost_ += cost_of(next.disc, bits_, (is_inner(next.from) ? 1 : 0) + (is_inner(next.to) ? 1 : 0));
        const bool is_short_enough = rule.foresee(bits_).terms < most_terms;
        plan_.parts_.push_back(std::move(next));
        return plan_.cost_ <= most_cost_ && is_short_enough;
    }

    static constexpr int most_shrinkings = 10;
    static constexpr int most_trials = 200;
    static constexpr double most_terms = 4e6;
    static constexpr double farthest_scale = 100;  ///< In bits; the integers of a recurrence must stay short.

    series_plan& plan_;
    const piece& part_;
    magnitude rho_;
    double bits_;
    double most_cost_;
    context& shared_;
    int trials_ = 0;
};

std::shared_ptr<const series_plan> series_plan::find(const piece& part, const magnitude& rho, double most_cost,
                                                     context& shared) {
    const auto plan = std::make_shared<series_plan>();
    return builder(*plan, part, rho, most_cost, shared).build() ? plan : nullptr;
}

std::optional<std::vector<ball>> series_plan::integrate(const std::vector<expr>& cuts, const magnitude& size,
                                                        const magnitude& tolerance, context& shared) const {
    const magnitude share = tolerance / magnitude(4.0 * static_cast<double>(parts_.size()));
    std::vector<ball> integrals(cuts.size() + 1);
    for (const covered_part& part : parts_) {
        std::vector<expr> points{part.from, part.to};
        std::vector<std::size_t> reached(integrals.size(), 1);  // the point at which each integral leaves this part
        for (std::size_t i = 0; i < cuts.size(); ++i) {
            if (shared.compare(cuts[i], part.to) >= 0) continue;
            reached[i] = shared.compare(cuts[i], part.from) <= 0 ? 0 : points.size();
            if (reached[i] > 0) points.push_back(cuts[i]);
        }
        const std::optional<std::vector<ball>> values = antiderivative_on(part.disc, points, size, share, shared);
        if (!values) return std::nullopt;
        for (std::size_t i = 0; i < integrals.size(); ++i) {
            if (reached[i] == 0) continue;
            accumulate(integrals[i], (*values)[reached[i]]);
            accumulate(integrals[i], -values->front());
        }
    }
    return integrals;
}

}  // namespace antiquad::detail
