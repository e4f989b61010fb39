// The records of sin and cos. Their identities let the analysis prove that cos(pi/2) is 0.

#include <algorithm>
#include <array>

#include "algebra/elementary.hpp"
#include "balls/box.hpp"
#include "balls/intervals.hpp"
#include "balls/lane_functions.hpp"

namespace antiquad::detail {
namespace {

rational multiple_of_pi(expr e) {
    for (const operand& item : terms_of(e)) {
        if (item.term->kind == op::pi) return item.weight;
    }
    return 0;
}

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
    if (const rational turns = multiple_of_pi(u); u->is_constant && u == turns * g.pi()) {
        // sin^2 of 0, 30, 45, 60 and 90 degrees is 0/4 ... 4/4.
        constexpr std::array<long, 5> twelfths{0, 2, 3, 4, 6};
        const auto* at = std::find(twelfths.begin(), twelfths.end(), is_cosine ? 6 - 12 * turns : 12 * turns);
        if (at != twelfths.end()) return (sign / 2) * sqrt(g.number(at - twelfths.begin()));
    }
    if (!is_cosine && u->is_constant && u->is_function() && u->callee->inverts == &sin_fn) return sign * u->argument();
    return sign * g.intern({op::call, 0, {{u}}, is_cosine ? &cos_fn : &sin_fn});
}

template <bool IsCosine>
complex_ball complex_sine(complex_arguments a) {
    std::array<complex_ball, 2> both;
    sine_and_cosine(both[0], both[1], a[0], false);
    return std::move(both[IsCosine ? 1 : 0]);
}

linear_equation harmonic_equation(expr e) { return {{number_like(e, 1), number_like(e, 0), number_like(e, 1)}}; }

}  // namespace

const function_record sin_fn{
    .names = "sin dsin",
    .help = "The sine",
    .rounded = mpfr_sin,
    .real = by_arb<arb_sin>,
    .complex = complex_sine<false>,
    .simplify = [](expr e) { return shifted_sine(e->argument(), 0); },
    .derivative = [](expr e) { return cos(e->argument()); },
    .equation = harmonic_equation,
    .majorant = at_most<1>,
    .in_lanes = sin,
    .in_boxes = sin,
    .is_cheap = true,
};

const function_record cos_fn{
    .names = "cos dcos",
    .help = "The cosine",
    .rounded = mpfr_cos,
    .real = by_arb<arb_cos>,
    .complex = complex_sine<true>,
    .simplify = [](expr e) { return shifted_sine(e->argument(), 1); },
    .derivative = [](expr e) { return -sin(e->argument()); },
    .equation = harmonic_equation,
    .majorant = at_most<1>,
    .in_lanes = cos,
    .in_boxes = cos,
    .is_cheap = true,
};

}  // namespace antiquad::detail
