#pragma once
// Runs a plan to a tolerance: applies each remedy to the pieces whose errors are largest.

#include <antiquad/adaptive/chebyshev_step.hpp>
#include <antiquad/adaptive/plan.hpp>
#include <antiquad/adaptive/product_rule_step.hpp>
#include <antiquad/adaptive/tanh_sinh_step.hpp>
#include <antiquad/adaptive/wave_tail_step.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

/// The relative error that is aimed at by default.
inline constexpr int default_epsilons = 128;

/// The relative error that is put down to rounding. A finite part differentiates its samples, which costs digits.
template <real_scalar Real>
Real attainable_error(sense meaning) {
    if (meaning == sense::finite_part) return sqrt(epsilon<Real>());
    return (precision_bits<Real>() > 32 ? 8192 : 512) * epsilon<Real>();
}

template <real_scalar Real>
struct totals {
    Real value = 0;
    Real magnitude = 0;
    Real final_error = 0;  ///< Of the pieces that have no remedy.
    Real open_error = 0;   ///< Of the others.
    Real largest_open = 0;

    Real error() const { return final_error + open_error; }
};

template <real_scalar Real>
class refinement {
public:
    refinement(planner<Real>& plan, std::vector<piece_state<Real>> pieces, integrand<Real>& f,
               const options<Real>& settings, goal wanted)
        : plan_(plan),
          f_(f),
          settings_(settings),
          goal_(wanted),
          relative_target_(settings.relative_tolerance ? *settings.relative_tolerance
                                                       : Real(default_epsilons * epsilon_)),
          absolute_target_(f.headroom() == 0 ? settings.absolute_tolerance
                                             : scaled(settings.absolute_tolerance, -f.headroom())),
          pieces_(std::move(pieces)) {}

    /// May throw a verdict.
    void run() {
        if (settings_.order) return solve_each_once();
        const auto by_precision = static_cast<std::size_t>(precision_bits<Real>() / 5);
        const std::size_t least =
            settings_.min_evaluations.value_or(std::min(by_precision, settings_.max_evaluations / 4));
        for (piece_state<Real>& state : pieces_) {
            state.least_order = least;
            if (state.next != remedy::none) start(state);
            sum_.value += state.value;
        }
        for (tally(); !out_of_work_ && !is_finished(); tally()) {
            const Real threshold = sum_.largest_open / 8;
            for (std::size_t i = 0, count = pieces_.size(); i < count && !out_of_work_; ++i) {
                if (pieces_[i].next != remedy::none && working_error(pieces_[i]) >= threshold) refine(i);
            }
        }
    }

    bool accepts(const Real& error) const {
        return isfinite(error) &&
               error <= allowance(settings_.relative_tolerance.value_or(attainable_error<Real>(settings_.sense)));
    }

    const totals<Real>& sum() const { return sum_; }
    const std::vector<piece_state<Real>>& pieces() const { return pieces_; }
    bool ran_out_of_work() const { return out_of_work_; }

private:
    /// The error that a relative tolerance allows.
    Real allowance(const Real& relative) const {
        const Real scale = goal_ == goal::antiderivative ? sum_.magnitude : Real(abs(sum_.value));
        return std::max<Real>(absolute_target_, relative * scale);
    }

    void tally() {
        sum_ = {};
        compensated_sum<Real> value;
        for (const piece_state<Real>& state : pieces_) {
            value.add(state.value);
            sum_.magnitude += state.magnitude;
        }
        sum_.value = value.value();
        if (!isfinite(sum_.magnitude) && f_.headroom() == 0) throw needs_headroom{};
        for (const piece_state<Real>& state : pieces_) {
            const Real error = working_error(state);
            (state.next == remedy::none ? sum_.final_error : sum_.open_error) += error;
            if (state.next != remedy::none && error > sum_.largest_open) sum_.largest_open = error;
        }
    }

    /// An unresolved feature may be the foot of a peak, so its error counts only once three splits have not raised it.
    Real working_error(const piece_state<Real>& state) const {
        if (isnan(state.error)) return infinity<Real>();
        const bool is_trusted = !out_of_work_ && state.history.calm_splits >= 3;
        const bool is_suspect = state.unresolved && state.next != remedy::none && !is_trusted;
        return is_suspect && state.error > epsilon_ * sum_.magnitude ? infinity<Real>() : state.error;
    }

    /// Once the error is acceptable, the rest of the way to the target may take three times the work so far.
    bool is_finished() {
        if (sum_.error() <= allowance(relative_target_) || 8 * sum_.open_error <= sum_.final_error) return true;
        if (!accepts(sum_.error())) return false;
        if (!accepted_at_) accepted_at_ = f_.evaluations();
        return f_.evaluations() > 4 * *accepted_at_;
    }

    bool afford(std::size_t count) {
        out_of_work_ = out_of_work_ || !f_.can_afford(count);
        return !out_of_work_;
    }

    void solve_each_once() {
        for (piece_state<Real>& state : pieces_) {
            state.order = settings_.order.value_or(0);
            if (afford(state.order)) chebyshev_step<Real>(state, f_).solve_once();
        }
        tally();
    }

    /// The pieces share the target, unless there is only one.
    target<Real> target_for(const piece_state<Real>& state) const {
        const int shares = pieces_.size() == 1 ? 1 : 4;
        // A component's absolute target is the relative one times the norm of the others.
        const bool has_others = goal_ == goal::component && relative_target_ > epsilon_;
        const Real negligible = has_others ? Real(16 * epsilon_ * (absolute_target_ / relative_target_)) : Real(0);
        return {relative_target_ / shares, absolute_target_ / shares, sum_.value - state.value,
                std::min(negligible, absolute_target_)};
    }

    bool suits_product_rule(const piece_state<Real>& state) const {
        return goal_ != goal::antiderivative && product_rule_step<Real>::applies(state);
    }

    void apply_product_rule(piece_state<Real>& state) {
        const target<Real> aim = target_for(state);
        product_rule_step<Real>(state, f_, aim, goal_ == goal::component).run();
    }

    /// After a few splits the difficulty is local, and the smaller grids of chebyshev_step close in on it for less.
    void start(piece_state<Real>& state) {
        constexpr int deepest_product_rule = 2;
        if (state.history.depth <= deepest_product_rule && suits_product_rule(state)) return apply_product_rule(state);
        state.order = first_order;
        interpolate(state);
    }

    void interpolate(piece_state<Real>& state) {
        if (state.order < state.least_order) state.order = std::max(state.least_order, first_look);
        state.order = transform_size_at_least(state.order);
        if (state.part.is_wave_tail()) {
            if (afford(wave_tail_samples)) bound_wave_tail(state, f_);
        } else if (afford(state.order + (state.ends ? 0 : probe_count))) {
            const bool wants_series = goal_ == goal::antiderivative;
            chebyshev_step<Real>(state, f_).solve_and_judge(relative_target_, !wants_series, wants_series);
        }
    }

    void refine(std::size_t i) {
        piece_state<Real>& state = pieces_[i];
        if (state.next == remedy::interpolate) return interpolate(state);
        if (state.next == remedy::split) return split(i);
        if (state.next == remedy::product_rule || (!state.has_tried_product_rule && suits_product_rule(state))) {
            return apply_product_rule(state);
        }
        tanh_sinh_step<Real>(state, f_).run(target_for(state));
    }

    /// Nothing if the piece is too narrow, or a tail too far out. Singularities are often at 0.
    std::optional<Real> split_point(const piece_state<Real>& state) const {
        const piece<Real>& part = state.part;
        if (state.history.depth > 32 * precision_bits<Real>()) return {};
        if (part.is_wave_tail()) {
            const Real further = 4 * (isinf(part.upper) ? part.lower : part.upper);
            return isfinite(Real(further * part.factor->parameter)) ? std::optional(further) : std::nullopt;
        }
        const Real width = part.width();
        if (width <= 16 * epsilon_ * part.extent() || width < underflow_threshold<Real>()) return {};
        if (part.is_hypersingular()) {  // The pole stays well inside a piece, or at its end.
            const Real& pole = part.factor->point;
            return pole / 2 + (pole - part.lower > part.upper - pole ? part.lower : part.upper) / 2;
        }
        const auto is_inside = [&](const Real& u) { return part.lower < u && u < part.upper; };
        if (state.trouble && is_inside(*state.trouble)) return state.trouble;
        return is_inside(Real(0)) && state.history.depth >= 4 ? Real(0) : Real(part.lower + width / 2);
    }

    /// A feature that no split can resolve has a finite error only if its bulk shrank as width^(1/4) or faster.
    static void give_up(piece_state<Real>& state) {
        const lineage<Real>& history = state.history;
        const int splits = 8 + history.depth % 8;
        if (state.unresolved && ldexp(history.bulk, splits / 4) > history.earlier_bulk) state.error = infinity<Real>();
        state.next = remedy::none;
        if (!state.part.is_wave_tail()) state.trouble = state.part.lower;
    }

    void start_child(piece_state<Real>& child, const piece_state<Real>& parent) {
        child.history = parent.history;
        lineage<Real>& history = child.history;
        ++history.depth;
        child.least_order = parent.least_order / 2;
        for (const sample<Real>& witness : parent.witnesses) {
            const bool is_inside = child.part.lower < witness.u && witness.u < child.part.upper;
            if (is_inside && child.part.map == parent.part.map) child.witnesses.push_back(witness);
        }
        start(child);
        if (history.depth % 8 == 0) history.earlier_bulk = std::exchange(history.recent_bulk, history.bulk);
    }

    void split(std::size_t i) {
        piece_state<Real>& parent = pieces_[i];
        const std::optional<Real> middle = split_point(parent);
        if (!middle) return give_up(parent);
        std::vector<piece_state<Real>> children = plan_.decades(parent.part);
        if (children.empty()) children = plan_.halves(parent.part, *middle);
        if (!afford(children.size() * (2 * first_order + probe_count))) return;
        for (piece_state<Real>& child : children) start_child(child, parent);
        // A kink falls into one half. What stays in both, as faint as before, is the function's own rounding.
        const auto is_as_noisy = [&](const piece_state<Real>& half) {
            return half.maybe_noise && 4 * half.history.roughness >= parent.history.roughness;
        };
        if (parent.maybe_noise && std::all_of(children.begin(), children.end(), is_as_noisy)) {
            for (piece_state<Real>& child : children) child.next = remedy::none;
        }
        parent = std::move(children.front());
        for (std::size_t k = 1; k < children.size(); ++k) pieces_.push_back(std::move(children[k]));
    }

    planner<Real>& plan_;
    integrand<Real>& f_;
    const options<Real>& settings_;
    goal goal_;
    Real epsilon_ = epsilon<Real>();
    Real relative_target_, absolute_target_;
    std::vector<piece_state<Real>> pieces_;
    totals<Real> sum_;
    bool out_of_work_ = false;
    std::optional<std::size_t> accepted_at_;  ///< The evaluations made when the error first was acceptable.
};

}  // namespace antiquad::detail::adaptive
