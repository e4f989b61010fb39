#pragma once
// A part of a multiple integral, as an integral over the unit cube, and the changes of variable that make new ones.

#include <vector>

#include "algebra/several_variables.hpp"
#include "bounds/context.hpp"

namespace antiquad::detail {

/// An iterated integral. Variable k has range k, and variable 0 is the outermost.
struct region {
    expr integrand;
    expr domain;  ///< As from `domain_of`.
    std::vector<region_range> ranges;
    /// Its integrand is only one term of the innermost integral's, so others may cancel its divergence.
    bool is_one_term = false;
};

struct cell {
    expr integrand = {};  ///< In t_0, t_1, ..., with the Jacobian.
    expr domain = {};
    std::vector<expr> position;  ///< The region's variables.
    bool is_one_term = false;
    /// A cut may stray outside its cell, and the oriented parts still add up. Where all of these are positive, the cell
    /// is truly a part of the region.
    std::vector<expr> inside = {};
    variable_set faces = {};                  ///< The k for which the formula may be singular at t_k = 0.
    magnitude bound = magnitude::infinity();  ///< On the integral of |integrand|.

    std::array<long, most_variables> peeled = {};  ///< How many binary orders of each variable were split off.
    std::array<int, most_variables> halvings = {};
    int cuts = 0;  ///< Along guessed minima and ridges.

    int dimension() const { return static_cast<int>(position.size()); }
    expr variable(int k) const { return integrand->owner->variable(k); }
};

/// The region as cells. An infinite range is cut at a distance 1 from its end, and 1/t is the distance beyond.
std::vector<cell> first_cells(const region& whole);

/// t_k -> 1 - t_k
cell reflected(const cell& old, int k);
/// t_k -> t_k^degree
cell ramified(const cell& old, int k, long degree);

/// The parts below and above t_k = height, which is an expression in the other variables.
std::vector<cell> cut_at(const cell& old, int k, expr height);
std::vector<cell> halves_of(const cell& old, int k);

/// Duffy's split of the corner or edge where these variables are 0: a cell for each, in which that one is the largest
/// and the others are multiples of it. Cells that are mirror images are joined.
std::vector<cell> duffy_split(const cell& old, variable_set corner);

/// The strip t_k < 2^-orders, and the rest in the variable 1/t_k, or else in log t_k.
std::vector<cell> peeled(const cell& old, int k, long orders, bool is_reciprocal);

}  // namespace antiquad::detail
