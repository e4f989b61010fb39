// intnum(x = A, B, F). A limit may come with a hint on how F behaves there, as in [0, -1/2] or [oo, 1].

#include "syntax/dialects/dialect.hpp"

namespace antiquad::detail {
namespace {

token_range without_hint(const token_stream& tokens, token_range limit) {
    const argument_list parts = tokens.items(limit, U"[");
    if (parts.empty()) return limit;
    if (parts.size() != 2 || !tokens.items(parts[0], U"[").empty()) {
        tokens.fail(tokens.at(limit.begin), "write a limit as A or [A, HINT], and infinity as oo");
    }
    return parts[0];
}

std::optional<binding_form> match_pari(const token_stream& tokens, std::string_view name, token_range inside) {
    const argument_list parts = tokens.split(inside);
    const bool has_accuracy = name.starts_with("int") && parts.size() == 4;
    if (parts.size() != 3 && !has_accuracy) return std::nullopt;
    if (parts[0].size() < 3 || !tokens.at(inside.begin + 1).is_mark("=") || tokens.find(inside, ".."))
        return std::nullopt;
    const token_range lower = without_hint(tokens, {inside.begin + 2, parts[0].end});
    return binding_form{parts[2], {{tokens.at(inside.begin), {lower, without_hint(tokens, parts[1])}}}};
}

}  // namespace

const dialect pari_dialect{"pari", "intnum intnumgauss intnumromb", "sum", "prod", "(x=A, B, F)", match_pari};

}  // namespace antiquad::detail
