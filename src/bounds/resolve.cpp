#include "bounds/resolve.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "bounds/rewrites.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {
namespace {

/// What a function says of itself outside its real domain; null for those that are real everywhere.
const char* domain_fault(op function) {
    switch (function) {
        case op::log: return "it takes the logarithm of a negative number";
        case op::power: return "it takes a root or fractional power of a negative number (cbrt and abs accept one)";
        case op::asin: return "it takes asin or acos outside [-1, 1]";
        case op::acosh: return "it takes acosh below 1";
        case op::lambertw: return "it takes lambertw below -1/e";
        case op::ellipk:
        case op::ellipe: return "it takes an elliptic integral of a parameter above 1";
        case op::bessel_y:
        case op::bessel_k: return "it takes bessely or besselk of a negative number";
        default: return nullptr;
    }
}

class resolver {
public:
    resolver(const stretch& where, context& shared) : where_(where), shared_(shared) {}

    std::vector<expr> positive;

    /// Rewrites a formula from the leaves up.
    expr run(expr formula, bool only_constants) {
        expr_map<expr> image;
        for (const expr original : nodes_of({formula}, only_constants)) {
            expr e = with_operands_from(original, image);
            if (e->is_constant || !only_constants) {
                e = original->is_function() && !e->is_function() ? rewrite_within(e, original->kind) : rewrite(e);
            }
            image.emplace(original, e);
        }
        return image.at(formula);
    }

    /// Building a function may move it into a sum or a product, as sign(-u) becomes -sign(u).
    expr rewrite_within(expr e, op function) {
        if (e->kind == function) return rewrite(e);
        if (e->kind != op::sum && e->kind != op::product) return e;
        std::vector<operand> operands = e->operands;
        for (operand& item : operands) item.term = rewrite_within(item.term, function);
        return rewrite(rebuild(e, std::move(operands)));
    }

    /// Rewrites one node whose operands are done.
    expr rewrite(expr e) {
        const expr result = rewritten(e);
        if (result->is_constant || domain_fault(e->kind) == nullptr) return result;
        for (const expr part : result->kind == e->kind ? std::vector{result} : nodes_of({result})) {
            if (!part->is_constant && domain_fault(part->kind) != nullptr) partial_functions_.push_back(part);
        }
        return result;
    }

    /// A function that dropped out of the result, as from 0 * log x, has no guard there, but must still have a value.
    void guard_dropped_functions(expr result) {
        if (partial_functions_.empty()) return;
        const std::vector<expr> nodes = nodes_of({result});
        const expr_set kept(nodes.begin(), nodes.end());
        for (const expr function : partial_functions_) {
            if (kept.contains(function)) continue;
            for (const expr bounded : branch_arguments(function)) assume_sign(bounded);
        }
    }

private:
    expr rewritten(expr e) {
        if (e->kind == op::product) return tame_quotient(checked_product(e));
        if (!e->is_function()) return e;
        const expr u = e->argument();
        if (e->kind == op::power && u->is_constant && sign_at_sample(u) == 0) return power_of_zero(e->order());
        if (e->kind == op::power && e->order()->is_constant && !e->order()->is_number()) {
            if (const std::optional<rational> n = shared_.as_integer(e->order())) return power(u, *n);
        }
        if (e->kind == op::power && !e->order()->is_constant && may_be_whole(e->order())) return e;
        if (const expr value = e->is_constant ? value_at_branch_point(e) : expr()) return value;
        check_domain(e);
        switch (e->kind) {
            case op::defined: return number_like(e, 0);
            case op::sinc: return u->is_constant ? e : call(op::sin, u) / u;
            case op::abs:
            case op::sign: return without_kink(e);
            case op::floor: return without_step(e);
            default: break;
        }
        if (e->is_constant) return checked_constant(e);
        switch (e->kind) {
            case op::log: return call(op::log, tame(u));
            case op::power:
                if (e->order()->is_constant) return power(tame(u), e->order());
                return as_exponential(tame(u), e->order());
            case op::sinh:
            case op::cosh: return abs(value(u)) > dominant_exponent ? as_exponentials(e) : e;
            case op::gamma:
            case op::lgamma:
            case op::polygamma: return without_poles(e);
            case op::airy:
            case op::bessel_y:
            case op::bessel_j_regular:
            case op::bessel_k:
            case op::bessel_i_regular:
            case op::erfc:
            case op::zeta_regular: return asymptotic_if_far(e);
            case op::erf: return erf_if_far(e);
            default: return e;
        }
    }

    const ball& value(expr e) {
        const auto [at, is_new] = values_.try_emplace(e);
        if (is_new) at->second = value_at(e, where_.sample);
        return at->second;
    }

    ball value_at(expr e, const ball& x) {
        if (e->is_constant) return accurate_constant(e, probe_bits);
        shared_.work.spend_probes();
        return evaluate_accurately(e, x, where_.bits, shared_.bits);
    }

    /// The values at the ends, at one low precision: they only steer choices.
    std::vector<ball> end_values(expr e) {
        const ball_precision scope(where_.bits);
        std::vector<ball> values;
        for (const ball& end : where_.ends) values.push_back(evaluate(e, end));
        return values;
    }

    std::optional<int> sign_at_sample(expr e) {
        if (e->is_constant) return shared_.sign(e);
        const int sign = value(e).sign();
        return sign == 0 ? std::nullopt : std::optional(sign);
    }

    /// The sign at the sample, recording what must not vanish for it to hold.
    std::optional<int> assume_sign(expr e) {
        if (e->is_constant) return shared_.sign(e);
        const operand scaled = split_coefficient(e);
        std::optional<int> sign = scaled.weight.sign();
        if (scaled.term->kind == op::exp) return sign;
        if (scaled.term->kind == op::power) return sign_at_sample(scaled.term) ? sign : std::nullopt;
        if (scaled.term->kind == op::product) {
            for (const operand& factor : scaled.term->operands) {
                // An analytic factor that is not 0 at the sample has isolated zeros, which do not change an integral.
                const std::optional<int> part =
                    factor.weight.is_even() ? sign_at_sample(factor.term) : assume_sign(factor.term);
                if (!part) return part;
                *sign *= factor.weight.is_even() ? *part * *part : *part;
            }
            return sign;
        }
        sign = sign_at_sample(e);
        if (sign) positive.push_back(*sign * e);
        return sign;
    }

    /// Whether an exponent whose jumps were kept may be an integer around the sample, where any base has a power.
    bool may_be_whole(expr exponent) {
        const std::vector<expr> parts = nodes_of({exponent});
        return std::any_of(parts.begin(), parts.end(), [](expr part) { return part->is_jump(); }) &&
               arb_contains_int(value(exponent).get()) != 0;
    }

    /// Balls cannot evaluate a function at the very end of its domain. Null if this is not such a case.
    expr value_at_branch_point(expr e) {
        if (e->kind != op::asin && e->kind != op::acosh && e->kind != op::lambertw && e->kind != op::ellipe) return {};
        const std::vector<expr> bounded = branch_arguments(e);
        if (std::none_of(bounded.begin(), bounded.end(), [this](expr w) { return shared_.sign(w) == 0; })) return {};
        const expr unit = number_like(e, shared_.sign(e->argument()).value_or(1));
        return e->kind == op::lambertw ? unit : call(e->kind, unit);
    }

    void check_domain(expr e) {
        const char* const fault = domain_fault(e->kind);
        if (fault == nullptr) return;
        for (const expr bounded : branch_arguments(e)) {
            const std::optional<int> sign = sign_at_sample(bounded);
            if (sign == -1) throw outside_domain(fault);
            if (sign == 0 && e->kind == op::log) throw outside_domain("it takes the logarithm of zero");
        }
    }

    /// A function may be undefined at its argument, as gamma(0) is, or too large for any arithmetic.
    static expr checked_constant(expr e) {
        if (accurate_constant(e, 2).is_finite()) return e;
        if (e->kind == op::exp || e->kind == op::power || constant_at(e->argument(), probe_bits).upper().log2() > 64) {
            throw invalid_input("a constant of the formula is too large to compute");
        }
        throw outside_domain("it takes a function at a point where that has no value");
    }

    expr checked_product(expr e) {
        for (const operand& factor : e->operands) {
            if (factor.weight.sign() < 0 && factor.term->is_constant && sign_at_sample(factor.term) == 0) {
                throw outside_domain("it divides by zero");
            }
        }
        return e;
    }

    expr power_of_zero(expr exponent) {
        const std::optional<int> sign = assume_sign(exponent);
        if (sign == -1) throw outside_domain("it divides by zero");
        return sign ? number_like(exponent, *sign == 0 ? 1 : 0) : power(number_like(exponent, 0), exponent);
    }

    expr without_kink(expr e) {
        if (where_.keeps_jumps && !e->is_constant) return e;
        const std::optional<int> sign = assume_sign(e->argument());
        if (!sign) return e;
        return e->kind == op::sign ? number_like(e, *sign) : *sign * e->argument();
    }

    expr without_step(expr e) {
        if (where_.keeps_jumps && !e->is_constant) return e;
        const expr u = e->argument();
        const double size = value(u).upper().log2();
        if (size > 1e5) return e;
        const ball_precision scope(where_.bits + static_cast<long>(std::max(size, 0.0)));
        const ball near = e->is_constant ? accurate_constant(u, ball_bits) : evaluate(u, where_.sample);
        if (!near.is_finite() || !(near.radius() < magnitude(0.25))) return e;
        rational step = size < -2 ? 0 : (near.exact_midpoint() + rational(1, 2)).floor();
        const std::optional<int> side = sign_at_sample(u - step);
        if (!side) return e;
        if (*side < 0) step = step - 1;
        if (!e->is_constant) {
            assume_sign(u - step);
            assume_sign(step + 1 - u);
        }
        return number_like(e, step);
    }

    expr tame(expr e) {
        return with_dominant_exponential_out(e, [this](expr part) { return value(part); });
    }

    expr tame_quotient(expr e) {
        const auto divides = [](const operand& item) { return item.weight.sign() < 0 && !item.term->is_constant; };
        return std::any_of(e->operands.begin(), e->operands.end(), divides) ? tame(e) : e;
    }

    expr without_poles(expr e) {
        const expr u = e->argument();
        if (e->kind == op::polygamma && !e->order()->is_zero()) return e;
        const auto with_logs_resolved = [this](expr form) {
            return transform(form, [this](expr part) { return part->kind == op::abs ? without_kink(part) : part; });
        };
        if (value(u) < 0) return with_logs_resolved(gamma_reflected(e));
        const std::vector<ball> ends = end_values(u);
        const auto is_low = [](const ball& end) { return end.midpoint() < 2; };
        if (is_low(value(u)) || std::any_of(ends.begin(), ends.end(), is_low)) {
            return with_logs_resolved(gamma_shifted(e));
        }
        const expr varying = varying_part(u);
        if (side_beyond(varying, far_threshold(e) + 2 * abs(value(u - varying))) > 0) {
            assume_sign(u);
            assume_sign(varying);
            return gamma_by_stirling(e);
        }
        return e->kind == op::gamma && value(u) > 16 ? call(op::exp, call(op::lgamma, u)) : e;
    }

    /// Beyond this argument, the function's asymptotic series alone gives the working precision.
    ball far_threshold(expr e) {
        ball threshold = 40 + shared_.bits / 2;
        switch (e->kind) {
            case op::airy: return pow(threshold * 3 / 2, ball(2) / 3);
            case op::erf:
            case op::erfc: return sqrt(2 * threshold);
            case op::zeta_regular: return 8;
            case op::gamma:
            case op::lgamma: return threshold;
            default: return threshold + value(e->order()) * value(e->order());
        }
    }

    int far_side(expr e) {
        const bool has_varying_order = e->operands.size() == 2 && !e->order()->is_constant;
        return has_varying_order ? 0 : side_beyond(e->argument(), far_threshold(e));
    }

    /// The sign of u if it is past the threshold at the sample and the ends; else 0.
    int side_beyond(expr u, const ball& threshold) {
        const int side = value(u).sign();
        const auto is_near = [&](const ball& end) { return end.is_finite() && !(side * end > threshold); };
        if (side == 0 || is_near(value(u))) return 0;
        const std::vector<ball> ends = end_values(u);
        return std::any_of(ends.begin(), ends.end(), is_near) ? 0 : side;
    }

    expr asymptotic_if_far(expr e) {
        const int side = far_side(e);
        const bool needs_positive = e->kind == op::erfc || e->kind == op::zeta_regular;
        if (side == 0 || (side < 0 && needs_positive)) return e;
        if (e->kind == op::zeta_regular && !e->order()->is_zero()) return e;
        assume_sign(e->argument());
        const bool is_wave =
            e->kind == op::bessel_j_regular || e->kind == op::bessel_y || (e->kind == op::airy && side < 0);
        return (is_wave ? as_wave : as_scaled)(e, side * e->argument());
    }

    expr erf_if_far(expr e) {
        const int side = far_side(e);
        return side == 0 ? e : side * (1 - asymptotic_if_far(call(op::erfc, side * e->argument())));
    }

    const stretch& where_;
    context& shared_;
    expr_map<ball> values_;
    std::vector<expr> partial_functions_;
};

}  // namespace

resolved_formula resolve(expr formula, const stretch& where, context& shared) {
    const ball_precision scope(probe_bits);
    resolver rules(where, shared);
    const expr value = rules.run(formula, false);
    rules.guard_dropped_functions(value);
    return {value, std::move(rules.positive)};
}

expr resolve_constants(expr formula, context& shared) {
    const stretch nowhere;
    resolver rules(nowhere, shared);
    return rules.run(formula, true);
}

}  // namespace antiquad::detail
