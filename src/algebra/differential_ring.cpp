#include "algebra/differential_ring.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/elementary.hpp"

namespace antiquad::detail {
namespace {

// Past any of these sizes, a recurrence would cost more than samples.
constexpr std::size_t most_ring_terms = 96;
constexpr std::size_t most_generators = 24;
constexpr long highest_ring_degree = 48;
constexpr long longest_ring_coefficient = 1000;

expr constant_product(expr a, expr b) { return a && b ? a * b : a ? a : b; }

differential_ring::element generator_element(std::size_t index) {
    differential_ring::monomial powers(index + 1);
    powers.back() = 1;
    return {{rational(1), std::move(powers)}};
}

/// Whether e is written as a * part + b.
bool is_linear_in(expr e, expr part) {
    expr_set holders{part};
    for (const expr node : nodes_of({e})) {
        int count = 0;
        for (const auto& [term, weight] : node->operands) {
            if (!holders.contains(term)) continue;
            if (node->kind != op::sum && (node->kind != op::product || !weight.is_one() || ++count > 1)) return false;
            holders.insert(node);
        }
    }
    return true;
}

}  // namespace

using ring = differential_ring;

ring::element ring::fail() {
    holds_ = false;
    return {};
}

const ring::element& ring::of(expr e) {
    if (const auto found = known_.find(e); found != known_.end()) return found->second;
    element value = holds_ ? expand(e) : element();
    return known_.insert_or_assign(e, std::move(value)).first->second;
}

ring::element ring::expand(expr e) {
    element value;
    if (e->is_constant) {
        add(value, {rational(1), {}, e});
    } else if (e->kind == op::variable && e->value.is_zero()) {
        add(value, {rational_function::variable()});
    } else if (e->kind == op::sum) {
        add(value, {e->value});
        for (const auto& [part, weight] : e->operands) {
            for (const term& t : of(part)) add(value, {t.coefficient * weight, t.powers, t.constant});
        }
    } else if (e->kind == op::product) {
        value = power(of(e->operands[0].term), e->operands[0].weight);
        for (std::size_t k = 1; k < e->operands.size(); ++k) {
            value = product(value, power(of(e->operands[k].term), e->operands[k].weight));
        }
    } else if (e->kind == op::deflate) {
        value = product(of(e->argument()), power(of(nodes_.variable()), -e->operands[0].weight));
    } else {
        value = e->is_function() && e->has_constant_parameters() && !is_piecewise(e) ? of_call(e) : fail();
    }
    return value;
}

/// Cheap functions have simple derivatives, through which sin and cos, for one, share their generators.
ring::element ring::of_call(expr call) {
    const element& argument = of(call->argument());
    for (const term& t : argument) {
        for (std::size_t k = 0; k < t.powers.size(); ++k) {
            if (t.powers[k] != 0 && !generators_[k].value->is(power_fn)) return fail();
        }
    }
    if (!holds_) return {};
    const bool is_rational = argument.size() == 1 && argument[0].powers.empty() && !argument[0].constant;
    if (call->is(power_fn) && is_rational && call->parameter()->is_number()) {
        return of_root(call, argument[0].coefficient);
    }
    const function_record& function = *call->callee;
    if (function.derivative == nullptr) return fail();
    if (function.equation != nullptr && (!function.is_cheap || function.never_vanishes)) return with_equation(call);
    // A derivative with other parameters would lead on to ever more of them.
    const auto is_neighbour = [&](expr e) { return e->callee == call->callee && e != call && !e->is_constant; };
    return !function.is_cheap && holds_any(function.derivative(call), is_neighbour) ? fail() : new_generator(call);
}

/// u^(p/q) is a power of r = u^(1/q), where r' = r u' / qu, and r^q = u.
ring::element ring::of_root(expr call, const rational_function& radicand) {
    const rational& exponent = call->parameter()->value;
    if (exponent.bits() > 20) return fail();
    const long degree = fmpz_get_si(exponent.denominator());
    const expr root = detail::power(call->argument(), rational(1, degree));
    if (root != call) return root->is(power_fn) ? power(of(root), exponent * degree) : fail();
    element value = new_generator(root);
    if (!holds_) return {};
    const rational_function rate = radicand.derivative() * radicand.power(-1) * rational(1, degree);
    generators_.back() = {root, product(value, {{rate}}), true, degree, radicand};
    return value;
}

/// The derivatives of F below the order of its equation are generators.
ring::element ring::with_equation(expr call) {
    const linear_equation equation = call->callee->equation(call);
    const std::size_t order = equation.coefficients.size() - 1;
    const std::size_t first = generators_.size();
    element value = new_generator(call);
    expr in_variable = order > 2 ? with_argument(call, nodes_.variable()) : expr();
    for (std::size_t k = 1; k < order; ++k) {
        if (in_variable) in_variable = detail::derivative(in_variable);
        new_generator(in_variable ? substitute(in_variable, call->argument()) : call->callee->derivative(call));
    }
    if (!holds_) return {};
    for (std::size_t k = first; k < first + order; ++k) generators_[k].call = call, generators_[k].first = first;
    generators_[first].is_invertible = order == 1 && !equation.right;
    known_.emplace(call, value);
    if (order == 2) alias_neighbour(call, generators_[first + 1].value, generator_element(first + 1));
    return value;
}

/// Where F' = a H + b for just one other call H, such as the next order of F, that call needs no generators of its own.
void ring::alias_neighbour(expr call, expr slope, const element& slope_generator) {
    expr neighbour;
    for (const expr e : nodes_of({slope})) {
        if (e->is_constant || !e->is_function() || known_.contains(e)) continue;
        if (neighbour || e->callee->is_cheap || e->argument() != call->argument()) return;
        neighbour = e;
    }
    if (!neighbour || !is_linear_in(slope, neighbour)) return;
    const auto slope_at = [&](long value) {
        return transform(slope, [&](expr e) { return e == neighbour ? nodes_.number(value) : e; });
    };
    element factor = of(slope_at(1));
    element rest = slope_generator;
    for (const term& t : of(slope_at(0))) {
        for (element* sum : {&factor, &rest}) add(*sum, {t.coefficient * rational(-1), t.powers, t.constant});
    }
    if (factor.size() == 1 && factor[0].powers.empty()) known_.emplace(neighbour, product(rest, power(factor, -1)));
}

/// By the chain rule. For an equation of order r, F^(r) = (right - sum_(k < r) c_k F^(k)) / c_r.
ring::element ring::slope_of(std::size_t index) {
    const generator& own = generators_[index];
    const expr call = own.call ? own.call : own.value;
    const element inner = derivative(of(call->argument()));
    if (!own.call) return product(of(call->callee->derivative(call)), inner);
    const linear_equation equation = call->callee->equation(call);
    const std::size_t order = equation.coefficients.size() - 1;
    if (index + 1 < own.first + order) return product(generator_element(index + 1), inner);
    element rest = equation.right ? of(equation.right) : element();
    for (std::size_t k = 0; k < order; ++k) {
        for (term& t : product(of(-equation.coefficients[k]), generator_element(own.first + k)))
            add(rest, std::move(t));
    }
    return product(product(rest, power(of(equation.coefficients.back()), -1)), inner);
}

ring::element ring::new_generator(expr value) {
    if (generators_.size() == most_generators) return fail();
    generators_.push_back({value});
    return generator_element(generators_.size() - 1);
}

/// Takes whole powers of radicands out of the monomial, and numbers out of the constant.
void ring::reduce(term& value) {
    for (std::size_t k = 0; k < value.powers.size(); ++k) {
        const generator& source = generators_[k];
        long& exponent = value.powers[k];
        if (source.root_degree == 0 || (exponent >= 0 && exponent < source.root_degree)) continue;
        const long whole = rational(exponent, source.root_degree).floor().to_long();
        if (std::abs(whole) > highest_ring_degree) return void(fail());
        value.coefficient = value.coefficient * source.radicand.power(whole);
        exponent -= whole * source.root_degree;
    }
    while (!value.powers.empty() && value.powers.back() == 0) value.powers.pop_back();
    if (!value.constant) return;
    const operand scaled =
        value.constant->is_number() ? operand{{}, value.constant->value} : split_coefficient(value.constant);
    value.coefficient = value.coefficient * scaled.weight;
    value.constant = scaled.term;
}

void ring::add(element& sum, term added) {
    reduce(added);
    if (added.coefficient.is_zero() || !holds_) return;
    auto same = std::find_if(sum.begin(), sum.end(),
                             [&](const term& t) { return t.constant == added.constant && t.powers == added.powers; });
    if (same == sum.end()) {
        same = sum.insert(same, std::move(added));
    } else {
        same->coefficient = same->coefficient + added.coefficient;
    }
    const rational_function& coefficient = same->coefficient;
    holds_ = sum.size() <= most_ring_terms && coefficient.degree() <= highest_ring_degree &&
             coefficient.bits() <= longest_ring_coefficient;
    if (coefficient.is_zero()) sum.erase(same);
}

ring::element ring::product(const element& a, const element& b) {
    element result;
    for (const term& s : a) {
        for (const term& t : b) {
            if (!holds_) return {};
            monomial powers = s.powers;
            powers.resize(std::max(powers.size(), t.powers.size()));
            for (std::size_t k = 0; k < t.powers.size(); ++k) powers[k] += t.powers[k];
            add(result, {s.coefficient * t.coefficient, std::move(powers), constant_product(s.constant, t.constant)});
        }
    }
    return result;
}

ring::element ring::power(const element& base, const rational& exponent) {
    if (exponent.is_one()) return base;
    if (exponent.bits() > 20 || !holds_) return fail();
    const long n = exponent.to_long();
    if (base.size() != 1) {
        return n < 0 || n > highest_ring_degree ? fail() : product(power(base, n - 1), base);
    }
    const auto& [coefficient, powers, constant] = base[0];
    if (!coefficient.is_one() && std::abs(n) > highest_ring_degree) return fail();
    term raised{coefficient.power(n), powers, constant ? detail::power(constant, exponent) : expr()};
    for (std::size_t k = 0; k < powers.size(); ++k) {
        raised.powers[k] *= n;
        if (std::abs(raised.powers[k]) > 1L << 24 || (raised.powers[k] < 0 && !generators_[k].is_invertible))
            return fail();
    }
    element result;
    add(result, std::move(raised));
    return result;
}

ring::element ring::derivative(const monomial& powers) {
    element result;
    for (std::size_t k = 0; k < powers.size() && holds_; ++k) {
        if (powers[k] == 0) continue;
        std::optional<element>& slope = generators_[k].derivative;
        if (!slope) slope = slope_of(k);
        term rest{rational(powers[k]), powers};
        --rest.powers[k];
        for (term& t : product({std::move(rest)}, *slope)) add(result, std::move(t));
    }
    return result;
}

ring::element ring::derivative(const element& value) {
    element result;
    for (const term& t : value) {
        add(result, {t.coefficient.derivative(), t.powers, t.constant});
        for (term& part : product({{t.coefficient, {}, t.constant}}, derivative(t.powers)))
            add(result, std::move(part));
    }
    return result;
}

expr ring::as_expression(const monomial& powers) const {
    std::vector<operand> factors;
    for (std::size_t k = 0; k < powers.size(); ++k) factors.push_back({generators_[k].value, powers[k]});
    return nodes_.product(factors);
}

}  // namespace antiquad::detail
