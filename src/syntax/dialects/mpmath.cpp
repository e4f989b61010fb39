// quad(lambda x, y: F, [A, P, B], [C, D], method="gauss-legendre")

#include "syntax/dialects/dialect.hpp"

namespace antiquad::detail {
namespace {

std::optional<binding_form> match_mpmath(const token_stream& tokens, std::string_view name, token_range inside) {
    auto call = function_and_rest(tokens, inside);
    if (!call) return std::nullopt;
    auto& [form, rest] = *call;
    if (rest.empty() || tokens.items(rest[0], U"[(").size() < 2) return std::nullopt;
    drop_options(tokens, rest, "=", "method maxdegree error verbose omega period zeros tol maxintervals");
    if (rest.size() != form.variables.size()) return std::nullopt;
    for (std::size_t k = 0; k < rest.size(); ++k) {
        const argument_list points = tokens.items(rest[k], U"[(");
        if (points.size() < 2 || (points.size() > 2 && !name.starts_with("quad"))) return std::nullopt;
        form.variables[k].points = points;
    }
    return form;
}

}  // namespace

const dialect mpmath_dialect{
    "mpmath", "quad quadts quadgl quadosc quadsubdiv", "nsum", "nprod", "(lambda x: F, [A, B])", match_mpmath};

}  // namespace antiquad::detail
