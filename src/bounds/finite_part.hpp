#pragma once
// Principal values and finite parts. The powers of a local form that are not integrable are taken out of it and
// integrated in closed form, and what is left is an ordinary piece. docs/complex.md has the definitions.

#include <deque>
#include <optional>
#include <vector>

#include "bounds/local_form.hpp"
#include "bounds/segment.hpp"
#include "bounds/tail_formula.hpp"

namespace antiquad::detail {

/// Whether the form is not integrable at this end, and the sense of the integral cuts such an end off.
bool is_cut_off(const local_form& form, const endpoint& end, context& shared);

/// For a graded segment with singular points inside that may have to be cut off: the segment in x, where they are
/// found exactly, or its halves while it is long. Nothing for another.
std::optional<std::vector<segment>> ungraded(const segment& whole, context& shared);

/// The cut is measured in x, and a finite part changes with the variable. So if the chart is not x, or 1/x at infinity,
/// this gives the segment in x, or its halves if one end is infinite. `side` is 1 if the segment lies above `end`.
/// Throws limit_reached if the chart is itself singular at that end.
std::optional<std::vector<segment>> in_variable_of_cut(const segment& whole, const endpoint& end, int side,
                                                       context& shared);

/// As `anchored_piece`, for a form that is cut off.
piece cut_off_piece(const segment& whole, const local_form& form, const endpoint& end, int side, context& shared);

/// One piece for a segment in x around a pole of the formula, not yet certified. Nothing if the point is singular in
/// another way.
std::optional<piece> piece_across_pole(const segment& whole, const resolved_formula& formula, expr pole,
                                       context& shared);

/// Whether the integrand grows along a tail whose far end is cut off.
bool grows_for_cutting(const segment& tail, context& shared);

/// For a tail in x or in 1 / (x - end) that is cut off and has no local form: the powers and logarithms that lead its
/// expansion, which do have one, and the rest. Nothing if there are none.
std::optional<std::vector<segment>> powers_and_rest(const segment& tail, tail_formula& formula, context& shared);

/// The integrals of what was taken out of a piece, from its lower end to each cut and then to its upper end.
std::vector<ball> closed_integrals(const piece& part, std::vector<expr> cuts, const magnitude& tolerance,
                                   context& shared);

/// For a principal value, whose pieces these all are: throws no_integral unless the terms that were dropped at each
/// point cancel.
void check_cancellation(const std::deque<piece>& pieces, context& shared);

}  // namespace antiquad::detail
