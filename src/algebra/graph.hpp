#pragma once
// Expressions in one variable, in a canonical form with shared subexpressions. Equal forms are the same node.
//
// Building an expression simplifies it, by rules that hold wherever the unsimplified expression is real.

#include <cstdint>
#include <deque>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "balls/ball.hpp"
#include "balls/rational.hpp"

namespace antiquad::detail {

// clang-format off
enum class op : std::uint8_t {
    number, variable, pi, euler,
    root,      ///< A constant: the only zero of `definition` in `enclosure`.
    disc,      ///< Stands for any complex number, perhaps varying, of a modulus up to `enclosure`. For bounds only.
    sum,       ///< value + sum of weight * operand
    product,   ///< product of operand^weight, with integer weights
    deflate,   ///< operand / variable^weight, where the operand is known to have such a zero
    // Functions of their last operand, with its principal branch. Any operand before it is an order.
    exp, log, sin, cos, sinh, cosh, asin, atan, asinh, acosh, erf, erfc, gamma, lgamma, airy, airy_prime, lambertw,
    ellipk, ellipe, polygamma, bessel_y, bessel_k,
    zeta_regular,        ///< (k, u): derivative k of zeta(u) - 1 / (u - 1)
    bessel_j_regular,    ///< (v, u): J_v(u) / (u/2)^v
    bessel_i_regular,    ///< (v, u): I_v(u) / (u/2)^v
    bessel_j_by_order,   ///< (v, u): the derivative of bessel_j_regular in v, for a whole v
    bessel_i_by_order,
    ellipk_regular,      ///< K(1 - u) + K(u) log(u) / pi, for |u| < 1
    // These tend to 1 as u grows in the right half-plane, and hankel_q to 0.
    hankel_p, hankel_q,  ///< (v, u): J_v(u) = sqrt(2 / pi u) (P cos w - Q sin w), with w = u - (2v + 1) pi/4
    bessel_k_scaled,     ///< (v, u): sqrt(2 u / pi) e^u K_v(u)
    bessel_i_scaled,     ///< (v, u): sqrt(2 pi u) e^-u I_v(u)
    erfc_scaled,         ///< sqrt(pi) u e^(u^2) erfc(u)
    lgamma_scaled,       ///< 12 u (log Gamma(u) - (u - 1/2) log u + u - log(2 pi) / 2)
    digamma_scaled,      ///< 12 u^2 (log u - 1 / 2u - psi(u))
    zeta_scaled,         ///< 2^u (zeta(u) - 1), for Re u > 2
    power,               ///< (b, u): u^b, for u >= 0
    // The rest are rewritten for each stretch of the real line.
    abs, sign, floor, sinc,
    defined,  ///< 0 wherever its argument has a value. It keeps the domain of what simplification removed.
};
// clang-format on

class graph;
struct node;

/// A handle on a node. It is valid while its graph lives.
class expr {
public:
    expr(const node* target = nullptr) : node_(target) {}
    const node* operator->() const { return node_; }
    const node& operator*() const { return *node_; }
    explicit operator bool() const { return node_ != nullptr; }
    bool operator==(const expr&) const = default;

private:
    const node* node_;
};

struct operand {
    expr term;
    rational weight = 1;
    bool operator==(const operand&) const = default;
};

struct node {
    op kind;
    rational value = 0;
    std::vector<operand> operands = {};

    graph* owner = nullptr;
    std::size_t id = 0;  ///< Operands have lower ids than their users.
    bool is_constant = true;
    expr definition = {};

    // What has been learnt of a constant.
    mutable bool vanishes = false;
    mutable ball enclosure = {};
    mutable long enclosure_bits = 0;

    bool is_number() const { return kind == op::number; }
    bool is_zero() const { return is_number() && value.is_zero(); }
    bool is_integer() const { return is_number() && value.is_integer(); }
    bool is_function() const { return kind >= op::exp; }
    bool is_jump() const { return kind == op::abs || kind == op::sign || kind == op::floor; }
    bool is_scaled_function() const { return kind >= op::hankel_p && kind <= op::zeta_scaled; }
    expr argument() const { return operands.back().term; }
    expr order() const { return operands.front().term; }
};

struct expr_hash {
    std::size_t operator()(expr e) const { return e->id; }
};
template <std::movable Value>
using expr_map = std::unordered_map<expr, Value, expr_hash>;
using expr_set = std::unordered_set<expr, expr_hash>;

/// Owns nodes. One thread at a time may use a graph and its expressions.
class graph {
public:
    graph() = default;
    graph(const graph&) = delete;
    graph& operator=(const graph&) = delete;

    expr number(rational value) { return intern({op::number, std::move(value)}); }
    expr variable() { return intern({op::variable}); }
    expr pi() { return intern({op::pi}); }
    expr euler() { return intern({op::euler}); }

    /// constant + sum of weight * term
    expr sum(std::vector<operand> terms, rational constant = 0);
    /// product of term^weight, for integer weights
    expr product(const std::vector<operand>& factors);
    /// A new constant: the only zero of `function` in `enclosure`, where its derivative does not vanish.
    expr root(expr function, const ball& enclosure);

    expr disc(const magnitude& radius);

    /// From now on this constant and its negative are built as 0.
    void declare_zero(expr constant);

    /// The node as given, without simplification.
    expr intern(node candidate);

    std::size_t size() const { return nodes_.size(); }

private:
    std::deque<node> nodes_;
    std::unordered_multimap<std::size_t, const node*> index_;
};

/// A function of `argument`; or of an order and `argument`.
expr call(op function, expr argument);
expr call(op function, expr order, expr argument);

/// The node with other operands, simplified afresh.
expr rebuild(expr original, std::vector<operand> operands);

inline expr number_like(expr e, rational value) { return e->owner->number(std::move(value)); }
inline expr power(expr base, expr exponent) { return call(op::power, exponent, base); }
inline expr power(expr base, const rational& exponent) { return power(base, number_like(base, exponent)); }

inline expr operator+(expr a, expr b) { return a->owner->sum({{a}, {b}}); }
inline expr operator-(expr a, expr b) { return a->owner->sum({{a}, {b, -1}}); }
inline expr operator-(expr a) { return a->owner->sum({{a, -1}}); }
inline expr operator*(expr a, expr b) { return a->owner->product({{a}, {b}}); }
inline expr operator/(expr a, expr b) { return a->owner->product({{a}, {b, -1}}); }
inline expr operator+(expr a, const rational& b) { return a->owner->sum({{a}}, b); }
inline expr operator-(expr a, const rational& b) { return a + -b; }
inline expr operator+(const rational& a, expr b) { return b + a; }
inline expr operator-(const rational& a, expr b) { return b->owner->sum({{b, -1}}, a); }
inline expr operator*(const rational& a, expr b) { return b->owner->sum({{b, a}}); }
inline expr operator/(expr a, const rational& b) { return (1 / b) * a; }
inline expr operator/(const rational& a, expr b) { return a * b->owner->product({{b, -1}}); }

/// e as weight * term, where the term has no rational factor.
operand split_coefficient(expr e);

/// e as exp(exponent) * rest. The exponent is null if e has no such factor.
struct exponential_split {
    expr exponent;
    expr rest;
};
exponential_split split_exponential(expr e);

/// Every node under the roots, once, operands first. Without `into_constants`, the insides of constants are left out.
std::vector<expr> nodes_of(const std::vector<expr>& roots, bool into_constants = false);

/// The node with each operand replaced by its image. An operand without one stays as it is.
expr with_operands_from(expr original, const expr_map<expr>& image);

/// Rebuilds e from the leaves up, passing each rebuilt node through `rule`.
template <std::invocable<expr> Rule>
expr transform(expr e, const Rule& rule) {
    expr_map<expr> image;
    for (const expr original : nodes_of({e})) {
        image.emplace(original, rule(with_operands_from(original, image)));
    }
    return image.at(e);
}

}  // namespace antiquad::detail
