#include "research/claimed_value.hpp"

#include "driver/complex_problem.hpp"
#include "research/precise_function.hpp"
#include "syntax/parser.hpp"
#include "syntax/tree.hpp"

namespace antiquad::detail {
namespace {

constexpr const char* claim_role = "the value to check";

std::optional<numeral> as_numeral(const std::string& text) {
    try {
        return read_numeral(text, claim_role);
    } catch (const invalid_input&) {
        return std::nullopt;
    }
}

/// The digits of the longer part of a number like 1.25-0.5i; 0 for any other formula.
int digits_of_complex_number(const syntax_tree& tree) {
    std::size_t digits = 0;
    bool has_decimals = false;
    for (const syntax_node& node : tree) {
        using enum syntax_kind;
        if (node.kind == call || node.kind == divide || node.kind == power) return 0;
        digits = std::max(digits, node.digits.size());
        has_decimals |= node.exponent != 0;
    }
    return has_decimals ? static_cast<int>(digits) : 0;
}

}  // namespace

claimed_value::claimed_value(const std::string& text, const formula::problem& context) : number_(as_numeral(text)) {
    if (number_) {
        written_digits_ = static_cast<int>(number_->size.digits.size());
        return;
    }
    formula_ = parse_constant(text, context, claim_role);
    is_complex_ = holds(formula_, syntax_kind::imaginary_unit) || parse_problem(context).is_complex;
    written_digits_ = digits_of_complex_number(formula_);
    const ball_precision rough(64);
    value();  // One that has no value is refused before any work.
}

complex_ball claimed_value::value() const {
    if (number_) return number_->value();
    return is_complex_ ? complex_constant_value(formula_, ball_bits, claim_role)
                       : constant_value(formula_, ball_bits, claim_role);
}

}  // namespace antiquad::detail
