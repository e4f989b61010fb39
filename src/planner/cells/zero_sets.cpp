#include "planner/cells/zero_sets.hpp"

#include <algorithm>

#include "algebra/divided_difference.hpp"
#include "algebra/newton.hpp"
#include "algebra/normal_form.hpp"
#include "bounds/cells/face_form.hpp"
#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

/// The values of an expression on a coarse grid that reaches close to the faces.
class survey {
public:
    static constexpr std::array steps{0x1p-24, 0.2683, 0.5173, 0.7649, 1 - 0x1p-24};

    survey(expr e, context& shared) : axes(members_of(variables_in(e))) {
        const program code({e});
        evaluator<ball> machine(code, 2 * probe_bits);
        std::vector<ball> point(most_variables);
        for (std::size_t index = 0; index < stride(axes.size()); ++index) {
            for (std::size_t j = 0; j < axes.size(); ++j) {  // each axis a little apart, so as to miss the diagonals
                const double t = steps[index / stride(j) % steps.size()];
                point[axes[j]] = ball::from_double(t - t * (1 - t) * static_cast<double>(j) / 16);
            }
            machine.run(point);
            values.push_back(machine.output());
        }
        shared.work.spend_probes(values.size());
    }

    static std::size_t stride(std::size_t j) { return j == 0 ? 1 : steps.size() * stride(j - 1); }

    bool changes_sign() const {
        const auto has = [&](int sign) { return std::ranges::find(values, sign, &ball::sign) != values.end(); };
        return has(1) && has(-1);
    }

    /// Whether the values vary as much as they would around a zero.
    bool dips() const {
        const auto [least, most] = std::ranges::minmax_element(values, {}, &ball::upper);
        return least->upper().scaled(3) < most->upper();
    }

    std::vector<int> axes;
    std::vector<ball> values;
};

/// An angle with this cosine; null unless it has a form that is as smooth as the cosine.
expr angle_with_cosine(expr cosine) {
    const expr quarter = pi_like(cosine) / 2;
    const auto [wave, weight] = split_coefficient(cosine);
    if (!is_wave(wave) || !(weight * weight).is_one()) return cosine->is_constant ? quarter - asin_fn(cosine) : expr();
    const expr angle = wave->is(cos_fn) ? wave->argument() : quarter - wave->argument();
    return weight.is_one() ? angle : 2 * quarter - angle;
}

/// Formulas for the t with e = target, where e holds t in one place or is a quadratic in it. They need not be real.
std::vector<expr> solutions(expr e, expr target, expr t) {
    if (const std::vector<expr> c = coefficients_in(e - target, t, 2); !c.empty()) {
        if (c.size() == 1) return {};
        if (c.size() == 2 || expands_to_zero(c[2])) return {-c[0] / c[1]};
        const expr middle = -c[1] / (2 * c[2]);
        const expr square = middle * middle - c[0] / c[2];
        if (expands_to_zero(square)) return {middle};
        return {middle + sqrt(square), middle - sqrt(square)};
    }
    const auto holds_t = [&](const operand& item) { return variables_in(item.term).test(t->value.to_long()); };
    if (std::ranges::count_if(e->operands, holds_t) != 1) return {};
    const auto& [inner, weight] = *std::ranges::find_if(e->operands, holds_t);
    std::vector<expr> targets;
    if (e->kind == op::sum) {
        targets = {(target - e) / weight + inner};
    } else if (e->kind == op::product) {
        targets = {power(target / e * power(inner, weight), 1 / weight)};
        if (weight.is_even()) targets.push_back(-targets[0]);
    } else if (e->is(exp_fn) || e->is(log_fn)) {
        targets = {e->is(exp_fn) ? log(target) : target->is(log_fn) ? target->argument() : exp(target)};
    } else if (e->is(power_fn) && inner == e->argument()) {
        targets = {power(target, 1 / e->parameter())};
    } else if (const expr angle = is_wave(e) ? angle_with_cosine(target) : expr()) {
        const expr crest = rational(e->is(sin_fn) ? 1 : 0, 2) * pi_like(e);
        for (const expr first : {crest + angle, crest - angle}) {
            const double turns = value_at(inner - first, generic_point()).to_double() / (2 * std::numbers::pi);
            if (!(std::abs(turns) < 1e6)) continue;
            for (const long step : {0, -1, 1}) targets.push_back(first + 2 * (std::lround(turns) + step) * pi_like(e));
        }
    }
    std::vector<expr> found;
    for (const expr next : targets) {
        for (const expr solution : solutions(inner, next, t)) found.push_back(solution);
    }
    return found;
}

class zero_splitter {
public:
    zero_splitter(const cell& whole, context& shared) : whole_(whole), shared_(shared), g_(shared.nodes) {}

    std::vector<cell> split(expr zero) {
        std::vector<cell> parts = at_face(zero);
        if (!parts.empty()) return parts;
        const survey values(zero, shared_);
        const bool crosses = values.changes_sign();
        if (crosses) parts = along(zero);
        if (parts.empty()) parts = at_vertex(zero);
        if (parts.empty() && !crosses && values.dips()) parts = through_minimum(zero);
        return parts.empty() ? halves_of(whole_, steepest_axis(zero, shared_)) : parts;
    }

    std::vector<cell> at_ridge(expr e) {
        std::vector<expr> candidates;
        for (const expr part : nodes_of({e})) {
            for (const auto& [base, exponent] : part->kind == op::product ? part->operands : std::vector<operand>()) {
                const bool is_oblique_line = polynomial_degree(base) == 1 && variables_in(base).count() > 1;
                if (exponent.is_even() && is_oblique_line) candidates.push_back(base);
            }
        }
        return along_guess(candidates);
    }

private:
    /// Null if e is singular there.
    expr on_side(expr e, int k, bool is_upper) {
        if (!e) return e;
        return is_upper ? substitute(e, g_.number(1), k) : face_calculus(g_.variable(k)).on_face(e);
    }
    bool vanishes(expr e) { return e && vanishes_identically(e, shared_); }

    std::vector<cell> at_face(expr zero) {
        for (const int k : members_of(variables_in(zero))) {
            const bool is_lower = !whole_.faces[k] && vanishes(on_side(zero, k, false));
            if (!is_lower && !vanishes(on_side(zero, k, true))) continue;
            if (whole_.faces[k]) return halves_of(whole_, k);
            cell part = is_lower ? whole_ : reflected(whole_, k);
            part.faces.set(k);
            return {part};
        }
        return {};
    }

    /// A zero at a vertex is followed along as many edges as it lasts, and that corner is brought to the origin.
    std::vector<cell> at_vertex(expr zero) {
        const variable_set used = variables_in(zero);
        const auto vanishes_at = [&](variable_set corner, variable_set upper) {
            expr rest = zero;
            for (const int k : members_of(corner)) rest = on_side(rest, k, upper[k]);
            return vanishes(rest);
        };
        std::vector<variable_set> vertices;  // each as the variables that are 1 there
        for (unsigned long mask = 0; mask <= used.to_ulong(); ++mask) {
            if ((mask & ~used.to_ulong()) == 0 && vanishes_at(used, mask)) vertices.emplace_back(mask);
        }
        for (const variable_set upper : vertices) {
            variable_set corner = used;
            for (const int k : members_of(used)) corner[k] = !vanishes_at(variable_set(corner).reset(k), upper);
            if (corner.count() < 2) continue;
            cell part = whole_;
            for (const int k : members_of(corner)) {
                const auto lies_opposite = [&](variable_set other) { return other[k] != upper[k]; };
                const bool has_rival = whole_.halvings[k] == 0 && std::ranges::any_of(vertices, lies_opposite);
                if (has_rival || (upper[k] && whole_.faces[k])) return halves_of(whole_, k);
                if (upper[k]) part = reflected(part, k);
            }
            return duffy_split(part, corner);
        }
        return {};
    }

    /// Cuts along e = 0 if that is a graph over a whole face. Else cuts where it leaves the cell or turns back.
    std::vector<cell> along(expr e) {
        std::vector<expr> edges;
        std::vector<int> axes = members_of(variables_in(e));
        std::ranges::stable_sort(axes, {}, [&](int k) { return std::pair(degree_in(e, k) != 1, -k); });
        for (const int k : axes) {
            std::vector<expr> heights = solutions(e, g_.number(0), g_.variable(k));
            if (heights.empty()) heights = solutions(normal_form(e).top, g_.number(0), g_.variable(k));
            for (const expr height : heights) {
                if (variables_in(height).test(k)) continue;
                const std::vector<ball> values = survey(height, shared_).values;
                if (std::ranges::none_of(values, [](const ball& h) { return h > 0 && h < 1; })) continue;
                if (std::ranges::none_of(values, [](const ball& h) { return !h.is_finite() || h < 0 || h > 1; }))
                    return with_face_at(k, height);
                edges.insert(edges.end(), {on_side(e, k, false), on_side(e, k, true)});
                for (const expr part : nodes_of({height})) {
                    if (part->is(power_fn)) edges.push_back(part->argument());
                }
            }
        }
        for (const expr edge : edges) {
            if (!edge || variables_in(edge).count() >= axes.size()) continue;
            if (std::vector<cell> parts = along_any({edge}); !parts.empty()) return parts;
        }
        return axes.size() == 1 ? at_isolated_zero(e, axes[0]) : std::vector<cell>();
    }

    /// The two sides of a cut, which becomes a singular face of each that has room for one.
    std::vector<cell> with_face_at(int k, expr height) const {
        std::vector<cell> parts = cut_at(whole_, k, height);
        if (!whole_.faces[k]) parts[0] = reflected(parts[0], k);
        for (cell& part : parts) part.faces.set(k);
        return parts;
    }

    /// Along a factor of one of these that changes sign.
    std::vector<cell> along_any(const std::vector<expr>& candidates) {
        for (const expr candidate : candidates) {
            for (const operand& factor : factors_of(split_coefficient(candidate).term)) {
                if (factor.term->is_constant || !survey(factor.term, shared_).changes_sign()) continue;
                if (std::vector<cell> parts = along(factor.term); !parts.empty()) return parts;
            }
        }
        return {};
    }

    /// A simple zero, in one variable, that has no formula.
    std::vector<cell> at_isolated_zero(expr e, int k) try {
        constexpr int halvings = 24;
        const expr function = substitute(e, g_.variable(), k);
        std::array ends{ball::from_double(survey::steps.front()), ball::from_double(survey::steps.back())};
        const int first_sign = evaluate(function, ends[0]).sign();
        if (first_sign * evaluate(function, ends[1]).sign() >= 0) return {};
        for (int i = 0; i < halvings; ++i) {
            const ball middle = (ends[0] + ends[1]).scaled(-1).midpoint();
            ends[evaluate(function, middle).sign() == first_sign ? 0 : 1] = middle;
        }
        const auto refiner = std::make_shared<zero_refiner>(function);
        const std::optional<ball> found = refiner->isolate(ends[0], 2 * probe_bits);
        if (!found) return {};
        const expr root = constant_from(function, *found,
                                        [refiner, start = *found](long bits) { return refiner->refine(start, bits); });
        shared_.note_zero(substitute(function, root));
        return with_face_at(k, root);
    } catch (const no_derivative&) {
        return {};
    }

    /// An expression that touches 0 inside does so where a square in it vanishes, a wave in it has a crest, or it is
    /// stationary.
    std::vector<cell> through_minimum(expr e) {
        std::vector<expr> candidates;
        for (const expr part : nodes_of({e})) {
            if (part->kind == op::product && !part->is_constant) candidates.push_back(part);
            if (is_wave(part)) candidates.push_back(part->is(cos_fn) ? sin(part->argument()) : cos(part->argument()));
        }
        for (const int k : members_of(variables_in(e))) {
            const std::vector<expr> c = coefficients_in(e, g_.variable(k), 2);
            if (c.size() == 3) candidates.push_back(c[1] + 2 * c[2] * g_.variable(k));
        }
        return along_guess(candidates);
    }

    std::vector<cell> along_guess(const std::vector<expr>& candidates) {
        constexpr int most_cuts = 8;  // each may bend the cell, and make new minima
        std::vector<cell> parts = whole_.cuts < most_cuts ? along_any(candidates) : std::vector<cell>();
        for (cell& part : parts) ++part.cuts;
        return parts;
    }

    const cell& whole_;
    context& shared_;
    graph& g_;
};

}  // namespace

std::vector<cell> split_at_zeros(const cell& whole, expr zero, context& shared) {
    const ball_precision scope(probe_bits);
    return zero_splitter(whole, shared).split(zero);
}

std::vector<cell> split_at_ridge(const cell& whole, expr e, context& shared) {
    return zero_splitter(whole, shared).at_ridge(e);
}

int steepest_axis(expr e, context& shared) {
    const survey grid(e, shared);
    const auto lowest =
        static_cast<std::size_t>(std::ranges::min_element(grid.values, {}, &ball::upper) - grid.values.begin());
    std::vector<magnitude> changes(grid.axes.size());
    for (std::size_t j = 0; j < grid.axes.size(); ++j) {
        const std::size_t stride = survey::stride(j);
        const std::size_t first = lowest - lowest / stride % survey::steps.size() * stride;
        for (std::size_t i = 0; i < survey::steps.size(); ++i) {
            changes[j] = std::max(changes[j], (grid.values[first + i * stride] - grid.values[lowest]).upper());
        }
    }
    return grid.axes[std::ranges::max_element(changes) - changes.begin()];
}

}  // namespace antiquad::detail
