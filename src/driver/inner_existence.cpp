#include "driver/inner_existence.hpp"

#include <algorithm>

#include "bounds/cells/face_form.hpp"
#include "bounds/guards.hpp"
#include "solver/cells/nested_integral.hpp"

namespace antiquad::detail {
namespace {

/// The logarithm or a fractional power of a line is analytic all over its domain, which is in one piece.
bool may_have_two_branches(expr e) {
    const bool is_root = e->is(power_fn) && e->parameter()->is_number();
    if (!is_root && !e->is(log_fn)) return may_hide_a_jump(e);
    const std::vector<operand> terms = terms_of(varying_part(e->argument()));
    return std::ranges::any_of(terms, [](const operand& item) { return item.term->kind != op::variable; });
}

/// Whether the range is finite, and it and the integrand are entire functions.
bool exists_everywhere(expr call) {
    const nested_integral inner = opened(call, most_variables - 1);
    const auto is_doubtful = [](expr e) { return is_piecewise(e) || is_nested_integral(e) || e->is(defined_fn); };
    const auto is_entire = [&](expr e) {
        return e && partial_steps(e).empty() && !holds_dear_call(e) && !holds_any(e, is_doubtful);
    };
    std::vector<expr> parts{inner.integrand, inner.range.lower.value, inner.range.upper.value};
    for (const operand& condition : inner.domain->is_zero() ? std::vector<operand>() : terms_of(inner.domain)) {
        if (condition.term->is_constant) return false;
        parts.push_back(condition.term->argument());
    }
    return std::ranges::all_of(parts, is_entire);
}

/// False only if e is proved not to be 0 on any stretch: each factor is analytic, and is not 0 at one point.
bool may_switch_off(expr e) {
    if (e->is(exp_fn)) return false;
    if (e->is(abs_fn) || e->is(power_fn)) return may_switch_off(e->argument());
    if (e->kind == op::product || split_coefficient(e).term != e) {
        return std::ranges::any_of(e->operands, may_switch_off, &operand::term);
    }
    if (is_nested_integral(e)) {  // beside it, the other's integrand is integrated in absolute value
        const nested_integral other = opened(e, most_variables - 1);
        return length_if_it_may_vanish(other.range) || may_switch_off(other.integrand);
    }
    const auto may_bend = [](const operand& item) {
        return holds_any(item.term, may_have_two_branches) || holds_any(item.term, is_nested_integral);
    };
    if (is_piecewise(e) || std::ranges::any_of(e->operands, may_bend)) return true;
    return value_at(e, generic_point()).contains_zero();
}

/// Whether e cannot be computed anywhere without the call.
bool is_always_felt(expr call, expr e) {
    if (e == call) return true;
    if (e->is_constant || e->is(select_fn)) return false;
    const auto holds_call = [call](const operand& item) {
        return holds_any(item.term, [call](expr part) { return part == call; });
    };
    const auto felt = std::ranges::find_if(
        e->operands, [&](const operand& item) { return holds_call(item) && is_always_felt(call, item.term); });
    if (felt == e->operands.end()) return false;
    if (e->kind == op::sum) {  // several terms may cancel, as those of max(integral, 1) do
        return std::ranges::count_if(e->operands, holds_call) == 1 || !holds_any(e, may_hide_a_jump);
    }
    return std::ranges::none_of(e->operands,
                                [&](const operand& item) { return &item != &*felt && may_switch_off(item.term); });
}

/// Whether e is 0 wherever it has a value: a sum of conditions, or a selection of such.
bool is_condition(expr e) {
    if (e->is(select_fn)) return is_condition(e->parameter(1)) && is_condition(e->parameter(2));
    if (e->kind == op::sum) return e->value.is_zero() && std::ranges::all_of(e->operands, is_condition, &operand::term);
    return e->is_zero() || e->is(defined_fn);
}

}  // namespace

expr length_if_it_may_vanish(const region_range& range) {
    if (!range.lower.value || !range.upper.value) return {};
    const expr length = range.upper.value - range.lower.value;
    return holds_any(length, may_hide_a_jump) || value_at(length, generic_point()).contains_zero() ? length : expr();
}

expr with_integrals_required(expr formula) {
    if (!holds_any(formula, is_nested_integral)) return formula;
    const auto is_note = [](expr e) { return e->is(defined_fn) && holds_any(e, is_nested_integral); };
    const expr value = transform(formula, [&](expr e) { return is_note(e) ? number_like(e, 0) : e; });
    const expr unwrapped =
        transform(formula, [&](expr e) { return is_note(e) && is_condition(e->argument()) ? e->argument() : e; });
    return transform(unwrapped, [&](expr e) {
        if (!e->is(defined_fn) || !is_nested_integral(e->argument())) return e;
        const expr call = e->argument();
        return is_always_felt(call, value) || exists_everywhere(call) ? number_like(e, 0)
                                                                      : twin_of(call) - twin_of(call);
    });
}

}  // namespace antiquad::detail
