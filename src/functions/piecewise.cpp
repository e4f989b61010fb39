// Piecewise functions that are defined by abs, sign and floor.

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

}  // namespace

function_family piecewise_family() {
    return {"Piecewise", {&abs_fn, &sign_fn, &floor_fn, &ceil_fn, &min_fn, &max_fn, &select_fn}};
}

}  // namespace antiquad::detail
