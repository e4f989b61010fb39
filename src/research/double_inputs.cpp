#include "research/double_inputs.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "research/numerals.hpp"
#include "research/precise_function.hpp"
#include "syntax/lower.hpp"
#include "syntax/parser.hpp"

namespace antiquad::detail {
namespace {

/// Every digit of a double; none has more than 767.
std::string exact_decimal(double value) {
    if (!std::isfinite(value)) throw std::overflow_error("not a finite double");
    std::array<char, 800> buffer{};
    char* const end = std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific, 770).ptr;
    std::string text(buffer.begin(), end);
    const std::size_t mark = text.find('e');
    const std::size_t kept = text.find_last_not_of('0', mark - 1) + 1;
    return text.erase(kept, mark - kept);
}

std::optional<double> leaf_in_double(const syntax_node& node) {
    if (node.kind == syntax_kind::number) {
        return std::strtod((node.digits + "e" + std::to_string(node.exponent)).c_str(), nullptr);
    }
    if (node.kind != syntax_kind::call || !node.operands.empty()) return std::nullopt;
    return constant_value({node}, 256, "a constant").to_double();
}

syntax_tree with_double_leaves(syntax_tree tree) {
    for (syntax_node& node : tree) {
        if (const std::optional<double> value = leaf_in_double(node)) {
            const literal exact = read_numeral(exact_decimal(*value), "a double").size;
            node = {syntax_kind::number, {}, exact.digits, exact.exponent};
        }
    }
    return tree;
}

/// The double that a constant formula is stored as, in decimal.
std::string stored_value(const syntax_tree& tree) {
    return exact_decimal(constant_value(with_double_leaves(tree), 256, "an input rounded to double").to_double());
}

std::string stored_parameter(const std::string& text, const formula::problem& context) {
    try {
        return stored_value(parse_constant(text, context, "an input"));
    } catch (const invalid_input&) {
        return text;  // It is infinite, or depends on the variable.
    }
}

void store_point(syntax_tree& point) {
    if (infinity_sign(point) == 0) point = parse_constant(stored_value(point), {}, "a double");
}

}  // namespace

std::optional<parsed_problem> with_double_inputs(const formula::problem& integral) {
    try {
        formula::problem stored = integral;
        stored.parameters.clear();
        for (const formula::parameter& parameter : integral.parameters) {
            stored.parameters.push_back({parameter.name, stored_parameter(parameter.formula, stored)});
        }
        parsed_problem parsed = parse_problem(stored);
        parsed.integrand = with_double_leaves(std::move(parsed.integrand));
        store_point(parsed.lower);
        store_point(parsed.upper);
        for (syntax_tree& point : parsed.break_points) store_point(point);
        return parsed;
    } catch (const invalid_input&) {
        return std::nullopt;  // Rounding took an input out of a function's domain, say.
    } catch (const std::overflow_error&) {
        return std::nullopt;
    }
}

}  // namespace antiquad::detail
