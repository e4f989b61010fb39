#include "bounds/periodic_tail.hpp"

#include <algorithm>
#include <deque>
#include <numbers>

#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "bounds/drift.hpp"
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

region_range one_period(const periodic_form& form) { return {{number_like(form.period(), 0)}, {form.period()}}; }

/// A bound on the mean of |p|.
magnitude mean_size(periodic_form& form, expr periodic, context& shared) {
    if (const ball range = form.range_of(periodic); range.is_finite()) return range.upper();
    const ball period = accurate_constant(form.period(), probe_bits);
    const ball total = shared.integral(abs(form.in_x(periodic)), {one_period(form)}, period.upper());
    return total.is_finite() ? (total / period).upper() : magnitude::infinity();
}

/// The mean of p, as the factor of a function whose modulus has this integral. If that is finite a near value will do,
/// at a cost that is added to `error`. Null if p has no mean.
expr mean_of(periodic_form& form, expr periodic, const magnitude& weight, const magnitude& tolerance, magnitude& error,
             context& shared) {
    if (const expr exact = form.exact_mean(periodic)) return exact;
    const expr p = form.in_x(periodic) / form.period();
    const auto within = [p, period = one_period(form), &shared](const magnitude& radius) {
        return shared.integral(p, {period}, radius);
    };
    if (!weight.is_finite()) {
        const magnitude size = mean_size(form, periodic, shared);
        // Fourier coefficient n of a function of the scale s may be as small as 2^(-n s) / n!.
        const double harmonic = form.highest_harmonic(periodic);
        const double scale = (harmonic - 1) * (largest_scale(p) + std::log2(harmonic)) / 4;
        const ball somewhere = constant_at(form.period(), probe_bits) * 17 / 41;
        return constant_from(
            p, somewhere, [within, size](long bits) { return within(size.scaled(-bits)); }, scale);
    }
    const ball mean = within(tolerance / weight);
    if (!mean.is_finite()) return {};
    error += weight * (mean.contains_zero() ? mean.upper() : mean.radius());
    return dyadic(mean.contains_zero() ? ball() : mean.midpoint(), shared.nodes);
}

/// Lengths in x and in the phase, and the number of periods in them, differ by less than this factor.
ball stretch_of(const periodic_form& form) { return form.phase() ? ball(8) / 7 : ball(1); }

/// The window that starts at a point, and falls to e^-depth.
struct window_shape {
    window_shape(const periodic_form& form, expr start, expr period, const ball& origin, const ball& depth)
        : apex(origin) {
        graph& g = *start->owner;
        const ball length = accurate_constant(period, probe_bits);
        const ball omega = 2 * pi<ball>() / length;
        const ball rise = 2 * depth / omega;
        angle = std::min((rise / apex).upper(), magnitude(0.5));
        // The contour rises to at most tan(angle) * apex, so it stays in the sector.
        const ball slope(angle);
        fits = 2 * rise <= apex && rise <= apex * sin(slope) / cos(slope);
        leak = (12 * stretch_of(form) * exp(-depth) * (rise + 1 / (omega * slope))).upper();
        const expr exact_rise = depth.exact_midpoint() * period / g.pi();
        const expr steepness = sqrt(g.number(depth.exact_midpoint())) / exact_rise;
        const expr phase = form.phase() ? form.phase() : g.variable();
        const expr middle = substitute(phase, start) + period / 2 + exact_rise;
        weight = (1 - record_named("erf")(steepness * (phase - middle))) / 2;
        end = start + dyadic(ball((stretch_of(form) * (length + 2 * rise)).upper()), g);
        if (form.phase()) {  // the contour is in the plane of the phase, and this sector holds its image
            apex = lower_end(apex * 15 / 16);
            angle = (slope * 5 / 4).upper();
            fits = fits && angle <= magnitude(0.5);
        }
    }

    ball apex;  ///< Of the sector.
    magnitude angle;
    bool fits;
    magnitude leak;  ///< The error, for a function of modulus 1 in the sector.
    expr weight;
    expr end;
};

class window_summation {
public:
    window_summation(periodic_form& form, expr start, const magnitude& tolerance, context& shared)
        : form_(form),
          start_(start),
          period_(form.least_period()),
          tolerance_(tolerance),
          shared_(shared),
          apex_(lower_end(accurate_constant(start - (form.phase() ? 2 : 1) * period_, probe_bits))) {}

    std::optional<windowed_tail> run() {
        if (!(apex_ * pi<ball>() > 2 * least_window_depth * accurate_constant(period_, probe_bits)))
            return std::nullopt;
        const std::optional<separation> rough = form_.separate(2);
        if (!rough) return by_double_integrals();
        // The depth is chosen from the sizes at the start, which spares the proof while that is too near.
        magnitude height;
        for (const periodic_term& term : rough->terms) {
            if (term.periodic->is_constant) continue;
            height += mean_size(form_, term.periodic, shared_) * evaluate(term.slow, apex_).upper();
        }
        if (!height.is_finite()) return by_double_integrals();
        const window_shape window = window_for(height);
        if (!window.fits || !form_.repeats_its_domain()) return std::nullopt;
        if (form_.phase()) {
            asymptotics sector(window.apex, shared_, window.angle);
            if (!drifts_slowly(form_.phase(), sector)) return std::nullopt;
        }
        far_sizes ray(apex_, {}, shared_);
        const std::optional<separation> parts = separate_closely(ray);
        if (!parts) return has_bounded_remainder_ ? std::nullopt : by_double_integrals();
        return by_terms(parts->terms, window, ray);
    }

private:
    window_shape window_for(const magnitude& height) const {
        constexpr double spare_bits = 8;  // for the constant of the bound, and the sizes off the axis
        const double bits = (height * apex_.upper() / tolerance_).log2() + spare_bits;
        const auto depth = static_cast<long>(std::clamp(bits * std::numbers::ln2, double{least_window_depth}, 1e15));
        return {form_, start_, period_, apex_, depth};
    }

    /// The separation of the least order whose remainder is well within the tolerance. That becomes the error.
    std::optional<separation> separate_closely(far_sizes& ray) {
        magnitude previous = magnitude::infinity();
        for (int order = 4; order < shared_.bits + 16; order += order / 2) {
            std::optional<separation> parts = form_.separate(order);
            const std::optional<far_size> rest = parts ? ray.of(parts->remainder) : std::nullopt;
            if (!rest) break;
            const magnitude size = weighted_integral(parts->weight, *rest);
            has_bounded_remainder_ = has_bounded_remainder_ || size.is_finite();
            if (size <= tolerance_.scaled(-2)) return error_ = size, parts;
            if (previous.is_finite() ? !(size < previous) : !size.is_finite() && order > 16) break;
            previous = size;
        }
        return std::nullopt;
    }

    /// Period by period. A stretch of length L meets at most L / T + 2 periods, and each box of `far_sizes` is at least
    /// a ninth as long as the apex is far. Beyond the boxes, the bound falls.
    magnitude weighted_integral(expr periodic, const far_size& size) {
        if (periodic == shared_.nodes.number(1) || size.supremum.is_zero()) return size.integral;
        const magnitude period = accurate_constant(form_.period(), probe_bits).upper();
        const magnitude overlap = magnitude(1) + magnitude(18) * period / apex_.lower();
        return stretch_of(form_).upper() * mean_size(form_, periodic, shared_) *
               (overlap * size.integral + period * size.supremum);
    }

    std::optional<windowed_tail> by_terms(const std::vector<periodic_term>& terms, const window_shape& window,
                                          far_sizes& ray) {
        far_sizes sector(window.apex, window.angle, shared_);
        for (const periodic_term& term : terms) {
            if (term.periodic->is_constant) continue;
            const std::optional<far_size> size = sector.of(term.slow);
            if (!size || !size->decays) return std::nullopt;
            error_ += window.leak * size->supremum * mean_size(form_, term.periodic, shared_);
            if (error_ > tolerance_) return std::nullopt;
        }
        const magnitude share = tolerance_ / magnitude(4.0 * static_cast<double>(terms.size() + 1));
        std::vector<operand> means;
        for (const periodic_term& term : terms) {
            const std::optional<far_size> size = term.periodic->is_constant ? std::nullopt : ray.of(term.slow);
            const magnitude weight = size ? size->integral : magnitude::infinity();
            if (weight.is_zero()) continue;  // a condition, which holds
            const expr mean = mean_of(form_, term.periodic, weight, share, error_, shared_);
            if (!mean) return std::nullopt;
            means.push_back({mean * term.slow});
        }
        return windowed_tail{shared_.nodes.sum(std::move(means)), window.weight, window.end, ball::around_zero(error_)};
    }

    /// The formula may grow like a low power, if it keeps its sign.
    std::optional<windowed_tail> by_double_integrals() {
        constexpr long highest_growth = 8;
        if (form_.phase()) return std::nullopt;
        const expr any_phase = form_.at_any_phase();
        asymptotics ray(apex_, shared_);
        const auto height_in = [&](asymptotics& region) {
            const power_bound size = region.upper_bound(any_phase, 0);
            if (!(size.excess <= highest_growth)) return magnitude::infinity();
            return size.excess <= 0 ? size.factor : size.factor * pow(ball(3), size.excess).upper().scaled(1);
        };
        if (!height_in(ray).is_finite() || (!ray.keeps_sign(any_phase) && !ray.integral_bound(any_phase).is_finite())) {
            return std::nullopt;
        }
        const window_shape window = window_for(height_in(ray));
        if (!window.fits || !form_.has_whole_domain()) return std::nullopt;
        asymptotics sector(apex_, shared_, window.angle);
        const magnitude error = window.leak * height_in(sector);
        if (!(error <= tolerance_)) return std::nullopt;
        const expr f = form_.in_two_variables() / period_;
        const region_range phases{{shared_.nodes.number(0)}, {period_}};
        ball rest = shared_.integral(f, {{{start_}, {{}, 1}}, phases}, tolerance_.scaled(-2));
        if (!rest.is_finite()) return std::nullopt;
        accumulate(rest,
                   -shared_.integral(f * window.weight, {{{start_}, {window.end}}, phases}, tolerance_.scaled(-2)));
        return windowed_tail{shared_.nodes.number(0), window.weight, window.end, rest.widened(error)};
    }

    periodic_form& form_;
    expr start_;
    expr period_;
    const magnitude& tolerance_;
    context& shared_;
    ball apex_;
    magnitude error_;
    bool has_bounded_remainder_ = false;
};

}  // namespace

std::optional<windowed_tail> window_tail(periodic_form& form, expr start, const magnitude& tolerance, context& shared) {
    const ball_precision scope(probe_bits);
    return window_summation(form, start, tolerance, shared).run();
}

/// A stretch of the width x^-p adds as much as f x^-p does over a period.
bool peaks_diverge(periodic_form& form, asymptotics& ray) {
    constexpr long narrowest_power = 6;
    const ball_precision scope(probe_bits);
    const expr any_phase = form.at_any_phase();
    if (!ray.keeps_sign(any_phase) || ray.integral_bound(any_phase).is_finite()) return false;
    for (long quarter = 0; quarter < 4; ++quarter) {
        for (long halves = 1; halves <= 2 * narrowest_power; ++halves) {
            const expr width = power(any_phase->owner->variable(), rational(-halves, 2));
            if (ray.diverges(form.near_phase({quarter, 4}, width) * width)) return true;
        }
    }
    return false;
}

bool repeats_undamped(periodic_form& form, asymptotics& ray) {
    const ball_precision scope(probe_bits);
    const std::array<rational, 3> fractions{rational(5, 37), rational(17, 41), rational(37, 47)};  // at no likely zero
    return std::any_of(fractions.begin(), fractions.end(),
                       [&](const rational& fraction) { return ray.persists(form.at_phase(fraction)); });
}

}  // namespace antiquad::detail
