#include "bounds/grading.hpp"

#include "algebra/calculus.hpp"
#include "bounds/cancellation.hpp"

namespace antiquad::detail {

reformed_segment by_distance_from(const segment& old, expr centre, context& shared) {
    const expr t = shared.nodes.variable();
    const int side = shared.compare(centre, old.lower.at) <= 0 ? 1 : -1;
    const expr far = side * ((side > 0 ? old.upper.at : old.lower.at) - centre);
    const expr near = side * ((side > 0 ? old.lower.at : old.upper.at) - centre);
    const segment centred = with_integrand(old, recentre(old.map->integrand, centre));
    const segment moved = change_variable(centred, centre + side * t, side * (t - centre), near, far, side < 0);
    const form_near_zero form = with_local_forms(moved.map->integrand, constant_at(far, probe_bits).upper(), shared);
    return {with_integrand(moved, form.value), form.is_complete, form.value != moved.map->integrand};
}

reformed_segment graded_towards(const segment& old, expr centre, context& shared) {
    const expr s = shared.nodes.variable();
    reformed_segment result = by_distance_from(old, centre, shared);
    const expr near = result.part.lower.at;
    const expr far = result.part.upper.at;
    result.part = change_variable(result.part, far * exp(-s), log(far / s), shared.nodes.number(0),
                                  near->is_zero() ? expr() : log(far / near), true);
    return result;
}

}  // namespace antiquad::detail
