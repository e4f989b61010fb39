#include "driver/complex_problem.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/constants.hpp"
#include "bounds/resolve.hpp"
#include "functions/catalogue.hpp"
#include "functions/complex/forms.hpp"
#include "functions/complex/split.hpp"
#include "syntax/lower.hpp"

namespace antiquad::detail {
namespace {

/// The tree with each argument held, but for that of exp, whose rules hold for complex numbers. Infinity becomes the
/// variable, which a limit does not have.
syntax_tree with_held_arguments(const syntax_tree& tree) {
    syntax_tree held;
    std::vector<int> moved_to;
    for (syntax_node written : tree) {
        if (written.kind == syntax_kind::integral)
            throw invalid_input("a complex formula cannot hold an inner integral");
        const bool is_call = written.kind == syntax_kind::call;
        for (int& operand : written.operands) {
            operand = moved_to[operand];
            if (is_call ? written.callee == &exp_fn : written.kind != syntax_kind::power) continue;
            const bool must_be_real = is_call && complex_rules_of(*written.callee).is_real_only;
            held.push_back(
                {.kind = syntax_kind::call, .operands = {operand}, .callee = must_be_real ? &held_real_fn : &held_fn});
            operand = static_cast<int>(held.size()) - 1;
        }
        if (is_call && complex_rules_of(*written.callee).principal != nullptr) {
            written.callee = complex_rules_of(*written.callee).principal;
        }
        if (written.kind == syntax_kind::imaginary_unit)
            written = {.kind = syntax_kind::call, .callee = &imaginary_unit_fn};
        if (written.kind == syntax_kind::infinity) written.kind = syntax_kind::variable;
        moved_to.push_back(static_cast<int>(held.size()));
        held.push_back(std::move(written));
    }
    return held;
}

domain_split lowered_as_complex(const syntax_tree& tree, graph& owner) {
    std::vector<expr> partial;
    const expr value = lower(with_held_arguments(tree), owner, &partial);
    return {value, domain_of(partial, owner)};
}

/// Throws outside_domain if a constant has no value.
complex_expr resolved_parts(const domain_split& formula, const complex_expr& variable, context& shared) try {
    const complex_expr value = split(formula.value, variable);
    const expr domain = split(formula.domain, variable).real;
    return {resolve_constants(value.real + domain, shared), resolve_constants(value.imaginary, shared)};
} catch (const needs_real_argument& fault) {
    throw invalid_input(fault.what());
}

}  // namespace

complex_place exact_complex_place(const syntax_tree& tree, const std::string& role, context& shared) try {
    const expr zero = shared.nodes.number(0);
    const complex_expr line =
        resolved_parts(lowered_as_complex(tree, shared.nodes), {shared.nodes.variable(), zero}, shared);
    const auto checked = [&](expr constant) {
        if (!constant->is_constant) throw invalid_input(role + " must be a number, or a ray such as 2+i*inf");
        if (!accurate_constant(constant, probe_bits).is_finite())
            throw invalid_input(role + " is too large to compute");
        return shared.sign(constant) == 0 ? zero : constant;
    };
    const expr real = split_domain(line.real).value;
    complex_place place{{checked(substitute(real, zero)), checked(substitute(line.imaginary, zero))}};
    const auto is_infinity = [](const syntax_node& written) { return written.kind == syntax_kind::infinity; };
    if (std::none_of(tree.begin(), tree.end(), is_infinity)) return place;
    place.direction = {checked(derivative(real)), checked(derivative(line.imaginary))};
    if (place.direction->real == zero && place.direction->is_real())
        throw invalid_input(role + " is a ray with no direction");
    return place;
} catch (const outside_domain& fault) {
    throw invalid_input(role + " is not a number: " + fault.what());
}

complex_ball complex_constant_value(const syntax_tree& tree, long bits, const std::string& role) {
    const formula::options no_limits;
    graph owner;
    budget work(no_limits);
    context shared(owner, work, bits, 1, "x");
    const ball_precision scope(probe_bits);
    try {
        const complex_place place = exact_complex_place(tree, role, shared);
        if (place.direction) throw invalid_input(role + " is not a finite number");
        return {accurate_constant(place.point.real, bits), accurate_constant(place.point.imaginary, bits)};
    } catch (const limit_reached& limit) {
        throw invalid_input(role + " cannot be computed: " + limit.what());
    }
}

complex_formula::complex_formula(const syntax_tree& tree, context& shared)
    : shared_(shared), written_(lowered_as_complex(tree, shared.nodes)) {}

complex_expr complex_formula::times(const complex_expr& factor, const complex_expr& point) const try {
    return resolved_parts({joined(factor) * written_.value, written_.domain}, point, shared_);
} catch (const outside_domain& fault) {
    throw no_integral(status::undefined, std::string("the integrand has no value on the path: ") + fault.what());
}

}  // namespace antiquad::detail
