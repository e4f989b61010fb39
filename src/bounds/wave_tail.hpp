#pragma once
// The integral of a wave from a point c to infinity, by turning the path: up from c, where the wave becomes a decay,
// and then out along a ray, where it is negligible. On the upward stretch the amplitude is replaced by the polynomial
// that interpolates it at real points around c. docs/proofs.md has the bound.

#include <optional>

#include "bounds/asymptotics.hpp"
#include "bounds/waves.hpp"

namespace antiquad::detail {

/// With each term's regular part replaced by its interpolant at `nodes` points of `local`, the integral from the middle
/// of `local` to infinity, in Abel's sense, is within `error` of the wave's.
struct turned_wave {
    piece local;
    std::size_t nodes;
    magnitude error;
};

/// How far around c the amplitude of a wave of this frequency must be analytic, to gain so many bits.
magnitude reach_for(const magnitude& frequency, double bits);

/// `part` has a rising phase. The sector starts at least the reach below `centre`, and holds the disc of that radius.
/// Nothing unless the integral is proved to converge.
std::optional<turned_wave> turn_path(const wave& part, expr centre, double bits, asymptotics& sector, context& shared);

/// The integral of a wave along the ray, by parts, to within the tolerance. It needs nothing off the axis, and suits a
/// phase that outgrows every power. Nothing if a few steps do not get there.
std::optional<ball> integral_by_parts(wave part, expr start, const magnitude& tolerance, asymptotics& ray,
                                      context& shared);

/// Whether the integral of the sum is proved not to converge, because one of its waves, all of rising phase, does not
/// die down and nothing else in it can cancel that.
bool oscillates_undamped(const wave_sum& sum, asymptotics& sector);

/// The same from the ray alone, for a single sine or cosine beside an integrable rest.
bool oscillates_undamped_alone(const wave_sum& sum, asymptotics& ray);

}  // namespace antiquad::detail
