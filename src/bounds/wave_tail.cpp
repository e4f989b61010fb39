#include "bounds/wave_tail.hpp"

#include <antiquad/chebyshev/transform.hpp>

#include <algorithm>
#include <numbers>

#include "algebra/calculus.hpp"
#include "balls/intervals.hpp"

namespace antiquad::detail {
namespace {

// The shape, in units of the radius r of the interval of nodes. The path rises to 4 r. The ellipse has the parameter
// rho = 9, so its semi-axes are 40/9 and 41/9, and at the top of the path the parameter is 4 + sqrt(17) < 8.13.
constexpr long path_height = 4;
constexpr long path_rho = 9;
/// The ratio of frequency * r to the number of nodes. Above 1, the wave falls faster than a polynomial can rise.
constexpr double radians_a_node = 1.125;

std::size_t wave_nodes(double bits) {
    return transform_size_at_least(static_cast<std::size_t>(bits / std::log2(path_rho)) + 2);
}

/// The largest value of a power bound for tau from 1 to `far`.
magnitude largest_up_to(const power_bound& bound, const rational& limit, const ball& far) {
    const ball exponent = bound.excess + ball(limit);
    return exponent <= 0 ? bound.factor : bound.factor * pow(far, upper_end(exponent)).upper();
}

/// Whether the phase is analytic, and the real part of its slope stays above a power of z that is not integrable.
bool is_fast_in(asymptotics& sector, expr phase) {
    if (!sector.has_value(phase)) return false;  // a jump would not show in its derivative
    const expr slope = derivative(phase);
    const power_bound slowness = sector.inverse_real_bound(slope, 1);
    return slowness.factor.is_finite() && slowness.excess < 0 && sector.upper_bound(slope, 0).factor.is_finite();
}

}  // namespace

magnitude reach_for(const magnitude& frequency, double bits) {
    // A tenth to spare, for the rounding of the radius.
    return magnitude(1.1 * (path_rho + 1.0 / path_rho) / 2 * radians_a_node * static_cast<double>(wave_nodes(bits))) /
           frequency;
}

std::optional<turned_wave> turn_path(const wave& part, expr centre, double bits, asymptotics& sector, context& shared) {
    const ball_precision scope(probe_bits);
    graph& g = shared.nodes;
    const expr slope = derivative(part.phase);
    if (!is_fast_in(sector, part.phase)) return std::nullopt;
    if (!sector.decays(part.cosine / slope) || !sector.decays(part.sine / slope)) return std::nullopt;

    const expr frequency = substitute(slope, centre);
    const ball omega = accurate_constant(frequency, probe_bits);
    const std::size_t nodes = wave_nodes(bits);
    const ball least_radius = ball::from_double(radians_a_node * static_cast<double>(nodes)) / omega;
    const ball radius = round_to_scale(least_radius * 33 / 32, least_radius.upper().scaled(-1));
    const ball reach = radius * (path_rho * path_rho + 1) / (2 * path_rho);
    const ball c = accurate_constant(centre, probe_bits);
    const ball room = accurate_constant(centre - dyadic(sector.start(), g), probe_bits);
    if (!(radius >= least_radius) || !(reach <= room) || !(reach <= c * sin(ball(sector.angle())))) return std::nullopt;

    // Within the disc, tau <= far. On the ray z = (c + ih) s, it lies between s and far * s.
    const ball far = (c + reach) / sector.start();
    const power_bound cosine = sector.upper_bound(part.cosine, 0);
    const power_bound sine = sector.upper_bound(part.sine, 0);
    const magnitude amplitude = largest_up_to(cosine, 0, far) + largest_up_to(sine, 0, far);
    const power_bound slowness = sector.inverse_real_bound(slope, 1);
    const ball height = path_height * radius;
    const ball decay = height / ball(largest_up_to(slowness, 1, far));
    const ball fall = -decay * slowness.excess - (cosine.excess > sine.excess ? cosine.excess : sine.excess) - 1;
    if (!amplitude.is_finite() || !(fall > 0)) return std::nullopt;
    const ball on_ray = (c + height) * ball(amplitude) * exp(-lower_end(decay)) / fall;

    // The phase departs from its tangent by at most |phase''| |z - c|^2 / 2, which bounds the regular parts by M.
    const expr bend = derivative(slope);
    const magnitude curvature = bend->is_zero() ? magnitude() : largest_up_to(sector.upper_bound(bend, 0), 0, far);
    const ball most = ball(amplitude) * exp(ball(curvature) * reach * reach / 2);
    // With 1 / (1 - 8.13 / 9) < 11: interpolation errs by 44 M (rho(y) / 9)^n at the height y, where rho(y)^n is below
    // e^(omega y); and above the path the polynomial is below 45 M e^(omega (y - h) / 2).
    const ball on_rise = most * (44 * height * pow(ball(path_rho), -ball(nodes)) + 90 * exp(-omega * height) / omega);
    if (!on_ray.is_finite() || !on_rise.is_finite()) return std::nullopt;

    const expr half_width = dyadic(radius, g);
    const expr left = polynomial_degree(part.phase) == 1 ? substitute(part.phase, g.number(0))
                                                         : part.phase - frequency * g.variable();
    piece local{centre - half_width, centre + half_width, wave_terms(part, frequency, left)};
    // An error d in the sum of the coefficients is at most d e^(n y / r) at the height y.
    local.weights.assign(local.terms.size(), (1 / (omega - ball(nodes) / radius)).upper());
    local.typical.assign(local.terms.size(), amplitude);
    local.extra_bits = static_cast<long>(std::max((omega * c).upper().log2(), 0.0));
    return turned_wave{std::move(local), nodes, (on_ray + on_rise).upper()};
}

/// With c = C / phase' and s = S / phase', C cos + S sin is the derivative of c sin - s cos, plus s' cos - c' sin.
std::optional<ball> integral_by_parts(wave part, expr start, const magnitude& tolerance, asymptotics& ray,
                                      context& shared) {
    constexpr int most_steps = 8;  // each more than doubles the formula
    const ball_precision scope(probe_bits);
    if (holds_any(part.phase, is_piecewise) || holds_any(part.cosine, is_piecewise) ||
        holds_any(part.sine, is_piecewise) || !ray.has_value(part.phase)) {
        return std::nullopt;
    }
    const expr slope = derivative(part.phase);
    const auto size_at_start = [&](expr e) { return accurate_constant(substitute(e, start), 8).upper(); };
    // Step k gains about the factor k / phase.
    const double needed = ((size_at_start(part.cosine / slope) + size_at_start(part.sine / slope)) / tolerance).log2();
    if (needed > most_steps * (size_at_start(part.phase).log2() - 2)) return std::nullopt;
    expr primitive = number_like(start, 0);
    for (int step = 0; step < most_steps; ++step) {
        shared.work.poll();
        const expr c = part.cosine / slope;
        const expr s = part.sine / slope;
        if (!ray.decays(c) || !ray.decays(s)) return std::nullopt;
        primitive = primitive + c * sin(part.phase) - s * cos(part.phase);
        part = {part.phase, derivative(s), -derivative(c)};
        const magnitude rest = ray.integral_bound(part.cosine) + ray.integral_bound(part.sine);
        if (rest > tolerance) continue;
        return -accurate_constant(substitute(primitive, start), static_cast<long>(std::max(needed, 0.0)) + 16)
                    .widened(rest);
    }
    return std::nullopt;
}

/// If the primitive F had a limit, its mean against a smooth bump at the scale of x, times e^(-i phase), would tend to
/// 0. But every other part turns fast against that phase and averages out, which leaves amplitude / slope.
bool oscillates_undamped(const wave_sum& sum, asymptotics& sector) {
    const auto is_tame = [&](expr e) { return sector.upper_bound(e, 0).factor.is_finite(); };
    const auto persists = [&](const wave& part) {
        const expr slope = derivative(part.phase);
        return sector.persists(part.cosine / slope) || sector.persists(part.sine / slope);
    };
    const auto lasting = std::find_if(sum.waves.begin(), sum.waves.end(), persists);
    if (lasting == sum.waves.end() || !is_tame(sum.smooth)) return false;
    return std::all_of(sum.waves.begin(), sum.waves.end(), [&](const wave& part) {
        const expr beat = part.phase - lasting->phase;
        return is_tame(part.cosine) && is_tame(part.sine) && is_fast_in(sector, part.phase) &&
               (&part == &*lasting || is_fast_in(sector, beat) || is_fast_in(sector, -beat));
    });
}

/// In the variable u = phase, the amplitude keeps its sign and stays away from 0. So does the integral over half a
/// turn.
bool oscillates_undamped_alone(const wave_sum& sum, asymptotics& ray) {
    if (sum.waves.size() != 1 || !ray.integral_bound(sum.smooth).is_finite()) return false;
    const auto& [phase, cosine, sine] = sum.waves.front();
    if ((!cosine->is_zero() && !sine->is_zero()) || holds_any(phase, is_piecewise) || !ray.has_value(phase))
        return false;
    const expr slope = derivative(phase);
    return ray.diverges(slope) && ray.persists((cosine + sine) / slope);
}

}  // namespace antiquad::detail
