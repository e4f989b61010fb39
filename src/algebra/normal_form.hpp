#pragma once
// Expressions over one denominator, with the numerator multiplied out, so that what cancels is gone.
//
// Calls count as symbols, but a square root squares, and cos^2 is 1 - sin^2. In a constant, logarithms of fractions are
// also split into those of primes, and radicals are joined.

#include "algebra/graph.hpp"

namespace antiquad::detail {

struct fraction {
    expr top;
    expr bottom;  ///< A product of powers of the divisors.
};

/// It equals e wherever e has a value. A product that would have very many terms is left as it is.
fraction normal_form(expr e);

/// Whether that shows e to be 0 wherever it has a value.
inline bool expands_to_zero(expr e) {
    const auto [top, bottom] = normal_form(e);
    return top->is_zero() && !bottom->is_zero();
}

/// The whole number that a constant is, if its enclosure or its normal form shows that; else the constant.
expr as_number_if_whole(expr constant);

}  // namespace antiquad::detail
