#include <algorithm>
#include <utility>

#include "driver/options.hpp"
#include "driver/written_number.hpp"
#include "research/fixed_rule.hpp"
#include "research/reference.hpp"
#include "research/study.hpp"
#include "syntax/lower.hpp"
#include "syntax/parser.hpp"
#include "syntax/tree.hpp"

namespace antiquad::detail {
namespace {

using formula::method;

constexpr double log10_of_two = std::numbers::ln2 / std::numbers::ln10;

std::vector<method> methods_for(const parsed_problem& integral, const order_request& request) {
    if (!request.methods.empty()) return request.methods;
    if (infinity_sign(integral.lower) != 0 || infinity_sign(integral.upper) != 0) return {method::de};
    return {method::gauss, method::de, method::collocation};
}

/// The options of one curve, checked at its highest order.
formula::options options_for(formula::options settings, method rule, formula::scalar_type type, int highest_order) {
    settings.method = rule;
    settings.type = type;
    if (type != formula::scalar_type::mpfr) settings.digits.reset();
    if (rule != method::collocation) settings.factor.reset();
    if (rule != method::de) settings.de_range.reset();
    if (rule == method::collocation && std::cmp_greater(highest_order, max_dense_order)) {
        throw invalid_input(
            "--orders goes beyond the limit of 2,000 for collocation; lower it, or give --methods gauss,de");
    }
    settings.order = highest_order;
    check_options(settings);
    settings.order.reset();
    return settings;
}

void check_request(const formula::options& settings, const std::vector<method>& methods) {
    const auto has = [&](method rule) { return std::ranges::find(methods, rule) != methods.end(); };
    if (settings.order) throw invalid_input("a study runs through --orders; leave out -n");
    if (settings.prove) throw invalid_input("a study measures errors and proves none; leave out --prove");
    if (settings.factor && !has(method::collocation)) throw invalid_input("--factor needs collocation among --methods");
    if (settings.de_range && !has(method::de)) throw invalid_input("--de-range needs de among --methods");
}

struct planned_curve {
    std::unique_ptr<fixed_rule> rule;
    order_curve curve;
    convergence_model fast_model;
};

int digits_of(const fixed_rule& rule) { return static_cast<int>(static_cast<double>(rule.bits()) * log10_of_two) + 2; }

void add_point(planned_curve& plan, int n, const ball& reference, budget& work) {
    const std::size_t spent = work.evaluations();
    try {
        const ball value = plan.rule->apply(n);
        plan.curve.points.push_back({n, work.evaluations() - spent, to_decimal(value, digits_of(*plan.rule)).text,
                                     log10_error(value, reference)});
    } catch (const rule_failure& failure) {
        if (plan.curve.message.empty()) plan.curve.message = "at n = " + std::to_string(n) + ", " + failure.what();
    }
}

order_curve fitted(const planned_curve& plan) {
    order_curve curve = plan.curve;
    std::vector<log_error> errors;
    for (const order_point& point : curve.points) {
        errors.push_back({point.order, std::max(point.log10_error, curve.log10_epsilon - log10_of_two)});
    }
    curve.law = fit_law(errors, curve.log10_epsilon, plan.fast_model);
    return curve;
}

std::vector<planned_curve> plan_curves(const formula::problem& text, const parsed_problem& integral,
                                       const formula::options& settings, const order_request& request, budget& work) {
    const std::vector<method> methods = methods_for(integral, request);
    check_request(settings, methods);
    std::vector<planned_curve> plans;
    for (const formula::scalar_type type : request.types) {
        for (const method name : methods) {
            const formula::options own = options_for(settings, name, type, request.orders.back());
            auto rule = make_fixed_rule(text, integral, own, {settings.digits.value_or(30), false}, work);
            const double log10_epsilon = static_cast<double>(1 - rule->bits()) * log10_of_two;
            const bool range_grows = name == method::de && !settings.de_range;
            plans.push_back({std::move(rule),
                             {rule_name(name), type, log10_epsilon},
                             range_grows ? convergence_model::double_exponential : convergence_model::geometric});
        }
    }
    return plans;
}

/// The work of one order, in samples: Gauss-Legendre also finds its nodes, and collocation solves a dense system. The
/// constants are rough, as they serve only to show progress.
double work_at(int order, const std::vector<planned_curve>& plans) {
    constexpr double operations_in_sample = 100;
    const double n = order;
    double work = 0;
    for (const planned_curve& plan : plans) {
        const bool is_gauss = plan.curve.method == rule_name(method::gauss);
        const bool is_dense = plan.curve.method == rule_name(method::collocation);
        work += n + (is_gauss ? n * n : is_dense ? n * n * n / 3 : 0) / operations_in_sample;
    }
    return work;
}

}  // namespace

parsed_problem parse_for_study(const formula::problem& integral, const formula::options& settings) {
    parsed_problem parsed = parse_problem(integral);
    if (parsed.is_complex || settings.sense != formula::sense::ordinary ||
        holds(parsed.integrand, syntax_kind::integral)) {
        throw invalid_input("the rules of a study are for ordinary integrals of a real function of one variable");
    }
    return parsed;
}

order_study study_orders(const formula::problem& integral, const formula::options& settings,
                         const order_request& request) {
    std::optional<double> fraction;
    formula::options watched = settings;
    if (settings.on_progress) {
        watched.on_progress = [&](formula::progress now) {
            now.fraction = fraction;
            settings.on_progress(now);
        };
    }
    budget work(watched);
    const parsed_problem parsed = parse_for_study(integral, settings);
    std::vector<planned_curve> plans = plan_curves(integral, parsed, settings, request, work);
    int digits = 0;
    for (const planned_curve& plan : plans) digits = std::max(digits, digits_of(*plan.rule));

    order_study study;
    try {
        study.outcome = reference_or_given(integral, parsed, request.reference, settings, digits, work);
        if (!study.outcome.value) return study;
        const ball reference = enclosure_of(study.outcome);
        double total = 0;
        for (const int n : request.orders) total += work_at(n, plans);
        for (const int n : request.orders) {
            for (planned_curve& plan : plans) add_point(plan, n, reference, work);
            fraction = fraction.value_or(0) + work_at(n, plans) / total;
        }
        study.outcome.status = status::converged;
        study.outcome.message.clear();
    } catch (const limit_reached& limit) {
        study.outcome.status = status::not_converged;
        study.outcome.message = limit.what();
    }
    for (const planned_curve& plan : plans) study.curves.push_back(fitted(plan));
    const auto is_empty = [](const order_curve& curve) { return curve.points.empty(); };
    if (study.outcome.status == status::converged && std::ranges::all_of(study.curves, is_empty)) {
        study.outcome.status = status::not_converged;
        study.outcome.message = "no order gave a result: " + study.curves.front().message;
    }
    return study;
}

}  // namespace antiquad::detail
