#include "research/grid.hpp"

#include "balls/decimal.hpp"
#include "driver/complex_problem.hpp"
#include "research/precise_function.hpp"
#include "syntax/lower.hpp"
#include "syntax/parser.hpp"
#include "syntax/source_text.hpp"
#include "syntax/tree.hpp"

namespace antiquad::detail {
namespace {

/// As it was given, unless it stood in a whole integral or is LaTeX.
std::string limit_text(const std::string& given, const syntax_tree& limit) {
    if (!given.empty() && given.find_first_of("\\$") == std::string::npos) return given;
    if (const std::optional<std::string> text = plain_text(limit, {}, max_formula_length / 4)) return *text;
    throw invalid_input("a limit is too long for --grid; give the points with --at");
}

}  // namespace

std::vector<std::string> grid_points(const formula::problem& integral, int count) {
    if (count < 2 || count > max_grid_points) throw invalid_input("--grid must be from 2 to 100,000 points");
    const parsed_problem parsed = parse_problem(integral);
    if (ray_of(parsed.lower) || ray_of(parsed.upper) || !parsed.via.empty()) {
        throw invalid_input("--grid needs finite limits and a straight path; give the points with --at");
    }
    const std::string lower = limit_text(integral.lower, parsed.lower);
    const std::string upper = limit_text(integral.upper, parsed.upper);
    std::vector<std::string> points{lower};
    for (int i = 1; i < count - 1; ++i) {
        std::string& point = points.emplace_back("((");
        point.append(lower).append(")*").append(std::to_string(count - 1 - i)).append("+(").append(upper);
        point.append(")*").append(std::to_string(i)).append(")/").append(std::to_string(count - 1));
    }
    points.push_back(upper);
    return points;
}

std::string point_in_decimal(const std::string& point, const formula::problem& context, int digits) {
    const syntax_tree tree = parse_limit(point, context, "a point");
    if (const int sign = infinity_sign(tree); sign != 0) return sign > 0 ? "inf" : "-inf";
    const long bits = 4L * digits + 64;
    if (!holds(tree, syntax_kind::imaginary_unit) && !context.is_complex) {
        return to_short_decimal(constant_value(tree, bits, "a point"), digits);
    }
    const complex_ball value = complex_constant_value(tree, bits, "a point");
    const std::string imag = value.imaginary().contains_zero() ? "0" : to_short_decimal(value.imaginary(), digits);
    const std::string real = value.real().contains_zero() ? "0" : to_short_decimal(value.real(), digits);
    return real + (imag.starts_with('-') ? "" : "+") + imag + "i";
}

}  // namespace antiquad::detail
