#include "bounds/prober.hpp"

#include <algorithm>

namespace antiquad::detail {
namespace {

template <std::invocable<bool> Sign>
int half_plane_from(const Sign& sign_of_part) {
    const int across = sign_of_part(true);
    if (across > 0) return 0;
    const int up = sign_of_part(false);
    return up > 0 ? 1 : up < 0 ? 3 : across < 0 ? 2 : -1;
}

}  // namespace

prober::prober(const std::vector<expr>& outputs, long bits, bool may_use_double, budget& work)
    : work_(work), code_(outputs), bits_(bits) {
    if (may_use_double) in_boxes_.emplace(code_, 0);
}

bool prober::try_run(std::span<const box> variables) {
    if (!in_boxes_) return false;
    in_boxes_->run(variables);
    for (std::size_t k = 0; k < code_.output_count(); ++k) {
        if (const box& value = in_boxes_->output(k); !value.is_in_range() && !value.is_indeterminate()) return false;
    }
    work_.count_quick_probe();
    return ran_in_boxes_ = true;
}

void prober::run(std::span<const complex_ball> variables) {
    work_.spend_probes();
    if (!in_balls_) in_balls_.emplace(code_, bits_);
    in_balls_->run(variables);
    ran_in_boxes_ = false;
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

bool prober::avoids_cut(std::size_t output) const {
    const int side = half_plane(output);
    return side >= 0 && side != 2;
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

std::pair<double, double> on_circle(double s) {
    const double t = std::min(s, 2 - s);
    const double cosine = (1 - t * t) / (1 + t * t);
    return {s > 1 ? -cosine : cosine, 2 * t / (1 + t * t)};
}

box around_arc(double from, double to) {
    const auto between = [](double a, double b) {
        return interval{std::min(a, b) - 0x1p-46, std::max(a, b) + 0x1p-46};
    };
    const auto [x0, y0] = on_circle(from);
    const auto [x1, y1] = on_circle(to);
    return {between(x0, x1), between(y0, y1)};
}

}  // namespace antiquad::detail
