#include "bounds/prober.hpp"

#include <algorithm>

namespace antiquad::detail {
namespace {

/// Farther from 0 than this, in bits of its length, a piece leaves double too few bits for its points.
constexpr long farthest_box_position = 14;

template <std::invocable<bool> Sign>
int half_plane_from(const Sign& sign_of_part) {
    const int across = sign_of_part(true);
    if (across > 0) return 0;
    const int up = sign_of_part(false);
    return up > 0 ? 1 : up < 0 ? 3 : across < 0 ? 2 : -1;
}

}  // namespace

prober::prober(const std::vector<expr>& outputs, const interval_frame& frame, budget& work)
    : frame_(frame), work_(work), code_(outputs), bits_(probe_bits + frame.position_bits) {
    const ball_precision scope(bits_);
    middle_ = (frame.lower + frame.upper).scaled(-1);
    small_middle_ = interval::of(middle_);
    const auto is_supported = [](const program::step& step) {
        return step.source->is_constant || arithmetic<box>::supports(step.source);
    };
    if (frame.position_bits <= farthest_box_position && box{interval::of(frame.length)}.is_in_range() &&
        std::all_of(code_.steps().begin(), code_.steps().end(), is_supported)) {
        in_boxes_.emplace(code_, 0);
    }
    set_ellipse(magnitude(1));
}

void prober::set_ellipse(const magnitude& rho) {
    work_.poll();
    rho_ = rho;
    axes_.reset();
    if (!in_boxes_) return;
    const double value = mag_get_d(rho.get());
    const interval quarter = interval{0.25, 0.25} * interval::of(frame_.length);
    const interval large = interval::outwards(value, value);
    const interval small = interval::outwards(1 / value, 1 / value);
    small_major_ = quarter * (large + small);
    small_minor_ = quarter * (large - small);
}

ball prober::major() const { return (frame_.length * (ball(rho_) + 1 / ball(rho_))).scaled(-2); }
ball prober::minor() const { return (frame_.length * (ball(rho_) - 1 / ball(rho_))).scaled(-2); }

bool prober::run_in_boxes(interval x, interval y, bool at_point) {
    if (!in_boxes_ || !box{small_major_}.is_in_range()) return false;
    small_argument_ = {small_middle_ + small_major_ * x, small_minor_ * y};
    if (at_point) {
        small_argument_.real.low = small_argument_.real.high;
        small_argument_.imaginary.low = small_argument_.imaginary.high;
    }
    in_boxes_->run(small_argument_);
    for (std::size_t k = 0; k < code_.output_count(); ++k) {
        if (const box& value = in_boxes_->output(k); !value.is_in_range() && !value.is_indeterminate()) return false;
    }
    return true;
}

void prober::run(interval x, interval y, bool at_point) {
    ran_in_boxes_ = run_in_boxes(x, y, at_point);
    if (ran_in_boxes_) return work_.count_quick_probe();
    work_.spend_probes();
    const ball_precision scope(bits_);
    if (!axes_) axes_.emplace(major(), minor());
    if (!in_balls_) in_balls_.emplace(code_, bits_);
    argument_ = {middle_ + axes_->real() * x.to_ball(), axes_->imaginary() * y.to_ball()};
    if (at_point) argument_ = argument_.midpoint();
    in_balls_->run(argument_);
}

magnitude prober::upper(std::size_t output) const {
    if (!ran_in_boxes_) {
        const complex_ball& value = in_balls_->output(output);
        return value.is_finite() ? value.upper() : magnitude::infinity();
    }
    const box& value = in_boxes_->output(output);
    magnitude bound;
    value.is_indeterminate() ? mag_inf(bound.get()) : mag_set_d(bound.get(), value.upper());
    return bound;
}

int prober::half_plane(std::size_t output) const {
    if (ran_in_boxes_) {
        return half_plane_from([&z = in_boxes_->output(output)](bool is_real) {
            const interval part = is_real ? z.real : z.imaginary;
            return part.low > 0 ? 1 : part.high < 0 ? -1 : 0;
        });
    }
    const complex_ball& z = in_balls_->output(output);
    return z.is_finite() ? half_plane_from([&](bool is_real) { return (is_real ? z.real() : z.imaginary()).sign(); })
                         : -1;
}

complex_ball prober::value(std::size_t output) const {
    return ran_in_boxes_ ? in_boxes_->output(output).to_ball() : in_balls_->output(output);
}

long prober::cancellation_limit(long bits) const {
    return ran_in_boxes_ ? limit_for_scale(bits, 0) : detail::cancellation_limit(*in_balls_, bits);
}

void prober::raise_precision() {
    if (!ran_in_boxes_) bits_ *= 2;
    ran_in_boxes_ = false;
    in_boxes_.reset();
    in_balls_.reset();
}

}  // namespace antiquad::detail
