#pragma once
// Guesses where an expression vanishes in a cell, and how to bring that set onto faces. Every answer is a valid split,
// so a wrong guess only costs time.

#include "bounds/cells/cell.hpp"

namespace antiquad::detail {

/// Cells that make up `whole`, in which the zeros of `zero` are nearer to being whole faces.
std::vector<cell> split_at_zeros(const cell& whole, expr zero, context& shared);

/// The cell cut along an oblique line on which a square in e vanishes; none if there is no such line.
std::vector<cell> split_at_ridge(const cell& whole, expr e, context& shared);

/// The variable along which e changes most, where it is smallest.
int steepest_axis(expr e, context& shared);

}  // namespace antiquad::detail
