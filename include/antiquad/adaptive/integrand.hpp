#pragma once
// The caller's function, as the solvers sample it.

#include <antiquad/adaptive/piece.hpp>
#include <antiquad/adaptive/verdict.hpp>
#include <antiquad/real_function.hpp>
#include <antiquad/result.hpp>
#include <antiquad/scalar/parallel.hpp>
#include <antiquad/scalar/thread_state.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

namespace antiquad::detail::adaptive {

/// A node u + low of a piece, where `low` is what u lost to rounding. On a plain piece the value is that of the
/// caller's function. On a mapped one it includes the weight and dx/du.
template <real_scalar Real>
struct sample {
    Real u;
    Real low;
    Real value = 0;
};

/// The node at a signed offset from an end.
template <real_scalar Real>
sample<Real> node_at(const Real& end, const std::type_identity_t<Real>& offset) {
    Real u = end + offset;
    Real low = offset - (u - end);
    return {std::move(u), std::move(low)};
}

/// Refers to a function of x and of the nearest limit or break point less x, and erases its type, so that the solvers
/// are compiled once for each scalar type.
template <real_scalar Real>
struct erased_function {
    void* object;
    Real (*call)(void* object, const Real& x, const Real& to_mark);
    bool takes_distance;
};

/// `f` takes both arguments, and must outlive the result.
template <real_scalar Real, std::invocable<const Real&, const Real&> Function>
erased_function<Real> erase(Function& f, bool takes_distance) {
    const auto call = [](void* object, const Real& x, const Real& to_mark) -> Real {
        Real value(static_cast<Real>((*static_cast<Function*>(object))(x, to_mark)));
        if (bits_of(value) != precision_bits<Real>()) return rounded(value);
        return value;
    };
    return {&f, call, takes_distance};
}

/// Watches one side of 0 for a function that drops to 0 so far out that it has probably overflowed within.
template <real_scalar Real>
class overflow_watch {
public:
    /// `mass` is the integrand times |x|.
    void note(const Real& distance, const Real& mass) {
        if (mass == 0) {
            if (distance > farthest_ && (first_zero_ < farthest_ || distance < first_zero_)) first_zero_ = distance;
        } else if (distance > farthest_ && isfinite(mass)) {
            farthest_ = distance;
            mass_ = abs(mass);
        }
    }

    /// Where the drop is, or 0 if splitting has closed in on none.
    Real place() const { return farthest_ < first_zero_ && first_zero_ / 2 < farthest_ ? first_zero_ : Real(0); }

    /// What is lost beyond the drop, if the integrand falls as fast as x^-1.001.
    Real loss() const { return place() > 0 && may_overflow_at(place()) ? Real(1024 * mass_) : Real(0); }

private:
    Real farthest_ = 0, mass_ = 0;  ///< Of the samples that are not 0.
    Real first_zero_ = 0;
};

/// Refers to the function, and counts its calls.
template <real_scalar Real>
class integrand {
public:
    /// The function is called under the caller's `policy`.
    integrand(erased_function<Real> f, const Real& a, const Real& b, const options<Real>& settings,
              precision_policy policy)
        : function_(f), limit_(settings.max_evaluations), threads_(settings.threads), policy_(policy) {
        if (!f.takes_distance) return;
        marks_ = {rounded(a), rounded(b)};
        for (const Real& point : settings.break_points) marks_.push_back(rounded(point));
    }

    bool takes_distance() const { return function_.takes_distance; }
    std::size_t evaluations() const { return evaluations_; }
    void count(std::size_t made_elsewhere) { evaluations_ += made_elsewhere; }
    bool can_afford(std::size_t count) const { return count <= limit_ - evaluations_; }
    const std::array<overflow_watch<Real>, 2>& watches() const { return watches_; }

    /// Every sample is 2^-headroom() times the function's value, to keep sums of them from overflowing.
    long headroom() const { return headroom_; }
    void make_headroom() {
        headroom_ = precision_bits<Real>() + 16;
        watches_ = {};
    }

    /// Whether the function can be told any distance from an end, however small.
    bool is_exact_near(const piece<Real>& part, const Real& end) const {
        if (part.is_mapped()) return part.reaches_infinity() && end == 0;
        return end == 0 || std::find(marks_.begin(), marks_.end(), end) != marks_.end();
    }

    /// Where the function is called for a node: one that rounds to an end is held just off it.
    Real held(const piece<Real>& part, const sample<Real>& at) const {
        if (!is_on_an_end(part, at)) return at.u;
        const Real least = std::min<Real>(abs(at.u) * epsilon<Real>(), part.width() / 2);
        return at.low > 0 ? Real(at.u + least) : Real(at.u - least);
    }

    /// Fills in the values. The caller has checked can_afford.
    void evaluate(const piece<Real>& part, std::span<sample<Real>> nodes) {
        evaluations_ += nodes.size();
        if (threads_ > 1 && nodes.size() > 1) {
            evaluate_in_parallel(part, nodes);
        } else if (!part.is_mapped() && !takes_distance() && headroom_ == 0) {
            for (sample<Real>& at : nodes) {
                at.value = is_on_an_end(part, at) ? call(held(part, at), zero_) : call(at.u, zero_);
            }
        } else {
            for (sample<Real>& at : nodes) evaluate_one(part, at);
        }
        if (!nodes.empty() && is_far_out(part, nodes)) watch(part, nodes);
    }

    /// The regular part at one node. NaN if the work limit forbids it.
    Real probe(const piece<Real>& part, sample<Real> at) {
        if (!can_afford(1)) return not_a_number<Real>();
        evaluate(part, {&at, 1});
        return regular_part(part, at);
    }

    /// Whether a sample's value is not yet the regular part.
    static bool has_cofactor(const piece<Real>& part) {
        return part.is_mapped() ? part.factor != nullptr : part.terms.size() > (part.factor ? 1 : 0);
    }

    /// `value` times what the weight at a node has besides the piece's factor.
    static Real times_cofactor(const Real& value, const piece<Real>& part, const sample<Real>& at) {
        if (!part.is_mapped()) return times_terms(value, part.terms, part.factor, at.u, at.low);
        return value / times_terms<Real>(Real(1), {part.factor, 1}, nullptr, at.u, Real(0));
    }

    /// What is left of the integrand once the piece's factor is taken out.
    static Real regular_part(const piece<Real>& part, const sample<Real>& at) {
        return has_cofactor(part) ? times_cofactor(at.value, part, at) : at.value;
    }

    /// The function is told where a node is to within epsilon times this.
    Real blur(const piece<Real>& part, const Real& u, const Real& low) const {
        if (part.map == chart::logarithmic) return abs(u) + 2;
        return takes_distance() && !part.is_mapped() ? std::min<Real>(abs(u), abs(to_mark(u, low))) : Real(abs(u));
    }

private:
    static bool is_on_an_end(const piece<Real>& part, const sample<Real>& at) {
        return (at.u == part.lower || at.u == part.upper) && at.low != 0;
    }

    Real call(const Real& x, const Real& distance) const {
        const policy_scope<Real> callers(policy_);
        return function_.call(function_.object, x, distance);
    }

    void evaluate_one(const piece<Real>& part, sample<Real>& at) const {
        const Real x = part.to_x(held(part, at));
        if (!isfinite(x)) {
            at.value = infinity<Real>();
            return;
        }
        at.value =
            call(x, takes_distance() ? to_mark(part.is_mapped() ? x : at.u, part.is_mapped() ? zero_ : at.low) : zero_);
        if (headroom_ != 0) {
            const bool was_normal = isnormal(at.value);
            at.value = scaled(at.value, -headroom_);
            if (was_normal && !isnormal(at.value) && !part.terms.empty()) throw overflow_verdict();
        }
        if (!part.is_mapped()) return;
        const bool is_reciprocal = part.map == chart::reciprocal;
        at.value = times_terms<Real>(at.value, part.terms, nullptr, x, zero_, is_reciprocal ? 2 : 1);
        if (!is_reciprocal) at.value *= log(Real(2));
    }

    /// Each worker takes on the caller's settings, and hands back the flags that MPFR raises.
    void evaluate_in_parallel(const piece<Real>& part, std::span<sample<Real>> nodes) const {
#ifdef _OPENMP
        const thread_state callers;
        std::atomic<mpfr_flags_t> raised = 0;
        parallel_for<Real>(nodes.size(), threads_, [&](std::size_t i) {
            const thread_state_scope lent(callers);
            const mpfr_flags_t own = mpfr_flags_save();
            mpfr_flags_clear(MPFR_FLAGS_ALL);
            evaluate_one(part, nodes[i]);
            raised |= mpfr_flags_save();
            mpfr_flags_set(own);
        });
        mpfr_flags_set(raised);
#else
        for (sample<Real>& at : nodes) evaluate_one(part, at);
#endif
    }

    /// A cheap test that spares the usual pieces the watch.
    static bool is_far_out(const piece<Real>& part, std::span<const sample<Real>> nodes) {
        constexpr long far = 4096;
        const Real& u = nodes.front().u;
        if (part.map == chart::plain) return u > far || u < -far;
        return part.map == chart::logarithmic || u * far < 1;
    }

    void watch(const piece<Real>& part, std::span<const sample<Real>> nodes) {
        for (const sample<Real>& at : nodes) {
            const Real x = part.to_x(at.u);
            if (!may_overflow_at(x)) continue;
            const Real mass = !part.is_mapped()
                                  ? times_terms<Real>(at.value, part.terms, nullptr, x, zero_, 1)
                                  : Real(part.map == chart::reciprocal ? Real(at.value * at.u) : at.value);
            watches_[x < 0 ? 0 : 1].note(abs(x), mass);
        }
    }

    /// The nearest limit or break point, less x + low.
    Real to_mark(const Real& x, const Real& low) const {
        Real nearest = infinity<Real>();
        for (const Real& mark : marks_) {
            const Real gap = (mark - x) - low;
            if (abs(gap) < abs(nearest)) nearest = gap;
        }
        return nearest;
    }

    erased_function<Real> function_;
    std::vector<Real> marks_;  ///< The limits and break points, if the function takes a distance.
    std::size_t evaluations_ = 0;
    std::size_t limit_;
    int threads_;
    precision_policy policy_;
    long headroom_ = 0;
    std::array<overflow_watch<Real>, 2> watches_;
    Real zero_ = 0;
};

}  // namespace antiquad::detail::adaptive
