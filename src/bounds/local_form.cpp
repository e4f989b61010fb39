#include "bounds/local_form.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/calculus.hpp"

namespace antiquad::detail {
namespace {

using form = std::vector<local_term>;
using outcome = local_form::outcome;

constexpr std::size_t most_terms = 48;
constexpr int highest_log_power = 120;
constexpr int highest_zero_order = 40;
constexpr long highest_ramification = 200;

/// Carries forms from the leaves up. After a failure every form is empty, and `result` says why.
class expander {
public:
    explicit expander(context& shared) : shared_(shared), g_(shared.nodes), series_(g_.number(0)) {}

    outcome result = outcome::found;
    std::vector<expr> signs;
    std::vector<expr> witnesses;
    bool has_rewritten_call = false;
    long ramification = 1;  ///< Above 1 if the failure is one that t = u^ramification mends.

    const form& of(expr e) {
        if (const auto known = forms_.find(e); known != forms_.end()) return known->second;
        form computed = result == outcome::found ? compute(e) : form();
        return forms_[e] = std::move(computed);
    }

    /// Moves the zero of the regular part into the exponent. Returns the sign of what is left, at 0.
    int normalise(local_term& term) {
        for (int order = 0; order <= highest_zero_order; ++order) {
            shared_.work.poll();
            const std::optional<int> sign = shared_.sign_if_decided(series_.coefficient(term.regular, order));
            if (!sign) break;
            if (*sign == 0) continue;
            if (order > 0) term = {term.exponent + order, term.log_power, deflated(term.regular, order)};
            return *sign;
        }
        fail(outcome::none);
        return 0;
    }

    /// A form that is one power of t times a function without a zero at 0, whose sign there is `sign`.
    struct monomial {
        local_term term;
        int sign;
    };
    std::optional<monomial> as_monomial(const form& terms) {
        if (terms.size() != 1 || terms[0].log_power != 0) {
            ask_for_ramification(terms, terms.empty() ? g_.number(0) : terms[0].exponent);
            return std::nullopt;
        }
        monomial single{terms[0], 0};
        single.sign = normalise(single.term);
        return single.sign == 0 ? std::nullopt : std::optional(single);
    }

    form fail(outcome reason) {
        if (result == outcome::found) result = reason;
        return {};
    }

private:
    form analytic(expr regular) { return regular->is_zero() ? form() : form{{g_.number(0), 0, regular}}; }

    expr deflated(expr regular, int order) { return g_.intern({op::deflate, 0, {{regular, order}}}); }

    /// Fails, and asks for the substitution that would put all exponents a whole number from `origin`.
    form ask_for_ramification(const form& terms, expr origin) {
        if (result != outcome::found) return {};
        long degree = 1;
        for (const local_term& term : terms) {
            const expr offset = term.exponent - origin;
            if (term.log_power != 0 || !offset->is_number() ||
                fmpz_cmp_si(offset->value.denominator(), highest_ramification) > 0) {
                return fail(outcome::none);
            }
            degree = std::lcm(degree, fmpz_get_si(offset->value.denominator()));
            if (degree > highest_ramification) return fail(outcome::none);
        }
        ramification = degree;
        return fail(outcome::none);
    }

    /// Joins terms whose exponents are a whole number apart, under the lowest of them.
    form collected(const form& terms) {
        std::vector<form> classes;
        for (local_term term : terms) {
            const auto same = std::find_if(classes.begin(), classes.end(), [&](const form& members) {
                if (members[0].log_power != term.log_power) return false;
                const std::optional<rational> offset = shared_.as_integer(term.exponent - members[0].exponent);
                if (offset) term.exponent = members[0].exponent + *offset;
                return offset.has_value();
            });
            (same == classes.end() ? classes.emplace_back() : *same).push_back(term);
            if (classes.size() > most_terms || term.log_power > highest_log_power) return fail(outcome::none);
        }
        form joined;
        for (const form& members : classes) {
            expr lowest = members[0].exponent;
            for (const local_term& term : members) {
                if ((term.exponent - lowest)->value.sign() < 0) lowest = term.exponent;
            }
            std::vector<operand> parts;
            for (const local_term& term : members) {
                parts.push_back({term.regular * power(g_.variable(), term.exponent - lowest)});
            }
            if (const expr sum = g_.sum(std::move(parts)); !sum->is_zero()) {
                joined.push_back({lowest, members[0].log_power, sum});
            }
        }
        return joined;
    }

    form times(const form& left, const form& right) {
        form terms;
        for (const local_term& a : left) {
            for (const local_term& b : right) {
                terms.push_back({a.exponent + b.exponent, a.log_power + b.log_power, a.regular * b.regular});
            }
        }
        return terms.size() == 1 && terms[0].log_power <= highest_log_power ? terms : collected(terms);
    }

    form integer_power(const form& base, const rational& n) {
        if (n.is_one() || (base.empty() && n.sign() > 0)) return base;
        if (n.sign() < 0) {
            if (base.empty()) return fail(outcome::no_value);
            const std::optional<monomial> single = as_monomial(base);
            return single ? form{{n * single->term.exponent, 0, power(single->term.regular, n)}} : form();
        }
        if (base.size() == 1 && base[0].log_power == 0) return {{n * base[0].exponent, 0, power(base[0].regular, n)}};
        if (n > highest_log_power) return ask_for_ramification(base, base[0].exponent);
        form product = base;
        for (long i = 1; i < n.to_long(); ++i) product = times(product, base);
        return product;
    }

    form compute(expr e) {
        if (e->is_constant) return analytic(e);
        if (e->kind == op::variable) return {{g_.number(1), 0, g_.number(1)}};
        if (e->kind == op::sum) {
            form terms = analytic(g_.number(e->value));
            for (const auto& [part, weight] : e->operands) {
                for (const local_term& term : of(part)) {
                    terms.push_back({term.exponent, term.log_power, weight * term.regular});
                }
            }
            return collected(terms);
        }
        if (e->kind == op::product) return of_factors(e->operands.begin(), e->operands.end());
        if (e->is(log_fn) || e->is(power_fn)) return of_log_or_power(e);
        if (e->is(exp_fn)) return of_exponential(e);
        if (e->is(narrowed_fn)) return of(e->argument());
        if (e->kind == op::deflate)
            return times(of(e->argument()), {{g_.number(-e->operands[0].weight), 0, g_.number(1)}});
        return e->is_function() && !is_piecewise(e) ? of_function(e) : fail(outcome::none);
    }

    form of_factors(std::vector<operand>::const_iterator first, std::vector<operand>::const_iterator last) {
        if (last - first == 1) return integer_power(of(first->term), first->weight);
        const auto middle = first + (last - first) / 2;
        const form left = of_factors(first, middle);
        return times(left, of_factors(middle, last));
    }

    form of_log_or_power(expr e) {
        if (!e->has_constant_parameters()) return fail(outcome::none);
        const std::optional<monomial> base = as_monomial(of(e->argument()));
        if (!base) return {};
        if (base->sign < 0) return fail(outcome::wrong_branch);
        const local_term& term = base->term;
        if (e->is(power_fn)) return {{term.exponent * e->parameter(), 0, power(term.regular, e->parameter())}};
        form terms = analytic(log(term.regular));
        if (!term.exponent->is_zero()) terms.push_back({g_.number(0), 1, term.exponent});
        return terms;
    }

    /// exp(c log t + analytic) = t^c exp(analytic)
    form of_exponential(expr e) {
        form terms = of(e->argument());
        expr exponent = g_.number(0);
        std::erase_if(terms, [&](const local_term& term) {
            const bool is_plain_log = term.log_power == 1 && term.exponent->is_zero() && term.regular->is_constant;
            if (is_plain_log) exponent = term.regular;
            return is_plain_log;
        });
        const std::optional<expr> argument = as_analytic(terms);
        return argument ? form{{exponent, 0, exp(*argument)}} : form();
    }

    /// The form as one analytic function, or a failure.
    std::optional<expr> as_analytic(form terms) {
        if (terms.empty()) return g_.number(0);
        if (terms.size() > 1 || terms[0].log_power != 0 || !terms[0].exponent->is_integer()) {
            ask_for_ramification(terms, g_.number(0));
            return std::nullopt;
        }
        local_term& term = terms[0];
        if (term.exponent->value.sign() < 0) normalise(term);
        if (term.exponent->value.sign() >= 0) return power(g_.variable(), term.exponent) * term.regular;
        fail(outcome::none);
        return std::nullopt;
    }

    form of_function(expr e) {
        const function_record& function = *e->callee;
        form argument = of(e->argument());
        if (argument.size() == 1 && argument[0].log_power == 0 && shared_.sign(argument[0].exponent) == -1) {
            const int sign = normalise(argument[0]);
            if (sign != 0 && shared_.sign(argument[0].exponent) == -1) {
                const bool has_form = function.at_infinity != nullptr && e->has_constant_parameters();
                const expr rewritten = has_form ? function.at_infinity(e, sign) : expr();
                signs.push_back(sign * argument[0].regular);
                return of_rewritten(rewritten);
            }
        }
        std::vector<operand> arguments = e->operands;
        for (operand& item : arguments) {
            const std::optional<expr> value = as_analytic(of(item.term));
            if (!value || result != outcome::found) return {};
            item.term = *value;
        }
        const expr point = series_.coefficient(arguments.back().term, 0);
        for (const expr bounded : cuts_of(e)) {
            const std::optional<expr> value = as_analytic(of(bounded));
            const std::optional<int> sign = value ? shared_.sign(series_.coefficient(*value, 0)) : std::nullopt;
            if (sign == 1) continue;
            if (sign == -1) return fail(outcome::wrong_branch);
            const bool has_form = sign && function.at_singular_point != nullptr && e->has_constant_parameters();
            const expr rewritten = has_form ? function.at_singular_point(e, simplest(point)) : expr();
            return of_rewritten(rewritten);
        }
        return analytic(g_.call(function, std::move(arguments)));
    }

    form of_rewritten(expr identity) {
        has_rewritten_call = true;
        return identity ? of(identity) : fail(outcome::none);
    }

    expr simplest(expr constant) {
        const std::optional<rational> whole = shared_.as_integer(constant);
        return whole ? g_.number(*whole) : constant;
    }

    context& shared_;
    graph& g_;
    taylor_expansion series_;
    expr_map<form> forms_;
};

local_form expand(const resolved_formula& formula, long ramification, bool is_integrand, context& shared) {
    const expr u = shared.nodes.variable();
    const expr t = power(u, ramification);
    expander forms(shared);
    local_form found{.ramification = ramification};
    for (const expr positive : formula.needs.signs) {
        const auto single = forms.as_monomial(forms.of(substitute(positive, t)));
        if (single && single->sign < 0) forms.fail(outcome::wrong_branch);
        if (single) forms.signs.push_back(single->term.regular);
    }
    const expr jacobian = is_integrand ? ramification * power(u, ramification - 1) : shared.nodes.number(1);
    found.terms = forms.of(substitute(formula.value, t) * jacobian);
    for (local_term& term : found.terms) {
        if (forms.result == outcome::found && (!is_integrand || shared.sign(term.exponent) == -1))
            forms.normalise(term);
    }
    if (formula.needs.domain) {
        // The steps of a branch that is not taken need no value.
        if (holds_any(formula.needs.domain, [](expr e) { return e->is(select_fn); })) forms.fail(outcome::none);
        for (const expr step : partial_steps(substitute(formula.needs.domain, t))) {
            for (const local_term& term : forms.of(step)) forms.witnesses.push_back(term.regular);
        }
    }
    found.result = forms.result;
    found.has_rewritten_call = forms.has_rewritten_call;
    found.needs = {std::move(forms.signs), domain_of(forms.witnesses, shared.nodes)};
    const long wider = ramification * forms.ramification;
    return wider > ramification && wider <= highest_ramification ? expand(formula, wider, is_integrand, shared) : found;
}

}  // namespace

local_form find_local_form(const resolved_formula& formula, context& shared) {
    try {
        return expand(formula, 1, true, shared);
    } catch (const no_derivative&) {
        return {outcome::none};
    }
}

local_form local_form_of_part(expr e, context& shared) {
    try {
        return expand({e, {{}, defined_fn(e)}}, 1, false, shared);
    } catch (const no_derivative&) {
        return {outcome::none};
    }
}

}  // namespace antiquad::detail
