#pragma once
// Solves a holonomic piece without samples: discs cover it, and on each a recurrence gives the Taylor series.

#include <memory>
#include <optional>
#include <vector>

#include "bounds/piece.hpp"
#include "solver/series_integral.hpp"

namespace antiquad::detail {

class series_plan {
public:
    /// Null unless the piece is holonomic, and the target precision costs at most `most_cost`. The plan is valid once
    /// the piece's guards are proved in the Bernstein ellipse `rho`.
    static std::shared_ptr<const series_plan> find(const piece& part, const magnitude& rho, double most_cost,
                                                   context& shared);

    /// An estimate, in the units of solver/costs.hpp, without the cost of cuts.
    double cost() const { return cost_; }
    std::size_t disc_count() const { return parts_.size(); }

    /// The integrals from the piece's lower end to each cut, and last to its upper end, within the tolerance.
    /// Nothing if a recurrence fails; samples must then serve.
    std::optional<std::vector<ball>> integrate(const std::vector<expr>& cuts, const magnitude& size,
                                               const magnitude& tolerance, context& shared) const;

private:
    class builder;
    struct covered_part {
        expr from;
        expr to;
        series_disc disc;
    };

    std::optional<linear_system> of_regular_parts_;
    std::optional<linear_system> of_integrand_;  ///< With the factors multiplied in, if there are any.
    std::vector<covered_part> parts_;            ///< From the lower end up.
    double cost_ = 0;
};

}  // namespace antiquad::detail
