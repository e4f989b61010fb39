// A differential is read as a factor of 1, so it may stand anywhere in a product or a numerator. An integrand ends with
// the term that holds its differential.

#include <algorithm>

#include "syntax/latex/reader.hpp"

namespace antiquad::detail {

using tk = token_kind;

latex_reader::latex_reader(token_stream& tokens, formula_builder& nodes, bool is_whole)
    : tokens_(tokens),
      nodes_(nodes),
      differentials_(match_differentials(tokens, is_whole, nodes.is_defined("d"))),
      differential_ends_(tokens.all().end) {
    for (const auto& match : differentials_)
        differential_ends_[match.second] = subscripted_name(tokens, match.second + 1).second;
}

int latex_reader::read(token_range range) {
    nodes_.descend(tokens_.at(range.begin));
    const bool was_in_bars = std::exchange(in_bars_, false);
    const int value = tokens_.within(range, [&] { return fraction_or_sum(); });
    in_bars_ = was_in_bars;
    nodes_.ascend();
    return value;
}

/// The same for a place where a differential has no meaning, such as an exponent.
int latex_reader::inner(token_range range) {
    if (holds_differential(range))
        tokens_.fail(tokens_.at(range.begin), "the differential must be a factor of the integrand");
    return read(range);
}

/// Of an integral that starts before the range.
bool latex_reader::holds_differential(token_range range) const {
    int open = 0;
    for (std::size_t i = range.begin; i < std::min(range.end, differential_ends_.size()); ++i) {
        open += int{tokens_.at(i).is_mark("int")} - int{differential_ends_[i] != 0};
        if (open < 0) return true;
    }
    return false;
}

int latex_reader::fraction_or_sum() {
    const int upper = sum();
    if (!tokens_.peek().is_mark("over") && !tokens_.peek().is_mark("choose")) return upper;
    const token& mark = tokens_.take();
    const std::size_t begin = tokens_.position();
    const int lower = sum();
    if (holds_differential({begin, tokens_.position()})) tokens_.fail(mark, "put braces around this fraction");
    return mark.name == "over" ? nodes_.combine(syntax_kind::divide, upper, lower)
                               : nodes_.call("binomial", {upper, lower}, mark);
}

int latex_reader::sum() {
    int left = product();
    while (tokens_.next_is(tk::plus) || tokens_.next_is(tk::minus)) {
        const syntax_kind kind = tokens_.take().kind == tk::plus ? syntax_kind::add : syntax_kind::subtract;
        left = nodes_.combine(kind, left, product());
    }
    return left;
}

int latex_reader::product() {
    const std::size_t begin = tokens_.position();
    std::optional<int> left;
    for (bool divided = false;;) {
        const std::size_t last = tokens_.position();  // Where the latest factor starts.
        if (at_differential() && !divided) {
            tokens_.seek(differential_ends_[last]);
            if (tokens_.next_is(tk::power)) tokens_.fail(tokens_.peek(), "a differential cannot have a power");
        } else {
            const int factor = signed_factor();
            if (divided && !left) left = nodes_.integer(1);
            left = left ? nodes_.combine(divided ? syntax_kind::divide : syntax_kind::multiply, *left, factor) : factor;
            if (factor_follows() && !at_differential()) require_clear_product(begin, last, divided);
        }
        divided = tokens_.accept(tk::divide);
        if (!divided && !tokens_.accept(tk::times) && !factor_follows()) return left ? *left : nodes_.integer(1);
    }
}

/// For a factor that follows the one at `last` with no operator between them.
void latex_reader::require_clear_product(std::size_t begin, std::size_t last, bool divided) const {
    const std::size_t next = tokens_.position();
    const bool follows_number = tokens_.at(last).kind == tk::number && last + 1 == next;
    if (follows_number && tokens_.peek().is_mark("frac")) {
        const std::string parts = tokens_.text(next + 1, tokens_.group_end(tokens_.group_end(next + 1)));
        if (parts.find_first_not_of("0123456789{} ") == std::string::npos) {
            tokens_.fail(tokens_.peek(), "a number before a fraction is ambiguous; put + or \\cdot between them");
        }
    }
    const bool is_set_apart =
        tokens_.is_spaced() || tokens_.peek(1).kind == tk::power || tokens_.at(next - 1).kind == tk::close;
    if (tokens_.next_is(tk::number) && (follows_number || !is_set_apart)) tokens_.fail_trailing_number(last);
    if (divided && !tokens_.peek().is_mark("int")) tokens_.fail_unclear_reach(begin, last);
}

int latex_reader::signed_factor() {
    bool negative = false;
    while (tokens_.next_is(tk::plus) || tokens_.next_is(tk::minus)) negative ^= tokens_.take().kind == tk::minus;
    const int operand = power();
    return negative ? nodes_.negate(operand) : operand;
}

int latex_reader::power() {
    int value = primary();
    if (tokens_.peek().is_mark("!")) value = nodes_.factorial(value, tokens_.take());
    if (tokens_.accept(tk::power)) value = nodes_.combine(syntax_kind::power, value, argument());
    if (tokens_.peek().is_mark("!"))
        tokens_.fail(tokens_.peek(), "this factorial is ambiguous; put brackets around what it applies to");
    return value;
}

int latex_reader::primary() {
    if (at_differential()) tokens_.fail(tokens_.peek(), "the differential must be a factor of the integrand");
    if (tokens_.next_is(tk::number)) return nodes_.number(tokens_.take().number);
    if (tokens_.next_is(tk::name)) return named();
    const bool is_empty_group = tokens_.next_is(tk::open) && tokens_.peek(1).kind == tk::close;
    if (tokens_.peek(is_empty_group ? 2 : 0).is_mark("_")) return hypergeometric();
    if (tokens_.next_is(tk::open)) return bracketed();
    if (tokens_.next_is(tk::mark)) return command();
    if (!tokens_.next_is(tk::bar)) tokens_.fail_missing_operand();
    const std::size_t opener = tokens_.position();
    nodes_.descend(tokens_.take());
    const bool was_in_bars = std::exchange(in_bars_, true);
    const int value = sum();
    tokens_.close(opener);
    in_bars_ = was_in_bars;
    nodes_.ascend();
    return nodes_.call("abs", {value}, tokens_.at(opener));
}

int latex_reader::bracketed() {
    const token& opener = tokens_.peek();
    const token_range held = tokens_.inside(tokens_.position());
    tokens_.seek(held.end + 1);
    switch (opener.bracket) {
        case '|': return nodes_.call("abs", {inner(held)}, opener);
        case U'⌊': return nodes_.call("floor", {inner(held)}, opener);
        case U'⌈': return nodes_.call("ceil", {inner(held)}, opener);
        case U'⦃':
            // They are surely brackets only as the third of the series ( ), [ ], { }.
            for (std::size_t i = held.begin; i < held.end; ++i) {
                if (tokens_.at(i).bracket == '[') return read(held);
            }
            tokens_.fail(opener,
                         "these braces are ambiguous; write \\operatorname{frac}(...) for the fractional part, or "
                         "round brackets");
        default: return read(held);
    }
}

int latex_reader::command() {
    const token& mark = tokens_.peek();
    if (!factor_follows()) tokens_.fail_missing_operand();
    if (mark.name == "int") return integral();
    if (mark.name == "sum" || mark.name == "prod") return series();
    if (mark.name == "cases") return cases();
    tokens_.take();
    if (mark.name == "overline") return nodes_.call("conj", {argument()}, mark);
    if (mark.name == "frac" || mark.name == "binom") {
        const int upper = read(unbraced(argument_range()));
        const int lower = argument();
        return mark.name == "frac" ? nodes_.combine(syntax_kind::divide, upper, lower)
                                   : nodes_.call("binomial", {upper, lower}, mark);
    }
    if (tokens_.peek().bracket != '[') return nodes_.call("sqrt", {argument()}, mark);
    const int degree = bracketed();
    const int radicand = argument();
    const syntax_node& written = nodes_.node(degree);
    if (written.digits == "3" && written.exponent == 0) return nodes_.call("cbrt", {radicand}, mark);
    const int exponent = nodes_.combine(syntax_kind::divide, nodes_.integer(1), degree);
    return nodes_.combine(syntax_kind::power, radicand, exponent);
}

/// Takes what TeX takes as one argument: a group or one token. A fraction or a root counts as one, too.
token_range latex_reader::argument_range() {
    const std::size_t begin = tokens_.position();
    for (int wanted = 1; wanted > 0; --wanted) {
        const token& first = tokens_.peek();
        const std::string shown = tokens_.text(tokens_.position(), tokens_.position() + 1);
        if (first.kind == tk::number && shown.size() > 1) {
            tokens_.fail_ambiguous(tokens_.position(), tokens_.position() + 1, "{" + shown + "}",
                                   "{" + shown.substr(0, 1) + "}" + shown.substr(1));
        }
        if (first.kind == tk::minus || first.kind == tk::plus)
            tokens_.fail(first, "a sign needs braces here, as in e^{-x}");
        if (first.is_mark("frac") || first.is_mark("sqrt")) {
            wanted += first.name == "frac" || tokens_.peek(1).bracket == '[' ? 2 : 1;
        } else if (first.kind != tk::number && first.kind != tk::name && first.kind != tk::open) {
            tokens_.fail_missing_operand();
        }
        tokens_.seek(first.kind == tk::open ? tokens_.inside(tokens_.position()).end + 1 : tokens_.position() + 1);
    }
    return {begin, tokens_.position()};
}

token_range latex_reader::unbraced(token_range range) const {
    const bool has_braces =
        range.size() >= 2 && tokens_.at(range.begin).bracket == '{' && tokens_.group_end(range.begin) == range.end;
    return has_braces ? token_range{range.begin + 1, range.end - 1} : range;
}

int latex_reader::argument() { return inner(unbraced(argument_range())); }

latex_reader::scripts latex_reader::take_scripts() {
    scripts found;
    while (true) {
        const bool is_lower = tokens_.peek().is_mark("_");
        token_range& script = is_lower ? found.lower : found.upper;
        if ((!is_lower && !tokens_.next_is(tk::power)) || script.end != 0) return found;
        tokens_.take();
        script = unbraced(argument_range());
    }
}

int latex_reader::integral() {
    const std::size_t sign = tokens_.position();
    const token& head = tokens_.take();
    scripts limits = take_scripts();
    const auto match = differentials_.find(sign);
    const bool has_differential = match != differentials_.end();
    // The only integral of a text may go without, and then has the problem's variable.
    if (!has_differential && (!differentials_.empty() || std::exchange(bare_integral_, sign).value_or(sign) != sign)) {
        tokens_.fail(head, "this integral needs a differential, such as dx");
    }
    const token variable = has_differential ? subscripted_name(tokens_, match->second + 1).first
                                            : token{tk::name, head.span, nodes_.variable()};
    if (limits.lower.size() > 2 && tokens_.at(limits.lower.begin).is_name(variable.name) &&
        tokens_.at(limits.lower.begin + 1).is_mark("=")) {
        limits.lower.begin += 2;
    }
    std::vector<int> points;
    if (limits.upper.end == 0 && limits.lower.size() == 1 && tokens_.at(limits.lower.begin).is_name("R")) {
        const int infinity = nodes_.limit([&] { return nodes_.call("inf", {}, head); });
        points = {nodes_.negate(infinity), infinity};
    } else if (limits.lower.end == 0 || limits.upper.end == 0) {
        tokens_.fail(head, "this integral needs both limits, as in \\int_0^1");
    } else {
        for (const token_range limit : {limits.lower, limits.upper})
            points.push_back(nodes_.limit([&] { return inner(limit); }));
    }
    return nodes_.integral(variable, points, [&] {
        int body = product();
        while (has_differential && tokens_.position() <= match->second) {
            if (tokens_.next_is(tk::end))
                tokens_.fail(head, "the differential is outside the brackets that hold this integral");
            if (!tokens_.next_is(tk::plus) && !tokens_.next_is(tk::minus)) tokens_.fail_leftover();
            const syntax_kind kind = tokens_.take().kind == tk::plus ? syntax_kind::add : syntax_kind::subtract;
            body = nodes_.combine(kind, body, product());
        }
        return body;
    });
}

/// \sum_{k=1}^n or \prod, of the term that follows.
int latex_reader::series() {
    const token& head = tokens_.take();
    const scripts limits = take_scripts();
    if (limits.upper.end == 0 || limits.lower.size() < 3 || !tokens_.at(limits.lower.begin + 1).is_mark("=")) {
        tokens_.fail(head, "this needs an index and both limits, as in \\sum_{k=1}^{10}");
    }
    const int first = nodes_.limit([&] { return inner({limits.lower.begin + 2, limits.lower.end}); });
    const int last = nodes_.limit([&] { return inner(limits.upper); });
    const std::size_t begin = tokens_.position();
    std::size_t end = tokens_.group_end(begin);
    for (tk kind = tokens_.at(end).kind; kind != tk::end && kind != tk::close && kind != tk::plus && kind != tk::minus;
         kind = tokens_.at(end).kind) {
        end = tokens_.group_end(end + (kind == tk::times || kind == tk::divide ? 1 : 0));
    }
    const syntax_kind operation = head.name == "sum" ? syntax_kind::add : syntax_kind::multiply;
    return nodes_.series(operation, tokens_.at(limits.lower.begin), first, last, end - begin, [&] {
        tokens_.seek(begin);
        return product();
    });
}

/// Rows of VALUE & CONDITION. Outside all the conditions it has no value.
int latex_reader::cases() {
    const token& head = tokens_.take();
    const token_range held = tokens_.inside(tokens_.position());
    std::vector<std::pair<int, int>> rows;
    for (token_range rest = held; rest.begin < held.end;) {
        const std::size_t end = tokens_.find(rest, ";").value_or(held.end);
        const std::optional<std::size_t> tab = tokens_.find({rest.begin, end}, "&");
        if (!tab) tokens_.fail(tokens_.at(rest.begin), "a row of cases needs a value, & and a condition");
        nodes_.descend(head);
        const int value = inner(tokens_.split({rest.begin, *tab}).front());
        rows.emplace_back(tokens_.within({*tab + 1, end}, [&] { return condition(); }), value);
        rest.begin = end + 1;
    }
    const int zero = nodes_.integer(0);
    int value = nodes_.combine(syntax_kind::divide, zero, zero);
    for (; !rows.empty(); rows.pop_back()) {
        value = nodes_.choose(head, rows.back().first, rows.back().second, value);
        nodes_.ascend();
    }
    tokens_.seek(held.end + 1);
    return value;
}

int latex_reader::condition() {
    if (tokens_.next_is(tk::name) && is_among(tokens_.peek().name, "if for when")) tokens_.take();
    int all = nodes_.truth(true);
    if (tokens_.next_is(tk::name) && is_among(tokens_.peek().name, "otherwise else elsewhere")) {
        tokens_.take();
    } else {
        int left = sum();
        do {
            if (!tokens_.next_is(tk::mark) || !is_among(tokens_.peek().name, "< <= > >= != =")) {
                tokens_.fail(tokens_.at(tokens_.position()), "a comparison is missing here");
            }
            const token& relation = tokens_.take();
            const int right = sum();
            all = nodes_.both(relation, all, nodes_.compare(relation.name == "=" ? "==" : relation.name, left, right));
            left = right;
        } while (tokens_.next_is(tk::mark) && !tokens_.peek().is_mark("."));
    }
    if (tokens_.next_is(tk::comma) || tokens_.peek().is_mark(".")) tokens_.take();
    return all;
}

bool latex_reader::factor_follows() const {
    if (tokens_.next_is(tk::mark)) return is_among(tokens_.peek().name, "int sum prod frac binom sqrt overline cases");
    return tokens_.next_is(tk::number) || tokens_.next_is(tk::name) || tokens_.next_is(tk::open) ||
           (tokens_.next_is(tk::bar) && !in_bars_);
}

int read_latex(const source_text& source, formula_builder& nodes, bool is_whole) {
    token_stream tokens(source, latex_tokens(source));
    const token_range body = latex_outline(tokens, is_whole, nodes.is_defined("d")).body;
    if (body.size() == 0) throw invalid_input(source.role() + " is empty");
    nodes.ascend();  // The whole text is no level of nesting.
    return latex_reader(tokens, nodes, is_whole).read(body);
}

}  // namespace antiquad::detail
