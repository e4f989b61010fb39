#include "algebra/arithmetic.hpp"

#include <array>
#include <utility>

#include "algebra/constants.hpp"
#include "algebra/elementary.hpp"
#include "balls/intervals.hpp"

namespace antiquad::detail {
namespace {

void multiply_by(ball& r, const ball& a) { r *= a; }
void multiply_by(complex_ball& r, const complex_ball& a) { acb_mul(r.get(), r.get(), a.get(), ball_bits); }

void add_multiple(arb_ptr sum, arb_srcptr term, const rational& weight, arb_ptr scratch) {
    if (weight.is_one()) return arb_add(sum, sum, term, ball_bits);
    if (weight.is_integer()) return arb_addmul_fmpz(sum, term, weight.numerator(), ball_bits);
    arb_mul_fmpz(scratch, term, weight.numerator(), ball_bits);
    arb_div_fmpz(scratch, scratch, weight.denominator(), ball_bits);
    arb_add(sum, sum, scratch, ball_bits);
}
void add_multiple(ball& sum, const ball& term, const rational& weight, ball& scratch) {
    add_multiple(sum.get(), term.get(), weight, scratch.get());
}
void add_multiple(complex_ball& sum, const complex_ball& term, const rational& weight, complex_ball& scratch) {
    add_multiple(acb_realref(sum.get()), acb_realref(term.get()), weight, acb_realref(scratch.get()));
    add_multiple(acb_imagref(sum.get()), acb_imagref(term.get()), weight, acb_realref(scratch.get()));
}

template <any_ball Ball>
Ball value_of_call(const operand_values<Ball>& inputs) {
    const function_record& function = *inputs.source.callee;
    const bool needs_every_operand = &function != &select_fn && &function != &narrowed_fn;
    for (std::size_t k = 0; k < inputs.source.operands.size() && needs_every_operand; ++k) {
        if (!inputs[k].is_finite()) return ball::indeterminate();
    }
    if constexpr (std::same_as<Ball, ball>) {
        return function.real(inputs);
    } else {
        return function.complex != nullptr ? function.complex(inputs) : ball::indeterminate();
    }
}

}  // namespace

ball by_complex_value(real_arguments a) {
    constexpr std::array<std::size_t, 6> in_order{0, 1, 2, 3, 4, 5};
    std::array<complex_ball, in_order.size()> values;
    for (std::size_t k = 0; k < a.source.operands.size(); ++k) values.at(k) = a[k];
    return a.source.callee->complex({a.source, values.data(), in_order.data()}).real();
}

template <any_ball Ball>
Ball ball_arithmetic<Ball>::leaf(expr e) const {
    if (e->kind != op::unknown) return Ball(accurate_constant(e, bits_));
    if constexpr (std::same_as<Ball, ball>) {
        return e->range->real();
    } else {
        return *e->range;
    }
}

template <any_ball Ball>
void ball_arithmetic<Ball>::combine(Ball& result, const operand_values<Ball>& inputs) {
    const node& source = inputs.source;
    if (source.kind == op::sum) {
        for (std::size_t k = 0; k < source.operands.size(); ++k) {
            add_multiple(result, inputs[k], source.operands[k].weight, scratch_);
        }
    } else if (source.kind == op::product) {
        multiply_out(result, inputs);
    } else {
        result = value_of_call(inputs);
    }
}

/// A real point divides once, for speed. A wide ball inverts each base by itself, as their product may hold 0.
template <any_ball Ball>
void ball_arithmetic<Ball>::multiply_out(Ball& result, const operand_values<Ball>& inputs) {
    constexpr long point_bits = 24;
    bool has_result = false;
    bool has_divisor = false;
    for (std::size_t k = 0; k < inputs.source.operands.size(); ++k) {
        const rational& exponent = inputs.source.operands[k].weight;
        const Ball& base = inputs[k];
        const bool divides = std::same_as<Ball, ball> && exponent.sign() < 0 && base.accurate_bits() > point_bits;
        const bool is_first_power = exponent.is_one() || (divides && exponent.bits() == 1);
        if (!is_first_power) integer_power(scratch_, base, divides ? -exponent : exponent);
        const Ball& factor = is_first_power ? base : scratch_;
        Ball& target = divides ? divisor_ : result;
        if (!std::exchange(divides ? has_divisor : has_result, true)) {
            target = factor;
        } else if (std::same_as<Ball, ball> && target.accurate_bits() < 2 && factor.accurate_bits() < 2) {
            target = tight_product(target, factor);
        } else {
            multiply_by(target, factor);
        }
    }
    if constexpr (std::same_as<Ball, ball>) {
        if (!has_result) result = 1;
        if (has_divisor) result /= divisor_;
    }
}

template <any_ball Ball>
void ball_arithmetic<Ball>::deflate(Ball& result, const Ball& u, const Ball& x, const rational& order) {
    integer_power(result, x, -order);
    multiply_by(result, u);
}

template <any_ball Ball>
void ball_arithmetic<Ball>::sine_and_cosine(Ball& sine, Ball& cosine, const Ball& u) {
    if (!u.is_finite()) {
        sine = cosine = ball::indeterminate();
    } else if constexpr (std::same_as<Ball, ball>) {
        arb_sin_cos(sine.get(), cosine.get(), u.get(), ball_bits);
    } else {
        detail::sine_and_cosine(sine, cosine, u, false);
    }
}

template class ball_arithmetic<ball>;
template class ball_arithmetic<complex_ball>;

}  // namespace antiquad::detail
