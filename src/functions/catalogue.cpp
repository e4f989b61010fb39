#include "functions/catalogue.hpp"

#include <string>

#include "functions/families.hpp"

namespace antiquad::detail {

const std::vector<function_family>& catalogue() {
    static const std::vector<function_family> all{
        constant_family(), logarithm_family(), circular_family(), hyperbolic_family(), piecewise_family(),
        error_family(),    gamma_family(),     zeta_family(),     bessel_family(),     airy_family(),
        kummer_family(),   elliptic_family(),  lambert_family(),  complex_family()};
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

linear_equation equation_from(expr call, std::initializer_list<std::initializer_list<rational>> coefficients) {
    linear_equation equation;
    for (const auto& polynomial : coefficients) {
        std::vector<operand> terms;
        for (const rational& c : polynomial)
            terms.push_back({power(call->argument(), static_cast<long>(terms.size())), c});
        equation.coefficients.push_back(call->owner->sum(std::move(terms)));
    }
    return equation;
}

}  // namespace antiquad::detail
