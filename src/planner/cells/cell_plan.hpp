#pragma once

#include "planner/cells/examine_cell.hpp"
#include "planner/worklist.hpp"

namespace antiquad::detail {

/// The plan of an integral in several variables.
class cell_plan final : public worklist<cell, proved_cell> {
public:
    cell_plan(const std::vector<region>& regions, context& shared);

    /// To be called when the plan is complete. Throws no_integral if a cell diverges.
    void conclude() const { divergent_.conclude(); }
    /// A bound on the integral of |f| over the cells that are not proved.
    magnitude bound_on_rest() const;

private:
    cell_examination examine(const cell& part, const magnitude& tolerance, const magnitude& share) override;
    bool is_settled(const magnitude& bound, const magnitude& share) const override;
    std::vector<cell> with_bounds(std::vector<cell> parts) const;

    divergent_cells divergent_;
};

}  // namespace antiquad::detail
