#pragma once
// A formula as it was written: what the parser makes and every evaluator starts from.

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace antiquad::detail {

/// Bad usage or input. what() names the cause in a user's words.
class invalid_input : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// clang-format off
enum class syntax_kind : std::uint8_t {
    // No operand.
    number, variable, pi, e, euler, infinity,
    // One operand: `first`.
    negate, sqrt, cbrt, exp, expm1, log, log1p, log2, log10, sin, cos, tan, sec, csc, cot, asin, acos, atan,
    sinh, cosh, tanh, sech, csch, coth, asinh, acosh, atanh, sinc, abs, sign, floor, ceil,
    erf, erfc, gamma, lgamma, digamma, zeta, airyai, lambertw, ellipk, ellipe,
    // Two operands: `first` and `second`. The order of a Bessel function is `first`.
    add, subtract, multiply, divide, power, min, max, besselj, bessely, besseli, besselk,
};
// clang-format on

constexpr int operand_count(syntax_kind kind) {
    if (kind < syntax_kind::negate) return 0;
    return kind < syntax_kind::add ? 1 : 2;
}

struct syntax_node {
    syntax_kind kind = syntax_kind::number;
    int first = -1;  ///< Index of an earlier node.
    int second = -1;
    std::string digits = {};  ///< A number is exactly digits * 10^exponent; `digits` holds decimal digits only.
    std::int64_t exponent = 0;
};

/// Operands come before their uses, and the root is last. A parameter's nodes are shared by all its uses.
using syntax_tree = std::vector<syntax_node>;

/// Only the integrand holds the variable. Infinity occurs only as a whole limit: [infinity] or [infinity, negate].
struct parsed_problem {
    syntax_tree integrand;
    syntax_tree lower;
    syntax_tree upper;
    std::vector<syntax_tree> break_points = {};
    std::string variable = "x";
};

}  // namespace antiquad::detail
