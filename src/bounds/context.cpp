#include "bounds/context.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/normal_form.hpp"
#include "algebra/program.hpp"
#include "balls/decimal.hpp"

namespace antiquad::detail {
namespace {

struct undecided_sign : limit_reached {
    using limit_reached::limit_reached;
};

/// The same constant as a stretch far out writes it. A root may be found in one form, and be met again in the other.
expr in_far_forms(expr constant) {
    expr_map<expr> image;
    for (const expr part : nodes_of({constant}, true)) {
        expr e = with_operands_from(part, image);
        if (e->is_function() && e->callee->far_threshold != nullptr) {
            const ball u = constant_at(e->argument(), probe_bits);
            const expr form = abs(u) > e->callee->far_threshold(e, 0) ? e->callee->at_infinity(e, u.sign()) : expr();
            if (form && constant_at(form, probe_bits).is_finite()) e = form;
        }
        image.emplace(part, e);
    }
    return image.at(constant);
}

/// The constants in it that have no formula, the latest last.
std::vector<expr> roots_in(expr constant) {
    std::vector<expr> roots = nodes_of({constant}, true);
    std::erase_if(roots, [](expr e) { return e->kind != op::opaque; });
    std::ranges::sort(roots, {}, [](expr e) { return e->id; });
    return roots;
}

}  // namespace

long checked_precision(long bits) {
    constexpr long most_bits = 1'500'000;
    if (bits > most_bits) throw limit_reached("the scales in this integral call for more than 450,000 working digits");
    return bits;
}

std::optional<int> context::sign_by_parts(expr constant) {
    if (const operand scaled = split_coefficient(constant); scaled.term != constant) {
        const std::optional<int> inner = sign(scaled.term);
        return inner ? std::optional(*inner * scaled.weight.sign()) : inner;
    }
    int product = 1;
    for (const operand& factor : constant->operands) {
        const std::optional<int> inner = sign(factor.term);
        if (!inner || (*inner == 0 && factor.weight.sign() < 0)) return std::nullopt;
        product *= factor.weight.is_even() ? *inner * *inner : *inner;
    }
    return product;
}

std::optional<int> context::sign(expr constant) {
    if (constant->is_number()) return constant->value.sign();
    if (constant->vanishes) return 0;
    if (const int quick = constant_at(constant, probe_bits).sign(); quick != 0) return quick;
    if (constant->kind == op::product || split_coefficient(constant).term != constant) return sign_by_parts(constant);
    if (const ball finer = constant_at(constant, 4 * probe_bits); finer.sign() != 0) return finer.sign();
    if (constant_at(constant, 4 * probe_bits).is_finite()) {
        const auto is_zero_far_out = [&](expr far) { return far != constant && is_identically_zero(far); };
        if (is_identically_zero(constant) || is_zero_far_out(in_far_forms(constant))) {
            return nodes.declare_zero(constant), 0;
        }
    }
    const long aim = std::max(bits, nodes.bits_of_result);
    constexpr long least_limit = 2048;  // cheap, unless a root or an integral has to be refined
    const long limit = std::max(cancellation_limit(constant, aim), roots_in(constant).empty() ? least_limit : 0);
    ball value;
    for (long working = 4 * probe_bits;; working *= 2) {
        work.spend_probes();
        value = constant_at(constant, std::min(working, limit));
        if (value.sign() != 0) return value.sign();
        if (working >= limit) break;
    }
    if (!value.is_finite()) return std::nullopt;
    if (value.upper().log2() > -static_cast<double>(bits)) {
        throw undecided_sign("the sign of a constant cannot be told; look for huge constants in the formula");
    }
    if (!(value == 0) && inner_integral_in(constant)) {  // no scale foretells how small an integral is
        throw undecided_sign("a constant with an inner integral cannot be told from zero; write it in closed form");
    }
    if (!(value == 0) && limit >= 2 * aim + deepest_cancellation) {
        throw limit_reached("a constant of the formula cancels too deeply to be told from zero; simplify it");
    }
    if (!(value == 0)) nodes.assumed_zeros.push_back(constant);
    nodes.declare_zero(constant);
    return 0;
}

std::optional<int> context::sign_if_decided(expr constant) try {
    return sign(constant);
} catch (const undecided_sign&) {
    return std::nullopt;
}

void context::note_zero(expr constant) {
    std::vector<operand> factors = factors_of(split_coefficient(constant).term);
    std::erase_if(factors, [](const operand& item) { return constant_at(item.term, probe_bits).sign() != 0; });
    if (factors.size() == 1 && factors[0].weight > 0) constant = factors[0].term;
    if (is_wave(constant)) {  // where a sine is 0 its cosine is 1 or -1, and the other way round
        const expr partner = constant->callee->derivative(constant);
        if (const int side = constant_at(partner, probe_bits).sign(); side != 0) note_zero(partner - side);
    }
    if (const std::vector<expr> roots = roots_in(constant); !roots.empty()) {
        std::vector<expr>& known = known_zeros_[roots.back()];
        for (const expr written : {constant, in_far_forms(constant)}) {
            const expr form = normal_form(written).top;
            if (!form->is_number() && std::ranges::count(known, form) == 0) known.push_back(form);
        }
    }
    nodes.declare_zero(constant);
}

/// Whether the normal form is 0, or a multiple of that of a known zero.
bool context::is_identically_zero(expr constant) {
    const expr form = normal_form(constant).top;
    if (form->is_number()) return form->is_zero();
    std::vector<operand> terms = terms_of(form);
    if (form->kind == op::sum && !form->value.is_zero()) terms.push_back({nodes.number(1), form->value});
    std::vector<expr> zeros;
    for (const expr root : roots_in(form)) std::ranges::copy(known_zeros_[root], std::back_inserter(zeros));
    return std::ranges::any_of(zeros, [&](expr zero) {
        const operand last = terms_of(zero).back();
        return std::any_of(terms.begin(), terms.end(), [&](const operand& item) {
            const expr ratio = (item.weight / last.weight) * item.term / last.term;
            // Term by term, since the zero as a whole is built as 0.
            expr rest = form - (zero->kind == op::sum ? zero->value : 0) * ratio;
            for (const auto& [term, weight] : terms_of(zero)) rest = rest - weight * (ratio * term);
            return constant_at(ratio, probe_bits).is_finite() && expands_to_zero(rest);
        });
    });
}

int context::compare(expr a, expr b) {
    if (a == b) return 0;
    if (a->is_number() && b->is_number()) return a->value < b->value ? -1 : 1;
    const ball rough_a = constant_at(a, probe_bits);
    const ball rough_b = constant_at(b, probe_bits);
    if (rough_a < rough_b || rough_b < rough_a) return rough_a < rough_b ? -1 : 1;
    const std::optional<int> order = sign(a - b);
    if (!order)
        throw limit_reached("two points cannot be put in order; look for huge constants in the formula and limits");
    return *order;
}

std::optional<rational> context::as_integer(expr constant) {
    if (constant->is_number()) return constant->is_integer() ? std::optional(constant->value) : std::nullopt;
    constexpr double longest_bits = 1e6;
    ball value = constant_at(constant, probe_bits);
    if (const double doubt = value.radius().log2(); doubt > -0.5 * probe_bits && doubt < longest_bits) {
        value = constant_at(constant, 4 * probe_bits + 2 * static_cast<long>(std::max(doubt, 0.0)));
    }
    rational integer;
    if (!value.is_finite() || value.lower().log2() > longest_bits || arb_contains_int(value.get()) == 0)
        return std::nullopt;
    if (value.upper().log2() > 2 * longest_bits || arb_get_unique_fmpz(fmpq_numref(integer.get()), value.get()) == 0) {
        throw limit_reached("it cannot be told whether a constant of the formula is a whole number; simplify it");
    }
    return sign(constant - integer) == 0 ? std::optional(integer) : std::nullopt;
}

std::string context::describe(expr constant) {
    const auto is_short = [](const rational& q) { return q.bits() <= 10; };
    if (constant->is_number() && is_short(constant->value) && !(10'000'000'000 * constant->value).is_integer()) {
        return constant->value.to_string();
    }
    if (const operand scaled = split_coefficient(constant); scaled.term->kind == op::pi && is_short(scaled.weight)) {
        const long top = fmpz_get_si(scaled.weight.numerator());
        const long bottom = fmpz_get_si(scaled.weight.denominator());
        const std::string multiple = top == 1 ? "pi" : top == -1 ? "-pi" : std::to_string(top) + "*pi";
        return bottom == 1 ? multiple : multiple + "/" + std::to_string(bottom);
    }
    return to_short_decimal(accurate_constant(constant, probe_bits), constant->is_number() ? 16 : 10);
}

std::string context::describe(expr x, const strand* route) {
    if (route == nullptr) return describe(x);
    std::string real = describe(substitute(route->real, x));
    const std::string imaginary = describe(substitute(route->imaginary, x));
    if (imaginary == "0") return real;
    const bool is_negative = imaginary.starts_with('-');
    const std::string size = imaginary.substr(is_negative ? 1 : 0);
    const bool is_formula = size.find_first_of("/p") != std::string::npos;
    return (real == "0" ? "" : real) +
           (is_negative   ? "-"
            : real == "0" ? ""
                          : "+") +
           (size == "1" ? "" : size) + (is_formula ? "*i" : "i");
}

void accumulate(ball& sum, const ball& term) {
    const magnitude radius = sum.radius() + term.radius();
    const double spread = ((sum.upper() + term.upper()) / radius).log2();
    const long longest = std::max(arb_bits(sum.get()), arb_bits(term.get()));
    const ball_precision scope(
        probe_bits + (std::isfinite(spread) ? static_cast<long>(std::clamp(spread, 0.0, 1e7)) : 2 * longest + 1000));
    sum += term;
}

ball round_to_scale(const ball& x, const magnitude& scale) {
    const double kept_bits = (x.upper() / scale).log2() + 6;
    if (kept_bits < 1) return 0;
    const ball_precision scope(static_cast<long>(std::min(kept_bits, 1e9)) + 1);
    return rounded(x).midpoint();
}

interval_frame::interval_frame(expr lower_end, expr upper_end)
    : length(accurate_constant(upper_end - lower_end, probe_bits)) {
    const double offset = (constant_at(lower_end, probe_bits).upper() / length.upper()).log2();
    position_bits = checked_precision(static_cast<long>(std::clamp(offset, 0.0, 1e7)));
    lower = accurate_constant(lower_end, probe_bits + position_bits);
    upper = accurate_constant(upper_end, probe_bits + position_bits);
}

expr interval_frame::simple_middle(graph& nodes) const {
    const ball middle = round_to_scale(point_at(0.5), length.upper());
    return middle == 0 || std::abs(middle.upper().log2()) < 1e5 ? nodes.number(middle.exact_midpoint()) : expr();
}

ball interval_frame::point_at(double fraction) const {
    const ball_precision scope(probe_bits + position_bits);
    return (lower + length * ball::from_double(fraction)).midpoint();
}

}  // namespace antiquad::detail
