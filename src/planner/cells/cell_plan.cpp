#include "planner/cells/cell_plan.hpp"

#include <algorithm>

#include "bounds/cells/monomial_bounds.hpp"

namespace antiquad::detail {

cell_plan::cell_plan(const std::vector<region>& regions, context& shared) : shared_(shared) {
    for (const region& whole : regions) add(first_cells(whole), false);
}

/// The first cell stays until its successors have their bounds, so that a limit leaves the plan whole.
void cell_plan::add(std::vector<cell> parts, bool replaces_first) {
    for (cell& part : parts) {
        if (parts.size() == 1 && replaces_first) break;  // the same integral in another form
        part.bound = std::min(part.bound, integral_bound_on_cube(part.integrand + part.domain, shared_));
    }
    if (replaces_first) std::pop_heap(left_.begin(), left_.end()), left_.pop_back();
    for (cell& part : parts) {
        left_.push_back({std::move(part), serial_++});
        std::push_heap(left_.begin(), left_.end());
    }
}

magnitude cell_plan::tolerance(const accuracy_goal& goal) const {
    return goal.absolute ? *goal.absolute : size_.scaled(-goal.relative_bits);
}

bool cell_plan::refine(const accuracy_goal& goal, std::size_t quota) {
    constexpr std::size_t most_cells = 100'000;
    constexpr std::size_t most_nodes = 1'000'000;
    for (; !left_.empty(); --quota) {
        const cell& next = left_.front().part;
        const magnitude allowed = tolerance(goal);
        if (next.bound.is_finite() && next.bound <= allowed / magnitude(2.0 * static_cast<double>(left_.size()))) break;
        if (divergent_.any() && next.bound.is_finite()) break;
        if (quota == 0) return false;
        if (serial_ > most_cells || shared_.nodes.size() > most_nodes) {
            throw limit_reached("the region was cut into too many cells");
        }
        shared_.work.poll();
        cell_examination found =
            examine_cell(next, std::min(allowed, size_.scaled(-shared_.bits)), divergent_, shared_);
        add(std::move(found.remaining), true);
        if (!found.accepted) continue;
        size_ += found.accepted->typical * found.accepted->weight();
        proved_.push_back(*std::move(found.accepted));
    }
    divergent_.conclude();
    return true;
}

magnitude cell_plan::bound_on_rest() const {
    magnitude total = divergent_.any() ? magnitude::infinity() : magnitude();
    for (const waiting& each : left_) total += each.part.bound;
    return total;
}

std::string cell_plan::worst_place() const { return left_.empty() ? "" : describe_cell(left_.front().part); }

}  // namespace antiquad::detail
