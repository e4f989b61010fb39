// Lambert's W.

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

expr inverse_e(expr e) { return exp(number_like(e, -1)); }

ball real_lambertw(real_arguments a) {
    return a[0].mapped([](arb_ptr r, arb_srcptr x, long bits) { arb_lambertw(r, x, 0, bits); });
}

complex_ball principal_lambertw(const complex_ball& u) {
    return u.mapped([](acb_ptr r, acb_srcptr z, long bits) { acb_lambertw(r, z, rational().numerator(), 0, bits); });
}

const function_record lambertw_fn{
    .names = "lambertw productlog lambert_w0",
    .help = "The principal solution w of w exp(w) = x",
    .real = real_lambertw,
    .complex = [](complex_arguments a) { return principal_lambertw(a[0]); },
    .cuts = [](expr e) { return std::vector{e->argument() + inverse_e(e)}; },
    .domain_fault = "it takes lambertw below -1/e",
    .simplify = [](expr e) { return e->argument() == -inverse_e(e) ? number_like(e, -1) : value_at_zero<0>(e); },
    .derivative = [](expr e) { return exp(-e) / (1 + e); },
};

}  // namespace

function_family lambert_family() { return {"Lambert's function", {&lambertw_fn}}; }

}  // namespace antiquad::detail
