#pragma once
// The first thing tried on a piece. The integrand is taken as w g, where w is a declared power or pole, or the powers
// found at the ends, or 1. Then the integral is sum_k c_k m_k, for the Chebyshev coefficients c of g and the moments
// m of w. The evidence for the error is as in chebyshev_step, and the constants are likewise empirical.

#include <antiquad/adaptive/end_law.hpp>
#include <antiquad/adaptive/moments.hpp>
#include <antiquad/adaptive/piece_state.hpp>
#include <antiquad/adaptive/product_grid.hpp>
#include <antiquad/adaptive/product_weight.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

template <real_scalar Real>
class product_rule_step {
public:
    static bool applies(const piece_state<Real>& state) {
        const piece<Real>& part = state.part;
        return !part.is_wave_tail() && part.has_room() && product_weight<Real>::covers(part) &&
               state.least_order <= grid::greatest_size();
    }

    /// `shares_samples` keeps to few orders, so that the parts of a vector meet the same nodes.
    product_rule_step(piece_state<Real>& state, integrand<Real>& f, const target<Real>& aim, bool shares_samples)
        : state_(state), part_(state.part), f_(f), aim_(aim), shares_samples_(shares_samples), weight_(part_, f) {}

    /// Raises the order until the target is met, or rounding is. Otherwise it leaves the piece another remedy.
    void run() {
        const bool is_retry = std::exchange(state_.has_tried_product_rule, true);
        state_.next = remedy::interpolate;
        std::size_t n = std::max(state_.order, first_look);
        if (state_.least_order <= 2 * first_look) n = std::max(n, state_.least_order);
        n = usable_order(n);
        state_.order = first_order;
        for (bool is_first = true; f_.can_afford(n + (is_first ? probe_count : 0)); is_first = false) {
            take_samples(n, is_first);
            if (!fit()) return;
            if (is_first) has_singular_end_ = !(end_misfit_ <= 4 * std::max(tail_, inner_misfit_));
            if (!is_final()) seek_laws();
            const bool is_zero = largest_ + end_misfit_ + inner_misfit_ == 0 && !f_.has_cofactor(part_);
            if (is_resolved_ && !isnormal(error_) && !is_zero) return;  // Near an end of the range.
            if (is_final() && n >= state_.least_order) return accept();
            n = next_order();
            if (n == 0) return give_up(is_retry);
            state_.witnesses.assign(1, worst_witness_);
        }
    }

private:
    using grid = product_grid<Real>;

    std::size_t size() const { return series_.size(); }

    std::size_t usable_order(std::size_t n) const {
        std::size_t shared = first_look;
        while (shared < n) shared *= 2;
        return std::min(grid::size_at_least(shares_samples_ ? shared : n), grid::size_at_least(grid::greatest_size()));
    }

    /// The grid, falling; and at first an inner probe, and one at each end.
    void take_samples(std::size_t n, bool with_probes) {
        grid_ = grid::of_size(n);
        nodes_.resize(n + (with_probes ? probe_count : 0));
        for (std::size_t j = 0; j < n / 2; ++j) {
            const Real offset = width_ * grid_->offset(j);
            nodes_[j] = node_at(part_.upper, -offset);
            nodes_[n - 1 - j] = node_at(part_.lower, offset);
        }
        if (with_probes) {
            nodes_[n] = node_at(part_.lower, width_ * inner_probe<Real>());
            for (std::size_t end = 0; end < 2; ++end) nodes_[n + 1 + end] = weight_.first_probe(end);
        }
        f_.evaluate(part_, nodes_);
        if (with_probes) {
            inner_probe_ = nodes_[n];
            for (std::size_t end = 0; end < 2; ++end) weight_.note_first_probe(end, nodes_[n + 1 + end]);
            nodes_.resize(n);
        }
    }

    /// Interpolates g, and finds the integral and its error. False if a node's value is not finite.
    bool fit() {
        weight_.smooth_parts(nodes_, values_);
        measure_values();
        if (!isfinite(mean_)) return false;
        grid_->interpolate(values_, series_);
        measure_coefficients();
        const typename product_weight<Real>::sum total = weight_.integrate(series_);
        const Real misfit_error = measure_misfits();

        const auto n = static_cast<long>(size());
        is_settled_ =
            2 * tail_ <= noise_ && std::max(inner_misfit_, end_misfit_) <= 8 * noise_ && 1024 * tail_ <= largest_;
        // Rounding within the function, as in log(1 + x) / x, is greatest at one node: it makes a flat, faint tail.
        // The last coefficients see only about 4 / n of that, as the node is near a root of each.
        is_noisy_ =
            !is_settled_ && tail_ <= 1024 * epsilon_ * largest_ && before_tail_ <= 4 * tail_ && fits(1 + n / 10);
        // So few terms as the first may fall a good way by chance.
        const bool decays = !is_settled_ && rate_ >= (size() <= first_look ? 1.25 : 0.375) && fits(1);
        is_resolved_ = is_settled_ || is_noisy_ || decays;
        const long safety = is_settled_ ? 2 : is_noisy_ ? 8 : rate_ >= 0.75 ? 4 : 32;
        const Real rounding = weight_.is_plain() ? Real(5 * epsilon_ * mean_ + jitter_ / 2)
                                                 : Real(epsilon_ * (total.roundings * largest_ + slope_) + jitter_);
        const Real spike = is_noisy_ ? Real(weight_.share_of_end_node(grid_->offset(0)) * n) : Real(0);
        const Real inner = is_settled_ && weight_.is_plain() ? Real(0) : Real(2 * inner_misfit_);
        value_ = weight_.to_piece(total.value);
        magnitude_ = weight_.to_piece(total.mass * mean_);
        error_ = weight_.to_piece(total.mass * ((safety + spike) * tail_ + inner + misfit_error + rounding));
        if (const Real most = width_ * (largest_ + end_misfit_ + inner_misfit_);
            !is_resolved_ && weight_.is_plain() && most <= aim_.negligible) {
            is_settled_ = is_resolved_ = true;
            error_ = 2 * most;
        }
        return true;
    }

    void measure_values() {
        Real largest = 0, sum = 0, drift = 0;
        for (std::size_t j = 0; j < values_.size(); ++j) {
            const Real magnitude = abs(values_[j]);
            if (magnitude > largest) largest = magnitude;
            sum += magnitude;
            if (j > 0) drift += abs((values_[j] - values_[j - 1]) * nodes_[j].u);
        }
        largest_ = largest;
        mean_ = sum / static_cast<long>(values_.size());
        const std::size_t last = values_.size() - 1;
        const Real end_step = std::max<Real>(abs(values_[0] - values_[1]), abs(values_[last] - values_[last - 1]));
        end_jitter_ = epsilon_ * end_step / (grid_->offset(1) - grid_->offset(0)) * (1 + part_.extent() / width_);
        jitter_ = epsilon_ * (drift / width_ + largest * sampled_roundings(part_));
        if (weight_.is_singular_off_zero()) jitter_ += end_jitter_ / 2;
        if (largest != 0 && largest * epsilon_ < underflow_threshold<Real>())
            jitter_ += 4 * epsilon_ * static_cast<long>(last) * underflow_threshold<Real>();
    }

    /// The largest of the last few coefficients, and of those from a little earlier, from 3/4 and from half-way.
    void measure_coefficients() {
        const std::size_t n = size(), window = 4 + n / 64;
        const auto largest_of = [&](std::size_t first, std::size_t last, Real largest) {
            for (std::size_t k = first; k < last; ++k) largest = std::max<Real>(largest, abs(series_[k]));
            return largest;
        };
        tail_ = largest_of(n - window, n, Real(0));
        before_tail_ = largest_of(n - 2 * window, n - window, tail_);
        late_envelope_ = largest_of(3 * n / 4 - window, n - 2 * window, before_tail_);
        const Real half_way = largest_of(n / 2 - window, 3 * n / 4 - window, late_envelope_);
        Real even = 0, odd = 0, slope = 0;
        for (std::size_t k = n; k > 0; k -= 2) {
            even += series_[k - 2];
            odd += series_[k - 1];
            slope += (abs(series_[k - 1]) + (k > 2 ? Real(abs(series_[k - 2])) : Real(0))) * static_cast<long>(k - 1);
        }
        at_ends_ = {Real(even - odd), Real(even + odd)};
        slope_ = slope;
        noise_ = 2 * (epsilon_ * (largest_ + slope) + jitter_);
        rate_ = tail_ == 0 ? 0 : 2 * log2_magnitude<Real>(half_way / tail_) / static_cast<double>(n);
    }

    /// Returns what the misfits at the ends may do to the integral, against the mass of the weight.
    Real measure_misfits() {
        inner_misfit_ = 0;
        worst_witness_ = inner_probe_;
        const auto check = [&](const sample<Real>& at) {
            const Real y = 2 * (((at.u - part_.lower) + at.low) / width_) - 1;
            const Real gap = abs(weight_.smooth_part(at) - evaluate_in_pairs(series_, y));
            if (!isfinite(gap) || gap <= inner_misfit_) return;
            inner_misfit_ = gap;
            worst_witness_ = at;
        };
        check(inner_probe_);
        for (const sample<Real>& witness : state_.witnesses) check(witness);
        Real error = 0;
        for (std::size_t end = 0; end < 2; ++end) {
            const auto found = weight_.check_end(end, series_, at_ends_[end], grid_->offset(0));
            misfits_[end] = std::max<Real>(found.misfit - 2 * end_jitter_, Real(0));
            error += found.error;
        }
        end_misfit_ = std::max(misfits_[0], misfits_[1]);
        return error;
    }

    /// Whether the series meets the probes as well as its tail suggests. An error at the node nearest to an end, where
    /// rounding within the function is often greatest, is n times as large at that end as in a coefficient.
    bool fits(long slack) const {
        return inner_misfit_ <= slack * (16 * tail_ + 8 * noise_) &&
               end_misfit_ <= slack * (2 * static_cast<long>(size()) * tail_ + 8 * noise_);
    }

    Real allowed_error() const { return aim_.for_value(value_); }

    /// Whether no higher order is called for.
    bool is_final() const {
        if (is_settled_ || (is_resolved_ && error_ <= allowed_error())) return true;
        return is_noisy_ && error_ <= aim_.relative * 32 * abs(aim_.others + value_);
    }

    /// The order at which the coefficients would meet the target if they went on falling as they do. 0 if they do not.
    std::size_t predicted_order() const {
        constexpr double slowest = 0.375;
        if (!(rate_ >= slowest) || is_noisy_ || !fits(4)) return 0;
        const double to_target = log2_magnitude<Real>(error_ / allowed_error()) + 3;
        const double to_rounding = log2_magnitude<Real>(tail_ / (epsilon_ * largest_)) + 2;
        const auto n = static_cast<double>(size());
        const double wanted = std::max(1.08 * order_to_gain(std::min(to_target, to_rounding)), 1.25 * n);
        if (!(wanted <= 1.25 * static_cast<double>(grid::greatest_size()))) return 0;
        // A slow fall of few terms may be that of a power of k. A middling order tells, and wastes less.
        constexpr double telling = 72;
        return static_cast<std::size_t>(rate_ < 1.25 && n < telling && wanted > 2 * telling ? telling : wanted);
    }

    /// The order at which the coefficients will have fallen by so many more bits. Those of an entire function fall ever
    /// faster, by a rate that grows as log k.
    double order_to_gain(double bits) const {
        const auto n = static_cast<double>(size());
        const double late = 4 * log2_magnitude<Real>(late_envelope_ / tail_) / n, early = 2 * rate_ - late;
        if (!(early > 0 && late > 1.25 * early && bits > n)) return n + bits / rate_;
        const double growth = std::min(1.5 * (late - early), 0.8);  // For each doubling of k.
        constexpr double stride = 1.0625;
        double k = n;
        for (; bits > 0; k *= stride) bits -= (late + growth * std::log2(k / n)) * k * (stride - 1);
        return k;
    }

    /// Looks at the ends, the worse first, unless a modest order will do as things are.
    void seek_laws() {
        const std::size_t worse = misfits_[1] > misfits_[0] ? 1 : 0;
        for (const std::size_t end : {worse, 1 - worse}) {
            const std::size_t wanted = predicted_order();
            if (is_final() || (wanted > 0 && wanted <= 2 * size() && rate_ >= 1.25)) return;
            if (weight_.seek_law(end) && !fit()) is_resolved_ = is_settled_ = is_noisy_ = false;
        }
    }

    /// 0 if none would help.
    std::size_t next_order() const {
        const std::size_t wanted = is_final() ? state_.least_order : predicted_order();
        if (wanted == 0 || wanted > grid::greatest_size() + grid::greatest_size() / 4) return 0;
        const std::size_t n = usable_order(std::max(wanted, state_.least_order));
        return n > size() ? n : 0;
    }

    /// Where the weight is large and g small, or the reverse, a split lessens the rounding.
    void accept() {
        state_.value = value_;
        state_.error = error_;
        state_.magnitude = magnitude_;
        state_.unresolved = state_.maybe_noise = false;
        const bool is_lopsided =
            !weight_.is_plain() && !part_.is_hypersingular() && magnitude_ * (largest_ / mean_) > 8 * abs(value_);
        if (is_settled_ || is_noisy_) {
            state_.next = is_lopsided ? remedy::split : remedy::none;
        } else if (const std::size_t higher = usable_order(size() + size() / 2); higher > size()) {
            state_.next = remedy::product_rule;
            state_.order = higher;
        } else {
            state_.next = remedy::split;
        }
        if (state_.next != remedy::none && !state_.witnesses.empty()) state_.witnesses.assign(1, worst_witness_);
    }

    /// Tanh-sinh is for an end that follows no law. Two laws that one weight cannot hold are parted by a split.
    void give_up(bool is_retry) {
        if (!is_retry) {
            state_.value = isfinite(value_) ? value_ : Real(0);
            state_.magnitude = isfinite(magnitude_) ? magnitude_ : Real(0);
        }
        state_.history.roughness = std::max(tail_, inner_misfit_);
        const bool needs_split =
            part_.factor || weight_.has_refused_a_law() || (weight_.has_found_a_law() && is_resolved_);
        state_.next = has_singular_end_ && !needs_split ? remedy::tanh_sinh : remedy::split;
        if (size() <= 8 * first_look) state_.witnesses = std::move(nodes_);
        state_.witnesses.push_back(worst_witness_);
    }

    piece_state<Real>& state_;
    const piece<Real>& part_;
    integrand<Real>& f_;
    const target<Real>& aim_;
    bool shares_samples_;
    Real width_ = part_.width();
    Real epsilon_ = epsilon<Real>();
    product_weight<Real> weight_;
    decltype(grid::of_size(0)) grid_ = nullptr;
    std::vector<sample<Real>> nodes_;
    sample<Real> inner_probe_{}, worst_witness_{};
    std::vector<Real> values_;  ///< Of g.
    chebyshev_series<Real> series_;
    Real largest_ = 0, mean_ = 0;       ///< Of |g|.
    Real jitter_ = 0, end_jitter_ = 0;  ///< What rounding the nodes does to g on average, and at an end.
    Real slope_ = 0, noise_ = 0;        ///< The sum of k |c_k|; the rounding in a sample.
    Real tail_ = 0, before_tail_ = 0, late_envelope_ = 0;
    std::array<Real, 2> misfits_{};  ///< At each end, beyond what rounding explains.
    std::array<Real, 2> at_ends_{};  ///< The series there.
    double rate_ = 0;                ///< The bits by which the coefficients fall with each term.
    Real end_misfit_ = 0, inner_misfit_ = 0;
    Real value_ = 0, error_ = 0, magnitude_ = 0;
    bool is_settled_ = false, is_noisy_ = false, is_resolved_ = false;
    bool has_singular_end_ = false;  ///< The first series missed by most at an end.
};

}  // namespace antiquad::detail::adaptive
