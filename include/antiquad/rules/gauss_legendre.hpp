#pragma once

#include <antiquad/poll.hpp>
#include <antiquad/rules/detail/legendre_roots.hpp>
#include <antiquad/rules/detail/node_cache.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace antiquad {

/// The integral of f over [-1, 1] is about the sum of weights[i] f(nodes[i]). The nodes ascend.
template <real_scalar Real>
struct quadrature_rule {
    std::vector<Real> nodes, weights;
};

namespace detail {

template <real_scalar Real>
quadrature_rule<Real> make_gauss_legendre_rule(std::size_t n, const poll_function& poll) {
    quadrature_rule<Real> rule;
    rule.nodes.reserve(n);
    rule.weights.reserve(n);
    legendre_roots roots(n, precision_bits<Real>(), poll);
    for (std::size_t i = n / 2; i < n; ++i) {
        const legendre_roots::root root = roots.next();
        rule.nodes.push_back(-from_fixed_point<Real>(root.node, roots.scale()));
        rule.weights.push_back(from_fixed_point<Real>(root.weight, roots.scale()));
    }
    std::ranges::reverse(rule.nodes);
    std::ranges::reverse(rule.weights);
    if (n % 2 == 1) rule.nodes.back() = 0;  // Not -0.
    for (std::size_t i = n / 2; i-- > 0;) {
        if (poll) poll();
        rule.nodes.push_back(-rule.nodes[i]);
        rule.weights.push_back(rule.weights[i]);
    }
    return rule;
}

}  // namespace detail

/// The n-point Gauss-Legendre rule, each node and weight right to the last place at the calling thread's precision.
/// Costs O(n) at a given precision, and is cached. Throws std::invalid_argument unless 1 <= n <= 10^7.
template <real_scalar Real>
std::shared_ptr<const quadrature_rule<Real>> gauss_legendre_rule(std::size_t n, const poll_function& poll = {}) {
    if (n == 0 || n > detail::legendre_roots::max_order) {
        throw std::invalid_argument("Gauss-Legendre takes from 1 to " +
                                    std::to_string(detail::legendre_roots::max_order) + " points, not " +
                                    std::to_string(n));
    }
    detail::require_memory<Real>(2 * n, "the Gauss-Legendre rule");
    return detail::cached_table<Real>(n, 2 * n, [&] { return detail::make_gauss_legendre_rule<Real>(n, poll); });
}

/// The n-point Gauss-Legendre sum for the integral of f from a to b, which must be finite. No accuracy is claimed.
template <real_scalar Real, std::invocable<const Real&> Function>
Real gauss_legendre(Function&& f, const Real& a, const std::type_identity_t<Real>& b, std::size_t n,
                    const poll_function& poll = {}) {
    using std::isfinite;
    if (!isfinite(a) || !isfinite(b)) throw std::invalid_argument("Gauss-Legendre needs finite limits");
    const auto rule = gauss_legendre_rule<Real>(n, poll);
    if (a == b) return Real(0);
    const Real middle = detail::rounded<Real>(a / 2 + b / 2);
    const Real radius = detail::rounded<Real>(b / 2 - a / 2);
    Real sum = 0;
    for (std::size_t i = 0; i < n; ++i) {
        if (poll) poll();
        const Real x = middle + radius * rule->nodes[i];
        sum += rule->weights[i] * Real(f(x));
    }
    return detail::rounded<Real>(radius * sum);
}

}  // namespace antiquad
