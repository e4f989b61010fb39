#pragma once

#include <antiquad/integrate.hpp>

#include <algorithm>
#include <iterator>
#include <type_traits>
#include <vector>

namespace antiquad {

/// F(x), the integral from a to x, for any x between the finite limits a and b. Making it samples the integrand;
/// evaluating it does not. It holds no reference to its arguments, and may be evaluated from several threads at once.
///
/// The relative tolerance is taken of the integral of |f|, as F may pass through 0.
template <real_scalar Real>
class antiderivative {
public:
    /// Of factor(x) g(x).
    template <integrand_of<Real> Function>
    antiderivative(const weight<Real>& factor, Function&& g, const std::type_identity_t<Real>& a,
                   const std::type_identity_t<Real>& b, const std::type_identity_t<options<Real>>& settings = {})
        : bits_(detail::adaptive::working_bits(a, b)), a_(a), b_(b) {
        static_assert(std::same_as<detail::integral_type<Function, Real>, Real>,
                      "antiquad: an antiderivative is real: make one for each part of a complex or vector value");
        auto sampled = [&g](const Real& x, const Real& to_mark) { return detail::call_integrand(g, x, to_mark); };
        detail::adaptive::request<Real> asked(
            detail::adaptive::erase<Real>(sampled, detail::takes_distance<Function, Real>),
            detail::adaptive::terms_of(factor), a, b, settings, detail::adaptive::goal::antiderivative);
        whole_ = asked.run();
        headroom_ = asked.headroom();
        join(asked.pieces());
    }

    /// Of f(x).
    template <integrand_of<Real> Function>
    antiderivative(Function&& f, const Real& a, const std::type_identity_t<Real>& b,
                   const std::type_identity_t<options<Real>>& settings = {})
        : antiderivative(weight<Real>(), f, a, b, settings) {}

    /// NaN outside the limits, and where the solve gave no value.
    Real operator()(const Real& x) const {
        const detail::precision_scope<Real> scope(bits_);
        const detail::policy_scope<Real> policy;
        if (x == a_ && whole_.status != status::invalid) return Real(0);
        if (parts_.empty() || !(std::min(a_, b_) <= x && x <= std::max(a_, b_))) {
            return detail::adaptive::not_a_number<Real>();
        }
        const auto holder = std::partition_point(parts_.begin(), std::prev(parts_.end()),
                                                 [&](const part& candidate) { return candidate.upper < x; });
        return detail::rounded(detail::scaled<Real>(holder->at_lower + holder->solution(x), headroom_));
    }

    /// F(b), with the status and the cost of the solve. Its error holds for F at every x.
    [[nodiscard]] const result<Real>& whole() const { return whole_; }

private:
    struct part {
        Real upper;
        Real at_lower;  ///< F at the lower end.
        detail::adaptive::piece_solution<Real> solution;
    };

    void join(std::vector<detail::adaptive::piece_state<Real>>& pieces) {
        if (std::any_of(pieces.begin(), pieces.end(), [](const auto& state) { return state.series.empty(); })) return;
        std::sort(pieces.begin(), pieces.end(),
                  [](const auto& p, const auto& q) { return p.part.lower < q.part.lower; });
        detail::adaptive::compensated_sum<Real> sum;
        if (b_ < a_) {
            for (const auto& state : pieces) sum.add(-state.value);
        }
        for (const auto& state : pieces) {
            parts_.push_back({state.part.upper, sum.value(), {state.part, state.series}});
            sum.add(state.value);
        }
    }

    long bits_;
    long headroom_ = 0;  ///< The parts are 2^-headroom times F.
    Real a_, b_;
    result<Real> whole_;
    std::vector<part> parts_;
};

}  // namespace antiquad
