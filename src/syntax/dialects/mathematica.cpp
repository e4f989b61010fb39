// NIntegrate[F, {x, A, B}, {y, C, D}, WorkingPrecision -> 50]. The first variable is the outermost.

#include "syntax/dialects/dialect.hpp"

namespace antiquad::detail {
namespace {

std::optional<binding_form> match_mathematica(const token_stream& tokens, std::string_view name, token_range inside) {
    argument_list parts = tokens.split(inside);
    drop_options(tokens, parts, "->",
                 "workingprecision precisiongoal accuracygoal maxrecursion minrecursion maxpoints method exclusions "
                 "compiled assumptions generateconditions");
    if (parts.size() < 2) return std::nullopt;
    binding_form form{parts[0], {}};
    for (std::size_t k = 1; k < parts.size(); ++k) {
        argument_list range = tokens.items(parts[k], U"{");
        const bool is_series = !name.ends_with("Integrate");
        if (is_series && range.size() == 2) range.insert(range.begin() + 1, token_range());  // {k, n} starts at 1.
        if (range.size() < 3 || (is_series && range.size() > 3) || !is_one_name(tokens, range[0])) return std::nullopt;
        form.variables.push_back({tokens.at(range[0].begin), {range.begin() + 1, range.end()}});
    }
    return form;
}

}  // namespace

const dialect mathematica_dialect{"mathematica",      "Integrate NIntegrate", "Sum NSum",
                                  "Product NProduct", "[F, {x, A, B}]",       match_mathematica};

}  // namespace antiquad::detail
