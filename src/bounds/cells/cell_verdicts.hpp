#pragma once
// When a cell shows that a multiple integral does not exist.

#include <string>

#include "bounds/cells/face_form.hpp"

namespace antiquad::detail {

/// "(0.5, 0.25)": a point of the cell, close to its singular faces, in the variables of the region.
std::string describe_cell(const cell& part);

/// The form of the cell's integrand. Throws no_integral if that has no value there.
std::variant<face_form, face_obstacle> form_of_cell(const cell& part, context& shared);

/// The cells on which the integrand is not absolutely integrable. By Tonelli's theorem the iterated integral diverges
/// if they are all of one sign, and the other cells are integrable.
class divergent_cells {
public:
    /// For a cell whose form is t_k^a, with a <= -1, times a polynomial in log t_k with these coefficients. Takes note
    /// of it and returns null, or returns what must first be made to keep its sign. Throws no_integral if that already
    /// settles the matter, and limit_reached if nothing can.
    expr add(const cell& part, const face_form& form, const std::vector<expr>& coefficients, int k, context& shared);

    bool any() const { return sign_ != 0; }

    /// To be called once all other cells have finite bounds. Throws no_integral if there is any.
    void conclude() const;

private:
    int sign_ = 0;
    std::string place_;
};

}  // namespace antiquad::detail
