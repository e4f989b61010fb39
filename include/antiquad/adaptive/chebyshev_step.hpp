#pragma once
// One solve on a piece, with its error. The evidence is the decay of the Chebyshev coefficients and the misfit at
// samples off the grid; agreement with an earlier solve is never used. The constants are empirical.

#include <antiquad/adaptive/piece_solution.hpp>
#include <antiquad/adaptive/piece_state.hpp>
#include <antiquad/chebyshev/transform.hpp>
#include <antiquad/rules/detail/node_cache.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

template <real_scalar Real>
class chebyshev_step {
public:
    chebyshev_step(piece_state<Real>& state, integrand<Real>& f)
        : state_(state),
          part_(state.part),
          f_(f),
          n_(state.order),
          width_(part_.width()),
          grid_(cached_table<Real>(n_, n_, [n = n_] { return chebyshev_grid<Real>(n); })) {}

    /// Takes `order` samples and judges nothing.
    void solve_once() {
        take_samples(false);
        if (count_non_finite() > 0) throw non_finite_verdict();
        solve(1 / sqrt(epsilon_));
        state_.series = std::move(series_);
    }

    /// Takes `order` samples, and the probes if the piece has none. Any further solve is aimed at the target.
    void solve_and_judge(const Real& relative_target, bool may_use_tanh_sinh, bool keep_series) {
        take_samples(!state_.ends);
        if (const std::size_t count = count_non_finite(); count > 0) return avoid_non_finite(count, may_use_tanh_sinh);
        solve(Real(32));
        measure_coefficients();
        measure_misfits();
        judge(relative_target, may_use_tanh_sinh && !is_near_declared_point());
        if (state_.next != remedy::none) remember_samples();
        if (keep_series) state_.series = std::move(series_);
    }

private:
    void take_samples(bool with_probes) {
        const Real radius = width_ / 2;
        nodes_.reserve(n_ + probe_count);
        for (std::size_t j = 0; j < n_; ++j) {
            const Real y = grid_->node(j);
            nodes_.push_back(y > 0 ? node_at(part_.upper, (y - 1) * radius) : node_at(part_.lower, (y + 1) * radius));
        }
        if (with_probes) {
            nodes_.push_back(node_at(part_.lower, epsilon_ * width_));
            nodes_.push_back(node_at(part_.upper, -epsilon_ * width_));
            const bool at_peak = part_.factor && part_.factor->kind == term_kind::pole_pair &&
                                 part_.lower < part_.factor->point && part_.factor->point < part_.upper;
            nodes_.push_back(at_peak ? sample<Real>{part_.factor->point, Real(0)}
                                     : node_at(part_.lower, width_ * inner_probe<Real>()));
        }
        f_.evaluate(part_, nodes_);
        if (with_probes) state_.ends = {{nodes_[n_], nodes_[n_ + 1]}};
    }

    /// Then splitting serves better than tanh-sinh, even if the factor was given up: the weight is exact at any node.
    bool is_near_declared_point() const {
        const weight_term<Real>* planned = part_of(part_, part_.lower, part_.upper).factor;
        return part_.factor || (planned && !planned->is_wave());
    }

    std::span<const sample<Real>> grid_samples() const { return {nodes_.data(), n_}; }

    /// Also leaves the regular part at the nodes in values_, and its variation.
    std::size_t count_non_finite() {
        const bool has_cofactor = f_.has_cofactor(part_);
        std::size_t count = 0;
        values_.clear();
        values_.reserve(n_);
        variation_ = largest_ = mean_ = 0;
        for (std::size_t j = 0; j < n_; ++j) {
            const Real& sampled = nodes_[j].value;
            values_.push_back(f_.regular_part(part_, nodes_[j]));
            if (!isfinite(values_[j])) {
                if (count++ == 0 || isnan(values_[j])) culprit_ = j;
                continue;
            }
            const Real size = abs(values_[j]);
            if (size > largest_) largest_ = size;
            mean_ += size;
            if (j == 0) continue;
            const Real step = abs(sampled - nodes_[j - 1].value);
            if (!has_cofactor) {
                variation_ += step;
            } else {
                variation_ +=
                    abs(sampled != 0 ? Real(step / sampled * size) : f_.times_cofactor(step, part_, nodes_[j]));
            }
        }
        mean_ /= static_cast<long>(n_);
        return count;
    }

    verdict non_finite_verdict() const {
        const std::string place = describe_place(part_.to_x(nodes_[culprit_].u));
        if (isnan(values_[culprit_])) return {status::undefined, "the integrand is not a number at " + place};
        return {status::not_converged, "the integrand overflows at " + place + ": rescale it, or use an MPFR type"};
    }

    /// One such sample may be a removable or singular point. Far out in a tail, an intermediate may have overflowed.
    void avoid_non_finite(std::size_t count, bool may_use_tanh_sinh) {
        const bool reaches_infinity = part_.reaches_infinity() && may_use_tanh_sinh;
        if (count > 1 && !reaches_infinity && part_.has_room()) throw non_finite_verdict();
        state_.error = infinity<Real>();
        state_.unresolved = true;
        state_.next = reaches_infinity ? remedy::tanh_sinh : part_.has_room() ? remedy::split : remedy::none;
        if (!reaches_infinity) state_.trouble = nodes_[culprit_].u;
    }

    /// Gives up a factor that would amplify rounding more than `tolerated` times, unless it is singular on the piece.
    void solve(const Real& tolerated) {
        state_.history.bulk = width_ * std::min<Real>(abs(values_.front()), abs(values_.back()));
        require_headroom(largest_);
        series_ = grid_->interpolate(std::move(values_));
        if (part_.factor) {
            response_ = sensitivity_of(part_, series_);
            const bool is_needed = part_.ends_at(*part_.factor) || part_.is_hypersingular();
            if (!is_needed && !(response_.rounding <= tolerated * largest_ * response_.smooth)) {
                part_.factor = nullptr;
                if (count_non_finite() > 0) throw non_finite_verdict();
                return solve(tolerated);
            }
        } else {
            response_ = {width_, width_, std::max(width_, underflow_) * mean_};
        }
        state_.value =
            part_.is_hypersingular() ? finite_part(part_, series_) : piece_solution<Real>(part_, series_)(part_.upper);
        state_.magnitude = mean_ * response_.smooth;
        require_headroom(state_.magnitude + abs(state_.value));
        if (!isfinite(state_.value)) throw overflow_verdict();
    }

    /// The estimates add up about n^2 terms of that size.
    void require_headroom(const Real& size) const {
        if (f_.headroom() == 0 && !isfinite(scaled(size, 24))) throw needs_headroom{};
    }

    /// The largest of the last coefficients, the same half-way, and the noise that rounding leaves in a sample.
    void measure_coefficients() {
        const std::size_t window = std::max<std::size_t>(4, n_ / 8);
        Real envelope = 0, slope = 0;
        for (std::size_t k = n_ - 1; k > 0; --k) {
            const Real size = abs(series_[k]);
            if (size > envelope) envelope = size;
            if (k == n_ - window) tail_ = envelope;
            if (k == n_ / 2 - window) half_way_ = envelope;
            slope += size * static_cast<long>(k);
        }
        const Real zero = 0;
        const Real blur = std::max(f_.blur(part_, part_.lower, zero), f_.blur(part_, part_.upper, zero));
        jitter_ = epsilon_ * (blur / width_ * variation_ + slope);
        jitter_ += epsilon_ * largest_ * sampled_roundings(part_);
        noise_ = 2 * (epsilon_ * (largest_ == 0 ? largest_ : std::max(largest_, underflow_)) + jitter_);
    }

    Real misfit(const sample<Real>& at, const Real& y) const {
        return abs(f_.regular_part(part_, at) - evaluate_series(series_, y));
    }

    /// A probe that is not finite says nothing of the series, but it marks a difficult end.
    void measure_misfits() {
        for (std::size_t side = 0; side < 2; ++side) {
            const Real gap = misfit((*state_.ends)[side], Real(side == 0 ? -1 : 1));
            has_bad_end_ = has_bad_end_ || !isfinite(gap);
            if (isfinite(gap)) end_misfit_ = std::max(end_misfit_, gap);
        }
        const auto check = [&](const sample<Real>& at) {
            const Real gap = misfit(at, 2 * (((at.u - part_.lower) + at.low) / width_) - 1);
            if (!isfinite(gap) || (worst_witness_ && gap <= inner_misfit_)) return;
            inner_misfit_ = gap;
            worst_witness_ = &at;
        };
        for (const sample<Real>& witness : state_.witnesses) check(witness);
        if (nodes_.size() > n_) check(nodes_.back());
    }

    void judge(const Real& relative_target, bool may_use_tanh_sinh) {
        const Real misfit = std::max(inner_misfit_, end_misfit_);
        const bool avoid_end = has_bad_end_ && may_use_tanh_sinh;
        state_.unresolved = state_.maybe_noise = false;
        if (2 * tail_ <= noise_ && misfit <= 8 * noise_ && 1024 * tail_ <= largest_ && !avoid_end) {
            return settle(misfit);
        }
        const double bits_a_term = 2 * (log2_magnitude(half_way_) - log2_magnitude(tail_)) / static_cast<double>(n_);
        const bool decays = bits_a_term >= 0.75 && misfit <= 16 * tail_ + 8 * noise_ && !avoid_end;
        // Without a factor, what hides between an end and the nearest node has only that much room.
        const Real at_ends = part_.factor ? end_misfit_ : Real(4 * end_misfit_ / static_cast<long>(n_ * n_));
        const long safety = decays ? 4 : part_.factor ? std::max(32L, static_cast<long>(n_)) : 32;
        state_.error = response_.mass * (safety * tail_ + 2 * (inner_misfit_ + at_ends)) + rounding_error();
        if (decays) return raise_order(bits_a_term, relative_target);

        const Real roughness = std::max(tail_, misfit);
        lineage<Real>& history = state_.history;
        history.calm_splits = roughness <= 2 * history.roughness ? history.calm_splits + 1 : 0;
        history.roughness = roughness;
        state_.unresolved = true;
        state_.maybe_noise = tail_ <= 4096 * epsilon_ * largest_ && misfit <= 16 * tail_ && !avoid_end;
        const bool end_is_worst = avoid_end || end_misfit_ > 4 * std::max(tail_, inner_misfit_);
        state_.next = may_use_tanh_sinh && end_is_worst && part_.has_room() ? remedy::tanh_sinh : remedy::split;
        if (avoid_end && part_.has_room()) state_.error = infinity<Real>();
    }

    /// Noise averages out over a plain piece, unless it is so narrow that a spike can hide between two numbers.
    Real rounding_error() const {
        const Real noise = part_.factor ? noise_ : part_.has_room() ? Real(jitter_ / 4) : Real(64 * jitter_);
        if (largest_ == 0 && std::all_of(nodes_.begin(), nodes_.end(), [](const auto& at) { return at.value == 0; }))
            return Real(0);
        // The function is seen at one number or two, which say nothing of what lies between.
        const bool is_unseen = !f_.takes_distance() && width_ <= 2 * epsilon_ * part_.extent();
        const Real unseen = is_unseen ? Real(2 * largest_ * response_.mass) : Real(0);
        const Real faint = largest_ * epsilon_ < underflow_ ? response_.mass : Real(0);
        const Real underflow = underflow_ * static_cast<long>(n_) * (1 + faint);
        return 4 * epsilon_ * (response_.rounding + underflow) + response_.smooth * noise + unseen;
    }

    /// The series is as good as the samples. Only where the factor is large and the rest small can a split do better.
    void settle(const Real& misfit) {
        state_.error = rounding_error() + response_.smooth * (2 * tail_ + (part_.factor ? misfit : Real(0)));
        const bool lopsided = part_.factor && !part_.factor->is_wave() && !part_.is_hypersingular() &&
                              largest_ * response_.mass > 8 * abs(state_.value);
        state_.next = lopsided ? remedy::split : remedy::none;
    }

    void raise_order(double bits_a_term, const Real& relative_target) {
        const Real goal = std::max<Real>(relative_target / 16, epsilon_ / 4) * mean_;
        const double missing = (log2_magnitude(tail_) - log2_magnitude(goal)) / bits_a_term;
        const auto n = static_cast<double>(n_);
        const double wanted = (n + (missing > 0 ? missing : 0)) * 8 / 7;
        state_.order = transform_size_at_least(static_cast<std::size_t>(std::clamp(wanted, 1.5 * n, 4 * n)));
        state_.next = remedy::interpolate;
        state_.unresolved = n_ <= first_order && bits_a_term < 1.5;  // So few terms may fall that far by chance.
    }

    /// Keeps the sample that fitted worst, so that a narrow peak, once seen, is not lost; and a small grid whole.
    void remember_samples() {
        std::vector<sample<Real>> kept;
        if (worst_witness_) kept.push_back(*worst_witness_);
        if (n_ <= 32) kept.insert(kept.end(), grid_samples().begin(), grid_samples().end());
        state_.witnesses = std::move(kept);
    }

    piece_state<Real>& state_;
    piece<Real>& part_;
    integrand<Real>& f_;
    std::size_t n_;
    Real width_;
    Real epsilon_ = epsilon<Real>();
    Real underflow_ = underflow_threshold<Real>();
    std::shared_ptr<const chebyshev_grid<Real>> grid_;
    std::vector<sample<Real>> nodes_;  ///< The grid, then any probes.
    std::vector<Real> values_;
    std::size_t culprit_ = 0;  ///< A node whose value is not finite.
    chebyshev_series<Real> series_;
    sensitivity<Real> response_{};
    Real largest_ = 0, mean_ = 0;  ///< Of the regular part's size.
    Real variation_ = 0;           ///< Of the caller's function, as it enters the regular part.
    Real tail_ = 0, half_way_ = 0;
    Real jitter_ = 0;  ///< What rounding a node does to a sample.
    Real noise_ = 0;
    Real end_misfit_ = 0, inner_misfit_ = 0;
    bool has_bad_end_ = false;
    const sample<Real>* worst_witness_ = nullptr;
};

}  // namespace antiquad::detail::adaptive
