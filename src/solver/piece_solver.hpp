#pragma once
// Solves one piece in balls: by recurrences if it has them, and otherwise from samples.

#include <vector>

#include "solver/sampling.hpp"

namespace antiquad::detail {

struct piece_solution {
    /// The integrals from the piece's lower end to each cut, and last to its upper end.
    std::vector<ball> integrals = {};
    magnitude variation = {};  ///< A lower bound on the integral of |f|.
    bool has_variation = false;
    std::size_t nodes = 0;  ///< 0 if recurrences solved it.
    sampling_history history = {};

    magnitude error() const;
};

/// The number of evaluations that `solve_in_balls` takes for this tolerance.
std::size_t nodes_for(const piece& part, const magnitude& tolerance);

/// Encloses the integrals, with radii that are rigorous and, unless the piece resists, within the tolerance.
/// The cuts are constants inside the piece, in its own variable.
void solve_in_balls(const piece& part, const std::vector<expr>& cuts, const magnitude& tolerance, bool is_probe,
                    bool measures_variation, piece_solution& solution, context& shared);

}  // namespace antiquad::detail
