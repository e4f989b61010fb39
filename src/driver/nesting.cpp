#include "driver/nesting.hpp"

#include <algorithm>
#include <numbers>

#include "algebra/calculus.hpp"
#include "algebra/constants.hpp"
#include "bounds/cells/face_form.hpp"
#include "bounds/resolve.hpp"
#include "driver/inner_integral.hpp"
#include "driver/integration.hpp"
#include "driver/refinement.hpp"
#include "driver/region_integration.hpp"
#include "functions/families.hpp"
#include "solver/cells/nested_integral.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {
namespace {

/// The length of a finite range, if it may be 0 for a whole stretch of the outer variables. The integrand needs no
/// value there. Else null.
expr length_if_it_may_vanish(const region_range& range) {
    if (!range.lower.value || !range.upper.value) return {};
    const expr length = range.upper.value - range.lower.value;
    return holds_any(length, may_hide_a_jump) || value_at(length, generic_point()).contains_zero() ? length : expr();
}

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
        const bool has_fixed_length = lower.value && upper.value && is_surely_positive(upper.value - lower.value);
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
        : formula_(substitute(inner.integrand + inner.domain, shared.nodes.variable(), inner.variable)),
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
            ball found = solved_in(shared);
            if (shared.has_assumed_a_zero()) outer_.assume_a_zero();
            return found;
        } catch (const no_integral& verdict) {
            if (shared.has_assumed_a_zero()) outer_.assume_a_zero();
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
    for (const auto& [outer, factor] : terms) {
        const expr constant =
            constant_for({factor, domain_of(inside, shared.nodes), inner.variable, inner.range}, shared);
        if (constant->kind == op::opaque && !constant_at(constant, probe_bits).is_finite()) return {};
        sum = sum + outer * constant;
    }
    return sum;
}

/// Whether a factor may be 0 on a whole stretch. Only a jump can make it so, or a root within a sum, as in sqrt(x^2) -
/// x.
bool may_switch_off(expr e) {
    if (e->is_constant || e->is(exp_fn)) return false;
    if (e->is(abs_fn) || e->is(power_fn)) return may_switch_off(e->argument());
    if (e->kind == op::product || split_coefficient(e).term != e) {
        return std::ranges::any_of(e->operands, may_switch_off, &operand::term);
    }
    return holds_any(e, [](expr part) {
        if (!is_nested_integral(part)) return is_piecewise(part) || part->is(power_fn) || part->is(asin_fn);
        const nested_integral other = opened(part, most_variables - 1);
        return length_if_it_may_vanish(other.range) || may_switch_off(other.integrand);
    });
}

/// Whether the formula cannot be computed anywhere without the call.
bool is_always_felt(expr call, expr e) {
    if (e == call) return true;
    if (e->is_constant || e->is(select_fn)) return false;
    const auto holds_call = [call](const operand& item) {
        return holds_any(item.term, [call](expr part) { return part == call; });
    };
    const auto felt = std::ranges::find_if(
        e->operands, [&](const operand& item) { return holds_call(item) && is_always_felt(call, item.term); });
    if (felt == e->operands.end()) return false;
    if (e->kind == op::sum) {  // its terms may cancel on a stretch, as those of max(integral, 1) do
        return std::ranges::count_if(e->operands, holds_call) == 1 || !may_switch_off(e);
    }
    return std::ranges::none_of(e->operands,
                                [&](const operand& item) { return &item != &*felt && may_switch_off(item.term); });
}

}  // namespace

expr inner_integral_as_formula(nested_integral inner, context& shared) {
    if (shared.sense != formula::sense::ordinary) {
        throw invalid_input("a principal value or a finite part cannot be taken of a formula with an inner integral");
    }
    for (expr* limit : {&inner.range.lower.value, &inner.range.upper.value}) {
        if (*limit) *limit = resolve_constants(*limit, shared);
    }
    const auto& [lower, upper] = inner.range;
    const expr length = length_if_it_may_vanish(inner.range);
    if (length ? expands_to_zero(length) : lower.infinity != 0 && lower.infinity == upper.infinity)
        return shared.nodes.number(0);
    expr whole = inner.integrand + inner.domain;
    try {
        whole = resolve_constants(whole, shared);
    } catch (const std::runtime_error&) {  // a constant with no value does no harm where the range is empty
        if (!length) throw;
        whole = select_fn(abs(length), whole, shared.nodes.number(0));
    }
    const auto [integrand, conditions] = split_domain(with_cancelled_integrals_kept(whole));
    inner.integrand = integrand;
    inner.domain = conditions;
    // An integral must exist even if it cancels later, so it goes with a condition.
    const auto with_condition = [](expr e) { return e + defined_fn(split_domain(e).value); };
    if (inner.outer_variables().none()) return with_condition(constant_for(inner, shared));
    if (const expr exact = of_polynomial(inner)) return exact;
    const auto is_fixed = [](const region_limit& limit) { return !limit.value || limit.value->is_constant; };
    const expr simpler = is_fixed(inner.range.lower) && is_fixed(inner.range.upper) ? separated(inner, shared) : expr();
    return simpler ? simpler : with_condition(as_call(inner));
}

expr with_cancelled_integrals_kept(expr formula) {
    if (!holds_any(formula, is_nested_integral)) return formula;
    const auto is_note = [](expr e) { return e->is(defined_fn) && holds_any(e, is_nested_integral); };
    const expr value = transform(formula, [&](expr e) { return is_note(e) ? number_like(e, 0) : e; });
    return transform(formula, [&](expr e) {
        if (!e->is(defined_fn) || !is_nested_integral(e->argument())) return e;
        const expr call = e->argument();
        return is_always_felt(call, value) ? number_like(e, 0) : twin_of(call) - twin_of(call);
    });
}

expr prepared_for_one_variable(expr written) {
    const expr formula = with_cancelled_integrals_kept(written);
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
