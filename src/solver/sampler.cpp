#include "solver/sampler.hpp"

#include <antiquad/scalar/parallel.hpp>

#include <algorithm>
#include <numeric>

#include "algebra/fast_arithmetic.hpp"
#include "solver/costs.hpp"

namespace antiquad::detail {
namespace {

/// What a sample that is taken again gets beyond the bits that it lacked.
constexpr long retaking_bits = 24;
/// What the operations of a sample usually lose, with room for a size that was guessed too small.
constexpr long sample_guard_bits = 14;
/// What sharing an exponent and a radius usually costs the lanes.
constexpr long lane_guard_bits = 8;

long bits_between(const magnitude& large, const magnitude& small) {
    return large.is_zero() ? 0 : static_cast<long>(std::clamp((large / small).log2(), 0.0, 1e8)) + 1;
}

std::vector<std::size_t> indices_below(std::size_t count) {
    std::vector<std::size_t> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

lanes pole_polynomial(const pole_factor<ball>& factor, const lanes& x, long bits) {
    lanes product = lanes::one();
    for (const pole_site<ball>& pole : factor.poles) {
        const lanes height(pole.imaginary, bits);
        lanes distance = lanes::sum({{x}, {lanes(pole.real, bits), -1}}, bits);
        if (!pole.is_real()) distance = lanes::sum({{distance, distance}, {height, height}}, bits);
        for (int i = 0; i < pole.order; ++i) product = multiply(product, distance, bits);
    }
    return product;
}

/// Calls body(own copy of the prototype, index) for each index.
template <std::movable Number, std::invocable<evaluator<Number>&, std::size_t> Body>
void for_each_sample(evaluator<Number> prototype, const std::vector<std::size_t>& indices, int threads, context& shared,
                     const Body& body) {
    constexpr std::size_t block = 4;
    const auto run = [&](evaluator<Number>& machine, std::size_t from, std::size_t to) {
        for (std::size_t i = from; i < to; ++i) shared.work.poll(), body(machine, indices[i]);
    };
    if (threads == 1) return run(prototype, 0, indices.size());
    parallel_for<ball>((indices.size() + block - 1) / block, threads, [&](std::size_t b) {
        evaluator<Number> machine = prototype;
        run(machine, b * block, std::min(indices.size(), (b + 1) * block));
    });
}

}  // namespace

int threads_for(double nanoseconds, const context& shared) {
    constexpr double least_parallel_work = 8e6;
    return nanoseconds > least_parallel_work ? shared.threads : 1;
}

sampler::sampler(const piece& part, std::vector<magnitude> radii, sampling_history& history, bool is_probe,
                 context& shared)
    : part_(part),
      radii_(std::move(radii)),
      history_(history),
      is_probe_(is_probe),
      shared_(shared),
      code_(part.regular_parts()) {
    if (history.largest.empty()) history.largest = part.typical;
    long bits = 0;
    for (std::size_t k = 0; k < radii_.size(); ++k) bits = std::max(bits, bits_between(history.largest[k], radii_[k]));
    bits_ = checked_precision(std::max(bits + history.lost_bits + sample_guard_bits, probe_bits));
}

bool sampler::suits_lanes(std::size_t count) const {
    const auto is_supported = [](const program::step& step) {
        return step.source->is_constant || arithmetic<lanes>::supports(step.source);
    };
    return !radii_.empty() && 2 * count > lane_count && bits_ <= most_lane_bits &&
           std::all_of(code_.steps().begin(), code_.steps().end(), is_supported);
}

void sampler::count(std::size_t samples) {
    is_probe_ ? shared_.work.spend_probes(samples) : shared_.work.spend_evaluations(samples);
}

void sampler::take(table<lanes>& values, const std::vector<std::size_t>& entries, const node_table<lanes>& nodes,
                   long bits) {
    count(entries.size() * lane_count -
          (entries.back() + 1 == nodes.nodes.size() ? nodes.nodes.size() * lane_count - nodes.count : 0));
    const ball_precision scope(bits);
    const double start = shared_.work.seconds();
    const linear_map<ball> map(accurate_constant(part_.lower, bits), accurate_constant(part_.upper, bits));
    const lanes middle(map.middle, bits);
    const lanes radius(map.radius, bits);
    const pole_factor<ball> poles = factor_of(part_.poles);
    const double work =
        static_cast<double>(entries.size()) * lane_count * cheap_call_cost(static_cast<double>(bits)) / 2;
    for_each_sample(evaluator<lanes>(code_, bits), entries, threads_for(work, shared_), shared_,
                    [&](evaluator<lanes>& machine, std::size_t j) {
                        const lanes x = lanes::sum({{middle}, {radius, nodes.nodes[j]}}, bits);
                        machine.run(x);
                        for (std::size_t k = 0; k < values.size(); ++k) values[k][j] = machine.output(k);
                        if (!poles.poles.empty())
                            values[0][j] = multiply(values[0][j], pole_polynomial(poles, x, bits), bits);
                    });
    if (!is_probe_) shared_.sampling_seconds += shared_.work.seconds() - start;
}

void sampler::take(table<ball>& values, const std::vector<std::size_t>& indices, const node_source& nodes) {
    if (indices.empty()) return;
    count(indices.size());
    const double start = shared_.work.seconds();
    const linear_map<ball> map(accurate_constant(part_.lower, ball_bits), accurate_constant(part_.upper, ball_bits));
    const pole_factor<ball> poles = factor_of(part_.poles);
    const int threads = shared_.threads == 1
                            ? 1
                            : threads_for(static_cast<double>(indices.size()) *
                                              workload(part_).sample_cost(static_cast<double>(ball_bits)),
                                          shared_);
    for_each_sample(evaluator<ball>(code_, ball_bits), indices, threads, shared_,
                    [&](evaluator<ball>& machine, std::size_t j) {
                        const ball x = map.to_x(nodes(j));
                        machine.run(x);
                        for (std::size_t k = 0; k < values.size(); ++k) values[k][j] = machine.output(k);
                        if (!poles.poles.empty()) values[0][j] *= poles.denominator(x);
                    });
    if (!is_probe_) shared_.sampling_seconds += shared_.work.seconds() - start;
}

/// Returns the most bits that any of them lacks, up to `bits`.
template <std::movable Number>
long sampler::keep_too_wide(const table<Number>& values, std::vector<std::size_t>& indices, long bits) const {
    long deficit = 0;
    std::erase_if(indices, [&](std::size_t j) {
        long own = 0;
        for (std::size_t k = 0; k < values.size(); ++k) {
            const magnitude radius = values[k][j].is_finite() ? values[k][j].radius() : magnitude::infinity();
            if (radius > radii_[k]) own = std::max(own, std::min(bits_between(radius, radii_[k]), bits));
        }
        deficit = std::max(deficit, own);
        return own == 0;
    });
    return deficit;
}

sampler::table<lanes> sampler::in_lanes(const lane_source& nodes) {
    constexpr int most_rounds = 3;
    long bits = bits_ + lane_guard_bits + bits_ / 64;  // at many digits, room is cheaper than a second round
    std::shared_ptr<const node_table<lanes>> known = nodes(bits);
    table<lanes> values(radii_.size(), std::vector<lanes>(known->nodes.size()));
    std::vector<std::size_t> entries = indices_below(known->nodes.size());
    for (int round = 1;; ++round) {
        take(values, entries, *known, bits);
        const long deficit = keep_too_wide(values, entries, bits);
        if (entries.empty() || round == most_rounds || deficit == bits || bits + deficit > most_lane_bits) break;
        bits += deficit + retaking_bits;
        known = nodes(bits);
    }
    for (const std::size_t j : entries) values[0][j] = lanes::indeterminate();
    return values;
}

void sampler::complete(table<ball>& values, const node_source& nodes, const node_source& lone_nodes) {
    constexpr int most_rounds = 10;
    if (values.empty()) return;
    std::vector<std::size_t> indices = indices_below(values[0].size());
    std::erase_if(indices, [&](std::size_t j) { return values[0][j].is_finite(); });
    long bits = bits_;
    {
        const ball_precision scope(bits);
        take(values, indices, nodes);
        learn(values);
    }
    for (int round = 0; round < most_rounds; ++round) {
        bits += keep_too_wide(values, indices, bits) + retaking_bits;
        if (indices.empty()) return;
        const ball_precision scope(checked_precision(bits));
        take(values, indices, lone_nodes);
    }
}

void sampler::learn(const table<ball>& values) {
    long lost = 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
        magnitude largest;
        magnitude widest;
        for (const ball& value : values[k]) {
            largest = std::max(largest, value.lower());
            widest = std::max(widest, value.radius());
        }
        history_.largest[k] = std::max(history_.largest[k], largest);
        lost = std::max(lost, std::min(bits_between(widest.scaled(ball_bits), history_.largest[k]), ball_bits));
    }
    history_.lost_bits = lost;
}

}  // namespace antiquad::detail
