#include "planner/certify.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/calculus.hpp"
#include "bounds/ellipse.hpp"

namespace antiquad::detail {
namespace {

using outcome = certification::outcome;

/// log2 rho of the first ellipse. Nearer singularities are cheaper to factor out or to subdivide at.
constexpr double first_log2_rho = 1.2;
constexpr long highest_total_pole_order = 48;

std::size_t exact_nodes(const piece& part) {
    long highest = 0;
    for (const piece_term& term : part.terms) {
        const std::optional<long> degree = polynomial_degree(term.regular);
        if (!degree) return 0;
        highest = std::max(highest, *degree);
    }
    return part.poles.empty() ? highest + 1 : 0;
}

class certifier {
public:
    certifier(piece& part, bool uses_taylor_forms, const magnitude& tolerance, context& shared)
        : part_(part), shared_(shared), scanner_(part, uses_taylor_forms, tolerance, shared), tolerance_(tolerance) {
        part_.extra_bits = scanner_.bits() - probe_bits;
    }

    certification run(bool accepts_loose) {
        ellipse_scan first = scan(first_log2_rho, part_.poles);
        for (std::size_t round = 0; !first.proved; ++round) {
            if (first.obstacle == nullptr) return {outcome::unclear};
            if (round > scanner_.guards().size()) return {};
            zero_set zeros = zeros_of(first);
            if (!add_poles(part_.poles, *first.obstacle, zeros)) return {.obstacles = std::move(zeros)};
            first = scan(first_log2_rho, part_.poles);
        }
        if (!adopt(part_, *first.proved)) return {};
        if (scanner_.looks_like_zero()) {
            part_.looks_like_zero = true;
            part_.typical = first.proved->bounds;
        }
        tolerance_ = std::max(tolerance_, part_.size().scaled(-shared_.bits));
        certification verdict{outcome::rough, absolute_bound(part_)};
        const double most_nodes = 0.9 * static_cast<double>(shared_.bits) + 40;
        const double fewest_nodes = nodes_needed(part_, first.sampled, tolerance_);
        if (fewest_nodes > 2 * most_nodes) return verdict;
        const double log2_rho = part_.exact_nodes == 0 || part_.exact_nodes > 24 ? widen() : first_log2_rho;
        const double nodes = nodes_needed(part_, tolerance_);
        // Halving pays when a singularity is near; when growth alone sets n, the halves need more nodes in all.
        if (nodes <= most_nodes * (log2_rho > 1.6 ? 2 : 1)) {
            verdict.result = outcome::accepted;
        } else if (fewest_nodes <= most_nodes) {
            verdict.result = accepts_loose && nodes < 40 * most_nodes ? outcome::accepted : outcome::loose;
        }
        return verdict;
    }

private:
    /// What one more node costs, in probes: a sample and its share of the transform.
    double node_cost() const { return 0.7 + std::pow(static_cast<double>(shared_.bits) / 700, 1.6); }

    ellipse_scan scan(double log2_rho, const std::vector<piece_pole>& poles) {
        return scanner_.scan(log2_rho, poles, 4 + log2_rho * (1 + 6 / node_cost()));
    }

    zero_set zeros_of(const ellipse_scan& failed) {
        return find_zeros(failed.obstacle->value, failed.zeros, scanner_.frame(), scanner_.bits(), shared_);
    }

    bool is_on_piece(expr x) { return shared_.compare(x, part_.lower) >= 0 && shared_.compare(x, part_.upper) <= 0; }

    std::optional<long> order_of_poles(const guard& obstacle) const {
        const bool is_plain = part_.terms.size() == 1 && !part_.terms[0].has_factor();
        if (obstacle.demand != guard::kind::denominator || !is_plain) return std::nullopt;
        return pole_order(part_.terms[0].regular, obstacle.value, scanner_.guards());
    }

    /// Puts these zeros in the place of any others of the same denominator, if they are poles off the piece.
    bool add_poles(std::vector<piece_pole>& poles, const guard& obstacle, const zero_set& zeros) {
        const std::optional<long> order = zeros.is_complete ? order_of_poles(obstacle) : std::nullopt;
        if (!order || std::any_of(zeros.real.begin(), zeros.real.end(), [this](expr x) { return is_on_piece(x); })) {
            return false;
        }
        const expr denominator = obstacle.value;
        std::erase_if(poles, [&](const piece_pole& pole) { return pole.denominator == denominator; });
        for (const expr x : zeros.real) poles.push_back({denominator, static_cast<int>(*order), x});
        for (const complex_ball& z : zeros.pairs) {
            poles.push_back(
                {denominator, static_cast<int>(*order), {}, z, std::make_shared<zero_refiner>(denominator)});
        }
        long total_order = 0;
        for (const piece_pole& pole : poles) total_order += pole.order;
        return total_order <= highest_total_pole_order;
    }

    /// Makes `ellipse` the only one of a piece whose factor is new, and measures the piece.
    bool adopt(piece& part, const ellipse_bound& ellipse) {
        part.ellipses = {ellipse};
        part.exact_nodes = exact_nodes(part);
        part.weights = factor_weights(part, shared_);
        // A high power puts all its weight near the far end.
        const expr exponent = part.terms.empty() ? expr() : part.terms[0].exponent;
        const double power = exponent ? std::min(constant_at(exponent, probe_bits).to_double(), 1e15) : 0;
        part.typical = scanner_.largest_at(
            power > 4 ? std::vector{1 - 0.7 / power, 1 - 1.9 / power} : std::vector{0.0043, 0.1731, 0.4619, 0.9843},
            part.poles);
        return part.size().is_finite();
    }

    /// A polynomial has few zeros. With all of them factored out, the ellipse may grow a great deal.
    bool pass_polynomial_zeros(const ellipse_scan& failed, double log2_rho) {
        constexpr double search_cost = 120;
        if (failed.obstacle == nullptr || nodes_needed(part_, tolerance_) * node_cost() < 2 * search_cost) return false;
        const std::optional<long> degree = polynomial_degree(failed.obstacle->value);
        if (!degree || *degree > most_zeros_sought || !order_of_poles(*failed.obstacle)) return false;
        piece wider = part_;
        if (!add_poles(wider.poles, *failed.obstacle, zeros_of(failed))) return false;
        ellipse_scan next = scan(log2_rho, wider.poles);
        for (std::size_t round = 0; !next.proved && next.obstacle != nullptr && round < 3; ++round) {
            if (!polynomial_degree(next.obstacle->value) || !order_of_poles(*next.obstacle) ||
                !add_poles(wider.poles, *next.obstacle, zeros_of(next))) {
                return false;
            }
            next = scan(log2_rho, wider.poles);
        }
        if (!next.proved || !adopt(wider, *next.proved)) return false;
        if (nodes_needed(wider, tolerance_) > 0.8 * nodes_needed(part_, tolerance_)) return false;
        part_ = std::move(wider);
        return true;
    }

    /// Searches for the ellipse that needs the fewest nodes, while a scan costs less than it may save.
    /// Returns its log2 rho.
    double widen() {
        double best = first_log2_rho;
        double below = best;
        double above = HUGE_VAL;
        double scan_cost = 6;
        for (bool may_pass_zeros = true;;) {
            const double nodes = nodes_needed(part_, tolerance_);
            const bool goes_up = above / best >= best / below;
            const double next = std::isinf(above) ? 2 * best : std::sqrt(best * (goes_up ? above : below));
            const double saving = nodes * (1 - std::min(next / best, best / next)) * (goes_up ? 1 : 0.3);
            if (nodes < 2 || saving * node_cost() < scan_cost || saving < 0.004 * nodes) return best;
            const std::size_t probes_before = shared_.work.probes();
            const ellipse_scan tried = scan(next, part_.poles);
            scan_cost = 1.5 * static_cast<double>(shared_.work.probes() - probes_before);
            bool is_better = tried.proved && nodes_needed(part_, *tried.proved, tolerance_) < nodes;
            if (tried.proved) part_.ellipses.push_back(*tried.proved);
            if (!tried.proved && may_pass_zeros && goes_up) {
                is_better = pass_polynomial_zeros(tried, next);
                may_pass_zeros = is_better || tried.obstacle == nullptr;
                if (is_better) best = next, above = HUGE_VAL;
            }
            if (is_better) {
                (goes_up ? below : above) = best;
                best = next;
            } else {
                (goes_up ? above : below) = next;
            }
            if (!tried.proved && goes_up) below = best;  // a singularity, not growth, sets the limit
        }
    }

    piece& part_;
    context& shared_;
    ellipse_scanner scanner_;
    magnitude tolerance_;
};

}  // namespace

certification certify(piece& part, const magnitude& tolerance, int looseness, context& shared) {
    constexpr int patience = 2;
    const piece proposed = part;
    certification verdict = certifier(part, false, tolerance, shared).run(looseness >= patience);
    if (verdict.result != outcome::unclear || looseness < patience) return verdict;
    part = proposed;
    return certifier(part, true, tolerance, shared).run(true);
}

}  // namespace antiquad::detail
