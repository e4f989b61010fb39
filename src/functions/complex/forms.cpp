#include "functions/complex/forms.hpp"

#include <algorithm>
#include <array>

#include "functions/complex/split.hpp"
#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

using operand_parts = const std::vector<complex_expr>&;

expr modulus_of(expr formula) { return split(abs(held_fn(formula))).real; }

/// The remainder of Stirling's formula is at most sec^2(arg u / 2) / 12 |u| = 1 / 6 (|u| + Re u), by DLMF 5.11(ii).
complex_ball stirling_remainder(complex_arguments a) {
    const complex_ball& u = a[0];
    if (u.accurate_bits() < wide_bits) {
        const ball clearance = ball(u.lower()) + lower_end(u.real());
        return clearance > 0 ? complex_ball().widened((1 / (6 * clearance)).upper()) : ball::indeterminate();
    }
    const ball_precision guard(ball_bits + 8 + static_cast<long>(std::clamp(u.upper().log2(), 0.0, 1e6)));
    return u.mapped(acb_lgamma) - (u - ball(1).scaled(-1)) * log(u) + u - log(2 * pi<ball>()).scaled(-1);
}

/// A form that fails at u = 0, where u may stay.
expr unless_zero(expr u, expr form, expr at_zero) {
    const complex_expr z = split(u);
    return may_stay_at_zero(z.real) && may_stay_at_zero(z.imaginary) ? select_fn(abs(u), form, at_zero) : form;
}

/// log Gamma(u) - (u - 1/2) log u + u - log(2 pi) / 2
const function_record binet_fn{
    .names = "binet",
    .real = by_complex_value_if_positive,
    .complex = stirling_remainder,
    .cuts = negative_axis,
    .derivative =
        [](expr e) {
            const expr u = e->argument();
            return lgamma_fn.derivative(e) - log(u) + rational(1, 2) / u;
        },
};

expr by_stirling_and_binet(expr u) { return (u - rational(1, 2)) * log(u) - u + log(2 * pi_like(u)) / 2 + binet_fn(u); }

/// Euler-Maclaurin summation from 1, with three Bernoulli terms, gives this for zeta(s) - 1 / (s - 1) if Re s >= -4.
expr zeta_majorant(operand_parts operands) {
    const auto equals = [](const complex_expr& z, long n) { return z.is_real() && is_number(z.real, n); };
    const auto is_one = [&](const complex_expr& z) { return equals(z, 1); };
    const bool is_riemanns = equals(operands[0], 0) && std::all_of(operands.begin() + 1, operands.end() - 1, is_one);
    const complex_expr& s = operands.back();
    return is_riemanns ? power(sqrt(norm(s)) + 6, 6) / 10'000 + defined_fn(sqrt(s.real + 4)) : expr();
}

/// The reciprocal-modulus transformation, DLMF 19.7.3, for Re m > 0. `turn` is -i above the cut, and i on and below it.
template <bool IsSecond>
expr by_reciprocal_modulus(expr m) {
    const function_record& first = record_named("ellipk");
    const function_record& second = record_named("ellipe");
    const expr n = 1 / m;
    const expr turn = sqrt(1 - m) / sqrt(m - 1);
    if (!IsSecond) return (first(n) - turn * first(1 - n)) / sqrt(m);
    return sqrt(m) * (second(n) - (1 - n) * first(n) + turn * (second(1 - n) - n * first(1 - n)));
}

/// DLMF 13.7.5 with one term: for |arg z| <= pi and |z| >= 4 |b - 2a|, the constant 2 alpha C_1 there is below 6.
expr kummer_majorant(operand_parts operands) {
    const expr a = joined(operands[0]);
    const expr b = joined(operands[1]);
    const expr r = sqrt(norm(operands[2]));
    const expr rho = modulus_of(2 * a * a - 2 * a * b + b) / 2 + 1;
    return 1 + 6 * modulus_of(a * (a - b + 1)) / r * exp(6 * rho / r) + defined_fn(log(r + operands[2].real)) +
           defined_fn(log(r - 4 * modulus_of(b - 2 * a)));
}

expr kummer_part_majorant(operand_parts operands) {
    return kummer_majorant(operands) + defined_fn(log(operands[2].real));
}

const function_record principal_cbrt_fn{
    .names = "principal_cbrt",
    .definition = [](expr e) { return power(e->argument(), rational(1, 3)); },
};

const std::array<complex_rules, 32> all_rules{{
    {.name = "ellipk", .cut_form = by_reciprocal_modulus<false>},
    {.name = "ellipe", .cut_form = by_reciprocal_modulus<true>},
    {.name = "ellipf_by_angle", .is_complex_on_its_cut = true},
    {.name = "ellipe_by_angle", .is_complex_on_its_cut = true},
    {.name = "zeta_of_fixed_order", .is_complex_on_its_cut = true},
    {.name = "round", .is_real_only = true},
    {.name = "re", .principal = &re_fn},
    {.name = "im", .principal = &im_fn},
    {.name = "arg", .principal = &arg_fn},
    {.name = "conj", .principal = &conj_fn},
    {.name = "cbrt", .principal = &principal_cbrt_fn},
    {.name = "min", .is_real_only = true},
    {.name = "max", .is_real_only = true},
    {.name = "mod", .is_real_only = true},
    {.name = "atan2", .is_real_only = true},
    {.name = "heaviside", .is_real_only = true},
    {"sign", [](expr u) { return unless_zero(u, u / abs(u), number_like(u, 0)); }},
    {"sinc", [](expr u) { return unless_zero(u, sin(u) / u, number_like(u, 1)); }},
    {"acot", [](expr u) { return unless_zero(u, atan_fn(1 / u), pi_like(u) / 2); }},
    {"sinh", [](expr u) { return -(i_like(u) * sin(i_like(u) * u)); }},
    {"cosh", [](expr u) { return cos(i_like(u) * u); }},
    {"asin", [](expr u) { return -(i_like(u) * log(i_like(u) * u + sqrt(1 - u) * sqrt(1 + u))); }},
    {"atan", [](expr u) { return i_like(u) * (log(1 - i_like(u) * u) - log(1 + i_like(u) * u)) / 2; }},
    {"asinh", [](expr u) { return log(u + sqrt(1 + i_like(u) * u) * sqrt(1 - i_like(u) * u)); }},
    {"acosh", [](expr u) { return log(u + sqrt(u + 1) * sqrt(u - 1)); }},
    {"gamma", [](expr u) { return exp(lgamma_fn(u)); }},
    {.name = "lgamma", .far_form = by_stirling_and_binet, .is_complex_on_its_cut = true},
    {.name = "binet", .majorant = [](operand_parts u) { return rational(1, 6) / (sqrt(norm(u[0])) + u[0].real); }},
    {.name = "zeta_regular", .majorant = zeta_majorant},
    {.name = "kummer_scaled", .majorant = kummer_majorant},
    {.name = "kummer_even", .majorant = kummer_part_majorant},
    {.name = "kummer_odd", .majorant = kummer_part_majorant},
}};

}  // namespace

const complex_rules& complex_rules_of(const function_record& function) {
    static const complex_rules none;
    const auto is_own = [&](const complex_rules& rules) { return rules.name == function.name(); };
    const auto* found = std::find_if(all_rules.begin(), all_rules.end(), is_own);
    return found == all_rules.end() ? none : *found;
}

}  // namespace antiquad::detail
