#pragma once
// A position among the tokens of a formula, and the errors that depend on the tokens alone.

#include <algorithm>
#include <concepts>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "syntax/lexer.hpp"

namespace antiquad::detail {

/// The tokens from `begin` up to `end`.
struct token_range {
    std::size_t begin = 0;
    std::size_t end = 0;

    std::size_t size() const { return end - begin; }
};

/// Arguments named `begin` and `end` are positions of tokens.
class token_stream {
public:
    token_stream(const source_text& source, std::vector<token> tokens);

    const source_text& source() const { return source_; }
    token_range all() const { return {0, tokens_.size() - 1}; }
    std::size_t position() const { return position_; }
    void seek(std::size_t position) { position_ = position; }
    const token& at(std::size_t index) const { return tokens_[std::min(index, tokens_.size() - 1)]; }
    const token& peek(std::size_t ahead = 0) const {
        return position_ + ahead < end_ ? at(position_ + ahead) : tokens_.back();
    }
    bool next_is(token_kind kind) const { return peek().kind == kind; }
    const token& take() { return at(position_++); }
    bool accept(token_kind kind) { return next_is(kind) && (++position_, true); }

    /// Gives `read` the range as if it were the whole text, and fails unless it reads all of it.
    template <std::invocable Read>
    int within(token_range range, const Read& read) {
        const token_range outer{std::exchange(position_, range.begin), std::exchange(end_, range.end)};
        const int value = read();
        if (position_ < end_) fail_leftover();
        position_ = outer.begin;
        end_ = outer.end;
        return value;
    }

    /// Past a token, or past all that it encloses.
    std::size_t group_end(std::size_t begin) const { return begin < group_ends_.size() ? group_ends_[begin] : begin; }

    /// The first `mark` in the range that is outside all brackets.
    std::optional<std::size_t> find(token_range range, std::string_view mark) const;

    /// The parts of a range, between those of its commas that are outside all brackets.
    std::vector<token_range> split(token_range range) const;

    /// What the brackets that open at `opener` hold. Fails unless they close.
    token_range inside(std::size_t opener);

    /// The items of a list in brackets that fills the range, if it opens with one of `openers`; else none.
    std::vector<token_range> items(token_range range, std::u32string_view openers) const;

    /// Whether a space comes before the next token.
    bool is_spaced() const { return at(position_ - 1).span.end < peek().span.begin; }
    char32_t first_character(const token& item) const {
        return item.bracket != 0 ? item.bracket : source_[item.span.begin];
    }

    /// Whether the token at `index` is a comma with a digit directly on each side.
    bool may_be_decimal_comma(std::size_t index) const;

    /// Takes the token that closes the one at `opener`, or fails.
    void close(std::size_t opener);

    [[noreturn]] void fail(const token& place, const std::string& cause) const {
        source_.fail(place.span.begin, cause);
    }
    [[noreturn]] void fail_ambiguous(std::size_t begin, std::size_t end, const std::string& one,
                                     const std::string& other) const;
    [[noreturn]] void fail_missing_operand() const;
    [[noreturn]] void fail_leftover() const;
    [[noreturn]] void fail_decimal_comma(std::size_t comma) const;

    /// For a factor that follows a divisor or an exponent, which starts at `operand`, with no operator: 1/2x, e^2x.
    [[noreturn]] void fail_unclear_reach(std::size_t begin, std::size_t operand) const;

    /// For a number that follows a factor with no operator: x 2, 1 000.
    [[noreturn]] void fail_trailing_number(std::size_t begin) const;

    /// For an operator or a factor that follows an argument without brackets: sin x^2.
    [[noreturn]] void fail_unclear_argument(std::size_t name, std::size_t argument) const;

    /// For use in a message.
    std::string text(std::size_t begin, std::size_t end) const;

private:
    std::size_t factor_end(std::size_t begin) const;

    const source_text& source_;
    std::vector<token> tokens_;
    std::vector<bool> is_closed_;  ///< For each opening bracket.
    std::vector<std::size_t> group_ends_;
    std::size_t position_ = 0;
    std::size_t end_ = tokens_.size() - 1;
};

}  // namespace antiquad::detail
