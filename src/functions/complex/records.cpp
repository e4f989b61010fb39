#include "functions/complex/records.hpp"

#include <algorithm>

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

ball no_real_value(real_arguments /*a*/) { return ball::indeterminate(); }
expr unless_number(expr e) { return e->argument()->is_number() ? e->argument() : expr(); }

/// Whether `large` is not much below `small` at the sample and the ends, and so is fit to divide by.
bool dominates(expr large, expr small, stretch_view& view) {
    std::vector<ball> above = view.end_values(large);
    std::vector<ball> below = view.end_values(small);
    above.push_back(view.value(large));
    below.push_back(view.value(small));
    for (std::size_t k = 0; k < above.size(); ++k) {
        if (2 * above.back().sign() * above[k] < abs(below[k])) return false;
    }
    return true;
}

/// The arctangent of a quotient, if one part is constant or the larger. Otherwise the half-angle formula, whose only
/// singular points near the stretch are the zeros of a + ib and a - ib. Each form continues across the cut.
expr phase_on_stretch(expr e, stretch_view& view) {
    const expr a = e->parameter();
    const expr b = e->argument();
    const expr pi = pi_like(e);
    const auto on_the_axis = [&] {
        const std::optional<int> side = view.assume_sign(a);
        return !side ? e : *side < 0 ? pi : number_like(e, 0);
    };
    const auto above = [&](const auto& form) {
        const std::optional<int> side = view.assume_sign(b);
        return !side ? e : *side == 0 ? on_the_axis() : form(*side);
    };
    if (b->is_constant && view.sign(b) == 0) return on_the_axis();
    const std::optional<int> right = view.sign(a);
    if (a->is_constant) {
        if (right == 1) return atan_fn(b / a);
        if (right == 0) return above([&](int side) { return side * pi / 2; });
        return right ? above([&](int side) { return side * pi + atan_fn(b / a); }) : e;
    }
    if (b->is_constant || dominates(b, a, view)) {
        if (const expr form = above([&](int side) { return side * pi / 2 - atan_fn(a / b); }); form != e) return form;
    }
    if (right && dominates(a, b, view) && view.assume_sign(a).value_or(0) != 0) {
        return right == 1 ? atan_fn(b / a) : above([&](int side) { return side * pi + atan_fn(b / a); });
    }

    const expr r = sqrt(a * a + b * b);
    const auto on_the_right = [&] { return right == 1 && view.assume_sign(a) == 1 ? 2 * atan_fn(b / (r + a)) : e; };
    const std::vector<ball> ends = view.end_values(a);
    if (std::none_of(ends.begin(), ends.end(), [](const ball& end) { return end < 0; })) {
        if (const expr form = on_the_right(); form != e) return form;
    }
    const expr form = above([&](int side) { return side * pi / 2 - 2 * side * atan_fn(a / (r + side * b)); });
    return form != e ? form : on_the_right();
}

expr simplified_phase(expr e) {
    const expr a = e->parameter();
    const expr b = e->argument();
    if (!a->is_number() || !b->is_number()) return {};
    if (a->is_zero()) return b->value.sign() * pi_like(e) / 2;
    return atan_fn(b / a) + (a->value > 0 ? 0 : b->value < 0 ? -1 : 1) * pi_like(e);
}

const function_record re_of_real_fn{
    .names = "re real creal",
    .help = "The real part",
    .definition = [](expr e) { return e->argument(); },
};

const function_record im_of_real_fn{
    .names = "im imag cimag aimag",
    .help = "The imaginary part",
    .definition = [](expr e) { return number_like(e, 0); },
};

const function_record arg_of_real_fn{
    .names = "arg angle carg",
    .help = "The argument, in (-pi, pi]",
    .definition = [](expr e) { return select_fn(-e->argument(), pi_like(e), number_like(e, 0)); },
};

const function_record conj_of_real_fn{
    .names = "conj conjugate conjg",
    .help = "The complex conjugate",
    .definition = [](expr e) { return e->argument(); },
};

}  // namespace

const function_record complex_fn{.names = "complex", .arguments = "a,b", .real = no_real_value};

const function_record held_fn{
    .names = "held", .real = [](real_arguments a) { return a[0]; }, .simplify = unless_number};

const function_record held_real_fn{.names = "held_real", .real = held_fn.real, .simplify = unless_number};

const function_record imaginary_unit_fn{.names = "imaginary_unit", .arguments = "", .definition = i_like};

const function_record phase_fn{
    .names = "phase",
    .arguments = "a,b",
    .real =
        [](real_arguments a) {
            ball angle;
            arb_atan2(angle.get(), a[1].get(), a[0].get(), ball_bits);
            return angle;
        },
    .simplify = simplified_phase,
    .partial =
        [](expr e, std::size_t k) {
            return (k == 0 ? -e->argument() : e->parameter()) / norm({e->parameter(), e->argument()});
        },
    .majorant = at_most<4>,
    .on_stretch = phase_on_stretch,
    .is_piecewise = true,
    .is_cheap = true,
};

const function_record re_fn{.names = "complex_re", .real = no_real_value};
const function_record im_fn{.names = "complex_im", .real = no_real_value};
const function_record arg_fn{.names = "complex_arg", .real = no_real_value};
const function_record conj_fn{.names = "complex_conj", .real = no_real_value};

function_family complex_family() {
    return {"Complex numbers", {&re_of_real_fn, &im_of_real_fn, &arg_of_real_fn, &conj_of_real_fn}};
}

}  // namespace antiquad::detail
