#include "planner/cells/cell_plan.hpp"

#include <algorithm>

#include "bounds/cells/monomial_bounds.hpp"

namespace antiquad::detail {

cell_plan::cell_plan(const std::vector<region>& regions, context& shared) : worklist(shared) {
    for (const region& whole : regions) add(with_bounds(first_cells(whole)));
}

std::vector<cell> cell_plan::with_bounds(std::vector<cell> parts) const {
    for (cell& part : parts) {
        part.bound = std::min(part.bound, integral_bound_on_cube(part.integrand + part.domain, shared_));
    }
    return parts;
}

cell_examination cell_plan::examine(const cell& part, const magnitude& tolerance, const magnitude& /*share*/) {
    cell_examination found = examine_cell(part, tolerance, divergent_, shared_);
    // A single cell is the same integral in another form.
    if (found.remaining.size() > 1) found.remaining = with_bounds(std::move(found.remaining));
    return found;
}

/// Once a cell diverges, the others need only be finite.
bool cell_plan::is_settled(const magnitude& bound, const magnitude& share) const {
    return bound.is_finite() && (divergent_.any() || bound <= share);
}

magnitude cell_plan::bound_on_rest() const {
    magnitude total = divergent_.any() ? magnitude::infinity() : magnitude();
    for (const waiting& each : left()) total += each.part.bound;
    return total;
}

}  // namespace antiquad::detail
