#pragma once

#include <antiquad/adaptive/integrand.hpp>
#include <antiquad/chebyshev/series.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

namespace antiquad::detail::adaptive {

inline constexpr std::size_t first_order = 16;

/// The first order where a second solve is worth avoiding. In double it is enough for 1 / (1 + x^2) on [0, 1].
inline constexpr std::size_t first_look = 28;

/// Samples that a piece's first solve takes off the grid: one near each end, and one inside.
inline constexpr std::size_t probe_count = 3;

/// Where the inner probe is, as a fraction of the width: at no node of any grid.
template <real_scalar Real>
Real inner_probe() {
    return Real(377) / 1024;
}

/// An integral is wanted relative to its value. An antiderivative is wanted relative to the integral of |f|, and
/// needs a series on every piece. A component is an integral that shares its samples with others.
enum class goal { integral, component, antiderivative };

/// The error that a step on one piece aims at.
template <real_scalar Real>
struct target {
    Real relative;
    Real absolute;
    Real others;      ///< The sum of the other pieces.
    Real negligible;  ///< An integral of |f| below this is the rounding of other components.

    Real for_value(const Real& value) const { return std::max<Real>(absolute, relative * abs(others + value)); }
};

/// What would make a piece's error smaller.
enum class remedy { none, product_rule, interpolate, tanh_sinh, split };

/// What the pieces that a piece was cut from have shown of a feature that none of them resolved.
template <real_scalar Real>
struct lineage {
    int depth = 0;
    Real roughness = 0;   ///< The height of what the last series missed.
    int calm_splits = 0;  ///< Splits in a row at which that did not grow.
    /// Width times the smaller end value: now, and at the last two depths that 8 divides. Near |x - c|^p it goes as
    /// width^(p + 1), wherever c lies among the nodes.
    Real bulk = 0, recent_bulk = 0, earlier_bulk = 0;
};

/// A piece, what is known of its integral, and how to learn more.
template <real_scalar Real>
struct piece_state {
    piece<Real> part;
    Real value = 0;
    Real error = infinity<Real>();
    Real magnitude = 0;  ///< About the integral of |f|; for a wave that is factored out, the amplitude of F.
    remedy next = remedy::interpolate;
    std::size_t order = first_order;  ///< Of the next interpolation.
    std::size_t least_order = 0;      ///< No result on fewer nodes is trusted.
    bool has_tried_product_rule = false;
    bool unresolved = true;            ///< The samples show no rapid convergence.
    bool maybe_noise = false;          ///< Unresolved only in the last few digits.
    std::optional<Real> trouble = {};  ///< A value of u at which samples fail, or near which they cannot be taken.
    lineage<Real> history = {};
    std::optional<std::array<sample<Real>, 2>> ends = {};  ///< Just inside the lower and the upper end.
    std::vector<sample<Real>> witnesses = {};              ///< Earlier samples, which each new series must match.
    chebyshev_series<Real> series = {};                    ///< The regular part, if an antiderivative is wanted.
};

}  // namespace antiquad::detail::adaptive
