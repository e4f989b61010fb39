#include "bounds/cells/polyellipse.hpp"

#include <algorithm>
#include <cmath>

#include "bounds/cells/face_form.hpp"
#include "bounds/guards.hpp"

namespace antiquad::detail {
namespace {

std::vector<expr> with_signed_guards(expr regular) {
    std::vector<expr> outputs{regular};
    for (const auto& [value, demand] : guards_of({regular})) {
        const bool is_negative = demand == guard::kind::denominator && value_at(value, generic_point()) < 0;
        outputs.push_back(is_negative ? -value : value);
    }
    return outputs;
}

}  // namespace

magnitude axis_factor::weight() const {
    ball total = 1;
    for (int j = 0; exponent && j <= log_power; ++j)
        total *= std::max(j, 1) / accurate_constant(exponent + 1, probe_bits);
    return total.upper();
}

/// The Chebyshev coefficients obey |a_k| <= 2 M rho^-k. Gauss's rule is exact below the degree 2n, and a rule with a
/// factor below the degree n.
magnitude cell_axis::truncation(std::size_t n) const {
    const std::size_t first_inexact = factor.exponent ? n : 2 * n;
    if (degree && static_cast<std::size_t>(*degree) < first_inexact) return {};
    magnitude least = magnitude::infinity();
    for (const auto& [rho, bound] : ellipses) {
        magnitude tail;
        mag_geom_series(tail.get(), (magnitude(1) / rho).get(), first_inexact);
        least = std::min(least, (bound * tail).scaled(1));
    }
    return least;
}

double cell_axis::nodes_needed(const magnitude& tolerance) const {
    double least = degree ? static_cast<double>(*degree) + 1 : 1e15;
    for (const auto& [rho, bound] : ellipses) {
        const double bits =
            bound.is_zero() ? 0 : (bound / tolerance).log2() + 1 - std::log2(1 - std::exp2(-rho.log2()));
        least = std::min(least, std::max(bits / rho.log2(), 1.0));
    }
    return factor.exponent ? least : least / 2;
}

magnitude proved_cell::weight() const {
    magnitude total(1);
    for (const cell_axis& axis : axes) total = total * axis.factor.weight();
    return total;
}

polyellipse_scanner::polyellipse_scanner(expr regular, context& shared)
    : shared_(shared), outputs_(with_signed_guards(regular)), prober_(outputs_, probe_bits, true, shared.work) {
    for (const expr output : outputs_) variables_.push_back(members_of(variables_in(output)));
    constexpr long wanted_bits = 24;
    std::vector<box> point;
    for (const ball& t : generic_point()) point.push_back({{t.to_double(), t.to_double()}});
    for (probe(point); prober_.value(0).accurate_bits() < wanted_bits; probe(point)) {
        if (prober_.bits() > prober_.cancellation_limit(shared.bits)) break;
        prober_.raise_precision();
    }
}

void polyellipse_scanner::probe(std::span<const box> sides) {
    if (prober_.try_run(sides)) return;
    std::vector<complex_ball> regions;
    for (const box& side : sides) regions.push_back(side.to_ball());
    prober_.run(regions);
}

magnitude polyellipse_scanner::typical() {
    constexpr int count = 8;
    constexpr std::array steps{0.7549, 0.5698, 0.4142, 0.7321, 0.2361, 0.6458};  // of a Kronecker sequence
    const program code({outputs_[0]});
    evaluator<ball> machine(code, probe_bits + extra_bits());
    magnitude total;
    for (int j = 1; j <= count; ++j) {
        std::array<ball, most_variables> point;
        for (int k = 0; k < most_variables; ++k) point[k] = ball::from_double(std::fmod(j * steps[k], 1.0));
        machine.run(point);
        if (machine.output().is_finite()) total += machine.output().upper();
    }
    shared_.work.spend_probes(count);
    return total / magnitude(count);
}

polyellipse_scanner::patch polyellipse_scanner::evaluated(patch part, bool at_centre) {
    std::array<box, most_variables> sides;
    for (const int k : variables_[0]) {
        const double width = std::ldexp(1.0, -part.halvings[k]);
        const double from = part.low[k] + (at_centre ? width / 2 : 0);
        const double to = at_centre ? from : from + width;
        const box arc = k == axis_ ? around_arc(2 * from, 2 * to) : box();
        sides[k] = k == axis_ ? box{interval{0.5, 0.5} + major_ * arc.real, minor_ * arc.imaginary} : box{{from, to}};
    }
    probe(sides);
    for (part.doubt = 1; part.doubt < outputs_.size() && prober_.avoids_cut(part.doubt);) ++part.doubt;
    part.doubt %= outputs_.size();
    part.bound = part.doubt == 0 ? prober_.upper(0) : magnitude::infinity();
    return part;
}

/// Across the longest side that the doubtful output depends on. The arc counts as four times as long as the others.
std::optional<std::array<polyellipse_scanner::patch, 2>> polyellipse_scanner::halved(patch part) {
    constexpr int most_halvings = 6;
    const auto fineness = [&](int k) { return part.halvings[k] - (k == axis_ ? 2 : 0); };
    const int k = *std::ranges::min_element(variables_[part.doubt], {}, fineness);
    if (fineness(k) == most_halvings) return std::nullopt;
    patch upper = part;
    upper.low[k] += std::ldexp(1.0, -(upper.halvings[k] = ++part.halvings[k]));
    std::array halves{evaluated(part), evaluated(upper)};
    for (patch& half : halves) half.bound = std::min(half.bound, part.bound);
    return halves;
}

std::optional<cell_axis::ellipse> polyellipse_scanner::scan(int axis, double log2_rho, int effort) {
    constexpr long slack_bits = 3;
    constexpr long loose_bits = 40;  // so wide a gap is worth more effort
    const ball_precision scope(probe_bits);
    shared_.work.poll();
    const magnitude rho(std::exp2(log2_rho));
    axis_ = axis;
    major_ = interval::of((ball(rho) + 1 / ball(rho)).scaled(-2));
    minor_ = interval::of((ball(rho) - 1 / ball(rho)).scaled(-2));

    std::vector<patch> open;
    for (int quarter = 0; quarter < 4; ++quarter) {
        patch part;
        part.low[axis] = quarter / 4.0;
        part.halvings[axis] = 2;
        open.push_back(evaluated(part));
    }
    std::vector<patch> cover;
    const std::size_t most_patches = std::size_t{64} << (2 * variables_[0].size() - 2);
    while (!open.empty()) {
        const patch part = std::move(open.back());
        open.pop_back();
        if (part.bound.is_finite()) {
            cover.push_back(part);
            continue;
        }
        obstacle_ = part.doubt > 0 ? outputs_[part.doubt] : expr();
        const std::optional<std::array<patch, 2>> halves =
            cover.size() < most_patches + effort ? halved(part) : std::nullopt;
        if (!halves) return std::nullopt;
        open.insert(open.end(), halves->begin(), halves->end());
    }

    std::ranges::make_heap(cover, {}, &patch::bound);
    magnitude sampled;
    const auto is_loose = [&] { return cover.front().bound > sampled.scaled(loose_bits); };
    for (int step = 0; step < (is_loose() ? 4 : 1) * effort; ++step) {
        if (step % 4 == 0) sampled = std::max(sampled, evaluated(cover.front(), true).bound);
        if (cover.front().bound <= sampled.scaled(slack_bits)) break;
        const std::optional<std::array<patch, 2>> halves = halved(cover.front());
        if (!halves) break;
        std::ranges::pop_heap(cover, {}, &patch::bound);
        cover.pop_back();
        for (const patch& half : *halves) cover.push_back(half), std::ranges::push_heap(cover, {}, &patch::bound);
    }
    was_loose_ = is_loose();
    return cell_axis::ellipse{rho, cover.front().bound};
}

}  // namespace antiquad::detail
