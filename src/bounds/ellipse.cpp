#include "bounds/ellipse.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/calculus.hpp"
#include "bounds/taylor_forms.hpp"

namespace antiquad::detail {
namespace {

constexpr std::size_t most_arcs = 80;
constexpr int most_tightening_steps = 24;

/// A half-plane that holds the whole rectangle, in quarter turns from the positive axis; -1 if it holds 0.
int half_plane(const complex_ball& z) {
    if (!z.is_finite()) return -1;
    if (arb_is_positive(acb_realref(z.get())) != 0) return 0;
    if (arb_is_positive(acb_imagref(z.get())) != 0) return 1;
    if (arb_is_negative(acb_imagref(z.get())) != 0) return 3;
    return arb_is_negative(acb_realref(z.get())) != 0 ? 2 : -1;
}

/// The point of the unit half circle with parameter s in [0, 2], by rational functions that err by under 2^-50.
std::pair<double, double> on_circle(double s) {
    const double t = std::min(s, 2 - s);
    const double cosine = (1 - t * t) / (1 + t * t);
    return {s > 1 ? -cosine : cosine, 2 * t / (1 + t * t)};
}

ball between(double a, double b) {
    return ball::from_double((a + b) / 2).widened(magnitude(std::abs(a - b) / 2 + 0x1p-46));
}

magnitude pole_polynomial_bound(const pole_factor<ball>& factor, const complex_ball& z) {
    magnitude product(1);
    for (const pole_site<ball>& pole : factor.poles) {
        magnitude distance = (z - complex_ball(pole.real, pole.imaginary)).upper();
        if (!pole.is_real()) distance = distance * (z - complex_ball(pole.real, -pole.imaginary)).upper();
        for (int i = 0; i < pole.order; ++i) product = product * distance;
    }
    return product;
}

std::vector<expr> outputs_for(const piece& part, const std::vector<guard>& guards, const interval_frame& frame,
                              bool uses_taylor_forms, context& shared) {
    std::vector<expr> outputs;
    for (const piece_term& term : part.terms) outputs.push_back(term.regular);
    for (const guard& condition : guards) outputs.push_back(condition.value);
    const expr middle = frame.simple_middle(shared.nodes);
    if (!middle || (frame.position_bits < 2 && !uses_taylor_forms)) return outputs;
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
        const ball radius = accurate_constant(owner.upper_ - owner.lower_, ball_bits).scaled(-1);
        middle_ = accurate_constant(owner.lower_, ball_bits) + radius;
        major_ = (radius * (ball(rho) + 1 / ball(rho))).scaled(-1);
        minor_ = (radius * (ball(rho) - 1 / ball(rho))).scaled(-1);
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
            owner_.update_largest(report.sampled.bounds, rectangle(middle, middle).midpoint(), factor_);
            if (is_tight() || !split(worst - arcs_.begin())) break;
        }
        ellipse_bound& proved = report.proved.emplace(ellipse_bound{rho_, std::vector<magnitude>(owner_.term_count_)});
        for (const arc& part : arcs_) {
            for (std::size_t k = 0; k < part.bounds.size(); ++k)
                proved.bounds[k] = std::max(proved.bounds[k], part.bounds[k]);
        }
    }

private:
    struct arc {
        double from;
        double to;
        std::vector<int> half_planes = {};   ///< Of each guard.
        std::vector<magnitude> bounds = {};  ///< Of each term.
        magnitude weighted = {};
    };

    static magnitude total(const std::vector<magnitude>& bounds) {
        magnitude sum;
        for (const magnitude& bound : bounds) sum += bound;
        return sum;
    }

    /// An arc lies within one quadrant, so its ends span a rectangle that holds it.
    complex_ball rectangle(double from, double to) const {
        const auto [x0, y0] = on_circle(from);
        const auto [x1, y1] = on_circle(to);
        return {middle_ + major_ * between(x0, x1), minor_ * between(y0, y1)};
    }

    arc evaluate(double from, double to) {
        arc part{from, to, {}, std::vector<magnitude>(owner_.term_count_)};
        owner_.update_largest(part.bounds, rectangle(from, to), factor_);
        part.weighted = total(part.bounds);
        for (std::size_t k = 0; k < owner_.guards_.size(); ++k) {
            part.half_planes.push_back(half_plane(owner_.machine_.output(owner_.term_count_ + k)));
        }
        return part;
    }

    bool split(std::size_t i) {
        const arc whole = std::move(arcs_[i]);
        const double middle = (whole.from + whole.to) / 2;
        arcs_[i] = evaluate(whole.from, middle);
        arcs_.insert(arcs_.begin() + static_cast<std::ptrdiff_t>(i) + 1, evaluate(middle, whole.to));
        for (arc* half : {&arcs_[i], &arcs_[i + 1]}) {  // what was known of the whole still holds
            for (std::size_t k = 0; k < whole.bounds.size(); ++k)
                half->bounds[k] = std::min(half->bounds[k], whole.bounds[k]);
            half->weighted = total(half->bounds);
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
            const ball x = ((pole.is_real() ? pole.real : poles_[p].upper.real()) - middle_) / major_;
            const ball y = (pole.is_real() ? ball(0) : poles_[p].upper.imaginary()) / minor_;
            if (!(x * x + y * y < 1)) return -1;
            count += pole.is_real() ? 1 : 2;
        }
        return count;
    }

    /// False if guard k certainly fails. Marks the arcs on which it is in doubt.
    bool check_guard(std::size_t k, std::vector<bool>& is_doubtful, ellipse_scan& report) const {
        const guard& condition = owner_.guards_[k];
        if (condition.demand == guard::kind::keeps_sign && owner_.signs_hold_) return true;
        bool has_gap = false;
        for (std::size_t i = 0; i < arcs_.size(); ++i) {
            if (arcs_[i].half_planes[k] < 0) is_doubtful[i] = has_gap = true;
        }
        if (has_gap) return true;
        // Neighbouring arcs share a point, so their half-planes are never opposite. Both ends of the half ellipse give
        // real values, and the lower half mirrors the upper: two quarter turns make one zero.
        int turns = 0;
        int farthest = 0;
        for (std::size_t i = 1; i < arcs_.size(); ++i) {
            turns += (arcs_[i].half_planes[k] - arcs_[i - 1].half_planes[k] + 5) % 4 - 1;
            farthest = std::max(farthest, std::abs(turns));
        }
        const int allowed = condition.demand == guard::kind::denominator ? factored_zeros_inside(condition.value) : 0;
        if (turns != 2 * allowed) {
            report.obstacle = &condition;
            report.zeros = turns / 2;
            return false;
        }
        if (condition.demand != guard::kind::off_cut) return true;
        for (std::size_t i = 0; i < arcs_.size(); ++i) {
            if (arcs_[i].half_planes[k] == 2) is_doubtful[i] = true;
        }
        return farthest < 3 && arcs_[0].half_planes[k] == 0;
    }

    ellipse_scanner& owner_;
    const std::vector<piece_pole>& poles_;
    pole_factor<ball> factor_;
    magnitude rho_;
    ball middle_;
    ball major_;
    ball minor_;
    std::vector<arc> arcs_;
};

ellipse_scanner::ellipse_scanner(const piece& part, bool uses_taylor_forms, const magnitude& tolerance, context& shared)
    : shared_(shared),
      lower_(part.lower),
      upper_(part.upper),
      frame_(part.lower, part.upper),
      term_count_(part.terms.size()),
      guards_(guards_around(part)),
      code_(outputs_for(part, guards_, frame_, uses_taylor_forms, shared)),
      machine_(code_, probe_bits + frame_.position_bits),
      is_confined_(uses_taylor_forms) {
    const bool has_powers =
        std::any_of(part.terms.begin(), part.terms.end(), [](const piece_term& term) { return term.exponent; });
    raise_precision(has_powers ? magnitude() : (tolerance / frame_.length.upper()).scaled(-16));
}

void ellipse_scanner::raise_precision(const magnitude& negligible) {
    constexpr long wanted_bits = 24;
    const complex_ball point(frame_.point_at(0.8137));
    for (;;) {
        shared_.work.spend_probes();
        machine_.run(point);
        complex_ball all_terms;  // a term that is lost in the others needs no accuracy of its own
        for (std::size_t k = 0; k < term_count_; ++k) all_terms = all_terms + abs(machine_.output(k).real());
        long accuracy = all_terms.upper() < negligible ? wanted_bits : all_terms.accurate_bits();
        for (std::size_t k = 0; k < guards_.size(); ++k) {
            accuracy = std::min(accuracy, machine_.output(term_count_ + k).accurate_bits());
        }
        if (accuracy >= wanted_bits || (is_confined_ && accuracy > 0)) return;  // a Taylor form has a width of its own
        if (bits() > cancellation_limit(machine_, shared_.bits)) {
            looks_like_zero_ = all_terms.is_finite() && all_terms.contains_zero();
            return;
        }
        machine_ = evaluator<complex_ball>(code_, 2 * bits());
    }
}

void ellipse_scanner::update_largest(std::vector<magnitude>& largest, const complex_ball& z,
                                     const pole_factor<ball>& poles) {
    shared_.work.spend_probes();
    machine_.run(z);
    const magnitude polynomial = pole_polynomial_bound(poles, z);
    for (std::size_t k = 0; k < term_count_; ++k) {
        const complex_ball& value = machine_.output(k);
        largest[k] = value.is_finite() ? std::max(largest[k], value.upper() * polynomial) : magnitude::infinity();
    }
}

std::vector<magnitude> ellipse_scanner::largest_at(const std::vector<double>& fractions,
                                                   const std::vector<piece_pole>& poles) {
    const ball_precision scope(bits());
    const pole_factor<ball> factor = factor_of(poles);
    std::vector<magnitude> largest(term_count_);
    for (const double fraction : fractions) update_largest(largest, frame_.point_at(fraction), factor);
    return largest;
}

ellipse_scan ellipse_scanner::scan(double log2_rho, const std::vector<piece_pole>& poles, double slack_bits) {
    const ball_precision scope(bits());
    if (is_confined_ && log2_rho > taylor_forms_log2_rho) return {};
    const double whole = std::floor(log2_rho);
    contour boundary(*this, magnitude(std::exp2(log2_rho - whole)).scaled(static_cast<long>(whole)), poles);
    ellipse_scan report;
    if (!boundary.check_guards(report)) return report;
    signs_hold_ = true;
    boundary.bound(report, slack_bits);
    return report;
}

}  // namespace antiquad::detail
