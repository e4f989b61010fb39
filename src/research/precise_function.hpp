#pragma once

#include <map>
#include <vector>

#include "algebra/program.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// Expressions evaluated to a given accuracy, at whatever precision their cancellation calls for, and their limits.
class precise_function {
public:
    using values = std::vector<ball>;

    /// The outputs have a value only where all of `conditions` have one: see `partial` in lower().
    precise_function(const std::vector<expr>& outputs, const std::vector<expr>& conditions, long bits);
    precise_function(const precise_function&) = delete;
    precise_function& operator=(const precise_function&) = delete;

    /// The outputs at an exact point; empty if one has no finite real value there. An output that is zero, or
    /// cancels beyond all reason, is a ball around zero.
    values at(const ball& x);

    /// The limit at 0 from the side of `reach`, a point within the region of interest; empty if none is found.
    /// With `as_equation`, the outputs (g, g', f) are first divided by |g| / |reach| + |g'|: in the limit that is
    /// the division by g' where it matters, and it is harmless where g' vanishes.
    values limit_at_zero(const ball& reach, bool as_equation);

private:
    std::size_t output_count_;
    long bits_;
    program code_;
    std::map<long, evaluator<ball>> machines_;  ///< By precision.
};

/// A constant formula, right to `bits` bits, or exactly 0 if it cancels beyond all reason. Throws invalid_input, naming
/// `role`, unless it is a finite real number.
ball constant_value(const syntax_tree& tree, long bits, const std::string& role);

}  // namespace antiquad::detail
