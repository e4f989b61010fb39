#include "research/named_method.hpp"

#include "driver/options.hpp"
#include "driver/written_number.hpp"
#include "research/fixed_rule.hpp"
#include "research/reference.hpp"

namespace antiquad::detail {
namespace {

using formula::method;
using formula::scalar_type;

/// A fixed order shows all that the type holds. Otherwise a narrow type leaves room for the rounding of a long sum.
int digits_wanted(const formula::options& settings) {
    if (settings.order) return digits_to_show(settings);
    return settings.digits.value_or(settings.type == scalar_type::float64 ? 13 : 30);
}

/// Where the search gives up. Collocation costs n^3, and gains about a digit a point where it suits the integrand.
int highest_order(const formula::options& settings, int digits) {
    if (settings.method == method::gauss || settings.method == method::de) {
        return std::clamp(32 * digits, 16384, max_rule_order);
    }
    return std::clamp(3 * digits, 300, max_dense_order);
}

std::string at_order(const formula::options& settings, int n) {
    return rule_name(settings.method) + ", n = " + std::to_string(n);
}

formula::result at_fixed_order(fixed_rule& rule, const formula::options& settings) {
    formula::result answer;
    answer.value = to_decimal(rule.apply(settings.order.value_or(1)), digits_wanted(settings)).text;
    answer.status = status::fixed_order;
    answer.method = at_order(settings, settings.order.value_or(1));
    answer.message = "one fixed order; no accuracy is claimed";
    return answer;
}

/// Leaves the best result so far in `best`, also when it throws. An order whose nodes meet a singularity is skipped.
void raise_order(fixed_rule& rule, const formula::result& reference, const formula::options& settings,
                 formula::result& best) {
    const int digits = digits_wanted(settings);
    const int last = highest_order(settings, digits);
    const ball truth = enclosure_of(reference);
    const ball_precision scope(rule.bits());
    magnitude least_error = magnitude::infinity();
    std::string obstacle;
    for (int n = 4; best.status != status::converged; n = std::min(last, n + n / 2)) {
        try {
            const ball value = rule.apply(n);
            const formula::result answer = judged(value, truth, digits);
            if (const magnitude error = (value - truth).upper(); error < least_error || answer.digits >= digits) {
                least_error = error;
                best = answer;
                best.method = at_order(settings, n);
                best.proved = reference.proved;
            }
        } catch (const rule_failure& failure) {
            if (failure.verdict() != status::not_converged) throw;
            obstacle = failure.what();
        }
        if (n == last) break;
    }
    if (best.status == status::converged) {
        best.message = reference.message;
    } else if (!best.value) {
        best.message = obstacle;
    } else {
        best.message = rule_name(settings.method) + " falls short of the digits at n = " + std::to_string(last) +
                       "; leave out --method and --factor, or try another";
    }
}

/// A sample with no value may only be too large to compute, so `undefined` needs the analysis to confirm it.
status confirmed(status verdict, const parsed_problem& integral, const formula::options& settings, budget& work) {
    if (verdict != status::undefined) return verdict;
    try {
        return reference_integral(integral, settings, 1, work).status == verdict ? verdict : status::not_converged;
    } catch (const limit_reached&) {
        return status::not_converged;
    }
}

}  // namespace

formula::result integrate_with_method(const formula::problem& text, const parsed_problem& integral,
                                      const formula::options& settings) {
    budget work(settings);
    const auto rule = make_fixed_rule(text, integral, settings, {digits_wanted(settings), true}, work);
    formula::result answer;
    answer.status = status::not_converged;
    answer.method = rule_name(settings.method);
    try {
        if (settings.order) {
            answer = at_fixed_order(*rule, settings);
        } else {
            formula::result reference = reference_integral(integral, settings, digits_wanted(settings), work);
            const bool can_judge = reference.status == status::converged && enclosure_of(reference).sign() != 0;
            if (!can_judge) return reference;
            raise_order(*rule, reference, settings, answer);
        }
    } catch (const limit_reached& limit) {
        answer.message = limit.what();
    } catch (const rule_failure& failure) {
        if (!answer.value) answer.status = confirmed(failure.verdict(), integral, settings, work);
        answer.message = failure.what();
    }
    answer.evaluations = work.evaluations();
    answer.probes = work.probes();
    if (settings.explain) {
        answer.explanation = {answer.method + (integral.break_points.empty() ? "" : " on each piece") +
                              (settings.factor ? ", with the factor " + *settings.factor : "")};
        if (!settings.order)
            answer.explanation.emplace_back("judged against the automatic method, with ten more digits");
    }
    return answer;
}

}  // namespace antiquad::detail
