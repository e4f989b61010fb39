// The records of exp, log and powers. Their identities keep exponentials in one piece under a change of variable.

#include "algebra/elementary.hpp"
#include "balls/box.hpp"
#include "balls/intervals.hpp"
#include "balls/lane_functions.hpp"

namespace antiquad::detail {
namespace {

bool is_positive_number(expr e) { return e->is_number() && e->value.sign() > 0; }

expr simplified_exp(expr e) {
    const expr u = e->argument();
    return u->is(log_fn) && is_positive_number(u->argument()) ? u->argument() : value_at_zero<1>(e);
}

expr simplified_log(expr e) {
    const expr u = e->argument();
    if (const exponential_split parts = split_exponential(u); parts.exponent) return parts.exponent + log(parts.rest);
    return u->is_number() && u->value.is_one() ? number_like(e, 0) : expr();
}

/// q^r for numbers q > 0 and r: whole powers come out, and so does an exact root.
expr simplified_radical(expr base, const rational& exponent) {
    constexpr unsigned long highest_root = 64;
    if (const rational whole = exponent.floor(); !whole.is_zero()) {
        return power(base, whole) * power(base, exponent - whole);
    }
    if (fmpz_cmp_ui(exponent.denominator(), highest_root) > 0) return {};
    const long degree = fmpz_get_si(exponent.denominator());
    rational root;
    fmpz_root(fmpq_numref(root.get()), base->value.numerator(), degree);
    fmpz_root(fmpq_denref(root.get()), base->value.denominator(), degree);
    return root.power(degree) == base->value ? number_like(base, root.power(exponent.to_long())) : expr();
}

/// For a whole combination of floors; else null.
expr power_of_minus_one(expr exponent) {
    const rational offset = exponent->kind == op::sum ? exponent->value : 0;
    if (!offset.is_integer()) return {};
    expr sign = number_like(exponent, offset.is_even() ? 1 : -1);
    for (const auto& [step, count] : terms_of(exponent)) {
        if (!step->is(floor_fn) || !count.is_integer()) return {};
        if (!count.is_even()) sign = sign * (1 - 2 * (step - 2 * floor_fn(step->argument() / 2)));
    }
    return sign;
}

expr simplified_power(expr e) {
    const expr base = e->argument();
    const expr exponent = e->parameter();
    if (exponent->is_integer()) return power(base, exponent->value);
    if (base->is_number() && base->value.is_one()) return base;
    if (base->is_number() && base->value.sign() < 0) {
        if (const expr sign = power_of_minus_one(exponent)) return sign * power(-base, exponent);
    }
    if (is_positive_number(base) && exponent->is_number()) return simplified_radical(base, exponent->value);
    if (base->is_zero() && is_positive_number(exponent)) return base;
    const exponential_split parts = split_exponential(base);
    if (!parts.exponent) return {};
    const rational fixed = exponent->kind == op::sum ? exponent->value : 0;  // apart, so that it can cancel
    return exp(fixed * parts.exponent + (exponent - fixed) * parts.exponent) * power(parts.rest, exponent);
}

ball real_power(real_arguments a) {
    const expr exponent = a.source.parameter();
    if (!exponent->is_number() || !(a[1] > 0) || a[1].accurate_bits() < wide_bits) return tight_power(a[1], a[0]);
    ball result;
    arb_pow_fmpq(result.get(), a[1].get(), exponent->value.get(), ball_bits);
    return result;
}

ball real_log(real_arguments a) {
    const auto at = [](const ball& x) { return log(x); };
    return a[0].accurate_bits() < 2 ? monotone_image(at, a[0]) : at(a[0]);
}

}  // namespace

const function_record exp_fn{
    .names = "exp dexp",
    .help = "The exponential",
    .rounded = mpfr_exp,
    .real = [](real_arguments a) { return tight_exp(a[0]); },
    .complex = [](complex_arguments a) { return tight_exp(a[0]); },
    .simplify = simplified_exp,
    .derivative = [](expr e) { return e; },
    .equation =
        [](expr e) {
            return linear_equation{{number_like(e, -1), number_like(e, 1)}};
        },
    .in_lanes = exp,
    .in_boxes = exp,
    .never_vanishes = true,
    .is_cheap = true,
};

const function_record log_fn{
    .names = "log ln dlog alog",
    .help = "The natural logarithm",
    .rounded = mpfr_log,
    .real = real_log,
    .complex = by_acb<acb_log>,
    .cuts = negative_axis,
    .domain_fault = "it takes the logarithm of a negative number",
    .simplify = simplified_log,
    .derivative = [](expr e) { return 1 / e->argument(); },
    .equation =
        [](expr e) {
            return linear_equation{{number_like(e, 0), e->argument()}, number_like(e, 1)};
        },
    .in_lanes = log,
    .in_boxes = log,
    .is_cheap = true,
    .has_longer_form = true,
};

const function_record power_fn{
    .names = "^",
    .arguments = "b,x",
    .real = real_power,
    .complex = [](complex_arguments a) { return tight_power(a[1], a[0]); },
    .cuts = negative_axis,
    .domain_fault = "it takes a root or fractional power of a negative number (cbrt and abs accept one)",
    .simplify = simplified_power,
    .derivative = [](expr e) { return e->parameter() * power(e->argument(), e->parameter() - 1); },
    .equation =
        [](expr e) {
            return linear_equation{{-e->parameter(), e->argument()}};
        },
    .never_vanishes = true,
    .is_cheap = true,
};

exponential_split split_exponential(expr e) {
    const operand scaled = split_coefficient(e);
    if (scaled.term->is(exp_fn)) return {scaled.term->argument(), number_like(e, scaled.weight)};
    if (scaled.term->kind == op::product) {
        for (const operand& factor : scaled.term->operands) {
            if (factor.term->is(exp_fn)) return {factor.term->argument(), e / factor.term};
        }
    }
    return {{}, e};
}

expr dyadic(const ball& x, graph& owner) {
    if (x == 0 || std::abs(x.upper().log2()) < 100'000) return owner.number(x.exact_midpoint());
    rational mantissa;
    rational exponent;
    arf_get_fmpz_2exp(fmpq_numref(mantissa.get()), fmpq_numref(exponent.get()), arb_midref(x.get()));
    return mantissa * power(owner.number(2), exponent);
}

expr as_exponential(expr base, expr exponent) {
    const rational fixed = exponent->kind == op::sum ? exponent->value : 0;
    return power(base, fixed) * exp((exponent - fixed) * log(base));
}

}  // namespace antiquad::detail
