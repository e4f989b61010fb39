#pragma once
// Evaluation of expressions in balls.

#include <cstddef>
#include <memory>
#include <vector>

#include "algebra/graph.hpp"
#include "balls/ball.hpp"

namespace antiquad::detail {

/// Expressions put in order for evaluation, each shared subexpression once.
class program {
public:
    struct step {
        expr source;
        std::vector<std::size_t> inputs = {};  ///< Earlier steps, one for each operand.
        std::size_t partner = 0;               ///< For a sine or cosine: the step of the other one, if there is one.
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
template <any_ball Ball>
class evaluator {
public:
    evaluator(const program& code, long bits);

    /// Evaluates every output at x.
    void run(const Ball& x);
    const Ball& output(std::size_t index = 0) const { return values_[code_->output_step(index)]; }
    long bits() const { return bits_; }

    /// As `cancellation_limit`, for the values of the last run.
    long cancellation_limit(long bits) const;

private:
    const program* code_;
    long bits_;
    std::vector<Ball> values_;
    std::vector<Ball> offsets_;  ///< The constant term of each sum.
    Ball scratch_;
    Ball divisor_;
};

/// A constant, computed with `bits` bits or more. Cancellation may leave it less accurate.
ball constant_at(expr constant, long bits);

/// A constant with `bits` accurate bits, unless it is zero or cancels beyond all the scales that occur in it.
ball accurate_constant(expr constant, long bits);

/// The most bits that `cancellation_limit` adds for the scales in a formula.
constexpr long deepest_cancellation = 240'000;

/// The precision past which a constant that still looks like zero is taken for zero: twice `bits`, plus room for
/// several powers of the largest and smallest numbers in it.
long cancellation_limit(expr constant, long bits);

/// e at an exact point, starting with `bits` bits and doubling them until 16 are accurate or the limit for
/// `target_bits` is passed.
ball evaluate_accurately(expr e, const ball& x, long bits, long target_bits);

/// One value of e, at the calling thread's precision.
ball evaluate(expr e, const ball& x);

}  // namespace antiquad::detail
