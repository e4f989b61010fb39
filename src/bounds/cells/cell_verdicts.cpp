#include "bounds/cells/cell_verdicts.hpp"

#include <algorithm>

#include "algebra/divided_difference.hpp"
#include "balls/decimal.hpp"

namespace antiquad::detail {
namespace {

std::string describe_point_of(const cell& part, const std::vector<ball>& point) {
    constexpr long far_bits = 40;
    std::string text;
    for (const expr coordinate : part.position) {
        const ball x = value_at(coordinate, point);
        if (!x.is_finite()) break;  // a limit has no value
        const double size = x.upper().log2();
        text += text.empty() ? "" : ", ";
        text += size > far_bits ? (x < 0 ? "-inf" : "inf") : size < -far_bits ? "0" : to_short_decimal(x, 4);
    }
    return "(" + text + ")";
}

/// sign(e) as a form, which is a number if e keeps its sign in the open cell.
std::variant<face_form, face_obstacle> sign_in_cell(expr e, const cell& part, context& shared) {
    return find_face_form(sign_fn(e), part.faces, shared);
}

/// Whether t_k moves the innermost variable alone. A divergence at t_k = 0 is then one of the inner integral, for a
/// whole range of the outer variables.
bool is_innermost(const cell& part, int k) {
    const auto moves = [k](expr coordinate) { return variables_in(coordinate).test(k); };
    return part.dimension() > 1 && !part.is_one_term &&
           std::none_of(part.position.begin(), part.position.end() - 1, moves);
}

}  // namespace

std::string describe_cell(const cell& part) {
    constexpr long nearness = 100;
    const ball_precision scope(8 * nearness);
    std::vector<ball> point(most_variables, ball(1).scaled(-1));
    for (const int k : members_of(part.faces)) point[k] = ball(1).scaled(-nearness - k);
    return describe_point_of(part, point);
}

std::variant<face_form, face_obstacle> form_of_cell(const cell& part, context& shared) try {
    return find_face_form(part.integrand + part.domain, part.faces, shared);
} catch (const outside_domain& fault) {
    const std::string where = "near " + describe_point_of(part, generic_point()) + ": " + fault.what();
    const auto is_positive = [](expr margin) { return value_at(margin, generic_point()) > 0; };
    if (!std::ranges::all_of(part.inside, is_positive)) throw limit_reached("a cut strayed from the region " + where);
    throw no_integral(status::undefined, "the integrand has no real value " + where);
}

expr divergent_cells::add(const cell& part, const face_form& form, const std::vector<expr>& coefficients, int k,
                          context& shared) {
    const std::string place = describe_cell(part);
    const auto is_positive = [&](expr margin) {
        const auto sign = sign_in_cell(margin, part, shared);
        return std::holds_alternative<face_form>(sign) && std::get<face_form>(sign).rest == shared.nodes.number(1);
    };
    const auto counts_on_face = [&](expr e) {
        return value_at(face_calculus(part.variable(k)).on_face(e), generic_point()).sign() != 0;
    };
    if (!std::ranges::all_of(part.inside, is_positive) || std::ranges::none_of(coefficients, counts_on_face)) {
        throw limit_reached("the integrand seems not to be integrable near " + place);
    }
    if (is_innermost(part, k)) {
        throw no_integral(status::divergent, "the inner integral diverges near " + place +
                                                 ": the integrand behaves like a power that is not integrable");
    }
    const auto found = sign_in_cell(form.rest, part, shared);
    const auto* const obstacle = std::get_if<face_obstacle>(&found);
    if (obstacle != nullptr && obstacle->zero) return obstacle->zero;
    const int sign = obstacle == nullptr ? std::get<face_form>(found).rest->value.sign() : 0;
    if (sign == 0 || sign == -sign_) {
        throw limit_reached("the integral of |f| diverges near " + place +
                            ", so a value would depend on the order of integration");
    }
    if (sign_ == 0) place_ = place;
    sign_ = sign;
    return {};
}

void divergent_cells::conclude() const {
    if (!any()) return;
    throw no_integral(status::divergent, "the integral diverges near " + place_ +
                                             ": the integrand behaves like a power that is not integrable");
}

}  // namespace antiquad::detail
