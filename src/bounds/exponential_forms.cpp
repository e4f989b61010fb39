#include "bounds/exponential_forms.hpp"

#include <algorithm>

#include "algebra/constants.hpp"
#include "bounds/context.hpp"

namespace antiquad::detail {
namespace {

expr largest_exponential_out(expr written, stretch_view& view, int sums_to_enter) {
    const bool is_product = written->kind == op::product || split_coefficient(written).term != written;
    if (written->is_constant || (!is_product && (written->kind != op::sum || sums_to_enter == 0))) return written;
    std::vector<operand> operands = written->operands;
    for (operand& item : operands)
        item.term = largest_exponential_out(item.term, view, sums_to_enter - (is_product ? 0 : 1));
    const expr e = operands == written->operands ? written : rebuild(written, std::move(operands));
    if (is_product) return e;
    const auto is_steep = [&](const operand& item) {
        const expr exponent = split_exponential(item.term).exponent;
        return exponent && !exponent->is_constant && abs(view.value(exponent)) > view.dominant_exponent();
    };
    if (e->kind != op::sum || std::none_of(e->operands.begin(), e->operands.end(), is_steep)) return e;
    const auto size = [&](const operand& item) { return (ball(item.weight) * view.value(item.term)).upper(); };
    const operand& largest = *std::max_element(e->operands.begin(), e->operands.end(),
                                               [&](const operand& a, const operand& b) { return size(a) < size(b); });
    if (!is_steep(largest) || size(largest) < ball(e->value).upper()) return e;
    const expr scale = exp(split_exponential(largest.term).exponent);
    std::vector<operand> terms{{1 / scale, e->value}};
    for (const operand& item : e->operands) terms.push_back({item.term / scale, item.weight});
    return scale * e->owner->sum(std::move(terms));
}

}  // namespace

expr with_largest_exponential_out(expr e, stretch_view& view) {
    constexpr int deepest_sum = 3;  // shared parts are visited anew each time
    return largest_exponential_out(e, view, deepest_sum);
}

expr with_huge_powers_joined(expr e, stretch_view& view, const std::function<bool(expr)>& may_stay_at_zero) {
    constexpr double huge_exponent = 0x1p18;  // below it, halving copes with the overestimate
    std::vector<operand> factors = factors_of(e);
    const auto exponent_of = [](const operand& item) {
        return item.weight * (item.term->is(power_fn) ? item.term->parameter() : number_like(item.term, 1));
    };
    const auto is_huge = [&](const operand& item) {
        if (item.term->is_constant || (!item.term->is(power_fn) && item.weight.bits() < 16)) return false;
        return exponent_of(item)->is_constant &&
               constant_at(exponent_of(item), probe_bits).lower() > magnitude(huge_exponent);
    };
    const auto is_steep = [&](const operand& item) {
        return is_huge(item) || (item.term->is(exp_fn) && !item.term->is_constant);
    };
    if (std::count_if(factors.begin(), factors.end(), is_steep) < 2) return e;
    int sign = 1;
    for (operand& item : factors) {
        if (!is_huge(item) || may_stay_at_zero(item.term)) continue;
        const expr base = item.term->is(power_fn) ? item.term->argument() : item.term;
        const int side = item.term->is(power_fn) ? 1 : view.assume_sign(base).value_or(0);
        if (side == 0) continue;
        sign *= item.weight.is_even() ? 1 : side;
        item = {exp(exponent_of(item) * log(side * base))};
    }
    return sign * e->owner->product(factors);
}

}  // namespace antiquad::detail
