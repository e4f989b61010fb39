// quad(lambda x: F, A, B, epsabs=0), and dblquad(lambda y, x: F, A, B, C, D), whose first argument is the innermost.

#include "syntax/dialects/dialect.hpp"

namespace antiquad::detail {
namespace {

std::optional<binding_form> match_scipy(const token_stream& tokens, std::string_view /*name*/, token_range inside) {
    auto call = function_and_rest(tokens, inside);
    if (!call || tokens.at(inside.begin).is_mark("@")) return std::nullopt;
    auto& [form, rest] = *call;
    drop_options(tokens, rest, "=", "epsabs epsrel limit points full_output complex_func tol rtol atol maxiter");
    if (rest.size() != 2 * form.variables.size()) return std::nullopt;
    std::ranges::reverse(form.variables);
    for (std::size_t k = 0; k < rest.size(); ++k) {
        form.variables[k / 2].points.push_back(inner_limit(tokens, rest[k], form, k / 2));
    }
    return form;
}

}  // namespace

const dialect scipy_dialect{"scipy", "quad quadrature dblquad tplquad", "", "", "(lambda x: F, A, B)", match_scipy};

}  // namespace antiquad::detail
