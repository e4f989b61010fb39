// The exponential integrals, the incomplete gamma functions, and the sine and cosine integrals.

#include "functions/families.hpp"
#include "functions/kummer.hpp"

namespace antiquad::detail {
namespace {

extern const function_record expint_fn, uppergamma_fn, ein_fn, si_fn;

/// Below this |u|, Ein and Cin come from their series, and beyond it from E1 and Ci.
constexpr long entire_series_reach = 6;

expr euler_plus_log(expr u) { return u->owner->call(euler_fn, {}) + log(u); }
ball plain_threshold(expr /*e*/, long bits) { return asymptotic_threshold(bits); }

/// The bits that cancel in Arb's choice of series, at so many for each unit of |u|.
long series_loss(const complex_ball& u, long bits_per_unit) {
    return acb_hypgeom_u_use_asymp(u.get(), ball_bits + 16) != 0 ? 0 : series_guard_bits(u, bits_per_unit);
}

complex_ball euler_plus_log(const complex_ball& z) {
    ball euler;
    arb_const_euler(euler.get(), ball_bits);
    return log(z) + euler;
}

/// sum_k k! z^k / ((b_1)_k (b_2)_k ...)
complex_ball entire_series(std::initializer_list<ball> below, const complex_ball& z) {
    const auto count = static_cast<long>(below.size());
    acb_ptr parameters = _acb_vec_init(count + 1);
    acb_one(parameters);
    for (long k = 0; k < count; ++k) acb_set_arb(parameters + 1 + k, below.begin()[k].get());
    complex_ball result;
    acb_hypgeom_pfq_direct(result.get(), parameters, 1, parameters + 1, count, z.get(), -1, ball_bits);
    _acb_vec_clear(parameters, count + 1);
    return result;
}

complex_ball expint_by_arb(const complex_ball& n, const complex_ball& z) {
    complex_ball result;
    acb_hypgeom_expint(result.get(), n.get(), z.get(), ball_bits);
    return result;
}

/// Both derivatives of E_n(u) are at most int_1^inf e^(-xt) t^p dt, where x = Re u and p = max(1 - Re n, 0).
/// By Minkowski's inequality that is at most e^-x (1 + max(p, 1) / x)^p / x.
magnitude expint_slope(const complex_ball& n, const complex_ball& u) {
    const ball_precision low(64);
    const ball x(u.real().lower());
    const ball excess = upper_end(1 - n.real());
    const ball p = excess > 0 ? excess : 0;
    return (exp(-x) * pow(1 + (p > 1 ? p : 1) / x, p) / x).upper();
}

complex_ball expint_value(const complex_ball& n, const complex_ball& u, bool order_varies) {
    if (u.real() > 0 && (order_varies || u.upper() < u.real().lower().scaled(3))) {
        const complex_ball order = order_varies ? n.midpoint() : n;
        const complex_ball value = with_guard_bits([&](const complex_ball& z) { return expint_by_arb(order, z); },
                                                   u.midpoint(), series_loss(u, 3));
        return value.widened(expint_slope(n, u) * (order_varies ? u.radius() + n.radius() : u.radius()));
    }
    if (crosses_negative_axis(u)) return expint_by_arb(n, u);
    return by_equation([&](const complex_ball& z) { return expint_by_arb(n, z); },
                       [&](const complex_ball& z) { return -expint_by_arb(n - ball(1), z); },
                       (ball(2) - n) / u + ball(1), (n - ball(1)) / u, u);
}

complex_ball uppergamma_value(complex_arguments given) {
    const complex_ball a = sharp_parameter(given, 0);
    const complex_ball& u = given[1];
    const auto value = [&](const complex_ball& z) {
        complex_ball result;
        acb_hypgeom_gamma_upper(result.get(), a.get(), z.get(), 0, ball_bits);
        return result;
    };
    if (!given.source.parameter()->is_constant) return pow(u, a) * expint_value(ball(1) - a, u, true);
    if (crosses_negative_axis(u) && !(acb_is_int(a.get()) != 0 && a.real() > 0)) return value(u);
    const auto slope = [&](const complex_ball& z) {
        return z.real() > 0 ? -exp((a - ball(1)) * log(z) - z) : -pow(z, a - ball(1)) * exp(-z);
    };
    return by_slope(value, slope, u, series_loss(u, 3));
}

/// E_n(u) for a large u > 0, and Ei(u).
expr expint_far(expr n, expr u) { return exp(-u) * kummer_scaled_fn(number_like(u, 1), 2 - n, u) / u; }
expr ei_far(expr u) { return exp(u) * kummer_mirrored_fn(number_like(u, 1), number_like(u, 1), u) / u; }

/// For a whole n > 0, by n E_(n+1) = e^-u - u E_n from E_1 = Ein - euler - log u. Otherwise by the lower function.
expr expint_at_zero(expr n, expr u) {
    if (!n->is_integer()) return gamma_fn(1 - n) * (power(u, n - 1) - hyp1f1_regular_fn(1 - n, 2 - n, -u));
    if (n->value > highest_degree) return {};
    expr logarithmic = number_like(u, 1);
    expr elementary = number_like(u, 0);
    for (long k = 1; k < n->value.to_long(); ++k) {
        logarithmic = -u * logarithmic / k;
        elementary = (1 - u * elementary) / k;
    }
    return logarithmic * (ein_fn(u) - euler_plus_log(u)) + elementary * exp(-u);
}

ball order_threshold(expr e, long bits) {
    return asymptotic_threshold(bits) + 4 * abs(constant_at(e->parameter(), 64));
}

constexpr std::string_view incomplete_fault = "it takes expint or uppergamma of a negative number";

const function_record expint_fn{
    .names = "expint expn expintegrale",
    .arguments = "n,x",
    .help = "The integral of exp(-x t)/t^n from 1 to inf",
    .real = by_complex_value_if_positive,
    .complex =
        [](complex_arguments a) {
            return expint_value(sharp_parameter(a, 0), a[1], !a.source.parameter()->is_constant);
        },
    .cuts = negative_axis,
    .domain_fault = incomplete_fault,
    .simplify =
        [](expr e) {
            const expr n = e->parameter();
            const expr u = e->argument();
            if (n->is_integer() && n->value <= 0) return power(u, n - 1) * uppergamma_fn(1 - n, u);
            if (!u->is_zero()) return expr();
            return !n->is_constant ? 1 / (n - 1) + power(u, n - 1) : is_surely_positive(n - 1) ? 1 / (n - 1) : expr();
        },
    .derivative = [](expr e) { return -expint_fn(e->parameter() - 1, e->argument()); },
    .equation =
        [](expr e) {
            return linear_equation{{1 - e->parameter(), e->argument() + 2 - e->parameter(), e->argument()}};
        },
    .at_singular_point = [](expr e, expr) { return expint_at_zero(e->parameter(), e->argument()); },
    .at_infinity = [](expr e, int side) { return side > 0 ? expint_far(e->parameter(), e->argument()) : expr(); },
    .far_threshold = order_threshold,
    // For n >= 0, t^-n is at most 1.
    .majorant =
        [](expr e) {
            return exp(-e->argument()) / e->argument() + defined_fn(sqrt(e->parameter()) + log(e->argument()));
        },
};

/// (a - 1)! e^-u times the first a terms of e^u, for a whole a > 0.
expr whole_uppergamma(expr a, expr u) {
    std::vector<expr> coefficients{gamma_fn(a)};
    for (long k = 1; k < a->value.to_long(); ++k) coefficients.push_back(coefficients.back() / k);
    return exp(-u) * polynomial_in(u, coefficients);
}

bool has_natural_order(expr e) { return e->parameter()->is_integer() && e->parameter()->value > 0; }

const function_record uppergamma_fn{
    .names = "uppergamma igamma incgam",
    .arguments = "a,x",
    .help = "The integral of exp(-t) t^(a-1) from x to inf",
    .real =
        [](real_arguments a) {
            return a[1] > 0 || has_natural_order(&a.source) ? by_complex_value(a) : ball::indeterminate();
        },
    .complex = uppergamma_value,
    .cuts = [](expr e) { return has_natural_order(e) ? std::vector<expr>() : negative_axis(e); },
    .domain_fault = incomplete_fault,
    .simplify =
        [](expr e) {
            const expr a = e->parameter();
            if (has_natural_order(e) && a->value <= highest_expanded_degree) return whole_uppergamma(a, e->argument());
            if (!e->argument()->is_zero()) return expr();
            return !a->is_constant ? gamma_fn(a) + defined_fn(log(a)) : is_surely_positive(a) ? gamma_fn(a) : expr();
        },
    .derivative = [](expr e) { return -power(e->argument(), e->parameter() - 1) * exp(-e->argument()); },
    .equation =
        [](expr e) {
            return linear_equation{{number_like(e, 0), e->argument() + 1 - e->parameter(), e->argument()}};
        },
    .at_singular_point =
        [](expr e, expr) {
            const expr a = e->parameter();
            const expr u = e->argument();
            if (!a->is_integer()) return gamma_fn(a) * (1 - power(u, a) * hyp1f1_regular_fn(a, a + 1, -u));
            const expr form = expint_at_zero(1 - a, u);
            return form ? power(u, a) * form : form;
        },
    .at_infinity =
        [](expr e, int side) {
            const expr a = e->parameter();
            if (side > 0) return power(e->argument(), a) * expint_far(1 - a, e->argument());
            return has_natural_order(e) && a->value <= highest_degree ? whole_uppergamma(a, e->argument()) : expr();
        },
    .far_threshold = order_threshold,
};

const function_record lowergamma_fn{
    .names = "lowergamma incgamc",
    .arguments = "a,x",
    .help = "gamma(a) - uppergamma(a, x)",
    .definition =
        [](expr e) {
            const expr a = e->parameter();
            return gamma_fn(a) * power(e->argument(), a) * hyp1f1_regular_fn(a, a + 1, -e->argument());
        },
};

/// Off the negative axis it is euler + log u - Ein(-u). On it, it is the mean of the two sides.
const function_record ei_fn{
    .names = "ei expi expintegralei",
    .help = "The exponential integral: the principal value of exp(t)/t from -inf to x",
    .real = by_complex_value,
    .complex =
        [](complex_arguments a) {
            const auto value = [](const complex_ball& z) { return z.mapped(acb_hypgeom_ei); };
            if (crosses_negative_axis(a[0])) return value(a[0]);
            return by_slope(
                value, [](const complex_ball& z) { return exp(z) / z; }, a[0]);
        },
    .cuts = negative_axis,
    .derivative = [](expr e) { return exp(e->argument()) / e->argument(); },
    .equation =
        [](expr e) {
            return equation_from(e, {{}, {1, -1}, {0, 1}});
        },
    .at_singular_point = [](expr e, expr) { return euler_plus_log(e->argument()) - ein_fn(-e->argument()); },
    .at_infinity =
        [](expr e, int side) {
            return side > 0 ? ei_far(e->argument()) : -expint_far(number_like(e, 1), -e->argument());
        },
    .far_threshold = plain_threshold,
    .on_stretch =
        [](expr e, stretch_view& view) {
            const expr u = e->argument();
            const bool stays =
                e->is_constant || view.sign(u) != -1 || view.side_beyond(u, plain_threshold(e, view.bits())) != 0;
            return stays ? e : -expint_fn(number_like(e, 1), -u);
        },
};

const function_record logint_fn{
    .names = "logint li logintegral",
    .help = "The logarithmic integral, ei(log(x))",
    .definition = [](expr e) { return e->argument()->is_zero() ? e->argument() : ei_fn(log(e->argument())); },
    .has_false_faults = true,
};

complex_ball ein_value(complex_arguments a) {
    const auto value = [](const complex_ball& z) {
        if (z.upper() < magnitude(entire_series_reach) || (z.real() < 0 && series_loss(z, 1) > 0)) {
            return z * entire_series({2, 2}, -z);
        }
        const complex_ball sum = expint_by_arb(ball(1), z) + euler_plus_log(z);
        return z.is_real() ? sum.real() : sum;
    };
    return by_slope(
        value, [](const complex_ball& z) { return relative_exp(-z); }, a[0]);
}

/// The integral of (1 - e^-t) / t from 0 to u, which is entire.
const function_record ein_fn{
    .names = "ein",
    .real = by_complex_value,
    .complex = ein_value,
    .simplify = value_at_zero<0>,
    .derivative = [](expr e) { return hyp1f1_regular_fn(number_like(e, 1), number_like(e, 2), -e->argument()); },
    .equation =
        [](expr e) {
            return linear_equation{equation_from(e, {{}, {1, 1}, {0, 1}}).coefficients, number_like(e, 1)};
        },
    .at_infinity =
        [](expr e, int side) {
            const expr u = side * e->argument();
            return euler_plus_log(u) + (side > 0 ? expint_far(number_like(e, 1), u) : -ei_far(u));
        },
    .far_threshold = plain_threshold,
    .hidden_scale = exponential_scale,
};

const function_record shi_fn{
    .names = "shi sinhint sinhintegral",
    .help = "The integral of sinh(t)/t from 0 to x",
    .definition = [](expr e) { return (ein_fn(e->argument()) - ein_fn(-e->argument())) / 2; },
};

const function_record chi_fn{
    .names = "chi coshint coshintegral",
    .help = "The hyperbolic cosine integral",
    .definition =
        [](expr e) {
            const expr u = e->argument();
            return euler_plus_log(u) - (ein_fn(u) + ein_fn(-u)) / 2;
        },
};

/// (P sin + Q cos) / u at the phase u - lag pi/2: Ci for a lag of 0, and Si - pi/2 for 1.
expr trigonometric_tail(expr u, long lag) {
    const expr one = number_like(u, 1);
    const expr phase = u - rational(lag, 2) * pi_like(u);
    return (kummer_even_fn(one, one, u) * sin(phase) + kummer_odd_fn(one, one, u) * cos(phase)) / u;
}

/// sin(u) / u, in a form that has derivatives at 0.
expr entire_sinc(expr u) { return gamma_fn(number_like(u, {3, 2})) * j_regular_fn(number_like(u, {1, 2}), u); }

linear_equation trigonometric_equation(expr e) {
    return {equation_from(e, {{}, {0, 1}, {2}, {0, 1}}).coefficients, e->is(si_fn) ? expr() : number_like(e, 1)};
}

const function_record si_fn{
    .names = "si sinint sinintegral",
    .help = "The integral of sin(t)/t from 0 to x",
    .real = by_complex_value,
    .complex =
        [](complex_arguments a) {
            const auto value = [](const complex_ball& z) {
                return z.is_real() ? complex_ball(z.real().mapped(arb_hypgeom_si)) : z.mapped(acb_hypgeom_si);
            };
            return by_slope(
                value, [](const complex_ball& z) { return z.mapped(acb_sinc); }, a[0]);
        },
    .parity = parity::odd,
    .simplify = value_at_zero<0>,
    .derivative = [](expr e) { return entire_sinc(e->argument()); },
    .equation = trigonometric_equation,
    .at_infinity = [](expr e,
                      int side) { return side * (pi_like(e) / 2 + trigonometric_tail(side * e->argument(), 1)); },
    .far_threshold = plain_threshold,
    .majorant = at_most<2>,
};

complex_ball cin_value(complex_arguments a) {
    const auto value = [](const complex_ball& z) {
        const complex_ball square = z * z / ball(4);
        if (z.upper() < magnitude(entire_series_reach)) return square * entire_series({2, 2, ball(3) / 2}, -square);
        const complex_ball w = z.real() < 0 ? -z : z;
        return euler_plus_log(w) -
               (w.is_real() ? complex_ball(w.real().mapped(arb_hypgeom_ci)) : w.mapped(acb_hypgeom_ci));
    };
    const auto slope = [](const complex_ball& z) {
        return (z / ball(2)).mapped(acb_sinc) * (z / ball(2)).mapped(acb_sin);
    };
    return by_slope(value, slope, a[0]);
}

/// The integral of (1 - cos t) / t from 0 to u, which is entire.
const function_record cin_fn{
    .names = "cin",
    .real = by_complex_value,
    .complex = cin_value,
    .parity = parity::even,
    .simplify = value_at_zero<0>,
    .derivative = [](expr e) { return entire_sinc(e->argument() / 2) * sin(e->argument() / 2); },
    .equation = trigonometric_equation,
    .at_infinity =
        [](expr e, int side) {
            return euler_plus_log(side * e->argument()) - trigonometric_tail(side * e->argument(), 0);
        },
    .far_threshold = plain_threshold,
};

const function_record ci_fn{
    .names = "ci cosint cosintegral",
    .help = "The cosine integral: minus that of cos(t)/t from x to inf",
    .definition = [](expr e) { return euler_plus_log(e->argument()) - cin_fn(e->argument()); },
};

}  // namespace

function_family integral_family() {
    return {"Exponential and trigonometric integrals",
            {&ei_fn, &expint_fn, &logint_fn, &si_fn, &ci_fn, &shi_fn, &chi_fn, &uppergamma_fn, &lowergamma_fn, &ein_fn,
             &cin_fn}};
}

}  // namespace antiquad::detail
