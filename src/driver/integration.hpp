#pragma once
// Solves the pieces of a plan, and adds them up.

#include <antiquad/formula/text.hpp>

#include <vector>

#include "driver/refinable.hpp"
#include "planner/plan.hpp"
#include "solver/piece_solver.hpp"

namespace antiquad::detail {

/// Where integrals start and end. Each runs from one end of the interval to a point of it.
struct integration_targets {
    bool from_low_end = true;
    std::vector<expr> points = {expr()};  ///< Values of x; null for the other end.
    std::vector<std::size_t> legs = {};   ///< On a complex path, the leg of each point.
};

class integration final : public refinable {
public:
    integration(std::vector<segment> first, context& shared, integration_targets targets = {});

    bool improve(const accuracy_goal& goal) override;
    bool plans_within(const accuracy_goal& goal, std::size_t quota) override { return plan_.refine(goal, quota); }
    /// One for each target. A piece not yet solved counts with its bound.
    std::vector<enclosure> enclosures() const override;
    magnitude tolerance(const accuracy_goal& goal) const override { return plan_.tolerance(goal); }
    magnitude size() const override { return plan_.size(); }
    bool looks_like_zero() const override;
    bool is_cheap() const override;
    std::string difficulty(const accuracy_goal& goal) const override;

    /// The same sums with each piece solved in a narrower type.
    std::vector<complex_ball> values_in_type(formula::scalar_type type);

    /// Solves pieces less accurately than asked, rather than pass this count of evaluations.
    void limit_evaluations(std::size_t most) { most_evaluations_ = most; }

    const plan& current_plan() const { return plan_; }
    std::size_t nodes_of_piece(std::size_t index) const {
        return index < solved_.size() ? solved_[index].solution.nodes : 0;
    }

private:
    enum class overlap { none, part, whole };
    struct solved_piece {
        std::vector<expr> cuts = {};
        std::vector<overlap> overlaps = {};  ///< With each target.
        piece_solution solution = {};
        std::vector<ball> closed = {};  ///< The integrals of its closed part, if it has one.
        bool is_probed_only = true;
    };

    overlap overlap_with(const placement& where, std::size_t target) const;
    void place_new_pieces();
    bool needs_solving(std::size_t index, const magnitude& share, const accuracy_goal& goal) const;
    magnitude affordable(magnitude share, const accuracy_goal& goal) const;
    void evaluate_closed_parts(const magnitude& share);
    void add_piece(std::size_t index, std::vector<ball> integrals, std::vector<enclosure>& sums) const;
    void add_segment(const segment& part, std::vector<enclosure>& sums) const;

    context& shared_;
    plan plan_;
    integration_targets targets_;
    std::vector<solved_piece> solved_;
    std::size_t quota_ = 1000;
    std::optional<std::size_t> most_evaluations_;
};

}  // namespace antiquad::detail
