#include "bounds/finite_part.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "bounds/singular_end.hpp"
#include "functions/complex/records.hpp"

namespace antiquad::detail {
namespace {

/// Each term that is taken out is a symbolic derivative.
constexpr int most_dropped_powers = 200;

bool is_integrable(expr exponent, context& shared) { return shared.sign(exponent + 1).value_or(1) > 0; }

/// Takes the Taylor terms that are not integrable out of each regular part, and returns them, with constant `regular`.
std::vector<local_term> take_out_divergent_terms(local_form& form, context& shared) try {
    graph& g = shared.nodes;
    const expr u = g.variable();
    taylor_expansion series(g.number(0));
    std::vector<local_term> taken;
    for (local_term& term : form.terms) {
        std::vector<operand> rest{{term.regular}};
        int count = 0;
        for (; !is_integrable(term.exponent + count, shared); ++count) {
            if (count == most_dropped_powers) throw limit_reached("a singular point is of an order above 200");
            shared.work.poll();
            const expr coefficient = series.coefficient(term.regular, count);
            if (!coefficient->is_zero())
                taken.push_back({term.exponent + count, term.log_power, coefficient, term.twist, term.is_sine});
            rest.push_back({coefficient * power(u, count), -1});
        }
        if (count == 0) continue;
        expr regular;
        if (const long degree = polynomial_degree(term.regular).value_or(-1); 0 <= degree && degree <= count + 24) {
            regular = g.number(0);  // written out, since the difference would hide a zero
            for (int k = count; k <= degree; ++k) {
                regular = regular + series.coefficient(term.regular, k) * power(u, k - count);
            }
        } else {
            regular = g.intern({op::deflate, 0, {{g.sum(std::move(rest)), count}}});
        }
        term.exponent = term.exponent + count;
        term.regular = regular;
    }
    return taken;
} catch (const no_derivative& problem) {
    throw limit_reached(std::string(problem.what()) + ", which a principal value or finite part needs here");
}

/// A primitive in u of the terms. With log u = l - shift, it has no constant term as a function of u and l:
///
///     int u^-1 log^k u = (log^(k+1) u - (-shift)^(k+1)) / (k + 1),
///     int u^(s-1) log^k u = u^s log^k u / s - (k / s) int u^(s-1) log^(k-1) u.
///
/// A twist is the imaginary part of s.
expr primitive_of(const std::vector<local_term>& terms, expr shift, context& shared) {
    const expr u = shared.nodes.variable();
    const expr log_u = log(abs(u));
    std::vector<operand> sum;
    for (const auto& [exponent, log_power, coefficient, twist, is_sine] : terms) {
        const complex_expr s{exponent + 1, twist ? twist : shared.nodes.number(0)};
        if (!twist && shared.sign(s.real) == 0) {
            const expr rise = power(log_u, log_power + 1) - power(-shift, log_power + 1);
            sum.push_back({coefficient * rise, rational(1, log_power + 1)});
            continue;
        }
        complex_expr factor{cos(s.imaginary * log_u), sin(s.imaginary * log_u)};
        expr size = coefficient * power(u, s.real);
        for (int k = log_power; k >= 0; size = -k * size, --k) {
            factor = factor * complex_expr{s.real / norm(s), -s.imaginary / norm(s)};
            sum.push_back({size * (is_sine ? factor.imaginary : factor.real) * power(log_u, k)});
        }
    }
    return shared.nodes.sum(std::move(sum));
}

/// The terms as a function of the distance r = speed u^q along the path, Jacobian included.
std::vector<dropped_term> by_distance(const std::vector<local_term>& terms, long q, expr speed) {
    std::vector<dropped_term> dropped;
    for (const local_term& term : terms) {
        const int log_power = term.log_power;
        const expr s = (term.exponent + 1) / q;
        expr factor = term.regular * power(speed, -s) / rational(q).power(log_power + 1);
        for (int k = log_power; k >= 0; factor = rational(-k, log_power - k + 1) * factor * log(speed), --k) {
            if (!factor->is_zero()) dropped.push_back({s - 1, k, factor});
        }
    }
    return dropped;
}

expr closed_part_at(const piece& part, expr u, context& shared) {
    return shared.sign(u) == 0 ? number_like(u, 0) : substitute(part.closed_part, u);
}

void close_with(expr primitive, piece& part, context& shared) {
    part.closed_part = primitive;
    for (const expr end : {part.lower, part.upper}) {
        part.closed_size += accurate_constant(closed_part_at(part, end, shared), 8).lower();
    }
}

expr speed_on(const segment& whole, graph& g) { return whole.route != nullptr ? whole.route->speed : g.number(1); }

/// The constant with a common factor taken out of each sum within a product, so that (-a - b) c + (a + b) c is 0.
expr with_primitive_sums(expr constant) {
    graph& g = *constant->owner;
    expr_map<expr> image;
    for (const expr e : nodes_of({constant}, true)) {
        const expr rebuilt = with_operands_from(e, image);
        const operand scaled = split_coefficient(rebuilt);
        if (scaled.term->kind != op::product) {
            image.emplace(e, rebuilt);
            continue;
        }
        std::vector<operand> factors{{g.number(scaled.weight)}};
        for (const auto& [base, exponent] : scaled.term->operands) {
            const rational leading = base->kind == op::sum ? base->operands.back().weight : 1;
            factors.push_back({base / leading, exponent});
            factors.push_back({g.number(leading), exponent});
        }
        image.emplace(e, g.product(factors));
    }
    return image.at(constant);
}

/// Whether the variable of a tail is |x|, or the reciprocal of the distance from its far end.
bool is_in_distance(const segment& tail) {
    const expr to_x = tail.map->to_x;
    const expr distance = tail.upper.x ? 1 / (to_x - tail.upper.x) : to_x;
    return distance == to_x->owner->variable() || distance == -to_x->owner->variable();
}

/// A segment with finite ends in x, with x as its variable again.
segment in_x(const segment& whole, context& shared) {
    const chart& map = *whole.map;
    const placement range = whole.where();
    segment plain = change_variable(whole, map.from_x, map.to_x, range.low, range.high, !map.rises);
    const expr integrand = transform(plain.map->integrand, [](expr e) {  // e^(w log u) is u^w again
        if (!e->is(exp_fn)) return e;
        expr powers = number_like(e, 1);
        expr exponent = e->argument();
        for (const auto& [term, weight] : terms_of(exponent)) {
            if (!term->is(log_fn) || term->is_constant) continue;
            powers = powers * power(term->argument(), weight);
            exponent = exponent - weight * term;
        }
        return powers * exp(exponent);
    });
    const expr x = shared.nodes.variable();
    plain.map =
        std::make_shared<chart>(chart{.integrand = integrand, .to_x = x, .from_x = x, .may_cancel = map.may_cancel});
    return plain;
}

bool have_same_anchor(const piece& a, const piece& b, context& shared) {
    const strand* first = a.where.route;
    const strand* second = b.where.route;
    if (first == second) return shared.compare(a.anchor, b.anchor) == 0;
    const auto agree = [&](expr strand::*coordinate) {
        return shared.compare(substitute(first->*coordinate, a.anchor), substitute(second->*coordinate, b.anchor)) == 0;
    };
    return first->is_imaginary == second->is_imaginary && agree(&strand::real) && agree(&strand::imaginary);
}

/// The strongest of the terms that is not cancelled by others, if there is one.
std::optional<dropped_term> uncancelled(const std::vector<dropped_term>& terms, context& shared) {
    std::vector<dropped_term> sums;
    for (const dropped_term& term : terms) {
        const auto like = std::find_if(sums.begin(), sums.end(), [&](const dropped_term& known) {
            return known.log_power == term.log_power && shared.compare(known.exponent, term.exponent) == 0;
        });
        if (like == sums.end()) {
            sums.push_back(term);
        } else {
            like->coefficient = like->coefficient + term.coefficient;
        }
    }
    std::optional<dropped_term> worst;
    for (const dropped_term& sum : sums) {
        if (worst && shared.compare(sum.exponent, worst->exponent) >= 0) continue;
        const std::optional<int> sign = shared.sign(with_primitive_sums(sum.coefficient));
        if (!sign) throw limit_reached("it cannot be told whether the two sides of a singular point cancel");
        if (*sign != 0) worst = sum;
    }
    return worst;
}

}  // namespace

bool is_cut_off(const local_form& form, const endpoint& end, context& shared) {
    return drops_powers_at(end, shared) &&
           std::any_of(form.terms.begin(), form.terms.end(),
                       [&](const local_term& term) { return !is_integrable(term.exponent, shared); });
}

std::optional<std::vector<segment>> ungraded(const segment& whole, context& shared) {
    constexpr long longest_graded = 6;  // in x, a longer one might be graded again
    const chart& map = *whole.map;
    if (shared.sense == formula::sense::ordinary || map.logarithms != 1 || map.is_straightened) return std::nullopt;
    if (!whole.lower.x || !whole.upper.x) return std::nullopt;
    if (constant_at(whole.upper.at - whole.lower.at, probe_bits) < longest_graded) return {{in_x(whole, shared)}};
    return whole.split({(whole.lower.at + whole.upper.at) / 2});
}

std::optional<std::vector<segment>> in_variable_of_cut(const segment& whole, const endpoint& end, int side,
                                                       context& shared) {
    const expr t = shared.nodes.variable();
    const chart& map = *whole.map;
    const expr x = substitute(map.to_x, end.at + side * t);
    const expr distance = end.x ? x - end.x : 1 / x;
    if (distance == t || distance == -t) return std::nullopt;
    if (!end.x || shared.sign(substitute(derivative(map.to_x), end.at)).value_or(0) == 0) {
        throw limit_reached("the integrand is not integrable at " + describe_place(end.x, shared) +
                            ", and the powers found there are not those of the distance at which it is cut off");
    }
    if (!whole.lower.x || !whole.upper.x) return whole.split({(whole.lower.at + whole.upper.at) / 2});
    return {{in_x(whole, shared)}};
}

piece cut_off_piece(const segment& whole, const local_form& form, const endpoint& end, int side, context& shared) {
    local_form rest = form;
    const std::vector<local_term> taken = take_out_divergent_terms(rest, shared);
    piece part = anchored_piece(whole, rest, end.at, side);
    // The cut is at speed u^q = epsilon, or at speed / u^q = R.
    const expr speed = speed_on(whole, shared.nodes);
    part.anchor = end.x;
    close_with(primitive_of(taken, log(speed) / (end.x ? form.ramification : -form.ramification), shared), part,
               shared);
    part.dropped = by_distance(taken, form.ramification, speed);
    return part;
}

std::optional<piece> piece_across_pole(const segment& whole, const resolved_formula& formula, expr pole,
                                       context& shared) {
    const expr t = shared.nodes.variable();
    if (shared.sense == formula::sense::ordinary || whole.map->to_x != t || !formula.needs.signs.empty())
        return std::nullopt;
    // The form is found for t > 0. It holds for t < 0 too if only divisors vanish at the point.
    for (const guard& condition : guards_of({formula.value}, formula.needs)) {
        if (condition.demand == guard::kind::off_cut && shared.sign(substitute(condition.value, pole)) != 1) {
            return std::nullopt;
        }
    }
    // A node may lie in the middle, where the regular part is 0/0.
    if (constant_at(whole.lower.at + whole.upper.at - 2 * pole, probe_bits).contains_zero()) return std::nullopt;
    local_form form = form_at(formula, pole, 1, shared);
    const bool is_laurent_series = form.result == local_form::outcome::found && form.ramification == 1 &&
                                   form.needs.signs.empty() && form.terms.size() == 1 && form.terms[0].log_power == 0 &&
                                   form.terms[0].exponent->is_integer();
    if (!is_laurent_series || is_integrable(form.terms[0].exponent, shared)) return std::nullopt;
    std::vector<local_term> taken = take_out_divergent_terms(form, shared);
    piece part = anchored_piece(whole, form, pole, 1);
    const expr speed = speed_on(whole, shared.nodes);
    part.anchor = pole;
    close_with(primitive_of(taken, log(speed), shared), part, shared);
    std::erase_if(taken, [](const local_term& term) { return !term.exponent->value.is_even(); });
    for (local_term& term : taken) term.regular = 2 * term.regular;
    part.dropped = by_distance(taken, 1, speed);
    return part;
}

bool grows_for_cutting(const segment& tail, context& shared) {
    if (!drops_powers_at(tail.upper, shared) || !is_in_distance(tail)) return false;
    tail_formula formula(tail, shared);
    return formula.far.diverges(formula.value);
}

/// Any sum of powers may be taken out, and the parts still add up. So the expansion need only hold far out.
std::optional<std::vector<segment>> powers_and_rest(const segment& tail, tail_formula& formula, context& shared) {
    if (!drops_powers_at(tail.upper, shared) || !is_in_distance(tail)) return std::nullopt;
    graph& g = shared.nodes;
    expr powers = g.number(0);
    for (int count = 0; count < most_dropped_powers; ++count) {
        const std::optional<scale_term> term = formula.far.first_term(formula.value - powers);
        if (!term || !term->exact || term->size.exponent || term->size.powers[2]) break;
        const auto [exponent, logarithms, unused] = term->size.powers;
        if (logarithms && (!logarithms->is_integer() || logarithms->value < 0)) break;
        if (exponent && shared.sign(exponent + 1).value_or(-1) < 0) break;
        powers = powers + term->exact * as_formula(term->size, g);
    }
    if (powers->is_zero()) return std::nullopt;
    return {{with_integrand(tail, powers), with_integrand(tail, formula.value - powers + formula.domain)}};
}

std::vector<ball> closed_integrals(const piece& part, std::vector<expr> cuts, const magnitude& tolerance,
                                   context& shared) {
    cuts.push_back(part.upper);
    std::vector<ball> integrals;
    for (const expr cut : cuts) {
        const expr integral = closed_part_at(part, cut, shared) - closed_part_at(part, part.lower, shared);
        const magnitude size = accurate_constant(integral, 8).upper();
        const long bits = static_cast<long>(std::clamp((size / tolerance).log2(), 0.0, 1e7)) + 8;
        integrals.push_back(accurate_constant(integral, checked_precision(bits)));
    }
    return integrals;
}

void check_cancellation(const std::deque<piece>& pieces, context& shared) {
    std::vector<const piece*> open;
    for (const piece& part : pieces) {
        if (!part.dropped.empty()) open.push_back(&part);
    }
    while (!open.empty()) {
        const piece& first = *open.front();
        std::vector<dropped_term> terms;
        std::erase_if(open, [&](const piece* part) {
            const bool is_here = have_same_anchor(first, *part, shared);
            if (is_here) terms.insert(terms.end(), part->dropped.begin(), part->dropped.end());
            return is_here;
        });
        const std::optional<dropped_term> worst = uncancelled(terms, shared);
        if (!worst) continue;
        shared.route = first.where.route;
        throw no_integral(
            status::divergent,
            "the principal value diverges at " + shared.place(first.anchor) + ": a term like t^" +
                context::describe(worst->exponent) + (worst->log_power > 0 ? " times a power of log t" : "") +
                " at a distance t is not cancelled from the other side. For Hadamard's finite part, use --finite-part",
            first.anchor);
    }
}

}  // namespace antiquad::detail
