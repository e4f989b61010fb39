#include "functions/complex/split.hpp"

#include <algorithm>

#include "algebra/program.hpp"
#include "functions/complex/forms.hpp"
#include "functions/complex/parts.hpp"
#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

/// A higher whole power is taken in polar form, as its expansion would cancel.
constexpr long highest_expanded_power = 24;

complex_expr whole_power(const complex_expr& z, long n) {
    if (n == 1) return z;
    const complex_expr half = whole_power(z, n / 2);
    return n % 2 == 0 ? half * half : half * half * z;
}

/// An angle whose tangent is e, if e is written as a tangent or a cotangent; else null. It spares a modulus the hidden
/// 1 in cos^2 + sin^2.
expr angle_with_tangent(expr e) {
    const operand scaled = split_coefficient(e);
    const std::vector<operand> factors = factors_of(scaled.term);
    if (factors.size() != 2 || !is_wave(factors[0].term)) return {};
    const expr u = factors[0].term->argument();
    for (const expr angle : {u, -u, pi_like(e) / 2 - u, pi_like(e) / 2 + u}) {
        if (sin(angle) / cos(angle) == e) return angle;
    }
    return {};
}

/// scale e^(i angle) rest, for a real scale of either sign. Products are kept so, that their waves may join.
struct polar_form {
    expr scale;
    expr angle;
    complex_expr rest;
    /// The modulus is the product of term^weight. No term is negative, and a weight may be half an integer.
    std::vector<operand> moduli = {};
};

class splitter {
public:
    splitter(graph& owner, const complex_expr& variable)
        : g_(owner), zero_(owner.number(0)), one_(owner.number(1)), variable_(variable) {}

    complex_expr of(expr e) {
        if (const auto known = parts_.find(e); known != parts_.end()) return known->second;
        return parts_[e] = compute(e);
    }

private:
    complex_expr compute(expr e) {
        if (e->kind == op::variable) return variable_;
        if (e->kind == op::sum) {
            std::vector<operand> real;
            std::vector<operand> imaginary;
            for (const auto& [term, weight] : e->operands) {
                const complex_expr z = of(term);
                real.push_back({z.real, weight});
                imaginary.push_back({z.imaginary, weight});
            }
            return {g_.sum(std::move(real), e->value), g_.sum(std::move(imaginary))};
        }
        if (e->operands.empty()) return {e, zero_};
        if (e->kind == op::product || e->is(exp_fn) || e->is(power_fn)) return written_out(polar(e));
        return of_call(e);
    }

    complex_expr written_out(const polar_form& z) const {
        const complex_expr direction = complex_expr{cos(z.angle), sin(z.angle)} * z.rest;
        return {z.scale * direction.real, z.scale * direction.imaginary};
    }

    bool is_never_negative(expr e) {
        if (const auto known = signs_.find(e); known != signs_.end()) return known->second;
        const auto holds = [&](const operand& item) {
            return e->kind == op::sum ? item.weight > 0 && is_never_negative(item.term)
                                      : item.weight.is_even() || is_never_negative(item.term);
        };
        const bool is_arithmetic = e->kind == op::sum || e->kind == op::product;
        const bool answer =
            e->is(exp_fn) || e->is(power_fn) || e->is(abs_fn) || e->is(cosh_fn) ||
            (e->is_constant && constant_at(e, 64) >= 0) ||
            (is_arithmetic && e->value >= 0 && std::all_of(e->operands.begin(), e->operands.end(), holds));
        return signs_[e] = answer;
    }

    expr size_of(expr real) { return is_never_negative(real) ? real : abs(real); }

    /// A real factor common to both parts comes out, so that a zero on the path is a simple one.
    polar_form as_polar(const complex_expr& z) {
        if (z.is_real()) return {z.real, zero_, {one_, zero_}, {{size_of(z.real)}}};
        if (z.real->is_zero()) return {z.imaginary, zero_, {zero_, one_}, {{size_of(z.imaginary)}}};
        const expr slope = z.imaginary / z.real;
        if (const expr angle = angle_with_tangent(slope)) {
            const expr scale = z.real / cos(angle);
            return {scale, angle, {one_, zero_}, {{size_of(scale)}}};
        }
        if (!z.real->is_constant && slope->is_constant && constant_at(slope, 64).is_finite()) {
            return {z.real, zero_, {one_, slope}, {{size_of(z.real)}, {1 + slope * slope, rational(1, 2)}}};
        }
        return {one_, zero_, z, {{norm(z), rational(1, 2)}}};
    }

    polar_form polar(expr e) {
        if (const auto known = polars_.find(e); known != polars_.end()) return known->second;
        return polars_[e] = compute_polar(e);
    }

    polar_form compute_polar(expr e) {
        if (e->is(held_fn)) return polar(e->argument());
        if (e->is(power_fn)) return raised(polar(e->argument()), of(e->parameter()));
        if (e->is(exp_fn)) {
            const complex_expr u = of(e->argument());
            return {exp(u.real), u.imaginary, {one_, zero_}, {{exp(u.real)}}};
        }
        if (const expr form = e->is_function() && !e->is(complex_fn) ? elementary_form(e) : expr()) return polar(form);
        const operand scaled = split_coefficient(e);
        if (scaled.term == e && e->kind != op::product) return as_polar(of(e));
        polar_form product = as_polar({g_.number(scaled.weight), zero_});
        for (const auto& [base, n] : factors_of(scaled.term)) multiply(product, polar(base), n);
        return product;
    }

    void multiply(polar_form& product, const polar_form& factor, const rational& n) {
        const rational count = n.sign() * n;
        if (!factor.rest.is_real() && count > highest_expanded_power) {
            return multiply(product, raised(factor, {g_.number(n), zero_}), 1);
        }
        product.scale = product.scale * power(factor.scale, n);
        product.angle = product.angle + n * factor.angle;
        for (const auto& [size, weight] : factor.moduli) product.moduli.push_back({size, weight * n});
        if (factor.rest.is_real()) {
            product.scale = product.scale * power(factor.rest.real, n);
            return;
        }
        if (n < 0) product.scale = product.scale * power(norm(factor.rest), n);
        product.rest =
            product.rest * whole_power({factor.rest.real, n.sign() * factor.rest.imaginary}, count.to_long());
    }

    expr argument_of(const polar_form& z) {
        const bool is_scaled_up = is_never_negative(z.scale) && !may_stay_at_zero(z.scale);
        if (is_scaled_up && z.rest.is_real() && z.rest.real == one_) {
            return z.angle + 2 * g_.pi() * floor_fn(rational(1, 2) - z.angle / (2 * g_.pi()));
        }
        const complex_expr direction = written_out({is_scaled_up ? one_ : z.scale, z.angle, z.rest});
        return phase_fn(direction.real, direction.imaginary);
    }

    expr log_modulus(const polar_form& z) {
        std::vector<operand> terms;
        for (const auto& [size, weight] : z.moduli) terms.push_back({log(size), weight});
        return g_.sum(std::move(terms));
    }

    expr modulus_to(const polar_form& z, expr exponent) {
        std::vector<operand> factors;
        for (const auto& [size, weight] : z.moduli) factors.push_back({power(size, weight * exponent)});
        return g_.product(factors);
    }

    /// z^(c + id) = |z|^c e^(-d arg z) e^(i (c arg z + d log |z|))
    polar_form raised(const polar_form& base, const complex_expr& exponent) {
        const auto& [c, d] = exponent;
        const expr angle = argument_of(base);
        const expr size = modulus_to(base, c) * exp(-(d * angle));
        expr turn = d->is_zero() || base.scale->is_zero() ? zero_ : d * log_modulus(base);
        if (!d->is_zero() && (base.scale->is_zero() || may_stay_at_zero(modulus_to(base, one_)))) {
            const expr at_zero = select_fn(abs(d), defined_fn(1 / (c + abs(c))), zero_);  // 0^i has no value
            turn = select_fn(modulus_to(base, one_), turn, at_zero);
        }
        return {size, c * angle + turn, {one_, zero_}, {{size}}};
    }

    std::vector<complex_expr> operands_of(expr call) {
        std::vector<complex_expr> operands;
        for (const operand& item : call->operands) operands.push_back(of(item.term));
        return operands;
    }

    static bool are_real(const std::vector<complex_expr>& operands) {
        return std::all_of(operands.begin(), operands.end(), [](const complex_expr& z) { return z.is_real(); });
    }

    /// For a call that is not real: an identity in functions that are split here. Else null.
    expr elementary_form(expr call) {
        const auto form = complex_rules_of(*call->callee).form;
        return form != nullptr && !of(call->argument()).is_real() ? form(joined(of(call->argument()))) : expr();
    }

    /// A complex step has no value only at a pole, and that matters only if its argument may stay there.
    expr domain_of_step(expr step) {
        if (step->is(select_fn) || !split_domain(step).domain->is_zero()) return of(step).real;
        if (step->is_constant) return defined_fn(of(step).real) + defined_fn(of(step).imaginary);
        if (step->is_function() && !step->is(log_fn)) {
            const auto [a, b] = of(step->argument());
            const ball_precision scope(64);
            const bool may_stay = (a->is_constant && b->is_constant) || holds_any(a, may_hide_a_jump) ||
                                  holds_any(b, may_hide_a_jump) ||
                                  !evaluate(of(step).real, ball::from_double(0.4619)).is_finite();
            return may_stay ? defined_fn(of(step).real) : zero_;
        }
        std::vector<expr> divisors;
        for (const auto& [size, weight] : polar(step->is(log_fn) ? 1 / step->argument() : step).moduli) {
            if (weight < 0) divisors.push_back(1 / (size->is(abs_fn) ? size->argument() : size));
        }
        return domain_of(divisors, g_);
    }

    complex_expr of_call(expr e) {
        const expr u = e->argument();
        if (e->is(complex_fn)) return {e->parameter(), u};
        if (e->is(defined_fn)) return {domain_of_step(u), zero_};
        if (e->is(log_fn)) return {log_modulus(polar(u)), argument_of(polar(u))};
        if (e->is(abs_fn)) return {modulus_to(polar(u), one_), zero_};
        if (e->is(arg_fn)) return {argument_of(polar(u)), zero_};
        const std::vector<complex_expr> operands = operands_of(e);
        const auto& [a, b] = operands.back();
        if ((e->is(held_real_fn) || e->is(select_fn)) && !operands[0].is_real()) throw needs_real_argument();
        if (e->is(held_fn) || e->is(held_real_fn)) return {a, b};
        if (e->is(re_fn) || e->is(im_fn)) return {e->is(re_fn) ? a : b, zero_};
        if (e->is(conj_fn)) return {a, -b};
        if (e->is(select_fn)) return selected(operands[0].real, operands[1], operands[2]);
        if (e->is(floor_fn)) return {floor_fn(a), floor_fn(b)};
        if (e->is(sin_fn)) return {sin(a) * cosh_fn(b), cos(a) * sinh_fn(b)};
        if (e->is(cos_fn)) return {cos(a) * cosh_fn(b), -(sin(a) * sinh_fn(b))};
        return are_real(operands) ? on_the_axis(*e->callee, operands) : off_the_axis(*e->callee, operands);
    }

    static complex_expr selected(expr condition, const complex_expr& first, const complex_expr& second) {
        const auto either = [&](expr a, expr b) { return a == b ? a : select_fn(condition, a, b); };
        return {either(first.real, second.real), either(first.imaginary, second.imaginary)};
    }

    complex_expr off_the_axis(const function_record& function, const std::vector<complex_expr>& operands) {
        if (const auto form = complex_rules_of(function).form) return of(form(joined(operands.back())));
        if (function.complex == nullptr) throw needs_real_argument();
        return parts_of(function, operands);
    }

    /// The real function where that is the principal value, and the complex one on its cuts.
    complex_expr on_the_axis(const function_record& function, const std::vector<complex_expr>& operands) {
        std::vector<operand> arguments;
        arguments.reserve(operands.size());
        for (const complex_expr& z : operands) arguments.push_back({z.real});
        complex_expr value{g_.call(function, arguments), zero_};
        if (function.domain_fault.empty() && !complex_rules_of(function).is_complex_on_its_cut) return value;
        const expr call = g_.intern({op::call, 0, std::move(arguments), &function});
        if (!call->is_function()) return value;  // it is known to vanish
        for (const expr cut : cuts_of(call)) {
            if (!is_never_negative(cut)) value = selected(-cut, off_the_axis(function, operands), value);
        }
        return value;
    }

    graph& g_;
    expr zero_;
    expr one_;
    complex_expr variable_;
    expr_map<complex_expr> parts_;
    expr_map<polar_form> polars_;
    expr_map<bool> signs_;
};

}  // namespace

/// The modulus of a polynomial is not, though a sum with one may be.
bool may_stay_at_zero(expr e) {
    if (e->is(exp_fn)) return false;
    if (e->is(abs_fn) || e->is(power_fn)) return may_stay_at_zero(e->argument());
    if (e->kind == op::product || split_coefficient(e).term != e) {
        return std::ranges::any_of(e->operands, [](const operand& factor) { return may_stay_at_zero(factor.term); });
    }
    const ball_precision scope(64);
    return holds_any(e, may_hide_a_jump) || evaluate(e, ball::from_double(0.4619)).contains_zero();
}

complex_expr split(expr formula, const complex_expr& variable) {
    return splitter(*formula->owner, variable).of(formula);
}

}  // namespace antiquad::detail
