#pragma once
// Solves the cells of a multiple integral, and adds them up.

#include "driver/refinable.hpp"
#include "planner/cells/cell_plan.hpp"

namespace antiquad::detail {

class region_integration final : public refinable {
public:
    region_integration(const std::vector<region>& regions, context& shared) : shared_(shared), plan_(regions, shared) {}

    bool improve(const accuracy_goal& goal) override;
    std::vector<enclosure> enclosures() const override;
    magnitude tolerance(const accuracy_goal& goal) const override { return plan_.tolerance(goal); }
    magnitude size() const override { return plan_.size(); }
    std::string difficulty(const accuracy_goal& goal) const override;

    /// "product rules: 3 cells"
    std::string method() const;
    /// A line for each cell, and for what was left out.
    std::vector<std::string> explanation() const;

private:
    struct solved_cell {
        ball value = ball::indeterminate();
        std::vector<std::size_t> nodes = {};
        bool is_probed_only = true;
    };

    double samples_for(const magnitude& share) const;

    context& shared_;
    cell_plan plan_;
    std::vector<solved_cell> solved_;
    std::size_t quota_ = 400;
    double most_samples_ =
        3e5;  ///< Of the next pass. A long run goes in stages, so as to have digits if it is cut short.
};

}  // namespace antiquad::detail
