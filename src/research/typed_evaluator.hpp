#pragma once

#include <memory>

#include "balls/native_scalars.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// Evaluates a formula as it was written, rounding each operation to Real, as a program in that type would.
/// Real is double, float128 or runtime_mpfr, whose precision must not change while the evaluator lives.
template <real_scalar Real>
class typed_evaluator {
public:
    /// Throws invalid_input for a literal that Real cannot hold.
    explicit typed_evaluator(const syntax_tree& tree);

    /// NaN where the formula is not real. One thread at a time may call it.
    Real operator()(const Real& x);

private:
    struct state;
    std::shared_ptr<state> state_;
};

/// The number, rounded to Real. Throws invalid_input if it overflows or underflows; `role` names it: "the cutoff".
template <real_scalar Real>
Real held_by_type(const ball& number, const std::string& role);

}  // namespace antiquad::detail
