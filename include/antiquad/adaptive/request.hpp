#pragma once
// From a caller's arguments to a result: checks them, plans, refines, and says what came of it.

#include <antiquad/adaptive/refinement.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

inline constexpr std::size_t max_fixed_order = 1'000'000;
inline constexpr const char* cancels_message = "the integral cancels to within rounding";
inline constexpr const char* rounding_message =
    "rounding in this type allows no smaller error: loosen the tolerance, or use more digits";

/// The calling thread's precision, or that of a limit if it is higher: rounding a limit would change the integral.
template <real_scalar Real>
long working_bits(const Real& a, const Real& b) {
    return std::max({precision_bits<Real>(), bits_of(a), bits_of(b)});
}

/// Refers to its arguments. While it lives, the thread has the working precision.
template <real_scalar Real>
class request {
public:
    request(erased_function<Real> f, term_list<Real> terms, const Real& a, const Real& b, const options<Real>& settings,
            goal wanted)
        : precision_(working_bits(a, b)),
          is_reversed_(b < a),
          lower_(rounded(is_reversed_ ? b : a)),
          upper_(rounded(is_reversed_ ? a : b)),
          settings_(settings),
          goal_(wanted),
          weight_(terms),
          f_(f, a, b, settings, policy_.previous()) {}

    void count(std::size_t calls_made_before) { f_.count(calls_made_before); }

    /// The integral from a to b. For an antiderivative the pieces are left in pieces().
    result<Real> run() {
        if (const char* mistake = find_mistake()) return without_value({status::invalid, mistake});
        if (lower_ == upper_) return {};
        result<Real> outcome = attempt(goal_);
        if (goal_ != goal::antiderivative || outcome.status != status::not_converged || isfinite(outcome.error))
            return outcome;
        // Series alone cannot tell a divergent end from a hard one, but the rules for an integral can.
        const long headroom = f_.headroom();
        if (result<Real> whole = attempt(goal::integral); whole.status == status::divergent) outcome = std::move(whole);
        if (isnan(outcome.value) || headroom != f_.headroom()) pieces_.clear();
        outcome.evaluations = f_.evaluations();
        return outcome;
    }

    /// Their values are 2^-headroom() times the true ones.
    std::vector<piece_state<Real>>& pieces() { return pieces_; }
    long headroom() const { return f_.headroom(); }

private:
    /// Null if all is well.
    const char* find_mistake() const {
        if (isnan(lower_) || isnan(upper_)) return "a limit is not a number";
        if (!(settings_.relative_tolerance.value_or(0) >= 0 && settings_.absolute_tolerance >= 0)) {
            return "a tolerance is negative or not a number";
        }
        if (settings_.threads < 1) return "the number of threads must be at least 1";
        for (const Real& point : settings_.break_points) {
            if (!(lower_ <= point && point <= upper_)) return "a break point is not between the limits";
        }
        for (const weight_term<Real>& term : weight_.terms()) {
            if (!isfinite(term.point) || !isfinite(term.parameter)) return "a number in the weight is not finite";
            if (term.is_singular() && (term.order < 0 || term.order > 100)) {
                return "the power of a log or of a pole pair must be from 0 to 100";
            }
        }
        if (settings_.order && (*settings_.order < 1 || *settings_.order > max_fixed_order)) {
            return "the order must be from 1 to 1000000";
        }
        if (settings_.min_evaluations.value_or(0) > std::min(settings_.max_evaluations, max_fixed_order)) {
            return "min_evaluations may not exceed max_evaluations, or 1000000";
        }
        if (goal_ == goal::antiderivative && settings_.sense != sense::ordinary) {
            return "an antiderivative cannot be a principal value or a finite part: use integrate";
        }
        if (isinf(lower_) || isinf(upper_)) {
            if (goal_ == goal::antiderivative) return "an antiderivative needs finite limits";
            if (settings_.order && wave_of_rank(weight_.terms(), 0)) {
                return "a fixed order with an oscillating weight needs finite limits";
            }
        }
        return nullptr;
    }

    [[gnu::cold]] result<Real> without_value(const verdict& found) const {
        return {not_a_number<Real>(), infinity<Real>(), f_.evaluations(), found.status, found.message};
    }

    result<Real> attempt(goal wanted) {
        while (true) {
            try {
                return solve(wanted);
            } catch (const needs_headroom&) {
                f_.make_headroom();
            } catch (const verdict& found) {
                return without_value(found);
            }
        }
    }

    result<Real> solve(goal wanted) {
        planner<Real> plan(f_, weight_, settings_, wanted);
        refinement<Real> work(plan, plan.first_pieces(lower_, upper_), f_, settings_, wanted);
        for (const piece_state<Real>& state : work.pieces()) {
            if (state.part.is_hypersingular() && settings_.sense != sense::finite_part) require_a_value(state.part);
        }
        work.run();
        result<Real> outcome = conclude(work);
        if (wanted == goal::antiderivative) pieces_ = work.pieces();
        if (is_reversed_) outcome.value = -outcome.value;
        outcome.evaluations = f_.evaluations();
        if (outcome.evaluations == 0 && work.ran_out_of_work()) outcome.value = not_a_number<Real>();
        return outcome;
    }

    /// Throws a verdict unless the pole on this piece has a principal value, and that is asked for. Otherwise only a
    /// zero of the function could save the integral.
    [[gnu::cold]] void require_a_value(const piece<Real>& part) {
        const weight_term<Real>& pole = *part.factor;
        const bool is_inside = lower_ < pole.point && pole.point < upper_;
        const bool has_principal_value = is_inside && pole.odd && pole.primitive_exponent() > -1;
        if (has_principal_value && settings_.sense == sense::principal_value) return;
        const std::string fact = "the weight is not integrable at " + describe_place(pole.point);
        const char* const advice = has_principal_value ? ": it has a value with sense::principal_value"
                                                       : ": it has a value with sense::finite_part";
        if (settings_.sense == sense::principal_value && is_inside && pole.odd) {
            throw verdict{status::invalid, fact + ", and has a principal value only for some functions" + advice};
        }
        piece<Real> side = part;
        const std::size_t end = pole.point == part.upper ? 1 : 0;
        if (end == 0) side.lower = pole.point;
        const long depth = std::min(precision_bits<Real>() - exponent_of(side.width()), greatest_depth(f_, side, end));
        const Real near = abs(f_.probe(side, node_near(side, end, depth)));
        const Real far = abs(f_.probe(side, node_near(side, end, (depth - exponent_of(side.width())) / 2)));
        if (near != 0 && 1024 * near >= 1023 * far &&
            !find_fall_towards(f_, side, end, 0, power_of_two<Real>(-depth), near)) {
            throw verdict{status::divergent, fact + advice};
        }
        throw verdict{status::invalid, fact + ": if the function vanishes there, move that zero into the weight"};
    }

    result<Real> conclude(const refinement<Real>& work) const {
        const totals<Real>& sum = work.sum();
        const Real lost = f_.watches()[0].loss() + f_.watches()[1].loss();
        result<Real> outcome{sum.value, sum.error() + lost};
        const bool is_acceptable = work.accepts(outcome.error);
        if (f_.headroom() != 0) {
            outcome = {scaled(outcome.value, f_.headroom()), scaled(outcome.error, f_.headroom())};
        }
        if (!isfinite(outcome.value)) throw overflow_verdict();
        const bool is_visible = sum.magnitude * epsilon<Real>() > 0 || settings_.absolute_tolerance > 0;
        if (!is_acceptable || !is_visible || settings_.order) explain(outcome, work, lost);
        return outcome;
    }

    /// Sets the status and the message of a result that has not converged.
    [[gnu::cold]] void explain(result<Real>& outcome, const refinement<Real>& work, const Real& lost) const {
        const totals<Real>& sum = work.sum();
        outcome.status = status::not_converged;
        if (settings_.order && !work.ran_out_of_work()) {
            outcome.status = status::fixed_order;
        } else if (sum.magnitude == 0 && outcome.error == 0) {
            outcome.error = infinity<Real>();
            outcome.message = "every sample was 0: put a break point at any peak, or accept 0 by an absolute tolerance";
        } else if (sum.magnitude * epsilon<Real>() == 0 && isfinite(outcome.error)) {
            outcome.error = infinity<Real>();
            outcome.message = "the integral underflows: rescale it, or use an MPFR type";
        } else if (lost > sum.error()) {
            const std::size_t side = f_.watches()[1].loss() > f_.watches()[0].loss() ? 1 : 0;
            const Real place = f_.watches()[side].place() * (side == 0 ? -1 : 1);
            outcome.message = "the function drops to 0 at " + describe_place(place) +
                              ", as if it overflowed: rescale x, or make that a limit if it is meant";
        } else if (isfinite(outcome.error) && abs(sum.value) <= sum.error() &&
                   sum.error() + lost <= attainable_error<Real>(settings_.sense) * sum.magnitude) {
            outcome = {Real(0), outcome.error + abs(outcome.value), 0, status::zero, cancels_message};
        } else {
            outcome.message = describe_obstacle(work);
        }
    }

    static std::string describe_obstacle(const refinement<Real>& work) {
        const piece_state<Real>* worst = &work.pieces().front();
        bool tail_is_open = false;
        for (const piece_state<Real>& state : work.pieces()) {
            if (state.error > worst->error) worst = &state;
            tail_is_open = tail_is_open || (state.part.reaches_infinity() && state.unresolved);
        }
        const std::string wave_advice = "if the tail oscillates, declare the wave as weight::sine or weight::cosine";
        if (work.ran_out_of_work()) {
            return "max_evaluations was reached: raise it, or declare a weight or break points" +
                   (tail_is_open ? "; " + wave_advice : "");
        }
        if (!worst->trouble) return rounding_message;
        const Real place = worst->part.to_x(*worst->trouble);
        const std::string fact = "the integrand could not be resolved near " + describe_place(place) + ": ";
        if (worst->part.map == chart::reciprocal) return fact + wave_advice + ", and a slow fall as weight::power";
        if (place == 0) return fact + "declare a weight, or rewrite the function so that it does not cancel there";
        return fact + "declare a weight, or make it a limit or break point and let the function take its distance";
    }

    precision_scope<Real> precision_;
    policy_scope<Real> policy_;
    bool is_reversed_;
    Real lower_, upper_;
    const options<Real>& settings_;
    goal goal_;
    prepared_weight<Real> weight_;
    integrand<Real> f_;
    std::vector<piece_state<Real>> pieces_;
};

}  // namespace antiquad::detail::adaptive
