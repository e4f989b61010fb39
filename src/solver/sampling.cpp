#include "solver/sampling.hpp"

#include <antiquad/chebyshev/transform.hpp>

#include <algorithm>
#include <bit>

#include "solver/costs.hpp"

namespace antiquad::detail {
namespace {

/// The radius of each term's samples at which together they add `tolerance` to the integral.
std::vector<magnitude> sample_radii(const piece& part, const magnitude& tolerance) {
    const magnitude share = tolerance / magnitude(static_cast<double>(part.terms.size()));
    std::vector<magnitude> radii;
    for (const magnitude& weight : part.weights) radii.push_back(share / weight);
    return radii;
}

sampler::table<ball> unknown_samples(const piece& part, std::size_t n) {
    return {part.terms.size(), std::vector<ball>(n, ball::indeterminate())};
}

/// At the roots of T_n. `grid` has the sampler's precision.
sampler::table<ball> chebyshev_samples(const piece& part, sampler& source, const chebyshev_grid<ball>& grid) {
    const std::size_t n = grid.size();
    sampler::table<ball> values = unknown_samples(part, n);
    if (source.suits_lanes(n)) {
        const sampler::table<lanes> fast =
            source.in_lanes([n](long bits) { return chebyshev_nodes_in_lanes(n, bits); });
        for (std::size_t k = 0; k < values.size(); ++k) {
            for (std::size_t j = 0; j < n; ++j)
                values[k][j] = fast[k][j / lane_count][static_cast<int>(j % lane_count)];
        }
    }
    source.complete(
        values, [&](std::size_t j) { return grid.node(j); },
        [n](std::size_t j) { return cos(pi<ball>() * (2 * j + 1) / (2 * n)); });
    return values;
}

std::optional<ball> fejer_sum(std::size_t n, sampler& source) {
    std::shared_ptr<const node_table<lanes>> rule;
    long bits = 0;
    const sampler::table<lanes> values =
        source.in_lanes([&](long wanted) { return rule = fejer_rule_in_lanes(n, bits = wanted); });
    const std::size_t last = rule->nodes.size() - 1;
    std::vector<lanes::term> full;
    std::vector<lanes::term> partial;
    for (const std::vector<lanes>& row : values) {
        for (std::size_t j = 0; j <= last; ++j) (j < last ? full : partial).emplace_back(row[j], rule->weights[j]);
    }
    const ball_precision scope(bits += 2 * static_cast<long>(std::bit_width(n)));
    const ball sum = lanes::sum(full, bits).total(lane_count) +
                     lanes::sum(partial, bits).total(static_cast<int>(rule->count - last * lane_count));
    return sum.is_finite() ? std::optional(sum) : std::nullopt;
}

ball gauss_sum(const piece& part, std::size_t n, sampler& source, context& shared) {
    const auto poll = [&] { shared.work.poll(); };
    const auto rule = gauss_rule_in_balls(n, source.bits(), poll);
    sampler::table<ball> values = unknown_samples(part, n);
    source.complete(
        values, [&](std::size_t j) { return rule->nodes[j]; },
        [n](std::size_t j) {
            ball node;
            arb_hypgeom_legendre_p_ui_root(node.get(), nullptr, n, j, ball_bits);
            return node;
        });
    const ball_precision scope(source.bits() + static_cast<long>(std::bit_width(n)));
    ball sum;
    for (const std::vector<ball>& row : values) {
        for (std::size_t j = 0; j < n; ++j) arb_addmul(sum.get(), row[j].get(), rule->weights[j].get(), ball_bits);
    }
    return sum;
}

}  // namespace

interpolants interpolate(const piece& part, std::size_t n, const magnitude& tolerance, sampling_history& history,
                         bool is_probe, context& shared) {
    // Each of the log2 n levels of the transform can multiply the sum of the radii by 4.
    const long transform_bits = 2 * static_cast<long>(std::bit_width(n)) + 2;
    sampler source(part, sample_radii(part, tolerance.scaled(-transform_bits)), history, is_probe, shared);
    const ball_precision scope(source.bits());
    // The threads meet at each level, so it is the work of one level that counts.
    const int threads = threads_for(2 * static_cast<double>(n) * product_cost(static_cast<double>(ball_bits)), shared);
    const chebyshev_grid<ball> grid(n, threads);
    sampler::table<ball> values = chebyshev_samples(part, source, grid);

    interpolants fit{{}, {}, ball_bits};
    for (std::size_t k = 0; k < part.terms.size(); ++k) {
        magnitude deviation;  // of the exact interpolant from the midpoints' series, anywhere on [-1, 1]
        for (ball& coefficient : fit.series.emplace_back(grid.interpolate(std::move(values[k]), threads))) {
            arb_trim(coefficient.get(), coefficient.get());  // the later coefficients are mostly noise
            deviation += coefficient.is_finite() ? coefficient.radius() : magnitude::infinity();
            mag_zero(arb_radref(coefficient.get()));
        }
        fit.error += deviation * part.weights[k];
    }
    return fit;
}

/// Gauss's nodes halve the samples, but cost more to find than samples in lanes do.
std::optional<ball> weighted_sum(const piece& part, std::size_t n, const magnitude& tolerance,
                                 sampling_history& history, bool is_probe, context& shared) {
    sampler source(part, sample_radii(part, tolerance), history, is_probe, shared);
    const auto bits = static_cast<double>(source.bits());
    std::optional<ball> sum;
    if (source.suits_lanes(n)) {
        sum = fejer_sum(n + n % 2, source);
    } else if (gauss_node_cost(static_cast<double>(n) / 2, bits) < gauss_reuse * workload(part).sample_cost(bits)) {
        sum = gauss_sum(part, (n + 1) / 2, source, shared);
    }
    if (!sum) return std::nullopt;
    const ball_precision scope(source.bits() + probe_bits);
    return *sum * accurate_constant(part.upper - part.lower, ball_bits).scaled(-1);
}

std::vector<std::vector<ball>> sample(const piece& part, std::size_t n, long bits, context& shared) {
    std::vector<magnitude> radii;
    for (const magnitude& size : part.typical) radii.push_back(size.scaled(-bits));
    sampling_history history{.lost_bits = part.extra_bits + probe_bits};
    sampler source(part, std::move(radii), history, false, shared);
    const ball_precision scope(source.bits());
    return chebyshev_samples(part, source, chebyshev_grid<ball>(n));
}

}  // namespace antiquad::detail
