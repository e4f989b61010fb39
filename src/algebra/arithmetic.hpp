#pragma once
// What a number type must do for an `evaluator` to run in it, and how balls do it.

#include "algebra/function.hpp"

namespace antiquad::detail {

/// Specialised for each number type. One is made for each evaluator, from its precision in bits, and provides:
///
///     scope()                    an object that sets the precision while it lives
///     leaf(e)                    a constant or a disc
///     number(q)                  a rational
///     combine(result, inputs)    a sum, product or call. For a sum, `result` holds its constant term
///     deflate(result, u, x, n)   u / x^n
///     sine_and_cosine(s, c, u)
template <class Number>
class arithmetic;

template <any_ball Ball>
class ball_arithmetic {
public:
    explicit ball_arithmetic(long bits) : bits_(bits) {}

    ball_precision scope() const { return ball_precision(bits_); }
    Ball leaf(expr e) const;
    static Ball number(const rational& value) { return ball(value); }
    void combine(Ball& result, const operand_values<Ball>& inputs);
    static void deflate(Ball& result, const Ball& u, const Ball& x, const rational& order);
    static void sine_and_cosine(Ball& sine, Ball& cosine, const Ball& u);

private:
    void multiply_out(Ball& result, const operand_values<Ball>& inputs);

    long bits_;
    Ball scratch_;
    Ball divisor_;
};

extern template class ball_arithmetic<ball>;
extern template class ball_arithmetic<complex_ball>;

template <>
class arithmetic<ball> : public ball_arithmetic<ball> {
public:
    using ball_arithmetic::ball_arithmetic;
};

template <>
class arithmetic<complex_ball> : public ball_arithmetic<complex_ball> {
public:
    using ball_arithmetic::ball_arithmetic;
};

}  // namespace antiquad::detail
