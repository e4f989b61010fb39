#pragma once
// Expressions, in a canonical form with shared subexpressions. Equal forms are the same node.
//
// Building an expression simplifies it, by rules that hold wherever the unsimplified expression is real. What that
// takes is written to a journal: see `graph::keep_journal`.

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "balls/ball.hpp"
#include "balls/rational.hpp"

namespace antiquad::detail {

enum class op : std::uint8_t {
    number,
    variable,  ///< Number `value`. The variable of integration is number 0.
    pi,
    opaque,   ///< A constant that has no formula, such as a zero or an integral. `compute` encloses it.
    unknown,  ///< Some function, of which only the `range` is known. For bounds only.
    sum,      ///< value + sum of weight * operand
    product,  ///< product of operand^weight, with integer weights
    deflate,  ///< operand / variable^weight, where the operand is known to have such a zero
    call,     ///< `callee` of the operands
};

struct function_record;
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
    const function_record* callee = nullptr;

    graph* owner = nullptr;
    std::size_t id = 0;  ///< Operands have lower ids than their users.
    bool is_constant = true;
    std::shared_ptr<const std::function<ball(long bits)>> compute = {};
    std::function<void()> require_value = {};
    double inner_scale = 0;
    std::shared_ptr<const complex_ball> range = {};

    // What has been learnt of a constant.
    mutable bool vanishes = false;
    mutable ball enclosure = {};
    mutable long enclosure_bits = 0;

    bool is_number() const { return kind == op::number; }
    bool is_zero() const { return is_number() && value.is_zero(); }
    bool is_integer() const { return is_number() && value.is_integer(); }
    bool is_function() const { return kind == op::call; }
    bool is(const function_record& function) const { return callee == &function; }
    expr argument() const { return operands.back().term; }
    expr parameter(std::size_t k = 0) const { return operands[k].term; }
    bool has_constant_parameters() const {
        return std::all_of(operands.begin(), operands.end() - 1, [](const operand& p) { return p.term->is_constant; });
    }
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
    expr variable(long index = 0) { return intern({op::variable, index}); }
    expr pi() { return intern({op::pi}); }

    /// constant + sum of weight * term
    expr sum(std::vector<operand> terms, rational constant = 0);
    /// product of term^weight, for integer weights
    expr product(const std::vector<operand>& factors);
    expr call(const function_record& function, std::vector<operand> arguments);

    /// A new constant. `compute` encloses it to about so many bits. `scale` is the `largest_scale` of what defines it.
    /// If it may have no value, `require_value` throws the reason.
    expr opaque(std::function<ball(long bits)> compute, double scale = 0, std::function<void()> require_value = {});

    /// A new function with values in the rectangle.
    expr any_value(const complex_ball& values);
    /// The same for those of a modulus up to the radius.
    expr disc(const magnitude& radius) { return any_value(complex_ball().widened(radius)); }

    /// From now on this constant and its negative are built as 0.
    void declare_zero(expr constant);

    /// A declared zero holds for every problem on this graph, the inner ones too. So they share these.
    std::vector<expr> assumed_zeros;
    long bits_of_result = 0;

    /// The node as given, without simplification.
    expr intern(node candidate);

    /// Until it is called again, each operation that may have no value is added to `journal`, if that is not null:
    /// a divisor with the weight -1, and the result of a function that has cuts with the weight 1.
    void keep_journal(std::vector<operand>* journal) { journal_ = journal; }

    std::size_t size() const { return nodes_.size(); }

private:
    std::deque<node> nodes_;
    std::unordered_multimap<std::size_t, const node*> index_;
    std::vector<operand>* journal_ = nullptr;
};

/// The node with other operands, simplified afresh.
expr rebuild(expr original, std::vector<operand> operands);

inline expr number_like(expr e, rational value) { return e->owner->number(std::move(value)); }
inline expr pi_like(expr e) { return e->owner->pi(); }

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

/// The terms of a sum, without its number; or e alone.
inline std::vector<operand> terms_of(expr e) { return e->kind == op::sum ? e->operands : std::vector<operand>{{e}}; }
inline std::vector<operand> factors_of(expr e) {
    return e->kind == op::product ? e->operands : std::vector<operand>{{e}};
}

/// The terms of e that depend on a variable.
expr varying_part(expr e);

/// Of e and -e, exactly one leads with a minus. Multiples of pi count last, so that reducing them settles.
bool leads_with_minus(expr e);

/// Every node under the roots, once, operands first. Without `into_constants`, the insides of constants are left out.
std::vector<expr> nodes_of(const std::vector<expr>& roots, bool into_constants = false);

template <std::predicate<expr> Test>
bool holds_any(expr e, const Test& test) {
    const std::vector<expr> parts = nodes_of({e});
    return std::any_of(parts.begin(), parts.end(), [&](expr part) { return !part->is_constant && test(part); });
}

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
