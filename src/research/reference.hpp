#pragma once
// Integrals against which other results are judged.

#include <antiquad/formula/text.hpp>

#include "balls/ball.hpp"
#include "bounds/budget.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// `settings` with the time and the evaluations that `work` has left. Throws limit_reached if there are none.
formula::options what_is_left(formula::options settings, budget& work);

/// Counts the cost of an answer that was computed under a budget of its own.
void charge(budget& work, const formula::result& answer);

/// The automatic method's result in MPFR, with ten digits more than `digits`. Its cost is charged to `work`.
formula::result reference_integral(const parsed_problem& integral, const formula::options& settings, int digits,
                                   budget& work);

/// The same, or the formula `given` in its place. It has a value only if it is fit to judge by.
formula::result reference_or_given(const formula::problem& text, const parsed_problem& integral,
                                   const std::optional<std::string>& given, const formula::options& settings,
                                   int digits, budget& work);

/// log10 of the relative error; of the absolute error if the reference is 0. -infinity if there is no error.
double log10_error(const ball& value, const ball& reference);

/// The value and the error of a result that has a value. Without an error, it is taken to be right to its last place.
ball enclosure_of(const formula::result& answer);

}  // namespace antiquad::detail
