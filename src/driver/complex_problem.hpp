#pragma once
// The formulas of a complex integral as exact real and imaginary parts.

#include <optional>
#include <string>

#include "bounds/context.hpp"
#include "functions/complex/records.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// A point; or, with a direction, the far end of the ray point + direction * inf.
struct complex_place {
    complex_expr point;
    std::optional<complex_expr> direction = {};
};

/// Throws invalid_input, naming the `role`, if it is neither.
complex_place exact_complex_place(const syntax_tree& tree, const std::string& role, context& shared);

/// A constant formula, with `bits` right bits in each part that does not cancel beyond all reason.
/// Throws invalid_input, naming the `role`, unless it is a finite number.
complex_ball complex_constant_value(const syntax_tree& tree, long bits, const std::string& role);

class complex_formula {
public:
    complex_formula(const syntax_tree& tree, context& shared);

    /// The parts of factor * formula at a point that may vary, the real one with the domain of the formula as written.
    /// Throws no_integral if a constant in it has no value.
    complex_expr times(const complex_expr& factor, const complex_expr& point) const;

private:
    context& shared_;
    domain_split written_;
};

}  // namespace antiquad::detail
