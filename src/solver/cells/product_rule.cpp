#include "solver/cells/product_rule.hpp"

#include <algorithm>

#include "algebra/divided_difference.hpp"
#include "solver/cells/grid_sum.hpp"

namespace antiquad::detail {
namespace {

/// Replacing the integral by the rule in one variable after another, each step errs by at most the truncation, times
/// the weight of the integral and of the rule in that variable, times the greater of the two in each other variable.
magnitude truncation_error(const proved_cell& part, const std::vector<axis_rule>& rules) {
    magnitude weight(2);
    magnitude truncation;
    for (std::size_t k = 0; k < rules.size(); ++k) {
        magnitude of_rule;
        for (const ball& node_weight : rules[k].weights) of_rule += node_weight.upper();
        weight = weight * std::max(of_rule, part.axes[k].factor.weight());
        truncation += part.axes[k].truncation(rules[k].nodes.size());
    }
    return weight * truncation;
}

}  // namespace

std::vector<std::size_t> node_counts(const proved_cell& part, const magnitude& tolerance) {
    constexpr double most_samples = 1e12;
    const magnitude share = tolerance / (part.weight() * magnitude(8.0 * static_cast<double>(part.axes.size())));
    std::vector<std::size_t> counts;
    double samples = 1;
    for (const cell_axis& axis : part.axes) {
        const double nodes = std::ceil(axis.nodes_needed(share));
        if ((samples *= nodes) > most_samples)
            throw limit_reached("it would take over 10^12 samples; try fewer --digits");
        const auto n = static_cast<std::size_t>(nodes);
        const std::size_t step = std::max<std::size_t>(std::bit_floor(n) / 8, 1);  // so that cells share their rules
        counts.push_back((n + step - 1) / step * step);
    }
    return counts;
}

ball integrate_cell(const proved_cell& part, const magnitude& tolerance, bool is_probe, context& shared) {
    constexpr int most_attempts = 8;
    constexpr long guard_bits = 32;
    const std::vector<std::size_t> counts = node_counts(part, tolerance);
    const double depth = std::clamp((part.typical * part.weight() / tolerance).log2(), 0.0, 1e8);
    long bits = std::max(static_cast<long>(depth) + guard_bits + part.extra_bits, probe_bits);
    expr formula = with_plain_quotients(part.regular);
    for (int attempt = 1, failures = 0;; ++attempt) {
        const ball_precision scope(checked_precision(bits));
        std::vector<axis_rule> rules;
        for (std::size_t k = 0; k < counts.size(); ++k) rules.push_back(rule_for(part.axes[k].factor, counts[k]));
        const double start = shared.work.seconds();
        const ball sum = grid_sum(formula, rules, {.may_use_lanes = failures == 0, .is_probe = is_probe}, shared);
        if (!is_probe) shared.sampling_seconds += shared.work.seconds() - start;
        if (sum.radius().scaled(1) <= tolerance || attempt == most_attempts)
            return sum.widened(truncation_error(part, rules));
        // Lanes fail on values of very unlike sizes, and a plain quotient where a node meets the zero of its divisor.
        const bool has_failed = !sum.is_finite() || attempt == 3;
        if (has_failed && ++failures > 1) formula = part.regular;
        if (has_failed && failures == 1) continue;
        bits += guard_bits + static_cast<long>(std::min((sum.radius() / tolerance).log2(), static_cast<double>(bits)));
    }
}

}  // namespace antiquad::detail
