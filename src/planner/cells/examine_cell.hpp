#pragma once

#include "bounds/cells/cell_verdicts.hpp"
#include "bounds/cells/polyellipse.hpp"

namespace antiquad::detail {

/// What examining a cell gives: a proved cell, or other cells. It gives neither if the integrand is 0, or diverges.
struct cell_examination {
    std::optional<proved_cell> accepted = {};
    std::vector<cell> remaining = {};
};

/// Cells are sized for the tolerance, or for the context's bits if that is looser. Throws no_integral.
cell_examination examine_cell(const cell& whole, const magnitude& tolerance, divergent_cells& divergent,
                              context& shared);

}  // namespace antiquad::detail
