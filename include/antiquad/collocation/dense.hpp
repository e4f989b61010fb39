#pragma once
// The paper's method: write the antiderivative as F = g phi for a chosen factor g, and find the smooth phi by
// collocating F' = f at n Chebyshev nodes. Costs n samples and O(n^3) operations. No accuracy is claimed.

#include <antiquad/collocation/dense_factor.hpp>
#include <antiquad/collocation/detail/dense_limit.hpp>
#include <antiquad/collocation/detail/dense_system.hpp>
#include <antiquad/poll.hpp>
#include <antiquad/rules/detail/node_cache.hpp>
#include <antiquad/scalar/thread_state.hpp>

#include <cmath>
#include <cstddef>
#include <functional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace antiquad {

/// The equation p phi' + q phi = r at one point: any multiple of g phi' + g' phi = f.
template <real_scalar Real>
struct dense_equation {
    Real p, q, r;
};

enum class dense_nodes {
    lobatto,   ///< cos(j pi / (n - 1)), ends included, as in the paper.
    interior,  ///< cos((2j + 1) pi / 2n). The integrand is never sampled at an end.
};

struct dense_options {
    dense_nodes nodes = dense_nodes::lobatto;
    poll_function poll = {};
};

namespace detail {
struct dense_assembly;
}

/// The result of collocate: the integral from a to any x of the interval. It keeps a copy of the factor, and
/// the precision at which it was made.
template <real_scalar Real>
class dense_antiderivative {
public:
    /// g(x) phi(x) - g(a) phi(a), in O(n).
    Real operator()(const Real& x) const {
        const detail::precision_scope<Real> scope(bits_);
        return factor_(detail::rounded(x)) * correction(x) - at_a_;
    }

    /// The value at b.
    [[nodiscard]] const Real& integral() const { return integral_; }

    /// phi(x), which the paper calls the correction term.
    [[nodiscard]] Real correction(const Real& x) const {
        const detail::precision_scope<Real> scope(bits_);
        return grid_.interpolate(solution_.values, detail::rounded(x));
    }

    /// An estimate of the 1-norm condition number of the system solved, with its rows scaled alike. Rounding can
    /// cost phi that factor in accuracy. It says nothing about whether n is large enough.
    [[nodiscard]] const Real& condition() const { return solution_.condition; }

    /// Whether one equation gave way to F = 0 at its node, because the system was singular or phi was swamped by a
    /// multiple of 1/g. Without a factor that is always so, and the node is the first.
    [[nodiscard]] bool anchored() const { return solution_.anchored; }

private:
    friend struct detail::dense_assembly;

    dense_antiderivative(detail::barycentric_grid<Real> grid, detail::dense_solution<Real> solution,
                         real_function<Real> factor, const Real& a, const Real& b)
        : grid_(std::move(grid)),
          solution_(std::move(solution)),
          factor_(std::move(factor)),
          at_a_(factor_(a) * correction(a)),
          integral_(factor_(b) * correction(b) - at_a_) {}

    long bits_ = detail::precision_bits<Real>();
    detail::barycentric_grid<Real> grid_;
    detail::dense_solution<Real> solution_;
    real_function<Real> factor_;
    Real at_a_, integral_;
};

namespace detail {

struct dense_assembly {
    template <real_scalar Real>
    static dense_antiderivative<Real> make(barycentric_grid<Real> grid, dense_solution<Real> solution,
                                           real_function<Real> factor, const Real& a, const Real& b) {
        return {std::move(grid), std::move(solution), std::move(factor), a, b};
    }
};

template <real_scalar Real>
void check_dense_request(const Real& a, const Real& b, std::size_t n, dense_nodes nodes) {
    using std::isfinite;
    const std::size_t least = nodes == dense_nodes::lobatto ? 2 : 1;
    if (n < least || n > max_dense_order) {
        throw std::invalid_argument("dense collocation takes from " + std::to_string(least) + " to " +
                                    std::to_string(max_dense_order) + " points, not " + std::to_string(n));
    }
    if (!isfinite(Real(b - a))) throw std::invalid_argument("dense collocation needs a finite interval");
    require_memory<Real>(n * n, "the collocation matrix");
}

template <real_scalar Real>
void check_dense_equation(const dense_equation<Real>& row, const Real& x, bool at_end) {
    using std::isfinite;
    const bool finite = isfinite(row.p) && isfinite(row.q) && isfinite(row.r);
    if (finite && (row.p != 0 || row.q != 0)) return;
    std::ostringstream message;
    message << "the collocation equation " << (finite ? "does not involve phi" : "is not finite") << " at x = " << x;
    if (at_end) message << ": divide it by the factor's derivative and give its limit there, or use interior nodes";
    throw std::domain_error(message.str());
}

}  // namespace detail

/// Collocates an equation that the caller has already simplified, so that it is finite at a singular end.
/// For exp(-x) / sqrt(x) with the factor 2 sqrt(x), equation(x) is {2 x, 1, exp(-x)}.
///
/// Throws std::invalid_argument for a bad n or interval, and std::domain_error where the equation has no value.
template <real_scalar Real>
dense_antiderivative<Real> collocate_equation(
    const std::type_identity_t<std::function<dense_equation<Real>(const Real&)>>& equation, real_function<Real> factor,
    const Real& a, const std::type_identity_t<Real>& b, std::size_t n, const dense_options& options = {}) {
    using std::isfinite;
    detail::check_dense_request(a, b, n, options.nodes);
    const Real from = detail::rounded(a);
    const Real to = detail::rounded(b);
    if (!isfinite(factor(from)) || !isfinite(factor(to))) {
        throw std::domain_error("the factor must be finite at both ends of the interval");
    }
    detail::barycentric_grid<Real> grid(from, to, n, options.nodes == dense_nodes::lobatto, options.poll);
    detail::dense_system<Real> system;
    for (const Real& x : grid.nodes()) {
        if (options.poll) options.poll();
        const dense_equation<Real> row = equation(x);
        detail::check_dense_equation(row, x, x == from || x == to);
        system.p.push_back(detail::rounded(row.p));
        system.q.push_back(detail::rounded(row.q));
        system.r.push_back(detail::rounded(row.r));
        system.g.push_back(factor(x));
    }
    detail::dense_solution<Real> solution = [&] {
        const detail::policy_scope<Real> policy;
        return system.solve(grid, options.poll);
    }();
    return detail::dense_assembly::make(std::move(grid), std::move(solution), std::move(factor), from, to);
}

/// Collocates g phi' + g' phi = f. All three functions must be finite at the nodes.
template <real_scalar Real>
dense_antiderivative<Real> collocate(const real_function<Real>& f, const dense_factor<Real>& factor, const Real& a,
                                     const std::type_identity_t<Real>& b, std::size_t n,
                                     const dense_options& options = {}) {
    const auto equation = [&](const Real& x) -> dense_equation<Real> {
        return {factor.value(x), factor.derivative(x), f(x)};
    };
    return collocate_equation(equation, factor.value, a, b, n, options);
}

/// Integrates f = g' h, given its regular part h, by collocating (g / g') phi' + phi = h. With the factor's `ratio`,
/// that is finite even where f is not: for exp(-x) / sqrt(x), pass exp(-x) and factors::power(0.5).
template <real_scalar Real>
dense_antiderivative<Real> collocate_regular_part(const real_function<Real>& h, const dense_factor<Real>& factor,
                                                  const Real& a, const std::type_identity_t<Real>& b, std::size_t n,
                                                  const dense_options& options = {}) {
    const auto equation = [&](const Real& x) -> dense_equation<Real> {
        return {factor.ratio ? factor.ratio(x) : Real(factor.value(x) / factor.derivative(x)), Real(1), h(x)};
    };
    return collocate_equation(equation, factor.value, a, b, n, options);
}

/// Collocates F' = f with no factor. That system is singular, so F(a) = 0 replaces the first equation.
template <real_scalar Real>
dense_antiderivative<Real> collocate(const real_function<Real>& f, const Real& a, const std::type_identity_t<Real>& b,
                                     std::size_t n, const dense_options& options = {}) {
    const dense_factor<Real> one{[](const Real&) { return Real(1); }, [](const Real&) { return Real(0); }};
    return collocate(f, one, a, b, n, options);
}

}  // namespace antiquad
