#include "syntax/dialects/dialect.hpp"

#include <array>

#include "syntax/vocabulary.hpp"

namespace antiquad::detail {
namespace {

constexpr std::array all_dialects{&plain_dialect, &mathematica_dialect, &maple_dialect, &pari_dialect,
                                  &sympy_dialect, &mpmath_dialect,      &scipy_dialect, &matlab_dialect};

std::optional<syntax_kind> operation_named(const dialect& home, std::string_view name) {
    if (is_among(name, home.integrals)) return syntax_kind::integral;
    if (is_among(name, home.sums)) return syntax_kind::add;
    if (is_among(name, home.products)) return syntax_kind::multiply;
    return std::nullopt;
}

/// integral(F, y, A, B). Maxima writes the same, as integrate or romberg.
std::optional<binding_form> match_plain(const token_stream& tokens, std::string_view /*name*/, token_range inside) {
    const argument_list parts = tokens.split(inside);
    if (parts.size() != 4 || !is_one_name(tokens, parts[1]) || function_at(tokens, inside)) return std::nullopt;
    if (tokens.find(inside, "=")) return std::nullopt;
    return binding_form{parts[0], {{tokens.at(parts[1].begin), {parts[2], parts[3]}}}};
}

}  // namespace

const dialect plain_dialect{
    "", "integral integrate romberg quad_qags quad_qagi", "sum", "prod product", "(F, y, A, B)", match_plain};

bool names_an_integral(const std::string& name) {
    const std::string bare = split_module(name).name;
    return std::ranges::any_of(all_dialects, [&](const dialect* home) { return is_among(bare, home->integrals); });
}

std::optional<matched_form> match_form(token_stream& tokens, std::size_t head) {
    const std::string name = split_module(tokens.at(head).name).name;
    std::string examples;
    for (const dialect* home : all_dialects) {
        const std::optional<syntax_kind> operation = operation_named(*home, name);
        if (!operation) continue;
        if (auto form = home->match(tokens, name, tokens.inside(head + 1)))
            return {{home, *operation, std::move(*form)}};
        examples.append(examples.empty() ? "" : " or ").append(name).append(home->example);
    }
    if (examples.empty()) return std::nullopt;
    tokens.fail(tokens.at(head), name + " needs a formula, a variable and two limits; write " + examples);
}

std::optional<written_function> function_at(const token_stream& tokens, token_range range) {
    const token& first = tokens.at(range.begin);
    argument_list names;
    std::size_t body = 0;
    if (const auto colon = first.is_name("lambda") ? tokens.find(range, ":") : std::nullopt) {
        names = tokens.split({range.begin + 1, *colon});
        body = *colon + 1;
    } else if (first.is_mark("@") && range.size() > 1) {
        body = std::min(tokens.group_end(range.begin + 1), range.end);
        names = tokens.items({range.begin + 1, body}, U"(");
    } else if (range.size() > 1 && tokens.at(range.begin + 1).is_mark("->")) {
        names = {{range.begin, range.begin + 1}};
        body = range.begin + 2;
    }
    if (names.empty()) return std::nullopt;
    written_function function{{}, tokens.split({body, range.end}).front()};
    for (const token_range name : names) {
        if (!is_one_name(tokens, name)) tokens.fail(tokens.at(name.begin), "this must be the name of a variable");
        function.variables.push_back(tokens.at(name.begin));
    }
    return function;
}

std::optional<std::pair<binding_form, argument_list>> function_and_rest(const token_stream& tokens,
                                                                        token_range inside) {
    binding_form form;
    if (const std::optional<written_function> function = function_at(tokens, inside)) {
        form.body = function->body;
        for (const token& name : function->variables) form.variables.push_back({name, {}});
    } else {
        form.body = tokens.split(inside).front();
        if (form.body.size() == 2 && tokens.at(form.body.begin).is_mark("@")) ++form.body.begin;
        if (!is_one_name(tokens, form.body)) return std::nullopt;
        form.variables.push_back({{token_kind::name, tokens.at(form.body.begin).span, "x"}, {}});
        form.body_is_function = true;
    }
    argument_list rest;
    for (std::size_t next = form.body.end + 1; next <= inside.end; next = rest.back().end + 1) {
        const std::optional<written_function> function = function_at(tokens, {next, inside.end});
        std::size_t end = function ? function->body.end : next;
        while (end < inside.end && tokens.at(end).kind != token_kind::comma) end = tokens.group_end(end);
        rest.push_back({next, std::min(end, inside.end)});
    }
    return std::pair(form, rest);
}

token_range inner_limit(const token_stream& tokens, token_range range, const binding_form& outer, std::size_t count) {
    const std::optional<written_function> function = function_at(tokens, range);
    if (!function) return range;
    for (std::size_t k = 0; k < std::max(count, function->variables.size()); ++k) {
        if (k < count && k < function->variables.size() && function->variables[k].name == outer.variables[k].name.name)
            continue;
        tokens.fail(tokens.at(range.begin), "this limit must name the outer variables as the integrand does");
    }
    return function->body;
}

void require_harmless(const token_stream& tokens, token_range option, std::string_view harmless) {
    for (std::size_t i = option.begin; i < option.end; ++i) {
        if (!is_among(lower_case(tokens.at(i).name), "principalvalue cauchyprincipalvalue cauchy")) continue;
        tokens.fail(tokens.at(option.begin), "leave this option out, and give --principal-value");
    }
    const token& name = tokens.at(option.begin);
    if (is_among(lower_case(name.name), harmless)) return;
    tokens.fail(name,
                "this option may change the integral, and is not read; write it into the formula, or see --let, "
                "--break and --via");
}

void drop_options(const token_stream& tokens, argument_list& arguments, std::string_view mark,
                  std::string_view harmless) {
    while (!arguments.empty() && arguments.back().size() > 1 && tokens.at(arguments.back().begin + 1).is_mark(mark)) {
        require_harmless(tokens, arguments.back(), harmless);
        arguments.pop_back();
    }
}

}  // namespace antiquad::detail
