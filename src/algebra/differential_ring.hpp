#pragma once
// Expressions as polynomials in a few functions, the generators, with rational functions as coefficients.
//
// A generator is a call F(u) with an algebraic u, or a derivative F^(k)(u) below the order of F's equation. The
// derivative of a generator is again such a polynomial. So sums, products and algebraic substitutions need no rule of
// their own: differentiating a polynomial again and again meets only finitely many monomials.

#include <deque>
#include <optional>
#include <vector>

#include "algebra/graph.hpp"
#include "balls/polynomial.hpp"

namespace antiquad::detail {

class differential_ring {
public:
    /// The exponent of each generator, without zeros at the end.
    using monomial = std::vector<long>;
    /// constant * coefficient * monomial. The constant is null for 1, and otherwise not a number.
    struct term {
        rational_function coefficient;
        monomial powers = {};
        expr constant = {};
    };
    using element = std::vector<term>;

    explicit differential_ring(graph& nodes) : nodes_(nodes) {}

    /// Whether all that was asked so far lay in the ring, and was small. If not, the answers mean nothing.
    bool holds() const { return holds_; }

    const element& of(expr e);
    element derivative(const monomial& powers);
    expr as_expression(const monomial& powers) const;

private:
    struct generator {
        expr value;
        std::optional<element> derivative = {};  ///< Found when it is first needed.
        bool is_invertible = false;              ///< Its derivative is a multiple of itself.
        long root_degree = 0;                    ///< If not 0: this power of it is the radicand.
        rational_function radicand = {};
        /// For a derivative of a call with an equation: that call, and the index of its own generator.
        expr call = {};
        std::size_t first = 0;
    };

    element fail();
    element expand(expr e);
    element of_call(expr call);
    element of_root(expr call, const rational_function& radicand);
    element with_equation(expr call);
    element new_generator(expr value);
    element slope_of(std::size_t index);
    void alias_neighbour(expr call, expr slope, const element& slope_generator);

    void add(element& sum, term added);
    element product(const element& a, const element& b);
    element power(const element& base, const rational& exponent);
    element derivative(const element& value);
    void reduce(term& value);

    graph& nodes_;
    std::deque<generator> generators_;
    expr_map<element> known_;
    bool holds_ = true;
};

}  // namespace antiquad::detail
