// The exact values and identities applied when a function node is built. They let the analysis prove that
// cos(pi/2) is 0, and keep exponentials in one piece under a change of variable.

#include <algorithm>

#include "algebra/graph.hpp"

namespace antiquad::detail {
namespace {

bool is_one(expr e) { return e->is_number() && e->value.is_one(); }

/// Of e and -e, exactly one leads with a minus. Multiples of pi count last, so that reducing them settles.
bool leads_with_minus(expr e) {
    if (e->is_number()) return e->value.sign() < 0;
    if (e->kind != op::sum) return false;
    for (std::size_t i = e->operands.size(); i-- > 0;) {
        if (!e->operands[i].term->is_constant) return e->operands[i].weight.sign() < 0;
    }
    for (const operand& item : e->operands) {
        if (item.term->kind != op::pi) return item.weight.sign() < 0;
    }
    return (e->value.is_zero() ? e->operands[0].weight : e->value).sign() < 0;
}

rational multiple_of_pi(expr e) {
    if (e->kind == op::pi) return 1;
    if (e->kind != op::sum) return 0;
    const auto found = std::find_if(e->operands.begin(), e->operands.end(),
                                    [](const operand& item) { return item.term->kind == op::pi; });
    return found == e->operands.end() ? 0 : found->weight;
}

expr plain_call(op function, expr u) { return u->owner->intern({function, 0, {{u}}}); }

/// sin(u + quarter_turns pi/2), with the multiple of pi in u brought into [0, 1/2).
expr shifted_sine(expr u, long quarter_turns) {
    graph& g = *u->owner;
    if (leads_with_minus(u)) return -shifted_sine(-u, -quarter_turns);
    if (const rational whole = (2 * multiple_of_pi(u)).floor(); !whole.is_zero()) {
        u = u - (whole / 2) * g.pi();
        quarter_turns += static_cast<long>(fmpz_fdiv_ui(whole.numerator(), 4));
    }
    const bool is_cosine = (quarter_turns & 1) != 0;
    const rational sign = (quarter_turns & 2) != 0 ? -1 : 1;
    if (const rational turns = multiple_of_pi(u); u == turns * g.pi()) {
        const rational twelfths = is_cosine ? 6 - 12 * turns : 12 * turns;
        // sin^2 of 0, 30, 45, 60 and 90 degrees is 0/4 ... 4/4.
        const std::initializer_list<long> angles{0, 2, 3, 4, 6};
        if (const auto* at = std::find(angles.begin(), angles.end(), twelfths); at != angles.end()) {
            return (sign / 2) * power(g.number(at - angles.begin()), rational(1, 2));
        }
    }
    if (!is_cosine && u->kind == op::asin && u->is_constant) return sign * u->argument();
    return sign * plain_call(is_cosine ? op::cos : op::sin, u);
}

/// The value at a number, if it is simple; else null.
expr special_value(op function, expr u) {
    graph& g = *u->owner;
    const rational& x = u->value;
    const bool is_factorial = x.is_integer() && x > 0 && x < 200;
    switch (function) {
        case op::exp:
        case op::cosh:
        case op::sinc:
        case op::erfc: return x == 0 ? g.number(1) : expr();
        case op::sinh:
        case op::asinh:
        case op::erf:
        case op::lambertw: return x == 0 ? u : expr();
        case op::asin: return x == 0 ? u : x == 1 ? g.pi() / 2 : x == rational(1, 2) ? g.pi() / 6 : expr();
        case op::atan: return x == 0 ? u : x == 1 ? g.pi() / 4 : expr();
        case op::log:
        case op::acosh: return x == 1 ? g.number(0) : expr();
        case op::lgamma: return x == 1 || x == 2 ? g.number(0) : expr();
        case op::gamma: return !is_factorial ? expr() : x == 1 ? u : (x - 1) * call(op::gamma, g.number(x - 1));
        case op::ellipk:
        case op::ellipe: return x == 0 ? g.pi() / 2 : x == 1 && function == op::ellipe ? u : expr();
        case op::ellipk_regular: return x == 0 ? call(op::log, g.number(4)) : expr();
        case op::abs: return x.sign() * u;
        case op::sign: return g.number(x.sign());
        case op::floor: return g.number(x.floor());
        default: return {};
    }
}

/// q^r for numbers q > 0 and r: whole powers come out, and so does an exact root.
expr radical(expr base, const rational& exponent) {
    graph& g = *base->owner;
    if (const rational whole = exponent.floor(); !whole.is_zero()) {
        return power(base, whole) * radical(base, exponent - whole);
    }
    if (fmpz_cmp_ui(exponent.denominator(), 64) <= 0) {
        const long degree = fmpz_get_si(exponent.denominator());
        rational root;
        fmpz_root(fmpq_numref(root.get()), base->value.numerator(), degree);
        fmpz_root(fmpq_denref(root.get()), base->value.denominator(), degree);
        if (root.power(degree) == base->value) return g.number(root.power(exponent.to_long()));
    }
    return g.intern({op::power, 0, {{g.number(exponent)}, {base}}});
}

expr general_power(expr base, expr exponent) {
    graph& g = *base->owner;
    if (exponent->is_integer()) return g.product({{base, exponent->value}});
    if (is_one(base)) return base;
    if (base->is_number() && base->value.sign() < 0 && exponent->kind == op::floor) {
        const expr parity = exponent - 2 * call(op::floor, exponent->argument() / 2);
        return (1 - 2 * parity) * general_power(-base, exponent);
    }
    if (base->is_number() && exponent->is_number()) {
        if (base->value.sign() > 0) return radical(base, exponent->value);
        if (base->is_zero() && exponent->value.sign() > 0) return base;
    }
    if (const exponential_split parts = split_exponential(base); parts.exponent) {
        const rational fixed = exponent->kind == op::sum ? exponent->value : 0;  // apart, so that it can cancel
        return call(op::exp, fixed * parts.exponent + (exponent - fixed) * parts.exponent) *
               general_power(parts.rest, exponent);
    }
    return g.intern({op::power, 0, {{exponent}, {base}}});
}

}  // namespace

expr call(op function, expr argument) {
    const expr u = argument;
    switch (function) {
        case op::sin: return shifted_sine(u, 0);
        case op::cos: return shifted_sine(u, 1);
        case op::sinh:
        case op::asin:
        case op::atan:
        case op::asinh:
        case op::erf:
        case op::sign:
            if (leads_with_minus(u)) return -call(function, -u);
            break;
        case op::cosh:
        case op::abs:
            if (leads_with_minus(u)) return call(function, -u);
            break;
        case op::exp:
            if (u->kind == op::log && u->argument()->is_number() && u->argument()->value.sign() > 0) {
                return u->argument();
            }
            break;
        case op::log:
            if (const exponential_split parts = split_exponential(u); parts.exponent) {
                return parts.exponent + call(op::log, parts.rest);
            }
            break;
        default: break;
    }
    if (u->is_number()) {
        if (const expr value = special_value(function, u)) return value;
    }
    return plain_call(function, u);
}

expr call(op function, expr order, expr argument) {
    if (function == op::power) return general_power(argument, order);
    if (function == op::bessel_j_regular || function == op::bessel_i_regular) {
        if (leads_with_minus(argument)) argument = -argument;
        if (argument->is_zero() && order->is_number() && order->value > -1) return 1 / call(op::gamma, order + 1);
    }
    if (function == op::polygamma && order->is_zero() && argument->is_integer()) {
        const rational& n = argument->value;
        if (n == 1) return -argument->owner->euler();
        if (n > 1 && n < 200) return call(function, order, argument - 1) + 1 / (n - 1);
    }
    return order->owner->intern({function, 0, {{order}, {argument}}});
}

}  // namespace antiquad::detail
