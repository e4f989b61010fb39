#include "solver/wave_solver.hpp"

#include "solver/sampling.hpp"

namespace antiquad::detail {

/// It is -F at the middle, where F is the one antiderivative of polynomial * wave that is again of that form.
ball solve_wave_tail(const turned_wave& part, const magnitude& tolerance, bool is_probe, context& shared) {
    const piece& local = part.local;
    sampling_history history{.lost_bits = local.extra_bits};
    const interpolants fit = interpolate(local, part.nodes, tolerance, history, is_probe, shared);

    // The balls of the recurrence widen by up to two bits a coefficient.
    const ball_precision scope(fit.bits + local.extra_bits + 2 * static_cast<long>(part.nodes) + probe_bits);
    const linear_map<ball> map(accurate_constant(local.lower, ball_bits), accurate_constant(local.upper, ball_bits));
    ball sum;
    for (std::size_t k = 0; k < local.terms.size(); ++k) {
        const auto factor = std::get<oscillating_factor<ball>>(factor_of(local, local.terms[k]));
        sum -= oscillating_antiderivative<ball>(factor, map, fit.series[k]).at(map.middle, 0);
    }
    return sum.widened(fit.error + part.error);
}

}  // namespace antiquad::detail
