#include "solver/sampling.hpp"

#include <antiquad/chebyshev/transform.hpp>

#include <algorithm>
#include <numeric>

namespace antiquad::detail {
namespace {

using sample_table = std::vector<std::vector<ball>>;

/// Threads pay only for work well above a scheduler's time slice: on a busy machine each meeting of them can cost one.
/// Work is counted in samples of 1000 digits. The samples meet once, and the transform at each of its levels.
constexpr double least_parallel_sampling = 600;
constexpr double least_parallel_transform = 4000;

int useful_threads(std::size_t n, double least_work, const context& shared) {
    const double work = static_cast<double>(n) * std::pow(static_cast<double>(ball_bits) / 3400, 1.6);
    return work > least_work ? shared.threads : 1;
}

long bits_between(const magnitude& large, const magnitude& small) {
    return large.is_zero() ? 0 : static_cast<long>(std::clamp((large / small).log2(), 0.0, 1e8)) + 1;
}

program program_for(const piece& part) {
    std::vector<expr> outputs;
    for (const piece_term& term : part.terms) outputs.push_back(term.regular);
    return program(outputs);
}

class sampler {
public:
    sampler(const piece& part, std::size_t n, bool is_probe, context& shared)
        : values(part.terms.size(), std::vector<ball>(n)),
          part_(part),
          n_(n),
          is_probe_(is_probe),
          shared_(shared),
          code_(program_for(part)) {}

    sample_table values;

    /// Takes the listed samples at the calling thread's precision; without a grid, each node is computed by itself.
    void take(const std::vector<std::size_t>& indices, const chebyshev_grid<ball>* grid) {
        if (is_probe_) {
            shared_.work.spend_probes(indices.size());
        } else {
            shared_.work.spend_evaluations(indices.size());
        }
        const evaluator<ball> prototype(code_, ball_bits);
        const linear_map<ball> map(accurate_constant(part_.lower, ball_bits),
                                   accurate_constant(part_.upper, ball_bits));
        const pole_factor<ball> poles = factor_of(part_.poles);
        const int threads = useful_threads(indices.size(), least_parallel_sampling, shared_);
        const std::size_t block = threads > 1 ? 4 : indices.size();
        const double start = shared_.work.seconds();
        parallel_for<ball>((indices.size() + block - 1) / block, threads, [&](std::size_t b) {
            evaluator<ball> machine = prototype;
            for (std::size_t i = b * block; i < std::min(indices.size(), (b + 1) * block); ++i) {
                shared_.work.poll();
                const std::size_t j = indices[i];
                const ball x = map.to_x(grid != nullptr ? grid->node(j) : lone_node(j));
                machine.run(x);
                for (std::size_t k = 0; k < values.size(); ++k) values[k][j] = machine.output(k);
                if (!poles.poles.empty()) values[0][j] *= poles.denominator(x);
            }
        });
        if (!is_probe_) shared_.sampling_seconds += shared_.work.seconds() - start;
    }

    /// Retakes samples until each has at most its term's radius, or more precision has ceased to help.
    void sharpen(const std::vector<magnitude>& radii) {
        constexpr int most_rounds = 10;
        std::vector<std::size_t> indices = all();
        long bits = ball_bits;
        for (int round = 0; round < most_rounds; ++round) {
            long deficit = 0;
            std::erase_if(indices, [&](std::size_t j) {
                long own = 0;
                for (std::size_t k = 0; k < values.size(); ++k) {
                    if (values[k][j].radius() <= radii[k]) continue;
                    own = std::max(own, std::min(bits_between(values[k][j].radius(), radii[k]), bits));
                }
                deficit = std::max(deficit, own);
                return own == 0;
            });
            if (indices.empty()) return;
            bits += deficit + 24;
            const ball_precision scope(checked_precision(bits));
            take(indices, nullptr);
        }
    }

    std::vector<std::size_t> all() const {
        std::vector<std::size_t> indices(n_);
        std::iota(indices.begin(), indices.end(), 0);
        return indices;
    }

private:
    ball lone_node(std::size_t j) const { return cos(pi<ball>() * (2 * j + 1) / (2 * n_)); }

    const piece& part_;
    std::size_t n_;
    bool is_probe_;
    context& shared_;
    program code_;
};

void learn(const sample_table& values, sampling_history& history) {
    long lost = 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
        magnitude largest;
        magnitude widest;
        for (const ball& value : values[k]) {
            largest = std::max(largest, value.lower());
            widest = std::max(widest, value.radius());
        }
        history.largest[k] = std::max(history.largest[k], largest);
        lost = std::max(lost, std::min(bits_between(widest.scaled(ball_bits), history.largest[k]), ball_bits));
    }
    history.lost_bits = lost;
}

}  // namespace

interpolants interpolate(const piece& part, std::size_t n, const magnitude& tolerance, sampling_history& history,
                         bool is_probe, context& shared) {
    if (history.largest.empty()) history.largest = part.typical;
    // Each of the log2 n levels of the transform can multiply the sum of the radii by 4.
    const long transform_bits = 2 * std::bit_width(n) + 2;
    std::vector<magnitude> radii;
    long bits = 0;
    for (std::size_t k = 0; k < part.terms.size(); ++k) {
        const magnitude share = tolerance / magnitude(static_cast<double>(part.terms.size()));
        radii.push_back((share / part.weights[k]).scaled(-transform_bits));
        bits = std::max(bits, bits_between(history.largest[k], radii[k]));
    }
    const ball_precision scope(checked_precision(std::max(bits + history.lost_bits + 4, probe_bits)));
    const int threads = useful_threads(n, least_parallel_transform, shared);
    const chebyshev_grid<ball> grid(n, threads);
    sampler samples(part, n, is_probe, shared);
    samples.take(samples.all(), &grid);
    learn(samples.values, history);
    samples.sharpen(radii);

    interpolants fit{{}, {}, ball_bits};
    for (std::size_t k = 0; k < part.terms.size(); ++k) {
        magnitude deviation;  // of the exact interpolant from the midpoints' series, anywhere on [-1, 1]
        for (ball& coefficient : fit.series.emplace_back(grid.interpolate(std::move(samples.values[k]), threads))) {
            arb_trim(coefficient.get(), coefficient.get());  // the later coefficients are mostly noise
            deviation += coefficient.is_finite() ? coefficient.radius() : magnitude::infinity();
            mag_zero(arb_radref(coefficient.get()));
        }
        fit.error += deviation * part.weights[k];
    }
    return fit;
}

std::vector<std::vector<ball>> sample(const piece& part, std::size_t n, long bits, context& shared) {
    const ball_precision scope(bits + part.extra_bits + probe_bits);
    sampler samples(part, n, false, shared);
    samples.take(samples.all(), nullptr);
    std::vector<magnitude> radii;
    for (const magnitude& size : part.typical) radii.push_back(size.scaled(-bits));
    samples.sharpen(radii);
    return std::move(samples.values);
}

}  // namespace antiquad::detail
