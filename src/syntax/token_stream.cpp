#include "syntax/token_stream.hpp"

namespace antiquad::detail {
namespace {

using tk = token_kind;

char32_t closer_of(char32_t opener) {
    constexpr std::u32string_view pairs = U"()[]{}⁽⁾⌊⌋⌈⌉⦃⦄||";
    return pairs[pairs.find(opener) + 1];
}

}  // namespace

token_stream::token_stream(const source_text& source, std::vector<token> tokens)
    : source_(source), tokens_(std::move(tokens)), is_closed_(tokens_.size()) {
    std::vector<std::size_t> openers;
    for (std::size_t i = 0; i < end_; ++i) {
        const token_kind kind = tokens_[i].kind;
        group_ends_.push_back(kind == tk::open || kind == tk::raise ? end_ : i + 1);
        if (kind == tk::open || kind == tk::raise) openers.push_back(i);
        if ((kind != tk::close && kind != tk::lower) || openers.empty()) continue;
        group_ends_[openers.back()] = i + 1;
        is_closed_[openers.back()] = true;
        openers.pop_back();
    }
}

std::optional<std::size_t> token_stream::find(token_range range, std::string_view mark) const {
    for (std::size_t i = range.begin; i < range.end; i = group_end(i)) {
        if (at(i).is_mark(mark)) return i;
    }
    return std::nullopt;
}

std::vector<token_range> token_stream::split(token_range range) const {
    std::vector<token_range> parts{range};
    for (std::size_t i = range.begin; i < range.end; i = group_end(i)) {
        if (at(i).kind != tk::comma) continue;
        parts.back().end = i;
        parts.push_back({i + 1, range.end});
    }
    return parts;
}

token_range token_stream::inside(std::size_t opener) {
    const std::size_t resume = std::exchange(position_, is_closed_[opener] ? group_end(opener) - 1 : end_);
    const token_range held{opener + 1, position_};
    close(opener);
    position_ = resume;
    return held;
}

std::vector<token_range> token_stream::items(token_range range, std::u32string_view openers) const {
    const token& first = at(range.begin);
    const bool is_list = range.size() >= 2 && first.kind == tk::open && group_end(range.begin) == range.end &&
                         openers.find(first_character(first)) != std::u32string_view::npos &&
                         first_character(at(range.end - 1)) == closer_of(first_character(first));
    return is_list ? split({range.begin + 1, range.end - 1}) : std::vector<token_range>();
}

std::string token_stream::text(std::size_t begin, std::size_t end) const {
    return begin < end ? source_.excerpt({at(begin).span.begin, at(end - 1).span.end}) : "";
}

bool token_stream::may_be_decimal_comma(std::size_t index) const {
    if (index == 0 || at(index).kind != tk::comma || at(index - 1).kind != tk::number) return false;
    const std::size_t column = at(index).span.begin;
    const bool is_integer = text(index - 1, index).find_first_not_of("0123456789") == std::string::npos;
    return is_integer && is_digit(source_[column - 1]) && is_digit(source_[column + 1]);
}

void token_stream::close(std::size_t opener) {
    const token& opening = at(opener);
    if (opening.kind == tk::raise) {
        if (!accept(tk::lower)) fail_leftover();
        return;
    }
    if (next_is(tk::end) || next_is(tk::lower))
        fail(opening, "this '" + text(opener, opener + 1) + "' is never closed");
    if (!next_is(tk::close) && !next_is(tk::bar)) fail_leftover();
    if (first_character(peek()) != closer_of(first_character(opening))) {
        fail(peek(), "'" + text(position_, position_ + 1) + "' does not close the '" + text(opener, opener + 1) +
                         "' at column " + std::to_string(opening.span.begin + 1));
    }
    take();
}

void token_stream::fail_ambiguous(std::size_t begin, std::size_t end, const std::string& one,
                                  const std::string& other) const {
    source_.fail_ambiguous({at(begin).span.begin, at(end - 1).span.end}, one, other);
}

void token_stream::fail_missing_operand() const {
    const bool at_end = (next_is(tk::end) && position_ > 0) || next_is(tk::lower);
    if (next_is(tk::mark) || next_is(tk::text)) fail_unexpected(source_, peek().span.begin);
    if (next_is(tk::raise)) fail(peek(), "this superscript has no base");
    fail(at(position_),
         "a number, a name or '(' is missing " + (at_end ? "after '" + text(position_ - 1, position_) + "'"
                                                         : "before '" + text(position_, position_ + 1) + "'"));
}

void token_stream::fail_leftover() const {
    if (may_be_decimal_comma(position_)) fail_decimal_comma(position_);
    if (next_is(tk::mark) || next_is(tk::text)) fail_unexpected(source_, peek().span.begin);
    if (next_is(tk::name)) fail(peek(), "'" + text(position_, position_ + 1) + "' has no meaning here");
    if (next_is(tk::comma)) fail(peek(), "a comma belongs only between the arguments of a function");
    if (next_is(tk::close)) fail(peek(), "this '" + text(position_, position_ + 1) + "' closes nothing");
    fail(peek(), "this power of a power needs brackets");
}

void token_stream::fail_decimal_comma(std::size_t comma) const {
    const std::string whole = text(comma - 1, comma);
    const std::string rest = text(comma + 1, comma + 2);
    const bool may_group = whole != "0" && std::min(rest.find_first_not_of("0123456789"), rest.size()) == 3;
    fail_ambiguous(comma - 1, comma + 2, whole + "." + rest + " for a decimal comma,",
                   may_group ? whole + rest + " for thousands" : whole + ", " + rest + " for two arguments");
}

void token_stream::fail_unclear_reach(std::size_t begin, std::size_t operand) const {
    const std::size_t last = factor_end(position_);
    const std::string factor = text(position_, last);
    fail_ambiguous(begin, last, text(begin, operand) + "(" + text(operand, position_) + "*" + factor + ")",
                   "(" + text(begin, position_) + ")*" + factor);
}

void token_stream::fail_trailing_number(std::size_t begin) const {
    const std::string left = text(begin, position_);
    const std::string right = text(position_, position_ + 1);
    if (at(position_ - 1).kind != tk::number)
        fail_ambiguous(begin, position_ + 1, left + "*" + right, left + "^" + right);
    if (!is_spaced()) fail(peek(), "'" + text(position_ - 1, position_ + 1) + "' is not a number");
    fail_ambiguous(begin, position_ + 1, left + "*" + right, left + right);
}

void token_stream::fail_unclear_argument(std::size_t name, std::size_t argument) const {
    const bool has_operator =
        next_is(tk::plus) || next_is(tk::minus) || next_is(tk::times) || next_is(tk::divide) || next_is(tk::power);
    const std::size_t last = next_is(tk::raise) ? group_end(position_) : factor_end(position_ + (has_operator ? 1 : 0));
    const std::string head = text(name, argument) + "(" + text(argument, position_);
    const std::string rest = (has_operator || next_is(tk::raise) ? "" : "*") + text(position_, last);
    fail_ambiguous(name, last, head + rest + ")", head + ")" + rest);
}

/// Roughly where the factor at `begin` ends, to quote it.
std::size_t token_stream::factor_end(std::size_t begin) const {
    while (true) {
        if (at(begin).kind == tk::minus) ++begin;
        if (at(begin).kind == tk::name && at(begin + 1).kind == tk::open) ++begin;
        begin = group_end(begin);
        if (at(begin).kind == tk::raise) return group_end(begin);
        if (at(begin).kind != tk::power) return begin;
        ++begin;
    }
}

}  // namespace antiquad::detail
