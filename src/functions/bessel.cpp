// The Bessel functions. A sign of -1 stands for J or Y, and 1 for I or K.

#include "functions/bessel_values.hpp"
#include "functions/families.hpp"
#include "functions/kummer.hpp"

namespace antiquad::detail {
namespace {

extern const function_record j_by_order_fn, i_by_order_fn, i_scaled_fn;

/// Where the order stays at -n and u at 0, the regular part is 0 and the power has no value. Any other base will do
/// there.
expr base_of_power(expr order, expr u) {
    const bool may_be_whole = !order->is_number() && !is_surely_positive(order);
    if (!may_be_whole || (!u->is_constant && !holds_any(u, may_hide_a_jump))) return u / 2;
    const expr zero = number_like(u, 0);
    return select_fn(abs(u), u / 2, select_fn(abs(order - floor_fn(order)), zero, abs(order) - order));
}

template <int Sign>
expr first_kind(expr order, expr u) {
    if (order->is_integer() && order->value.sign() < 0) {
        return rational(Sign).power(order->value.is_even() ? 0 : 1) * first_kind<Sign>(-order, u);
    }
    return power(base_of_power(order, u), order) * (Sign < 0 ? j_regular_fn : i_regular_fn)(order, u);
}

expr next_order(expr e) { return (*e->callee)(e->parameter() + 1, e->argument()); }

template <int Sign>
expr regular_derivative(expr e) {
    return Sign * e->argument() * next_order(e) / 2;
}

expr second_kind_derivative(expr e) { return e->parameter() * e / e->argument() - next_order(e); }

template <int Sign>
linear_equation regular_equation(expr e) {
    return {{-Sign * e->argument(), 2 * e->parameter() + 1, e->argument()}};
}

/// That equation, differentiated in the order.
template <int Sign>
linear_equation by_order_equation(expr e) {
    const expr next = (Sign < 0 ? j_regular_fn : i_regular_fn)(e->parameter() + 1, e->argument());
    return {regular_equation<Sign>(e).coefficients, -Sign * e->argument() * next};
}

template <int Sign>
linear_equation second_kind_equation(expr e) {
    const expr u = e->argument();
    return {{-Sign * u * u - e->parameter() * e->parameter(), u, u * u}};
}

expr simplified_regular(expr e) {
    const expr v = e->parameter();
    const expr u = e->argument();
    if (e->is(j_regular_fn) && u->is(besseljzero_fn) && u->parameter() == v) return number_like(e, 0);
    return u->is_zero() ? rgamma_fn(v + 1) : expr();
}

/// With r = 1 / Gamma, the value at 0 is r'(n + 1).
expr simplified_by_order(expr e) {
    const expr n = e->parameter();
    if (!e->argument()->is_zero() || !n->is_integer()) return {};
    return n->value < 0 ? (n->value.is_even() ? -1 : 1) * gamma_fn(-n) : -digamma_fn(n + 1) / gamma_fn(n + 1);
}

/// Arb is slow at a negative whole order. K is even in the order, and Y alternates.
template <int Sign>
expr with_order_reflected(expr e) {
    const expr v = e->parameter();
    if (!v->is_number() || v->value >= 0 || (Sign < 0 && !v->is_integer())) return {};
    return rational(Sign).power(v->value.is_even() ? 0 : 1) * (*e->callee)(-v, e->argument());
}

/// Y and K by their definitions from J and I of orders v and -v; for a whole order, by the limits of those.
template <int Sign>
expr second_kind_at_zero(expr e, expr /*point*/) {
    const expr u = e->argument();
    const expr v = e->parameter();
    const expr pi = pi_like(e);
    if (!v->is_integer()) {
        if (Sign > 0) return pi * (first_kind<1>(-v, u) - first_kind<1>(v, u)) / (2 * sin(pi * v));
        return (first_kind<-1>(v, u) * cos(pi * v) - first_kind<-1>(-v, u)) / sin(pi * v);
    }
    const auto by_order = [&](expr order) {
        return power(u / 2, order) * (Sign > 0 ? i_by_order_fn : j_by_order_fn)(order, u);
    };
    const long alternation = v->value.is_even() ? 1 : -1;
    const expr logarithmic = 2 * log(u / 2) * first_kind<Sign>(v, u);
    if (Sign > 0) return -alternation * (logarithmic + by_order(v) + by_order(-v)) / 2;
    return (logarithmic + by_order(v) + alternation * by_order(-v)) / pi;
}

/// One of Kummer's scaled functions, with the parameters that give Hankel's expansions.
expr hankel_amplitude(const function_record& kummer, expr v, expr u) {
    return kummer(v + rational(1, 2), 2 * v + 1, 2 * u);
}

/// sqrt(2 / pi u) (P cos w - Q sin w) with w = u - (2v + 1 + 2 lag) pi/4: J for a lag of 0, and Y for 1.
expr hankel_wave(expr v, expr u, long lag) {
    const expr phase = u - rational(1 + 2 * lag, 4) * pi_like(u) - pi_like(u) * v / 2;
    return sqrt(2 / pi_like(u)) / sqrt(u) *
           (hankel_amplitude(kummer_even_fn, v, u) * cos(phase) - hankel_amplitude(kummer_odd_fn, v, u) * sin(phase));
}

expr j_regular_at_infinity(expr e, int side) {
    const expr u = side * e->argument();
    return hankel_wave(e->parameter(), u, 0) / power(u / 2, e->parameter());
}

expr i_regular_at_infinity(expr e, int side) {
    const expr u = side * e->argument();
    return i_scaled_fn(e->parameter(), u) * exp(u) / (sqrt(2 * pi_like(e)) * sqrt(u) * power(u / 2, e->parameter()));
}

expr k_at_infinity(expr e, int side) {
    const expr u = e->argument();
    return side < 0 ? expr()
                    : sqrt(pi_like(e) / 2) / sqrt(u) * exp(-u) * hankel_amplitude(kummer_scaled_fn, e->parameter(), u);
}

ball bessel_threshold(expr e, long bits) {
    const ball order = constant_at(e->parameter(), 64);
    return asymptotic_threshold(bits) + order * order;
}

/// It is A(-u) + (a phase) e^(-2u) A(u), where A is K's amplitude. For |arg u| <= pi/4, |e^(-2u)| <= e^-|u|, and
/// |u|^n e^-|u| falls once |u| >= n.
std::optional<asymptotic_series> i_scaled_series(expr e, int terms, const magnitude& least) {
    const expr a = e->parameter() + rational(1, 2);
    std::optional<asymptotic_series> series = kummer_series(a, 2 * a, terms, least.scaled(1));
    const std::optional<asymptotic_series> minor = kummer_series(a, 2 * a, 1, least.scaled(1));
    if (!series || !minor || least < magnitude(terms)) return std::nullopt;
    for (int k = 0; k < terms; ++k) series->coefficients[k] = rational(-2).power(-k) * series->coefficients[k];
    const ball size(least);
    series->remainder = series->remainder.scaled(-terms) +
                        (pow(size, terms) * exp(-size)).upper() * (magnitude(1) + minor->remainder / least);
    return series;
}

/// For v > -1/2 by Poisson's integral, or for I term by term. Below that, |1 / Gamma| <= 2 + Gamma(|v| + 1) in each
/// term.
template <int Sign>
expr regular_bound(expr e) {
    const expr v = e->parameter();
    const expr u = e->argument();
    const expr by_terms = u * u / (4 * (v + 1));
    const expr growth = Sign > 0 ? exp((abs(u) + by_terms - abs(abs(u) - by_terms)) / 2) : number_like(e, 1);
    return select_fn(v + rational(1, 2), growth / gamma_fn(v + 1), exp(u * u / 4) * (2 + gamma_fn(abs(v) + 1)));
}

/// With w = |v| + 1, the integral of e^(|v| t - u e^t / 2) over t > 0 is at most Gamma(w) (2/u)^w.
expr large_order_bound(expr e) {
    const expr w = abs(e->parameter()) + 1;
    return gamma_fn(w) * exp(w * log(2 / e->argument()));
}

/// By Schlaefli's integral, with sinh t >= (e^t - 1) / 2.
expr y_bound(expr e) { return 1 + exp(e->argument() / 2) * large_order_bound(e); }

/// K_v(u) is the integral of e^(-u cosh t) cosh vt over t > 0, and cosh t >= 1 + t^2 / 2.
expr k_bound(expr e) {
    const expr u = e->argument();
    if (u->is_constant) return large_order_bound(e);
    return 3 * exp(e->parameter() * e->parameter() / (2 * u) - u) / sqrt(u);
}

template <int Sign>
complex_ball regular_value(complex_arguments a) {
    return bessel_regular(Sign, sharp_parameter(a, 0), a[1]);
}
template <int Sign>
complex_ball by_order_value(complex_arguments a) {
    return bessel_by_order(Sign, std::lround(a[0].real().to_double()), a[1]);
}
template <int Sign>
complex_ball second_kind_value(complex_arguments a) {
    return bessel_second_kind(Sign, sharp_parameter(a, 0), a[1]);
}

constexpr std::string_view second_kind_fault = "it takes bessely or besselk of a negative number";

/// The derivative of the regular part in the order, at a whole order.
const function_record j_by_order_fn{
    .names = "besselj_by_order",
    .arguments = "v,x",
    .real = by_complex_value,
    .complex = by_order_value<-1>,
    .simplify = simplified_by_order,
    .derivative = regular_derivative<-1>,
    .equation = by_order_equation<-1>,
};

const function_record i_by_order_fn{
    .names = "besseli_by_order",
    .arguments = "v,x",
    .real = by_complex_value,
    .complex = by_order_value<1>,
    .simplify = simplified_by_order,
    .derivative = regular_derivative<1>,
    .equation = by_order_equation<1>,
};

/// sqrt(2 pi u) e^-u I_v(u)
const function_record i_scaled_fn{
    .names = "besseli_scaled",
    .arguments = "v,x",
    .real = by_complex_value_if_positive,
    .complex = [](complex_arguments a) { return bessel_i_scaled(a[0], a[1]); },
    .cuts = left_half_plane,
    .derivative = [](expr e) { return ((e->parameter() + rational(1, 2)) / e->argument() - 1) * e + next_order(e); },
    .equation =
        [](expr e) {
            const expr u = e->argument();
            return linear_equation{{rational(1, 4) - e->parameter() * e->parameter(), 2 * u * u, u * u}};
        },
    .series_at_infinity = i_scaled_series,
};

const function_record besselj_fn{
    .names = "besselj jv jn cyl_bessel_j bessel_jn",
    .arguments = "v,x",
    .help = "Bessel's J of order v",
    .definition = [](expr e) { return first_kind<-1>(e->parameter(), e->argument()); },
};

const function_record besseli_fn{
    .names = "besseli iv cyl_bessel_i",
    .arguments = "v,x",
    .help = "The modified Bessel function I",
    .definition = [](expr e) { return first_kind<1>(e->parameter(), e->argument()); },
};

const function_record bessely_fn{
    .names = "bessely yv yn cyl_neumann bessel_yn",
    .arguments = "v,x",
    .help = "Bessel's Y of order v",
    .real = by_complex_value_if_positive,
    .complex = second_kind_value<-1>,
    .cuts = negative_axis,
    .domain_fault = second_kind_fault,
    .simplify = with_order_reflected<-1>,
    .derivative = second_kind_derivative,
    .equation = second_kind_equation<-1>,
    .at_singular_point = second_kind_at_zero<-1>,
    .at_infinity = [](expr e, int side) { return side > 0 ? hankel_wave(e->parameter(), e->argument(), 1) : expr(); },
    .far_threshold = bessel_threshold,
    .majorant = y_bound,
};

const function_record besselk_fn{
    .names = "besselk kv kn cyl_bessel_k",
    .arguments = "v,x",
    .help = "The modified Bessel function K",
    .real = by_complex_value_if_positive,
    .complex = second_kind_value<1>,
    .cuts = negative_axis,
    .domain_fault = second_kind_fault,
    .simplify = with_order_reflected<1>,
    .derivative = second_kind_derivative,
    .equation = second_kind_equation<1>,
    .at_singular_point = second_kind_at_zero<1>,
    .at_infinity = k_at_infinity,
    .far_threshold = bessel_threshold,
    .majorant = k_bound,
};

}  // namespace

const function_record j_regular_fn{
    .names = "besselj_regular",
    .arguments = "v,x",
    .real = by_complex_value,
    .complex = regular_value<-1>,
    .parity = parity::even,
    .simplify = simplified_regular,
    .derivative = regular_derivative<-1>,
    .equation = regular_equation<-1>,
    .at_infinity = j_regular_at_infinity,
    .far_threshold = bessel_threshold,
    .majorant = regular_bound<-1>,
};

const function_record i_regular_fn{
    .names = "besseli_regular",
    .arguments = "v,x",
    .real = by_complex_value,
    .complex = regular_value<1>,
    .parity = parity::even,
    .simplify = simplified_regular,
    .derivative = regular_derivative<1>,
    .equation = regular_equation<1>,
    .at_infinity = i_regular_at_infinity,
    .far_threshold = bessel_threshold,
    .majorant = regular_bound<1>,
};

function_family bessel_family() {
    return {"Bessel",
            {&besselj_fn, &bessely_fn, &besseli_fn, &besselk_fn, &besseljzero_fn, &j_regular_fn, &i_regular_fn,
             &j_by_order_fn, &i_by_order_fn, &i_scaled_fn}};
}

}  // namespace antiquad::detail
