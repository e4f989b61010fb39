#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

const function_record pi_fn{
    .names = "pi π m_pi",
    .arguments = "",
    .help = "3.14159...",
    .definition = [](expr e) { return pi_like(e); },
};

const function_record e_fn{
    .names = "e m_e",
    .arguments = "",
    .help = "2.71828...",
    .definition = [](expr e) { return exp(number_like(e, 1)); },
};

const function_record catalan_fn{
    .names = "catalan",
    .arguments = "",
    .help = "Catalan's constant, 0.91596...",
    .real =
        [](real_arguments) {
            return ball().mapped([](arb_ptr r, arb_srcptr, long bits) { arb_const_catalan(r, bits); });
        },
};

}  // namespace

const function_record euler_fn{
    .names = "euler eulergamma euler_gamma egamma",
    .arguments = "",
    .help = "Euler's constant, 0.57721...",
    .real =
        [](real_arguments) {
            return ball().mapped([](arb_ptr r, arb_srcptr, long bits) { arb_const_euler(r, bits); });
        },
};

function_family constant_family() { return {"Constants", {&pi_fn, &e_fn, &euler_fn, &catalan_fn}}; }

}  // namespace antiquad::detail
