#include "bounds/singular_end.hpp"

#include "algebra/calculus.hpp"
#include "bounds/guards.hpp"
#include "bounds/twisted_form.hpp"

namespace antiquad::detail {
namespace {

resolved_formula in_distance_from(expr point, int side, const resolved_formula& formula) {
    const expr x = point + side * point->owner->variable();
    const auto shifted = [&](expr e) { return substitute(recentre(e, point), x); };
    resolved_formula local{shifted(formula.value), {{}, shifted(formula.needs.domain)}};
    for (const expr positive : formula.needs.signs) local.needs.signs.push_back(shifted(positive));
    return local;
}

}  // namespace

resolved_formula resolved_on(const segment& whole, const interval_frame& frame, context& shared) {
    const ball sample = frame.point_at(0.4619);  // not the middle, where a formula is likely to have a zero
    try {
        resolved_formula formula = resolve(
            whole.map->integrand,
            {sample, {frame.lower, frame.upper}, probe_bits + frame.position_bits, {}, whole.looseness > 0}, shared);
        if (whole.map->is_straightened) {
            formula.value = with_powers_joined(formula.value);
            formula.needs.domain = with_powers_joined(formula.needs.domain);
        }
        return formula;
    } catch (const outside_domain& fault) {
        throw undefined_near(whole, round_to_scale(sample, frame.length.upper().scaled(-8)), fault.what(), shared);
    }
}

std::pair<bool, bool> singular_ends(const segment& whole, const resolved_formula& formula, const interval_frame& frame,
                                    context& shared) {
    std::vector<expr> values;
    for (const guard& condition : guards_of({formula.value}, formula.needs)) values.push_back(condition.value);
    if (values.empty()) return {false, false};
    const program code(values);
    evaluator<ball> machine(code, probe_bits + frame.position_bits);
    const auto is_singular = [&](expr end, const ball& rough_end) {
        shared.work.spend_probes();
        machine.run(rough_end);
        for (std::size_t k = 0; k < values.size(); ++k) {
            if (machine.output(k).sign() != 0) continue;
            if (machine.output(k) == 0) return true;
            const std::optional<int> sign = shared.sign(substitute(values[k], end));
            if (sign.value_or(0) == 0) return sign.has_value();
        }
        return false;
    };
    return {is_singular(whole.lower.at, frame.lower), is_singular(whole.upper.at, frame.upper)};
}

local_form form_at(const resolved_formula& formula, expr point, int side, context& shared) {
    return find_local_form(in_distance_from(point, side, formula), shared);
}

local_form form_at_end(const resolved_formula& formula, const endpoint& end, int side, context& shared) {
    const resolved_formula local = in_distance_from(end.at, side, formula);
    local_form form = find_local_form(local, shared);
    // Whether twisted terms cancel across a point is not worked out.
    const bool must_cancel = shared.sense == formula::sense::principal_value && drops_powers_at(end, shared);
    return form.result != local_form::outcome::none || must_cancel ? form : find_twisted_form(local, shared);
}

piece anchored_piece(const segment& whole, const local_form& form, expr point, int side) {
    const auto to_local = [&](expr x) { return power(side * (x - point), rational(1, form.ramification)); };
    piece part{to_local(side > 0 ? whole.lower.at : whole.upper.at),
               to_local(side > 0 ? whole.upper.at : whole.lower.at),
               {},
               form.needs};
    for (const auto& [exponent, log_power, regular, twist, is_sine] : form.terms) {
        if (!twist && log_power == 0 && exponent->is_integer() && exponent->value.sign() >= 0) {
            part.terms.push_back({regular * power(point->owner->variable(), exponent)});
        } else {
            part.terms.push_back({regular, exponent, log_power, {}, is_sine, twist});
        }
    }
    part.where = whole.where();
    part.where.local = to_local(part.where.local);
    part.where.rises = part.where.rises == (side > 0);
    if (form.ramification > 1) {
        part.where.variable_change += (part.where.variable_change.empty() ? "" : " and ") +
                                      ("the substitution t = u^" + std::to_string(form.ramification));
    }
    return part;
}

void check_has_value(const segment& whole, const local_form& form, const endpoint& end, context& shared) {
    if (form.result != local_form::outcome::no_value) return;
    throw undefined_near(whole, constant_at(end.at, probe_bits).midpoint(), division_by_zero, shared);
}

magnitude bound_of(const resolved_formula& formula, const interval_frame& frame) {
    const ball_precision scope(2 * probe_bits + frame.position_bits);
    const ball x = hull(frame.lower, frame.upper);
    const auto is_positive = [&](expr e) { return evaluate(e, x) > 0; };
    if (!std::all_of(formula.needs.signs.begin(), formula.needs.signs.end(), is_positive)) return magnitude::infinity();
    const std::vector<expr> steps = partial_steps(formula.needs.domain);
    const auto is_analytic = [&](expr step) { return analytic_image(step, x).is_finite(); };
    if (!std::all_of(steps.begin(), steps.end(), is_analytic)) return magnitude::infinity();
    return evaluate(formula.value, x).upper() * frame.length.upper();
}

void check_integrable(const segment& whole, const local_form& form, const endpoint& end, context& shared) {
    const local_term* worst = nullptr;
    for (const local_term& term : form.terms) {
        if (shared.sign(term.exponent + 1).value_or(1) > 0) continue;
        if (worst == nullptr || shared.compare(term.exponent, worst->exponent) < 0) worst = &term;
    }
    if (worst == nullptr) return;
    std::string how = "the integrand does not fall fast enough";
    if (whole.map->logarithms == 0) {
        const expr exponent = (worst->exponent + 1) / form.ramification - 1;
        const std::string t = end.x ? "t" : "|" + shared.variable + "|";
        how = "the integrand behaves like " + t + "^" + context::describe(end.x ? exponent : -exponent - 2) +
              (worst->log_power > 0 ? " times a power of log " + t : "") + (end.x ? " at a distance t" : "");
        if (shared.sense == formula::sense::ordinary && end.x && shared.is_interior(end.x)) {
            const bool is_simple_pole = !worst->twist && shared.sign(exponent + 1) == 0;
            how += is_simple_pole ? ". For Cauchy's principal value, use --principal-value"
                                  : ". For Hadamard's finite part, use --finite-part";
        }
    } else if (end.x) {
        how = "the integrand grows too fast";
    }
    throw divergent_at(whole, end, how, shared);
}

std::optional<std::vector<piece>> unproved_pieces(const segment& whole, context& shared) {
    const interval_frame frame(whole.lower.at, whole.upper.at);
    const resolved_formula formula = resolved_on(whole, frame, shared);
    if (!formula.needs.signs.empty()) return std::nullopt;
    const auto [at_lower, at_upper] = singular_ends(whole, formula, frame, shared);
    if (!at_lower && !at_upper) return {{piece{whole.lower.at, whole.upper.at, {{formula.value}}}}};
    if (at_lower && at_upper) {
        std::vector<piece> pieces;
        for (const segment& half : whole.split({(whole.lower.at + whole.upper.at) / 2})) {
            const std::optional<std::vector<piece>> part = unproved_pieces(half, shared);
            if (!part) return std::nullopt;
            pieces.insert(pieces.end(), part->begin(), part->end());
        }
        return pieces;
    }
    const endpoint& end = at_lower ? whole.lower : whole.upper;
    const int side = at_lower ? 1 : -1;
    const local_form form = form_at(formula, end.at, side, shared);
    if (form.result != local_form::outcome::found) return std::nullopt;
    check_integrable(whole, form, end, shared);
    return {{anchored_piece(whole, form, end.at, side)}};
}

}  // namespace antiquad::detail
