#pragma once

#include "bounds/cells/cell.hpp"
#include "bounds/cells/polyellipse.hpp"

namespace antiquad::detail {

/// What examining a cell gives: a proved cell, or other cells, or a divergence.
struct cell_examination {
    std::optional<proved_cell> accepted = {};
    std::vector<cell> remaining = {};
    int divergence = 0;  ///< If not 0: the integrand has this sign on the cell, and an infinite integral.
};

/// Cells are sized for the tolerance, or for the context's bits if that is looser. Throws no_integral.
cell_examination examine_cell(const cell& whole, const magnitude& tolerance, context& shared);

/// "(0.5, 0.25)": a point of the cell, close to its singular faces, in the variables of the region.
std::string describe_cell(const cell& part);

}  // namespace antiquad::detail
