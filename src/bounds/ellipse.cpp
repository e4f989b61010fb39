#include "bounds/ellipse.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/calculus.hpp"
#include "bounds/taylor_forms.hpp"

namespace antiquad::detail {
namespace {

constexpr std::size_t most_arcs = 80;
constexpr std::size_t usual_arcs = 16;
constexpr int most_tightening_steps = 24;

magnitude pole_polynomial_bound(const pole_factor<ball>& factor, const complex_ball& z) {
    magnitude product(1);
    for (const pole_site<ball>& pole : factor.poles) {
        magnitude distance = (z - complex_ball(pole.real, pole.imaginary)).upper();
        if (!pole.is_real()) distance = distance * (z - complex_ball(pole.real, -pole.imaginary)).upper();
        for (int i = 0; i < pole.order; ++i) product = product * distance;
    }
    return product;
}

std::vector<expr> outputs_for(std::vector<expr> outputs, const std::vector<guard>& guards, const interval_frame& frame,
                              bool uses_taylor_forms, context& shared) {
    for (const guard& condition : guards) outputs.push_back(condition.value);
    const expr middle = frame.position_bits >= 2 || uses_taylor_forms ? frame.simple_middle(shared.nodes) : expr();
    if (!middle) return outputs;
    for (expr& output : outputs) {
        if (uses_taylor_forms) output = with_taylor_forms(output, middle, frame, shared);
        output = recentre(output, middle);
    }
    return outputs;
}

}  // namespace

/// One ellipse, as arcs in order from its right end to its left.
class ellipse_scanner::contour {
public:
    contour(ellipse_scanner& owner, const magnitude& rho, const std::vector<piece_pole>& poles)
        : owner_(owner), poles_(poles), factor_(factor_of(poles)), rho_(rho) {
        owner.shared_.work.poll();
        owner.probe_.set_ellipse(rho);
        arcs_.reserve(usual_arcs);
        bounds_.reserve(2 * usual_arcs * owner.term_count_);
        half_planes_.reserve(2 * usual_arcs * owner.guards_.size());
        for (int i = 0; i < 4; ++i) arcs_.push_back(evaluate(i / 2.0, (i + 1) / 2.0));
    }

    /// Refines the arcs until every guard is seen to hold, or one is seen to fail, or there are too many arcs.
    bool check_guards(ellipse_scan& report) {
        for (;;) {
            std::vector<bool> is_doubtful(arcs_.size());
            for (std::size_t k = 0; k < owner_.guards_.size(); ++k) {
                const bool inner_guards_hold =
                    std::find(is_doubtful.begin(), is_doubtful.end(), true) == is_doubtful.end();
                if (!check_guard(k, is_doubtful, report)) {
                    if (!inner_guards_hold) report.obstacle = nullptr;
                    if (inner_guards_hold) return false;
                }
            }
            for (std::size_t i = 0; i < arcs_.size(); ++i)
                is_doubtful[i] = is_doubtful[i] || !arcs_[i].weighted.is_finite();
            const auto doubts = static_cast<std::size_t>(std::count(is_doubtful.begin(), is_doubtful.end(), true));
            if (doubts == 0) return true;
            if (arcs_.size() + doubts > most_arcs) return false;
            for (std::size_t i = arcs_.size(); i-- > 0;) {
                if (is_doubtful[i] && !split(i)) return false;
            }
        }
    }

    /// Halves the worst arc while its bound is far above any value seen.
    void bound(ellipse_scan& report, double slack_bits) {
        report.sampled = {rho_, std::vector<magnitude>(owner_.term_count_)};
        for (int step = 0; step < most_tightening_steps; ++step) {
            const auto worst = std::max_element(arcs_.begin(), arcs_.end(),
                                                [](const arc& a, const arc& b) { return a.weighted < b.weighted; });
            const auto is_tight = [&] { return (worst->weighted / total(report.sampled.bounds)).log2() < slack_bits; };
            if (worst->weighted.is_zero() || is_tight()) break;
            const double middle = (worst->from + worst->to) / 2;
            const auto [x, y] = on_circle(middle);
            owner_.probe_.run_on({x, x}, {y, y}, true);
            owner_.update_largest(report.sampled.bounds, factor_);
            if (is_tight() || !split(worst - arcs_.begin())) break;
        }
        ellipse_bound& proved = report.proved.emplace(ellipse_bound{rho_, std::vector<magnitude>(owner_.term_count_)});
        for (const arc& part : arcs_) {
            for (std::size_t k = 0; k < proved.bounds.size(); ++k)
                proved.bounds[k] = std::max(proved.bounds[k], bounds_of(part)[k]);
        }
    }

private:
    struct arc {
        double from;
        double to;
        std::size_t serial;  ///< Its place in the tables of bounds and half-planes.
        magnitude weighted = {};
    };

    static magnitude total(std::span<const magnitude> bounds) {
        magnitude sum;
        for (const magnitude& bound : bounds) sum += bound;
        return sum;
    }

    /// One for each term.
    std::span<magnitude> bounds_of(const arc& part) {
        return std::span(bounds_).subspan(part.serial * owner_.term_count_, owner_.term_count_);
    }
    int half_plane(std::size_t arc_index, std::size_t guard_index) const {
        return half_planes_[arcs_[arc_index].serial * owner_.guards_.size() + guard_index];
    }

    arc evaluate(double from, double to) {
        arc part{from, to, evaluated_++};
        const box region = around_arc(from, to);
        owner_.probe_.run_on(region.real, region.imaginary);
        bounds_.resize(evaluated_ * owner_.term_count_);
        owner_.update_largest(bounds_of(part), factor_);
        part.weighted = total(bounds_of(part));
        for (std::size_t k = 0; k < owner_.guards_.size(); ++k) {
            half_planes_.push_back(owner_.probe_.half_plane(owner_.term_count_ + k));
        }
        return part;
    }

    bool split(std::size_t i) {
        const arc whole = std::move(arcs_[i]);
        const double middle = (whole.from + whole.to) / 2;
        arcs_[i] = evaluate(whole.from, middle);
        arcs_.insert(arcs_.begin() + static_cast<std::ptrdiff_t>(i) + 1, evaluate(middle, whole.to));
        for (arc* half : {&arcs_[i], &arcs_[i + 1]}) {  // what was known of the whole still holds
            const std::span<magnitude> bounds = bounds_of(*half);
            for (std::size_t k = 0; k < bounds.size(); ++k) bounds[k] = std::min(bounds[k], bounds_of(whole)[k]);
            half->weighted = total(bounds);
        }
        return whole.to - whole.from > 0x1p-9;
    }

    /// How many of the factored zeros of this denominator lie inside; -1 if one is too near the ellipse to tell.
    int factored_zeros_inside(expr denominator) const {
        int count = 0;
        for (std::size_t p = 0; p < poles_.size(); ++p) {
            if (poles_[p].denominator != denominator) continue;
            const pole_site<ball>& pole = factor_.poles[p];
            // An ellipse holds a point if (x / major)^2 + (y / minor)^2 < 1. A pair must fit with its isolating ball.
            const ball x = ((pole.is_real() ? pole.real : poles_[p].upper.real()) - owner_.probe_.middle()) /
                           owner_.probe_.major();
            const ball y = (pole.is_real() ? ball(0) : poles_[p].upper.imaginary()) / owner_.probe_.minor();
            if (!(x * x + y * y < 1)) return -1;
            count += pole.is_real() ? 1 : 2;
        }
        return count;
    }

    /// False if guard k certainly fails. Marks the arcs on which it is in doubt.
    bool check_guard(std::size_t k, std::vector<bool>& is_doubtful, ellipse_scan& report) const {
        const guard& condition = owner_.guards_[k];
        if (condition.demand == guard::kind::is_positive && owner_.signs_hold_) return true;
        bool has_gap = false;
        for (std::size_t i = 0; i < arcs_.size(); ++i) {
            if (half_plane(i, k) < 0) is_doubtful[i] = has_gap = true;
        }
        if (has_gap) return true;
        // Neighbouring arcs share a point, so their half-planes are never opposite. Both ends of the half ellipse give
        // real values, and the lower half mirrors the upper: two quarter turns make one zero.
        int turns = 0;
        int farthest = 0;
        for (std::size_t i = 1; i < arcs_.size(); ++i) {
            turns += (half_plane(i, k) - half_plane(i - 1, k) + 5) % 4 - 1;
            farthest = std::max(farthest, std::abs(turns));
        }
        const int allowed = condition.demand == guard::kind::denominator ? factored_zeros_inside(condition.value) : 0;
        if (turns != 2 * allowed) {
            report.obstacle = &condition;
            report.zeros = turns / 2;
            return false;
        }
        if (condition.demand == guard::kind::denominator) return true;
        if (condition.demand == guard::kind::is_positive) return half_plane(0, k) == 0;
        for (std::size_t i = 0; i < arcs_.size(); ++i) {
            if (half_plane(i, k) == 2) is_doubtful[i] = true;
        }
        return farthest < 3 && half_plane(0, k) == 0;
    }

    ellipse_scanner& owner_;
    const std::vector<piece_pole>& poles_;
    pole_factor<ball> factor_;
    magnitude rho_;
    std::vector<arc> arcs_;
    std::size_t evaluated_ = 0;
    std::vector<magnitude> bounds_;
    std::vector<int> half_planes_;
};

magnitude rho_for(double log2_rho) {
    const double whole = std::floor(log2_rho);
    return magnitude(std::exp2(log2_rho - whole)).scaled(static_cast<long>(whole));
}

ellipse_scanner::ellipse_scanner(const piece& part, const std::vector<expr>& terms, bool uses_taylor_forms,
                                 context& shared)
    : shared_(shared),
      frame_(part.lower, part.upper),
      term_count_(terms.size()),
      guards_(guards_around(part)),
      probe_(outputs_for(terms, guards_, frame_, uses_taylor_forms, shared), frame_, shared.work),
      is_confined_(uses_taylor_forms) {}

ellipse_scanner::ellipse_scanner(const piece& part, context& shared) : ellipse_scanner(part, {}, false, shared) {}

ellipse_scanner::ellipse_scanner(const piece& part, bool uses_taylor_forms, const magnitude& tolerance, context& shared)
    : ellipse_scanner(part, part.regular_parts(), uses_taylor_forms, shared) {
    const bool has_powers =
        std::any_of(part.terms.begin(), part.terms.end(), [](const piece_term& term) { return term.exponent; });
    raise_precision(has_powers ? magnitude() : (tolerance / frame_.length.upper()).scaled(-16));
}

/// The sum of the sizes of the terms at the last point. One that is lost in the others needs no accuracy of its own.
complex_ball ellipse_scanner::all_terms() const {
    complex_ball sum;
    for (std::size_t k = 0; k < term_count_; ++k) sum = sum + abs(probe_.value(k).real());
    return sum;
}

void ellipse_scanner::raise_precision(const magnitude& negligible) {
    constexpr long wanted_bits = 24;
    constexpr double place = 0.6274;  // of no special kind
    for (;;) {
        probe_.run_on({place, place}, {}, true);
        const complex_ball terms = all_terms();
        long accuracy = terms.upper() < negligible ? wanted_bits : terms.accurate_bits();
        for (std::size_t k = 0; k < guards_.size(); ++k) {
            accuracy = std::min(accuracy, probe_.value(term_count_ + k).accurate_bits());
        }
        if (accuracy >= wanted_bits || (is_confined_ && accuracy > 0)) return;  // a Taylor form has a width of its own
        if (bits() > probe_.cancellation_limit(shared_.bits)) {
            looks_like_zero_ = terms.is_finite() && terms.contains_zero();
            return;
        }
        probe_.raise_precision();
    }
}

/// With the values of the last probe.
void ellipse_scanner::update_largest(std::span<magnitude> largest, const pole_factor<ball>& poles) const {
    for (std::size_t k = 0; k < term_count_; ++k) {
        magnitude bound = probe_.upper(k);
        if (!poles.poles.empty() && bound.is_finite()) bound = bound * pole_polynomial_bound(poles, probe_.argument());
        if (bound > largest[k]) largest[k] = std::move(bound);
    }
}

std::vector<magnitude> ellipse_scanner::largest_at(const std::vector<double>& fractions,
                                                   const std::vector<piece_pole>& poles) {
    const ball_precision scope(bits());
    const pole_factor<ball> factor = factor_of(poles);
    // A value that is lost in rounding may have any bound, so it counts only if all are.
    std::vector<magnitude> accurate(term_count_);
    std::vector<magnitude> lost(term_count_);
    bool has_accurate = false;
    probe_.set_ellipse(magnitude(1));
    for (const double fraction : fractions) {
        probe_.run_on({2 * fraction - 1, 2 * fraction - 1}, {}, true);
        const bool is_accurate = !all_terms().contains_zero();
        update_largest(is_accurate ? accurate : lost, factor);
        has_accurate = has_accurate || is_accurate;
    }
    return has_accurate ? accurate : lost;
}

ellipse_bound ellipse_scanner::glance(double log2_rho, const std::vector<piece_pole>& poles) {
    const ball_precision scope(bits());
    const pole_factor<ball> factor = factor_of(poles);
    ellipse_bound seen{rho_for(log2_rho), std::vector<magnitude>(term_count_)};
    probe_.set_ellipse(seen.rho);
    for (const auto& [x, y] : {std::pair(1.0, 0.0), {0.0, 1.0}, {-1.0, 0.0}}) {
        probe_.run_on({x, x}, {y, y}, true);
        update_largest(seen.bounds, factor);
    }
    return seen;
}

ellipse_scan ellipse_scanner::scan(double log2_rho, const std::vector<piece_pole>& poles, double slack_bits) {
    const ball_precision scope(bits());
    if (is_confined_ && log2_rho > taylor_forms_log2_rho) return {};
    contour boundary(*this, rho_for(log2_rho), poles);
    ellipse_scan report;
    if (!boundary.check_guards(report)) return report;
    signs_hold_ = true;
    boundary.bound(report, slack_bits);
    return report;
}

}  // namespace antiquad::detail
