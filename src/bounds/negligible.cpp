#include "bounds/negligible.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "bounds/asymptotics.hpp"

namespace antiquad::detail {
namespace {

/// Bounds on a segment, from one ball; or, if it is long or a tail, from expansions on a ray that holds it.
class segment_sizes {
public:
    segment_sizes(const segment& whole, context& shared) : variable_(shared.nodes.variable()) {
        if (whole.is_tail()) {
            ray_.emplace(ball(accurate_constant(whole.lower.at, probe_bits).lower()), shared);
            return;
        }
        const interval_frame frame(whole.lower.at, whole.upper.at);
        bits_ += frame.position_bits;
        const ball_precision scope(bits_);
        range_ = span(frame.lower, frame.upper);
        length_ = frame.length.upper();
        side_ = range_.sign();
        if (abs(range_) > 1 && length_.scaled(2) > range_.lower()) ray_.emplace(ball(range_.lower()), shared);
    }

    magnitude supremum(expr e) {
        const ball_precision scope(bits_);
        const magnitude direct = evaluate(e, range_).upper();
        return ray_ ? std::min(direct, ray_->supremum(mirrored(e))) : direct;
    }

    /// Of the modulus.
    magnitude integral(expr e) {
        const magnitude on_ray = ray_ ? ray_->integral_bound(mirrored(e)) : magnitude::infinity();
        return on_ray.is_finite() || !length_.is_finite() ? on_ray : supremum(e) * length_;
    }

    /// An exponent falls from the start, or the exponential is not negligible.
    bool is_tiny(expr exponential, long bits) {
        const ball_precision scope(bits_);
        const ball start = ray_ ? side_ * ray_->start() : range_.midpoint();
        return evaluate(exponential->argument(), start) < -bits / 2 && supremum(exponential).log2() < -bits;
    }

private:
    expr mirrored(expr e) const { return substitute(e, side_ * variable_); }

    expr variable_;
    long bits_ = probe_bits;
    int side_ = 1;
    ball range_ = ball::indeterminate();
    magnitude length_ = magnitude::infinity();
    std::optional<asymptotics> ray_;
};

}  // namespace

/// With those exponentials times a parameter s, the difference is the derivative in s at some s in [0, 1].
std::optional<negligible_split> split_off_negligible(const segment& whole, expr f, context& shared) try {
    if (!holds_any(f, [](expr e) { return e->is(exp_fn); })) return std::nullopt;
    graph& g = shared.nodes;
    segment_sizes sizes(whole, shared);
    // The parameter is variable 0, and x is variable 1. A factor of its own keeps it apart from other exponentials.
    const expr s = g.variable();
    const auto holds_parameter = [s](expr e) { return holds_any(e, [s](expr part) { return part == s; }); };
    expr_map<expr> image;
    for (const expr part : nodes_of({f})) {
        if (part->kind == op::deflate) return std::nullopt;  // it divides by variable 0
        const expr moved = part == s ? g.variable(1) : with_operands_from(part, image);
        const bool is_tiny = part->is(exp_fn) && !part->is_constant && sizes.is_tiny(part, shared.bits);
        image.emplace(part, is_tiny ? s * moved : moved);
    }
    const auto [family, domain] = split_domain(image.at(f));
    const auto jumps_with_parameter = [&](expr e) {
        return is_piecewise(e) && !e->is(defined_fn) && holds_parameter(e);
    };
    if (!holds_parameter(family) || holds_any(family, jumps_with_parameter)) return std::nullopt;
    const auto at = [&](expr e, expr parameter) { return substitute(substitute(e, parameter), s, 1); };
    shared.work.spend_probes();
    // The family goes along, since the theorem of the mean needs a value for every s.
    const expr slope = derivative(family) + defined_fn(family) + domain;
    return negligible_split{at(family, g.number(0)), sizes.integral(at(slope, g.any_value(span(0, 1))))};
} catch (const no_derivative&) {
    return std::nullopt;
}

std::vector<segment> apart(const segment& whole, expr f, const negligible_split& split) {
    std::vector<segment> parts{with_integrand(whole, split.rest), with_integrand(whole, f - split.rest)};
    parts[0].bound += split.bound;
    parts[1].bound = split.bound;
    return parts;
}

}  // namespace antiquad::detail
