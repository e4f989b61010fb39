#include "driver/integration.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "bounds/finite_part.hpp"
#include "driver/explain.hpp"
#include "driver/report.hpp"
#include "solver/typed_solver.hpp"

namespace antiquad::detail {
namespace {

ball& total_for(const placement& where, enclosure& sum) {
    return where.route != nullptr && where.route->is_imaginary ? sum.imaginary : sum.real;
}

}  // namespace

integration::integration(std::vector<segment> first, context& shared, integration_targets targets)
    : shared_(shared), plan_(std::move(first), shared), targets_(std::move(targets)) {}

integration::overlap integration::overlap_with(const placement& where, std::size_t target) const {
    const expr point = targets_.points[target];
    if (!point) return overlap::whole;
    if (where.route != nullptr && where.route->leg != targets_.legs[target]) {
        return where.route->leg < targets_.legs[target] ? overlap::whole : overlap::none;
    }
    const bool is_all_below = where.high && shared_.compare(where.high, point) <= 0;
    const bool is_all_above = !is_all_below && where.low && shared_.compare(where.low, point) >= 0;
    if (!is_all_below && !is_all_above) return overlap::part;
    return is_all_below == targets_.from_low_end ? overlap::whole : overlap::none;
}

void integration::place_new_pieces() {
    while (solved_.size() < plan_.pieces().size()) {
        const placement& where = plan_.pieces()[solved_.size()].where;
        solved_piece placed;
        for (std::size_t t = 0; t < targets_.points.size(); ++t) {
            if (placed.overlaps.emplace_back(overlap_with(where, t)) == overlap::part) {
                placed.cuts.push_back(substitute(where.local, targets_.points[t]));
            }
        }
        solved_.push_back(std::move(placed));
    }
}

bool integration::needs_solving(std::size_t index, const magnitude& share, const accuracy_goal& goal) const {
    const piece_solution& known = solved_[index].solution;
    if (solved_[index].is_probed_only && !goal.is_probe) return true;  // a result rests on counted samples
    return known.error() > share || (goal.measures_variation && !known.has_variation && known.variation.is_zero());
}

magnitude integration::affordable(magnitude share, const accuracy_goal& goal) const {
    if (!most_evaluations_ || goal.is_probe) return share;
    const std::size_t left = *most_evaluations_ - std::min(*most_evaluations_, shared_.work.evaluations());
    for (; share < plan_.size(); share = share.scaled(2 + shared_.bits / 32)) {
        std::size_t needed = 0;
        for (std::size_t i = 0; i < solved_.size(); ++i) {
            if (needs_solving(i, share, goal)) needed += nodes_for(plan_.pieces()[i], share);
        }
        if (needed <= left) break;
    }
    return share;
}

void integration::evaluate_closed_parts(const magnitude& share) {
    if (shared_.sense == formula::sense::principal_value) check_cancellation(plan_.pieces(), shared_);
    for (std::size_t i = 0; i < solved_.size(); ++i) {
        const piece& part = plan_.pieces()[i];
        if (part.closed_part) solved_[i].closed = closed_integrals(part, solved_[i].cuts, share, shared_);
    }
}

bool integration::improve(const accuracy_goal& goal) {
    const bool is_complete = plan_.refine(goal, quota_);
    if (!is_complete) quota_ *= 2;
    place_new_pieces();
    // While the plan still grows, leave room for the pieces to come, so that these need no second solve.
    const double count = static_cast<double>(solved_.size()) * (is_complete ? 2 : 512);
    magnitude wanted = plan_.tolerance(goal) / magnitude(std::max(count, 1.0));
    if (wanted.is_zero()) wanted = magnitude(1).scaled(-shared_.bits);  // every piece looks like 0
    const magnitude share = affordable(wanted, goal);
    if (is_complete) evaluate_closed_parts(share.scaled(-2));
    for (std::size_t i = 0; i < solved_.size(); ++i) {
        if (!needs_solving(i, share, goal)) continue;
        solve_in_balls(plan_.pieces()[i], solved_[i].cuts, share, goal.is_probe, goal.measures_variation,
                       solved_[i].solution, shared_);
        solved_[i].is_probed_only = goal.is_probe;
    }
    if (share != wanted) shared_.work.spend_evaluations(*most_evaluations_ + 1);  // throws, naming the limit
    return is_complete;
}

void integration::add_piece(std::size_t index, std::vector<ball> integrals, std::vector<enclosure>& sums) const {
    const piece& part = plan_.pieces()[index];
    for (std::size_t k = 0; part.closed_part && k < integrals.size(); ++k) {
        accumulate(integrals[k], solved_[index].closed.empty() ? ball::indeterminate() : solved_[index].closed[k]);
    }
    const magnitude variation = solved_[index].solution.variation + part.closed_size;
    const bool counts_from_lower_end = part.where.rises == targets_.from_low_end;
    std::size_t cut = 0;
    for (std::size_t t = 0; t < sums.size(); ++t) {
        ball& total = total_for(part.where, sums[t]);
        if (solved_[index].overlaps[t] == overlap::whole) {
            accumulate(total, integrals.back());
            mag_add_lower(sums[t].variation.get(), sums[t].variation.get(), variation.get());
        } else if (solved_[index].overlaps[t] == overlap::part) {
            if (!counts_from_lower_end) accumulate(total, integrals.back());
            accumulate(total, counts_from_lower_end ? integrals[cut] : -integrals[cut]);
            ++cut;
        }
    }
}

void integration::add_segment(const segment& part, std::vector<enclosure>& sums) const {
    for (std::size_t t = 0; t < sums.size(); ++t) {
        const overlap shared_part = overlap_with(part.where(), t);
        if (shared_part == overlap::none) continue;
        const bool cuts_a_tail = shared_part == overlap::part && part.is_summed;
        sums[t].cuts_a_tail = sums[t].cuts_a_tail || cuts_a_tail;
        accumulate(total_for(part.where(), sums[t]),
                   part.estimate.widened(cuts_a_tail ? magnitude::infinity() : part.bound));
    }
}

std::vector<enclosure> integration::enclosures() const {
    std::vector<enclosure> sums(targets_.points.size());
    for (std::size_t i = 0; i < plan_.pieces().size(); ++i) {
        if (i < solved_.size() && !solved_[i].solution.integrals.empty()) {
            add_piece(i, solved_[i].solution.integrals, sums);
        } else {
            const piece& part = plan_.pieces()[i];
            for (enclosure& sum : sums) accumulate(total_for(part.where, sum), ball::around_zero(absolute_bound(part)));
        }
    }
    for (const plan::waiting& waiting : plan_.left()) add_segment(waiting.part, sums);
    for (enclosure& sum : sums) {
        const complex_ball parts(sum.real, sum.imaginary);
        sum.value = targets_.legs.empty() ? sum.real : gauge_of(parts);
    }
    return sums;
}

bool integration::looks_like_zero() const {
    return std::ranges::all_of(plan_.pieces(),
                               [](const piece& part) { return part.looks_like_zero || part.size().is_zero(); });
}

bool integration::is_cheap() const {
    constexpr std::size_t little_work = 6000;
    const auto is_dear = [](const piece_term& term) { return holds_dear_call(term.regular); };
    return shared_.work.evaluations() + shared_.work.probes() < little_work &&
           std::ranges::none_of(plan_.pieces(),
                                [&](const piece& part) { return std::ranges::any_of(part.terms, is_dear); });
}

std::string integration::difficulty(const accuracy_goal& goal) const {
    return describe_difficulty(plan_, tolerance(goal), shared_);
}

std::vector<complex_ball> integration::values_in_type(formula::scalar_type type) {
    std::vector<enclosure> sums(targets_.points.size());
    for (std::size_t i = 0; i < solved_.size(); ++i) {
        const piece& part = plan_.pieces()[i];
        const long bits = bits_of_type(type);
        const std::size_t n = part.size().is_zero() ? 1 : nodes_for(part, part.size().scaled(-bits));
        add_piece(i, solve_in_type(type, bits, part, n, solved_[i].cuts, shared_), sums);
    }
    for (const plan::waiting& waiting : plan_.left()) add_segment(waiting.part, sums);
    std::vector<complex_ball> values;
    values.reserve(sums.size());
    for (const enclosure& sum : sums) {
        values.emplace_back(rounded_to_type(type, sum.real), rounded_to_type(type, sum.imaginary));
    }
    return values;
}

}  // namespace antiquad::detail
