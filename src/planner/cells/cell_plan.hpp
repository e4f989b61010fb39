#pragma once

#include <deque>

#include "planner/cells/examine_cell.hpp"
#include "planner/plan.hpp"

namespace antiquad::detail {

/// The cells proved so far, and those that are left. Together they always make up the whole integral.
class cell_plan {
public:
    cell_plan(const std::vector<region>& regions, context& shared);

    /// Examines cells, the one with the largest bound first, until those left add up to half the tolerance.
    /// Returns false if `quota` examinations did not get there. Throws no_integral.
    bool refine(const accuracy_goal& goal, std::size_t quota);

    magnitude tolerance(const accuracy_goal& goal) const;
    /// An estimate of the integral of |f| over the proved cells.
    const magnitude& size() const { return size_; }
    const std::deque<proved_cell>& proved() const { return proved_; }

    /// A bound on the integral of |f| over the rest.
    magnitude bound_on_rest() const;
    /// Where the least is known; empty if nothing is left.
    std::string worst_place() const;

private:
    struct waiting {
        cell part;
        std::size_t serial;
        /// Less urgent. Among equal bounds the older goes first, so that no endless difficulty starves the rest.
        bool operator<(const waiting& other) const {
            return part.bound != other.part.bound ? part.bound < other.part.bound : serial > other.serial;
        }
    };

    void add(std::vector<cell> parts, bool replaces_first);

    context& shared_;
    std::deque<proved_cell> proved_;
    std::vector<waiting> left_;  ///< A heap.
    std::size_t serial_ = 0;
    magnitude size_;
    divergent_cells divergent_;
};

}  // namespace antiquad::detail
