#include "planner/plan.hpp"

#include <algorithm>

#include "planner/finite_segment.hpp"
#include "planner/tail.hpp"

namespace antiquad::detail {
namespace {

/// Among equal bounds, infinite ones above all, the older goes first: no endless difficulty starves the rest.
bool is_less_urgent(const plan::waiting& a, const plan::waiting& b) {
    return a.part.bound != b.part.bound ? a.part.bound < b.part.bound : a.serial > b.serial;
}

}  // namespace

plan::plan(std::vector<segment> first, context& shared) : shared_(shared) {
    for (segment& part : first) left_.push_back({std::move(part), serial_++});
    std::make_heap(left_.begin(), left_.end(), is_less_urgent);
}

void plan::push(segment part) {
    left_.push_back({std::move(part), serial_++});
    std::push_heap(left_.begin(), left_.end(), is_less_urgent);
}

magnitude plan::tolerance(const accuracy_goal& goal) const {
    return goal.absolute ? *goal.absolute : size_.scaled(-goal.relative_bits);
}

/// The most urgent segment; but a tail without a bound takes turns with the finite segments. It can be summed only to
/// a tolerance, and that is known only from their sizes.
std::size_t plan::choose(const magnitude& share) {
    constexpr int detours_a_turn = 4;
    const segment& first = left_.front().part;
    if (!first.is_tail() || first.bound.is_finite()) return 0;
    std::size_t best = 0;
    if (detours_ < (size_.is_zero() ? 4 * detours_a_turn : detours_a_turn)) {
        for (std::size_t i = 1; i < left_.size(); ++i) {
            const bool is_candidate = !left_[i].part.is_tail() && left_[i].part.bound > share;
            if (is_candidate && (best == 0 || is_less_urgent(left_[best], left_[i]))) best = i;
        }
    }
    detours_ = best == 0 ? 0 : detours_ + 1;
    return best;
}

bool plan::refine(const accuracy_goal& goal, std::size_t quota) {
    constexpr long spare_bits = 8;  // for the many parts that may come to share the last tolerance
    constexpr std::size_t most_segments = 400'000;
    constexpr std::size_t most_nodes = 2'000'000;
    for (; !left_.empty(); --quota) {
        const magnitude allowed = tolerance(goal);
        const magnitude share = allowed / magnitude(2.0 * static_cast<double>(left_.size()));
        if (left_.front().part.bound <= share) break;
        if (quota == 0) return false;
        if (serial_ > most_segments || shared_.nodes.size() > most_nodes) {
            throw limit_reached("the interval was cut into too many parts");
        }
        shared_.work.poll();
        const std::size_t index = choose(share);
        const segment& next = left_[index].part;
        shared_.route = next.route;
        // The segment stays in the heap until its successors are known, so that a limit leaves the plan whole.
        examination found =
            next.is_tail()
                ? examine_tail(next,
                               {share.scaled(-3), std::min(share, size_.scaled(-shared_.bits - spare_bits)).scaled(-3)},
                               shared_)
                : examine_finite(next, std::min(allowed, size_.scaled(-shared_.bits)), shared_);
        for (segment& part : found.remaining) {
            if (!part.is_tail()) part.bound = std::min(part.bound, direct_bound(part, shared_));
        }
        if (index == 0) {
            std::pop_heap(left_.begin(), left_.end(), is_less_urgent);
            left_.pop_back();
        } else {
            left_.erase(left_.begin() + static_cast<std::ptrdiff_t>(index));
            std::make_heap(left_.begin(), left_.end(), is_less_urgent);
        }
        for (segment& part : found.remaining) push(std::move(part));
        if (found.accepted) size_ += pieces_.emplace_back(std::move(*found.accepted)).size();
    }
    return true;
}

}  // namespace antiquad::detail
