// Recursive descent over
//
//     conditional = disjunction ["if" disjunction "else" conditional]
//     disjunction = conjunction {("or" | "||") conjunction}
//     conjunction = comparison {("and" | "&&") comparison}
//     comparison  = sum {("<" | "<=" | ">" | ">=" | "==" | "!=") sum}
//     sum         = product {("+" | "-") product}
//     product     = signed {("*" | "/") signed | power}
//     signed      = {"+" | "-"} power
//     power       = primary ["!"] ["^" signed | superscript]
//     primary     = number | value | "(" conditional ")" | "|" sum "|" | function [power] (arguments | primary)
//
// A level of nesting is a bracket, or a sign or a "^" beyond the first of its run.

#include "syntax/grammar.hpp"

#include <array>

#include "syntax/latex/latex.hpp"
#include "syntax/linear_reader.hpp"
#include "syntax/outline.hpp"

namespace antiquad::detail {

using tk = token_kind;

linear_reader::linear_reader(token_stream& tokens, formula_builder& nodes) : tokens_(tokens), nodes_(nodes) {
    for (std::size_t i = 0; i + 1 < tokens.all().end; ++i) {
        const token& name = tokens.at(i);
        const bool is_capital = name.kind == tk::name && name.name[0] >= 'A' && name.name[0] <= 'Z';
        if (is_capital && tokens.source()[name.span.end] == '[' && is_function(name))
            dialect_ = mathematica_dialect.name;
    }
}

int linear_reader::read(token_range range) {
    const bool was_in_bars = std::exchange(in_bars_, false);
    const int value = tokens_.within(range, [&] { return conditional(); });
    in_bars_ = was_in_bars;
    return value;
}

int linear_reader::conditional() {
    const bool was_in_comparison = std::exchange(in_comparison_, false);
    int value = disjunction();
    if (keyword_follows("if")) {
        const token& word = tokens_.take();
        const int condition = disjunction();
        if (!keyword_follows("else")) tokens_.fail(word, "write if(x<1, A, B), or A if x<1 else B");
        nodes_.descend(tokens_.take());
        value = nodes_.choose(word, condition, value, conditional());
        nodes_.ascend();
    }
    in_comparison_ = was_in_comparison;
    return value;
}

int linear_reader::disjunction() {
    int left = conjunction();
    while (keyword_follows("or") || (tokens_.next_is(tk::bar) && !in_bars_)) {
        const token& word = tokens_.take();
        if (word.kind == tk::bar && !tokens_.is_spaced()) tokens_.accept(tk::bar);
        left = nodes_.either(word, left, conjunction());
    }
    return left;
}

int linear_reader::conjunction() {
    int left = comparison();
    while (keyword_follows("and") || tokens_.peek().is_mark("&")) {
        const token& word = tokens_.take();
        left = nodes_.both(word, left, comparison());
    }
    return left;
}

int linear_reader::comparison() {
    int left = sum();
    std::optional<int> all;
    while (tokens_.next_is(tk::mark) &&
           is_among(tokens_.peek().name, dialect_ == "maple" ? "< <= > >= != =" : "< <= > >= != ==")) {
        const token& relation = tokens_.take();
        if (all && is_among(dialect_, "matlab pari"))
            tokens_.fail(relation, "this chain is ambiguous; write a<x && x<b");
        in_comparison_ = true;
        const int right = sum();
        const int holds = nodes_.compare(relation.name == "=" ? "==" : relation.name, left, right);
        all = all ? nodes_.both(relation, *all, holds) : holds;
        left = right;
    }
    return all.value_or(left);
}

int linear_reader::sum() {
    int left = product();
    while (tokens_.next_is(tk::plus) || tokens_.next_is(tk::minus)) {
        const syntax_kind kind = tokens_.take().kind == tk::plus ? syntax_kind::add : syntax_kind::subtract;
        left = nodes_.combine(kind, left, product());
    }
    return left;
}

int linear_reader::product() {
    const std::size_t begin = tokens_.position();
    std::size_t last = begin;  // Where the latest factor starts.
    bool divided = false;
    int left = signed_factor(false);
    while (true) {
        if (tokens_.next_is(tk::times) || tokens_.next_is(tk::divide)) {
            divided = tokens_.take().kind == tk::divide;
        } else if (!factor_follows() || (tokens_.next_is(tk::bar) && nodes_.is_condition(left))) {
            return left;
        } else if (dialect_ == mathematica_dialect.name && (tokens_.is_spaced() || !tokens_.next_is(tk::number))) {
            divided = false;
        } else if (tokens_.next_is(tk::number) || is_among(tokens_.peek().name, "½ ⅓ ¼ ¾")) {
            tokens_.fail_trailing_number(last);
        } else if (divided) {
            tokens_.fail_unclear_reach(begin, last);
        }
        last = tokens_.position();
        left = nodes_.combine(divided ? syntax_kind::divide : syntax_kind::multiply, left, signed_factor(false));
    }
}

int linear_reader::signed_factor(bool in_exponent) {
    int signs = 0;
    bool negative = false;
    for (; tokens_.next_is(tk::plus) || tokens_.next_is(tk::minus); ++signs) {
        if (signs > 0) nodes_.descend(tokens_.peek());
        negative ^= tokens_.take().kind == tk::minus;
    }
    const int operand = power(in_exponent);
    nodes_.ascend(std::max(signs - 1, 0));
    return negative ? nodes_.negate(operand) : operand;
}

int linear_reader::power(bool in_exponent) {
    const std::size_t begin = tokens_.position();
    const int base = postfix();
    if (tokens_.next_is(tk::raise)) return nodes_.combine(syntax_kind::power, base, enclosed());
    if (!tokens_.next_is(tk::power)) return base;
    if (in_exponent && dialect_ == matlab_dialect.name) {
        tokens_.fail(tokens_.peek(),
                     "MATLAB takes a^b^c from the left, and others from the right; write (a^b)^c or a^(b^c)");
    }
    if (in_exponent) nodes_.descend(tokens_.peek());
    tokens_.take();
    const std::size_t exponent_begin = tokens_.position();
    const int exponent = signed_factor(true);
    if (in_exponent) nodes_.ascend();
    if (factor_follows() && !tokens_.is_spaced() && !tokens_.next_is(tk::number) &&
        !exponent_clearly_ends(base, exponent_begin)) {
        tokens_.fail_unclear_reach(begin, exponent_begin);
    }
    return nodes_.combine(syntax_kind::power, base, exponent);
}

/// With a factor hard after the exponent: true for e^(2)x and x^2(1-x), false for e^2x and e^2(1-x).
bool linear_reader::exponent_clearly_ends(int base, std::size_t exponent) const {
    if (tokens_.at(exponent).kind == tk::open || dialect_ == mathematica_dialect.name) return true;
    if (tokens_.at(exponent).kind != tk::number || tokens_.position() != exponent + 1) return false;
    const bool is_polynomial =
        nodes_.node(base).kind == syntax_kind::variable || tokens_.at(exponent - 2).kind == tk::close;
    return is_polynomial && (tokens_.next_is(tk::open) || is_function(tokens_.peek()));
}

int linear_reader::postfix() {
    const int operand = primary();
    if (!tokens_.peek().is_mark("!")) return operand;
    const token& mark = tokens_.take();
    if (tokens_.peek().is_mark("!")) tokens_.fail(mark, "!! is ambiguous; write (n!)! or a product");
    return nodes_.factorial(operand, mark);
}

int linear_reader::primary() {
    if (tokens_.next_is(tk::open)) return enclosed();
    if (tokens_.next_is(tk::name)) return named();
    if (tokens_.next_is(tk::bar)) {
        const token& bar = tokens_.peek();
        return nodes_.call("abs", {enclosed()}, bar);
    }
    if (!tokens_.next_is(tk::number)) tokens_.fail_missing_operand();
    const int value = nodes_.number(tokens_.take().number);
    // 2j is one number in Python, and 2i in MATLAB. Elsewhere 2i is a product, and 1/2i is ambiguous.
    const bool has_suffix = tokens_.next_is(tk::name) && !tokens_.is_spaced() &&
                            is_among(tokens_.peek().name, dialect_ == matlab_dialect.name ? "j i" : "j J");
    if (!has_suffix || nodes_.defined(tokens_.peek(), false, folds_case_)) return value;
    tokens_.take();
    return nodes_.combine(syntax_kind::multiply, value, nodes_.imaginary_unit());
}

/// Brackets, bars or a superscript. Only where `more` is given may they hold a list; it receives the later items.
int linear_reader::enclosed(std::vector<int>* more, std::size_t* decimal_comma) {
    const std::size_t opener = tokens_.position();
    nodes_.descend(tokens_.peek());
    const bool was_in_bars = std::exchange(in_bars_, tokens_.take().kind == tk::bar);
    const int first = conditional();
    while (more != nullptr && tokens_.next_is(tk::comma)) {
        if (tokens_.may_be_decimal_comma(tokens_.position())) *decimal_comma = tokens_.position();
        tokens_.take();
        more->push_back(conditional());
    }
    tokens_.close(opener);
    in_bars_ = was_in_bars;
    nodes_.ascend();
    return first;
}

bool linear_reader::factor_follows() const {
    if (tokens_.next_is(tk::name))
        return std::ranges::none_of(std::array{"if", "else", "and", "or"},
                                    [&](const char* word) { return keyword_follows(word); });
    const bool means_or = in_comparison_ && tokens_.peek(1).kind == tk::bar;
    return tokens_.next_is(tk::number) || tokens_.next_is(tk::open) ||
           (tokens_.next_is(tk::bar) && !in_bars_ && !means_or);
}

/// An `if` before a list of arguments is the function.
bool linear_reader::keyword_follows(std::string_view word) const {
    if (!tokens_.peek().is_name(word) || nodes_.is_defined(tokens_.peek().name)) return false;
    const std::size_t next = tokens_.position() + 1;
    return word != "if" || tokens_.items({next, tokens_.group_end(next)}, U"(").size() < 2;
}

bool linear_reader::is_function(const token& item) const {
    return item.kind == tk::name && !nodes_.is_defined(item.name) &&
           nodes_.find(item, dialect_, 0).value_or(builtin{}).arity > 0;
}

subformula read_formula(const source_text& source, scope& names, formula_rules rules) {
    if (source.spelling({0, source.size()}).find_first_not_of(' ') == std::string::npos) {
        throw invalid_input(source.role() + " is empty");
    }
    formula_builder nodes(source, names, rules);
    const auto is_defined = [&](const std::string& name) { return names.meanings.contains(name); };
    bool has_foreign_integral = true;
    int root = -1;
    if (is_latex(source)) {
        root = read_latex(source, nodes, rules.is_whole);
    } else {
        token_stream tokens(source, tokenize(source, is_defined));
        const bool is_problem = rules.is_whole || (rules.allows_variable && !rules.is_parameter);
        linear_reader reader(tokens, nodes);
        root = reader.read(is_problem ? linear_outline(tokens, rules.is_whole, is_defined).body : tokens.all());
        has_foreign_integral = reader.met_foreign_integral();
    }
    if (rules.allows_variable && !rules.is_parameter && has_foreign_integral && nodes.repeats_variable()) {
        throw invalid_input(source.role() + " is a whole integral, with limits of its own; leave out A and B");
    }
    return nodes.finish(root);
}

int read_definition(std::string_view definition, scope& names, const std::vector<int>& arguments) {
    const source_text source(definition, "a definition");
    token_stream tokens(source, tokenize(source, [](const std::string&) { return false; }));
    formula_builder nodes(source, names, {});
    nodes.see_only(arguments);
    return linear_reader(tokens, nodes).read(tokens.all());
}

}  // namespace antiquad::detail
