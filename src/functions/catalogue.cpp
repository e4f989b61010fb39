#include "functions/catalogue.hpp"

#include <string>

#include "functions/families.hpp"

namespace antiquad::detail {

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
