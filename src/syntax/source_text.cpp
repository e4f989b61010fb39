#include "syntax/source_text.hpp"

#include <algorithm>

#include "syntax/syntax.hpp"
#include "syntax/utf8.hpp"

namespace antiquad::detail {
namespace {

char32_t plain_form(char32_t c) {
    const auto within = [c](char32_t first, char32_t last) { return c >= first && c <= last; };
    const auto among = [c](std::u32string_view set) { return set.find(c) != std::u32string_view::npos; };
    if (within('\t', '\r')) return ' ';
    if (c < 0x80) return c;
    if (within(0x2000, 0x200B) || among(U"\u00A0\u202F\u205F\u2060\u2061\u3000\uFEFF")) return ' ';
    if (within(0x2010, 0x2014) || c == U'−') return '-';
    if (among(U"×·⋅∙∗\u2062")) return '*';
    if (among(U"÷⁄∕")) return '/';
    if (among(U"ℯⅇ")) return 'e';
    if (c == U'ˆ') return '^';
    if (c == U'∣') return '|';
    if (c == U'ℎ') return 'h';
    if (within(U'₀', U'₉')) return '0' + (c - U'₀');
    if (within(U'！', U'～')) return '!' + (c - U'！');
    if (within(U'𝐴', U'𝑍')) return 'A' + (c - U'𝐴');
    if (within(U'𝑎', U'𝑧')) return 'a' + (c - U'𝑎');
    if (within(U'𝛼', U'𝜔')) return U'α' + (c - U'𝛼');
    return c;
}

std::string printable(std::u32string_view characters) {
    std::string text;
    for (const char32_t c : characters) append_utf8(text, c < ' ' || (c >= 0x7F && c < 0xA0) ? U'\uFFFD' : c);
    return text;
}

}  // namespace

source_text::source_text(std::string_view utf8, std::string_view role, std::size_t max_length) : role_(role) {
    while (!utf8.empty()) {
        if (plain_.size() == max_length) {
            throw invalid_input(role_ + " is longer than the limit of 100,000 characters");
        }
        const std::optional<char32_t> c = take_utf8(utf8);
        if (!c) fail(plain_.size(), "this is not UTF-8 text; retype the character in ASCII");
        plain_ += plain_form(*c);
    }
}

std::string source_text::spelling(text_span span) const {
    std::string text;
    for (std::size_t i = span.begin; i < span.end; ++i) append_utf8(text, (*this)[i]);
    return text;
}

std::string source_text::excerpt(text_span span) const {
    constexpr std::size_t kept = 24;
    const auto part = std::u32string_view(plain_).substr(std::min(span.begin, size()), span.end - span.begin);
    if (part.size() <= 3 * kept) return printable(part);
    return printable(part.substr(0, kept)) + "..." + printable(part.substr(part.size() - kept));
}

void source_text::fail(std::size_t index, const std::string& cause) const {
    if (size() == 0) throw invalid_input(role_ + ": " + cause);
    constexpr std::size_t reach = 36;
    const std::size_t begin = index - std::min(index, reach);
    const std::size_t end = std::min(size(), index + reach);
    const std::string lead = begin > 0 ? "    ..." : "    ";
    throw invalid_input(role_ + ", column " + std::to_string(index + 1) + ": " + cause + "\n" + lead +
                        excerpt({begin, end}) + (end < size() ? "...\n" : "\n") +
                        std::string(lead.size() + index - begin, ' ') + "^");
}

void source_text::fail_ambiguous(text_span span, const std::string& one, const std::string& other) const {
    fail(span.begin, "'" + excerpt(span) + "' is ambiguous; write " + one + " or " + other);
}

bool is_among(std::string_view word, std::string_view list) {
    for (std::size_t begin = 0; begin < list.size();) {
        const std::size_t end = std::min(list.find(' ', begin), list.size());
        if (list.substr(begin, end - begin) == word) return true;
        begin = end + 1;
    }
    return false;
}

std::string lower_case(std::string_view text) {
    std::string lowered(text);
    for (char& c : lowered) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return lowered;
}

}  // namespace antiquad::detail
