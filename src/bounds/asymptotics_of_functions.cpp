// The expansion of a function from that of its argument, by what its record knows.

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "bounds/asymptotics.hpp"
#include "bounds/guards.hpp"

namespace antiquad::detail {
namespace {

/// Taylor's polynomial is used for an offset up to this. Beyond it, its terms are larger than their sum.
constexpr double largest_taylor_offset = 0.25;
/// Higher whole powers of a sum are taken relative to its leading term.
constexpr long highest_multiplied_power = 4;

/// The scale z, log z or log log z.
scale level_scale(std::size_t level, graph& g) {
    scale size;
    size.powers.at(level) = g.number(1);
    return size;
}

}  // namespace

/// The values of a function of the variable. In a sector it is also proved analytic on the box, unless that is
/// real: an analytic function with real values is constant.
complex_ball asymptotics::image(expr function, const complex_ball& box) const {
    if (!box.is_finite()) return box;
    return is_ray() || box.is_real() ? evaluate(function, box.real()) : analytic_image(function, box);
}

/// v, where u is its exact leading term times 1 + v, and v is small.
std::optional<expansion> asymptotics::relative_to_leader(const expansion& u) {
    if (u.empty() || !u.front().exact) return std::nullopt;
    const scale_term inverse{scale() / u.front().size, ball(1) / u.front().box, 1 / u.front().exact};
    const maybe v = product(expansion(u.begin() + 1, u.end()), expansion{inverse});
    return v && range_of(*v).upper() <= magnitude(largest_taylor_offset) ? v : std::nullopt;
}

/// In a sum whose terms have no negative real part, one that keeps it from 0 when larger ones vanish. In a sector that
/// must be its constant. Else null.
expr asymptotics::positive_addend(expr sum) {
    if (sum->kind != op::sum || sum->value < 0) return {};
    expr positive = sum->value > 0 ? g_.number(sum->value) : expr();
    for (const auto& [term, weight] : sum->operands) {
        const std::optional<scale_term> whole = flattened(of(weight * term));
        if (!whole || !(real_direction(*whole) >= 0)) return {};
        if (!positive && is_ray() && whole->box.real() > 0) positive = weight * term;
    }
    return positive;
}

asymptotics::maybe asymptotics::of_power(expr base, expr exponent) {
    const maybe& u = of(base);
    if (!u) return u;
    if (u->empty()) return shared_.sign(exponent) == 1 ? u : std::nullopt;
    const bool is_whole = exponent->is_integer();
    const expr x = g_.variable();
    if (is_whole && u->size() > 1 && exponent->value > 1 && exponent->value <= highest_multiplied_power) {
        maybe result = u;
        for (long k = 1; k < exponent->value.to_long(); ++k) result = product(result, u);
        const bool keeps_sign = !exponent->value.is_even() || sign_of(result) > 0;
        if (keeps_sign || !flattened(u)) return result;
    }
    if (const maybe v = relative_to_leader(*u); v && (is_whole || u->front().box.real() > 0)) {
        const expansion size{{raised(u->front().size, exponent), ball(1), g_.number(1)}};
        maybe leader = product(size, constant(power(u->front().exact, exponent)));
        if (v->empty()) return leader;
        if (maybe rest = by_taylor(power(x, exponent), g_.number(1), *v)) return product(leader, rest);
    }
    if (const std::optional<scale_term> whole = flattened(u)) {
        const complex_ball box = image(power(x, exponent), whole->box);
        if (box.is_finite()) return expansion{{raised(whole->size, exponent), box}};
    }
    const expr least = shared_.sign(exponent) == -1 ? positive_addend(base) : expr();
    const complex_ball ratio = is_ray() ? span(0, 1) : box_within(magnitude(1));
    return least ? product(of_power(least, exponent), expansion{{{}, ratio}}) : std::nullopt;
}

asymptotics::maybe asymptotics::of_log(expr u) {
    const maybe& terms = of(u);
    const std::optional<scale_term> whole = flattened(terms);
    if (!terms || !whole) return std::nullopt;
    const expr function = log(g_.variable());
    maybe result;
    if (const maybe v = relative_to_leader(*terms); v && terms->front().box.real() > 0) {
        result = sum(constant(log(terms->front().exact)), by_taylor(function, g_.number(1), *v));
    }
    if (!result) result = normalised({{{}, image(function, whole->box)}});
    if (const expr least = result || !is_ray() ? expr() : positive_addend(u)) {  // 0 <= log v <= 16 v^(1/16) for v >= 1
        return of(log(least) + g_.any_value(span(0, 16)) * power(u / least, rational(1, 16)));
    }
    const scale& size = whole->size;
    if (size.exponent) result = sum(result, of(size.exponent));
    for (std::size_t j = 0; j < size.powers.size(); ++j) {
        if (!size.powers[j]) continue;
        if (j > 0 && !(levels_[j] >= 1)) return std::nullopt;
        // log log log z has no scale of its own; its modulus is below that of log log z.
        const scale_term logarithm = j < 2 ? scale_term{level_scale(j + 1, g_), ball(1), g_.number(1)}
                                           : scale_term{level_scale(2, g_), box_within(magnitude(1))};
        if (j < 2 && !(levels_[j + 1] > 0)) return std::nullopt;
        result = sum(result, product(constant(size.powers[j]), expansion{logarithm}));
    }
    return result;
}

/// The unbounded terms make the scale, and the rest go through Taylor's theorem.
asymptotics::maybe asymptotics::of_exp(expr e, const expansion& u) {
    const expansion whole{{{{}, e->argument()}, ball(1), g_.number(1)}};
    scale size;
    expansion bounded;
    for (const scale_term& term : u) {
        if (trend(term.size).value_or(1) <= 0) {
            bounded.push_back(term);
        } else if (!term.exact) {
            return whole;
        } else if (term.size == level_scale(1, g_) || term.size == level_scale(2, g_)) {
            size.powers[term.size.powers[1] ? 0 : 1] = term.exact;
        } else {
            size = size * scale{{}, term.exact * as_formula(term.size, g_)};
        }
    }
    const maybe rest = of_bounded(exp(g_.variable()), bounded);
    if (!rest || rest->empty() || rest->front().box.contains_zero()) return whole;
    return product(rest, expansion{{size, ball(1), g_.number(1)}});
}

/// F(c + v) = sum_(k < n) F_k(c) v^k + v^n times an average of F_n between c and c + v.
asymptotics::maybe asymptotics::by_taylor(expr function, expr centre, const expansion& v) try {
    if (v.empty()) return constant(substitute(function, centre));
    const complex_ball offsets = range_of(v);
    const ball middle = accurate_constant(centre, probe_bits);
    const complex_ball region = tight_sum(middle, complex_ball(span(offsets.real(), 0), span(offsets.imaginary(), 0)));
    if (!image(function, region).is_finite()) return std::nullopt;
    const int terms = static_cast<int>(depth_);
    const complex_ball last = image(taylor_expansion(g_.variable()).coefficient(function, terms), region);
    if (!last.is_finite()) return std::nullopt;
    taylor_expansion series(centre);
    std::vector<maybe> coefficients(terms + 1, expansion{{{}, last}});
    for (int k = 0; k < terms; ++k) coefficients[k] = constant(series.coefficient(function, k));
    return polynomial(coefficients, v);
} catch (const no_derivative&) {
    return std::nullopt;
}

asymptotics::maybe asymptotics::of_bounded(expr function, const expansion& u) {
    const bool has_limit = !u.empty() && u.front().size.is_one();
    if (!has_limit || u.front().exact) {
        const expr centre = has_limit ? u.front().exact : g_.number(0);
        const expansion v(u.begin() + (has_limit ? 1 : 0), u.end());
        const magnitude reach = range_of(v).upper();
        if (reach <= magnitude(largest_taylor_offset)) {
            if (maybe series = by_taylor(function, centre, v)) return series;
            // With no derivative to hand, Cauchy's estimate on a disc of twice the reach bounds the slope.
            const magnitude radius = std::max(reach.scaled(1), magnitude(largest_taylor_offset / 4));
            const complex_ball disc = complex_ball(accurate_constant(centre, probe_bits)).widened(radius);
            const complex_ball values = analytic_image(function, disc);
            const expansion slope{{{}, box_within(values.radius().scaled(2) / radius)}};
            if (values.is_finite()) return sum(constant(substitute(function, centre)), product(slope, v));
        }
    }
    return normalised({{{}, image(function, range_of(u))}});
}

asymptotics::maybe asymptotics::of_large(expr e, const expansion& u) {
    const function_record& function = *e->callee;
    const int side = sign_of(u);
    if (side == 0) return std::nullopt;
    if (function.series_at_infinity == nullptr) {
        const expr form = function.at_infinity != nullptr ? function.at_infinity(e, side) : expr();
        return form ? of(form) : std::nullopt;
    }
    const std::optional<scale_term> whole = flattened(u);
    const maybe inverse = of_power(e->argument(), g_.number(-1));
    if (side < 0 || !whole || !inverse) return std::nullopt;
    const complex_ball direction = tight_product(whole->box, direction_of(whole->size));
    const power_bound smallness = bound_of(scale() / whole->size, 0);
    if (!(direction.real() > 0) || direction.imaginary().upper() > direction.real().lower()) return std::nullopt;
    if (!smallness.factor.is_finite() || !(smallness.excess <= 0)) return std::nullopt;
    const magnitude least = (ball(whole->box.lower()) / ball(smallness.factor)).lower();
    const std::optional<asymptotic_series> series = function.series_at_infinity(e, static_cast<int>(depth_), least);
    if (!series) return std::nullopt;
    std::vector<maybe> coefficients;
    for (const expr coefficient : series->coefficients) coefficients.push_back(constant(coefficient));
    coefficients.push_back(normalised({{{}, box_within(series->remainder)}}));
    return polynomial(coefficients, *inverse);
}

/// On the ray, the values of a call on the ranges of its operands.
asymptotics::maybe asymptotics::of_bounded_operands(expr e) {
    std::vector<ball> ranges;
    std::vector<std::size_t> in_order;
    for (const operand& item : e->operands) {
        in_order.push_back(ranges.size());
        if (!is_ray() || !ranges.emplace_back(range_of(*of(item.term)).real()).is_finite()) return std::nullopt;
    }
    return normalised({{{}, e->callee->real({*e, ranges.data(), in_order.data()})}});
}

asymptotics::maybe asymptotics::by_majorant(expr e) {
    if (!is_ray() || e->callee->majorant == nullptr) return std::nullopt;
    return product(of(e->callee->majorant(e)), expansion{{{}, span(-1, 1)}});
}

asymptotics::maybe asymptotics::of_piecewise(expr e, const expansion& u) {
    if (e->is(defined_fn)) return expansion();
    if (!is_ray()) return std::nullopt;
    const int sign = sign_of(u);
    if (e->is(abs_fn) && sign != 0) return product(u, constant(g_.number(sign)));
    if (e->is(sign_fn) && sign != 0) return constant(g_.number(sign));
    if (e->is(abs_fn)) {
        const std::optional<scale_term> whole = flattened(u);
        expansion sizes = whole ? expansion{*whole} : u;
        for (scale_term& term : sizes) term = {term.size, between({}, term.box.upper())};
        return normalised(sizes);
    }
    if (const complex_ball box = image(with_variable(e), range_of(u)); box.is_finite()) {
        return box.is_exact() ? constant(dyadic(box.real(), g_)) : expansion{{{}, box}};
    }
    if (!e->is(floor_fn)) return by_majorant(e);
    endless_.push_back(e);
    return sum(u, expansion{{{}, span(-1, 0)}});
}

/// In a sector only a phase that grows no faster than log z keeps a bounded imaginary part.
asymptotics::maybe asymptotics::of_wave(expr e, const expansion& u) {
    endless_.push_back(e);
    if (is_ray()) return expansion{{{}, span(-1, 1)}};
    magnitude height;
    for (const scale_term& term : u) {
        // The imaginary part of (log z)^k, for 0 < k <= 1, and of log log z is below twice the angle.
        const expr k = term.size.powers[1];
        const bool is_low_power =
            k && term.size == scale{{expr(), k}} && k->is_number() && k->value > 0 && k->value <= 1;
        const bool is_log = term.exact && (is_low_power || term.size == level_scale(2, g_));
        if (is_log && !(levels_[1] >= 1)) return std::nullopt;
        height += is_log ? term.box.upper() * angle_.scaled(1) : range_of(expansion{term}).upper();
    }
    return normalised({{{}, box_within(exp(ball(height)).upper())}});
}

asymptotics::maybe asymptotics::of_call(expr e) {
    if (e->is(narrowed_fn)) return of(e->argument());
    if (e->is(select_fn)) {
        const int sign = sign_of(of(e->parameter()));
        if (!of(e->parameter()) || !is_ray()) return std::nullopt;
        return sign != 0 ? of(e->parameter(sign > 0 ? 1 : 2)) : by_majorant(e);
    }
    const expr argument = e->argument();
    if (e->is(power_fn)) {
        if (e->parameter()->is_constant) return of_power(argument, e->parameter());
        return sign_of(of(argument)) > 0 ? of(as_exponential(argument, e->parameter())) : std::nullopt;
    }
    if (e->is(log_fn)) return of_log(argument);
    const auto has_terms = [this](const operand& item) { return of(item.term).has_value(); };
    const maybe& u = of(argument);
    if (!std::all_of(e->operands.begin(), e->operands.end(), has_terms) || !u) {
        if (is_wave(e) || e->is(floor_fn)) endless_.push_back(e);
        return std::nullopt;
    }
    if (!e->has_constant_parameters()) {
        const maybe bounded = of_bounded_operands(e);
        return bounded ? bounded : by_majorant(e);
    }
    if (e->is(exp_fn)) return of_exp(e, *u);
    if (is_piecewise(e)) return of_piecewise(e, *u);
    const auto is_bounded = [this](const scale_term& term) { return trend(term.size).value_or(1) <= 0; };
    if (!std::all_of(u->begin(), u->end(), is_bounded)) {
        const maybe large = is_wave(e) ? of_wave(e, *u) : of_large(e, *u);
        return large ? large : by_majorant(e);
    }
    const expr function = with_variable(e);
    const expr limit = !u->empty() && u->front().size.is_one() ? u->front().exact : g_.number(0);
    if (limit && e->callee->at_singular_point != nullptr) {
        for (const expr cut : cuts_of(function)) {
            if (shared_.sign(substitute(cut, limit)) != 0) continue;
            const std::optional<rational> whole = shared_.as_integer(limit);
            if (const expr form = e->callee->at_singular_point(e, whole ? g_.number(*whole) : limit); form && of(form))
                return of(form);
        }
    }
    const maybe bounded = of_bounded(function, *u);
    return bounded ? bounded : by_majorant(e);
}

}  // namespace antiquad::detail
