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

/// The double that a constant formula is stored as. Any other text is returned as it is.
std::string stored_as_double(const std::string& text, const formula::problem& context) {
    syntax_tree tree;
    try {
        tree = parse_constant(text, context, "an input");
    } catch (const invalid_input&) {
        return text;  // It is infinite, or a parameter that depends on the variable.
    }
    return exact_decimal(constant_value(with_double_leaves(tree), 256, "an input rounded to double").to_double());
}

}  // namespace

std::optional<parsed_problem> with_double_inputs(const formula::problem& integral) {
    try {
        formula::problem stored{integral.integrand, "", "", integral.variable};
        for (const formula::parameter& parameter : integral.parameters) {
            stored.parameters.push_back({parameter.name, stored_as_double(parameter.formula, stored)});
        }
        stored.lower = stored_as_double(integral.lower, stored);
        stored.upper = stored_as_double(integral.upper, stored);
        for (const std::string& point : integral.break_points) {
            stored.break_points.push_back(stored_as_double(point, stored));
        }
        parsed_problem parsed = parse_problem(stored);
        parsed.integrand = with_double_leaves(std::move(parsed.integrand));
        return parsed;
    } catch (const std::overflow_error&) {
        return std::nullopt;
    }
}

}  // namespace antiquad::detail
