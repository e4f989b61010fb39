#pragma once
// A formula as it was written: what the parser makes and every evaluator starts from.

#include <cstdint>
#include <string>
#include <vector>

#include "algebra/invalid_input.hpp"

namespace antiquad::detail {

struct function_record;

enum class syntax_kind : std::uint8_t {
    number,
    variable,
    infinity,
    imaginary_unit,
    negate,
    add,
    subtract,
    multiply,
    divide,
    power,
    call,      ///< Of a function, or of a constant such as pi.
    integral,  ///< Its operands are the integrand and the two limits.
};

struct syntax_node {
    syntax_kind kind = syntax_kind::number;
    std::vector<int> operands = {};  ///< Indices of earlier nodes.
    std::string digits = {};         ///< A number is exactly digits * 10^exponent; `digits` holds decimal digits only.
    std::int64_t exponent = 0;
    const function_record* callee = nullptr;
    int variable = 0;  ///< Which variable this is, or which one an integral binds. The outermost is 0.
};

/// Operands come before their uses, and the root is last. A parameter's nodes are shared by all its uses.
using syntax_tree = std::vector<syntax_node>;

/// Only the integrand holds variable 0. Infinity occurs only as a whole limit, of the problem or of an integral in it:
/// [infinity] or [infinity, negate]. A complex problem's own limits may also be rays: see `ray_of`.
struct parsed_problem {
    syntax_tree integrand;
    syntax_tree lower;
    syntax_tree upper;
    std::vector<syntax_tree> break_points = {};
    std::string variable = "x";
    std::vector<syntax_tree> via = {};
    bool is_complex = false;                        ///< By the user's word, or since it has a path or holds i.
    std::vector<std::string> inner_variables = {};  ///< Names for the variables from 1 on, where they have any.
};

}  // namespace antiquad::detail
