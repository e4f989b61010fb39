#pragma once
// Takes a zero on the face t = 0 out of an expression, in a form that has tight enclosures right up to that face.
//
// The logarithm of a variable counts as an independent symbol here, which leaves every identity true.

#include <optional>

#include "algebra/calculus.hpp"
#include "balls/box.hpp"

namespace antiquad::detail {

class face_calculus {
public:
    explicit face_calculus(expr variable) : t_(variable) {}

    /// e at t = 0; null if a step of it is singular there.
    expr on_face(expr e);

    /// (e - on_face(e)) / t, with no division by t. Needs a value on the face. Throws no_derivative.
    expr difference(expr e);

private:
    expr restricted(expr e);
    expr difference_of_power(expr base, const rational& n);
    expr difference_of_call(expr e);
    expr difference_of_remainder(expr e);

    expr t_;
    expr_map<expr> values_;
    expr_map<expr> differences_;
};

inline bool is_log_of_variable(expr e) { return e->is(log_fn) && e->argument()->kind == op::variable; }

/// Whether e is (F(a + d) - sum_(j < n) F_j(a) d^j) / d^n, as `difference` makes it. Its operands are not to be
/// rewritten: one of them stands for a set of values.
bool is_taylor_remainder(expr e);

/// The value of such a remainder, or of the set among its operands; nothing for any other step.
std::optional<box> remainder_step_in_boxes(const operand_values<box>& inputs);

/// e with each such remainder as that quotient: quicker at a point, and useless at d = 0.
expr with_plain_quotients(expr e);

}  // namespace antiquad::detail
