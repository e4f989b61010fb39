#pragma once
// Expansions at infinity, with remainders that hold for all z in a region at once: the ray z >= X, or the sector
// |z| >= X, |arg z| <= angle. Every claim about a tail rests on them.
//
// An expansion is a short sum of coefficient * scale. A coefficient is an exact constant, or else some function with
// values in a box; the remainder is a term of that second kind. If an expression has an expansion on the ray, it has a
// value at each point of it. If it has one in a sector, it continues analytically to the sector.

#include <array>
#include <optional>
#include <vector>

#include "algebra/elementary.hpp"
#include "bounds/context.hpp"

namespace antiquad::detail {

/// e^exponent z^powers[0] (log z)^powers[1] (log log z)^powers[2]. The parts are exact, so that they cancel; null is 0.
struct scale {
    std::array<expr, 3> powers = {};
    expr exponent = {};

    bool is_one() const { return *this == scale(); }
    bool operator==(const scale&) const = default;
};

scale operator*(const scale& a, const scale& b);
scale operator/(const scale& a, const scale& b);
scale raised(const scale& base, expr exponent);
expr as_formula(const scale& size, graph& owner);

struct scale_term {
    scale size;
    complex_ball box;
    expr exact = {};  ///< The coefficient, if it is a constant.
};

/// The largest scale first, where that can be told. Empty for 0.
using expansion = std::vector<scale_term>;

/// A bound factor * tau^(limit + excess), with tau = |z| / X, for the `limit` that was asked about.
struct power_bound {
    magnitude factor = magnitude::infinity();
    ball excess = {};
};

class asymptotics {
public:
    /// `start` is X, an exact positive number. The angle is 0 for the ray, and at most 1/2.
    asymptotics(ball start, context& shared, magnitude angle = {});

    bool has_value(expr e) { return expand(e).has_value(); }
    /// e as one term.
    std::optional<scale_term> leading(expr e);
    /// The first term of its expansion, if e is not 0. Near X the others may still outweigh it.
    std::optional<scale_term> first_term(expr e);
    /// Whether e is positive all along the ray.
    bool is_positive(expr e);
    /// 1 or -1 if e has that sign all along the ray; else 0.
    int sign(expr e) { return is_positive(e) ? 1 : is_positive(-e) ? -1 : 0; }
    /// Whether e is never negative on the ray, or never positive.
    bool keeps_sign(expr e);
    /// Whether e is proved to tend to 0.
    bool decays(expr e);
    /// Whether |e| is proved to stay above some positive number.
    bool persists(expr e);

    /// A bound on |e|, with an excess below 0 if one can be had.
    power_bound upper_bound(expr e, const rational& limit);
    /// A bound on the reciprocal of Re e. It is finite only if Re e is positive.
    power_bound inverse_real_bound(expr e, const rational& limit);
    magnitude supremum(expr e);
    /// A bound on the integral of |e| over the ray; infinite if there is none.
    magnitude integral_bound(expr e);
    /// Whether the integral of e over the ray is proved infinite.
    bool diverges(expr e);

    /// Whether |e| is proved to outgrow every power.
    bool outgrows_powers(expr e);

    /// e as a sum of exact terms in powers and whole powers of log z, as many as can be had, and the rest.
    struct power_part {
        expr terms;
        power_bound rest;  ///< For the limit -1.
    };
    std::optional<power_part> leading_powers(expr e);

    /// 1 if the scale is unbounded, -1 if it tends to 0, and 0 if it stays between positive numbers.
    std::optional<int> trend(const scale& size);

    /// The sines, cosines and floors met so far whose argument may be unbounded, those within special functions too.
    const std::vector<expr>& endless_functions() const { return endless_; }
    const ball& start() const { return start_; }
    const magnitude& angle() const { return angle_; }

private:
    using maybe = std::optional<expansion>;

    bool is_ray() const { return angle_.is_zero(); }
    /// Of a real function on the ray, and any other in the sector.
    complex_ball box_within(const magnitude& radius) const;
    maybe expand(expr e);

    power_bound bound_of(const expansion& terms, const rational& limit);

    // Scales: scale.cpp
    power_bound bound_of(const scale& size, const rational& limit);
    bool add_exponent_bound(expr exponent, ball& log_factor, ball& excess);
    std::optional<std::pair<ball, ball>> tangent_in_log(const scale& size, int side);
    complex_ball direction_of(const scale& size) const;
    ball real_direction(const scale_term& term) const;
    /// A box that holds all its values; not finite if it may be unbounded.
    complex_ball range_of(const scale& size);

    // Arithmetic: asymptotics.cpp
    const maybe& of(expr e);
    maybe compute(expr e);
    maybe constant(expr value);
    maybe normalised(const expansion& terms);
    bool merge(scale_term& into, const scale_term& term);
    bool absorb(scale_term& into, const scale_term& term);
    std::optional<scale_term> flattened(const maybe& terms);
    complex_ball range_of(const expansion& terms);
    maybe sum(const maybe& a, const maybe& b);
    maybe product(const maybe& a, const maybe& b);
    maybe polynomial(const std::vector<maybe>& coefficients, const expansion& v);
    int sign_of(const maybe& terms);

    // Functions: asymptotics_of_functions.cpp
    maybe of_call(expr e);
    maybe of_power(expr base, expr exponent);
    maybe of_log(expr u);
    maybe of_exp(expr e, const expansion& u);
    maybe of_piecewise(expr e, const expansion& u);
    maybe of_wave(expr e, const expansion& u);
    maybe of_bounded(expr function, const expansion& u);
    maybe of_large(expr e, const expansion& u);
    maybe by_taylor(expr function, expr centre, const expansion& v);
    maybe of_bounded_operands(expr e);
    maybe by_majorant(expr e);
    std::optional<expansion> relative_to_leader(const expansion& u);
    expr positive_addend(expr sum);
    complex_ball image(expr function, const complex_ball& box) const;

    ball start_;
    magnitude angle_;
    context& shared_;
    graph& g_;
    std::array<ball, 3> levels_;  ///< X, log X and log log X.
    std::size_t depth_ = 2;       ///< How many exact terms are kept.
    bool wants_depth_ = false;    ///< Leading terms cancelled, and left nothing exact.
    expr_map<maybe> known_;
    std::vector<expr> endless_;
};

}  // namespace antiquad::detail
