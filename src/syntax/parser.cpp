#include "syntax/parser.hpp"

#include <set>

#include "syntax/dialects/dialect.hpp"
#include "syntax/grammar.hpp"
#include "syntax/latex/latex.hpp"
#include "syntax/lower.hpp"
#include "syntax/outline.hpp"
#include "syntax/tree.hpp"
#include "syntax/vocabulary.hpp"

namespace antiquad::detail {
namespace {

/// The plain spelling of a new name, once it is known to be free.
std::string checked_name(std::string_view name, std::string_view role, const scope& names) {
    const source_text source(name, role);
    std::string plain = source.spelling({0, source.size()});
    const std::string quoted = source.role() + ", '" + source.excerpt({0, source.size()}) + "', ";
    if (!is_identifier(source)) throw invalid_input(quoted + "must be a letter followed by letters, digits or _");
    if (is_reserved(plain)) throw invalid_input(quoted + "is built in; choose another");
    if (names.meanings.contains(plain)) {
        throw invalid_input(quoted + (plain == names.names.front() ? "is that of the variable" : "is defined twice"));
    }
    return plain;
}

void define(scope& names, const std::string& name, subformula meaning) {
    names.names.push_back(name);
    names.meanings.emplace(name, meaning);
    names.names_by_lower_case.emplace(lower_case(name), name);
}

bool is_whole(const formula::problem& integral) { return integral.lower.empty() && integral.upper.empty(); }

std::string integrand_role(const formula::problem& integral) {
    return is_whole(integral) ? "the integral" : "the integrand";
}

std::function<bool(const std::string&)> knows_names_of(const formula::problem& context) {
    return [&context](const std::string& name) {
        return name == context.variable || std::ranges::count(context.parameters, name, &formula::parameter::name) > 0;
    };
}

/// The integrand's tokens, and its outline.
struct survey {
    explicit survey(const formula::problem& integral)
        : source(integral.integrand, integrand_role(integral)),
          tokens(source, is_latex(source) ? latex_tokens(source) : tokenize(source, knows_names_of(integral))),
          parts(is_latex(source) ? latex_outline(tokens, is_whole(integral), knows_names_of(integral)("d"))
                                 : linear_outline(tokens, is_whole(integral), knows_names_of(integral))) {}

    source_text source;
    token_stream tokens;
    outline parts;
};

std::string variable_of(const formula::problem& integral) {
    const survey text(integral);
    const std::optional<token>& declared = text.parts.variable;
    if (!declared) return integral.variable;
    if (integral.variable != formula::problem().variable && integral.variable != declared->name) {
        text.tokens.fail(*declared,
                         "the variable is " + text.source.excerpt(declared->span) + " here, but --var names another");
    }
    if (declared->kind != token_kind::name) text.tokens.fail(*declared, "this must be a name");
    return declared->name;
}

scope scope_of(const formula::problem& context, const std::string& variable) {
    scope names;
    names.may_be_complex = context.is_complex || !context.via.empty();
    const int leaf = names.add({syntax_kind::variable});
    define(names, checked_name(variable, "the name of the variable", names), {leaf, 0, true});
    for (const formula::parameter& parameter : context.parameters) {
        const std::string name = checked_name(parameter.name, "the name of a parameter", names);
        const formula_rules rules{.allows_variable = true, .allows_infinity = true, .is_parameter = true};
        define(names, name, read_formula({parameter.formula, "the parameter " + name}, names, rules));
    }
    return names;
}

/// A constant needs the variable's name only to read the parameters.
scope constant_scope(const formula::problem& context) {
    return scope_of(context, context.parameters.empty() ? context.variable : variable_of(context));
}

syntax_tree parse(std::string_view text, std::string_view role, scope& names, formula_rules rules) {
    const std::size_t shared = names.nodes.size();
    const int root = read_formula({text, role}, names, rules).root;
    syntax_tree tree = subtree(names.nodes, root);
    names.nodes.resize(shared);
    return tree;
}

/// Takes the limits from the integral over variable 0, and moves the factors in front of it into its integrand.
parsed_problem with_factors_inside(syntax_tree tree) {
    const auto problem = std::ranges::find_if(
        tree, [](const syntax_node& node) { return node.kind == syntax_kind::integral && node.variable == 0; });
    if (problem == tree.end())
        throw invalid_input(
            "the limits are missing; give A and B, or write the whole integral, as in \\int_0^1 x^2 dx");
    const std::vector<int> parts = problem->operands;
    const auto integral = static_cast<int>(problem - tree.begin());
    int root = integral;
    for (int i = integral + 1; i < std::ssize(tree); ++i) {
        std::vector<int>& operands = tree[i].operands;
        if (std::ranges::count(operands, root) == 0) continue;
        const syntax_kind kind = tree[i].kind;
        if (kind != syntax_kind::negate && kind != syntax_kind::multiply &&
            (kind != syntax_kind::divide || operands[0] != root)) {
            throw invalid_input("only constant factors may stand outside the integral; give one integral at a time");
        }
        std::ranges::replace(operands, integral, parts[0]);
        root = i;
    }
    return {subtree(tree, root == integral ? parts[0] : root), subtree(tree, parts[1]), subtree(tree, parts[2])};
}

bool holds_imaginary_unit(const parsed_problem& parsed) {
    const auto has_unit = [](const syntax_tree& tree) { return holds(tree, syntax_kind::imaginary_unit); };
    return has_unit(parsed.integrand) || has_unit(parsed.lower) || has_unit(parsed.upper) ||
           std::ranges::any_of(parsed.break_points, has_unit);
}

parsed_problem parse_whole(const formula::problem& integral, scope& names) {
    if (!has_integral(integral.integrand)) return with_factors_inside({});
    const subformula whole = read_formula({integral.integrand, "the integral"}, names, {.is_whole = true});
    parsed_problem parsed = with_factors_inside(subtree(names.nodes, whole.root));
    for (const int point : whole.waypoints) parsed.break_points.push_back(subtree(names.nodes, point));
    if (integral.is_complex || holds_imaginary_unit(parsed)) std::swap(parsed.via, parsed.break_points);
    if (!parsed.via.empty() && !integral.via.empty())
        throw invalid_input("the integral has a path of its own; leave out --via");
    return parsed;
}

/// Whether a name is more likely a slip, such as sint, x2 or ax, than a variable.
bool looks_run_together(const std::string& name, const std::string& variable) {
    if (lower_case(name).find(lower_case(variable)) != std::string::npos) return name != "xi";
    const bool is_call = name.size() > 2 && find_builtin({"", name.substr(0, name.size() - 1)}, 0).has_value();
    return (is_call && name != "beta") || lower_case(name) == "nan" || !split_module(name).module.empty();
}

}  // namespace

parsed_problem parse_problem(const formula::problem& integral) {
    scope names = scope_of(integral, variable_of(integral));
    parsed_problem parsed;
    if (is_whole(integral)) {
        parsed = parse_whole(integral, names);
    } else {
        parsed.integrand = parse(integral.integrand, "the integrand", names, {.allows_variable = true});
        parsed.lower = parse(integral.lower, "the lower limit", names, {.allows_infinity = true, .allows_ray = true});
        parsed.upper = parse(integral.upper, "the upper limit", names, {.allows_infinity = true, .allows_ray = true});
    }
    for (const std::string& point : integral.break_points) {
        parsed.break_points.push_back(parse(point, "a break point", names, {}));
    }
    for (const std::string& point : integral.via) parsed.via.push_back(parse(point, "a point of the path", names, {}));
    parsed.variable = names.names.front();
    parsed.inner_variables = names.inner_variables;
    parsed.is_complex = integral.is_complex || !parsed.via.empty() || holds_imaginary_unit(parsed);
    for (const syntax_tree* limit : {&parsed.lower, &parsed.upper}) {
        if (parsed.is_complex || !ray_of(*limit) || infinity_sign(*limit) != 0) continue;
        throw invalid_input("infinity can only be a whole limit, inf or -inf, unless the integral is complex");
    }
    return parsed;
}

syntax_tree parse_function(std::string_view text, const formula::problem& context, std::string_view role) {
    scope names = scope_of(context, variable_of(context));
    return parse(text, role, names, {.allows_variable = true});
}

syntax_tree parse_constant(std::string_view text, const formula::problem& context, std::string_view role) {
    scope names = constant_scope(context);
    return parse(text, role, names, {});
}

syntax_tree parse_limit(std::string_view text, const formula::problem& context, std::string_view role) {
    scope names = constant_scope(context);
    return parse(text, role, names, {.allows_infinity = true});
}

bool has_integral(std::string_view text) {
    for (const std::string_view sign : {"\\int", "\\iint", "\\iiint", "\\oint", "∫"}) {
        if (text.find(sign) != std::string_view::npos) return true;
    }
    std::string word;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto c = static_cast<unsigned char>(text[i]);
        if ((c == '(' || c == '[') && !word.empty() && names_an_integral(word)) return true;
        if (c == ' ') continue;
        if (!is_letter(c) && !is_digit(c))
            word.clear();
        else if (i > 0 && text[i - 1] == ' ')
            word = text[i];
        else if (!word.empty() || !is_digit(c))
            word += text[i];
    }
    return false;
}

std::vector<std::string> names_in(std::string_view text, std::string_view role,
                                  const std::function<bool(const std::string&)>& is_defined) {
    const source_text source(text, role);
    if (is_latex(source)) return latex_names(source);
    std::vector<std::string> names;
    for (token& item : tokenize(source, is_defined)) {
        if (item.kind == token_kind::name) names.push_back(std::move(item.name));
    }
    return names;
}

std::optional<std::string> lone_free_name(const formula::problem& integral) {
    if (is_whole(integral)) return std::nullopt;
    const auto reads = [](const formula::problem& candidate) {
        try {
            return !parse_problem(candidate).integrand.empty();
        } catch (const invalid_input&) {
            return false;
        }
    };
    const auto is_known = knows_names_of(integral);
    const std::vector<std::string> names = names_in(integral.integrand, "the integrand", is_known);
    if (std::ranges::count(names, integral.variable) > 0 && !has_integral(integral.integrand)) return std::nullopt;
    if (reads(integral)) return std::nullopt;
    // The name is the one with which, as the variable, the problem can be read. It must occur other than as a call.
    const survey text(integral);
    std::set<std::string> called;
    std::set<std::string> uncalled;
    for (std::size_t i = 0; i < text.tokens.all().end; ++i) {
        (text.tokens.at(i + 1).kind == token_kind::open ? called : uncalled).insert(text.tokens.at(i).name);
    }
    constexpr std::size_t most_tried = 16;
    std::set<std::string> tried;
    for (const std::string& name : names) {
        if (is_known(name) || is_reserved(name) || looks_run_together(name, integral.variable)) continue;
        if ((called.contains(name) && !uncalled.contains(name)) || !tried.insert(name).second) continue;
        if (find_builtin({"", name}, 0) && !is_among(name, "beta gamma zeta chi psi β γ ζ χ ψ")) continue;
        formula::problem candidate = integral;
        candidate.variable = name;
        if (reads(candidate)) return name;
        if (tried.size() > most_tried) break;
    }
    return std::nullopt;
}

std::optional<std::string> stated_value(const formula::problem& integral) {
    const survey text(integral);
    const token_range side = text.parts.stated_value;
    if (side.size() == 0) return std::nullopt;
    const std::string value =
        text.source.spelling({text.tokens.at(side.begin).span.begin, text.tokens.at(side.end - 1).span.end});
    return is_latex(text.source) ? "$" + value + "$" : value;
}

}  // namespace antiquad::detail
