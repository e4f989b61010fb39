#include "bounds/periodic_tail.hpp"

#include <algorithm>
#include <deque>
#include <numbers>

#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "bounds/guards.hpp"
#include "functions/catalogue.hpp"

namespace antiquad::detail {
namespace {

/// The constants of the window's bound hold from this depth, the natural logarithm of its least value, on.
constexpr long least_window_depth = 8;

struct far_size {
    magnitude supremum;
    magnitude integral;  ///< Of the modulus, over the ray.
    bool decays;
};

/// Bounds beyond a point, in a sector or on the ray. An expansion may hold only much farther out, as that of
/// 1 / (1 + 1e-24 x^2) does; boxes then cover the way there.
class far_sizes {
public:
    far_sizes(const ball& start, const magnitude& angle, context& shared)
        : start_(start), angle_(angle), shared_(shared) {}

    std::optional<far_size> of(expr e) {
        constexpr std::size_t farthest = 8;  // 2^255 times the start
        std::optional<far_size> best;
        for (std::size_t k = 0; k <= farthest; ++k) {
            const long octaves = (1L << k) - 1;
            if (views_.size() == k) views_.emplace_back(start_.scaled(octaves), shared_, angle_);
            asymptotics& view = views_[k];
            far_size size{view.supremum(e), view.integral_bound(e), view.decays(e)};
            if (!size.supremum.is_finite()) continue;
            // A bound far above the value at the start is worth improving.
            const bool is_sharp = size.supremum.scaled(-probe_bits / 4) <= evaluate(e, view.start()).upper();
            if (!add_boxes(e, octaves, size)) break;
            if (!best || size.supremum < best->supremum) best = size;
            if (is_sharp || size.supremum.is_zero() || best->supremum < size.supremum) break;
        }
        return best;
    }

private:
    bool add_boxes(expr e, long octaves, far_size& size) {
        constexpr long boxes_an_octave = 8;
        const ball end = start_.scaled(octaves);
        const ball slant(angle_);
        for (ball left = lower_end(start_ * cos(slant)); octaves > 0 && left < end;) {
            const ball right = upper_end(left + left / boxes_an_octave);
            const complex_ball box(span(left, right), ball::around_zero((right * sin(slant) / cos(slant)).upper()));
            shared_.work.spend_probes();
            const complex_ball values = angle_.is_zero() ? evaluate(e, box.real()) : analytic_image(e, box);
            if (!values.is_finite()) return false;
            size.supremum = std::max(size.supremum, values.upper());
            size.integral += values.upper() * (right - left).upper();
            left = right;
        }
        return true;
    }

    ball start_;
    magnitude angle_;
    context& shared_;
    std::deque<asymptotics> views_;
};

/// The separation of the least order whose remainder is within the tolerance; that is added to `error`.
std::optional<separation> separate_within(periodic_form& form, far_sizes& ray, const magnitude& tolerance,
                                          magnitude& error, const context& shared) {
    magnitude previous = magnitude::infinity();
    for (int order = 4; order < shared.bits + 16; order += order / 2) {
        std::optional<separation> parts = form.separate(order);
        const std::optional<far_size> rest = parts ? ray.of(parts->remainder) : std::nullopt;
        if (!rest || (previous.is_finite() && !(rest->integral < previous))) break;
        if (rest->integral <= tolerance) return error += rest->integral, parts;
        if (!rest->integral.is_finite() && order > 16) break;
        previous = rest->integral;
    }
    return std::nullopt;
}

/// A bound on the mean of |p|.
magnitude mean_size(periodic_form& form, expr periodic, context& shared) {
    if (const ball range = form.range_of(periodic); range.is_finite()) return range.upper();
    const ball period = accurate_constant(form.period(), probe_bits);
    const ball total = shared.integral(abs(form.in_x(periodic)), shared.nodes.number(0), form.period(), period.upper());
    return total.is_finite() ? (total / period).upper() : magnitude::infinity();
}

/// The mean of p, as the factor of a function whose modulus has this integral. If that is finite a near value will do,
/// at a cost that is added to `error`. Null if p has no mean.
expr mean_of(periodic_form& form, expr periodic, const magnitude& weight, const magnitude& tolerance, magnitude& error,
             context& shared) {
    if (const expr exact = form.exact_mean(periodic)) return exact;
    const expr p = form.in_x(periodic) / form.period();
    const auto within = [p, period = form.period(), &shared](const magnitude& radius) {
        return shared.integral(p, shared.nodes.number(0), period, radius);
    };
    if (!weight.is_finite()) {
        const magnitude size = mean_size(form, periodic, shared);
        return shared.nodes.opaque([within, size](long bits) { return within(size.scaled(-bits)); });
    }
    const ball mean = within(tolerance / weight);
    if (!mean.is_finite()) return {};
    error += weight * (mean.contains_zero() ? mean.upper() : mean.radius());
    return dyadic(mean.contains_zero() ? ball() : mean.midpoint(), shared.nodes);
}

}  // namespace

std::optional<windowed_tail> window_tail(periodic_form& form, expr start, const magnitude& tolerance, context& shared) {
    const ball_precision scope(probe_bits);
    graph& g = shared.nodes;
    const ball period = accurate_constant(form.period(), probe_bits);
    const ball omega = 2 * pi<ball>() / period;
    const ball x = accurate_constant(start, probe_bits);
    const ball apex = lower_end(x - period);
    if (!(apex * omega > 4 * least_window_depth)) return std::nullopt;

    // The depth is chosen from the sizes at the start, which spares the proof while that is too near.
    const std::optional<separation> rough = form.separate(2);
    if (!rough) return std::nullopt;
    magnitude height;
    for (const periodic_term& term : rough->terms) {
        if (!term.periodic->is_constant)
            height += mean_size(form, term.periodic, shared) * evaluate(term.slow, apex).upper();
    }
    if (!height.is_finite()) return std::nullopt;
    constexpr double spare_bits = 8;  // for the constant of the bound, and the sizes off the axis
    const double bits = (height * apex.upper() / tolerance).log2() + spare_bits;
    const ball depth = static_cast<long>(std::clamp(bits * std::numbers::ln2, double{least_window_depth}, 1e15));
    const ball rise = 2 * depth / omega;
    if (!(2 * rise <= apex) || !form.repeats_its_domain()) return std::nullopt;

    const magnitude angle = std::min((rise / apex).upper(), magnitude(0.5));
    far_sizes ray(apex, {}, shared);
    far_sizes sector(apex, angle, shared);
    magnitude error;
    const std::optional<separation> parts = separate_within(form, ray, tolerance.scaled(-2), error, shared);
    if (!parts) return std::nullopt;
    // The contour rises to at most tan(angle) * apex, so it stays in the sector.
    const ball slope = ball(angle);
    if (!(rise <= apex * sin(slope) / cos(slope))) return std::nullopt;
    const magnitude leak = (12 * exp(-depth) * (rise + 1 / (omega * slope))).upper();
    for (const periodic_term& term : parts->terms) {
        if (term.periodic->is_constant) continue;
        const std::optional<far_size> size = sector.of(term.slow);
        if (!size || !size->decays) return std::nullopt;
        error += leak * size->supremum * mean_size(form, term.periodic, shared);
        if (error > tolerance) return std::nullopt;
    }

    const magnitude share = tolerance / magnitude(4.0 * static_cast<double>(parts->terms.size() + 1));
    std::vector<operand> means;
    for (const periodic_term& term : parts->terms) {
        const std::optional<far_size> size = term.periodic->is_constant ? std::nullopt : ray.of(term.slow);
        const expr mean =
            mean_of(form, term.periodic, size ? size->integral : magnitude::infinity(), share, error, shared);
        if (!mean) return std::nullopt;
        means.push_back({mean * term.slow});
    }
    const expr exact_rise = depth.exact_midpoint() * form.period() / g.pi();
    const expr middle = start + form.period() / 2 + exact_rise;
    const expr steepness = sqrt(g.number(depth.exact_midpoint())) / exact_rise;
    const expr window = (1 - record_named("erf")(steepness * (g.variable() - middle))) / 2;
    const ball end = x + period + 2 * rise;
    return windowed_tail{g.sum(std::move(means)), window, dyadic(ball(end.upper()), g), error};
}

bool repeats_undamped(periodic_form& form, asymptotics& ray) {
    const ball_precision scope(probe_bits);
    const std::array<rational, 3> fractions{rational(5, 37), rational(17, 41), rational(37, 47)};  // at no likely zero
    return std::any_of(fractions.begin(), fractions.end(),
                       [&](const rational& fraction) { return ray.persists(form.at_phase(fraction)); });
}

}  // namespace antiquad::detail
