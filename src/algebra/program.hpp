#pragma once
// Evaluation of expressions, in any number type that has an `arithmetic`.

#include <cstddef>
#include <span>
#include <vector>

#include "algebra/arithmetic.hpp"
#include "algebra/constants.hpp"

namespace antiquad::detail {

/// Expressions put in order for evaluation, each shared subexpression once.
class program {
public:
    struct step {
        expr source;
        std::vector<std::size_t> inputs = {};  ///< Earlier steps, one for each operand.
        std::size_t partner = 0;               ///< For a sine or cosine: the step of the other one, if there is one.
        bool is_sine = false;
    };

    explicit program(const std::vector<expr>& outputs);

    const std::vector<step>& steps() const { return steps_; }
    std::size_t output_step(std::size_t output) const { return outputs_[output]; }
    std::size_t output_count() const { return outputs_.size(); }

private:
    std::vector<step> steps_;
    std::vector<std::size_t> outputs_;
};

/// Runs a program at one precision. Making one uses the graph; copying and running one do not, so that each thread
/// can run its own copy. The program must outlive it.
template <std::movable Number>
class evaluator {
public:
    evaluator(const program& code, long bits)
        : code_(&code), bits_(bits), arithmetic_(bits), values_(code.steps().size()), offsets_(code.steps().size()) {
        [[maybe_unused]] const auto scope = arithmetic_.scope();
        for (std::size_t i = 0; i < values_.size(); ++i) {
            const expr e = code.steps()[i].source;
            if (e->is_constant || e->kind == op::unknown) {
                values_[i] = arithmetic_.leaf(e);
            } else if (e->kind == op::sum) {
                offsets_[i] = arithmetic_.number(e->value);
            }
        }
    }

    /// Evaluates every output, given a value for each variable.
    void run(std::span<const Number> variables);
    void run(const Number& x) { run(std::span(&x, 1)); }

    const Number& output(std::size_t index = 0) const { return values_[code_->output_step(index)]; }
    long bits() const { return bits_; }
    const program& code() const { return *code_; }
    /// One for each step.
    const std::vector<Number>& values() const { return values_; }

private:
    const program* code_;
    long bits_;
    arithmetic<Number> arithmetic_;
    std::vector<Number> values_;
    std::vector<Number> offsets_;  ///< The constant term of each sum.
};

template <std::movable Number>
void evaluator<Number>::run(std::span<const Number> variables) {
    [[maybe_unused]] const auto scope = arithmetic_.scope();
    for (std::size_t i = 0; i < values_.size(); ++i) {
        const program::step& step = code_->steps()[i];
        const node& source = *step.source;
        if (source.is_constant || source.kind == op::unknown) continue;
        const operand_values<Number> inputs{source, values_.data(), step.inputs.data()};
        Number& result = values_[i];
        if (source.kind == op::variable) {
            result = variables[source.value.to_long()];
        } else if (source.kind == op::deflate) {
            arithmetic_.deflate(result, inputs[0], variables[0], source.operands[0].weight);
        } else if (step.partner > i) {
            Number& other = values_[step.partner];
            arithmetic_.sine_and_cosine(step.is_sine ? result : other, step.is_sine ? other : result, inputs[0]);
        } else if (step.partner == 0) {
            if (source.kind == op::sum) result = offsets_[i];
            arithmetic_.combine(result, inputs);
        }
    }
}

extern template class evaluator<ball>;
extern template class evaluator<complex_ball>;

/// As for a constant, from the values of the last run.
template <any_ball Ball>
long cancellation_limit(const evaluator<Ball>& machine, long bits) {
    double scale = 0;
    for (std::size_t i = 0; i < machine.values().size(); ++i) {
        scale = std::max({scale, scale_of(machine.values()[i]), literal_scale(*machine.code().steps()[i].source)});
    }
    return limit_for_scale(bits, scale);
}

/// e at an exact point, starting with `bits` bits and doubling them until 16 are accurate or the limit for
/// `target_bits` is passed.
ball evaluate_accurately(expr e, const ball& x, long bits, long target_bits);

/// One value of e, at the calling thread's precision.
ball evaluate(expr e, const ball& x);

}  // namespace antiquad::detail
