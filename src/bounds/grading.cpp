#include "bounds/grading.hpp"

#include "algebra/calculus.hpp"
#include "bounds/cancellation.hpp"

namespace antiquad::detail {

graded_segment graded_towards(const segment& old, expr centre, context& shared) {
    const expr v = shared.nodes.variable();
    const int side = shared.compare(centre, old.lower.at) <= 0 ? 1 : -1;
    const expr far = side * ((side > 0 ? old.upper.at : old.lower.at) - centre);
    const expr near = side * ((side > 0 ? old.lower.at : old.upper.at) - centre);
    const segment centred = with_integrand(old, recentre(old.map->integrand, centre));
    const segment by_distance = change_variable(centred, centre + side * v, side * (v - centre), near, far, side < 0);
    const form_near_zero form =
        with_local_forms(by_distance.map->integrand, constant_at(far, probe_bits).upper(), shared);
    const segment part = change_variable(with_integrand(by_distance, form.value), far * exp(-v), log(far / v),
                                         shared.nodes.number(0), near->is_zero() ? expr() : log(far / near), true);
    return {part, form.is_complete};
}

}  // namespace antiquad::detail
