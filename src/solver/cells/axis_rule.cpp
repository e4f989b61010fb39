#include "solver/cells/axis_rule.hpp"

#include "solver/rules.hpp"

namespace antiquad::detail {
namespace {

axis_rule plain_rule(std::size_t n) {
    const auto table = gauss_rule_in_balls(n, ball_bits, [] {
        if (on_long_operation != nullptr) (*on_long_operation)();
    });
    axis_rule rule;
    for (const ball& x : table->nodes) rule.nodes.push_back((1 - x).scaled(-1));
    for (const ball& w : table->weights) rule.weights.push_back(w.scaled(-1));
    return rule;
}

/// (2j + 1) times the integral of t^a log^m t P_j(2t - 1), for j < n. With m = 0 the integral is
/// a (a - 1) ... (a - j + 1) / ((a + 1) ... (a + j + 1)), and the logarithms come from its Taylor series in a.
std::vector<ball> legendre_moments(const axis_factor& factor, std::size_t n) {
    const ball a = accurate_constant(factor.exponent, ball_bits);
    std::vector<ball> series(factor.log_power + 1);
    series[0] = 1;
    for (int k = 2; k <= factor.log_power; ++k) series[0] *= k;
    std::vector<ball> moments;
    for (std::size_t j = 0; j < n; ++j) {
        const ball divisor = j == 0 ? accurate_constant(factor.exponent + 1, ball_bits) : a + (j + 1);
        for (std::size_t k = 0; k < series.size(); ++k) series[k] = (series[k] - (k > 0 ? series[k - 1] : 0)) / divisor;
        moments.push_back(series.back() * (2 * j + 1));
        for (std::size_t k = series.size(); k-- > 0;) series[k] = series[k] * (a - j) + (k > 0 ? series[k - 1] : 0);
    }
    return moments;
}

}  // namespace

/// Gauss's rule gives the Legendre coefficients of a polynomial of a degree below n exactly.
axis_rule rule_for(const axis_factor& factor, std::size_t n) {
    if (!factor.exponent) return plain_rule(n);
    const ball_precision scope(ball_bits + static_cast<long>(4 * n / 3) + 16);  // balls widen by 1 + sqrt(2) a step
    axis_rule rule = plain_rule(n);
    std::vector<ball> moments = legendre_moments(factor, n);
    for (std::size_t j = 1; j < n; ++j) {  // of Q_j = j! P_j, whose recurrence needs no division
        ball factorial;
        arb_fac_ui(factorial.get(), j, ball_bits);
        moments[j] /= factorial;
    }
    for (std::size_t i = 0; 2 * i < n; ++i) {
        if (on_long_operation != nullptr) (*on_long_operation)();
        const ball x = rule.nodes[i].scaled(1) - 1;
        std::array<ball, 2> sums;  // over even and odd j
        ball previous = 0;
        ball current = 1;
        ball product;
        for (std::size_t j = 0; j < n; ++j) {
            arb_addmul(sums[j % 2].get(), moments[j].get(), current.get(), ball_bits);
            arb_mul(product.get(), x.get(), current.get(), ball_bits);
            arb_mul_si(previous.get(), previous.get(), -static_cast<long>(j * j), ball_bits);
            arb_addmul_ui(previous.get(), product.get(), 2 * j + 1, ball_bits);
            std::swap(previous, current);
        }
        const ball plain = rule.weights[i];
        rule.weights[n - 1 - i] = plain * (sums[0] - sums[1]);
        rule.weights[i] = plain * (sums[0] + sums[1]);
    }
    return rule;
}

}  // namespace antiquad::detail
