#include "functions/catalogue.hpp"

#include <stdexcept>
#include <string>

namespace antiquad::detail {

// Each is defined in the file of its family.
function_family constant_family();
function_family logarithm_family();
function_family circular_family();
function_family hyperbolic_family();
function_family piecewise_family();
function_family error_family();
function_family gamma_family();
function_family zeta_family();
function_family bessel_family();
function_family airy_family();
function_family integral_family();
function_family polylog_family();
function_family hypergeometric_family();
function_family orthogonal_family();
function_family elliptic_family();
function_family incomplete_elliptic_family();
function_family lambert_family();
function_family complex_family();

const std::vector<function_family>& catalogue() {
    static const std::vector<function_family> all{
        constant_family(),       logarithm_family(),  circular_family(), hyperbolic_family(),
        piecewise_family(),      error_family(),      integral_family(), gamma_family(),
        zeta_family(),           polylog_family(),    bessel_family(),   airy_family(),
        hypergeometric_family(), orthogonal_family(), elliptic_family(), incomplete_elliptic_family(),
        lambert_family(),        complex_family()};
    return all;
}

const function_record& record_named(std::string_view name, std::size_t arity) {
    for (const function_family& family : catalogue()) {
        for (const function_record* function : family.members) {
            if (function->name() == name && function->arity() == arity) return *function;
        }
    }
    throw std::logic_error("there is no function " + std::string(name));
}

}  // namespace antiquad::detail
