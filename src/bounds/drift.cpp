#include "bounds/drift.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "bounds/waves.hpp"
#include "functions/catalogue.hpp"

namespace antiquad::detail {
namespace {

/// amplitude * (level + cos(angle))
struct raised_wave {
    expr amplitude;
    int sign;  ///< Of the amplitude, all along the ray.
    expr level;
    expr angle;
    bool is_turned;  ///< The angle has a drift that e did not show.
};

/// Nothing unless e is a slow term plus a wave of one frequency, in which the sine or the cosine leads.
std::optional<raised_wave> as_raised_wave(expr e, asymptotics& ray) {
    const std::optional<wave_sum> sum =
        separate_waves(e, [&](expr phase) { return static_cast<bool>(slope_far_out(phase, ray)); });
    if (!sum || sum->waves.size() != 1) return std::nullopt;
    const wave& given = sum->waves.front();
    for (const auto& [phase, a, b] : {given, wave{given.phase - pi_like(e) / 2, given.sine, -given.cosine}}) {
        const int sign = ray.sign(a);
        if (sign == 0 || !ray.supremum(b / a).is_finite()) continue;
        const expr tangent = b / a;
        const expr amplitude = a * sqrt(1 + tangent * tangent);
        const expr angle = phase - record_named("atan")(tangent);
        return raised_wave{amplitude, sign, sum->smooth / amplitude, angle, !tangent->is_constant};
    }
    return std::nullopt;
}

bool is_switch(expr e) { return e->is(abs_fn) || e->is(sign_fn) || e->is(select_fn); }

/// The operand at whose zeros a switch, a root or a logarithm is singular.
expr trigger_of(expr e) { return e->is(select_fn) ? e->parameter() : e->argument(); }

bool may_be_singular(expr e, asymptotics& ray) {
    if (e->is_constant || (!is_switch(e) && !e->is(power_fn) && !e->is(log_fn))) return false;
    return ray.sign(trigger_of(e)) == 0;
}

/// e with the images in place of their nodes.
expr with_nodes_replaced(expr e, expr_map<expr> image) {
    for (const expr part : nodes_of({e})) {
        if (!image.contains(part)) image.emplace(part, with_operands_from(part, image));
    }
    return image.at(e);
}

/// The formula where the trigger has that sign.
expr branch_of(expr formula, expr trigger, int sign) {
    return transform(formula, [&](expr e) {
        if (!is_switch(e)) return e;
        const int own = trigger_of(e) == trigger ? sign : trigger_of(e) == -trigger ? -sign : 0;
        if (own == 0) return e;
        if (e->is(select_fn)) return e->parameter(own > 0 ? 1 : 2);
        return e->is(abs_fn) ? own * e->argument() : number_like(e, own);
    });
}

}  // namespace

expr slope_far_out(expr e, asymptotics& ray) {
    const std::optional<scale_term> leader = ray.first_term(e);
    return leader && leader->size == scale{{number_like(e, 1)}} ? leader->exact : expr();
}

expr each_term_times(expr sum, expr factor) {
    std::vector<operand> terms = terms_of(sum);
    for (operand& item : terms) item.term = item.term * factor;
    if (sum->kind == op::sum) terms.push_back({factor, sum->value});
    return sum->owner->sum(std::move(terms));
}

bool drifts_slowly(expr phase, asymptotics& region) try {
    if (holds_any(phase, is_piecewise) || !region.has_value(phase)) return false;
    return region.supremum(derivative(phase) - 1) <= magnitude(1).scaled(-4);
} catch (const no_derivative&) {
    return false;
}

phased_formula with_phases_shown(expr formula, asymptotics& ray, asymptotics& far) {
    expr_map<expr> turned;
    for (const expr e : nodes_of({formula})) {
        if (!may_be_singular(e, ray)) continue;
        for (const operand& factor : factors_of(split_coefficient(trigger_of(e)).term)) {
            const auto found = factor.term->kind == op::sum ? as_raised_wave(factor.term, ray) : std::nullopt;
            if (found && found->is_turned && found->level->is_constant) {
                turned.emplace(factor.term, found->amplitude * (found->level + cos(found->angle)));
            }
        }
    }
    phased_formula result{with_nodes_replaced(formula, std::move(turned)), {}};
    std::vector<expr> sharp = nodes_of({result.formula});
    std::erase_if(sharp, [&](expr e) { return !e->is(floor_fn) && !may_be_singular(e, ray); });
    for (const expr e : nodes_of(sharp)) {
        const expr slope = is_wave(e) || e->is(floor_fn) ? slope_far_out(e->argument(), far) : expr();
        if (!slope) continue;
        const expr phase = each_term_times(varying_part(e->argument()), 1 / slope);
        if (std::ranges::count(result.phases, phase) == 0 && drifts_slowly(phase, far)) result.phases.push_back(phase);
    }
    return result;
}

/// With a = pi/2 + asin(level), level + cos t is positive where floor((t + a) / 2 pi) - floor((t - a) / 2 pi) is 1, and
/// elsewhere that is 0. Each floor is a line less a sawtooth.
std::vector<expr> parted_at_crossings(expr formula, asymptotics& ray) {
    for (const expr e : nodes_of({formula})) {
        const auto found = is_switch(e) && !e->is_constant ? as_raised_wave(trigger_of(e), ray) : std::nullopt;
        if (!found || found->level->is_constant || !ray.is_positive(1 - found->level * found->level)) continue;
        const expr above = branch_of(formula, trigger_of(e), found->sign);
        const expr below = branch_of(formula, trigger_of(e), -found->sign);
        if (!ray.has_value(above) || !ray.has_value(below)) continue;
        const expr pi = pi_like(e);
        const expr shift = record_named("asin")(found->level);
        const auto jumps = [&](long side) {
            const expr turns = each_term_times(found->angle + side * (pi / 2 + shift), 1 / (2 * pi));
            return (above - below) * (side * (floor_fn(turns) - turns + rational(1, 2)));
        };
        return {(above + below) / 2 + (above - below) * shift / pi, jumps(1), jumps(-1)};
    }
    return {};
}

}  // namespace antiquad::detail
