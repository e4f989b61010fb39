#pragma once
// The tanh-sinh rule on a piece that has an undeclared singularity at an end.
//
// The trapezoidal rule errs by the Fourier transform of its terms at the sampling frequency. The difference of two
// levels is only the real part of that transform at half the frequency, and can vanish by chance. The estimate here
// is the modulus at 3/8 of the frequency, which does not depend on where a kink lies among the nodes.

#include <antiquad/adaptive/end_survey.hpp>
#include <antiquad/adaptive/far_probe.hpp>
#include <antiquad/adaptive/piece_state.hpp>
#include <antiquad/rules/detail/de_nodes.hpp>
#include <antiquad/rules/detail/node_cache.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

namespace antiquad::detail::adaptive {

template <real_scalar Real>
class tanh_sinh_step {
public:
    tanh_sinh_step(piece_state<Real>& state, integrand<Real>& f)
        : state_(state), part_(state.part), f_(f), radius_(part_.width() / 2) {
        sums_.fill(Real(0));
    }

    /// Halves the step until the error is under the target, or ceases to fall fast, or the work limit is near.
    void run(const target<Real>& aim) {
        state_.next = remedy::split;
        if (!survey(0) || !survey(1)) return;
        double last_gain = 0;
        while (halve_step()) {
            const double gain = judge();
            if (reach_[0] + reach_[1] < state_.least_order) {
                state_.next = remedy::split;
                continue;
            }
            if (state_.next == remedy::none || (!state_.unresolved && 2 * state_.error <= aim.for_value(state_.value)))
                return;
            if (level_ >= 2 && (state_.unresolved || gain < 1.3 * last_gain)) break;
            last_gain = gain;
        }
        state_.unresolved = true;
    }

private:
    using table = std::vector<de_node<Real>>;

    /// The steps to a unit of u at level 0, from 4 to 7; each level doubles them. They are chosen so that some level
    /// has just the (bits + 35) / 4 that full precision usually takes.
    static std::size_t first_steps() {
        auto steps = static_cast<std::size_t>(precision_bits<Real>() + 35) / 4;
        while (steps > 7) steps = (steps + 1) / 2;
        return steps;
    }

    /// The nodes that are new at a level, with u from `unit` up to unit + 1.
    static std::shared_ptr<const table> nodes_of(int level, std::size_t unit) {
        const std::size_t steps = first_steps() << level, stride = level == 0 ? 1 : 2;
        return cached_table<Real>(64 * unit + static_cast<std::size_t>(level), 2 * steps / stride, [=] {
            table nodes;
            for (std::size_t k = unit * steps + stride - 1; k < (unit + 1) * steps; k += stride) {
                nodes.push_back(de_node_at<Real>(de_map::tanh_sinh, Real(k) / steps));
            }
            return nodes;
        });
    }

    const Real& end(std::size_t side) const { return part_.end(side); }

    sample<Real> place(std::size_t side, const de_node<Real>& node) const {
        return node_at(end(side), side == 0 ? Real(radius_ * node.offset) : Real(-radius_ * node.offset));
    }

    void add(std::size_t side, std::size_t k, const Real& term) {
        sums_[(side == 0 ? 8 - k % 8 : k) % 8] += term;
        size_ += abs(term);
    }

    /// Walks from the middle to one end at the first level, as far as the terms count and can be had. Sets how far
    /// later levels go, and what they leave out. False if the rule cannot be used.
    bool survey(std::size_t side) {
        const std::size_t steps = first_steps();
        std::shared_ptr<const table> nodes;
        end_survey<Real> approach;
        std::size_t small_in_a_row = 0;
        bool is_clamped = false;
        Real distance = radius_, last_value = 0, last_blur = 0;
        for (std::size_t k = side; small_in_a_row < 2 || k <= 2 * steps; ++k) {
            if (!nodes || k % steps == 0) nodes = nodes_of(0, k / steps);
            const de_node<Real>& node = (*nodes)[k % steps];
            if (vanishes(node.offset, Real(1)) || vanishes<Real>(radius_ * node.offset, radius_)) break;
            if (!f_.can_afford(1)) return false;
            sample<Real> at = place(side, node);
            f_.evaluate(part_, {&at, 1});
            const Real value = f_.regular_part(part_, at);
            // This far out, a sudden 0 comes from an overflow within the function.
            const bool drops = value == 0 && small_in_a_row == 0 && node.offset < epsilon_ * epsilon_ && size_ > 0;
            if (drops || !isfinite(value)) {
                if (small_in_a_row == 0 && node.offset > 16 * sqrt(epsilon_)) return false;
                break;
            }
            const Real term = radius_ * node.weight * value;
            add(side, k, term);
            small_in_a_row = 64 * abs(term) < epsilon_ * size_ ? small_in_a_row + 1 : 0;
            if (small_in_a_row <= 1) reach_[side] = k;

            const Real blur = f_.blur(part_, at.u, at.low);
            if (k > 1) jitter_ += std::min(blur, last_blur) * abs(value - last_value);
            last_blur = blur;
            last_value = value;
            const bool is_exact = f_.takes_distance() && !part_.is_mapped() && blur < abs(at.u);
            distance = is_exact ? Real(radius_ * node.offset) : Real(abs(f_.held(part_, at) - end(side)));
            is_clamped = distance > 2 * radius_ * node.offset;
            approach.add(distance, value);
        }
        if (reach_[side] == 0) return false;
        if (16 * approach.last_mass() > epsilon_ * size_ / static_cast<long>(steps)) {
            return bound_remainder(side, approach, is_clamped && small_in_a_row > 0);
        }
        return true;
    }

    /// False if the integrand turns integrable only far beyond the nodes. The piece is then to be split there.
    bool bound_remainder(std::size_t side, end_survey<Real>& approach, bool is_counted) {
        approach.fit(2 * radius_);
        if (approach.diverges()) {
            if (const auto depth =
                    find_fall_towards(f_, part_, side, 1, approach.last_distance(), approach.last_mass())) {
                state_.trouble = node_near(part_, side, *depth).u;
                state_.error = infinity<Real>();
                return false;
            }
            throw verdict{status::divergent, "the integral diverges at " + describe_place(part_.to_x(end(side))) +
                                                 ", as far as this type can tell"};
        }
        const Real remainder = approach.remainder(is_counted);
        if (remainder > remainder_) state_.trouble = end(side);
        remainder_ += remainder;
        return true;
    }

    /// False if the work limit forbids it, or a sample is not finite.
    bool halve_step() {
        if (!f_.can_afford(reach_[0] + reach_[1])) return false;
        for (std::size_t i = 0; i < 4; ++i) sums_[i] += sums_[i + 4];
        for (std::size_t i = 4; i-- > 0;) {
            std::swap(sums_[2 * i], sums_[i]);
            sums_[2 * i + 1] = 0;
        }
        ++level_;
        const std::size_t per_unit = first_steps() << (level_ - 1);
        std::vector<sample<Real>> batch;
        for (std::size_t side = 0; side < 2; ++side) {
            for (std::size_t first = 0; first < reach_[side]; first += per_unit) {
                const auto nodes = nodes_of(level_, first / per_unit);
                batch.clear();
                for (std::size_t i = 0; i < std::min(per_unit, reach_[side] - first); ++i) {
                    batch.push_back(place(side, (*nodes)[i]));
                }
                f_.evaluate(part_, batch);
                for (std::size_t i = 0; i < batch.size(); ++i) {
                    add(side, 2 * (first + i) + 1, radius_ * (*nodes)[i].weight * f_.regular_part(part_, batch[i]));
                }
            }
            reach_[side] *= 2;
        }
        return isfinite(size_);
    }

    /// Records the sum and its error. Returns the bits by which the transform falls from 1/8 to 3/8 of the frequency.
    double judge() {
        const std::array<Real, 8>& s = sums_;
        const Real half_root = sqrt(Real(2)) / 2;
        const Real real = s[0] - s[4], real_odd = half_root * ((s[1] - s[5]) - (s[3] - s[7]));
        const Real imaginary = s[2] - s[6], imaginary_odd = half_root * ((s[1] - s[5]) + (s[3] - s[7]));
        const Real even = (s[0] + s[4]) + (s[2] + s[6]), odd = (s[1] + s[5]) + (s[3] + s[7]);
        const Real step = Real(1) / (first_steps() << level_);
        const Real low = step * (abs(real + real_odd) + abs(imaginary_odd + imaginary));
        const Real high = step * std::max<Real>(abs(real - real_odd) + abs(imaginary_odd - imaginary), abs(even - odd));

        state_.value = step * (even + odd);
        state_.magnitude = step * size_;
        // Rounding in a sum of m terms grows as sqrt(m).
        const Real roundings = 4 + sqrt(Real(reach_[0] + reach_[1])) / 8;
        const Real underflow = size_ == 0 ? size_ : Real(underflow_threshold<Real>() * (reach_[0] + reach_[1]));
        const Real floor = epsilon_ * (roundings * (state_.magnitude + underflow) + jitter_) + remainder_;
        const bool is_settled = high <= floor;
        state_.unresolved = !is_settled && 128 * high > low;
        state_.maybe_noise = false;
        state_.error = floor + (state_.unresolved ? 32 : 4) * high;
        if (is_settled) state_.next = remedy::none;
        return log2_magnitude(low) - log2_magnitude(high);
    }

    piece_state<Real>& state_;
    const piece<Real>& part_;
    integrand<Real>& f_;
    Real radius_;
    Real epsilon_ = epsilon<Real>();
    int level_ = 0;
    std::array<std::size_t, 2> reach_ = {0, 0};  ///< The index of the last node on the lower and the upper side.
    std::array<Real, 8> sums_;                   ///< Of the terms, by their signed index modulo 8.
    Real size_ = 0;                              ///< Of the terms' absolute values.
    Real jitter_ = 0;                            ///< What rounding the nodes does to the integral, in epsilons.
    Real remainder_ = 0;
};

}  // namespace antiquad::detail::adaptive
