#include "bounds/cells/face_form.hpp"

#include <algorithm>

#include "algebra/divided_difference.hpp"
#include "algebra/normal_form.hpp"
#include "algebra/program.hpp"
#include "bounds/domain.hpp"
#include "bounds/resolve.hpp"

namespace antiquad::detail {
namespace {

/// Higher powers of a variable bend the cell too much.
constexpr long highest_face_ramification = 12;
constexpr int highest_face_zero = 24;

/// A variable whose exponent has this sign; -1 if there is none.
int axis_with_sign(const exponent_list& exponents, int sign) {
    const auto* const found = std::ranges::find(exponents, sign, &rational::sign);
    return found == exponents.end() ? -1 : static_cast<int>(found - exponents.begin());
}

face_form times(face_form a, const face_form& b, const rational& n = 1) {
    for (int k = 0; k < most_variables; ++k) a.exponents[k] = a.exponents[k] + n * b.exponents[k];
    a.rest = a.rest * power(b.rest, n);
    return a;
}

/// Carries forms from the leaves up, and throws the first face_obstacle that it meets.
class face_expander final : stretch_view {
public:
    face_expander(variable_set faces, context& shared) : faces_(faces), shared_(shared), g_(shared.nodes) {
        for (int k = 0; k < most_variables; ++k) calculus_.emplace_back(g_.variable(k));
    }

    const face_form& of(expr e) {
        if (const auto known = forms_.find(e); known != forms_.end()) return known->second;
        shared_.work.poll();
        face_form computed = compute(e);
        return forms_[e] = std::move(computed);
    }

private:
    bool is_face_variable(expr e) const { return e->kind == op::variable && faces_[e->value.to_long()]; }

    face_form compute(expr e) {
        face_form result{e};
        if (is_face_variable(e)) result = {g_.number(1)}, result.exponents[e->value.to_long()] = 1;
        if (e->is_constant || e->kind == op::variable) return result;
        if (is_taylor_remainder(e)) return deflated(result);
        if (e->kind == op::sum) return of_sum(e);
        if (e->kind == op::product) return of_product(e);
        if (e->is(defined_fn)) return of(e->argument()), face_form{g_.number(0)};
        if (e->is(select_fn)) return of(resolve_constants(e->parameter(sign_of(e->parameter()) > 0 ? 1 : 2), shared_));
        if (e->is(log_fn)) return of_log(e);
        if (e->is(power_fn)) return of_power(e);
        return e->is(exp_fn) ? of_exponential(e) : of_function(e);
    }

    /// The sign of e in the open cell; 0 if it vanishes.
    int sign_of(expr e) {
        const operand scaled = split_coefficient(of(e).rest);
        int sign = scaled.weight.sign();
        for (const auto& [factor, exponent] : factors_of(scaled.term)) {
            if (factor->is(exp_fn) || factor->is(power_fn)) continue;
            const auto [known, is_new] = signs_.try_emplace(factor);
            if (is_new) known->second = sign_of_factor(factor);
            sign *= exponent.is_even() ? known->second * known->second : known->second;
        }
        return sign;
    }

    int sign_of_factor(expr factor) {
        if (const int sign = factor->is_constant ? 0 : sign_on_cube(factor, shared_); sign != 0) return sign;
        if (vanishes_identically(factor, shared_)) return 0;
        if (!factor->is_constant) throw face_obstacle{.zero = factor};
        if (const std::optional<int> sign = shared_.sign(factor)) return *sign;
        throw limit_reached("the sign of a constant in the formula cannot be told");
    }

    static void require_whole_powers(const exponent_list& exponents) {
        for (int k = 0; k < most_variables; ++k) {
            const fmpz* const degree = exponents[k].denominator();
            if (exponents[k] > 0 && !exponents[k].is_integer() && fmpz_cmp_si(degree, highest_face_ramification) <= 0) {
                throw face_obstacle{.ramification = fmpz_get_si(degree), .axis = k};
            }
        }
    }

    /// The faces on which e is 0, the innermost first.
    std::vector<int> vanishing_faces(expr e) {
        std::vector<int> axes = members_of(faces_ & variables_in(e));
        std::erase_if(axes, [&](int k) {
            const expr start = calculus_[k].on_face(e);
            return !start || start == e || !vanishes_identically(start, shared_);
        });
        return {axes.rbegin(), axes.rend()};
    }

    /// Moves the zeros along faces into the exponents. Taking out one may block another, so each is tried first in
    /// turn.
    face_form deflated(const face_form& form) {
        const std::vector<int> axes = vanishing_faces(form.rest);
        if (axes.empty() || depth_ == highest_face_zero) return form;
        if (vanishes_identically(form.rest, shared_)) return {g_.number(0)};
        face_form result = form;
        for (const int k : axes) {
            try {
                const expr quotient = calculus_[k].difference(form.rest);
                ++depth_;
                result = times({g_.number(1), form.exponents}, of(quotient));
                --depth_;
                result.exponents[k] = result.exponents[k] + 1;
                if (k == axes.back() || vanishing_faces(result.rest).empty()) break;
            } catch (const no_derivative&) {
                continue;
            }
        }
        return result;
    }

    face_form of_sum(expr e) {
        std::vector<face_form> terms;
        if (!e->value.is_zero()) terms.push_back({g_.number(e->value)});
        for (const auto& [term, weight] : e->operands) {
            if (const face_form& form = of(term); !form.rest->is_zero())
                terms.push_back({weight * form.rest, form.exponents});
        }
        if (terms.size() < 2) return terms.empty() ? face_form{g_.number(0)} : terms[0];
        const expr scale = dominant_exponential(terms);
        exponent_list least = terms[0].exponents;
        for (const face_form& term : terms) {
            for (int k = 0; k < most_variables; ++k) least[k] = std::min(least[k], term.exponents[k]);
        }
        std::vector<operand> parts;
        for (face_form& term : terms) {
            for (int k = 0; k < most_variables; ++k) term.exponents[k] = term.exponents[k] - least[k];
            require_whole_powers(term.exponents);
            parts.push_back({scale ? term.whole() / scale : term.whole()});
        }
        const expr sum = g_.sum(std::move(parts));
        return scale ? times({scale, least}, of(sum)) : deflated({sum, least});
    }

    /// The largest factor exp(u) of the terms near the faces, if its u is unbounded; else null.
    expr dominant_exponential(const std::vector<face_form>& terms) {
        constexpr long nearness = 20;
        std::vector<ball> point = sample_;
        for (const int k : members_of(faces_)) point[k] = point[k].scaled(-nearness);
        expr largest;
        std::optional<ball> record;
        for (const face_form& term : terms) {
            expr u = faces_.any() ? split_exponential(term.rest).exponent : expr();
            if (u && axis_with_sign(of(u).exponents, -1) < 0) u = {};
            const ball size = u ? value_at(u, point) : ball(0);
            if (!record || size > *record) record = size, largest = u;
        }
        return largest ? exp(largest) : largest;
    }

    face_form of_product(expr e) {
        face_form total{g_.number(1)};
        for (const auto& [base, exponent] : e->operands) {
            if (exponent.sign() < 0 && sign_of(base) == 0) throw outside_domain(division_by_zero);
            total = times(total, of(base), exponent);
        }
        const operand scaled = split_coefficient(total.rest);
        std::vector<operand> factors = factors_of(scaled.term);
        for (operand& factor : factors) {  // the base of each power is now known to be positive
            if (!factor.term->is(power_fn) || factor.weight.is_one() || factor.term->is_constant) continue;
            factor = {power(factor.term->argument(), factor.weight * factor.term->parameter())};
        }
        return {scaled.weight * g_.product(factors), total.exponents};
    }

    face_form of_log(expr e) {
        const int sign = sign_of(e->argument());
        if (sign <= 0) throw outside_domain(sign < 0 ? std::string(log_fn.domain_fault) : logarithm_of_zero);
        const face_form u = of(e->argument());
        expr logs = g_.number(0);
        for (const int k : members_of(faces_)) logs = logs + u.exponents[k] * log(g_.variable(k));
        if (const auto [exponent, rest] = split_exponential(u.rest); exponent) return of(exponent + logs + log(rest));
        return logs->is_zero() ? deflated({log(u.rest)}) : face_form{logs + log(u.rest)};
    }

    face_form of_power(expr e) {
        const expr base = e->argument();
        const expr exponent = of(e->parameter()).whole();
        if (exponent->is_integer()) return of(power(base, exponent));
        const int sign = sign_of(base);
        if (sign < 0) {
            if (const auto whole = exponent->is_constant ? shared_.as_integer(exponent) : std::nullopt) {
                return of(power(base, *whole));
            }
            reject(power(base, exponent));
        }
        if (sign == 0 && sign_of(exponent) < 0) throw outside_domain(division_by_zero);
        if (sign == 0) return {g_.number(sign_of(exponent) == 0 ? 1 : 0)};
        if (!exponent->is_constant) return of(exp(exponent * log(base)));
        const face_form u = of(base);
        face_form result{power(u.rest, exponent)};
        for (const int k : members_of(faces_)) result = times(result, face_power(k, u.exponents[k] * exponent));
        return result;
    }

    face_form face_power(int k, expr exponent) {
        face_form result{exponent->is_number() ? g_.number(1) : power(g_.variable(k), exponent)};
        if (exponent->is_number()) result.exponents[k] = exponent->value;
        return result;
    }

    /// An argument must be bounded, or tend to infinity at each face where it is not.
    void check_argument(const face_form& u) {
        const int falling = axis_with_sign(u.exponents, 1);
        const int rising = axis_with_sign(u.exponents, -1);
        if (falling >= 0 && rising >= 0) throw face_obstacle{.corner = variable_set().set(falling).set(rising)};
        require_whole_powers(u.exponents);
    }

    /// exp(c log t + u) = t^c exp(u)
    face_form of_exponential(expr e) {
        const face_form u = of(e->argument());
        for (const int k : members_of(faces_)) {
            const std::vector<expr> linear = coefficients_in(u.whole(), log(g_.variable(k)), 1);
            if (linear.size() != 2 || axis_with_sign(of(linear[1]).exponents, -1) >= 0) continue;
            if (!holds_any(linear[1], is_log_of_variable)) return times(face_power(k, linear[1]), of(exp(linear[0])));
        }
        check_argument(u);
        for (const int k : members_of(faces_)) {  // its sign matters only where it is large
            const expr far = u.exponents[k] < 0 ? calculus_[k].on_face(u.rest) : expr();
            if (far && sign_on_cube(far, shared_) == 0) sign_of(e->argument());
        }
        const std::vector<operand> parts = terms_of(u.rest);
        const bool is_falling = u.rest->kind == op::sum && u.rest->value <= 0 &&
                                std::ranges::all_of(parts, [](const operand& item) { return item.weight < 0; });
        if (!is_falling || axis_with_sign(u.exponents, -1) < 0) return {exp(u.whole())};
        const expr scale = face_form{g_.number(1), u.exponents}.whole();  // multiplied out, each term bounds tightly
        std::vector<operand> terms{{scale, u.rest->value}};
        for (const auto& [term, weight] : u.rest->operands) terms.push_back({term * scale, weight});
        return {exp(g_.sum(std::move(terms)))};
    }

    face_form of_function(expr written) {
        const function_record& function = *written->callee;
        if (!function.is_piecewise && holds_any(written->argument(), is_piecewise)) {  // it may stay at a branch point
            const expr settled = of(written->argument()).whole();
            if (settled->is_constant) return of(resolve_constants(with_argument(written, settled), shared_));
        }
        if (function.on_stretch != nullptr && (function.is_piecewise || function.cuts != nullptr)) {
            if (const expr local = function.on_stretch(written, *this); local != written) return of(local);
        }
        std::vector<operand> arguments = written->operands;
        for (operand& item : arguments) item.term = of(item.term).whole();
        if (function.is_piecewise) throw face_obstacle{.zero = arguments.back().term};
        const face_form u = of(written->argument());
        const bool is_unbounded = axis_with_sign(u.exponents, -1) >= 0;
        if (!is_wave(written) || !is_unbounded) check_argument(u);
        const bool has_identities = written->has_constant_parameters();
        if (is_unbounded && has_identities && function.at_infinity != nullptr) {
            const int k = axis_with_sign(u.exponents, -1);
            const expr far_part = calculus_[k].on_face(u.rest);  // the identity may be singular where the argument is 0
            if (far_part && sign_on_cube(far_part, shared_) != 0 && sign_on_cube(u.rest, shared_) == 0)
                throw face_obstacle{.axis = k};
            if (const expr far = function.at_infinity(written, sign_of(written->argument()))) return of(far);
        }
        for (const expr cut : cuts_of(written)) {
            if (sign_of(cut) < 0 && !function.domain_fault.empty()) {
                const expr settled = g_.call(function, arguments);
                if (settled->is(function) && !cuts_of(settled).empty()) reject(settled);
                return of(settled);
            }
            const int k = axis_with_sign(of(cut).exponents, 1);
            const expr point = k >= 0 && has_identities ? calculus_[k].on_face(u.whole()) : expr();
            if (!point || !point->is_constant || function.at_singular_point == nullptr) continue;
            const expr margin = rational(1, 4) - power(u.whole() - point, 2);  // the identity may not reach further
            if (sign_on_cube(margin, shared_) != 1) throw face_obstacle{.axis = k};
            if (const expr near = function.at_singular_point(written, point)) return of(near);
        }
        return deflated({g_.call(function, std::move(arguments))});
    }

    /// For a call that is on its cut throughout the cell.
    [[noreturn]] void reject(expr call) {
        if (call->is_function()) check_domain(call, *this);
        throw limit_reached(
            "a function is taken where only a whole exponent or parameter gives it a value, and it cannot "
            "be told whether that is whole");
    }

    const ball& value(expr e) override { return values_[e] = value_at(e, sample_); }
    ball value_to_units(expr e) override { return value(e); }
    std::vector<ball> end_values(expr) override { return {}; }
    int side_beyond(expr, const ball&) override { return 0; }
    std::optional<int> sign(expr e) override { return value(e).sign() != 0 ? value(e).sign() : sign_of(e); }
    std::optional<int> assume_sign(expr e) override { return sign_of(e); }
    long bits() const override { return shared_.bits; }

    variable_set faces_;
    context& shared_;
    graph& g_;
    std::vector<face_calculus> calculus_;
    std::vector<ball> sample_ = generic_point();
    expr_map<face_form> forms_;
    expr_map<int> signs_;
    expr_map<ball> values_;
    int depth_ = 0;
};

}  // namespace

expr face_form::whole() const {
    expr result = rest;
    for (int k = 0; k < most_variables; ++k) {
        if (!exponents[k].is_zero()) result = result * power(rest->owner->variable(k), exponents[k]);
    }
    return result;
}

std::variant<face_form, face_obstacle> find_face_form(expr e, variable_set faces, context& shared) try {
    const ball_precision scope(probe_bits);
    return face_expander(faces, shared).of(e);
} catch (const face_obstacle& obstacle) {
    return obstacle;
}

std::vector<ball> generic_point() {
    std::vector<ball> point;
    for (const double t : {0.4619, 0.5873, 0.3947, 0.6421, 0.4283, 0.5351}) point.push_back(ball::from_double(t));
    return point;
}

ball value_at(expr e, const std::vector<ball>& point) {
    const program code({e});
    evaluator<ball> machine(code, ball_bits);
    machine.run(point);
    return machine.output();
}

bool vanishes_identically(expr e, context& shared) {
    if (e->is_number()) return e->is_zero();
    std::vector<ball> point = generic_point();
    if (const ball value = value_at(e, point); value.is_finite() && !value.contains_zero()) return false;
    if (expands_to_zero(e)) return true;
    for (int trial = 0; trial < 2; ++trial) {
        std::vector<expr> images;
        for (ball& t : point) images.push_back(shared.nodes.number(t.exact_midpoint())), t = (t * t).midpoint();
        if (shared.sign_if_decided(substitute_all(e, images)) != 0) return false;
    }
    if (!e->is_constant) shared.nodes.assumed_zeros.push_back(e);
    return true;
}

}  // namespace antiquad::detail
