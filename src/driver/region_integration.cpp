#include "driver/region_integration.hpp"

#include <algorithm>
#include <numeric>

#include "balls/decimal.hpp"
#include "solver/cells/product_rule.hpp"

namespace antiquad::detail {

double region_integration::samples_for(const magnitude& share) const {
    double total = 0;
    for (std::size_t i = 0; i < solved_.size(); ++i) {
        if (solved_[i].value.radius() <= share) continue;
        const std::vector<std::size_t> counts = node_counts(plan_.pieces()[i], share);
        total += std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies<double>());
    }
    return total;
}

bool region_integration::improve(const accuracy_goal& goal) {
    constexpr double stage_growth = 8;  // so that the earlier stages add little to the time
    const bool is_complete = plan_.refine(goal, quota_);
    if (is_complete) plan_.conclude();
    if (!is_complete) quota_ *= 2;
    solved_.resize(plan_.pieces().size());
    if (solved_.empty() || !plan_.bound_on_rest().is_finite()) return is_complete;
    magnitude wanted = std::max(plan_.tolerance(goal), plan_.bound_on_rest().scaled(-2)) /
                       magnitude(2.0 * static_cast<double>(solved_.size()));
    if (wanted.is_zero()) wanted = magnitude(1).scaled(-shared_.bits);  // every cell looks like 0
    const bool is_staged = samples_for(wanted) > stage_growth * most_samples_;
    const std::size_t limit = shared_.work.settings().max_evaluations.value_or(0);
    const double left =
        limit > 0 && !goal.is_probe ? static_cast<double>(limit - shared_.work.evaluations()) : HUGE_VAL;
    const double allowed = is_staged ? std::min(most_samples_, left) : left;
    if (is_staged) most_samples_ *= stage_growth;
    magnitude share = wanted;
    while (share < plan_.size() && samples_for(share) > allowed) share = share.scaled(2 + shared_.bits / 64);
    for (std::size_t i = 0; i < solved_.size(); ++i) {
        solved_cell& known = solved_[i];
        if (known.value.radius() <= share && (goal.is_probe || !known.is_probed_only)) continue;
        const proved_cell& part = plan_.pieces()[i];
        known = {integrate_cell(part, share, goal.is_probe, shared_), node_counts(part, share), goal.is_probe};
    }
    if (share != wanted && allowed == left) shared_.work.spend_evaluations(limit + 1);  // throws, naming the limit
    return is_complete && share == wanted;
}

std::vector<enclosure> region_integration::enclosures() const {
    constexpr long doubt_bits = 8;  // the size is only an estimate of the integral of |f|
    enclosure sum{.variation = plan_.size().scaled(-doubt_bits)};
    for (const solved_cell& known : solved_) accumulate(sum.value, known.value);
    sum.value =
        sum.value.widened(solved_.size() < plan_.pieces().size() ? magnitude::infinity() : plan_.bound_on_rest());
    return {sum};
}

std::string region_integration::difficulty(const accuracy_goal& goal) const {
    if (plan_.bound_on_rest() <= plan_.tolerance(goal) || plan_.left().empty()) return {};
    return "The integrand was not resolved near " + describe_cell(plan_.left().front().part) +
           "; try the other order of integration, or limits that follow its kinks and singular lines";
}

std::string region_integration::method() const {
    const std::size_t count = plan_.pieces().size();
    return count == 0 ? "analysis" : "product rules: " + std::to_string(count) + (count == 1 ? " cell" : " cells");
}

std::vector<std::string> region_integration::explanation() const {
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < solved_.size(); ++i) {
        const proved_cell& part = plan_.pieces()[i];
        std::string line = "cell at " + describe_cell({.position = part.position}) + ": ";
        for (std::size_t k = 0; k < solved_[i].nodes.size(); ++k) {
            line += (k > 0 ? " by " : "") + std::to_string(solved_[i].nodes[k]);
        }
        line += solved_[i].nodes.empty() ? "not sampled" : " nodes";
        for (const cell_axis& axis : part.axes) {
            if (!axis.factor.exponent) continue;
            line += ", factor t^" + context::describe(axis.factor.exponent);
            if (axis.factor.log_power > 0) line += " log^" + std::to_string(axis.factor.log_power) + " t";
        }
        lines.push_back(line);
    }
    if (const magnitude rest = plan_.bound_on_rest(); !rest.is_zero()) {
        lines.push_back(rest.is_finite() ? "the other cells add up to at most " + to_decimal_above(rest)
                                         : "the other cells have no bound");
    }
    return lines;
}

}  // namespace antiquad::detail
