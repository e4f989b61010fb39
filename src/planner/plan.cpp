#include "planner/plan.hpp"

#include <algorithm>

#include "bounds/segment_sizes.hpp"
#include "planner/finite_segment.hpp"
#include "planner/tail.hpp"

namespace antiquad::detail {

/// The most urgent segment; but a tail without a bound takes turns with the finite segments. It can be summed only to
/// a tolerance, and that is known only from their sizes.
std::size_t plan::choose(const magnitude& share) {
    constexpr int detours_a_turn = 4;
    const segment& first = left().front().part;
    if (!first.is_tail() || first.bound.is_finite()) return 0;
    std::size_t best = 0;
    if (detours_ < (size().is_zero() ? 4 * detours_a_turn : detours_a_turn)) {
        for (std::size_t i = 1; i < left().size(); ++i) {
            const bool is_candidate = !left()[i].part.is_tail() && left()[i].part.bound > share;
            if (is_candidate && (best == 0 || left()[best] < left()[i])) best = i;
        }
    }
    detours_ = best == 0 ? 0 : detours_ + 1;
    return best;
}

examination plan::examine(const segment& part, const magnitude& tolerance, const magnitude& share) {
    constexpr long spare_bits = 8;  // for the many parts that may come to share the last tolerance
    shared_.route = part.route;
    const magnitude last_share = std::min(share, last_tolerance().scaled(-spare_bits));
    examination found = part.is_tail() ? examine_tail(part, {share.scaled(-3), last_share.scaled(-3)}, shared_)
                                       : examine_finite(part, tolerance, shared_);
    for (segment& rest : found.remaining) {
        if (!rest.is_tail()) rest.bound = std::min(rest.bound, direct_bound(rest, shared_));
    }
    return found;
}

}  // namespace antiquad::detail
