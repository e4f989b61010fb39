#pragma once
// Double and triple integrals of callables. A callable shows nothing but its samples, so each inner integral is
// adapted by itself, and the error is an estimate. A formula is planned for its whole region, and proved.

#include <antiquad/integrate.hpp>

#include <algorithm>
#include <atomic>
#include <concepts>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <type_traits>

namespace antiquad {

/// A limit of an inner integral: a number, or a function of the variables outside it.
template <class Limit, class Real, class... Outer>
concept inner_limit = std::invocable<const Limit&, const Outer&...> || std::constructible_from<Real, const Limit&>;

namespace detail {

template <real_scalar Real, class Limit, std::same_as<Real>... Outer>
Real limit_at(const Limit& limit, const Outer&... outer) {
    if constexpr (std::invocable<const Limit&, const Outer&...>) {
        return Real(limit(outer...));
    } else {
        return Real(limit);
    }
}

/// Counts the calls of the integrand on all threads, and ends the integration rather than allow one too many.
class call_allowance {
public:
    struct spent {};

    explicit call_allowance(std::size_t most) : most_(most) {}
    void take() {
        if (++asked_ > most_) throw spent();
    }
    std::size_t used() const { return std::min<std::size_t>(asked_, most_); }

private:
    std::size_t most_;
    std::atomic<std::size_t> asked_ = 0;
};

/// An integral whose integrand is an integral. It adds the errors of the inner ones to its own.
template <real_scalar Real>
class outer_integral {
public:
    using inner_function = std::function<result<Real>(const Real& x, const options<Real>&)>;

    outer_integral(inner_function inner, const Real& a, const Real& b, const options<Real>& settings)
        : inner_(std::move(inner)), a_(a), b_(b), settings_(settings) {
        using std::abs, std::isfinite;
        constexpr int inner_share = 4;
        if (settings.relative_tolerance) for_inner_.relative_tolerance = *settings.relative_tolerance / inner_share;
        // Far from the action an inner integrand may well be 0 at every sample. Any absolute tolerance accepts that.
        for_inner_.absolute_tolerance = std::numeric_limits<Real>::min();
        if (isfinite(b - a) && a != b)
            for_inner_.absolute_tolerance += settings.absolute_tolerance / (inner_share * abs(b - a));
        for_inner_.max_evaluations = settings.max_evaluations;
        for_inner_.order = settings.order;
    }

    /// Throws call_allowance::spent.
    result<Real> run(std::size_t most_samples) {
        options<Real> own = settings_;
        own.max_evaluations = most_samples;
        if (own.relative_tolerance) *own.relative_tolerance /= 2;
        own.absolute_tolerance /= 2;
        return judged(integrate([this](const Real& x) -> Real { return inner_at(x); }, a_, b_, own));
    }

    /// The best that the inner integrals already done can give: the same run again, cut short before it needs another.
    result<Real> run_again() {
        result<Real> best{adaptive::not_a_number<Real>(), adaptive::infinity<Real>()};
        try {
            if (!known_.empty()) best = run(known_.size());
        } catch (const call_allowance::spent&) {  // it took another way, and found nothing
            best.error = adaptive::infinity<Real>();
        }
        best.status = status::not_converged;
        best.message = "max_evaluations was reached: raise it, or choose limits that follow the singular lines";
        return best;
    }

private:
    Real inner_at(const Real& x) {
        if (const std::lock_guard lock(mutex_); known_.contains(x)) return known_.at(x).value;
        result<Real> found = inner_(x, for_inner_);
        const std::lock_guard lock(mutex_);
        return known_.emplace(x, std::move(found)).first->second.value;
    }

    /// About the integral of the inner errors. Nodes crowd towards a singular end by many orders of magnitude, so an
    /// error counts only across the narrower gap beside its node, and the lesser of two across the gap between them.
    Real inner_error() const {
        using std::isfinite;
        Real total = 0;
        std::optional<Real> gap_before;
        for (auto at = known_.begin(); at != known_.end(); ++at) {
            const auto next = std::next(at);
            if (!isfinite(at->second.error)) return adaptive::infinity<Real>();
            const Real gap = next != known_.end() ? Real(next->first - at->first) : gap_before.value_or(b_ - a_);
            total += at->second.error * std::min<Real>(gap, gap_before.value_or(gap));
            if (next != known_.end()) total += std::min(at->second.error, next->second.error) * gap;
            gap_before = gap;
        }
        return total;
    }

    result<Real> judged(result<Real> outer) const {
        using std::abs, std::isfinite;
        const auto is_lost = [](const auto& entry) { return !isfinite(entry.second.value); };
        if (const auto lost = std::find_if(known_.begin(), known_.end(), is_lost);
            lost != known_.end() && !isfinite(outer.value)) {
            // One line of the region proves no divergence.
            outer.status = lost->second.status == status::divergent ? status::not_converged : lost->second.status;
            outer.message = about(*lost);
        }
        if (!isfinite(outer.value) || known_.empty() || outer.status == status::fixed_order) return outer;

        const Real inherited = inner_error();
        const auto has = [](status kind) { return [kind](const auto& entry) { return entry.second.status == kind; }; };
        const auto is_nought = [](const auto& entry) { return entry.second.value == 0; };
        if (std::all_of(known_.begin(), known_.end(), is_nought) && isfinite(inherited) &&
            std::any_of(known_.begin(), known_.end(), has(status::zero))) {
            return {0, inherited, 0, status::zero, "every inner integral cancels to within rounding"};
        }
        outer.error += inherited;
        constexpr int default_epsilons = 4 * 8192;  // what one integral accepts, with room for the inner ones
        const Real relative = settings_.relative_tolerance.value_or(default_epsilons * epsilon<Real>());
        if (outer.error <= std::max<Real>(settings_.absolute_tolerance, relative * abs(outer.value))) {
            return {outer.value, outer.error};
        }
        const auto failed = std::find_if(known_.begin(), known_.end(), has(status::not_converged));
        if (outer.status == status::converged || (outer.status == status::zero && failed != known_.end())) {
            outer.status = status::not_converged;
            outer.message = failed != known_.end()
                                ? about(*failed)
                                : "the inner integrals cancel: loosen the tolerance, or use more digits";
        }
        return outer;
    }

    static std::string about(const std::pair<const Real, result<Real>>& entry) {
        return "in the inner integral at " + adaptive::describe_place(entry.first) + ", " + entry.second.message;
    }

    inner_function inner_;
    Real a_;
    Real b_;
    options<Real> settings_;
    options<Real> for_inner_;
    std::mutex mutex_;
    std::map<Real, result<Real>> known_;
};

template <real_scalar Real>
result<Real> run_outermost(typename outer_integral<Real>::inner_function inner, const Real& a, const Real& b,
                           const options<Real>& settings, const call_allowance& calls) {
    outer_integral<Real> outer(std::move(inner), a, b, settings);
    result<Real> outcome;
    try {
        outcome = outer.run(settings.max_evaluations);
    } catch (const call_allowance::spent&) {
        outcome = outer.run_again();
    }
    outcome.evaluations = calls.used();
    return outcome;
}

}  // namespace detail

/// The integral of f(x, y) for x from a to b and y from c to d, in the type of a. c and d may be functions of x, and
/// any limit may be infinite. Break points and threads are those of x; max_evaluations counts the calls of f.
template <real_scalar Real, std::invocable<const Real&, const Real&> Function, inner_limit<Real, Real> Lower,
          inner_limit<Real, Real> Upper>
[[nodiscard]] result<Real> integrate_2d(Function&& f, const Real& a, const std::type_identity_t<Real>& b,
                                        const Lower& c, const Upper& d,
                                        const std::type_identity_t<options<Real>>& settings = {}) {
    detail::call_allowance calls(settings.max_evaluations);
    const auto over_y = [&](const Real& x, const options<Real>& for_y) {
        const auto at = [&](const Real& y) -> Real { return calls.take(), Real(f(x, y)); };
        return integrate(at, detail::limit_at<Real>(c, x), detail::limit_at<Real>(d, x), for_y);
    };
    return detail::run_outermost<Real>(over_y, a, b, settings, calls);
}

/// The same for f(x, y, z), with z from p to q, which may be functions of x and y.
template <real_scalar Real, std::invocable<const Real&, const Real&, const Real&> Function,
          inner_limit<Real, Real> Lower, inner_limit<Real, Real> Upper, inner_limit<Real, Real, Real> InnerLower,
          inner_limit<Real, Real, Real> InnerUpper>
[[nodiscard]] result<Real> integrate_3d(Function&& f, const Real& a, const std::type_identity_t<Real>& b,
                                        const Lower& c, const Upper& d, const InnerLower& p, const InnerUpper& q,
                                        const std::type_identity_t<options<Real>>& settings = {}) {
    detail::call_allowance calls(settings.max_evaluations);
    const auto over_y = [&](const Real& x, const options<Real>& for_y) {
        const auto over_z = [&](const Real& y, const options<Real>& for_z) {
            const auto at = [&](const Real& z) -> Real { return calls.take(), Real(f(x, y, z)); };
            return integrate(at, detail::limit_at<Real>(p, x, y), detail::limit_at<Real>(q, x, y), for_z);
        };
        return detail::outer_integral<Real>(over_z, detail::limit_at<Real>(c, x), detail::limit_at<Real>(d, x), for_y)
            .run(for_y.max_evaluations);
    };
    return detail::run_outermost<Real>(over_y, a, b, settings, calls);
}

}  // namespace antiquad
