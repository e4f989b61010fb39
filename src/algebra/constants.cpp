#include "algebra/constants.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/arithmetic.hpp"
#include "algebra/calculus.hpp"

namespace antiquad::detail {
namespace {

ball compute_constant(const node& constant) {
    if (constant.kind == op::pi) return pi<ball>();
    if (constant.kind == op::opaque) return (*constant.compute)(ball_bits);
    std::vector<ball> inputs;
    inputs.reserve(constant.operands.size());
    for (const operand& item : constant.operands) inputs.push_back(constant_at(item.term, ball_bits));
    std::vector<std::size_t> in_order(inputs.size());
    std::iota(in_order.begin(), in_order.end(), 0);
    ball result(constant.value);
    arithmetic<ball>(ball_bits).combine(result, {constant, inputs.data(), in_order.data()});
    return result;
}

/// An order n may act as an exponent, as in polylog(n, 1/2) = 1/2 + 2^-n / 4 + ...
double hidden_scale(const node& constant) {
    if (!constant.is_function()) return constant.inner_scale;
    const auto size_of = [](expr e) { return std::exp2(std::min(constant_at(e, 64).upper().log2(), 30.0)); };
    const function_record& function = *constant.callee;
    double scale = function.hidden_scale != nullptr ? function.hidden_scale(size_of(constant.argument())) : 0;
    for (std::size_t k = 0; !function.is_cheap && k + 1 < constant.operands.size(); ++k) {
        scale = std::max(scale, size_of(constant.parameter(k)));
    }
    return scale;
}

}  // namespace

long limit_for_scale(long bits, double scale) {
    return 2 * bits + 256 + static_cast<long>(std::min(6 * scale, static_cast<double>(deepest_cancellation)));
}

double literal_scale(const node& source) {
    long bits = source.value.bits();
    for (const operand& item : source.operands) bits = std::max(bits, item.weight.bits());
    return static_cast<double>(bits);
}

ball constant_at(expr constant, long bits) {
    const ball_precision scope(bits);
    if (constant->is_number()) return ball(constant->value);
    if (constant->enclosure_bits < bits) {
        constant->enclosure = compute_constant(*constant);
        constant->enclosure_bits = bits;
    }
    return rounded(constant->enclosure);
}

double largest_scale(expr e) {
    double scale = 0;
    for (const expr part : nodes_of({e}, true)) {
        scale = std::max(scale, literal_scale(*part));
        if (part->is_constant) scale = std::max({scale, scale_of(constant_at(part, 64)), hidden_scale(*part)});
    }
    return scale;
}

expr inner_integral_in(expr e) {
    const std::vector<expr> parts = nodes_of({e}, true);
    const auto found = std::ranges::find_if(parts, [](expr part) { return static_cast<bool>(part->require_value); });
    return found == parts.end() ? expr() : *found;
}

expr constant_from(expr function, const ball& point, std::function<ball(long bits)> compute, double least_scale) {
    graph& g = *function->owner;
    const expr there = substitute(function, g.opaque([point](long) { return point; }));
    const expr integral = inner_integral_in(function);
    return g.opaque(std::move(compute), std::max({least_scale, largest_scale(function), largest_scale(there)}),
                    integral ? integral->require_value : nullptr);
}

long cancellation_limit(expr constant, long bits) { return limit_for_scale(bits, largest_scale(constant)); }

ball accurate_constant(expr constant, long bits) {
    constexpr long guard_bits = 16;
    ball value = constant_at(constant, bits + guard_bits);
    if (value.accurate_bits() >= bits) return value;
    const long limit = cancellation_limit(constant, bits);
    for (long working = bits + guard_bits; value.accurate_bits() < bits && working < limit;) {
        const long lost = value.accurate_bits() > 0 ? bits - value.accurate_bits() + guard_bits : working;
        working = std::min(working + lost, limit);
        value = constant_at(constant, working);
    }
    return value;
}

}  // namespace antiquad::detail
