#pragma once
// The proof for a cell. The error of a product rule is at most the sum, over the variables, of the error in that one
// alone. So one variable at a time goes round a Bernstein ellipse of [0, 1], while the others cover [0, 1] itself.
//
// Only the boundary of the ellipse is evaluated, as in bounds/ellipse.hpp. A denominator counts as a cut here: times
// its sign on the cell, it must avoid (-inf, 0].

#include <optional>
#include <vector>

#include "algebra/several_variables.hpp"
#include "bounds/prober.hpp"

namespace antiquad::detail {

/// The rule for one variable integrates t^exponent log^log_power t times a polynomial.
struct axis_factor {
    expr exponent = {};  ///< Null for no factor. Else a constant above -1.
    int log_power = 0;

    /// The integral of its absolute value over [0, 1].
    magnitude weight() const;
};

struct cell_axis {
    struct ellipse {
        magnitude rho;
        magnitude bound;  ///< On the regular part, with this variable in the ellipse and the others real.
    };

    axis_factor factor = {};
    std::vector<ellipse> ellipses = {};
    std::optional<long> degree = {};  ///< If the regular part is a polynomial in this variable.

    /// A bound on the distance of the regular part from a polynomial that n nodes integrate exactly.
    magnitude truncation(std::size_t n) const;
    /// An estimate of the least n that brings it within the tolerance.
    double nodes_needed(const magnitude& tolerance) const;
};

/// The integral over the unit cube of `regular` times the factor of each axis.
struct proved_cell {
    expr regular;
    std::vector<cell_axis> axes;
    magnitude typical = {};           ///< An estimate of the mean of |regular|.
    long extra_bits = 0;              ///< What a sample was seen to lose to cancellation.
    std::vector<expr> position = {};  ///< The variables of the region, in those of the cell.

    magnitude weight() const;
    /// An estimate of the integral of its modulus.
    magnitude size() const { return typical * weight(); }
};

class polyellipse_scanner {
public:
    /// Chooses a precision at which the regular part can be told from its rounding errors.
    polyellipse_scanner(expr regular, context& shared);

    /// The ellipse with rho about 2^log2_rho for one variable. Up to `effort` boxes are halved to tighten its bound.
    std::optional<cell_axis::ellipse> scan(int axis, double log2_rho, int effort);

    /// The guard that was in doubt when the last scan failed; null if none was.
    expr obstacle() const { return obstacle_; }
    /// Whether the bound of the last scan lies far above every value that it saw.
    bool was_loose() const { return was_loose_; }
    /// The mean of |regular| at a few points.
    magnitude typical();
    long extra_bits() const { return prober_.bits() - probe_bits; }

private:
    /// For the complex variable, the range is that of a parameter from 0 to 1 along the upper half of the ellipse.
    struct patch {
        std::array<double, most_variables> low = {};
        std::array<int, most_variables> halvings = {};
        magnitude bound = {};
        std::size_t doubt = 0;  ///< The output that is in doubt, if the bound is infinite.
    };

    void probe(std::span<const box> sides);
    patch evaluated(patch part, bool at_centre = false);
    std::optional<std::array<patch, 2>> halved(patch part);

    context& shared_;
    std::vector<expr> outputs_;  ///< The regular part, then each guard.
    std::vector<std::vector<int>> variables_;
    prober prober_;
    expr obstacle_;
    bool was_loose_ = false;
    int axis_ = 0;
    interval major_;
    interval minor_;
};

}  // namespace antiquad::detail
