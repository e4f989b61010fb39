#include "planner/wave_tail.hpp"

#include <antiquad/chebyshev/transform.hpp>

#include <algorithm>

#include "algebra/calculus.hpp"
#include "solver/sampling.hpp"

namespace antiquad::detail {
namespace {

magnitude size_at(expr e, expr x) { return accurate_constant(substitute(e, x), 8).upper(); }

/// The height of the ripple that a wave leaves in the antiderivative.
magnitude ripple(const wave& part, expr x) {
    return (size_at(part.cosine, x) + size_at(part.sine, x)) / size_at(derivative(part.phase), x);
}

/// Nothing if it cannot be told.
std::optional<bool> dies_down(const wave& part, const segment& tail, envelope& far, context& shared) {
    bool all_decay = true;
    for (const expr amplitude : {part.cosine, part.sine}) {
        const std::optional<growth> height = far.bounds(amplitude / derivative(part.phase));
        if (height && height->never_vanishes() && height->low_power >= 0) return false;
        all_decay = all_decay && height && height->decays();
    }
    if (all_decay) return true;
    // Bounds by powers cannot see a fall like 1 / log x.
    const auto ripple_at = [&](long doublings) {
        return ripple(part, tail.lower.at * power(shared.nodes.number(2), doublings));
    };
    const magnitude near = ripple_at(40);
    const magnitude middle = ripple_at(400);
    if (middle * magnitude(1.1) < near && ripple_at(4000) * magnitude(1.1) < middle) return true;
    return std::nullopt;
}

/// -F(centre) from n nodes on an interval over which the phase turns by 2 `radians`.
ball tail_from_nodes(const wave& part, expr centre, double radians, std::size_t n, const magnitude& tolerance,
                     bool is_probe, context& shared) {
    graph& g = shared.nodes;
    const expr slope = derivative(part.phase);
    const expr frequency = substitute(slope, centre);
    const ball reach = ball::from_double(radians) / ball(accurate_constant(frequency, 16).upper());
    const rational radius = round_to_scale(reach, reach.upper()).exact_midpoint();
    const expr left = polynomial_degree(part.phase) == 1 ? substitute(part.phase, g.number(0))
                                                         : part.phase - frequency * g.variable();
    piece local{centre - radius, centre + radius, wave_terms(part, frequency, left)};
    local.weights.assign(local.terms.size(), magnitude(4) / accurate_constant(frequency, 16).lower());
    local.typical.assign(local.terms.size(), size_at(part.cosine, centre) + size_at(part.sine, centre));
    const auto phase_bits = static_cast<long>(std::max(size_at(frequency * centre, centre).log2(), 0.0));
    sampling_history history{.lost_bits = phase_bits};
    const interpolants fit = interpolate(local, n, tolerance, history, is_probe, shared);

    // At the centre |T_j^(k)| <= j^k, and the solve divides that by radians^k, so errors in the samples are not
    // amplified. The coefficients of phi are, and need the extra bits.
    const ball_precision scope(fit.bits + phase_bits + static_cast<long>(n) + 32);
    const linear_map<ball> map(accurate_constant(local.lower, ball_bits), accurate_constant(local.upper, ball_bits));
    ball sum;
    for (std::size_t k = 0; k < local.terms.size(); ++k) {
        const auto factor = std::get<oscillating_factor<ball>>(factor_of(local, local.terms[k]));
        sum -= oscillating_antiderivative<ball>(factor, map, fit.series[k]).at(map.middle, 0);
    }
    return sum.widened(fit.error);
}

/// Nothing if the phase does not yet turn often enough.
std::optional<ball> wave_integral(const wave& part, expr start, expr centre, const magnitude& tolerance,
                                  context& shared) {
    const magnitude height = ripple(part, centre);
    if (height.scaled(4) <= tolerance) return ball::around_zero(height.scaled(4));
    const double bits = (height / tolerance).log2();
    const double radians = 1.3 * (bits + 20);
    const expr slope = derivative(part.phase);
    const magnitude reach = magnitude(radians) / size_at(slope, centre);
    const bool is_local = reach.scaled(2) < accurate_constant(centre - start, 8).upper();
    if (!is_local || size_at(derivative(slope), centre) * reach * reach > magnitude(radians / 8)) return std::nullopt;

    const bool is_probe = bits < 40;
    std::optional<ball> previous;
    for (double n = 0.2 * bits + 6; n < 0.7 * radians; n *= 1.25) {
        // A new width too, so that two results cannot share the error of a feature at a fixed distance.
        const double width = radians * (0.8 + 0.2 * n / radians);
        const ball value = tail_from_nodes(part, centre, width, transform_size_at_least(static_cast<std::size_t>(n)),
                                           tolerance.scaled(-4), is_probe, shared);
        const ball_precision scope(static_cast<long>(bits) + probe_bits);
        if (previous && (value - *previous).upper().scaled(1) < tolerance)
            return value.widened((value - *previous).upper());
        previous = value;
    }
    return std::nullopt;
}

}  // namespace

std::optional<wave_sum> endless_waves(expr formula, envelope& far) {
    return separate_waves(formula, [&](expr phase) {
        const std::optional<growth> slope = far.bounds(derivative(phase));
        return slope && slope->never_vanishes() && slope->low_power > -1;
    });
}

expr next_cut(const segment& tail, const std::vector<expr>& phases) {
    const expr start = tail.lower.at;
    const magnitude position = accurate_constant(start, 8).upper();
    magnitude step = position;
    for (const expr phase : phases) {
        const expr slope = derivative(phase);
        const magnitude speed = size_at(slope, start);
        if (speed * position > magnitude(64)) step = std::min(step, speed / size_at(derivative(slope), start));
    }
    if (step.scaled(2) > position || std::abs(step.log2()) > 1e5) return 2 * start;
    return start + round_to_scale(ball(step), step.scaled(4)).exact_midpoint();
}

std::optional<examination> sum_wave_tail(const segment& tail, const wave_sum& sum, envelope& here, envelope& far,
                                         const magnitude& tolerance, context& shared) {
    const expr start = tail.lower.at;
    for (const wave& part : sum.waves) {
        // No stationary point and no feature of an amplitude may lie ahead, and the wave must have begun to turn:
        // until then it and the smooth term may cancel.
        const expr slope = derivative(part.phase);
        const std::optional<growth> speed = here.bounds(slope);
        if (!speed || !speed->never_vanishes() || size_at(slope * start, start) < magnitude(2)) return std::nullopt;
        if (!here.is_as_settled_as(far, part.cosine) || !here.is_as_settled_as(far, part.sine)) return std::nullopt;
    }
    for (const wave& part : sum.waves) {
        const std::optional<bool> fades = dies_down(part, tail, far, shared);
        if (!fades) return std::nullopt;
        if (*fades) continue;
        throw no_integral(status::divergent,
                          "the integral diverges at " + describe_place(tail.upper.x, shared) +
                              ": the integrand oscillates without dying down",
                          tail.upper.x, false);
    }
    if (!sum.smooth->is_zero() || sum.waves.empty()) {
        shared.has_parted_waves = true;
        std::vector<segment> parts{with_integrand(tail, sum.smooth), with_integrand(tail, sum.oscillating_part())};
        for (segment& part : parts) part.bound = magnitude::infinity();
        if (sum.waves.empty()) parts.pop_back();
        return examination{{}, std::move(parts)};
    }
    if (tolerance.is_zero()) return std::nullopt;

    std::vector<expr> phases;
    for (const wave& part : sum.waves) phases.push_back(part.phase);
    const expr centre = next_cut(tail, phases);
    ball total;
    for (const wave& part : sum.waves) {
        const magnitude share = tolerance / magnitude(2.0 * static_cast<double>(sum.waves.size()));
        const std::optional<ball> value = wave_integral(part, start, centre, share, shared);
        if (!value) return std::nullopt;
        const magnitude size = total.upper() + value->upper();
        const ball_precision scope(probe_bits + static_cast<long>(std::max((size / tolerance).log2(), 0.0)));
        total += *value;
    }
    std::vector<segment> parts = tail.split({centre});
    parts[0].failures = 0;
    parts[1].estimate = total.midpoint();
    parts[1].bound = total.radius();
    parts[1].missing_step = "the error of the oscillating tail towards " + describe_place(tail.upper.x, shared) +
                            " was estimated from two orders, not bounded";
    return examination{{}, std::move(parts)};
}

}  // namespace antiquad::detail
