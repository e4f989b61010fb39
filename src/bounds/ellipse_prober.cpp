#include "bounds/ellipse_prober.hpp"

namespace antiquad::detail {
namespace {

/// Farther from 0 than this, in bits of its length, a piece leaves double too few bits for its points.
constexpr long farthest_box_position = 14;

bool suits_double(const interval_frame& frame) {
    return frame.position_bits <= farthest_box_position && box{interval::of(frame.length)}.is_in_range();
}

}  // namespace

ellipse_prober::ellipse_prober(const std::vector<expr>& outputs, const interval_frame& frame, budget& work)
    : prober(outputs, probe_bits + frame.position_bits, suits_double(frame), work), frame_(frame) {
    const ball_precision scope(bits());
    middle_ = (frame.lower + frame.upper).scaled(-1);
    small_middle_ = interval::of(middle_);
    set_ellipse(magnitude(1));
}

void ellipse_prober::set_ellipse(const magnitude& rho) {
    rho_ = rho;
    axes_.reset();
    const double value = mag_get_d(rho.get());
    const interval quarter = interval{0.25, 0.25} * interval::of(frame_.length);
    const interval large = interval::outwards(value, value);
    const interval small = interval::outwards(1 / value, 1 / value);
    small_axes_ = {quarter * (large + small), quarter * (large - small)};
}

ball ellipse_prober::major() const { return (frame_.length * (ball(rho_) + 1 / ball(rho_))).scaled(-2); }
ball ellipse_prober::minor() const { return (frame_.length * (ball(rho_) - 1 / ball(rho_))).scaled(-2); }

void ellipse_prober::run_on(interval x, interval y, bool at_point) {
    if (small_axes_.is_in_range()) {
        small_argument_ = {small_middle_ + small_axes_.real * x, small_axes_.imaginary * y};
        if (at_point) {
            small_argument_.real.low = small_argument_.real.high;
            small_argument_.imaginary.low = small_argument_.imaginary.high;
        }
        if (try_run({&small_argument_, 1})) return argument_.reset();
    }
    const ball_precision scope(bits());
    if (!axes_) axes_.emplace(major(), minor());
    const complex_ball region(middle_ + axes_->real() * x.to_ball(), axes_->imaginary() * y.to_ball());
    run({&argument_.emplace(at_point ? region.midpoint() : region), 1});
}

}  // namespace antiquad::detail
