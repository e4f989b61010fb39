#include "syntax/tree.hpp"

#include <algorithm>
#include <queue>

#include "algebra/elementary.hpp"

namespace antiquad::detail {
namespace {

/// How tightly the outermost operation of a text binds.
enum class binding : std::uint8_t { sum, sign, product, power, atom };

struct phrase {
    std::string text;
    binding strength = binding::atom;

    std::string at_least(binding needed) const { return strength < needed ? "(" + text + ")" : text; }
};

std::string number_text(const syntax_node& number) {
    const auto length = std::ssize(number.digits);
    if (number.exponent == 0) return number.digits;
    if (number.exponent > 0 || -number.exponent > length + 3)
        return number.digits + "e" + std::to_string(number.exponent);
    std::string text = std::string(std::max<std::int64_t>(1 - number.exponent - length, 0), '0') + number.digits;
    return text.insert(text.size() + number.exponent, ".");
}

phrase phrase_of(const syntax_node& node, const std::vector<phrase>& done, const std::vector<std::string>& variables) {
    const auto operand = [&](std::size_t k, binding needed = binding::sum) {
        return done[node.operands[k]].at_least(needed);
    };
    using enum binding;
    switch (node.kind) {
        case syntax_kind::number: return {number_text(node)};
        case syntax_kind::variable: return {variables[node.variable]};
        case syntax_kind::infinity: return {"inf"};
        case syntax_kind::imaginary_unit: return {"i"};
        case syntax_kind::negate: return {"-" + operand(0, product), sign};
        case syntax_kind::add: return {operand(0) + " + " + operand(1, product), sum};
        case syntax_kind::subtract: return {operand(0) + " - " + operand(1, product), sum};
        case syntax_kind::multiply:
        case syntax_kind::divide: {
            const char* mark = node.kind == syntax_kind::divide ? "/" : "*";
            return {operand(0, sign) + mark + operand(1, power),
                    done[node.operands[0]].strength == sign ? sign : product};
        }
        case syntax_kind::power: return {operand(0, atom) + "^" + operand(1, atom), power};
        case syntax_kind::integral:
            return {"integral(" + operand(0) + ", " + variables[node.variable] + ", " + operand(1) + ", " + operand(2) +
                    ")"};
        case syntax_kind::call: break;
    }
    if (node.callee == &select_fn) return {"if(" + operand(0) + " > 0, " + operand(1) + ", " + operand(2) + ")"};
    std::string text(node.callee->name());
    for (std::size_t k = 0; k < node.operands.size(); ++k) text += (k == 0 ? "(" : ", ") + operand(k);
    return {node.operands.empty() ? text : text + ")"};
}

syntax_tree with_infinity_as(syntax_tree tree, const char* digits) {
    for (syntax_node& node : tree) {
        if (node.kind == syntax_kind::infinity) node = {.digits = digits};
    }
    return tree;
}

}  // namespace

syntax_tree subtree(const syntax_tree& nodes, int root) {
    std::vector<int> needed;
    for (std::priority_queue<int> open({}, std::vector{root}); !open.empty();) {
        const int index = open.top();
        open.pop();
        if (!needed.empty() && needed.back() == index) continue;
        needed.push_back(index);
        for (const int operand : nodes[index].operands) open.push(operand);
    }
    std::ranges::reverse(needed);
    syntax_tree tree;
    tree.reserve(needed.size());
    for (const int index : needed) {
        for (int& operand : tree.emplace_back(nodes[index]).operands) {
            operand = static_cast<int>(std::ranges::lower_bound(needed, operand) - needed.begin());
        }
    }
    return tree;
}

syntax_tree joined(syntax_kind operation, syntax_tree left, const syntax_tree& right) {
    const auto offset = static_cast<int>(left.size());
    for (const syntax_node& node : right) {
        for (int& operand : left.emplace_back(node).operands) operand += offset;
    }
    left.push_back({operation, {offset - 1, static_cast<int>(left.size()) - 1}});
    return left;
}

bool holds(const syntax_tree& tree, syntax_kind kind) {
    return std::ranges::find(tree, kind, &syntax_node::kind) != tree.end();
}

std::optional<written_ray> ray_of(const syntax_tree& limit) {
    if (!holds(limit, syntax_kind::infinity) || holds(limit, syntax_kind::integral)) return std::nullopt;
    const syntax_tree origin = with_infinity_as(limit, "0");  // The grammar lets infinity occur only linearly.
    return written_ray{origin, joined(syntax_kind::subtract, with_infinity_as(limit, "1"), origin)};
}

std::optional<std::string> plain_text(const syntax_tree& tree, std::vector<std::string> variables,
                                      std::size_t longest) {
    std::vector<phrase> done;
    for (const syntax_node& node : tree) {
        while (std::ssize(variables) <= node.variable) variables.push_back("x_" + std::to_string(variables.size()));
        done.push_back(phrase_of(node, done, variables));
        if (done.back().text.size() > longest) return std::nullopt;
    }
    return done.back().text;
}

std::string reading_of(const parsed_problem& integral) {
    constexpr std::size_t longest_shown = 2000;
    std::vector<std::string> variables{integral.variable};
    for (const std::string& name : integral.inner_variables) {
        const bool is_taken = std::ranges::find(variables, name) != variables.end();
        variables.push_back(is_taken ? name + "_" + std::to_string(variables.size()) : name);
    }
    const auto shown = [&](const syntax_tree& tree) {
        return plain_text(tree, variables, longest_shown).value_or("a formula too long to show");
    };
    std::string text = "read as the integral of " + shown(integral.integrand) + " for " + integral.variable + " from " +
                       shown(integral.lower);
    for (const syntax_tree& corner : integral.via) text += " via " + shown(corner);
    return text + " to " + shown(integral.upper);
}

}  // namespace antiquad::detail
