#pragma once

#include <antiquad/adaptive/far_probe.hpp>
#include <antiquad/adaptive/piece_state.hpp>

namespace antiquad::detail::adaptive {

/// The most samples from which bound_wave_tail takes its bound.
inline constexpr std::size_t wave_tail_samples = 10;

/// Takes the integral of g(x) wave(x) beyond X as 0. By parts, it is at most twice the variation of g over the
/// frequency, if g tends to 0. The variation is judged from samples at X, 2 X, 4 X, 16 X, 256 X and so on.
template <real_scalar Real>
[[gnu::cold]] void bound_wave_tail(piece_state<Real>& state, integrand<Real>& f) {
    const piece<Real>& part = state.part;
    const std::size_t far_end = isinf(part.upper) ? 1 : 0;
    const Real& start = part.end(1 - far_end);
    const auto size = [&](long octave) -> Real { return abs(f.probe(part, {scaled(start, octave), Real(0)})); };
    const long farthest = sampled_range<Real>() - exponent_of(start);
    state.unresolved = false;
    state.next = remedy::split;
    state.error = infinity<Real>();

    Real sum = 0, last = 0, before_last = 0;  // Of the samples that are finite and not 0.
    long last_octave = 0;
    bool ends_in_zero = false;
    for (std::size_t taken = 0; taken < wave_tail_samples && !(last < epsilon<Real>() * sum); ++taken) {
        const long octave = (1L << taken) / 2;
        const Real found = octave <= farthest ? size(octave) : not_a_number<Real>();
        ends_in_zero = found == 0;
        if (!isfinite(found) || (ends_in_zero && (sum > 0 || taken > 0))) break;
        before_last = std::exchange(last, found);
        last_octave = octave;
        sum += found;
    }
    constexpr long least_octaves = 16;  // That g must have held up for, before a verdict.
    const auto is_overflow = [&](long octave) { return may_overflow_at(scaled(start, octave)); };
    const bool falls = last < before_last || (ends_in_zero && !is_overflow(2 * last_octave + 1));
    if (falls || (sum == 0 && ends_in_zero)) {
        state.error = 4 * sum / abs(part.factor->parameter);
    } else if (last_octave >= least_octaves && !find_fall(size, last_octave, last, farthest, is_overflow) &&
               f.can_afford(1)) {
        throw verdict{status::divergent,
                      "the oscillation does not die out towards " + describe_place(part.end(far_end))};
    }
}

}  // namespace antiquad::detail::adaptive
