#pragma once
// The record of a function: all that is known of it. General code asks the record, and never which function it is.
//
// A record is either a definition in terms of others, or a primitive with values of its own. A primitive works with
// `real`, `complex` and `cuts` alone; each further field makes some integrals faster, or provable. It is a function of
// its last argument u, and those before it are parameters. Each hook takes the call as an expression.

#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "algebra/graph.hpp"

namespace antiquad::detail {

class lanes;
struct box;

/// The values of the operands of one node.
template <std::movable Number>
struct operand_values {
    const node& source;
    const Number* values;
    const std::size_t* indices;

    const Number& operator[](std::size_t k) const { return values[indices[k]]; }
    const Number& last() const { return (*this)[source.operands.size() - 1]; }
};
using real_arguments = const operand_values<ball>&;
using complex_arguments = const operand_values<complex_ball>&;

/// Thrown where a formula has no real value. what() is a clause: "it takes the logarithm of a negative number".
class outside_domain : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// The clauses for an operand that is exactly at a pole.
inline constexpr const char* division_by_zero = "it divides by zero";
inline constexpr const char* logarithm_of_zero = "it takes the logarithm of zero";
inline constexpr const char* function_at_a_pole = "it takes a function at a point where that has no value";

/// What a record may ask about the stretch of the real line for which it is rewritten.
class stretch_view {
public:
    /// The value at one point of the stretch, the sample. It may steer choices, and proves nothing.
    virtual const ball& value(expr e) = 0;
    /// The same, right to within 1/4 if that can be had.
    virtual ball value_to_units(expr e) = 0;
    /// Rough values at the ends.
    virtual std::vector<ball> end_values(expr e) = 0;
    /// The sign of e if |e| is past the threshold at the sample and the ends; else 0.
    virtual int side_beyond(expr e, const ball& threshold) = 0;
    /// The sign at the sample, if it can be told.
    virtual std::optional<int> sign(expr e) = 0;
    /// The same, and the rewritten formula is then used only where e keeps that sign.
    virtual std::optional<int> assume_sign(expr e) = 0;
    /// The bits of the result that is wanted.
    virtual long bits() const = 0;
    /// Past this exponent, one term of a sum of exponentials is worth taking out.
    virtual long dominant_exponent() const { return 5; }

protected:
    ~stretch_view() = default;
};

/// sum_k coefficients[k] F^(k)(u) = right, where all are polynomials in u.
struct linear_equation {
    std::vector<expr> coefficients;
    expr right = {};  ///< Null for 0.
};

/// F(u) = sum_k coefficients[k] u^-k + R, with |R| <= remainder |u|^-coefficients.size().
struct asymptotic_series {
    std::vector<expr> coefficients;
    magnitude remainder;
};

enum class parity : std::uint8_t { none, even, odd };

struct function_record {
    /// Its spellings in lower case, separated by spaces, the main one first.
    std::string_view names;
    /// "v,x"; empty for a constant. Records of different arity may share a name.
    std::string_view arguments = "x";
    /// Empty for a primitive that serves other records and has no name in formulas.
    std::string_view help = {};

    /// The call in terms of other functions. A record with a definition needs nothing of a primitive.
    expr (*definition)(expr) = nullptr;
    /// MPFR's correctly rounded version, which also knows infinite arguments.
    int (*rounded)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = nullptr;

    /// Enclosures at finite arguments, at the calling thread's precision; not finite where the function may be singular
    /// or, for `real`, not real. `complex` is the principal branch, and should stay tight on wide rectangles.
    ball (*real)(real_arguments) = nullptr;
    complex_ball (*complex)(complex_arguments) = nullptr;

    /// Expressions that must stay off (-inf, 0] for the function to be analytic. Null if it is entire.
    std::vector<expr> (*cuts)(expr) = nullptr;
    /// If there is no real value where one of `cuts` is negative: a clause that says so.
    std::string_view domain_fault = {};

    detail::parity parity = parity::none;
    /// An exact value, or a simpler form that has the same domain; else null.
    expr (*simplify)(expr) = nullptr;
    /// The function G, if any, with G(F(u)) = u.
    const function_record* inverts = nullptr;
    /// dF/du, for constant parameters.
    expr (*derivative)(expr) = nullptr;
    /// In its place, for a function whose parameters may vary too: the derivative in one operand.
    expr (*partial)(expr, std::size_t operand) = nullptr;
    linear_equation (*equation)(expr) = nullptr;

    /// Where u is the constant `point`, one of `cuts` is 0. An identity that holds beside it, in powers and logarithms
    /// times functions that are analytic there; else null.
    expr (*at_singular_point)(expr, expr point) = nullptr;
    /// An identity for side * u > 0, in powers, logarithms, exponentials and waves times functions that have a
    /// `series_at_infinity` or whose argument falls; else null.
    expr (*at_infinity)(expr, int side) = nullptr;
    /// The |u| beyond which that form is the better one to compute so many bits with. Null if it never is.
    ball (*far_threshold)(expr, long bits) = nullptr;
    /// At most `terms` terms, and at least one, that hold for |u| >= least and |arg u| <= pi/4.
    std::optional<asymptotic_series> (*series_at_infinity)(expr, int terms, const magnitude& least) = nullptr;
    /// A bound on |F| for real arguments, parameters that vary included, wherever that bound has a value.
    expr (*majorant)(expr) = nullptr;
    /// An equal form for one stretch: the branch of a piecewise function, or one with its poles in denominators.
    expr (*on_stretch)(expr, stretch_view&) = nullptr;
    /// log2 of how near F(u) can come to a simple constant, given |u|, with no small number in the formula to show it.
    double (*hidden_scale)(double) = nullptr;
    /// Faster enclosures of a function without parameters: sixteen real values at once, and a rectangle in double.
    lanes (*in_lanes)(const lanes&, long bits) = nullptr;
    box (*in_boxes)(const box&) = nullptr;

    bool is_piecewise = false;     ///< It has a kink or a jump on the real line, and `on_stretch` removes it.
    bool never_vanishes = false;   ///< Wherever it is analytic.
    bool is_meromorphic = false;   ///< Its `cuts` stand for poles alone.
    bool is_variadic = false;      ///< More arguments than two are taken in pairs.
    bool is_cheap = false;         ///< It costs about as much as exp.
    bool has_longer_form = false;  ///< Some other language lets it take one argument more.
    /// Its general formula has no value at some operands where the function has a value, as that of binomial(-2, 1)
    /// does.
    bool has_false_faults = false;

    std::string_view name() const { return names.substr(0, names.find(' ')); }
    std::size_t arity() const {
        std::size_t count = arguments.empty() ? 0 : 1;
        for (const char c : arguments) count += c == ',' ? 1 : 0;
        return count;
    }

    /// The call, simplified.
    template <std::same_as<expr>... Rest>
    expr operator()(expr first, Rest... rest) const {
        return first->owner->call(*this, {{first}, {rest}...});
    }
};

/// The call with another last argument.
inline expr with_argument(expr call, expr u) {
    std::vector<operand> operands = call->operands;
    operands.back().term = u;
    return call->owner->call(*call->callee, std::move(operands));
}

/// The call with variable 0 for its last argument.
inline expr with_variable(expr call) {
    std::vector<operand> operands = call->operands;
    operands.back().term = call->owner->variable();
    return call->owner->intern({op::call, 0, std::move(operands), call->callee});
}

/// The `cuts` of a call.
inline std::vector<expr> cuts_of(expr call) {
    return call->callee->cuts != nullptr ? call->callee->cuts(call) : std::vector<expr>();
}

inline bool holds_dear_call(expr e) {
    return holds_any(e, [](expr part) { return part->is_function() && !part->callee->is_cheap; });
}

// What many records have in common.

template <void (*Function)(arb_ptr, arb_srcptr, long)>
ball by_arb(real_arguments a) {
    return a.last().mapped(Function);
}
template <void (*Function)(acb_ptr, acb_srcptr, long)>
complex_ball by_acb(complex_arguments a) {
    return a.last().mapped(Function);
}

/// The real part of the complex value, for a function that is real wherever that is finite.
ball by_complex_value(real_arguments a);
/// The same, for u > 0 only.
inline ball by_complex_value_if_positive(real_arguments a) {
    return a.last() > 0 ? by_complex_value(a) : ball::indeterminate();
}

inline std::vector<expr> negative_axis(expr e) { return {e->argument()}; }
/// As guards these keep Re u from changing its sign. A function with such cuts is used only for Re u > 0.
inline std::vector<expr> left_half_plane(expr e) { return {e->argument(), e->argument() * e->argument()}; }

template <long Value>
expr value_at_zero(expr e) {
    return e->argument()->is_zero() ? number_like(e, Value) : expr();
}
template <long Bound>
expr at_most(expr e) {
    return number_like(e, Bound);
}

}  // namespace antiquad::detail
