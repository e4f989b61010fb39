#pragma once
// Estimates of time, in nanoseconds on a current x86-64 core, from which methods are chosen. They follow
// timings from 30 to 1000 digits. They do not depend on the machine, so that the digits do not either.

#include <cmath>

#include "bounds/piece.hpp"

namespace antiquad::detail {

/// One product of balls.
inline double product_cost(double bits) { return 45 + 900 * std::pow(bits / 3400, 1.7); }
/// One call of a function like exp, and of one like a Bessel function, in Arb.
inline double cheap_call_cost(double bits) { return 250 + 22'000 * std::pow(bits / 3400, 1.8); }
inline double dear_call_cost(double bits) { return 20 * cheap_call_cost(bits); }
/// One node of a Gauss-Legendre rule of n, in Arb.
inline double gauss_node_cost(double n, double bits) { return 2000 + 8 * std::sqrt(n) * product_cost(bits); }
/// A table of nodes is reckoned to serve so many pieces.
constexpr double gauss_reuse = 4;

/// What the regular parts of a piece are made of.
struct workload {
    explicit workload(const piece& part);

    /// One sample in Arb.
    double sample_cost(double bits) const;
    /// One sample, in lanes if it can be, with its share of the sum or the transform.
    double node_cost(double bits) const;
    double probe_cost() const;

    int operations = 0;
    int cheap_calls = 0;
    int dear_calls = 0;
    bool runs_in_lanes = true;
    bool runs_in_boxes = true;
    int transforms = 0;  ///< One for each term, unless there is no factor.
};

}  // namespace antiquad::detail
