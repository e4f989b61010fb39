// The records of the piecewise primitives, and of those that carry knowledge along with a value.

#include "algebra/elementary.hpp"
#include "balls/intervals.hpp"

namespace antiquad::detail {
namespace {

expr flat(expr e) { return number_like(e, 0); }

expr step_on_stretch(expr e, stretch_view& view) {
    const expr u = e->argument();
    const ball near = view.value_to_units(u);
    if (!near.is_finite() || !(near.radius() < magnitude(0.25))) return e;
    rational step = near.upper() < magnitude(0.25) ? 0 : (near.exact_midpoint() + rational(1, 2)).floor();
    const std::optional<int> side = view.sign(u - step);
    if (!side) return e;
    if (*side < 0) step = step - 1;
    return view.assume_sign(u - step) && view.assume_sign(step + 1 - u) ? number_like(e, step) : e;
}

/// floor((floor(u) + m) / n) is floor((u + m) / n), for whole m and n > 0.
expr simplified_floor(expr e) {
    const expr u = e->argument();
    if (u->is_number()) return number_like(e, u->value.floor());
    const std::vector<operand> terms = terms_of(u);
    if (terms.size() != 1 || !terms[0].term->is(floor_fn)) return {};
    const rational n = 1 / terms[0].weight;
    const rational m = u->kind == op::sum ? n * u->value : 0;
    return n > 0 && n.is_integer() && m.is_integer() ? floor_fn((terms[0].term->argument() + m) / n) : expr();
}

ball real_selection(real_arguments a) {
    if (!a[0].is_finite()) return a[0];
    return a[0] > 0 ? a[1] : a[0] <= 0 ? a[2] : span(a[1], a[2]);
}

template <any_ball Ball>
Ball narrower(const operand_values<Ball>& a) {
    const bool is_enclosed = a[0].is_finite() && a[0].upper() <= magnitude(1) && a[1].is_finite();
    return is_enclosed && (!a[2].is_finite() || a[1].radius() < a[2].radius()) ? a[1] : a[2];
}

}  // namespace

const function_record abs_fn{
    .names = "abs fabs dabs absolute",
    .help = "The absolute value",
    .real = [](real_arguments a) { return a[0].contains_zero() ? between({}, a[0].upper()) : abs(a[0]); },
    .parity = parity::even,
    .simplify = [](expr e) { return e->argument()->is_number() ? e->argument() : expr(); },
    .derivative = [](expr e) { return sign_fn(e->argument()); },
    .on_stretch =
        [](expr e, stretch_view& view) {
            const std::optional<int> sign = view.assume_sign(e->argument());
            return sign ? *sign * e->argument() : e;
        },
    .is_piecewise = true,
    .is_cheap = true,
};

const function_record sign_fn{
    .names = "sign sgn",
    .help = "-1, 0 or 1",
    .real = [](real_arguments a) { return a[0].mapped([](arb_ptr r, arb_srcptr x, long) { arb_sgn(r, x); }); },
    .parity = parity::odd,
    .simplify =
        [](expr e) { return e->argument()->is_number() ? number_like(e, e->argument()->value.sign()) : expr(); },
    .derivative = flat,
    .majorant = at_most<1>,
    .on_stretch =
        [](expr e, stretch_view& view) {
            const std::optional<int> sign = view.assume_sign(e->argument());
            return sign ? number_like(e, *sign) : e;
        },
    .is_piecewise = true,
    .is_cheap = true,
    .has_longer_form = true,
};

const function_record floor_fn{
    .names = "floor",
    .help = "The greatest integer up to x",
    .real = by_arb<arb_floor>,
    .simplify = simplified_floor,
    .derivative = flat,
    .on_stretch = step_on_stretch,
    .is_piecewise = true,
    .is_cheap = true,
};

const function_record select_fn{
    .names = "select",
    .arguments = "c,a,b",
    .real = real_selection,
    .simplify =
        [](expr e) {
            return e->parameter()->is_number() ? e->parameter(e->parameter()->value.sign() > 0 ? 1 : 2) : expr();
        },
    .majorant = [](expr e) { return abs(e->parameter(1)) + abs(e->parameter(2)); },
    .is_piecewise = true,
    .is_cheap = true,
};

const function_record defined_fn{
    .names = "defined",
    .real = [](real_arguments) { return ball(); },
    .simplify = [](expr e) { return e->argument()->is_number() ? flat(e) : expr(); },
    .derivative = flat,
    .majorant = flat,
    .is_piecewise = true,
    .is_cheap = true,
};

const function_record narrowed_fn{
    .names = "narrowed",
    .arguments = "z,p,v",
    .real = narrower<ball>,
    .complex = narrower<complex_ball>,
    .simplify = [](expr e) { return e->argument()->is_constant ? e->argument() : expr(); },
    .is_cheap = true,
};

expr domain_of(const std::vector<expr>& conditions, graph& owner) {
    expr_set seen;
    std::vector<operand> terms;
    for (const expr condition : conditions) {
        if (seen.insert(condition).second) terms.push_back({defined_fn(condition)});
    }
    return owner.sum(std::move(terms));
}

domain_split split_domain(expr e) {
    std::vector<operand> terms = terms_of(e);
    std::erase_if(terms, [](const operand& item) { return !item.term->is(defined_fn); });
    const expr domain = e->owner->sum(std::move(terms));
    return {domain->is_zero() ? e : e - domain, domain};
}

}  // namespace antiquad::detail
