#pragma once
// Whether a piece is solved by recurrences or from samples.

#include <memory>

#include "solver/costs.hpp"
#include "solver/series_plan.hpp"

namespace antiquad::detail {

/// Whether the pieces are also to be solved in double or float128, which needs samples, and no more than it must.
inline bool is_for_narrow_type(const context& shared) {
    return shared.work.settings().type != formula::scalar_type::mpfr;
}

class series_choice {
public:
    /// Recurrences are looked for only if samples would cost more than the search. `log2_rho` is that of the first
    /// ellipse, and `most_nodes` what a sampled piece may have.
    series_choice(const piece& part, const workload& load, double log2_rho, double most_nodes, context& shared);

    /// If they are surely the cheaper: proves the guards, measures the piece, and gives it the recurrences. Its terms
    /// are then never bounded, which for a special function would cost more than the solve.
    bool settles(piece& part);

    /// Gives them to a piece that is proved analytic, unless it has been accepted for samples that cost less.
    bool improves(piece& part, bool is_accepted, const magnitude& tolerance);

private:
    double least_sampling_cost() const;
    bool beats(const piece& part, double sampling_cost);

    const workload& load_;
    double log2_rho_;
    context& shared_;
    double budget_ = 0;  ///< What recurrences may cost; 0 if they are not to be looked for, or have been.
    std::shared_ptr<const series_plan> plan_;
};

}  // namespace antiquad::detail
