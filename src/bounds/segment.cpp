#include "bounds/segment.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"

namespace antiquad::detail {

endpoint segment::point(expr at) const { return {at, substitute(map->to_x, at)}; }

placement segment::where() const {
    return {map->rises ? lower.x : upper.x, map->rises ? upper.x : lower.x, map->from_x, map->rises, map->name, route};
}

segment segment::part(endpoint from, endpoint to) const {
    segment child = *this;
    child.lower = from;
    child.upper = to;
    if (is_summed) child.bound = magnitude::infinity();
    child.estimate = 0;
    child.is_summed = false;
    child.stand_ins.reset();
    return child;
}

std::vector<segment> segment::split(const std::vector<expr>& points) const {
    std::vector<segment> parts;
    endpoint from = lower;
    for (const expr at : points) {
        const endpoint to = point(at);
        parts.push_back(part(from, to));
        from = to;
    }
    parts.push_back(part(from, upper));
    return parts;
}

segment segment::summed_as(const ball& integral) const {
    segment same = part(lower, upper);
    same.estimate = integral.midpoint();
    same.bound = integral.radius();
    same.is_summed = true;
    return same;
}

std::vector<segment> segment::without_stand_ins() const {
    std::vector<segment> parts{part(lower, upper)};
    for (const segment& other : *stand_ins) parts.push_back(with_integrand(other, -other.map->integrand));
    return parts;
}

segment change_variable(const segment& old, expr to_old, expr from_old, expr from, expr to, bool reverses) {
    const chart& before = *old.map;
    const expr jacobian = (reverses ? -1 : 1) * derivative(to_old);
    const bool is_logarithmic = split_exponential(jacobian).exponent != expr();
    const bool is_mirror = jacobian->is_constant;
    const char* const name = is_logarithmic ? "an exponential substitution" : "a reciprocal substitution";
    segment result = old.part({from, (reverses ? old.upper : old.lower).x}, {to, (reverses ? old.lower : old.upper).x});
    const auto [value, domain] = split_domain(substitute(before.integrand, to_old));
    result.map = std::make_shared<chart>(
        chart{value * jacobian + domain, substitute(before.to_x, to_old), substitute(from_old, before.from_x),
              before.rises != reverses, before.logarithms + (is_logarithmic ? 1 : 0),
              is_mirror || before.logarithms > 0 ? before.name : name, before.is_straightened, before.may_cancel});
    result.failures = result.looseness = 0;
    result.formless = {};
    return result;
}

segment with_integrand(const segment& old, expr integrand) {
    chart same = *old.map;
    same.integrand = integrand;
    segment result = old.part(old.lower, old.upper);
    result.map = std::make_shared<chart>(std::move(same));
    return result;
}

std::vector<expr> in_order(std::vector<expr> points, context& shared) {
    std::sort(points.begin(), points.end(), [&](expr a, expr b) { return shared.compare(a, b) < 0; });
    points.erase(std::unique(points.begin(), points.end(), [&](expr a, expr b) { return shared.compare(a, b) == 0; }),
                 points.end());
    return points;
}

std::vector<segment> first_segments(expr integrand, expr lower, expr upper, std::vector<expr> breaks, context& shared) {
    const expr x = shared.nodes.variable();
    if (!lower && !upper && breaks.empty()) breaks.push_back(shared.nodes.number(0));
    std::erase_if(breaks, [&](expr at) {
        return (lower && shared.compare(at, lower) <= 0) || (upper && shared.compare(at, upper) >= 0);
    });
    const segment whole{std::make_shared<chart>(chart{integrand, x, x}), {lower, lower}, {upper, upper}};
    std::vector<segment> parts = whole.split(in_order(std::move(breaks), shared));
    if (!lower) parts[0] = change_variable(parts[0], -x, -x, -parts[0].upper.at, {}, true);
    return parts;
}

expr split_point(const segment& whole, const interval_frame& frame, context& shared) {
    graph& g = shared.nodes;
    const ball_precision scope(probe_bits + frame.position_bits);
    const bool is_upper_larger = frame.upper.upper() > frame.lower.upper();
    const ball& large = is_upper_larger ? frame.upper : frame.lower;
    const ball& small = is_upper_larger ? frame.lower : frame.upper;
    if (small.upper().scaled(5) < large.upper()) {
        if (small.sign() == -large.sign()) return g.number(0);
        magnitude floor = small.upper();
        if (small.sign() == 0) {  // with an end at 0, aim for 1; or, after failures, for ever smaller scales
            floor = large.upper() > magnitude(256)
                        ? magnitude(1)
                        : large.upper().scaled(-(2L << std::clamp(whole.failures - 2, 0, 12)));
        }
        const ball mean = sqrt(ball(floor * large.upper()));
        if (small.sign() != 0 || floor.scaled(3) < large.upper()) {
            return dyadic(large.sign() * round_to_scale(mean, mean.upper().scaled(4)), g);
        }
    }
    return dyadic(round_to_scale(frame.point_at(0.5), frame.length.upper()), g);
}

no_integral undefined_near(const segment& whole, const ball& at, const std::string& reason, context& shared) {
    const expr x = whole.point(dyadic(at, shared.nodes)).x;
    const std::string value = whole.route == nullptr ? "real value" : "value";
    return {status::undefined, "the integrand has no " + value + " near " + shared.place(x) + ": " + reason, x};
}

bool drops_powers_at(const endpoint& end, const context& shared) {
    if (shared.sense != formula::sense::principal_value) return shared.sense == formula::sense::finite_part;
    return end.x && shared.is_interior(end.x);
}

no_integral divergent_at(const segment& whole, const endpoint& end, const std::string& how, context& shared) {
    const std::string place = describe_place(end.x, shared);
    if (whole.map->may_cancel) {
        throw limit_reached("a term of the integrand diverges at " + place +
                            ", and whether the others cancel that is not known");
    }
    // The other side may cancel it; and in a logarithmic variable, a power that is to be dropped grows exponentially.
    if (drops_powers_at(end, shared) && (whole.map->logarithms > 0 || (end.x && shared.is_interior(end.x)))) {
        throw limit_reached("the integrand is not integrable at " + place +
                            ", and no expansion in powers and logarithms was found there to cut it off by");
    }
    return {status::divergent, "the integral diverges at " + place + ": " + how, end.x};
}

std::string describe_place(expr x, context& shared) { return x ? shared.place(x) : "infinity"; }

}  // namespace antiquad::detail
