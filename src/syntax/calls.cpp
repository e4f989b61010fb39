// The part of the linear reader that starts at a name: values, calls, selections, sums and integrals.

#include "algebra/elementary.hpp"
#include "syntax/linear_reader.hpp"

namespace antiquad::detail {

using tk = token_kind;

int linear_reader::named() {
    const std::size_t begin = tokens_.position();
    const token& name = tokens_.take();
    const bool is_called = tokens_.next_is(tk::open);
    if (const std::optional<int> value = nodes_.defined(name, is_called, folds_case_)) {
        if (tokens_.first_character(tokens_.peek()) == '[' && !tokens_.is_spaced()) {
            tokens_.fail(tokens_.peek(), "there are no arrays; for a product write " + name.name + "*[...]");
        }
        return *value;
    }
    if (is_among(name.name, "True true")) return nodes_.truth(true);
    if (const std::optional<int> value = is_called ? selection(begin) : std::nullopt) return *value;
    if (const std::optional<matched_form> matched = is_called ? match_form(tokens_, begin) : std::nullopt) {
        const auto outer = std::pair(dialect_, folds_case_);
        if (matched->home != &plain_dialect) {
            dialect_ = matched->home->name;
            folds_case_ = false;
            met_foreign_integral_ |= matched->operation == syntax_kind::integral;
        }
        const int value = bound(*matched, 0);
        std::tie(dialect_, folds_case_) = outer;
        tokens_.seek(tokens_.group_end(begin + 1));
        return value;
    }
    const auto count = is_called ? tokens_.split({begin + 2, tokens_.group_end(begin + 1) - 1}).size() : 0;
    const std::optional<builtin> meaning = nodes_.find(name, dialect_, static_cast<int>(count));
    if (!meaning) nodes_.fail_unknown(name, is_called);
    return meaning->arity > 0 ? call(begin) : nodes_.call(name, *meaning, {});
}

int linear_reader::call(std::size_t name) {
    const token& head = tokens_.at(name);
    const std::optional<int> exponent = function_exponent(name);
    std::vector<int> arguments(1);
    std::size_t decimal_comma = 0;
    const bool is_square = tokens_.first_character(tokens_.peek()) == '[';
    const int first = tokens_.next_is(tk::open) ? enclosed(&arguments, &decimal_comma) : bare_argument(name);
    arguments.front() = first;
    if (is_square && dialect_ == maple_dialect.name && tokens_.next_is(tk::open)) arguments.push_back(enclosed());
    const auto count = static_cast<int>(arguments.size());
    const builtin function = nodes_.find(head, dialect_, count).value_or(builtin{});
    const bool has_base = function.callee == &log_fn && count == 2;
    int value = -1;
    if (has_base && is_square) {  // Mathematica's Log[b, x], and Maple's log[b](x)
        value = nodes_.logarithm(arguments[1], first, head);
    } else if (has_base && (!split_module(head.name).module.empty() || is_among(dialect_, "mpmath scipy sympy"))) {
        value = nodes_.logarithm(first, arguments[1], head);
    } else if (count > function.arity && decimal_comma != 0 && folds_case_) {
        tokens_.fail_decimal_comma(decimal_comma);
    } else if (has_base) {
        tokens_.fail(head, "log(a, b) is ambiguous; write log(a)/log(b) or log(b)/log(a)");
    } else {
        value = nodes_.call(head, function, std::move(arguments));
    }
    return exponent ? nodes_.combine(syntax_kind::power, value, *exponent) : value;
}

/// The 2 of sin^2(x) or sin²x.
std::optional<int> linear_reader::function_exponent(std::size_t name) {
    const bool raised = tokens_.accept(tk::raise);
    if (!raised && !tokens_.accept(tk::power)) return std::nullopt;
    const token& exponent = tokens_.take();
    if (exponent.kind != tk::number || (raised && !tokens_.accept(tk::lower))) {
        const std::string function = tokens_.text(name, name + 1);
        tokens_.fail(exponent, "this power of " + function + " is ambiguous; write " + function +
                                   "(x)^p for a power of its value, or name the inverse function, as in asin(x)");
    }
    return nodes_.number(exponent.number);
}

/// The x of sin x or √x. It is taken only where every reader would end the argument there.
int linear_reader::bare_argument(std::size_t name) {
    const std::size_t begin = tokens_.position();
    if (!factor_follows() || is_function(tokens_.peek())) {
        const std::string function = tokens_.text(name, name + 1);
        tokens_.fail(tokens_.at(name), function + " is a function; write " + function + "(...)");
    }
    const int argument = primary();
    if (tokens_.peek().is_mark("!"))
        tokens_.fail(tokens_.peek(), "this factorial is ambiguous; put brackets around what it applies to");
    const bool power_follows = tokens_.next_is(tk::power) || tokens_.next_is(tk::raise);
    if (tokens_.at(begin).kind == tk::bar && !power_follows) return argument;
    // Text copied from a page loses the bar of a root, so a sum may have stood under it.
    const bool is_root = tokens_.at(name).name == "√" || tokens_.at(name).name == "∛";
    const bool sum_follows = tokens_.next_is(tk::plus) || tokens_.next_is(tk::minus);
    const bool product_follows = tokens_.next_is(tk::times) || tokens_.next_is(tk::divide);
    if (power_follows || (factor_follows() && !is_function(tokens_.peek())) ||
        (is_root ? sum_follows : product_follows && !is_function(tokens_.peek(1)))) {
        tokens_.fail_unclear_argument(name, begin);
    }
    return argument;
}

/// The integral, sum or product over the variables from `level` inwards.
int linear_reader::bound(const matched_form& matched, std::size_t level) {
    const binding_form& form = matched.form;
    if (level == form.variables.size()) {
        if (!form.body_is_function) return read(form.body);
        const token& name = tokens_.at(form.body.begin);
        const std::optional<builtin> function = nodes_.find(name, dialect_, 1);
        if (!function) tokens_.fail(name, "write the function out in place of its name, as in lambda x: F or @(x) F");
        return nodes_.call(name, *function, {nodes_.defined(form.variables[0].name, false, false).value_or(0)});
    }
    const bound_variable& variable = form.variables[level];
    std::vector<int> points;
    nodes_.descend(variable.name);
    for (const token_range point : variable.points) {
        points.push_back(point.end == 0 ? nodes_.integer(1) : nodes_.limit([&] { return read(point); }));
    }
    nodes_.ascend();
    const auto body = [&] { return bound(matched, level + 1); };
    if (matched.operation == syntax_kind::integral) return nodes_.integral(variable.name, points, body);
    std::size_t length = form.body.size();
    for (std::size_t inner = level + 1; inner < form.variables.size(); ++inner) {
        for (const token_range point : form.variables[inner].points) length += point.size();
    }
    return nodes_.series(matched.operation, variable.name, points.front(), points.back(), length, body);
}

/// if(C, A, B) and piecewise(C, A, C, A, B), and SymPy's and Mathematica's Piecewise, which have pairs (A, C).
std::optional<int> linear_reader::selection(std::size_t name) {
    const token& head = tokens_.at(name);
    const std::string word = split_module(head.name).name;
    if (!is_among(word, "if If IF ifelse where piecewise Piecewise Which")) return std::nullopt;
    argument_list parts = tokens_.split(tokens_.inside(name + 1));
    if (word == "Piecewise") {
        const argument_list listed = tokens_.items(parts[0], U"{");
        const argument_list pairs = listed.empty() ? parts : listed;
        parts.erase(parts.begin(), listed.empty() ? parts.end() : parts.begin() + 1);
        argument_list flat;
        for (const token_range pair : pairs) {
            const argument_list items = tokens_.items(pair, U"({");
            if (items.size() != 2) tokens_.fail(tokens_.at(pair.begin), "this must be a value and its condition");
            flat.insert(flat.end(), {items[1], items[0]});
        }
        parts.insert(parts.begin(), flat.begin(), flat.end());
    }
    // Without a last branch, only these are 0 by their own manuals; the others have no value there.
    const bool defaults_to_zero = (word == "piecewise" && dialect_ != matlab_dialect.name) ||
                                  dialect_ == pari_dialect.name ||
                                  (word == "Piecewise" && tokens_.first_character(tokens_.at(name + 1)) == '[');
    const bool has_last = parts.size() % 2 == 1;
    if (parts.size() < 2 ||
        (!has_last && !defaults_to_zero && !tokens_.at(parts[parts.size() - 2].begin).is_name("True"))) {
        tokens_.fail(head, word + " needs a value for every case, as in if(x<1, A, B)");
    }
    std::vector<int> values;
    for (const token_range part : parts) {
        if (values.size() % 2 == 0 && values.size() + 1 < parts.size()) nodes_.descend(head);
        values.push_back(read(part));
    }
    int value = has_last ? values.back() : nodes_.integer(0);
    for (std::size_t k = parts.size() / 2; k-- > 0;) {
        value = nodes_.choose(tokens_.at(parts[2 * k].begin), values[2 * k], values[2 * k + 1], value);
        nodes_.ascend();
    }
    tokens_.seek(tokens_.group_end(name + 1));
    return value;
}

}  // namespace antiquad::detail
