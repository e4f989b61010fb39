#include "algebra/fast_arithmetic.hpp"

#include <numeric>

#include "algebra/divided_difference.hpp"
#include "balls/lane_functions.hpp"

namespace antiquad::detail {
namespace {

/// Up to this degree, a root by Newton's method costs less than a logarithm and an exponential.
constexpr long highest_root_bits = 10;

bool has_small_exponents(expr step) {
    return step->kind == op::sum || std::all_of(step->operands.begin(), step->operands.end(),
                                                [](const operand& item) { return item.weight.is_small_integer(); });
}

/// function(a, b) if both are in range. Otherwise what is wrong with them is passed on.
template <std::invocable<const box&, const box&> Function>
box if_in_range(const box& a, const box& b, const Function& function) {
    if (a.is_in_range() && b.is_in_range()) return function(a, b);
    return a.is_indeterminate() || b.is_indeterminate() ? box::indeterminate() : box::out_of_range();
}

box checked_power(const box& z, long n) {
    return if_in_range(z, z, [n](const box& base, const box&) { return integer_power(base, n); });
}

box step_in_balls(const operand_values<box>& inputs) {
    constexpr long bits = 64;
    std::vector<complex_ball> values;
    for (std::size_t k = 0; k < inputs.source.operands.size(); ++k) {
        if (!inputs[k].is_finite() && !inputs[k].is_indeterminate()) return inputs[k];
        values.push_back(inputs[k].is_finite() ? inputs[k].to_ball() : ball::indeterminate());
    }
    std::vector<std::size_t> in_order(values.size());
    std::iota(in_order.begin(), in_order.end(), 0);
    const ball_precision scope(bits);
    complex_ball result;
    arithmetic<complex_ball>(bits).combine(result, {inputs.source, values.data(), in_order.data()});
    return result.is_finite() ? box{interval::of(result.real()), interval::of(result.imaginary())}
                              : box::indeterminate();
}

}  // namespace

bool arithmetic<lanes>::supports(expr step) {
    if (step->is_function()) return step->callee->in_lanes != nullptr || step->is(power_fn);
    return step->kind != op::unknown && has_small_exponents(step);
}

lanes arithmetic<lanes>::number(const rational& value) const {
    const ball_precision precision(bits_);
    return value.is_zero() ? lanes() : lanes(ball(value), bits_);
}

void arithmetic<lanes>::combine(lanes& result, const operand_values<lanes>& inputs) const {
    const node& source = inputs.source;
    if (source.kind == op::sum) {
        result = sum(result, inputs);
    } else if (source.kind == op::product) {
        result = product(inputs);
    } else {
        result = source.is(power_fn) ? real_power(inputs) : source.callee->in_lanes(inputs[0], bits_);
    }
}

lanes arithmetic<lanes>::sum(const lanes& offset, const operand_values<lanes>& inputs) const {
    const std::vector<operand>& operands = inputs.source.operands;
    std::vector<lanes> weights;
    std::vector<lanes::term> terms;
    terms.reserve(operands.size() + 1);
    terms.emplace_back(offset);
    for (std::size_t k = 0; k < operands.size(); ++k) {
        if (operands[k].weight.is_small_integer()) {
            terms.emplace_back(inputs[k], operands[k].weight.to_long());
        } else {
            weights.reserve(operands.size());  // so that none moves
            terms.emplace_back(inputs[k], weights.emplace_back(number(operands[k].weight)));
        }
    }
    return lanes::sum(terms, bits_);
}

lanes arithmetic<lanes>::product(const operand_values<lanes>& inputs) const {
    struct running_product {
        const lanes* value = nullptr;
        lanes held = {};
    };
    const auto multiply_in = [this](running_product& side, const lanes& base, long n) {
        if (side.value == nullptr && n == 1) return void(side.value = &base);
        side.held = side.value == nullptr ? power(base, n, bits_)
                    : n == 1              ? multiply(*side.value, base, bits_)
                                          : multiply(*side.value, power(base, n, bits_), bits_);
        side.value = &side.held;
    };
    running_product above;
    running_product below;
    for (std::size_t k = 0; k < inputs.source.operands.size(); ++k) {
        const long n = inputs.source.operands[k].weight.to_long();
        multiply_in(n > 0 ? above : below, inputs[k], std::abs(n));
    }
    if (below.value == nullptr) return std::move(above.held);
    lanes inverse = inverse_root(*below.value, 1, bits_);
    return above.value == nullptr ? std::move(inverse) : multiply(*above.value, inverse, bits_);
}

/// With y = u^(-1/q), u^(p/q) is u^k y^(kq - p), for the least k >= 0 that leaves a positive exponent.
lanes arithmetic<lanes>::real_power(const operand_values<lanes>& inputs) const {
    const lanes& u = inputs[1];
    const expr exponent = inputs.source.parameter();
    if (!exponent->is_number() || exponent->is_integer() || exponent->value.bits() > highest_root_bits) {
        return exp(multiply(inputs[0], log(u, bits_), bits_), bits_);
    }
    const long p = fmpz_get_si(exponent->value.numerator());
    const long q = fmpz_get_si(exponent->value.denominator());
    const long k = p < 0 ? 0 : p / q + 1;
    const lanes falling = power(inverse_root(u, q, bits_), k * q - p, bits_);
    return k == 0 ? falling : multiply(power(u, k, bits_), falling, bits_);
}

void arithmetic<lanes>::deflate(lanes& result, const lanes& u, const lanes& x, const rational& order) const {
    result = multiply(u, power(inverse_root(x, 1, bits_), order.to_long(), bits_), bits_);
}

void arithmetic<lanes>::sine_and_cosine(lanes& sine, lanes& cosine, const lanes& u) const {
    detail::sine_and_cosine(sine, cosine, u, bits_);
}

bool arithmetic<box>::supports(expr step) {
    if (!step->is_function()) return has_small_exponents(step);
    return step->callee->in_boxes != nullptr || (step->is(power_fn) && step->has_constant_parameters());
}

box arithmetic<box>::leaf(expr e) {
    if (e->is_number()) return number(e->value);
    const complex_ball value = e->kind == op::unknown ? *e->range : accurate_constant(e, 53);
    if (!value.is_finite()) return box::indeterminate();
    return {interval::of(value.real()), value.is_real() ? interval() : interval::of(value.imaginary())};
}

box arithmetic<box>::number(const rational& value) {
    constexpr long longest_bits = 400;
    if (value.bits() > longest_bits) {
        const ball_precision precision(64);
        return {interval::of(ball(value))};
    }
    const double rounded = fmpz_get_d(value.numerator()) / fmpz_get_d(value.denominator());
    return {interval::outwards(rounded, rounded)};
}

void arithmetic<box>::combine(box& result, const operand_values<box>& inputs) {
    const node& source = inputs.source;
    if (!supports(&source)) {
        const std::optional<box> known = remainder_step_in_boxes(inputs);
        result = known ? *known : step_in_balls(inputs);
    } else if (source.kind == op::sum) {  // its terms may be tiny
        for (std::size_t k = 0; k < source.operands.size(); ++k) {
            if (inputs[k].is_indeterminate()) return void(result = inputs[k]);
            const rational& weight = source.operands[k].weight;
            const box factor = weight.is_one() ? box{{1, 1}} : number(weight);
            const bool is_usable = inputs[k].is_finite() && factor.is_finite() && result.is_finite();
            result = is_usable ? result + factor.real * inputs[k] : box::out_of_range();
        }
        if (!result.is_finite()) result = box::out_of_range();
    } else if (source.kind == op::product) {
        result = checked_power(inputs[0], source.operands[0].weight.to_long());
        for (std::size_t k = 1; k < source.operands.size(); ++k) {
            result =
                if_in_range(result, checked_power(inputs[k], source.operands[k].weight.to_long()), std::multiplies());
        }
    } else {
        result = if_in_range(inputs[0], inputs.last(), [&](const box& first, const box& u) {
            return source.is(power_fn) ? power(u, first.real) : source.callee->in_boxes(u);
        });
    }
}

void arithmetic<box>::deflate(box& result, const box& u, const box& x, const rational& order) {
    result = if_in_range(u, checked_power(x, -order.to_long()), std::multiplies());
}

void arithmetic<box>::sine_and_cosine(box& sine, box& cosine, const box& u) {
    sine = if_in_range(u, u, [](const box& z, const box&) { return sin(z); });
    cosine = if_in_range(u, u, [](const box& z, const box&) { return cos(z); });
}

template class evaluator<lanes>;
template class evaluator<box>;

}  // namespace antiquad::detail
