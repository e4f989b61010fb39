#include "research/grid.hpp"

#include "balls/decimal.hpp"
#include "research/precise_function.hpp"
#include "syntax/lower.hpp"
#include "syntax/parser.hpp"

namespace antiquad::detail {

std::vector<std::string> grid_points(const formula::problem& integral, int count) {
    if (count < 2 || count > max_grid_points) throw invalid_input("--grid must be from 2 to 100,000 points");
    const parsed_problem parsed = parse_problem(integral);
    if (infinity_sign(parsed.lower) != 0 || infinity_sign(parsed.upper) != 0) {
        throw invalid_input("--grid needs finite limits; give the points with --at");
    }
    std::vector<std::string> points{integral.lower};
    for (int i = 1; i < count - 1; ++i) {
        points.push_back("((" + integral.lower + ")*" + std::to_string(count - 1 - i) + "+(" + integral.upper + ")*" +
                         std::to_string(i) + ")/" + std::to_string(count - 1));
    }
    points.push_back(integral.upper);
    return points;
}

std::string point_in_decimal(const std::string& point, const formula::problem& context, int digits) {
    const syntax_tree tree = parse_limit(point, context, "a point");
    if (const int sign = infinity_sign(tree); sign != 0) return sign > 0 ? "inf" : "-inf";
    const ball value = constant_value(tree, 4L * digits + 64, "a point");
    return to_short_decimal(value, digits);
}

}  // namespace antiquad::detail
