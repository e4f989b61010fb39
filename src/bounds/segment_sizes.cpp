#include "bounds/segment_sizes.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "balls/intervals.hpp"

namespace antiquad::detail {

segment_sizes::segment_sizes(const segment& whole, const magnitude& ray_ratio, context& shared) {
    if (whole.is_tail()) {
        ray_.emplace(ball(accurate_constant(whole.lower.at, probe_bits).lower()), shared);
        return;
    }
    const interval_frame frame(whole.lower.at, whole.upper.at);
    bits_ += frame.position_bits;
    const ball_precision scope(bits_);
    range_ = hull(frame.lower, frame.upper);
    length_ = frame.length.upper();
    side_ = frame.lower > 1 ? 1 : frame.upper < -1 ? -1 : 0;
    const magnitude near = (side_ > 0 ? frame.lower : frame.upper).lower();
    if (side_ != 0 && length_ >= ray_ratio * near) ray_.emplace(ball(near), shared);
}

expr segment_sizes::mirrored(expr e) const { return substitute(e, side_ * e->owner->variable()); }

ball segment_sizes::values(expr e) const {
    const ball_precision scope(bits_);
    return evaluate(e, range_);
}

ball segment_sizes::sample(expr e) const {
    const ball_precision scope(bits_);
    return evaluate(e, ray_ ? side_ * ray_->start() : range_.midpoint());
}

magnitude segment_sizes::supremum(expr e) {
    const magnitude direct = values(e).upper();
    return ray_ ? std::min(direct, ray_->supremum(mirrored(e))) : direct;
}

magnitude segment_sizes::integral(expr e) {
    magnitude on_ray = ray_ ? ray_->integral_bound(mirrored(e)) : magnitude::infinity();
    if (!length_.is_finite()) return on_ray;
    return std::min(on_ray, (on_ray.is_finite() ? values(e).upper() : supremum(e)) * length_);
}

/// A ball cannot keep its near end across many orders of magnitude. Nor does it see terms cancel, as they may all along
/// a graded segment.
magnitude direct_bound(const segment& whole, context& shared) {
    const expr f = whole.map->integrand;
    shared.work.spend_probes();
    segment_sizes sizes(whole, magnitude(0x1p20), shared);
    if (whole.map->logarithms > 0 && sizes.values(f).contains_zero())
        return segment_sizes(whole, {}, shared).integral(f);
    return sizes.integral(f);
}

}  // namespace antiquad::detail
