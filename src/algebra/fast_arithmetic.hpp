#pragma once
// Evaluation in vector lanes, for samples, and in rectangles of doubles, for probes.

#include "algebra/program.hpp"
#include "balls/box.hpp"
#include "balls/lanes.hpp"

namespace antiquad::detail {

struct no_precision_scope {};

template <>
class arithmetic<lanes> {
public:
    explicit arithmetic(long bits) : bits_(bits) {}

    /// A program needs this of each step.
    static bool supports(expr step);

    static no_precision_scope scope() { return {}; }
    lanes leaf(expr e) const { return {accurate_constant(e, bits_), bits_}; }
    lanes number(const rational& value) const;
    void combine(lanes& result, const operand_values<lanes>& inputs) const;
    void deflate(lanes& result, const lanes& u, const lanes& x, const rational& order) const;
    void sine_and_cosine(lanes& sine, lanes& cosine, const lanes& u) const;

private:
    lanes sum(const lanes& offset, const operand_values<lanes>& inputs) const;
    lanes product(const operand_values<lanes>& inputs) const;
    lanes real_power(const operand_values<lanes>& inputs) const;

    long bits_;
};

/// A result that is neither indeterminate nor in range left the range of double on its way, and Arb can do better.
template <>
class arithmetic<box> {
public:
    explicit arithmetic(long /*bits*/) {}

    /// Any other step goes by way of Arb.
    static bool supports(expr step);

    static no_precision_scope scope() { return {}; }
    static box leaf(expr e);
    static box number(const rational& value);
    static void combine(box& result, const operand_values<box>& inputs);
    static void deflate(box& result, const box& u, const box& x, const rational& order);
    static void sine_and_cosine(box& sine, box& cosine, const box& u);
};

extern template class evaluator<lanes>;
extern template class evaluator<box>;

}  // namespace antiquad::detail
