#include "planner/finite_segment.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "algebra/calculus.hpp"
#include "balls/intervals.hpp"
#include "bounds/asymptotics.hpp"
#include "bounds/cancellation.hpp"
#include "bounds/finite_part.hpp"
#include "bounds/grading.hpp"
#include "bounds/guards.hpp"
#include "bounds/negligible.hpp"
#include "bounds/singular_end.hpp"
#include "bounds/taylor_forms.hpp"
#include "bounds/waves.hpp"
#include "planner/certify.hpp"
#include "planner/choose_series.hpp"
#include "planner/saturation.hpp"
#include "planner/straighten.hpp"
#include "planner/tail.hpp"

namespace antiquad::detail {
namespace {

using outcome = certification::outcome;

/// After so many splits towards one singular end, the rest is taken in logarithmic measure.
constexpr int failures_before_grading = 6;
/// After so many, what is split off may lie where the plain formula cancels.
constexpr int failures_before_reforming = 3;
/// Singular points nearer than this many halvings of the length are approached in logarithmic measure.
constexpr long tight_halvings = 12;
/// Far longer than the scale of a formula whose constants are near 1.
constexpr double long_segment = 16;

class examiner {
public:
    examiner(const segment& whole, magnitude tolerance, context& shared)
        : whole_(whole),
          tolerance_(std::move(tolerance)),
          shared_(shared),
          g_(shared.nodes),
          frame_(whole.lower.at, whole.upper.at),
          bound_(whole.bound),
          formula_(resolved_on(whole, frame_, shared)) {}

    examination run() {
        narrow_exponents();
        if (auto both = with_negligible_terms_apart()) return {{}, std::move(*both)};
        if (is_far_too_rough()) return halves(whole_.failures + 1);
        if (const std::vector<expr> kinks = linear_crossings(); !kinks.empty()) return parts(whole_.split(kinks), 0);
        if (const std::vector<expr> points = saturation_points(formula_.value, frame_, shared_); !points.empty()) {
            return parts(whole_.split(points), 0);
        }
        const auto [at_lower, at_upper] = singular_ends(whole_, formula_, frame_, shared_);
        if (at_lower && at_upper) return halves(0);
        if (at_lower || at_upper) return with_singular_end(at_lower ? whole_.lower : whole_.upper);
        return with_regular_ends();
    }

private:
    /// The narrowed formula also bounds the segment better than the written one did.
    void narrow_exponents() {
        const expr narrowed = with_narrowed_exponents(formula_.value, frame_, shared_);
        if (std::exchange(formula_.value, narrowed) != narrowed) bound_ = std::min(bound_, bound_of(formula_, frame_));
    }

    /// It is tried where the formula has given trouble, or is costly.
    std::optional<std::vector<segment>> with_negligible_terms_apart() {
        constexpr long spare_bits = 16;  // for the shares of the tolerance
        if (whole_.looseness == 0 && whole_.failures == 0 && !holds_dear_call(formula_.value)) return std::nullopt;
        const ball_precision scope(bits());
        const auto holds = [this](expr e) { return evaluate(e, span(frame_.lower, frame_.upper)) > 0; };
        const expr f = std::ranges::all_of(formula_.needs.signs, holds) ? formula_.value + formula_.needs.domain
                                                                        : whole_.map->integrand;
        const std::optional<negligible_split> split = split_off_negligible(whole_, f, shared_);
        if (!split || split_domain(split->rest).value->is_zero()) return std::nullopt;
        const auto size_at = [&](double fraction) { return evaluate(split->rest, frame_.point_at(fraction)).lower(); };
        const magnitude size = std::max(size_at(0.0137), size_at(0.9671)) * frame_.length.lower();
        if (!(split->bound.scaled(spare_bits) <= std::max(tolerance_, size.scaled(-shared_.bits)))) return std::nullopt;
        return apart(whole_, f, *split);
    }

    /// A linear condition needs no contour: it holds throughout, and is dropped, or it ends at a known point.
    /// Returns such points, in order.
    std::vector<expr> linear_crossings() {
        std::vector<expr> points;
        std::erase_if(formula_.needs.signs, [&](expr positive) {
            if (polynomial_degree(positive) != 1) return false;
            const expr slope = derivative(positive);
            if (shared_.sign(slope).value_or(0) == 0) return false;
            const expr zero = -substitute(positive, g_.number(0)) / slope;
            if (is_inside(zero)) points.push_back(zero);
            return true;
        });
        return in_order(std::move(points), shared_);
    }

    /// Whether the values on the segment may dwarf the one in its middle by more than any polynomial could follow.
    /// Closing in on a narrow peak then costs a few probes a halving, and no contour.
    bool is_far_too_rough() const {
        const double hopeless_bits = 1e5 + 100.0 * static_cast<double>(shared_.bits);
        if (whole_.failures == 0 && (!bound_.is_finite() || (bound_ / tolerance_).log2() < hopeless_bits)) return false;
        const ball_precision scope(bits());
        shared_.work.spend_probes(2);
        const magnitude middle = evaluate(formula_.value, frame_.point_at(0.4619)).upper();
        const ball values = evaluate(formula_.value, hull(frame_.lower, frame_.upper));
        // An entire function has no enclosure only if it overflows.
        if (!values.is_finite()) return guards_of({formula_.value}).empty();
        const magnitude size = std::max(middle, tolerance_ / frame_.length.upper());
        return !size.is_zero() && size.is_finite() && (values.upper() / size).log2() > hopeless_bits;
    }

    bool is_inside(expr x) {
        return shared_.compare(x, whole_.lower.at) > 0 && shared_.compare(x, whole_.upper.at) < 0;
    }

    long bits() const { return probe_bits + frame_.position_bits; }

    examination parts(std::vector<segment> children, int failures) const {
        for (segment& child : children) {
            child.bound = std::min(child.bound, bound_);
            child.failures = failures;
            child.difficulty = last_.result == outcome::rough      ? stall::rapid_variation
                               : last_.result == outcome::singular ? stall::singular_point
                                                                   : stall::loose_bounds;
            child.looseness =
                last_.result == outcome::loose || last_.result == outcome::unclear ? whole_.looseness + 1 : 0;
        }
        return {{}, std::move(children)};
    }

    examination halves(int failures) const {
        return parts(whole_.split({split_point(whole_, frame_, shared_)}), failures);
    }

    bool accepts(piece& part) {
        if (part.terms.empty()) part.terms.push_back({g_.number(0)});  // its conditions are still to be proved
        piece narrowed = part;
        last_ = certify(part, tolerance_, whole_.looseness, shared_);
        if ((last_.result == outcome::unclear || last_.result == outcome::loose) &&
            narrow_quotients(narrowed, shared_)) {
            bound_ = std::min(bound_, last_.bound);
            last_ = certify(part = std::move(narrowed), tolerance_, whole_.looseness, shared_);
        }
        bound_ = std::min(bound_, last_.bound);
        return last_.result == outcome::accepted;
    }

    /// The segment with its polynomials expanded about `centre`, ready for a change of variable that magnifies it.
    segment centred(const segment& part, expr centre) const {
        segment result = with_integrand(part, recentre(whole_.map->integrand, centre));
        result.bound = bound_;
        return result;
    }

    /// The segment as a tail in the reciprocal of the distance from one end.
    segment reciprocal(const endpoint& end, int side) const {
        const expr s = g_.variable();
        return change_variable(centred(whole_, end.at), end.at + side / s, side / (s - end.at),
                               1 / (whole_.upper.at - whole_.lower.at), {}, side > 0);
    }

    examination with_singular_end(const endpoint& end) {
        const int side = end.at == whole_.lower.at ? 1 : -1;
        const local_form form = form_at_end(formula_, end, side, shared_);
        check_has_value(whole_, form, end, shared_);
        if (form.result == local_form::outcome::found) {
            if (is_cut_off(form, end, shared_)) return with_cut_off_end(form, end, side);
            check_integrable(whole_, form, end, shared_);
            piece part = anchored_piece(whole_, form, end.at, side);
            part.anchor = end.x;
            if (accepts(part)) return {std::move(part)};
            // Towards 0, halving speeds up by itself; a mere rough integrand must keep its local form.
            if (!last_.is_not_analytic()) return halves(end.at->is_zero() ? whole_.failures + 1 : 0);
            if (whole_.failures == 0 && frame_.length.upper() > magnitude(long_segment)) return near_and_far(end, side);
        }
        if (frame_.length.upper() > magnitude(256)) return halves(0);
        if (form.result == local_form::outcome::found && whole_.failures == failures_before_reforming) {
            const reformed_segment near = by_distance_from(whole_, end.at, shared_);
            if (near.has_new_form && near.is_well_formed) return parts({near.part}, whole_.failures + 1);
        }
        if (form.result == local_form::outcome::none && frame_.length.upper() > magnitude(3)) {
            return parts(whole_.split({end.at + side}), 0);  // the rest is likelier to suit x itself
        }
        // What is left becomes a tail: in 1/t if it oscillates without end, else in log t.
        if (form.result != local_form::outcome::found) {
            const segment tail = reciprocal(end, side);
            if (oscillates_for_ever(tail, shared_)) return {{}, {tail}};
            if (form.result == local_form::outcome::none && grows_for_cutting(tail, shared_)) return {{}, {tail}};
        }
        // Choices made at the sample may not be those that hold next to the end.
        const bool is_final =
            form.result == local_form::outcome::none && (formula_.needs.signs.empty() || whole_.failures >= 2);
        const bool may_grade = is_final || whole_.failures >= failures_before_grading;
        if (!may_grade || whole_.map->logarithms >= most_logarithms) return halves(whole_.failures + 1);
        reformed_segment by_log = graded_towards(whole_, end.at, shared_);
        if (!by_log.is_well_formed &&
            whole_.failures < (is_final ? failures_before_grading : 8 * failures_before_grading)) {
            return parts(whole_.split({end.at + side * (whole_.upper.at - whole_.lower.at) / 4}), whole_.failures + 1);
        }
        by_log.part.bound = bound_;
        return {{}, {std::move(by_log.part)}};
    }

    /// On a long segment, what spoils the ellipse most likely lies a few units from the end.
    examination near_and_far(const endpoint& end, int side) const {
        const ball_precision scope(probe_bits);
        const ball near = sqrt(ball(frame_.length.upper())).scaled(-1);
        return parts(whole_.split({end.at + side * dyadic(round_to_scale(near, near.upper().scaled(4)), g_)}), 0);
    }

    examination with_cut_off_end(const local_form& form, const endpoint& end, int side) {
        if (auto plain = in_variable_of_cut(whole_, end, side, shared_)) return parts(std::move(*plain), 0);
        piece part = cut_off_piece(whole_, form, end, side, shared_);
        if (accepts(part)) return {std::move(part)};
        return halves(end.at->is_zero() ? whole_.failures + 1 : 0);
    }

    examination with_regular_ends() {
        if (auto linear = straightened(whole_, formula_.value, frame_, shared_)) return parts(std::move(*linear), 0);
        piece part{whole_.lower.at, whole_.upper.at, {{formula_.value}}, formula_.needs};
        if (auto waves = oscillating_terms(formula_.value, frame_, shared_)) part.terms = std::move(*waves);
        part.where = whole_.where();
        if (accepts(part)) return {std::move(part)};
        if (!last_.is_not_analytic()) return halves(0);

        const zero_set zeros = std::move(last_.obstacles);
        std::vector<expr> inside;
        std::copy_if(zeros.real.begin(), zeros.real.end(), std::back_inserter(inside),
                     [this](expr x) { return is_inside(x); });
        if (auto plain = inside.empty() ? std::nullopt : ungraded(whole_, shared_)) return parts(std::move(*plain), 0);
        if (inside.size() == 1) {
            std::optional<piece> across = piece_across_pole(whole_, formula_, inside[0], shared_);
            if (across && accepts(*across)) return {std::move(*across)};
        }
        if (!inside.empty()) return parts(whole_.split(in_order(std::move(inside), shared_)), 0);
        if (!zeros.real.empty()) return beside(nearest(zeros.real));
        if (zeros.centre && !zeros.spread.is_zero() && is_tight(zeros.spread)) return around(zeros);
        for (const complex_ball& z : zeros.pairs) {
            if (const magnitude height = z.imaginary().upper(); is_tight(height)) {
                return around({.centre = dyadic(z.real().midpoint(), g_), .spread = height});
            }
        }
        return halves(0);
    }

    magnitude distance_to(expr x) {
        const expr end = shared_.compare(x, whole_.lower.at) <= 0 ? whole_.lower.at : whole_.upper.at;
        return accurate_constant(x - end, 16).upper();
    }

    expr nearest(const std::vector<expr>& points) {
        return *std::min_element(points.begin(), points.end(),
                                 [this](expr a, expr b) { return distance_to(a) < distance_to(b); });
    }

    bool is_tight(const magnitude& distance) const {
        return whole_.map->logarithms == 0 && distance.scaled(tight_halvings) < frame_.length.upper();
    }

    segment graded(const segment& part, expr centre) { return graded_towards(part, centre, shared_).part; }

    /// Whether interval arithmetic still bounds the integrand on a short interval very near the centre. If terms
    /// cancel there, as in 1 / (e^x - 1 - x), it would fail all along a graded segment.
    bool bounds_well_near(expr centre, int side) {
        constexpr long halvings = 10;
        const expr near = substitute(recentre(formula_.value, centre), centre + side * g_.variable());
        const ball_precision scope(4 * bits());
        const ball distance(frame_.length.upper().scaled(-halvings));
        shared_.work.spend_probes();
        return evaluate(near, distance.widened(distance.upper().scaled(-5))).is_finite();
    }

    /// The solve for a factor that is centred outside amplifies rounding by about rho^n, for the ellipse through that
    /// point. Balls make up for it with more bits, which a narrow type does not have.
    bool keeps_its_digits(const piece& part, expr centre) {
        constexpr double most_lost_bits = 8;
        if (!is_for_narrow_type(shared_)) return true;
        const double gap = std::exp2((distance_to(centre) / frame_.length.upper()).log2());
        const double log2_rho = std::acosh(1 + 2 * gap) / std::numbers::ln2;
        return log2_rho * nodes_needed(part, part.size().scaled(-shared_.bits)) < most_lost_bits;
    }

    /// A real singular point just outside is factored out as if it were an end.
    examination beside(expr point) {
        const int side = shared_.compare(point, whole_.lower.at) <= 0 ? 1 : -1;
        const local_form form = form_at(formula_, point, side, shared_);
        if (form.result == local_form::outcome::found) {
            piece part = anchored_piece(whole_, form, point, side);
            if (whole_.map->name.empty()) part.anchor = whole_.point(point).x;
            if (accepts(part) && keeps_its_digits(part, point)) return {std::move(part)};
        }
        const bool is_stuck = form.result == local_form::outcome::none ||
                              (last_.is_not_analytic() && whole_.failures >= failures_before_grading);
        const bool may_grade = is_stuck && is_tight(distance_to(point)) && bounds_well_near(point, side);
        if (may_grade && !oscillating_terms(formula_.value, frame_, shared_)) return parts({graded(whole_, point)}, 0);
        return halves(whole_.failures + 1);
    }

    /// Branch points very near the axis: one ordinary segment beneath them, and a graded one on each side.
    examination around(const zero_set& zeros) {
        const ball_precision scope(probe_bits);
        if (std::abs(zeros.spread.log2()) > 1e5 || oscillating_terms(formula_.value, frame_, shared_) ||
            !bounds_well_near(zeros.centre, shared_.compare(zeros.centre, whole_.upper.at) < 0 ? 1 : -1)) {
            return halves(0);
        }
        const expr reach = dyadic(round_to_scale(ball(zeros.spread), zeros.spread.scaled(4)), g_);
        std::vector<expr> cuts{zeros.centre - reach, zeros.centre + reach};
        const expr left = cuts[0];
        const expr right = cuts[1];
        std::erase_if(cuts, [this](expr x) { return !is_inside(x); });
        std::vector<segment> children = whole_.split(cuts);
        for (segment& child : children) {
            if (shared_.compare(child.upper.at, left) <= 0 || shared_.compare(child.lower.at, right) >= 0) {
                child = graded(child, zeros.centre);
            }
        }
        return parts(std::move(children), 0);
    }

    const segment& whole_;
    magnitude tolerance_;
    context& shared_;
    graph& g_;
    interval_frame frame_;
    magnitude bound_;
    resolved_formula formula_;
    certification last_{outcome::rough};
};

}  // namespace

examination examine_finite(const segment& whole, const magnitude& tolerance, context& shared) {
    return examiner(whole, tolerance, shared).run();
}

}  // namespace antiquad::detail
