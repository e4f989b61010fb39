#pragma once
// What lies between an end and the last sample that can be taken near it.

#include <antiquad/adaptive/numbers.hpp>

#include <algorithm>
#include <vector>

namespace antiquad::detail::adaptive {

/// Fits t |f| ~ t^s to the last samples on the way to an end, where t is the distance to it.
template <real_scalar Real>
class end_survey {
public:
    /// Each sample is no farther from the end than the one before.
    void add(const Real& distance, const Real& value) { points_.push_back({distance, distance * value}); }

    /// t |f| at the last sample.
    Real last_mass() const { return abs(points_.back().mass); }

    const Real& last_distance() const { return points_.back().distance; }

    /// Needs three samples, each 16 times farther from the end than the next, for two values of s.
    void fit(const Real& width) {
        std::vector<const point*> chosen;
        for (auto at = points_.rbegin(); at != points_.rend() && chosen.size() < 3; ++at) {
            if (chosen.empty() || at->distance >= 16 * chosen.back()->distance) chosen.push_back(&*at);
        }
        if (chosen.size() < 3) return;
        const auto slope = [](const point& near, const point& far) {
            return (log2_magnitude(far.mass) - log2_magnitude(near.mass)) /
                   (log2_magnitude(far.distance) - log2_magnitude(near.distance));
        };
        outer_ = slope(*chosen[0], *chosen[1]);
        inner_ = slope(*chosen[1], *chosen[2]);
        depth_ = log2_magnitude(width) - log2_magnitude(chosen[0]->distance);
        // With t^s log^k t, each slope is s - k / L, for L the logarithmic mean of the two values of |log t|.
        const auto mean_log = [](const point& near, const point& far) {
            const double a = -log2_magnitude(near.distance), b = -log2_magnitude(far.distance);
            return (a - b) / std::log(a / b);
        };
        const double deep = mean_log(*chosen[0], *chosen[1]), shallow = mean_log(*chosen[1], *chosen[2]);
        limit_ = shallow > 1 ? (outer_ * deep - inner_ * shallow) / (deep - shallow) : outer_;
        keeps_sign_ = (chosen[0]->mass > 0) == (chosen[1]->mass > 0) && (chosen[1]->mass > 0) == (chosen[2]->mass > 0);
    }

    /// t |f| follows one power, which does not fall, as far as the samples go.
    bool diverges() const {
        const bool is_deep = depth_ >= 0.75 * static_cast<double>(precision_bits<Real>());
        return is_deep && keeps_sign_ && std::max(outer_, inner_) <= 1e-9 && std::abs(outer_ - inner_) <= 0.01 &&
               limit_ <= 0.002;
    }

    /// A bound, if the power holds, on the integral beyond the last sample, less t f if the sum already holds that.
    /// Infinite where t |f| has fallen too little to tell a power from 1 / |log t|, whose integral diverges.
    Real remainder(bool is_counted) const {
        const double s = std::min(outer_, inner_);
        if (!(outer_ * depth_ >= 6 && inner_ * depth_ >= 6)) return infinity<Real>();
        const double spread = std::max(std::abs(1 / s - 1), std::abs(1 / std::max(outer_, inner_) - 1));
        return last_mass() * static_cast<Real>(4 * (is_counted ? spread : 1 / std::min(s, 1.0)));
    }

private:
    struct point {
        Real distance;
        Real mass;  ///< t f.
    };

    std::vector<point> points_;
    double outer_ = 0, inner_ = 0;  ///< s between the last two samples chosen, and between the two before.
    double limit_ = 0;              ///< What s tends to, if logarithms account for the change between those.
    double depth_ = 0;              ///< log2(width / t) at the last sample.
    bool keeps_sign_ = false;
};

}  // namespace antiquad::detail::adaptive
