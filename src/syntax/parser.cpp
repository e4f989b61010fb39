#include "syntax/parser.hpp"

#include "syntax/grammar.hpp"
#include "syntax/lexer.hpp"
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

scope scope_of(const formula::problem& context) {
    scope names;
    const int variable = names.add({syntax_kind::variable});
    define(names, checked_name(context.variable, "the name of the variable", names), {variable, 0, true});
    for (const formula::parameter& parameter : context.parameters) {
        const std::string name = checked_name(parameter.name, "the name of a parameter", names);
        const formula_rules rules{.allows_variable = true, .allows_infinity = true, .is_parameter = true};
        define(names, name, read_formula({parameter.formula, "the parameter " + name}, names, rules));
    }
    return names;
}

/// The nodes that `root` depends on, in their order, each once.
syntax_tree extract(const syntax_tree& nodes, int root) {
    std::vector<bool> needed(root + 1);
    needed[root] = true;
    for (int i = root; i >= 0; --i) {
        if (!needed[i]) continue;
        for (const int operand : nodes[i].operands) needed[operand] = true;
    }
    syntax_tree tree;
    std::vector<int> moved_to(root + 1);
    for (int i = 0; i <= root; ++i) {
        if (!needed[i]) continue;
        moved_to[i] = static_cast<int>(tree.size());
        syntax_node& node = tree.emplace_back(nodes[i]);
        for (int& operand : node.operands) operand = moved_to[operand];
    }
    return tree;
}

syntax_tree parse(std::string_view text, std::string_view role, scope& names, formula_rules rules) {
    const std::size_t shared = names.nodes.size();
    const int root = read_formula({text, role}, names, rules).root;
    syntax_tree tree = extract(names.nodes, root);
    names.nodes.resize(shared);
    return tree;
}

}  // namespace

parsed_problem parse_problem(const formula::problem& integral) {
    scope names = scope_of(integral);
    parsed_problem parsed;
    parsed.integrand = parse(integral.integrand, "the integrand", names, {.allows_variable = true});
    parsed.lower = parse(integral.lower, "the lower limit", names, {.allows_infinity = true});
    parsed.upper = parse(integral.upper, "the upper limit", names, {.allows_infinity = true});
    for (const std::string& point : integral.break_points) {
        parsed.break_points.push_back(parse(point, "a break point", names, {}));
    }
    parsed.variable = names.names.front();
    return parsed;
}

syntax_tree parse_function(std::string_view text, const formula::problem& context, std::string_view role) {
    scope names = scope_of(context);
    return parse(text, role, names, {.allows_variable = true});
}

syntax_tree parse_constant(std::string_view text, const formula::problem& context, std::string_view role) {
    scope names = scope_of(context);
    return parse(text, role, names, {});
}

syntax_tree parse_limit(std::string_view text, const formula::problem& context, std::string_view role) {
    scope names = scope_of(context);
    return parse(text, role, names, {.allows_infinity = true});
}

}  // namespace antiquad::detail
