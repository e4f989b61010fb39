#pragma once
// The characters of one formula, and errors that point into them.

#include <cstddef>
#include <string>
#include <string_view>

namespace antiquad::detail {

constexpr std::size_t max_formula_length = 100'000;

/// The characters from `begin` up to `end`, counted from 0.
struct text_span {
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// Typographic variants (minus signs, thin spaces, italic letters) read as their plain forms, one character for one,
/// so that an index is also a column of what the user wrote.
class source_text {
public:
    /// `role` names the text in errors: "the integrand". Throws invalid_input if it is too long or not UTF-8.
    source_text(std::string_view utf8, std::string_view role, std::size_t max_length = max_formula_length);

    std::size_t size() const { return plain_.size(); }
    const std::string& role() const { return role_; }

    /// The plain form of a character; 0 past the end.
    char32_t operator[](std::size_t index) const { return index < plain_.size() ? plain_[index] : 0; }

    /// The plain forms, in UTF-8.
    std::string spelling(text_span span) const;

    /// The same for a message: printable, and shortened in the middle if long.
    std::string excerpt(text_span span) const;

    /// Throws invalid_input. The first line gives the column and the cause; two more show the place.
    [[noreturn]] void fail(std::size_t index, const std::string& cause) const;

    /// Fails with both readings of an ambiguous text.
    [[noreturn]] void fail_ambiguous(text_span span, const std::string& one, const std::string& other) const;

private:
    std::u32string plain_;
    std::string role_;
};

constexpr bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }

/// Whether `word` is one of those in `list`, which has spaces between them.
bool is_among(std::string_view word, std::string_view list);

/// With ASCII letters in lower case.
std::string lower_case(std::string_view text);

}  // namespace antiquad::detail
