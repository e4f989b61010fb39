#include "bounds/resolve.hpp"

#include <algorithm>
#include <utility>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "bounds/domain.hpp"
#include "bounds/exponential_forms.hpp"
#include "bounds/waves.hpp"

namespace antiquad::detail {
namespace {

class resolver final : stretch_view {
public:
    resolver(const stretch& where, bool only_constants, context& shared)
        : where_(where), only_constants_(only_constants), shared_(shared) {}

    std::vector<expr> positive;
    std::vector<expr> witnesses;
    bool has_used_far_forms = false;

    /// Rewrites a formula from the leaves up.
    expr resolved(expr e) {
        if (e->is_constant && !only_constants_ && !is_in_branch_) return settled_.emplace(e, e), e;
        if (const auto known = images_.find(e); known != images_.end()) return known->second;
        const expr image = e->is(select_fn) ? selected(e) : settled(with_each_operand(e, &resolver::resolved));
        return images_.emplace(e, image), image;
    }

private:
    expr with_each_operand(expr e, expr (resolver::*step)(expr)) {
        std::vector<operand> operands = e->operands;
        for (operand& item : operands) item.term = (this->*step)(item.term);
        return operands == e->operands ? e : rebuild(e, std::move(operands));
    }

    /// Rewrites what is new in a node that was rebuilt: sign(-u) has become -sign(u), say.
    expr settled(expr e) {
        if (const auto known = settled_.find(e); known != settled_.end()) return known->second;
        const expr rebuilt = with_each_operand(e, &resolver::settled);
        const expr result = rebuilt->is_constant || !only_constants_ ? rewritten(rebuilt) : rebuilt;
        settled_.emplace(e, result);
        return mark_settled(result), result;
    }

    void mark_settled(expr e) {
        if (!settled_.emplace(e, e).second) return;
        for (const operand& item : e->operands) mark_settled(item.term);
    }

    /// Only the branch that is taken is looked at.
    expr selected(expr e) {
        const expr condition = resolved(e->parameter());
        const bool can_choose = condition->is_constant || !only_constants_;
        if (const std::optional<int> side = can_choose ? assume_sign(condition) : std::nullopt) {
            const bool was_in_branch = std::exchange(is_in_branch_, true);
            const expr taken = resolved(e->parameter(*side > 0 ? 1 : 2));
            return is_in_branch_ = was_in_branch, taken;
        }
        const auto branch = [&](expr written) {
            try {
                return only_constants_ ? resolved(written) : written;
            } catch (const std::runtime_error&) {  // a fault is met again wherever the branch is taken
                return written;
            }
        };
        const expr kept = select_fn(condition, branch(e->parameter(1)), branch(e->parameter(2)));
        return mark_settled(kept), kept;
    }

    expr rewritten(expr e) {
        if (e->kind == op::product) return rewritten_product(checked_product(e));
        if (!e->is_function() || e->operands.empty()) return e;
        const expr u = e->argument();
        if (e->is(defined_fn) && u->require_value) u->require_value();
        if (e->is(defined_fn)) return witnesses.push_back(u), number_like(e, 0);
        if (const expr other = e->is(power_fn) ? exceptional_power(e) : expr()) return other;
        if (const expr value = e->is_constant ? value_at_end_of_domain(e) : expr()) return value;
        check_domain(e, *this);
        const function_record& function = *e->callee;
        if (!function.is_piecewise && may_be_constant_somewhere(u)) return e;
        const expr local = function.on_stretch != nullptr ? where_it_holds(function.on_stretch(e, *this), e) : e;
        if (local != e || function.is_piecewise) return local;
        if (e->is_constant) return checked_constant(e);
        if (e->is(log_fn)) return log(with_largest_exponential_out(u, *this));
        if (const expr root = e->is(power_fn) ? root_of_even_power(e) : expr()) return root;
        if (e->is(power_fn))
            return (e->parameter()->is_constant ? power_of : as_exponential)(with_largest_exponential_out(u, *this),
                                                                             e->parameter());
        return where_it_holds(far_form(e), e);
    }

    /// An identity may fail at isolated values of an argument, as sinc u = sin(u) / u does. That is harmless unless the
    /// argument stays at such a value. On a piece it is analytic, so it cannot; on a tail, nothing has shown that yet.
    bool may_be_constant_somewhere(expr u) {
        if (holds_any(u, is_piecewise)) return true;
        if (!where_.is_positive_throughout || !holds_any(u, may_hide_a_jump)) return false;
        return !where_.is_positive_throughout(u) && !where_.is_positive_throughout(-u);
    }

    /// An identity may have a smaller domain than its function, and on a tail it may become the integrand.
    expr where_it_holds(expr form, expr e) const {
        if (form == e || !where_.is_positive_throughout) return form;
        const std::vector<expr> given = nodes_of({e});
        const bool may_fail = holds_any(form, [&](expr part) {
            if (!part->is_function() || part->callee->domain_fault.empty() || std::ranges::count(given, part) > 0)
                return false;
            return !std::ranges::all_of(cuts_of(part), where_.is_positive_throughout);
        });
        return may_fail ? e : form;
    }

    static expr power_of(expr base, expr exponent) { return power(base, exponent); }

    const ball& value(expr e) override {
        const auto [at, is_new] = values_.try_emplace(e);
        if (is_new && e->is_constant) {
            at->second = accurate_constant(e, probe_bits);
        } else if (is_new) {
            shared_.work.spend_probes();
            at->second = evaluate_accurately(e, where_.sample, where_.bits, shared_.bits);
        }
        return at->second;
    }

    /// The sample may lie on a jump, where the value is not that of either side.
    ball value_around(expr e) {
        const ball_precision scope(where_.bits);
        const magnitude size = std::max(where_.sample.upper(), where_.ends.front().upper());
        return evaluate(e, where_.sample.widened(size.scaled(-where_.bits)));
    }

    ball value_to_units(expr e) override {
        constexpr double most_bits = 1e5;
        const double size = value(e).upper().log2();
        if (size > most_bits) return ball::indeterminate();
        const ball_precision scope(where_.bits + static_cast<long>(std::max(size, 0.0)));
        return e->is_constant ? accurate_constant(e, ball_bits) : evaluate(e, where_.sample);
    }

    std::vector<ball> end_values(expr e) override {
        const ball_precision scope(where_.bits);
        std::vector<ball> values;
        for (const ball& end : where_.ends) values.push_back(evaluate(e, end));
        return values;
    }

    int side_beyond(expr e, const ball& threshold) override {
        const int side = value(e).sign();
        const auto is_near = [&](const ball& end) { return end.is_finite() && !(side * end > threshold); };
        if (side == 0 || is_near(value(e))) return 0;
        const std::vector<ball> ends = end_values(e);
        return std::any_of(ends.begin(), ends.end(), is_near) ? 0 : side;
    }

    std::optional<int> sign(expr e) override {
        if (e->is_constant) return shared_.sign(e);
        const int found = (holds_any(e, is_piecewise) ? value_around(e) : value(e)).sign();
        return found == 0 ? std::nullopt : std::optional(found);
    }

    std::optional<int> assume_sign(expr e) override {
        for (const auto& [factor, exponent] : factors_of(split_coefficient(e).term)) {
            if (factor->is_constant && exponent > 0 && shared_.sign(factor) == 0) return 0;
        }
        const std::optional<int> found = sign(e);
        if (!found || e->is_constant) return found;
        if (where_.is_positive_throughout) return where_.is_positive_throughout(*found * e) ? found : std::nullopt;
        // A meromorphic factor that is not 0 at the sample has isolated zeros, and an even power keeps its sign at
        // them.
        for (const auto& [factor, exponent] : factors_of(split_coefficient(e).term)) {
            if (factor->is_constant) continue;
            if (factor->is(exp_fn) || (exponent.is_even() && !holds_any(factor, may_hide_a_jump))) {
                witnesses.push_back(factor);
            } else if (factor->is(power_fn)) {
                witnesses.push_back(factor);
                if (!assume_sign(factor->argument())) return std::nullopt;
            } else {
                const std::optional<int> own = sign(factor);
                if (!own) return std::nullopt;
                positive.push_back(*own * factor);
            }
        }
        return found;
    }

    long bits() const override { return shared_.bits; }
    long dominant_exponent() const override { return where_.is_loose ? 1 : stretch_view::dominant_exponent(); }

    /// A power of 0, or with a whole exponent, for which any base will do. Null for other powers.
    expr exceptional_power(expr e) {
        const expr exponent = e->parameter();
        if (e->argument()->is_constant && sign(e->argument()) == 0) {
            const std::optional<int> side = assume_sign(exponent);
            if (side == -1) throw outside_domain(division_by_zero);
            return side ? number_like(e, *side == 0 ? 1 : 0) : power(number_like(e, 0), exponent);
        }
        if (!exponent->is_constant) {
            // The exponent may be whole all around the sample, with no jump in it to show that.
            return arb_contains_int(value(exponent).get()) != 0 &&
                           (holds_any(exponent, is_piecewise) || sign(e->argument()) != 1)
                       ? e
                       : expr();
        }
        const std::optional<rational> whole = exponent->is_number() ? std::nullopt : shared_.as_integer(exponent);
        return whole ? checked_product(power(e->argument(), *whole)) : expr();
    }

    /// Balls cannot evaluate a function at the very end of its domain, so the argument is put in its simplest form,
    /// for the record to know. Null if this is not such a case.
    expr value_at_end_of_domain(expr e) {
        if (e->callee->domain_fault.empty()) return {};
        const expr u = e->argument();
        const std::vector<expr> cuts = cuts_of(e);
        for (std::size_t k = 0; k < cuts.size(); ++k) {
            if (shared_.sign(cuts[k]) != 0) continue;
            const expr general = cuts_of(with_variable(e))[k];
            if (polynomial_degree(general) != 1) continue;
            const expr end = -substitute(general, number_like(e, 0)) / derivative(general);
            if (end != u) return checked_constant(with_argument(e, end));
        }
        return {};
    }

    expr checked_constant(expr e) {
        if (e->is_function() && !accurate_constant(e, 2).is_finite()) reject_constant(e, shared_);
        return e;
    }

    expr checked_product(expr e) {
        for (const operand& factor : factors_of(e)) {
            if (factor.weight.sign() < 0 && factor.term->is_constant && sign(factor.term) == 0) {
                throw outside_domain(division_by_zero);
            }
        }
        return e;
    }

    /// Taking an exponential out pays where a sum is divided by, or where another exponential may cancel it.
    expr rewritten_product(expr written) {
        const expr e = with_huge_powers_joined(written, *this, [this](expr u) { return may_be_constant_somewhere(u); });
        const auto gains = [](const operand& item) {
            return !item.term->is_constant && (item.weight.sign() < 0 || item.term->is(exp_fn));
        };
        return std::ranges::any_of(e->operands, gains) ? with_largest_exponential_out(e, *this) : e;
    }

    /// sqrt(u^2) is u or -u, and other terms may cancel that. Null for other powers.
    expr root_of_even_power(expr e) {
        const std::vector<operand> base = factors_of(e->argument());
        if (base.size() != 1 || !base[0].weight.is_even() || !(base[0].weight * e->parameter())->is_integer())
            return {};
        const std::optional<int> side = assume_sign(base[0].term);
        return side ? power(*side * base[0].term, base[0].weight * e->parameter()) : expr();
    }

    expr far_form(expr e) {
        const function_record& function = *e->callee;
        if (function.far_threshold == nullptr || !e->has_constant_parameters()) return e;
        const int side = side_beyond(e->argument(), function.far_threshold(e, where_.is_loose ? 0 : shared_.bits));
        const expr form = side == 0 ? expr() : function.at_infinity(e, side);
        if (!form || assume_sign(e->argument()) != side) return e;
        return has_used_far_forms = true, form;
    }

    const stretch& where_;
    bool only_constants_;
    bool is_in_branch_ = false;  ///< Its constants may not have been checked yet.
    context& shared_;
    expr_map<expr> images_;
    expr_map<expr> settled_;
    expr_map<ball> values_;
};

}  // namespace

resolved_formula resolve(expr formula, const stretch& where, context& shared) {
    const ball_precision scope(probe_bits);
    resolver rules(where, false, shared);
    const expr value = rules.resolved(formula);
    const expr domain = domain_of(rules.witnesses, shared.nodes);
    if (!rules.has_used_far_forms) return {value, {std::move(rules.positive), domain}};
    return {without_cancelling_waves(value), {std::move(rules.positive), without_cancelling_waves(domain)}};
}

expr resolve_constants(expr formula, context& shared) {
    const stretch nowhere;
    return resolver(nowhere, true, shared).resolved(formula);
}

}  // namespace antiquad::detail
