// The variables of a LaTeX text, which must be known before it is read, since they stand last.

#include <algorithm>

#include "syntax/latex/latex.hpp"

namespace antiquad::detail {
namespace {

bool starts_differential(const token_stream& tokens, std::size_t index) {
    const token& letter = tokens.at(index + 1);
    if (!tokens.at(index).is_name("d") || !is_one_letter(letter) || is_among(letter.name, "e pi d")) return false;
    return index == 0 || !(tokens.at(index - 1).kind == token_kind::power || tokens.at(index - 1).is_mark("_"));
}

}  // namespace

bool is_one_letter(const token& item) {
    return item.kind == token_kind::name &&
           (item.name.size() == 1 || item.name == "ell" || !greek_letter(item.name).empty());
}

std::pair<token, std::size_t> subscripted_name(const token_stream& tokens, std::size_t letter) {
    token name = tokens.at(letter);
    if (!tokens.at(letter + 1).is_mark("_")) return {name, letter + 1};
    const std::size_t end = tokens.group_end(letter + 2);
    const bool has_braces = end > letter + 3;
    name.name += '_';
    for (std::size_t i = letter + (has_braces ? 3 : 2); i < end - (has_braces ? 1 : 0); ++i) {
        const token& part = tokens.at(i);
        if (part.kind != token_kind::name && part.kind != token_kind::number) return {tokens.at(letter), letter + 1};
        name.name += part.kind == token_kind::name ? part.name : tokens.text(i, i + 1);
    }
    name.span.end = tokens.at(end - 1).span.end;
    return {name, end};
}

std::map<std::size_t, std::size_t> match_differentials(const token_stream& tokens, bool is_whole, bool d_is_defined) {
    const std::size_t end = tokens.all().end;
    std::vector<std::size_t> open;
    if (!is_whole && !d_is_defined) open.push_back(end);
    // Where there are too many, the first are taken for products with a parameter d.
    auto surplus = -std::ssize(open);
    for (std::size_t i = 0; i < end; ++i)
        surplus += int{starts_differential(tokens, i)} - int{tokens.at(i).is_mark("int")};
    std::map<std::size_t, std::size_t> matches;
    for (std::size_t i = 0; i < end; ++i) {
        if (tokens.at(i).is_mark("int")) open.push_back(i);
        if (!starts_differential(tokens, i) || surplus-- > 0 || open.empty()) continue;
        matches[open.back()] = i;
        open.pop_back();
    }
    return matches;
}

outline latex_outline(const token_stream& tokens, bool is_whole, bool d_is_defined) {
    std::size_t first = is_whole ? 0 : tokens.all().end;
    while (first < tokens.all().end && !tokens.at(first).is_mark("int")) ++first;
    outline found = first < tokens.all().end ? split_equation(tokens, first) : outline{tokens.all()};
    const std::map<std::size_t, std::size_t> matches = match_differentials(tokens, is_whole, d_is_defined);
    if (matches.contains(first)) found.variable = subscripted_name(tokens, matches.at(first) + 1).first;
    return found;
}

std::vector<std::string> latex_names(const source_text& source) {
    const token_stream tokens(source, latex_tokens(source));
    std::vector<std::string> names;
    for (std::size_t i = 0; i < tokens.all().end; ++i) {
        if (tokens.at(i).kind != token_kind::name) continue;
        const std::string& plain = tokens.at(i).name;
        std::string full = subscripted_name(tokens, i).first.name;
        names.insert(names.end(), {plain, full});
        if (!greek_letter(plain).empty()) names.push_back(greek_letter(plain));
        if (std::erase(full, '_') > 0) names.push_back(full);
    }
    return names;
}

}  // namespace antiquad::detail
