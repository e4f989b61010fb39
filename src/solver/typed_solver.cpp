#include "solver/typed_solver.hpp"

#include <antiquad/chebyshev/transform.hpp>

#include <algorithm>

#include "balls/native_scalars.hpp"
#include "solver/sampling.hpp"
#include "solver/twisted_power.hpp"

namespace antiquad::detail {
namespace {

/// Enough to measure any two positions that a narrow type can hold from one another.
constexpr long position_bits = 2048;

/// The point from which positions are measured, so that rounding them moves no singularity against an end.
ball origin_of(const any_factor<ball>& factor, const ball& a, const ball& b) {
    if (std::holds_alternative<power_log_factor<ball>>(factor)) return 0;
    const auto* poles = std::get_if<pole_factor<ball>>(&factor);
    if (poles == nullptr) return a;
    const auto distance = [&](const pole_site<ball>& pole) {
        const bool is_above = pole.real > a && pole.real < b;
        return pole.imaginary.upper() +
               (is_above ? magnitude() : std::min((pole.real - a).upper(), (pole.real - b).upper()));
    };
    return std::min_element(poles->poles.begin(), poles->poles.end(),
                            [&](const auto& p, const auto& q) { return distance(p) < distance(q); })
        ->real;
}

template <real_scalar Real>
any_factor<Real> converted(const any_factor<ball>& factor, const ball& origin) {
    if (const auto* power = std::get_if<power_log_factor<ball>>(&factor)) {
        return power_log_factor<Real>{0, nearest<Real>(power->exponent), power->log_power};
    }
    if (const auto* wave = std::get_if<oscillating_factor<ball>>(&factor)) {
        const ball turns = (wave->phase + wave->frequency * origin) / (2 * pi<ball>());
        const ball phase = (turns - turns.midpoint().mapped(arb_floor)) * 2 * pi<ball>();
        return oscillating_factor<Real>{nearest<Real>(wave->frequency), nearest<Real>(phase)};
    }
    const auto* poles = std::get_if<pole_factor<ball>>(&factor);
    if (poles == nullptr) return unit_factor<Real>{};
    pole_factor<Real> narrow;
    for (const pole_site<ball>& pole : poles->poles) {
        narrow.poles.push_back({nearest<Real>(pole.real - origin), nearest<Real>(pole.imaginary), pole.order});
    }
    return narrow;
}

template <real_scalar Real>
std::vector<ball> solve(const piece& part, const std::vector<expr>& cuts, std::size_t n, long bits, context& shared) {
    const precision_scope<Real> working(bits);
    const std::vector<std::vector<ball>> samples = sample(part, n, bits + 8, shared);
    const ball_precision scope(position_bits + bits + part.extra_bits);
    const ball a = accurate_constant(part.lower, ball_bits);
    const ball b = accurate_constant(part.upper, ball_bits);
    const chebyshev_grid<Real> grid(n);
    std::vector<Real> sums(cuts.size() + 1, Real(0));
    for (std::size_t k = 0; k < part.terms.size(); ++k) {
        const any_factor<ball> factor = factor_of(part, part.terms[k]);
        const ball origin = origin_of(factor, a, b);
        const auto position = [&](const ball& x) { return nearest<Real>(x - origin); };
        std::vector<Real> values(n);
        std::transform(samples[k].begin(), samples[k].end(), values.begin(), nearest<Real>);
        const chebyshev_series<Real> series = grid.interpolate(std::move(values));
        const auto add = [&](const auto& primitive) {
            for (std::size_t i = 0; i < cuts.size(); ++i)
                sums[i] += primitive(position(accurate_constant(cuts[i], ball_bits)));
            sums.back() += primitive.integral();
        };
        if (part.terms[k].twist) {
            const auto value_of = [](expr c) { return nearest<Real>(accurate_constant(c, ball_bits)); };
            add(twisted_antiderivative<Real>(part.terms[k], value_of, position(b), series));
        } else {
            add(factored_antiderivative<Real>(converted<Real>(factor, origin), position(a), position(b), series));
        }
    }
    std::vector<ball> integrals(sums.size());
    std::transform(sums.begin(), sums.end(), integrals.begin(), exact_ball<Real>);
    return integrals;
}

}  // namespace

long bits_of_type(formula::scalar_type type) {
    return with_scalar_type(type, []<real_scalar Real>() { return precision_bits<Real>(); });
}

std::vector<ball> solve_in_type(formula::scalar_type type, long bits, const piece& part, std::size_t n,
                                const std::vector<expr>& cuts, context& shared) {
    return with_scalar_type(type, [&]<real_scalar Real>() { return solve<Real>(part, cuts, n, bits, shared); });
}

ball rounded_to_type(formula::scalar_type type, const ball& x) {
    return with_scalar_type(type, [&]<real_scalar Real>() { return exact_ball(nearest<Real>(x)); });
}

}  // namespace antiquad::detail
