#pragma once
// Samples the regular parts of a piece, times the poles' polynomial, each to a radius that is asked.

#include <functional>
#include <vector>

#include "algebra/program.hpp"
#include "bounds/piece.hpp"
#include "solver/rules.hpp"

namespace antiquad::detail {

/// What earlier samples of a piece have shown. It saves the next, finer set from being taken twice.
struct sampling_history {
    long lost_bits = 0;
    std::vector<magnitude> largest = {};
};

/// Threads pay only for work well above a scheduler's time slice: on a busy machine each meeting of them can cost one.
int threads_for(double nanoseconds, const context& shared);

class sampler {
public:
    /// One row for each term.
    template <std::movable Number>
    using table = std::vector<std::vector<Number>>;
    /// Node j of [-1, 1], at the calling thread's precision.
    using node_source = std::function<ball(std::size_t j)>;
    using lane_source = std::function<std::shared_ptr<const node_table<lanes>>(long bits)>;

    /// Each term's samples are to have at most its radius. They count as probes or as evaluations.
    sampler(const piece& part, std::vector<magnitude> radii, sampling_history& history, bool is_probe, context& shared);

    /// The precision at which samples are first taken.
    long bits() const { return bits_; }
    /// Whether so many nodes can be sampled in lanes, and gain by it.
    bool suits_lanes(std::size_t count) const;

    /// An entry that cannot be brought within its radii is indeterminate in the first row.
    table<lanes> in_lanes(const lane_source& nodes);

    /// Fills in the samples that are not finite, from `nodes`. Those that cancel are taken again at a higher precision,
    /// from `lone_nodes`, until they are within their radii or more precision has ceased to help.
    void complete(table<ball>& values, const node_source& nodes, const node_source& lone_nodes);

private:
    void count(std::size_t samples);
    void take(table<lanes>& values, const std::vector<std::size_t>& entries, const node_table<lanes>& nodes, long bits);
    void take(table<ball>& values, const std::vector<std::size_t>& indices, const node_source& nodes);
    template <std::movable Number>
    long keep_too_wide(const table<Number>& values, std::vector<std::size_t>& indices, long bits) const;
    void learn(const table<ball>& values);

    const piece& part_;
    std::vector<magnitude> radii_;
    sampling_history& history_;
    bool is_probe_;
    context& shared_;
    program code_;
    long bits_;
};

}  // namespace antiquad::detail
