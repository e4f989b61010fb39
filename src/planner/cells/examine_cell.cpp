#include "planner/cells/examine_cell.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algebra/divided_difference.hpp"
#include "planner/cells/zero_sets.hpp"

namespace antiquad::detail {
namespace {

/// Up to this degree a root of the variable, which keeps Gauss's rule, is cheaper than a factor.
constexpr long highest_cheap_root = 4;
constexpr std::size_t highest_face_log_power = 12;
/// An integrand that still counts so many binary orders from a face falls too slowly for this method.
constexpr long deepest_peel = 100'000;
/// With a singularity nearer than this ellipse, two halves need fewer nodes than the whole.
constexpr double least_log2_rho = 0.9;
constexpr double usual_log2_rho = 1.8;

/// Peels in the variable 1/t go only so far. What has not fallen by then falls like a power.
constexpr long deepest_reciprocal_peel = 12;

class cell_examiner {
public:
    cell_examiner(cell whole, magnitude tolerance, divergent_cells& divergent, context& shared)
        : whole_(std::move(whole)),
          tolerance_(std::move(tolerance)),
          divergent_(divergent),
          shared_(shared),
          g_(shared.nodes) {}

    cell_examination run() {
        const std::variant<face_form, face_obstacle> found = form_of_cell(whole_, shared_);
        if (const auto* obstacle = std::get_if<face_obstacle>(&found)) {
            if (obstacle->zero) return {.remaining = split_at_zeros(whole_, obstacle->zero, shared_)};
            if (obstacle->corner.any()) return {.remaining = duffy_split(whole_, obstacle->corner)};
            if (obstacle->ramification == 1) return {.remaining = halves_of(whole_, obstacle->axis)};
            return {.remaining = {ramified(whole_, obstacle->axis, obstacle->ramification)}};
        }
        const face_form& form = std::get<face_form>(found);
        if (form.rest->is_zero()) return {};
        whole_.integrand = form.whole();
        whole_.domain = g_.number(0);
        return with_form(form);
    }

private:
    cell_examination with_form(const face_form& form) {
        proved_cell part{form.rest, std::vector<cell_axis>(whole_.dimension())};
        variable_set irregular;
        for (const int k : members_of(whole_.faces)) {
            const std::vector<expr> terms = take_factor(part, k, form.exponents[k]);
            const auto is_log = [&](expr e) { return e == log(g_.variable(k)); };
            const auto is_regular = [&](expr e) {
                return face_calculus(g_.variable(k)).on_face(e) && !holds_any(e, is_log);
            };
            irregular[k] = terms.empty() || !std::ranges::all_of(terms, is_regular);
            if (irregular[k]) continue;
            if (shared_.sign(part.axes[k].factor.exponent + 1).value_or(1) <= 0) return diverging(form, terms, k);
            if (terms.size() > 1 && std::count(terms.begin(), terms.end(), g_.number(0)) + 1 < std::ssize(terms))
                return term_by_term(form, part, terms, k);
            part.regular = terms.back();
            part.axes[k].factor.log_power = static_cast<int>(terms.size()) - 1;
        }
        if (irregular.any()) return graded(irregular);
        for (const int k : members_of(whole_.faces)) {
            axis_factor& factor = part.axes[k].factor;
            if (factor.log_power > 0 || !factor.exponent->is_number() || factor.exponent->value > 64) continue;
            const fmpz* const root = factor.exponent->value.denominator();
            if (factor.exponent->is_integer()) {
                part.regular = part.regular * power(g_.variable(k), std::exchange(factor.exponent, {}));
            } else if (fmpz_cmp_si(root, highest_cheap_root) <= 0) {
                return {.remaining = {ramified(whole_, k, fmpz_get_si(root))}};
            }
        }
        return certified(std::move(part));
    }

    /// Moves the powers of variable k into its factor. Returns what is left as a polynomial in log t_k, if it is one.
    std::vector<expr> take_factor(proved_cell& part, int k, const rational& exponent) {
        expr& total = part.axes[k].factor.exponent = g_.number(exponent);
        for (const auto& [base, count] : factors_of(split_coefficient(part.regular).term)) {
            if (!base->is(power_fn) || base->argument() != g_.variable(k) || !base->parameter()->is_constant) continue;
            total = total + count * base->parameter();
            part.regular = part.regular * power(base, -count);
        }
        return coefficients_in(part.regular, log(g_.variable(k)), highest_face_log_power);
    }

    /// A cell for each power of log t_k. The factors of the faces up to k are already in `part`.
    cell_examination term_by_term(const face_form& form, const proved_cell& part, const std::vector<expr>& terms,
                                  int k) const {
        expr factors = g_.number(1);
        for (const int j : members_of(whole_.faces)) {
            const expr exponent = j <= k ? part.axes[j].factor.exponent : g_.number(form.exponents[j]);
            factors =
                factors * power(g_.variable(j), exponent) * power(log(g_.variable(j)), part.axes[j].factor.log_power);
        }
        cell_examination found;
        for (std::size_t m = 0; m < terms.size(); ++m) {
            cell& term = found.remaining.emplace_back(whole_);
            term.integrand = factors * terms[m] * power(log(g_.variable(k)), static_cast<long>(m));
            term.bound = magnitude::infinity();
        }
        return found;
    }

    cell_examination diverging(const face_form& form, const std::vector<expr>& terms, int k) {
        const expr zero = divergent_.add(whole_, form, terms, k, shared_);
        return {.remaining = zero ? split_at_zeros(whole_, zero, shared_) : std::vector<cell>()};
    }

    /// A face with no factor is approached strip by strip, until what is left of the cell is negligible. The variable
    /// 1/t suits an exponential that falls, and log t anything that falls like a power.
    cell_examination graded(variable_set irregular) {
        const magnitude bound = integral_bound_on_cube(whole_.integrand, shared_);
        if (bound.scaled(1) < whole_.bound) return whole_.bound = bound, cell_examination{.remaining = {whole_}};
        const std::vector<int> axes = members_of(irregular);
        const int k = *std::ranges::min_element(axes, {}, [&](int j) { return whole_.peeled[j]; });
        if (whole_.peeled[k] > deepest_peel || (!bound.is_finite() && whole_.peeled[k] > 4 * shared_.bits + 4000)) {
            throw limit_reached("no bound on the integrand falls fast enough near " + describe_cell(whole_));
        }
        const auto is_steep = [&](expr e) { return e->is(exp_fn) && !face_calculus(g_.variable(k)).on_face(e); };
        const bool is_reciprocal = whole_.peeled[k] < deepest_reciprocal_peel && holds_any(whole_.integrand, is_steep);
        return {.remaining = peeled(whole_, k, is_reciprocal ? 2 : 2 * whole_.peeled[k] + 2, is_reciprocal)};
    }

    cell_examination certified(proved_cell part) {
        polyellipse_scanner scanner(part.regular, shared_);
        part.typical = scanner.typical();
        part.position = whole_.position;
        part.extra_bits = scanner.extra_bits();
        const magnitude tolerance = std::max(tolerance_ / part.weight(), part.typical.scaled(-shared_.bits));
        std::vector<int> rough;
        for (int k = 0; k < whole_.dimension(); ++k) {
            cell_axis& axis = part.axes[k];
            axis.degree = degree_in(part.regular, k);
            if (axis.degree.value_or(few_nodes) >= few_nodes && !widen(scanner, axis, k, tolerance) && !axis.degree) {
                const expr guard = scanner.obstacle();
                return guard ? divided(guard, {steepest_axis(guard, shared_)})
                             : divided(part.regular, members_of(variables_in(part.regular)));
            }
            if (axis.nodes_needed(tolerance) <= most_nodes(axis)) continue;
            if (scanner.was_loose()) return divided(part.regular, members_of(variables_in(part.regular)));
            rough.push_back(k);
        }
        return rough.empty() ? cell_examination{std::move(part)} : divided(part.regular, rough);
    }

    /// Past this count, it is set by a peak or a steep fall, most of which smaller cells can leave out.
    double most_nodes(const cell_axis& axis) const {
        return (0.6 * static_cast<double>(shared_.bits) + 30) * (axis.factor.exponent ? 2 : 1);
    }

    /// Along a ridge of e, or else across the least halved of these axes.
    cell_examination divided(expr e, const std::vector<int>& axes) const {
        const std::vector<cell> parts = split_at_ridge(whole_, e, shared_);
        const int k = *std::ranges::min_element(axes, {}, [&](int j) { return whole_.halvings[j]; });
        return {.remaining = parts.empty() ? halves_of(whole_, k) : parts};
    }

    /// Searches for the ellipse that needs the fewest nodes, while a scan costs less than it may save. Returns whether
    /// one was proved.
    bool widen(polyellipse_scanner& scanner, cell_axis& axis, int k, const magnitude& tolerance) const {
        // What one more node in this variable costs, in probes.
        const auto bits = static_cast<double>(shared_.bits);
        const double node_cost = std::pow(bits / 4, whole_.dimension() - 1) * (0.1 + std::pow(bits / 1000, 1.6));
        const int effort = static_cast<int>(std::clamp(2 * node_cost, 8.0, 400.0));
        double best = 0;
        double above = HUGE_VAL;
        for (double next = usual_log2_rho;;) {
            const double before = axis.nodes_needed(tolerance);
            const std::size_t probes_before = shared_.work.probes();
            if (const auto found = scanner.scan(k, next, effort)) axis.ellipses.push_back(*found);
            const double nodes = axis.nodes_needed(tolerance);
            (!axis.ellipses.empty() && (best == 0 || nodes < before) ? best : above) = next;
            if (best == 0 && next == least_log2_rho) return false;
            // If growth rather than a singularity sets the count, a smaller ellipse may be the better one.
            if (best == usual_log2_rho && above == HUGE_VAL && nodes > most_nodes(axis)) {
                if (const auto found = scanner.scan(k, least_log2_rho, effort)) axis.ellipses.push_back(*found);
                if (axis.nodes_needed(tolerance) < nodes || nodes > 4 * most_nodes(axis)) return true;
            }
            next = best == 0 ? least_log2_rho : std::isinf(above) ? 1.5 * best : std::sqrt(best * above);
            const auto scan_cost = static_cast<double>(shared_.work.probes() - probes_before);
            const double saving = nodes * (1 - best / next) / 2;
            if (best > 0 && (saving < 0.5 + nodes / 100 || saving * node_cost < scan_cost || next > 64)) return true;
        }
    }

    static constexpr long few_nodes = 24;

    cell whole_;
    magnitude tolerance_;
    divergent_cells& divergent_;
    context& shared_;
    graph& g_;
};

}  // namespace

cell_examination examine_cell(const cell& whole, const magnitude& tolerance, divergent_cells& divergent,
                              context& shared) {
    const ball_precision scope(probe_bits);
    return cell_examiner(whole, tolerance, divergent, shared).run();
}

}  // namespace antiquad::detail
