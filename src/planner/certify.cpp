#include "planner/certify.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/calculus.hpp"
#include "bounds/ellipse.hpp"
#include "planner/choose_series.hpp"
#include "solver/costs.hpp"

namespace antiquad::detail {
namespace {

using outcome = certification::outcome;

/// log2 rho of the first ellipse. Nearer singularities are cheaper to factor out or to subdivide at.
constexpr double first_log2_rho = 1.2;
/// Where samples are cheap, one piece with an ellipse as thin as this takes hardly more nodes than its parts would.
constexpr double thin_log2_rho = 0.45;
/// Finding a few zeros and factoring them out, in nanoseconds.
constexpr double zero_search_cost = 500'000;
constexpr long highest_total_pole_order = 48;

/// Past this, the halves of a piece with a singularity near it need fewer nodes in all.
double most_nodes_for(long bits) { return 0.9 * static_cast<double>(bits) + 40; }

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
    certifier(piece& part, const workload& load, bool uses_taylor_forms, const magnitude& tolerance, context& shared)
        : part_(part),
          shared_(shared),
          load_(load),
          node_cost_(load.node_cost(static_cast<double>(shared.bits)) / load.probe_cost()),
          scanner_(part, uses_taylor_forms, tolerance, shared),
          tolerance_(tolerance) {
        part_.extra_bits = scanner_.bits() - probe_bits;
    }

    certification run(bool accepts_loose) {
        ellipse_scan first = scan(first_log2_rho, part_.poles);
        bool is_thin = false;
        if (!first.proved && prefers_thin_ellipse(first)) {
            ellipse_scan thin = scan(thin_log2_rho, part_.poles);
            is_thin = thin.proved.has_value();
            if (is_thin) first = std::move(thin);
        }
        for (std::size_t round = 0; !first.proved; ++round) {
            if (first.obstacle == nullptr) return {outcome::unclear};
            if (round > scanner_.guards().size() || (is_anchored() && !may_factor(first))) return {};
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
        const double most_nodes = most_nodes_for(shared_.bits);
        const double fewest_nodes = nodes_needed(part_, first.sampled, tolerance_);
        if (fewest_nodes > (is_thin ? 3 : 2) * most_nodes) return verdict;
        const bool is_exact = part_.exact_nodes > 0 && part_.exact_nodes <= 24;
        const double log2_rho = is_exact  ? first_log2_rho
                                : is_thin ? widen(thin_log2_rho, first_log2_rho)
                                          : widen(first_log2_rho, HUGE_VAL);
        const double nodes = nodes_needed(part_, tolerance_);
        // Halving pays when a singularity is near; when growth alone sets n, the halves need more nodes in all.
        if (nodes <= most_nodes * (is_thin ? 2.5 : log2_rho > 1.6 ? 2 : 1)) {
            verdict.result = outcome::accepted;
        } else if (fewest_nodes <= most_nodes) {
            verdict.result = accepts_loose && nodes < 40 * most_nodes ? outcome::accepted : outcome::loose;
        }
        return verdict;
    }

    /// What it is to be solved to, once it has been measured.
    const magnitude& tolerance() const { return tolerance_; }

private:
    /// A special function is evaluated only on an ellipse that its guards do not rule out.
    ellipse_scan scan(double log2_rho, const std::vector<piece_pole>& poles) {
        if (load_.dear_calls > 0 && !scanner_.guards().empty()) {
            if (!guard_scanner_) guard_scanner_.emplace(part_, shared_);
            if (ellipse_scan alone = guard_scanner_->scan(log2_rho, poles, HUGE_VAL);
                !alone.proved && alone.obstacle != nullptr)
                return alone;
        }
        return scanner_.scan(log2_rho, poles, 4 + log2_rho * (1 + 6 / node_cost_));
    }

    /// The examiner cuts such a piece towards its anchor, wherever the obstacle lies.
    bool is_anchored() const { return part_.anchor || (!part_.terms.empty() && part_.terms[0].exponent); }

    /// Whether the obstacle has so few zeros that factoring them out may clear the way.
    bool may_factor(const ellipse_scan& failed) const {
        return failed.obstacle != nullptr && order_of_poles(*failed.obstacle) &&
               (polynomial_degree(failed.obstacle->value) || (failed.zeros <= 2 && !is_anchored()));
    }

    bool prefers_thin_ellipse(const ellipse_scan& failed) const {
        if (!load_.runs_in_boxes || !load_.runs_in_lanes || is_for_narrow_type(shared_)) return false;
        if (is_anchored() && part_.has_factor()) return false;  // its nodes also cost transforms
        const bool may_be_removed = may_factor(failed) || (failed.zeros == 1 && !is_anchored());
        const auto bits = static_cast<double>(shared_.bits);
        return !may_be_removed || bits / thin_log2_rho * load_.node_cost(bits) < zero_search_cost;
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
        const double sampling_cost = nodes_needed(part_, tolerance_) * node_cost_ * load_.probe_cost();
        if (failed.obstacle == nullptr || sampling_cost < 2 * zero_search_cost) return false;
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

    /// Once the bounds grow faster than any modest power, doubling log2 rho again would overshoot by far.
    double step_up(double log2_rho) const {
        constexpr double modest_power = 3;
        if (part_.terms.empty()) return 2 * log2_rho;
        const double growth = (part_.ellipses.back().bounds.front() / part_.ellipses.front().bounds.front()).log2();
        return log2_rho > 2 && growth > modest_power * log2_rho ? log2_rho + 1.2 : 2 * log2_rho;
    }

    /// Searches for the ellipse that needs the fewest nodes, while a scan costs less than it may save.
    /// Starts from the piece's own, and stays under `above`. Returns its log2 rho.
    double widen(double best, double above) {
        double below = best;
        double scan_cost = 10;
        for (bool may_pass_zeros = true;;) {
            const double nodes = nodes_needed(part_, tolerance_);
            const bool goes_up = above / best >= best / below;
            const double next = std::isinf(above) ? step_up(best) : std::sqrt(best * (goes_up ? above : below));
            const double saving = nodes * (1 - std::min(next / best, best / next)) * (goes_up ? 1 : 0.3);
            if (nodes < 2 || saving * node_cost_ < scan_cost || saving < 0.004 * nodes) return best;
            const std::size_t probes_before = shared_.work.probes();
            // Far out, growth sets the limit more often than a singularity does, and a few points show that.
            if (next > 3 && nodes_needed(part_, scanner_.glance(next, part_.poles), tolerance_) > 0.9 * nodes) {
                (goes_up ? above : below) = next;
                continue;
            }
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
    const workload& load_;
    double node_cost_;  ///< What one more node costs, in probes.
    ellipse_scanner scanner_;
    std::optional<ellipse_scanner> guard_scanner_;
    magnitude tolerance_;
};

}  // namespace

certification certify(piece& part, const magnitude& tolerance, int looseness, context& shared) {
    constexpr int patience = 2;
    const workload load(part);
    series_choice series(part, load, first_log2_rho, most_nodes_for(shared.bits), shared);
    if (series.settles(part)) return {outcome::accepted};

    const std::optional<piece> proposed = looseness >= patience ? std::optional(part) : std::nullopt;
    certifier plain(part, load, false, tolerance, shared);
    certification verdict = plain.run(proposed.has_value());
    if (!verdict.is_not_analytic() && series.improves(part, verdict.result == outcome::accepted, plain.tolerance())) {
        verdict.result = outcome::accepted;
    }
    if (verdict.result != outcome::unclear || !proposed) return verdict;
    part = *proposed;
    return certifier(part, load, true, tolerance, shared).run(true);
}

}  // namespace antiquad::detail
