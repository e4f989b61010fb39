// integrate(F, (y, C, D), (x, A, B)). The first variable is the innermost.

#include "syntax/dialects/dialect.hpp"

namespace antiquad::detail {
namespace {

std::optional<binding_form> match_sympy(const token_stream& tokens, std::string_view /*name*/, token_range inside) {
    argument_list parts = tokens.split(inside);
    if (parts.size() < 2 || tokens.items(parts[1], U"([").empty()) return std::nullopt;
    drop_options(tokens, parts, "=", "meijerg risch heurisch manual conds");
    binding_form form{parts[0], {}};
    for (std::size_t k = parts.size() - 1; k > 0; --k) {
        const argument_list range = tokens.items(parts[k], U"([");
        if (range.size() != 3 || !is_one_name(tokens, range[0])) return std::nullopt;
        form.variables.push_back({tokens.at(range[0].begin), {range[1], range[2]}});
    }
    return form;
}

}  // namespace

const dialect sympy_dialect{
    "sympy", "integrate Integral integral", "Sum summation sum", "Product product", "(F, (x, A, B))", match_sympy};

}  // namespace antiquad::detail
