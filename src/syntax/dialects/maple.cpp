// int(F, x = A .. B, numeric), or int(F, [y = C .. D, x = A .. B]), where the first variable is the innermost.

#include "syntax/dialects/dialect.hpp"

namespace antiquad::detail {
namespace {

std::optional<bound_variable> maple_range(const token_stream& tokens, token_range range) {
    const std::optional<std::size_t> dots = tokens.find(range, "..");
    if (!dots || *dots <= range.begin + 2 || !tokens.at(range.begin + 1).is_mark("=")) return std::nullopt;
    return bound_variable{tokens.at(range.begin), {{range.begin + 2, *dots}, {*dots + 1, range.end}}};
}

std::optional<binding_form> match_maple(const token_stream& tokens, std::string_view /*name*/, token_range inside) {
    argument_list ranges = tokens.split(inside);
    binding_form form{ranges[0], {}};
    if (ranges.size() < 2) return std::nullopt;
    const argument_list listed = tokens.items(ranges[1], U"[");
    ranges.erase(ranges.begin(), ranges.begin() + (listed.empty() ? 1 : 2));
    ranges.insert(ranges.begin(), listed.begin(), listed.end());
    for (const token_range range : ranges) {
        if (const std::optional<bound_variable> variable = maple_range(tokens, range)) {
            form.variables.insert(form.variables.begin(), *variable);
        } else if (form.variables.empty()) {
            return std::nullopt;
        } else {
            require_harmless(tokens, range, "numeric digits epsilon method maxintervals");
        }
    }
    return form;
}

}  // namespace

const dialect maple_dialect{"maple", "int Int", "sum Sum add", "product Product mul", "(F, x=A..B)", match_maple};

}  // namespace antiquad::detail
