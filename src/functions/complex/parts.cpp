#include "functions/complex/parts.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <numeric>

#include "algebra/calculus.hpp"
#include "balls/intervals.hpp"
#include "functions/complex/forms.hpp"
#include "functions/complex/split.hpp"
#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

/// Its operands are the real and imaginary part of each operand of `whole` in turn.
struct part_record : function_record {
    const function_record* whole;
    bool is_imaginary;
};

const part_record& record_of(const node& part) { return static_cast<const part_record&>(*part.callee); }

expr own_part(expr part, const complex_expr& z) { return record_of(*part).is_imaginary ? z.imaginary : z.real; }

std::vector<complex_expr> pairs_of(expr part) {
    std::vector<complex_expr> pairs;
    for (std::size_t k = 0; k < part->operands.size(); k += 2) {
        pairs.push_back({part->parameter(k), part->parameter(k + 1)});
    }
    return pairs;
}

/// The call of which this is a part, for the hooks of its record to work on.
expr whole_call(expr part) {
    std::vector<operand> operands;
    for (const complex_expr& z : pairs_of(part))
        operands.push_back({z.is_real() && z.real->is_number() ? z.real : joined(z)});
    return part->owner->intern({op::call, 0, std::move(operands), record_of(*part).whole});
}

// Values

bool are_identical(const complex_ball& z, const complex_ball& w) { return acb_equal(z.get(), w.get()) != 0; }

/// F at the operands. U and V ask for the same values one after the other, so the last two are kept.
complex_ball whole_value(const node& part, std::vector<complex_ball> operands) {
    constexpr std::size_t most_operands = 6;
    struct known_value {
        const function_record* function = nullptr;
        long bits = 0;
        std::vector<std::optional<rational>> numbers = {};
        std::vector<complex_ball> operands = {};
        complex_ball value = {};
    };
    thread_local std::array<known_value, 2> recent;
    const function_record* function = record_of(part).whole;
    if (function->cuts == left_half_plane && !(operands.back().real() > 0)) return ball::indeterminate();
    // A record may look at a parameter as written. One that is not real is shown to it as a variable of its own.
    static const std::vector<node> unknowns(most_operands, {.kind = op::variable, .is_constant = false});
    node call{.kind = op::call, .callee = function};
    std::vector<std::optional<rational>> numbers;
    for (std::size_t k = 0; k < part.operands.size(); k += 2) {
        const expr written = part.parameter(k + 1)->is_zero() ? part.parameter(k) : expr(&unknowns.at(k / 2));
        call.operands.push_back({written});
        numbers.push_back(written->is_number() ? std::optional(written->value) : std::nullopt);
    }
    for (const known_value& known : recent) {
        if (known.function == function && known.bits == ball_bits && known.numbers == numbers &&
            std::equal(operands.begin(), operands.end(), known.operands.begin(), known.operands.end(), are_identical)) {
            return known.value;
        }
    }
    std::vector<std::size_t> in_order(operands.size());
    std::iota(in_order.begin(), in_order.end(), 0);
    complex_ball value = function->complex({call, operands.data(), in_order.data()});
    std::swap(recent[0], recent[1]);
    recent[0] = {function, ball_bits, std::move(numbers), std::move(operands), value};
    return value;
}

/// a + side i b
complex_ball turned(const complex_ball& a, const complex_ball& b, int side) {
    return side > 0 ? complex_ball(a.real() - b.imaginary(), a.imaginary() + b.real())
                    : complex_ball(a.real() + b.imaginary(), a.imaginary() - b.real());
}

ball real_part_value(real_arguments a) {
    std::vector<complex_ball> operands;
    for (std::size_t k = 0; k < a.source.operands.size(); k += 2) operands.emplace_back(a[k], a[k + 1]);
    const complex_ball value = whole_value(a.source, std::move(operands));
    if (!value.is_finite()) return ball::indeterminate();
    return record_of(a.source).is_imaginary ? value.imaginary() : value.real();
}

/// The conjugate of F continues as conj F(conj z), which is not F(z) if a real parameter lies on a cut.
complex_ball complex_part_value(complex_arguments a) {
    const auto at = [&](int side) {
        std::vector<complex_ball> operands;
        const auto mirrored = [side](const complex_ball& z) { return complex_ball(z.real(), side * z.imaginary()); };
        for (std::size_t k = 0; k < a.source.operands.size(); k += 2) {
            operands.push_back(mirrored(turned(a[k], a[k + 1], side)));
        }
        return mirrored(whole_value(a.source, std::move(operands)));
    };
    const complex_ball upper = at(1);
    const complex_ball lower = at(-1);
    const ball half = ball(1).scaled(-1);
    return record_of(a.source).is_imaginary ? (upper - lower) * complex_ball(0, -half) : (upper + lower) * half;
}

// Cuts

/// (p, q): 1 if neither p + iq nor p - iq is in (-inf, 0], and no value otherwise. As a guard it says just that.
const function_record clearance_fn{
    .names = "clearance",
    .arguments = "p,q",
    .real =
        [](real_arguments a) {
            return avoids_cut({a[0], a[1]}) ? ball(1) : ball::indeterminate();
        },
    .complex =
        [](complex_arguments a) {
            const bool is_clear = avoids_cut(turned(a[0], a[1], 1)) && avoids_cut(turned(a[0], a[1], -1));
            return complex_ball(is_clear ? ball(1) : ball::indeterminate());
        },
    .is_cheap = true,
};

/// The norm proves nothing more, but its zeros show where the branch points are.
std::vector<expr> cuts_of_part(expr part) {
    std::vector<expr> guards;
    for (const expr cut : cuts_of(whole_call(part))) {
        const complex_expr w = split(cut);
        guards.push_back(w.is_real() ? w.real : norm(w));
        if (!w.is_real()) guards.push_back(clearance_fn(w.real, w.imaginary));
    }
    return guards;
}

/// Cauchy and Riemann: the derivative in a is that part of F', and the one in b is that part of i F'.
expr partial_of_part(expr part, std::size_t k) {
    const expr call = whole_call(part);
    const auto is_fixed = [](const operand& item) { return item.term->is_constant; };
    const bool has_fixed_parameters = std::all_of(part->operands.begin(), part->operands.end() - 2, is_fixed);
    if (!has_fixed_parameters || call->callee->derivative == nullptr) throw no_derivative();
    const expr slope = call->callee->derivative(call);
    return own_part(part, split(k % 2 == 0 ? slope : i_like(part) * slope));
}

expr majorant_of_part(expr part) {
    const expr bound = complex_rules_of(*record_of(*part).whole).majorant(pairs_of(part));
    return bound ? bound : 1 / number_like(part, 0);
}

// Forms for one stretch

/// Whether w is in the quarter-plane around the negative axis at the sample or an end, or seems to pass through it.
bool is_near_the_cut(const complex_expr& w, stretch_view& view) {
    std::vector<ball> p = view.end_values(w.real);
    std::vector<ball> q = view.end_values(w.imaginary);
    p.push_back(view.value(w.real));
    q.push_back(view.value(w.imaginary));
    for (std::size_t k = 0; k < p.size(); ++k) {
        if (!p[k].is_finite() || !q[k].is_finite() || p[k] > 0) continue;
        if (!(abs(q[k]) > abs(p[k])) || (p.back() < 0 && q[k] * q.back() < 0)) return true;
    }
    return false;
}

/// The record's identity at the branch point of a cut that the stretch is near. Its logarithms and powers then carry
/// the jump, and they continue across the cut. Away from that point a function may have a better one. Null if there is
/// none.
expr form_near_cut(expr call, stretch_view& view) {
    if (call->callee->at_singular_point == nullptr) return {};
    const std::vector<expr> cuts = cuts_of(call);
    for (std::size_t k = 0; k < cuts.size(); ++k) {
        const expr general = cuts_of(with_variable(call))[k];
        if (polynomial_degree(general) != 1 || !is_near_the_cut(split(cuts[k]), view)) continue;
        const auto cut_form = complex_rules_of(*call->callee).cut_form;
        if (cut_form != nullptr && view.value(split(cuts[k]).real) < -ball(1).scaled(-1))
            return cut_form(call->argument());
        return call->callee->at_singular_point(call, -substitute(general, number_like(call, 0)) / derivative(general));
    }
    return {};
}

/// An identity that shows the size of the function, if its argument is large all along the stretch. Else null.
expr form_far_out(expr part, expr call, stretch_view& view) {
    constexpr long stirling_threshold = 12;  // beyond it, the boxes of log Gamma are looser than those of its formula
    const std::vector<complex_expr> pairs = pairs_of(part);
    const auto& [a, b] = pairs.back();
    if (const auto far_form = complex_rules_of(*call->callee).far_form) {
        const bool is_far = view.side_beyond(b, stirling_threshold) != 0 || view.side_beyond(a, stirling_threshold) > 0;
        return is_far ? far_form(call->argument()) : expr();
    }
    if (call->callee->far_threshold == nullptr || part->callee->majorant != nullptr) return {};
    std::vector<operand> sizes;
    sizes.reserve(pairs.size());
    for (const complex_expr& z : pairs) sizes.push_back({z.is_real() ? z.real : sqrt(norm(z))});
    const expr like = part->owner->intern({op::call, 0, std::move(sizes), call->callee});
    const ball threshold = call->callee->far_threshold(like, view.bits());
    if (view.side_beyond(norm({a, b}), threshold * threshold) == 0) return {};
    const int side = view.sign(a).value_or(0);
    const expr form = side == 0 ? expr() : call->callee->at_infinity(call, side);
    return form && view.assume_sign(a) == side ? form : expr();
}

/// An identity between analytic functions spreads from the real axis as far as neither side meets a cut. Beyond cuts
/// that fence a region off, the form has no value. The sample only shows whether the form is of use on the stretch.
bool agree_at_sample(const complex_expr& form, const complex_expr& call, stretch_view& view) {
    constexpr long least_bits = 12;
    const complex_ball z(view.value(form.real), view.value(form.imaginary));
    const complex_ball w(view.value(call.real), view.value(call.imaginary));
    return z.accurate_bits() >= least_bits && w.accurate_bits() >= least_bits && acb_overlaps(z.get(), w.get()) != 0;
}

expr part_on_stretch(expr part, stretch_view& view);

/// Identities may follow one another, as the shifts of gamma past its poles do, so many times.
expr rewritten_part(expr part, stretch_view& view, int most_steps) {
    const auto is_fixed = [](const operand& item) { return item.term->is_constant; };
    if (part->is_constant || most_steps == 0 ||
        !std::all_of(part->operands.begin(), part->operands.end() - 2, is_fixed)) {
        return part;
    }
    const expr call = whole_call(part);
    expr form = call->callee->simplify != nullptr ? call->callee->simplify(call) : expr();
    if (!form) form = form_near_cut(call, view);
    if (!form) form = form_far_out(part, call, view);
    if (!form) return part;
    const complex_expr parts = split(form);
    if (!agree_at_sample(parts, parts_of(*call->callee, pairs_of(part)), view)) return part;
    return transform(own_part(part, parts), [&](expr e) {
        if (e->is_constant || !e->is_function()) return e;
        if (e->is(select_fn)) {
            const std::optional<int> side = view.assume_sign(e->parameter());
            return side ? e->parameter(*side > 0 ? 1 : 2) : e;
        }
        if (e->callee->on_stretch == part_on_stretch) return rewritten_part(e, view, most_steps - 1);
        return is_piecewise(e) && e->callee->on_stretch != nullptr ? e->callee->on_stretch(e, view) : e;
    });
}

expr part_on_stretch(expr part, stretch_view& view) { return rewritten_part(part, view, 64); }

part_record make_part_record(const function_record& whole, bool is_imaginary) {
    return {{
                .names = is_imaginary ? "imaginary_part" : "real_part",
                .arguments = "a,b",
                .real = real_part_value,
                .complex = complex_part_value,
                .cuts = whole.cuts != nullptr ? cuts_of_part : nullptr,
                .partial = partial_of_part,
                .majorant = complex_rules_of(whole).majorant != nullptr ? majorant_of_part : nullptr,
                .on_stretch = part_on_stretch,
            },
            &whole,
            is_imaginary};
}

const part_record& part_record_of(const function_record& whole, bool is_imaginary) {
    static std::mutex lock;
    static std::map<std::pair<const function_record*, bool>, part_record> records;
    const std::scoped_lock hold(lock);
    return records.try_emplace({&whole, is_imaginary}, make_part_record(whole, is_imaginary)).first->second;
}

}  // namespace

complex_expr parts_of(const function_record& function, const std::vector<complex_expr>& operands) {
    const auto& [a, b] = operands.back();
    graph& g = *a->owner;
    // Conjugate calls share their nodes, so that the parts which cancel between them do so exactly. On a cut, where
    // b may stay at 0 or a parameter may lie, they are not conjugate.
    const bool may_lie_on_a_cut = function.cuts != nullptr && (operands.size() > 1 || holds_any(b, may_hide_a_jump));
    const int side = !b->is_constant && !may_lie_on_a_cut && leads_with_minus(b) ? -1 : 1;
    std::vector<operand> parts;
    for (const complex_expr& z : operands) parts.insert(parts.end(), {{z.real}, {side * z.imaginary}});
    const auto is_real = [](const complex_expr& z) { return z.is_real(); };
    const bool is_turned =
        a->is_zero() && function.cuts == nullptr && std::all_of(operands.begin(), operands.end() - 1, is_real);
    const auto part = [&](bool is_imaginary) {
        const bool vanishes = is_turned && function.parity == (is_imaginary ? parity::even : parity::odd);
        return vanishes ? g.number(0) : g.call(part_record_of(function, is_imaginary), parts);
    };
    const expr real = part(false);
    return {real, side * part(true)};
}

}  // namespace antiquad::detail
