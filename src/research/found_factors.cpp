#include "research/found_factors.hpp"

#include <algorithm>

#include "bounds/singular_end.hpp"
#include "driver/exact_problem.hpp"
#include "solver/typed_solver.hpp"

namespace antiquad::detail {
namespace {

class factored_rule final : public fixed_rule {
public:
    factored_rule(const parsed_problem& integral, formula::scalar_type type, long bits, budget& work)
        : type_(type), shared_(nodes_, work, bits, 1, integral.variable) {}

    /// Whether there is a factor to take out.
    bool find_pieces(const parsed_problem& integral) {
        const position from = exact_position(integral.lower, "the lower limit", shared_);
        const position to = exact_position(integral.upper, "the upper limit", shared_);
        direction_ = compare(to, from, shared_);
        if (!from.value || !to.value || direction_ == 0) return false;
        std::vector<expr> breaks;
        for (const syntax_tree& tree : integral.break_points) {
            breaks.push_back(position_within(tree, "a break point", from, to, shared_).value);
        }
        const expr f = exact_formula(integral.integrand, shared_);
        const auto [low, high] = direction_ > 0 ? std::pair{from.value, to.value} : std::pair{to.value, from.value};
        for (const segment& part : first_segments(f, low, high, breaks, shared_)) {
            const std::optional<std::vector<piece>> found = unproved_pieces(part, shared_);
            if (!found) return false;
            pieces_.insert(pieces_.end(), found->begin(), found->end());
        }
        for (piece& part : pieces_) measure(part);
        return std::any_of(pieces_.begin(), pieces_.end(), [](const piece& part) {
            return !part.where.variable_change.empty() ||
                   std::any_of(part.terms.begin(), part.terms.end(),
                               [](const piece_term& term) { return term.exponent; });
        });
    }

    ball apply(int n) override {
        const ball_precision scope(2 * bits());
        ball sum;
        for (const piece& part : pieces_) sum += solve_in_type(type_, bits(), part, n, {}, shared_).back();
        if (!sum.is_finite()) throw rule_failure(status::not_converged, "a sample has no finite value in this type");
        return direction_ * sum.midpoint();
    }

    long bits() const override { return shared_.bits; }

private:
    void measure(piece& part) const {
        const interval_frame frame(part.lower, part.upper);
        part.extra_bits = frame.position_bits;
        for (const piece_term& term : part.terms) {
            part.typical.push_back(
                evaluate_accurately(term.regular, frame.point_at(0.4619), probe_bits + part.extra_bits, bits())
                    .upper());
        }
    }

    formula::scalar_type type_;
    graph nodes_;
    context shared_;
    int direction_ = 0;
    std::vector<piece> pieces_;
};

}  // namespace

std::unique_ptr<fixed_rule> rule_with_found_factors(const parsed_problem& integral, formula::scalar_type type,
                                                    long mpfr_bits, budget& work) {
    const long bits = type == formula::scalar_type::mpfr ? mpfr_bits : bits_of_type(type);
    auto rule = std::make_unique<factored_rule>(integral, type, bits, work);
    try {
        return rule->find_pieces(integral) ? std::move(rule) : nullptr;
    } catch (const no_integral&) {  // the plain rule, or the reference, reports these
        return nullptr;
    } catch (const limit_reached&) {
        return nullptr;
    }
}

}  // namespace antiquad::detail
