#include "driver/nesting.hpp"

#include <algorithm>
#include <exception>
#include <numbers>

#include "algebra/calculus.hpp"
#include "algebra/constants.hpp"
#include "bounds/resolve.hpp"
#include "driver/inner_existence.hpp"
#include "driver/inner_integral.hpp"
#include "driver/integration.hpp"
#include "driver/refinement.hpp"
#include "driver/region_integration.hpp"
#include "functions/forms.hpp"
#include "solver/cells/nested_integral.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {
namespace {

/// Opens each inner integral in which the integrand is linear. A power of one is opened up to three variables in all.
void add_regions(std::vector<region>& found, region whole) {
    const auto dimension = static_cast<int>(whole.ranges.size());
    for (const expr call : nodes_of({whole.integrand})) {
        if (!is_nested_integral(call) || dimension == most_variables) continue;
        const std::vector<expr> c = coefficients_in(whole.integrand, call, std::max(3 - dimension, 1));
        if (c.size() < 2) continue;
        nested_integral inner = opened(call, dimension);
        if (const expr length = length_if_it_may_vanish(inner.range)) {
            inner.integrand = select_fn(abs(length), inner.integrand + inner.domain, number_like(call, 0));
            inner.domain = number_like(call, 0);
        }
        region deeper{number_like(call, 0), whole.domain + inner.domain, whole.ranges};
        for (std::size_t j = 1; j < c.size(); ++j) {
            deeper.integrand = deeper.integrand + c[j] * power(call, static_cast<long>(j) - 1) * inner.integrand;
        }
        deeper.ranges.push_back(inner.range);
        // In (integral - 1) / x, the two terms need each other.
        const auto& [lower, upper] = inner.range;
        const bool has_fixed_length =
            lower.value && upper.value && is_surely_positive(power(upper.value - lower.value, 2));
        const bool joins = has_fixed_length && c.size() == 2 && (c[0] / c[1])->is_constant;
        if (joins) deeper.integrand = c[1] * (inner.integrand + c[0] / c[1] / (upper.value - lower.value));
        add_regions(found, std::move(deeper));
        whole.integrand = c[0];
        whole.is_one_term = true;
        if (!joins && !c[0]->is_zero()) add_regions(found, std::move(whole));
        return;
    }
    found.push_back(std::move(whole));
}

/// An integral that depends on nothing outside it, as a problem of its own with the caller's budget.
class integral_constant {
public:
    integral_constant(const nested_integral& inner, context& shared)
        : formula_(substitute(with_integrals_required(inner.integrand + inner.domain), shared.nodes.variable(),
                              inner.variable)),
          range_(inner.range),
          outer_(shared) {}

    /// The requests creep upwards, so each is met with bits to spare.
    ball value(long bits) {
        constexpr long spare_bits = 40;
        if (bits > bits_ && !verdict_) {
            value_ = enclosed(bits + spare_bits);
            bits_ = bits + spare_bits;
        }
        return value_;
    }

    /// Only this gives a verdict, since the integral may stand in a branch that is never taken.
    void require_value() {
        value(probe_bits);
        if (verdict_) throw no_integral(*verdict_);
    }

private:
    ball enclosed(long bits) {
        const ball_precision scope(probe_bits);
        context shared(outer_.nodes, outer_.work, bits, outer_.threads, "its variable");
        serve_integrals(shared);
        try {
            return solved_in(shared);
        } catch (const no_integral& verdict) {
            verdict_.emplace(verdict.verdict, std::string("in an inner integral, ") + verdict.what());
            return ball::indeterminate();
        }
    }

    ball solved_in(context& shared) const {
        const auto& [lower, upper] = range_;
        const int direction = lower.value && upper.value ? shared.compare(upper.value, lower.value)
                                                         : std::clamp(upper.infinity - lower.infinity, -1, 1);
        if (direction == 0) return 0;
        const region_range rising = direction > 0 ? range_ : region_range{upper, lower};
        const auto digits =
            static_cast<long>(static_cast<double>(shared.bits) * std::numbers::ln2 / std::numbers::ln10);
        const auto ignore = [](const std::vector<enclosure>&) {};
        refined best;
        if (const std::vector<region> regions = regions_of(formula_, rising); !regions.empty()) {
            region_integration run(regions, shared);
            best = refine_to_digits(run, digits, false, ignore);
        } else {
            integration run(first_segments(formula_, rising.lower.value, rising.upper.value, {}, shared), shared);
            best = refine_to_digits(run, digits, false, ignore);
        }
        if (!best.obstacle.empty()) throw limit_reached("in an inner integral, " + best.obstacle);
        return direction > 0 ? best.enclosures[0].value : -best.enclosures[0].value;
    }

    expr formula_;
    region_range range_;
    context& outer_;
    ball value_;
    long bits_ = 0;
    std::optional<no_integral> verdict_;
};

/// The integral of a polynomial over a finite range; null for any other.
expr of_polynomial(const nested_integral& inner) {
    constexpr std::size_t highest_degree = 16;  // higher powers of the limits cancel, and bound badly
    const auto& [lower, upper] = inner.range;
    if (!lower.value || !upper.value || variables_in(inner.domain).test(inner.variable)) return {};
    const expr t = inner.domain->owner->variable(inner.variable);
    const std::vector<expr> c =
        coefficients_in(substitute(inner.integrand, lower.value + t, inner.variable), t, highest_degree);
    if (c.empty()) return {};
    const expr length = upper.value - lower.value;
    expr mean = number_like(t, 0);
    for (long j = 0; j < std::ssize(c); ++j) mean = mean + c[j] * power(length, j) / (j + 1);
    if (inner.domain->is_zero() || !length_if_it_may_vanish(inner.range)) return length * mean + inner.domain;
    const auto unless_empty = [&](expr e) { return select_fn(abs(length), e, number_like(t, 0)); };
    return unless_empty(length * mean + inner.domain) + defined_fn(unless_empty(inner.domain));
}

expr constant_for(const nested_integral& inner, context& shared) {
    const expr exact = of_polynomial(inner);
    if (exact) return exact;
    double scale = largest_scale(inner.integrand);
    for (const expr limit : {inner.range.lower.value, inner.range.upper.value}) {
        if (limit) scale = std::max(scale, largest_scale(limit));
    }
    const auto constant = std::make_shared<integral_constant>(inner, shared);
    return shared.nodes.opaque([constant](long bits) { return constant->value(bits); }, scale,
                               [constant] { constant->require_value(); });
}

/// Over constant limits, the integral of a sum of products a(x) b(y) is a combination of the a(x). Null if the
/// integrand is no such sum, or if one b(y) by itself has no integral.
expr separated(const nested_integral& inner, context& shared) {
    const std::vector<separated_term> terms = separate(inner.integrand, inner.variable);
    if (terms.empty()) return {};
    std::vector<expr> outside;
    std::vector<expr> inside;
    for (const operand& condition : inner.domain->is_zero() ? std::vector<operand>() : terms_of(inner.domain)) {
        const std::vector<separated_term> parts = separate(condition.term->argument(), inner.variable);
        if (parts.size() != 1) return {};
        outside.push_back(parts[0].outer);
        inside.push_back(parts[0].inner);
    }
    expr sum = domain_of(outside, shared.nodes);
    bool has_size = false;  // if all cancel, only the region tells how large the integrand is
    for (const auto& [outer, factor] : terms) {
        const expr constant =
            constant_for({factor, domain_of(inside, shared.nodes), inner.variable, inner.range}, shared);
        if (constant->kind == op::opaque && !constant_at(constant, probe_bits).is_finite()) return {};
        has_size = has_size || constant->kind != op::opaque || !constant_at(constant, probe_bits).contains_zero();
        sum = sum + outer * constant;
    }
    return has_size ? sum : expr();
}

/// An integral must exist even if it cancels later, so it goes with a condition.
expr with_condition(expr e) { return e + defined_fn(split_domain(e).value); }

nested_integral with_integrand(nested_integral inner, expr whole) {
    const auto [value, domain] = split_domain(whole);
    inner.integrand = value;
    inner.domain = domain;
    return inner;
}

expr simplest_form_of(nested_integral written, context& shared) {
    auto& [lower, upper] = written.range;
    for (expr* limit : {&lower.value, &upper.value}) {
        if (*limit) *limit = resolve_constants(*limit, shared);
    }
    const expr zero = shared.nodes.number(0);
    const expr length = length_if_it_may_vanish(written.range);
    if (length ? expands_to_zero(length) : lower.infinity != 0 && lower.infinity == upper.infinity) return zero;
    expr whole = written.integrand + written.domain;
    try {
        whole = resolve_constants(whole, shared);
    } catch (const std::runtime_error&) {  // a constant with no value does no harm where the range is empty
        if (!length) throw;
        whole = select_fn(abs(length), whole, zero);
    }
    const nested_integral inner = with_integrand(written, whole);
    if (inner.outer_variables().none()) return with_condition(constant_for(inner, shared));
    if (const expr exact = of_polynomial(inner)) return exact;
    const auto is_fixed = [](const region_limit& limit) { return !limit.value || limit.value->is_constant; };
    const expr simpler = is_fixed(lower) && is_fixed(upper) ? separated(inner, shared) : expr();
    return simpler ? simpler : with_condition(as_call(with_integrand(inner, with_integrals_required(whole))));
}

}  // namespace

expr inner_integral_as_formula(const nested_integral& inner, context& shared) {
    if (shared.sense != formula::sense::ordinary) {
        throw invalid_input("a principal value or a finite part cannot be taken of a formula with an inner integral");
    }
    try {
        return simplest_form_of(inner, shared);
    } catch (const std::runtime_error&) {  // the fault counts only if the integral is reached
        const auto no_value = [](long) { return ball::indeterminate(); };
        return with_condition(
            shared.nodes.opaque(no_value, 0, [fault = std::current_exception()] { std::rethrow_exception(fault); }));
    }
}

expr prepared_for_one_variable(expr written) {
    const expr formula = with_integrals_required(written);
    if (!holds_any(formula, is_nested_integral) || !regions_of(formula, {}).empty()) return formula;
    return with_lengths_taken_out(formula);
}

std::vector<region> regions_of(expr formula, const region_range& range) {
    const auto [value, domain] = split_domain(formula);
    std::vector<region> found;
    add_regions(found, {value, domain, {range}});
    if (found.front().ranges.size() == 1) found.clear();
    return found;
}

}  // namespace antiquad::detail
