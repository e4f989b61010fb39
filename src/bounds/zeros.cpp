#include "bounds/zeros.hpp"

#include <algorithm>
#include <numbers>

#include "algebra/calculus.hpp"
#include "algebra/newton.hpp"

namespace antiquad::detail {
namespace {

/// The fraction of least denominator that agrees with x to 52 bits.
rational simplest_near(const ball& x) {
    const ball_precision scope(56);
    const ball margin = ball(x.upper()).scaled(-52);
    rational simplest;
    fmpq_simplest_between(simplest.get(), (x - margin).exact_midpoint().get(), (x + margin).exact_midpoint().get());
    return simplest;
}

/// The simple zero near `guess` as a constant: in closed form if it is a fraction or a fraction of pi, so that other
/// parts of the formula can be proved to vanish there too.
expr identify_zero(expr function, const ball& guess, long bits, context& shared) {
    graph& g = shared.nodes;
    if (polynomial_degree(function).value_or(2) <= 1) {
        const expr slope = derivative(function);
        return shared.sign(slope).value_or(0) == 0 ? expr() : -substitute(function, g.number(0)) / slope;
    }
    const zero_refiner newton(function);
    shared.work.spend_probes(8);
    std::optional<ball> zero = newton.isolate(guess, bits);
    if (!zero) return {};
    const auto is_zero_at = [&](expr x) { return substitute(function, x)->is_zero(); };
    if (zero->contains_zero() && is_zero_at(g.number(0))) return g.number(0);
    const ball_precision scope(probe_bits);
    zero = newton.refine(*zero, probe_bits);
    if (std::abs(zero->upper().log2()) < 1e5) {
        for (const expr unit : {g.number(1), g.pi()}) {
            const rational multiple = simplest_near(*zero / constant_at(unit, probe_bits));
            const bool is_plausible = multiple.bits() <= 24 || std::abs(zero->upper().log2()) > 12;
            if (!is_plausible) continue;
            // A periodic function has other zeros in closed form; only one lies in the isolating ball.
            const ball candidate =
                constant_at(multiple * unit, std::min(zero->accurate_bits(), 100 * bits) + probe_bits);
            if (arb_contains(zero->get(), candidate.get()) != 0 && is_zero_at(multiple * unit)) return multiple * unit;
        }
    }
    const expr root = constant_from(function, *zero, [newton, enclosure = *zero](long wanted) mutable {
        return enclosure = newton.refine(enclosure, wanted);
    });
    shared.note_zero(substitute(function, root));
    return root;
}

/// Newton's method from the middle of the interval. Nothing if it strays or does not settle.
std::optional<ball> newton_from_middle(expr function, const interval_frame& near, long bits, context& shared) {
    constexpr int most_steps = 24;
    const program code({function, derivative(function)});
    evaluator<ball> machine(code, bits);
    const ball start = near.point_at(0.5 + 1.0 / 1024);
    ball x = start;
    for (int step = 0; step < most_steps; ++step) {
        shared.work.spend_probes();
        machine.run(x);
        const ball change = machine.output(0).midpoint() / machine.output(1).midpoint();
        x = (x - change).midpoint();
        if (!change.is_finite() || (x - start).upper() > near.length.upper().scaled(12)) break;
        if (change.upper() < near.length.upper().scaled(-32) || machine.output(0).contains_zero()) return x;
    }
    return std::nullopt;
}

magnitude distance_to_others(const std::vector<complex_ball>& points, std::size_t i, magnitude nearest) {
    for (std::size_t j = 0; j < points.size(); ++j) {
        if (j != i) nearest = std::min(nearest, (points[i] - points[j]).upper());
    }
    return nearest;
}

/// Aberth's simultaneous iteration, from a circle. Empty if it does not settle.
std::vector<complex_ball> aberth(expr function, int count, const ball& centre, const magnitude& radius,
                                 context& shared) {
    constexpr int most_sweeps = 40;
    const program code({function, derivative(function)});
    evaluator<complex_ball> machine(code, ball_bits);
    std::vector<complex_ball> points;
    for (int i = 0; i < count; ++i) {
        const double angle = (2 * std::numbers::pi * i + 2.4) / count;  // no two are conjugate
        points.emplace_back(centre + ball(radius) * ball::from_double(std::cos(angle)),
                            ball(radius) * ball::from_double(std::sin(angle)));
    }
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
        shared.work.spend_probes(count);
        bool has_settled = true;
        for (std::size_t i = 0; i < points.size(); ++i) {
            machine.run(points[i].midpoint());
            complex_ball repulsion;
            for (std::size_t j = 0; j < points.size(); ++j) {
                if (j != i) repulsion = repulsion + ball(1) / (points[i] - points[j]);
            }
            const complex_ball value = machine.output(0).midpoint();
            const complex_ball change = value / (machine.output(1).midpoint() - value * repulsion);
            points[i] = (points[i] - change).midpoint();
            if (!change.is_finite() || (points[i] - centre).upper() > radius.scaled(8)) return {};
            has_settled = has_settled && change.upper() < distance_to_others(points, i, radius).scaled(-16);
        }
        if (has_settled) return points;
    }
    return {};
}

bool are_distinct(const zero_set& zeros, context& shared) {
    for (std::size_t i = 0; i < zeros.real.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (shared.compare(zeros.real[i], zeros.real[j]) == 0) return false;
        }
    }
    for (std::size_t i = 0; i < zeros.pairs.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if ((zeros.pairs[i] - zeros.pairs[j]).contains_zero()) return false;
        }
    }
    return true;
}

/// Turns approximate zeros into proved ones.
void certify(zero_set& zeros, expr function, const std::vector<complex_ball>& points, context& shared) {
    const zero_refiner newton(function);
    for (std::size_t i = 0; i < points.size(); ++i) {
        const ball height = points[i].imaginary();
        if (height.upper() < distance_to_others(points, i, zeros.spread).scaled(-12)) {
            if (const expr zero = identify_zero(function, points[i].real(), ball_bits, shared)) {
                zeros.real.push_back(zero);
            }
        } else if (height > 0) {
            const std::optional<complex_ball> zero = newton.isolate(points[i], ball_bits);
            if (zero && zero->imaginary() > 0) zeros.pairs.push_back(*zero);
        }
    }
    zeros.is_complete =
        !points.empty() && zeros.real.size() + 2 * zeros.pairs.size() == points.size() && are_distinct(zeros, shared);
}

/// Zeros that gather at c make derivative count - 1 vanish there, and their distance from c can be read from the
/// Taylor coefficients at c. So a cluster costs no more as it tightens.
zero_set search(expr function, int count, const interval_frame& near, long bits, context& shared) {
    graph& g = shared.nodes;
    const expr locator = taylor_expansion(g.variable()).coefficient(function, count - 1);
    const ball_precision scope(bits + 32);
    const std::optional<ball> guess = newton_from_middle(locator, near, ball_bits, shared);
    zero_set zeros{.centre = guess ? identify_zero(locator, *guess, ball_bits, shared) : expr()};
    // A simple zero may be one of the locator too, as those of y'' = q y are. It must be known as the function's own.
    if (zeros.centre && count > 1 && constant_at(substitute(function, zeros.centre), 4 * ball_bits).contains_zero() &&
        constant_at(substitute(derivative(function), zeros.centre), ball_bits).sign() != 0) {
        if (const expr own = identify_zero(function, *guess, ball_bits, shared)) return {.real = {own}, .centre = own};
    }
    if (zeros.centre && (count == 1 || shared.sign(substitute(function, zeros.centre)) == 0)) {
        zeros.real = {zeros.centre};
        zeros.is_complete = count == 1;
        return zeros;
    }
    if (count == 1) return zeros;
    if (!zeros.centre) zeros.centre = dyadic(near.point_at(0.5), g);
    taylor_expansion series(zeros.centre);
    const magnitude leading = accurate_constant(series.coefficient(function, count), 16).lower();
    for (int k = 0; k + 1 < count; ++k) {
        magnitude ratio = accurate_constant(series.coefficient(function, k), 16).upper() / leading;
        mag_root(ratio.get(), ratio.get(), count - k);
        zeros.spread = std::max(zeros.spread, ratio);
    }
    if (zeros.spread.is_zero() || !zeros.spread.is_finite()) return {};
    const double tightness = std::clamp((near.length.upper() / zeros.spread).log2(), 0.0, 1e6);
    const ball_precision fine(checked_precision(ball_bits + count * static_cast<long>(tightness)));
    certify(zeros, function, aberth(function, count, constant_at(zeros.centre, ball_bits), zeros.spread, shared),
            shared);
    return zeros;
}

}  // namespace

zero_set find_zeros(expr function, int count, const interval_frame& near, long bits, context& shared) {
    if (count < 1 || count > most_zeros_sought) return {};
    try {
        return search(function, count, near, bits, shared);
    } catch (const no_derivative&) {
        return {};
    }
}

}  // namespace antiquad::detail
