#pragma once

#include <optional>

#include "algebra/program.hpp"

namespace antiquad::detail {

/// The interval Newton method for a simple zero, real or complex: if m - f(m) / f'(B) lies inside the convex set B,
/// on which f is analytic, then B holds exactly one zero, and that smaller set holds it too.
class zero_refiner {
public:
    explicit zero_refiner(expr function);

    /// A ball near `guess` that is proved to hold exactly one zero, working with `bits` bits.
    template <any_ball Ball>
    std::optional<Ball> isolate(const Ball& guess, long bits) const;

    /// Shrinks a ball from `isolate` to about `bits` accurate bits.
    template <any_ball Ball>
    Ball refine(Ball enclosure, long bits) const;

private:
    program value_;
    program slope_;
};

}  // namespace antiquad::detail
