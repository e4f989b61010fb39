#pragma once
// Grades a value of an integral that was computed elsewhere.

#include <antiquad/formula/text.hpp>

#include "research/numerals.hpp"

namespace antiquad::detail {

struct claim {
    std::string value;  ///< A decimal or hexadecimal number, a constant formula, nan, inf, or the word divergent.
    std::string tolerance = "1e-13";
};

/// Throws invalid_input unless the text is a number that is not negative.
numeral parse_tolerance(const std::string& text);

struct grade {
    formula::result reference;
    bool within_tolerance = false;
    std::optional<std::string> relative_error = {};  ///< Against the integral of |f| if that of f is zero.
    std::optional<int> correct_digits = {};          ///< floor(-log10(relative_error)), at most those of the reference.
    std::optional<double> ulps = {};
    std::optional<std::string> reference_with_double_inputs = {};
    bool explained_by_double_inputs = false;
    std::string message = {};
};

/// The reference comes from the automatic method in MPFR, with enough digits for the claim; `known`, a result of that
/// method, serves if it has them. `settings.type` is the type of the claim: float128, or else double.
/// Throws invalid_input.
grade grade_claim(const formula::problem& integral, const claim& claimed, const formula::options& settings,
                  const formula::result* known = nullptr);

}  // namespace antiquad::detail
