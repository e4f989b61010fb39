#pragma once

#include <antiquad/poll.hpp>
#include <antiquad/real_function.hpp>
#include <antiquad/rules/detail/de_nodes.hpp>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <type_traits>

namespace antiquad {

/// The double-exponential sum for the integral of f from a to b, either of which may be infinite: the trapezoidal
/// rule in u with n steps over [-range, range], so n + 1 points, all with full weight. No accuracy is claimed.
///
/// The default range follows the precision; on a finite interval in double it is the paper's 4.25.
///
/// f takes x, or x and its positive distance to the nearer end. The distance keeps its full relative accuracy where
/// x cannot, so a singularity at 1 is as easy as one at 0. Nodes that underflow or overflow are left out.
template <real_scalar Real, integrand_of<Real> Function>
Real double_exponential(Function&& f, const Real& a, const std::type_identity_t<Real>& b, std::size_t n,
                        const std::optional<std::type_identity_t<Real>>& range = std::nullopt,
                        const poll_function& poll = {}) {
    using std::isfinite, std::isnan;
    if (n == 0) throw std::invalid_argument("the DE rule needs at least one step");
    if (isnan(a) || isnan(b)) throw std::invalid_argument("a limit of the DE rule is not a number");
    if (range && (!isfinite(*range) || *range <= 0)) {
        throw std::invalid_argument("the DE range must be positive and finite");
    }
    if (a == b) return Real(0);

    const detail::de_interval<Real> interval(a < b ? a : b, a < b ? b : a);
    const Real limit = range ? detail::rounded(*range) : detail::de_default_range<Real>(interval.map());
    Real sum = 0;
    const auto add = [&](const detail::de_node<Real>& node, bool upper) {
        const auto point = interval.place(node, upper);
        if (!point) return;
        const bool is_near_upper_end = interval.map() == detail::de_map::tanh_sinh ? upper : isfinite(a < b ? b : a);
        const Real to_end = is_near_upper_end ? point->distance : Real(-point->distance);
        sum += point->weight * detail::call_integrand(f, point->x, to_end);
    };
    for (std::size_t k = 0; k <= n / 2; ++k) {
        if (poll) poll();
        const Real u = limit * static_cast<Real>(n - 2 * k) / static_cast<Real>(n);
        const detail::de_node<Real> node = detail::de_node_at(interval.map(), u);
        add(node, true);
        if (2 * k == n) break;
        add(interval.map() == detail::de_map::tanh_sinh ? node : detail::de_node_at<Real>(interval.map(), -u), false);
    }
    return (a < b ? 2 : -2) * limit / static_cast<Real>(n) * sum;
}

}  // namespace antiquad
