#include "algebra/program.hpp"

#include <algorithm>
#include <utility>

#include "algebra/ball_functions.hpp"
#include "algebra/newton.hpp"

namespace antiquad::detail {
namespace {

// clang-format off
void set(ball& r, const ball& a) { arb_set(r.get(), a.get()); }
void set(complex_ball& r, const complex_ball& a) { acb_set(r.get(), a.get()); }
void multiply(ball& r, const ball& a) { r *= a; }
void multiply(complex_ball& r, const complex_ball& a) { acb_mul(r.get(), r.get(), a.get(), ball_bits); }
void sin_cos(ball& s, ball& c, const ball& u) { arb_sin_cos(s.get(), c.get(), u.get(), ball_bits); }
void sin_cos(complex_ball& s, complex_ball& c, const complex_ball& u) { sine_and_cosine(s, c, u, false); }
// clang-format on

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

/// A real point divides once, for speed. A wide ball inverts each base by itself, as their product may hold 0.
template <any_ball Ball, std::invocable<std::size_t> Input>
void multiply_out(const node& product, Ball& result, const Input& input, Ball& scratch, Ball& divisor) {
    bool has_result = false;
    bool has_divisor = false;
    for (std::size_t i = 0; i < product.operands.size(); ++i) {
        const rational& exponent = product.operands[i].weight;
        const Ball& base = input(i);
        const bool divides = std::same_as<Ball, ball> && exponent.sign() < 0 && base.accurate_bits() > 24;
        const bool is_first_power = exponent.is_one() || (divides && exponent.bits() == 1);
        if (!is_first_power) integer_power(scratch, base, divides ? -exponent : exponent);
        const Ball& factor = is_first_power ? base : scratch;
        Ball& target = divides ? divisor : result;
        if (std::exchange(divides ? has_divisor : has_result, true)) {
            multiply(target, factor);
        } else {
            set(target, factor);
        }
    }
    if constexpr (std::same_as<Ball, ball>) {
        if (!has_result) result = 1;
        if (has_divisor) result /= divisor;
    }
}

/// The value of a sum, product or function node. A sum adds to what `result` holds: its constant term.
template <any_ball Ball, std::invocable<std::size_t> Input>
void combine(const node& source, Ball& result, const Input& input, Ball& scratch, Ball& divisor) {
    if (source.kind == op::sum) {
        for (std::size_t i = 0; i < source.operands.size(); ++i) {
            add_multiple(result, input(i), source.operands[i].weight, scratch);
        }
    } else if (source.kind == op::product) {
        multiply_out(source, result, input, scratch, divisor);
    } else {
        apply_function(source, result, input(0), input(source.operands.size() - 1));
    }
}

ball compute_constant(const node& constant) {
    ball result;
    switch (constant.kind) {
        case op::number: return ball(constant.value);
        case op::pi: return pi<ball>();
        case op::euler: return arb_const_euler(result.get(), ball_bits), result;
        case op::root: return zero_refiner(constant.definition).refine(constant.enclosure, ball_bits);
        default: break;
    }
    if (constant.kind == op::sum) result = ball(constant.value);
    std::vector<ball> inputs;
    inputs.reserve(constant.operands.size());
    for (const operand& item : constant.operands) inputs.push_back(constant_at(item.term, ball_bits));
    ball scratch;
    ball divisor;
    combine(
        constant, result, [&](std::size_t i) -> const ball& { return inputs[i]; }, scratch, divisor);
    return result;
}

/// How many binary orders the value lies from 1; 0 if that is not known.
template <any_ball Ball>
double scale_of(const Ball& value) {
    return value.is_finite() && !value.contains_zero() ? std::abs(value.upper().log2()) : 0;
}

long limit_for_scale(long bits, double scale) {
    return 2 * bits + 256 + static_cast<long>(std::min(6 * scale, static_cast<double>(deepest_cancellation)));
}

/// erf and zeta come exponentially near a constant, with no small number in the formula to show it.
double hidden_scale(const node& constant) {
    if (constant.kind != op::erf && constant.kind != op::erfc && constant.kind != op::zeta_regular) return 0;
    const double u = std::exp2(std::min(constant_at(constant.argument(), 64).upper().log2(), 30.0));
    return constant.kind == op::zeta_regular ? u : 1.5 * u * u;
}

double literal_scale(const node& source) {
    long bits = source.value.bits();
    for (const operand& item : source.operands) bits = std::max(bits, item.weight.bits());
    return static_cast<double>(bits);
}

}  // namespace

program::program(const std::vector<expr>& outputs) {
    const std::vector<expr> nodes = nodes_of(outputs);
    const auto step_of = [&](expr e) -> std::size_t {
        return std::lower_bound(nodes.begin(), nodes.end(), e, [](expr a, expr b) { return a->id < b->id; }) -
               nodes.begin();
    };
    expr_map<std::size_t> first_trig_step;
    steps_.reserve(nodes.size());
    for (const expr e : nodes) {
        step& next = steps_.emplace_back(step{e});
        if (e->is_constant) continue;
        for (const operand& item : e->operands) next.inputs.push_back(step_of(item.term));
        if (e->kind != op::sin && e->kind != op::cos) continue;
        if (const auto [at, is_first] = first_trig_step.emplace(e->argument(), steps_.size() - 1); !is_first) {
            next.partner = at->second;
            steps_[at->second].partner = steps_.size() - 1;
        }
    }
    for (const expr e : outputs) outputs_.push_back(step_of(e));
}

template <any_ball Ball>
evaluator<Ball>::evaluator(const program& code, long bits)
    : code_(&code), bits_(bits), values_(code.steps().size()), offsets_(code.steps().size()) {
    const ball_precision scope(bits);
    for (std::size_t i = 0; i < values_.size(); ++i) {
        const expr e = code.steps()[i].source;
        if (e->is_constant) {
            values_[i] = accurate_constant(e, bits);
        } else if (e->kind == op::disc) {
            values_[i] = Ball().widened(e->enclosure.upper());
        } else if (e->kind == op::sum) {
            offsets_[i] = ball(e->value);
        }
    }
}

template <any_ball Ball>
void evaluator<Ball>::run(const Ball& x) {
    const ball_precision scope(bits_);
    for (std::size_t i = 0; i < values_.size(); ++i) {
        const program::step& step = code_->steps()[i];
        const node& source = *step.source;
        if (source.is_constant || source.kind == op::disc) continue;
        const auto input = [&](std::size_t k) -> const Ball& { return values_[step.inputs[k]]; };
        Ball& result = values_[i];
        if (source.kind == op::variable) {
            set(result, x);
        } else if (source.kind == op::deflate) {
            integer_power(result, x, -source.operands[0].weight);
            multiply(result, input(0));
        } else if (step.partner > i) {
            const bool is_sine = source.kind == op::sin;
            sin_cos(values_[is_sine ? i : step.partner], values_[is_sine ? step.partner : i], input(0));
        } else if (step.partner == 0) {
            if (source.kind == op::sum) set(result, offsets_[i]);
            combine(source, result, input, scratch_, divisor_);
        }
    }
}

template <any_ball Ball>
long evaluator<Ball>::cancellation_limit(long bits) const {
    double scale = 0;
    for (std::size_t i = 0; i < values_.size(); ++i) {
        scale = std::max({scale, scale_of(values_[i]), literal_scale(*code_->steps()[i].source)});
    }
    return limit_for_scale(bits, scale);
}

template class evaluator<ball>;
template class evaluator<complex_ball>;

ball constant_at(expr constant, long bits) {
    const ball_precision scope(bits);
    if (constant->is_number()) return ball(constant->value);
    if (constant->enclosure_bits < bits) {
        constant->enclosure = compute_constant(*constant);
        constant->enclosure_bits = bits;
    }
    return rounded(constant->enclosure);
}

long cancellation_limit(expr constant, long bits) {
    double scale = 0;
    for (const expr part : nodes_of({constant}, true)) {
        scale = std::max(scale, literal_scale(*part));
        if (part->is_constant) scale = std::max({scale, scale_of(constant_at(part, 64)), hidden_scale(*part)});
    }
    return limit_for_scale(bits, scale);
}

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

ball evaluate_accurately(expr e, const ball& x, long bits, long target_bits) {
    const program code({e});
    for (;; bits *= 2) {
        evaluator<ball> machine(code, bits);
        machine.run(x);
        if (machine.output().accurate_bits() >= 16 || bits > machine.cancellation_limit(target_bits)) {
            return machine.output();
        }
    }
}

ball evaluate(expr e, const ball& x) {
    const program code({e});
    evaluator<ball> machine(code, ball_bits);
    machine.run(x);
    return machine.output();
}

}  // namespace antiquad::detail
