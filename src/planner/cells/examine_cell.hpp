#pragma once

#include "bounds/cells/cell_verdicts.hpp"
#include "bounds/cells/polyellipse.hpp"

namespace antiquad::detail {

/// It is empty if the integrand is 0, or diverges.
using cell_examination = examination_of<cell, proved_cell>;

/// Cells are sized for the tolerance, or for the context's bits if that is looser. Throws no_integral.
cell_examination examine_cell(const cell& whole, const magnitude& tolerance, divergent_cells& divergent,
                              context& shared);

}  // namespace antiquad::detail
