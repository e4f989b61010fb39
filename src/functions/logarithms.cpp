// Roots and logarithms that are defined by exp, log and powers.

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

const function_record sqrt_fn{
    .names = "sqrt √ dsqrt",
    .help = "The square root",
    .definition = [](expr e) { return sqrt(e->argument()); },
    .rounded = mpfr_sqrt,
};

const function_record cbrt_fn{
    .names = "cbrt ∛ cuberoot",
    .help = "The real cube root",
    .definition = [](expr e) { return sign_fn(e->argument()) * power(abs(e->argument()), rational(1, 3)); },
    .rounded = mpfr_cbrt,
};

const function_record expm1_fn{
    .names = "expm1",
    .help = "exp(x) - 1",
    .definition = [](expr e) { return exp(e->argument()) - 1; },
    .rounded = mpfr_expm1,
};

const function_record log1p_fn{
    .names = "log1p",
    .help = "log(1 + x)",
    .definition = [](expr e) { return log(e->argument() + 1); },
    .rounded = mpfr_log1p,
};

const function_record log2_fn{
    .names = "log2",
    .help = "The logarithm to base 2",
    .definition = [](expr e) { return log(e->argument()) / log(number_like(e, 2)); },
    .rounded = mpfr_log2,
};

const function_record log10_fn{
    .names = "log10 dlog10 alog10",
    .help = "The logarithm to base 10",
    .definition = [](expr e) { return log(e->argument()) / log(number_like(e, 10)); },
    .rounded = mpfr_log10,
};

}  // namespace

function_family logarithm_family() {
    return {"Powers and logarithms",
            {&sqrt_fn, &cbrt_fn, &exp_fn, &expm1_fn, &log_fn, &log1p_fn, &log2_fn, &log10_fn, &power_fn}};
}

}  // namespace antiquad::detail
