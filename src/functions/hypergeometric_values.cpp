#include "functions/hypergeometric_values.hpp"

#include <algorithm>
#include <array>

#include "functions/bessel_values.hpp"
#include "functions/families.hpp"
#include "functions/kummer.hpp"

namespace antiquad::detail {
namespace {

/// Whether a weighted sum of expressions is written as a whole number. It builds no node, so any thread may ask.
bool adds_to_integer(std::initializer_list<operand> parts) {
    rational constant;
    expr_map<rational> weights;
    for (const auto& [part, sign] : parts) {
        if (part->is_number() || part->kind == op::sum) constant = constant + sign * part->value;
        if (part->is_number()) continue;
        for (const auto& [term, weight] : terms_of(part)) weights[term] = weights[term] + sign * weight;
    }
    return constant.is_integer() &&
           std::ranges::all_of(weights, [](const auto& item) { return item.second.is_zero(); });
}

/// Arb must be told which differences of inexact parameters are whole numbers.
int gauss_flags(const node& call) {
    const expr a = call.parameter(0);
    const expr b = call.parameter(1);
    const expr c = call.parameter(2);
    return ACB_HYPGEOM_2F1_REGULARIZED | (adds_to_integer({{a}, {b, -1}}) ? ACB_HYPGEOM_2F1_AB : 0) |
           (adds_to_integer({{a}, {c, -1}}) ? ACB_HYPGEOM_2F1_AC : 0) |
           (adds_to_integer({{b}, {c, -1}}) ? ACB_HYPGEOM_2F1_BC : 0) |
           (adds_to_integer({{a}, {b}, {c, -1}}) ? ACB_HYPGEOM_2F1_ABC : 0);
}

/// 2F1(a, b, c, z) / Gamma(c), where the series ends at this degree. Arb would transform one of a high degree.
complex_ball gauss_polynomial(long degree, const std::array<complex_ball, 3>& parameters, const complex_ball& z) {
    constexpr long loss_per_degree = 3;  // the terms of an orthogonal polynomial add up to about (3 + sqrt 8)^degree
    const ball_precision guard(ball_bits + (z.is_exact() ? loss_per_degree * degree : 0));
    acb_ptr list = _acb_vec_init(4);
    for (std::size_t k = 0; k < parameters.size(); ++k) acb_set(list + k, parameters[k].get());
    acb_one(list + 3);
    complex_ball sum;
    complex_ball next_term;
    acb_hypgeom_pfq_sum(sum.get(), next_term.get(), list, 2, list + 2, 2, z.get(), degree + 1, ball_bits);
    _acb_vec_clear(list, 4);
    return sum * parameters[2].mapped(acb_rgamma);
}

/// Polynomials in t for Arb: the shifted parameters, the argument and the result.
class polynomial_list {
public:
    explicit polynomial_list(std::size_t count) : items_(count) {
        for (acb_poly_struct& item : items_) acb_poly_init(&item);
    }
    polynomial_list(const polynomial_list&) = delete;
    polynomial_list& operator=(const polynomial_list&) = delete;
    ~polynomial_list() {
        for (acb_poly_struct& item : items_) acb_poly_clear(&item);
    }

    acb_poly_struct* at(std::size_t k) { return &items_[k]; }
    void set(std::size_t k, const complex_ball& constant, long slope) {
        acb_poly_set_coeff_si(at(k), 1, slope);
        acb_poly_set_coeff_acb(at(k), 0, constant.get());
    }

private:
    std::vector<acb_poly_struct> items_;
};

/// Derivative k of sum_j T_j(t) z^j is k! T_k(t) times the series with every parameter raised by k, and (k + 1)_j / j!.
complex_ball companion_series(long k, const std::vector<complex_ball>& above, const complex_ball& c,
                              const complex_ball& z) {
    complex_ball factor(1);
    complex_ball harmonic;
    for (long j = 0; j < k; ++j) {
        for (const complex_ball& a : above)
            factor = factor * (a + ball(j)), harmonic = harmonic + ball(1) / (a + ball(j));
        factor = factor / (c + ball(j));
        harmonic = harmonic - ball(1) / (c + ball(j)) - ball(1) / (j + 1);
    }
    const std::size_t p = above.size();
    polynomial_list list(p + 6);
    for (std::size_t i = 0; i < p; ++i) list.set(i, above[i] + ball(k), 1);
    list.set(p, ball(k + 1), 0);
    list.set(p + 1, ball(1), 0);
    list.set(p + 2, c + ball(k), 1);
    list.set(p + 3, ball(k + 1), 1);
    list.set(p + 4, z, 0);
    const std::size_t skipped = k == 0 ? 1 : 0;  // then (k + 1)_j / j! is 1
    acb_hypgeom_pfq_series_direct(list.at(p + 5), list.at(0), static_cast<long>(p + 1 - skipped),
                                  list.at(p + 1 + skipped), static_cast<long>(3 - skipped), list.at(p + 4), 0, -1, 2,
                                  ball_bits);
    complex_ball value;
    complex_ball slope;
    acb_poly_get_coeff_acb(value.get(), list.at(p + 5), 0);
    acb_poly_get_coeff_acb(slope.get(), list.at(p + 5), 1);
    return factor * (slope + harmonic * value);
}

}  // namespace

/// It is the regular part of I, or of J, at twice the root of the argument.
complex_ball hyp0f1_regular(complex_arguments a) {
    const int sign = a[1].real().midpoint() < 0 ? -1 : 1;
    const complex_ball b = sharp_parameter(a, 0);
    if (a[1].upper() > magnitude(1)) {
        const complex_ball u = (a[1] * ball(4 * sign)).mapped(acb_sqrt);
        const complex_ball order = [&] {
            const ball_precision spare(4 * ball_bits + 256);
            return b - ball(1);
        }();
        return bessel_regular(sign, order, u);
    }
    complex_ball result;
    acb_hypgeom_0f1(result.get(), b.get(), a[1].get(), 1, ball_bits);
    return result;
}

complex_ball hyp1f1_regular(complex_arguments given) {
    const complex_ball a = sharp_parameter(given, 0);
    const complex_ball b = sharp_parameter(given, 1);
    const complex_ball& u = given[2];
    const auto raised = [&](long k, const complex_ball& z) {
        complex_ball result;
        acb_hypgeom_m(result.get(), (a + ball(k)).get(), (b + ball(k)).get(), z.get(), 1, ball_bits);
        return result;
    };
    return by_equation([&](const complex_ball& z) { return raised(0, z); },
                       [&](const complex_ball& z) { return a * raised(1, z); }, b / u - ball(1), a / u, u);
}

complex_ball hyperu(complex_arguments given) {
    const complex_ball a = sharp_parameter(given, 0);
    const complex_ball b = sharp_parameter(given, 1);
    const complex_ball& u = given[2];
    return pow(u, -a) * kummer_scaled(a, b, u);
}

complex_ball hyp2f1_regular(complex_arguments given) {
    const complex_ball a = sharp_parameter(given, 0);
    const complex_ball b = sharp_parameter(given, 1);
    const complex_ball c = sharp_parameter(given, 2);
    const complex_ball& u = given[3];
    const int flags = gauss_flags(given.source);
    std::optional<long> degree = terminating_degree(given.source.parameter(0));
    if (!degree) degree = terminating_degree(given.source.parameter(1));
    const auto raised = [&](long k, const complex_ball& z) {
        if (degree >= k && !terminating_degree(given.source.parameter(2))) {
            return gauss_polynomial(*degree - k, {a + ball(k), b + ball(k), c + ball(k)}, z);
        }
        complex_ball result;
        acb_hypgeom_2f1(result.get(), (a + ball(k)).get(), (b + ball(k)).get(), (c + ball(k)).get(), z.get(), flags,
                        ball_bits);
        return result;
    };
    if (!degree && crosses_negative_axis(ball(1) - u)) return raised(0, u);
    const complex_ball inverse = ball(1) / u;
    const complex_ball far_inverse = ball(1) / (ball(1) - u);
    const complex_ball p = c * inverse + (c - a - b - ball(1)) * far_inverse;
    return by_equation([&](const complex_ball& z) { return raised(0, z); },
                       [&](const complex_ball& z) { return a * b * raised(1, z); },
                       tighter(p, (c * inverse - a - b - ball(1)) * far_inverse), a * b * inverse * far_inverse, u);
}

complex_ball logarithmic_companion(complex_arguments given) {
    constexpr double gauss_reach = 0.9;  // nearer to the circle of convergence, the series is too slow
    constexpr double kummer_reach = 1e4;
    const std::size_t count = given.source.operands.size();
    const long k = std::lround(given[0].real().to_double());
    std::vector<complex_ball> above;
    for (std::size_t i = 1; i + 2 < count; ++i) above.push_back(sharp_parameter(given, i));
    const complex_ball c = sharp_parameter(given, count - 2);
    if (given.last().upper() > magnitude(above.size() == 2 ? gauss_reach : kummer_reach)) return ball::indeterminate();
    const auto value = [&](const complex_ball& z) { return companion_series(k, above, c, z); };
    if (given.last().accurate_bits() >= wide_bits) return value(given.last());
    return by_slope(
        value, [&](const complex_ball& z) { return companion_series(k + 1, above, c, z); }, given.last());
}

}  // namespace antiquad::detail
