// Piecewise functions that are defined by abs, sign and floor.

#include "algebra/calculus.hpp"
#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

const function_record ceil_fn{
    .names = "ceil ceiling",
    .help = "The least integer from x on",
    .definition = [](expr e) { return -floor_fn(-e->argument()); },
};

const function_record min_fn{
    .names = "min fmin minimum dmin1",
    .arguments = "a,b",
    .help = "The least of two or more",
    .definition = [](expr e) { return (e->parameter() + e->argument() - abs(e->parameter() - e->argument())) / 2; },
    .is_variadic = true,
};

const function_record max_fn{
    .names = "max fmax maximum dmax1",
    .arguments = "a,b",
    .help = "The greatest of two or more",
    .definition = [](expr e) { return (e->parameter() + e->argument() + abs(e->parameter() - e->argument())) / 2; },
    .is_variadic = true,
};

const function_record frac_fn{
    .names = "frac",
    .help = "x - floor(x)",
    .definition = [](expr e) { return e->argument() - floor_fn(e->argument()); },
};

/// A tie matters only where the argument stays at it, which a sloping line does not.
const function_record round_fn{
    .names = "round nint rint",
    .help = "The nearest integer; of two, the even one",
    .definition =
        [](expr e) {
            const expr u = e->argument();
            const bool is_line = polynomial_degree(u) == 1 && is_surely_positive(power(derivative(u), 2));
            if (is_line) return floor_fn(u + rational(1, 2));
            return floor_fn(rational(1, 4) + u / 2) - floor_fn(rational(1, 4) - u / 2);
        },
};

const function_record mod_fn{
    .names = "mod",
    .arguments = "a,b",
    .help = "a - b floor(a/b)",
    .definition = [](expr e) { return e->parameter() - e->argument() * floor_fn(e->parameter() / e->argument()); },
};

const function_record heaviside_fn{
    .names = "heaviside heavisidetheta",
    .help = "0 below 0, 1/2 at 0, and 1 above",
    .definition = [](expr e) { return (1 + sign_fn(e->argument())) / 2; },
};

}  // namespace

function_family piecewise_family() {
    return {"Piecewise",
            {&abs_fn, &sign_fn, &floor_fn, &ceil_fn, &round_fn, &frac_fn, &mod_fn, &heaviside_fn, &min_fn, &max_fn,
             &select_fn}};
}

}  // namespace antiquad::detail
