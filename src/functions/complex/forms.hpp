#pragma once
// What is known of single functions off the real axis, beyond their records.

#include "functions/complex/records.hpp"

namespace antiquad::detail {

struct complex_rules {
    std::string_view name;
    /// F(u) by exp, log, powers and sines, on its cuts too.
    expr (*form)(expr u) = nullptr;
    /// An identity that holds off the cuts, and shows the size of F(u) where u is large.
    expr (*far_form)(expr u) = nullptr;
    /// An identity that holds on both sides of the cut and on it, and whose roots carry the jump.
    expr (*cut_form)(expr u) = nullptr;
    /// A bound on |F|, as a real expression in the parts of the operands, wherever that bound has a value; or null.
    expr (*majorant)(const std::vector<complex_expr>& operands) = nullptr;
    /// The real record has no `domain_fault`, yet its value on a cut is not the principal one, as with log|gamma|.
    bool is_complex_on_its_cut = false;
    /// Its definition compares its arguments.
    bool is_real_only = false;
    /// The record to use instead, where the definition is for real arguments.
    const function_record* principal = nullptr;
};

/// All null for most functions.
const complex_rules& complex_rules_of(const function_record& function);

}  // namespace antiquad::detail
