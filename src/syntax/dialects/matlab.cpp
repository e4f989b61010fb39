// integral(@(x) F, A, B, 'RelTol', 1e-12), integral2(@(x, y) F, A, B, C, D), and the symbolic int(F, x, A, B).

#include "syntax/dialects/dialect.hpp"

namespace antiquad::detail {
namespace {

/// Removes the pairs of a name in quotes and a value, and those written as Name=Value.
void drop_matlab_options(const token_stream& tokens, argument_list& rest) {
    constexpr std::string_view harmless = "reltol abstol arrayvalued method maxintervalcount maxfunctioncalls";
    drop_options(tokens, rest, "=", harmless);
    while (rest.size() > 2 && tokens.at(rest[rest.size() - 2].begin).kind == token_kind::text) {
        rest.pop_back();
        require_harmless(tokens, rest.back(), harmless);
        rest.pop_back();
    }
}

std::optional<binding_form> match_symbolic(const token_stream& tokens, token_range inside) {
    argument_list parts = tokens.split(inside);
    drop_matlab_options(tokens, parts);
    if (parts.size() == 3) {
        return binding_form{parts[0], {{{token_kind::name, tokens.at(inside.begin).span, "x"}, {parts[1], parts[2]}}}};
    }
    if (parts.size() != 4 || !is_one_name(tokens, parts[1])) return std::nullopt;
    return binding_form{parts[0], {{tokens.at(parts[1].begin), {parts[2], parts[3]}}}};
}

std::optional<binding_form> match_matlab(const token_stream& tokens, std::string_view name, token_range inside) {
    if (is_among(name, "int vpaintegral symsum symprod")) return match_symbolic(tokens, inside);
    auto call = function_and_rest(tokens, inside);
    if (!call || !tokens.at(inside.begin).is_mark("@")) return std::nullopt;
    auto& [form, rest] = *call;
    drop_matlab_options(tokens, rest);
    if (rest.size() != 2 * form.variables.size()) return std::nullopt;
    for (std::size_t k = 0; k < rest.size(); ++k) {
        form.variables[k / 2].points.push_back(inner_limit(tokens, rest[k], form, k / 2));
    }
    return form;
}

}  // namespace

const dialect matlab_dialect{
    "matlab",         "integral integral2 integral3 quad quadl quadgk quadcc quad2d int vpaintegral",
    "symsum",         "symprod",
    "(@(x) F, A, B)", match_matlab};

}  // namespace antiquad::detail
