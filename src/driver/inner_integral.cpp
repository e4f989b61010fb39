#include "driver/inner_integral.hpp"

#include "driver/integration.hpp"

namespace antiquad::detail {

ball inner_integral(expr integrand, expr lower, expr upper, const magnitude& tolerance, context& shared) try {
    const ball_precision scope(probe_bits);
    integration run(first_segments(integrand, lower, upper, {}, shared), shared);
    while (!run.improve({.absolute = tolerance, .is_probe = true})) {
    }
    return run.enclosures().front().value;
} catch (const no_integral&) {
    return ball::indeterminate();
}

}  // namespace antiquad::detail
