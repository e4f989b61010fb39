#include "planner/choose_series.hpp"

#include <algorithm>
#include <utility>

#include "bounds/ellipse.hpp"

namespace antiquad::detail {
namespace {

/// Finding the equations and laying out the discs, in nanoseconds.
constexpr double series_search_cost = 25'000;
/// Samples that cost less than this are not worth the search and a solve.
constexpr double least_replaced_cost = 40'000;
/// Recurrences may stand in for a few sampled pieces. Past that, halving first serves either method.
constexpr double pieces_replaced = 6;

/// A special function may cost this many times what is reckoned, above all on a contour.
constexpr double dear_doubt = 5;

/// A high power puts all its weight within about this share of the piece, at the far end.
double weight_reach(const piece& part) {
    constexpr double harmless_power = 30;
    constexpr double highest_power = 1e15;  // a fraction in double comes no nearer
    const expr exponent = part.terms.empty() ? expr() : part.terms[0].exponent;
    const double power = exponent ? constant_at(exponent, probe_bits).to_double() : 0;
    return harmless_power / std::clamp(power, harmless_power, highest_power);
}

/// An estimate of the integral of |f| from a few values; 0 if there is none. The terms are added first. If they cancel,
/// they do so the more the farther they are from their anchor, and the integral lies near it.
magnitude sampled_size(const piece& part, const interval_frame& frame, context& shared) {
    constexpr double nearest = 0.0137;
    constexpr double finest = 1e-6;
    if (std::any_of(part.terms.begin(), part.terms.end(), [](const piece_term& t) { return t.frequency; })) return {};
    const ball_precision scope(probe_bits + frame.position_bits);
    const program code(part.regular_parts());
    evaluator<ball> machine(code, ball_bits);
    const auto value_at = [&](double fraction) {
        shared.work.spend_probes();
        const ball t = frame.point_at(fraction);
        machine.run(t);
        ball value;
        for (std::size_t k = 0; k < part.terms.size(); ++k) {
            const piece_term& term = part.terms[k];
            const ball factor =
                term.exponent ? pow(t, constant_at(term.exponent, ball_bits)) * pow(log(t), term.log_power) : 1;
            value += machine.output(k) * factor;
        }
        return value;
    };
    magnitude size;
    const double reach = weight_reach(part);
    for (const auto& [fraction, share] : {std::pair(nearest, 0.05), {0.3719, 0.7}, {1 - 0.0329 * reach, 0.1 * reach}}) {
        const ball value = value_at(fraction);
        if (!value.is_finite()) return {};
        if (value.contains_zero()) break;
        size += value.lower() * magnitude(share);
    }
    for (double fraction = nearest / 16; size.is_zero() && fraction > finest && part.terms.size() > 1; fraction /= 16) {
        if (const ball value = value_at(fraction); value.is_finite()) size = value.lower() * magnitude(4 * fraction);
    }
    return size * frame.length.upper();
}

/// Shares the size evenly among the terms.
void set_size(piece& part, const magnitude& size) {
    const magnitude share = size / magnitude(static_cast<double>(part.terms.size()));
    part.typical.clear();
    for (const magnitude& weight : part.weights) part.typical.push_back(share / weight);
}

}  // namespace

series_choice::series_choice(const piece& part, const workload& load, double log2_rho, double most_nodes,
                             context& shared)
    : load_(load), log2_rho_(log2_rho), shared_(shared) {
    if (is_for_narrow_type(shared) || least_sampling_cost() < series_search_cost) return;
    if (std::any_of(part.terms.begin(), part.terms.end(), [](const piece_term& term) { return term.twist; })) return;
    const double budget = pieces_replaced * most_nodes * load.node_cost(static_cast<double>(shared.bits));
    if (may_be_holonomic(part.regular_parts())) budget_ = budget;
}

bool series_choice::beats(const piece& part, double sampling_cost) {
    if (sampling_cost < least_replaced_cost) return false;
    if (budget_ > 0) plan_ = series_plan::find(part, rho_for(log2_rho_), std::exchange(budget_, 0), shared_);
    return plan_ && plan_->cost() <= sampling_cost;
}

/// Few integrands that are not polynomials gain more than 3 bits a node, or need fewer probes.
double series_choice::least_sampling_cost() const {
    constexpr double bits_a_node = 3;
    constexpr double fewest_probes = 30;
    const auto bits = static_cast<double>(shared_.bits);
    return bits / bits_a_node * load_.node_cost(bits) + fewest_probes * load_.probe_cost();
}

bool series_choice::settles(piece& part) {
    const bool may_be_exact = load_.cheap_calls + load_.dear_calls == 0;  // once its poles are factored out
    const double sampling_cost = least_sampling_cost() * (load_.dear_calls > 0 ? dear_doubt : 1);
    if (budget_ == 0 || may_be_exact || sampling_cost < least_replaced_cost) return false;
    ellipse_scanner scanner(part, shared_);
    if (!scanner.guards().empty() && !scanner.scan(log2_rho_, {}, HUGE_VAL).proved) return false;
    if (!beats(part, sampling_cost)) return false;
    const magnitude size = sampled_size(part, scanner.frame(), shared_);
    std::vector<magnitude> weights = factor_weights(part, shared_);
    const auto is_usable = [](const magnitude& x) { return x.is_finite() && !x.is_zero(); };
    if (!is_usable(size) || !std::all_of(weights.begin(), weights.end(), is_usable)) return false;
    part.weights = std::move(weights);
    set_size(part, size);
    part.ellipses = {{rho_for(log2_rho_), std::vector(part.terms.size(), magnitude::infinity())}};
    part.series = plan_;
    return true;
}

bool series_choice::improves(piece& part, bool is_accepted, const magnitude& tolerance) {
    if ((budget_ == 0 && !plan_) || part.looks_like_zero || part.ellipses.front().rho < rho_for(log2_rho_))
        return false;
    const double sampling_cost =
        is_accepted ? nodes_needed(part, tolerance) * load_.node_cost(static_cast<double>(shared_.bits)) : HUGE_VAL;
    if (!beats(part, sampling_cost)) return false;
    if (part.terms.size() > 1) {  // each may be far larger than their sum
        const magnitude size = sampled_size(part, interval_frame(part.lower, part.upper), shared_);
        if (!size.is_zero() && size < part.size()) set_size(part, size);
    }
    part.series = plan_;
    return true;
}

}  // namespace antiquad::detail
