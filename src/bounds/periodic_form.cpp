#include "bounds/periodic_form.hpp"

#include <algorithm>
#include <iterator>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "bounds/drift.hpp"
#include "bounds/guards.hpp"

namespace antiquad::detail {
namespace {

constexpr long first_atom = 2;
/// A common period may hold each single one up to so many times.
constexpr long most_repeats = 240;

}  // namespace

periodic_form::periodic_form(expr formula, expr domain, asymptotics& ray, context& shared, expr phase)
    : ray_(ray), shared_(shared), g_(shared.nodes), phase_(phase), formula_(with_atoms(formula)) {
    // A step within a branch is seen in one period only if that branch is taken there.
    std::vector<expr> steps = partial_steps(domain);
    std::ranges::copy_if(nodes_of({domain}), std::back_inserter(steps), [](expr e) { return e->is(select_fn); });
    for (const expr step : steps) {
        if (!ray.has_value(step)) doubtful_steps_.push_back(with_atoms(step));
    }
    for (const atom& each : atoms_) {
        const expr ratio = period_ ? period_ / each.period : g_.number(1);
        const bool fits = ratio->is_number() && ratio->value.bits() < 20;
        const long repeats = fits ? fmpz_get_si(ratio->value.denominator()) : 0;
        if (!fits || repeats * ratio->value > most_repeats || repeats > most_repeats) {
            period_ = {};
            return;
        }
        period_ = repeats * (period_ ? period_ : each.period);
    }
}

double periodic_form::highest_harmonic(expr periodic) {
    double turns = 1;
    for (const atom& each : atoms_)
        turns = std::max(turns, static_cast<double>((period_ / each.period)->value.to_long()));
    for (const expr part : nodes_of({periodic})) {
        const ball angles = is_wave(part) ? range_of(part->argument()) : ball();
        if (angles.is_finite()) turns = std::max(turns, (ball(angles.radius()) / pi<ball>()).to_double());
    }
    return turns;
}

unsigned periodic_form::kinds_of(expr e) {
    if (e->is_constant) return 0;
    if (e->kind == op::variable) return e->value < first_atom ? (e->value.is_zero() ? parameter : slow) : periodic;
    if (const auto known = kinds_.find(e); known != kinds_.end()) return known->second;
    unsigned all = 0;
    for (const operand& item : e->operands) all |= kinds_of(item.term);
    return kinds_[e] = all;
}

expr periodic_form::new_atom(shape form, expr in_x, expr period) {
    const auto known = std::find_if(atoms_.begin(), atoms_.end(), [&](const atom& each) { return each.in_x == in_x; });
    const long index = known - atoms_.begin();
    if (known == atoms_.end()) atoms_.push_back({form, in_x, period});
    return g_.variable(first_atom + index);
}

expr periodic_form::with_atoms(expr formula) {
    // Building a call may move it into a sum, as sin(-u) becomes -sin(u); so the rule is given operands, not calls.
    expr_map<expr> image;
    for (const expr original : nodes_of({formula})) {
        expr e = original == g_.variable() ? g_.variable(1) : with_operands_from(original, image);
        if (!original->is_constant && (is_wave(original) || original->is(floor_fn))) {
            e = atomised(g_.intern({op::call, 0, {{image.at(original->argument())}}, original->callee}));
        }
        image.emplace(original, e);
    }
    return image.at(formula);
}

/// u as slope * x + rest, with the phase for x if there is one.
std::pair<expr, expr> periodic_form::slope_and_rest(expr u) {
    if (phase_) {
        const expr slope = slope_far_out(slow_in_x(u), ray_);
        if (!slope) return {g_.number(0), u};
        return {slope, u - each_term_times(substitute(phase_, g_.variable(1)), slope)};
    }
    std::vector<operand> linear = terms_of(u);
    std::erase_if(
        linear, [&](const operand& item) { return kinds_of(item.term) != slow || polynomial_degree(item.term) != 1; });
    const expr line = g_.sum(std::move(linear));
    return {derivative(slow_in_x(line)), u - line + substitute(line, g_.number(0), 1)};
}

/// A sine, cosine or floor.
expr periodic_form::atomised(expr e) {
    expr u = e->argument();
    if (kinds_of(u) == mixed && polynomial_degree(u) == 1) {  // as in pi (x - sawtooth)
        if (const auto [top, bottom] = normal_form(u); bottom == g_.number(1)) u = top;
    }
    const expr x = g_.variable();
    const auto [slope, rest] = slope_and_rest(u);
    const int sign = shared_.sign(slope).value_or(0);
    if (sign == 0 || (e->is(floor_fn) && (kinds_of(rest) & slow) != 0)) return with_argument(e, u);
    const expr frequency = sign * slope;
    if (e->is(floor_fn)) {
        if (sign < 0 && rest->is_constant) return -1 - atomised(floor_fn(-u));  // but for isolated points
        const expr argument = slope * x + in_x(rest);
        const shape form = rest->is_constant ? shape::sawtooth : shape::other_sawtooth;
        const expr sawtooth = new_atom(form, argument - floor_fn(argument), 1 / frequency);
        atoms_[sawtooth->value.to_long() - first_atom].is_odd_about_zero = rest->is_integer();
        return u - sawtooth;
    }
    const expr period = 2 * g_.pi() / frequency;
    const expr sine = sign * new_atom(shape::sine, sin(frequency * x), period);
    const expr cosine = new_atom(shape::cosine, cos(frequency * x), period);
    return e->is(sin_fn) ? sine * cos(rest) + cosine * sin(rest) : cosine * cos(rest) - sine * sin(rest);
}

/// Replaces each atom at once, and makes variable 1 the variable again.
template <std::invocable<std::size_t> Rule>
expr periodic_form::with_each_atom(expr e, const Rule& rule) {
    expr_map<expr> image;
    for (const expr part : nodes_of({e})) {
        const long index = part->kind == op::variable ? part->value.to_long() : 0;
        image.emplace(part, index >= first_atom ? rule(index - first_atom)
                            : index == 1        ? g_.variable()
                                                : with_operands_from(part, image));
    }
    return image.at(e);
}

expr periodic_form::slow_in_x(expr e) {
    return with_each_atom(
        e, [&](std::size_t k) { return g_.any_value(atoms_[k].form < shape::sawtooth ? span(-1, 1) : span(0, 1)); });
}

expr periodic_form::in_x(expr periodic) {
    return with_each_atom(periodic, [&](std::size_t k) { return atoms_[k].in_x; });
}

ball periodic_form::range_of(expr periodic) { return evaluate(slow_in_x(periodic), 0); }

expr periodic_form::in_two_variables() {
    return with_each_atom(formula_, [&](std::size_t k) { return substitute(atoms_[k].in_x, g_.variable(1)); });
}

expr periodic_form::at_any_phase() {
    expr_map<expr> image;
    for (const expr part : nodes_of({formula_})) {
        const ball range = kinds_of(part) == periodic ? range_of(part) : ball::indeterminate();
        image.emplace(part, range.is_finite() ? g_.any_value(range) : with_operands_from(part, image));
    }
    return slow_in_x(image.at(formula_));
}

/// A sine changes by at most its frequency times the distance.
expr periodic_form::near_phase(const rational& fraction, expr width) {
    return with_each_atom(formula_, [&](std::size_t k) {
        if (atoms_[k].form >= shape::sawtooth) return g_.any_value(span(0, 1));
        const expr frequency = 2 * g_.pi() / atoms_[k].period;
        return substitute(atoms_[k].in_x, fraction * period_) + g_.any_value(span(-1, 1)) * frequency * width;
    });
}

expr periodic_form::at_phase(const rational& fraction) {
    constexpr long narrowness_bits = 30;
    const ball length = accurate_constant(period_, probe_bits);
    const ball stretch = (length * ball(fraction)).widened(length.upper().scaled(-narrowness_bits));
    return with_each_atom(formula_, [&](std::size_t k) {
        const ball values = evaluate(atoms_[k].in_x, stretch);
        return g_.any_value(values.is_finite() ? values : span(-1, 1));
    });
}

bool periodic_form::repeats_its_domain() {
    return std::all_of(doubtful_steps_.begin(), doubtful_steps_.end(), [&](expr step) {
        const std::optional<terms>& parts = terms_in(step);
        return parts && std::all_of(parts->begin(), parts->end(),
                                    [&](const periodic_term& term) { return ray_.has_value(slow_in_x(term.slow)); });
    });
}

/// e with its atoms reflected about 0, or shifted by half the period, or both. Null if they have no formula for that.
expr periodic_form::moved(expr e, bool is_reflected, bool is_shifted) {
    bool is_known = true;
    const expr image = with_each_atom(e, [&](std::size_t k) {
        const expr same = g_.variable(first_atom + static_cast<long>(k));
        const bool is_half_turn = is_shifted && !(period_ / atoms_[k].period)->value.is_even();
        if (atoms_[k].form < shape::sawtooth) {
            return is_half_turn != (is_reflected && atoms_[k].form == shape::sine) ? -same : same;
        }
        const bool moves_plainly = atoms_[k].form == shape::sawtooth && !is_half_turn;
        is_known = is_known && moves_plainly && (!is_reflected || atoms_[k].is_odd_about_zero);
        return is_reflected ? 1 - same : same;
    });
    return is_known ? image : expr();
}

expr periodic_form::least_period() {
    const expr shifted = moved(formula_, false, true);
    return shifted && shifted == moved(formula_, false, false) ? period_ / 2 : period_;
}

expr periodic_form::exact_mean(expr periodic) {
    if (periodic->is_constant) return periodic;
    for (const auto& [reflects, shifts] : {std::pair{true, false}, {false, true}, {true, true}}) {
        const expr image = moved(periodic, reflects, shifts);
        if (image && (image + periodic)->is_zero()) return g_.number(0);
    }
    if (periodic->kind == op::sum) {
        std::vector<operand> means = periodic->operands;
        for (operand& item : means) {
            item.term = exact_mean(item.term);
            if (!item.term) return {};
        }
        return g_.sum(std::move(means), periodic->value);
    }
    // A polynomial in one sawtooth has its mean over [0, 1].
    std::vector<std::size_t> used;
    const expr in_one = with_each_atom(periodic, [&](std::size_t k) { return used.push_back(k), g_.variable(); });
    const std::optional<long> degree = polynomial_degree(in_one);
    if (used.size() != 1 || atoms_[used[0]].form != shape::sawtooth || !degree || *degree > 4 * shared_.bits) return {};
    taylor_expansion series(g_.number(0));
    std::vector<operand> integrals;
    for (int k = 0; k <= *degree; ++k) integrals.push_back({series.coefficient(in_one, k), rational(1, k + 1)});
    return g_.sum(std::move(integrals));
}

}  // namespace antiquad::detail
