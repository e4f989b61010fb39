#include "syntax/outline.hpp"

#include "syntax/dialects/dialect.hpp"
#include "syntax/vocabulary.hpp"

namespace antiquad::detail {
namespace {

using name_test = std::function<bool(const std::string&)>;

/// These ask for a number, or to see it, and change nothing.
constexpr std::string_view numeric_wrappers = "N evalf vpa double float print nprint numerical_approx";
constexpr std::string_view numeric_methods = "evalf doit n";

/// Without one layer of what surrounds the call that starts at `head`; the same range if there is none.
token_range peeled(const token_stream& tokens, token_range range, std::size_t head) {
    const token& last = tokens.at(range.end - 1);
    if (last.is_mark(";") || last.is_mark(":")) return {range.begin, range.end - 1};
    for (std::size_t i = range.begin; i < range.end; i = tokens.group_end(i)) {
        if (i <= head) continue;
        const bool is_first_item = i + 3 == range.end && tokens.text(i, range.end) == "[0]";
        const bool is_postfix = i + 3 == range.end && tokens.text(i, i + 2) == "//" && last.is_name("N");
        const bool is_method = tokens.at(i).is_mark(".") && is_among(tokens.at(i + 1).name, numeric_methods) &&
                               tokens.group_end(i + 2) == range.end;
        if (is_first_item || is_postfix || is_method) return {range.begin, i};
    }
    if (!is_among(split_module(tokens.at(range.begin).name).name, numeric_wrappers)) return range;
    std::size_t opener = range.begin + 1;
    if (tokens.group_end(opener) < range.end && tokens.first_character(tokens.at(opener)) == '[') {
        opener = tokens.group_end(opener);  // evalf[50](...)
    }
    const argument_list parts = tokens.items({opener, range.end}, U"([");
    return parts.empty() || parts.size() > 2 || parts[0].end <= head || parts[0].begin > head ? range : parts[0];
}

outline of_whole(token_stream& tokens, const name_test& is_defined) {
    std::size_t head = 0;
    for (; head < tokens.all().end; ++head) {
        const token& name = tokens.at(head);
        if (name.kind != token_kind::name || tokens.at(head + 1).kind != token_kind::open) continue;
        if (!is_defined(name.name) && names_an_integral(name.name)) break;
    }
    if (head == tokens.all().end) return {tokens.all()};
    outline found = split_equation(tokens, head);
    constexpr int most_layers = 8;
    for (int layers = 0; layers < most_layers; ++layers) found.body = peeled(tokens, found.body, head);
    if (const auto matched = match_form(tokens, head)) found.variable = matched->form.variables.front().name;
    return found;
}

outline of_integrand(const token_stream& tokens, const name_test& is_defined) {
    const token_range all = tokens.all();
    if (const auto function = function_at(tokens, all); function && function->variables.size() == 1) {
        return {{function->body.begin, all.end}, function->variables.front()};
    }
    if (all.size() > 5 && tokens.at(4).is_mark("=") && tokens.at(0).kind == token_kind::name) {  // f(t) = ...
        const argument_list parts = tokens.items({1, 4}, U"(");
        const bool is_new = !find_builtin(split_module(tokens.at(0).name), 0);
        if (is_new && parts.size() == 1 && is_one_name(tokens, parts[0])) return {{5, all.end}, tokens.at(2)};
    }
    if (all.size() < 2) return {all};
    token last = tokens.at(all.end - 1);
    const token_kind before = tokens.at(all.end - 2).kind;
    const bool is_differential = last.kind == token_kind::name && last.name.starts_with('d') &&
                                 !is_defined(last.name) && last.span.end - last.span.begin == 2 &&
                                 !is_digit(last.name[1]);
    using enum token_kind;
    if (!is_differential || before == plus || before == minus || before == divide || before == power) return {all};
    if (is_defined({'D', last.name[1]})) return {all};
    last.name.erase(0, 1);
    return {{0, all.end - (before == times ? 2 : 1)}, last};
}

}  // namespace

outline split_equation(const token_stream& tokens, std::size_t integral) {
    outline found{tokens.all()};
    std::size_t begin = 0;
    for (std::size_t i = 0; i <= tokens.all().end; i = std::max(tokens.group_end(i), i + 1)) {
        if (i < tokens.all().end && !tokens.at(i).is_mark("=") && !tokens.at(i).is_mark("==")) continue;
        (begin <= integral && integral < i ? found.body : found.stated_value) = {begin, i};
        begin = i + 1;
    }
    return found;
}

outline linear_outline(token_stream& tokens, bool is_whole, const name_test& is_defined) {
    return is_whole ? of_whole(tokens, is_defined) : of_integrand(tokens, is_defined);
}

}  // namespace antiquad::detail
