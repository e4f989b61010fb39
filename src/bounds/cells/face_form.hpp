#pragma once
// The integrand of a cell as a monomial in the variables of its singular faces, times a rest that has no kink, pole or
// branch point anywhere else.

#include <variant>

#include "bounds/cells/cell.hpp"
#include "bounds/cells/monomial_bounds.hpp"

namespace antiquad::detail {

/// rest * product of t_k^exponents[k]. On a singular face the rest may still hold log t_k or exp(-1/t_k).
struct face_form {
    expr rest;
    exponent_list exponents = {};

    expr whole() const;
};

/// What stands in the way of a form. If none of the three is set, the cell is too large for an identity at the face
/// of variable `axis`.
struct face_obstacle {
    expr zero = {};            ///< It must keep its sign, and is not proved to.
    variable_set corner = {};  ///< An argument tends to 0 with one of these variables, and to infinity with the other.
    long ramification = 1;     ///< Powers of variable `axis` would be whole ones in its root of this degree.
    int axis = 0;
};

/// The form of e, on a cell with these singular faces. Throws outside_domain if e has no value on the cell.
std::variant<face_form, face_obstacle> find_face_form(expr e, variable_set faces, context& shared);

/// A point of the cube at which no formula is likely to have a zero.
std::vector<ball> generic_point();

/// e at a point, at the calling thread's precision.
ball value_at(expr e, const std::vector<ball>& point);

/// Whether e, which must be analytic in the open cube, is 0 throughout. If only its values say so, the context notes
/// an assumed zero.
bool vanishes_identically(expr e, context& shared);

}  // namespace antiquad::detail
