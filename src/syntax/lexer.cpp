#include "syntax/lexer.hpp"

#include <algorithm>
#include <cstdio>
#include <set>

namespace antiquad::detail {
namespace {

constexpr std::size_t absent = std::u32string_view::npos;
constexpr std::u32string_view superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣⁿᵗ";
constexpr std::string_view superscripts_lowered = "0123456789+-()xnt";

/// These are names by themselves, so that 2πx is a product.
bool is_symbol(char32_t c) { return std::u32string_view(U"π∞√∛½⅓¼¾").find(c) != absent; }

std::size_t word_end(const source_text& source, std::size_t index) {
    while (is_letter(source[index]) || is_digit(source[index])) ++index;
    return index;
}

/// Gives `end` for a character that is no operator.
token_kind operator_kind(char32_t c) {
    switch (c) {
        case '+': return token_kind::plus;
        case '-': return token_kind::minus;
        case '*': return token_kind::times;
        case '/': return token_kind::divide;
        case '^': return token_kind::power;
        case ',': return token_kind::comma;
        case '|': return token_kind::bar;
        case '(':
        case '[':
        case '{': return token_kind::open;
        case ')':
        case ']':
        case '}': return token_kind::close;
        default: return token_kind::end;
    }
}

std::string advice_on(char32_t c) {
    switch (c) {
        case '=': return "; give the right-hand side alone, and define parameters with --let";
        case '<':
        case '>': return "; a comparison belongs in brackets, as in if(x<1, A, B)";
        case '%': return "; for a remainder write mod(a, b)";
        case U'°': return "; angles are in radians: multiply by pi/180";
        default: return "";
    }
}

/// Each as it may be written, and as it is named. None starts with one that is listed before it.
constexpr std::pair<std::u32string_view, std::string_view> marks[] = {
    {U"..", ".."}, {U"->", "->"}, {U"→", "->"},  {U"↦", "->"},  {U"<=", "<="}, {U"≤", "<="},
    {U">=", ">="}, {U"≥", ">="},  {U"==", "=="}, {U"!=", "!="}, {U"<>", "!="}, {U"~=", "!="},
    {U"≠", "!="},  {U":=", "="},  {U"&&", "&"},  {U"&", "&"},   {U"=", "="},   {U"<", "<"},
    {U">", ">"},   {U"!", "!"},   {U":", ":"},   {U";", ";"},   {U"@", "@"}};

class lexer {
public:
    lexer(const source_text& source, const std::function<bool(const std::string&)>& is_defined)
        : source_(source), is_defined_(is_defined) {}

    std::vector<token> run() {
        while (at_ < source_.size()) {
            if (peek() == ' ' || is_argument_quote()) {
                ++at_;
            } else if (read_mark() || read_text()) {
                continue;
            } else if (const std::size_t length = long_name_length(source_, at_); length > 0) {
                token& name = emit(token_kind::name, length);
                name.name = source_.spelling({name.span.begin + 2, name.span.end - 1});
            } else if (starts_literal(source_, at_)) {
                read_number();
            } else if (is_letter(peek()) || is_symbol(peek()) || is_maxima_constant()) {
                read_name();
            } else if (superscripts.find(peek()) != absent) {
                read_superscript();
            } else {
                read_operator();
            }
        }
        emit(token_kind::end, 0);
        return std::move(tokens_);
    }

private:
    char32_t peek(std::size_t ahead = 0) const { return source_[at_ + ahead]; }

    token& emit(token_kind kind, std::size_t length) {
        tokens_.push_back({kind, {at_, at_ + length}});
        at_ += length;
        return tokens_.back();
    }

    /// The quotes of float('inf') and mpf("0.1").
    bool is_argument_quote() {
        if (peek() != '\'' && peek() != '"') return false;
        if (quoted_ ? peek(1) != ')' : at_ == 0 || source_[at_ - 1] != '(') return false;
        quoted_ = !quoted_;
        return true;
    }

    /// %pi, %e, %i
    bool is_maxima_constant() const {
        if (peek() != '%') return false;
        const bool follows_operand = !tokens_.empty() && tokens_.back().kind <= token_kind::name;
        return is_letter(peek(1)) && !(follows_operand && tokens_.back().span.end == at_);  // Not x%pi.
    }

    bool read_mark() {
        if (peek() == '.' && is_letter(peek(1))) return emit(token_kind::mark, 1).name = ".", true;  // A method.
        for (const auto& [written, name] : marks) {
            if (peek() != written[0] || (written.size() > 1 && peek(1) != written[1])) continue;
            emit(token_kind::mark, written.size()).name = name;
            return true;
        }
        return false;
    }

    bool read_text() {
        if (peek() != '\'' && peek() != '"') return false;
        std::size_t length = 1;
        while (peek(length) != peek() && at_ + length < source_.size()) ++length;
        if (peek(length) != peek()) return false;
        const std::string inside = source_.spelling({at_ + 1, at_ + length});
        emit(token_kind::text, length + 1).name = inside;
        return true;
    }

    void read_number() {
        std::size_t end = at_;
        literal number = read_literal(source_, end);
        reject_clash_with_name({at_, end});
        emit(token_kind::number, suffix_end({at_, end}) - at_).number = std::move(number);
    }

    /// With a parameter d, 2d-1 is either 0.2 or 2*d - 1.
    void reject_clash_with_name(text_span number) const {
        std::size_t mark = number.begin;
        while (is_digit(source_[mark]) || source_[mark] == '.') ++mark;
        if (mark >= number.end || !is_defined_(source_.spelling({mark, word_end(source_, mark)}))) return;
        const bool is_whole_text = number.end == source_.size() && number.begin <= 1;
        if (source_[mark] == 'E' && is_whole_text) return;  // So a spreadsheet writes every small number.
        const std::string mantissa = source_.excerpt({number.begin, mark});
        source_.fail_ambiguous(number, mantissa + "e" + source_.excerpt({mark + 1, number.end}),
                               mantissa + "*" + source_.excerpt({mark, number.end}));
    }

    /// Past the type suffix of a C or Fortran literal, if there is one.
    std::size_t suffix_end(text_span number) const {
        const std::size_t end = word_end(source_, number.end);
        const std::string suffix = source_.spelling({number.end, end});
        if (suffix.empty() || is_defined_(suffix)) return number.end;
        const bool is_power = source_[end] == '^' || superscripts.find(source_[end]) != absent;
        if ((suffix == "e" || suffix == "E") && !is_power) {
            source_.fail(number.end, "the exponent has no digits; for a product with the constant write " +
                                         source_.excerpt(number) + "*e");
        }
        if (source_.spelling(number).find_first_not_of("0123456789_") == std::string::npos) {
            return suffix[0] == '_' && is_letter(source_[number.end + 1]) ? end : number.end;
        }
        const bool c_type = suffix.size() == 1 && std::string_view("fFlLqQ").find(suffix[0]) != absent;
        const bool fortran_kind = suffix == "_4" || suffix == "_8" || suffix == "_16" ||
                                  (suffix[0] == '_' && is_letter(source_[number.end + 1]));
        return c_type || fortran_kind ? end : number.end;
    }

    void read_name() {
        std::size_t end = is_symbol(peek()) ? at_ + 1 : word_end(source_, at_ + 1);
        while (true) {
            const std::size_t joint = source_[end] == '.' ? 1 : source_[end] == ':' && source_[end + 1] == ':' ? 2 : 0;
            if (joint == 0 || !is_letter(source_[end + joint])) break;
            end = word_end(source_, end + joint);
        }
        token& name = emit(token_kind::name, end - at_);
        name.name = source_.spelling(name.span);
    }

    char lowered(std::size_t ahead) const { return lowered_superscript(peek(ahead)); }

    void read_superscript() {
        emit(token_kind::raise, 0);
        for (char c = lowered(0); c != '\0'; c = lowered(0)) {
            if (is_digit(c)) {
                std::string digits;
                while (is_digit(lowered(digits.size()))) digits += lowered(digits.size());
                std::size_t start = 0;
                emit(token_kind::number, digits.size()).number = read_literal({digits, source_.role()}, start);
            } else if (is_letter(c)) {
                emit(token_kind::name, 1).name = std::string(1, c);
            } else {
                emit(operator_kind(c), 1);
            }
        }
        emit(token_kind::lower, 0);
    }

    void read_operator() {
        const bool elementwise = peek() == '.' && (peek(1) == '*' || peek(1) == '/' || peek(1) == '^');  // MATLAB
        if (elementwise) {
            emit(operator_kind(peek(1)), 2);
        } else if (peek() == '*' && peek(1) == '*') {
            emit(token_kind::power, 2);
        } else if (operator_kind(peek()) != token_kind::end) {
            emit(operator_kind(peek()), 1);
        } else {
            fail_unexpected(source_, at_);
        }
    }

    const source_text& source_;
    const std::function<bool(const std::string&)>& is_defined_;
    std::vector<token> tokens_;
    std::size_t at_ = 0;
    bool quoted_ = false;
};

}  // namespace

bool is_letter(char32_t c) {
    if (c < 0x80) return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    const bool latin = (c >= U'À' && c <= U'ž') || c == U'µ';
    const bool greek_or_cyrillic = c >= U'Α' && c <= U'я';
    return (latin || greek_or_cyrillic) && !is_symbol(c);
}

std::size_t long_name_length(const source_text& source, std::size_t index) {
    if (source[index] != '\\' || source[index + 1] != '[' || !is_letter(source[index + 2])) return 0;
    const std::size_t end = word_end(source, index + 2);
    return source[end] == ']' ? end + 1 - index : 0;
}

char lowered_superscript(char32_t c) {
    const std::size_t index = superscripts.find(c);
    return index == absent ? '\0' : superscripts_lowered[index];
}

void fail_unexpected(const source_text& source, std::size_t index) {
    const char32_t c = source[index];
    char code[16] = "";
    if (c < ' ' || c > '~') std::snprintf(code, sizeof code, " (U+%04X)", unsigned{c});
    source.fail(index, "unexpected character '" + source.excerpt({index, index + 1}) + "'" + code + advice_on(c));
}

std::vector<token> tokenize(const source_text& source, const std::function<bool(const std::string&)>& is_defined) {
    std::vector<token> tokens = lexer(source, is_defined).run();
    // A letter that the formula binds itself, as the q of a sum, is no suffix in 0.5q either.
    std::set<std::string> bound;
    for (const token& item : tokens) {
        if (item.kind != token_kind::name || item.name.size() != 1) continue;
        const char letter = lower_case(item.name)[0];
        if (std::string_view("dflq").find(letter) == absent) continue;
        if (!is_defined({letter}) && !is_defined({static_cast<char>(letter - 'a' + 'A')})) bound.insert(item.name);
    }
    if (bound.empty()) return tokens;
    return lexer(source, [&](const std::string& name) { return bound.contains(name) || is_defined(name); }).run();
}

bool is_identifier(const source_text& source) { return is_letter(source[0]) && word_end(source, 0) == source.size(); }

}  // namespace antiquad::detail
