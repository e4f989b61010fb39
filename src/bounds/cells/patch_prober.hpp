#pragma once
// Encloses expressions in several variables on products of rectangles: in double where that serves, else in Arb.

#include <span>
#include <vector>

#include "algebra/program.hpp"
#include "balls/box.hpp"
#include "bounds/context.hpp"

namespace antiquad::detail {

class patch_prober {
public:
    /// Chooses a precision at which the first output can be told from its rounding errors.
    patch_prober(const std::vector<expr>& outputs, context& shared);
    patch_prober(const patch_prober&) = delete;
    patch_prober& operator=(const patch_prober&) = delete;

    void run(std::span<const box> variables);

    // What the last run found.
    magnitude upper(std::size_t output) const;
    bool avoids_cut(std::size_t output) const;

    long extra_bits() const { return in_balls_.bits() - probe_bits; }

private:
    bool run_in_boxes(std::span<const box> variables);

    budget& work_;
    program code_;
    evaluator<complex_ball> in_balls_;
    std::vector<box> boxes_;    ///< One for each step; none if double is too short.
    std::vector<box> offsets_;  ///< The constant term of each sum.
    bool ran_in_boxes_ = false;
};

/// Whether a rectangle is finite, and stays off (-inf, 0].
bool avoids_cut(const complex_ball& z);

}  // namespace antiquad::detail
