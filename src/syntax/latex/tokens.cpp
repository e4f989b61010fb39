#include <algorithm>

#include "syntax/latex/latex.hpp"
#include "syntax/utf8.hpp"

namespace antiquad::detail {
namespace {

constexpr std::string_view greek_names[] = {"alpha",   "beta", "gamma", "delta",    "epsilon", "zeta", "eta",
                                            "theta",   "iota", "kappa", "lambda",   "mu",      "nu",   "xi",
                                            "omicron", "pi",   "rho",   "varsigma", "sigma",   "tau",  "upsilon",
                                            "phi",     "chi",  "psi",   "omega"};

constexpr std::string_view layout_commands =
    ", ; : ! > [ ] ( ) \\ quad qquad space enspace thinspace displaystyle textstyle scriptstyle limits nolimits "
    "nonumber "
    "notag mathstrut boxed large Large small big Big bigg Bigg middle mathop mathopen mathclose mathord";
constexpr std::string_view layout_with_argument = "label tag hspace phantom vphantom color";
constexpr std::string_view font_commands =
    "mathrm operatorname text textrm mbox hbox mathit mathsf mathbf textit mathbb";
constexpr std::string_view font_switches = "rm it bf sf";
constexpr std::string_view left_sizes = "left bigl Bigl biggl Biggl mleft";
constexpr std::string_view right_sizes = "right bigr Bigr biggr Biggr mright";
constexpr std::string_view math_environments = "equation align aligned gather multline displaymath math split eqnarray";

/// Often typed without their backslash. None starts with one that is listed before it.
constexpr std::string_view bare_words[] = {"arcsin", "arccos", "arctan", "sinh", "cosh", "tanh", "coth",
                                           "sech",   "sin",    "cos",    "tan",  "cot",  "sec",  "csc",
                                           "exp",    "log",    "ln",     "sqrt", "Li"};

struct latex_sign {
    std::string_view spellings;
    token_kind kind;
    std::string_view name = {};
    char32_t bracket = 0;
};

constexpr latex_sign latex_signs[] = {
    {"+", token_kind::plus},
    {"-", token_kind::minus},
    {"* \\cdot \\times \\ast", token_kind::times},
    {"/ \\div", token_kind::divide},
    {"^", token_kind::power},
    {",", token_kind::comma},
    {"| \\vert \\mid", token_kind::bar, "", '|'},
    {"(", token_kind::open, "", '('},
    {")", token_kind::close, "", ')'},
    {"[ \\lbrack", token_kind::open, "", '['},
    {"] \\rbrack", token_kind::close, "", ']'},
    {"{", token_kind::open, "", '{'},
    {"}", token_kind::close, "", '}'},
    {"\\{ \\lbrace", token_kind::open, "", U'⦃'},
    {"\\} \\rbrace", token_kind::close, "", U'⦄'},
    {"\\lvert", token_kind::open, "", '|'},
    {"\\rvert", token_kind::close, "", '|'},
    {"\\lfloor ⌊", token_kind::open, "", U'⌊'},
    {"\\rfloor ⌋", token_kind::close, "", U'⌋'},
    {"\\lceil ⌈", token_kind::open, "", U'⌈'},
    {"\\rceil ⌉", token_kind::close, "", U'⌉'},
    {"\\infty ∞", token_kind::name, "inf"},
    {"\\Re", token_kind::name, "Re"},
    {"\\Im", token_kind::name, "Im"},
    {"\\imath", token_kind::name, "i"},
    {"\\dd \\diff \\ud \\d", token_kind::name, "d"},
    {"\\int \\intop ∫", token_kind::mark, "int"},
    {"\\sum ∑", token_kind::mark, "sum"},
    {"\\prod ∏", token_kind::mark, "prod"},
    {"\\frac \\dfrac \\tfrac \\cfrac \\nicefrac", token_kind::mark, "frac"},
    {"\\binom \\dbinom \\tbinom", token_kind::mark, "binom"},
    {"\\sqrt sqrt √", token_kind::mark, "sqrt"},
    {"\\overline", token_kind::mark, "overline"},
    {"\\over", token_kind::mark, "over"},
    {"\\choose", token_kind::mark, "choose"},
    {"= \\approx \\equiv \\coloneqq ≈", token_kind::mark, "="},
    {"< \\lt", token_kind::mark, "<"},
    {"> \\gt", token_kind::mark, ">"},
    {"\\le \\leq \\leqslant ≤", token_kind::mark, "<="},
    {"\\ge \\geq \\geqslant ≥", token_kind::mark, ">="},
    {"\\ne \\neq ≠", token_kind::mark, "!="},
    {"' \\prime ′", token_kind::mark, "'"},
    {"_", token_kind::mark, "_"},
    {"!", token_kind::mark, "!"},
    {";", token_kind::mark, ";"},
    {".", token_kind::mark, "."},
    {"?", token_kind::mark, "?"},
};

bool is_latin(char32_t c) { return c < 0x80 && c != '_' && is_letter(c); }

class latex_lexer {
public:
    explicit latex_lexer(const source_text& source) : source_(source) {}

    std::vector<token> run() {
        while (at_ < source_.size()) read_one();
        const auto is_punctuation = [](const token& item) {
            return item.kind == token_kind::comma || item.is_mark(".") || item.is_mark(";") || item.is_mark("?");
        };
        while (!tokens_.empty() && is_punctuation(tokens_.back())) tokens_.pop_back();
        emit(token_kind::end, at_);
        return std::move(tokens_);
    }

private:
    /// A pair of braces.
    struct group {
        std::size_t opener;  ///< Among the tokens.
        bool is_upright;     ///< Letters run together into words.
    };

    token& emit(token_kind kind, std::size_t begin, std::string_view name = {}) {
        tokens_.push_back({kind, {begin, at_}, std::string(name)});
        return tokens_.back();
    }

    void read_one() {
        const std::size_t begin = at_;
        const char32_t c = source_[at_];
        if (c == ' ' || c == '$' || c == '~' || (c == '&' && open_cases_ == 0) ||
            (c == ':' && source_[at_ + 1] == '=')) {
            ++at_;
        } else if (c == '&') {
            ++at_;
            emit(token_kind::mark, begin, "&");
        } else if (is_digit(c) || (c == '.' && is_digit(source_[at_ + 1]))) {
            read_number();
        } else if (c == '\\') {
            read_command();
        } else if (is_latin(c)) {
            read_letters();
        } else if (lowered_superscript(c) != '\0') {
            read_superscript();
        } else if (++at_; !read_sign(source_.spelling({begin, at_}), begin)) {
            read_greek(begin);
        }
    }

    void read_number() {
        const std::size_t begin = at_;
        // As to TeX, the 12 of \frac12 is two arguments.
        const bool is_numerator =
            !tokens_.empty() && (tokens_.back().is_mark("frac") || tokens_.back().is_mark("binom"));
        for (++at_; !is_numerator && (is_digit(source_[at_]) || (source_[at_] == '.' && is_digit(source_[at_ + 1])));)
            ++at_;
        const std::string digits = source_.spelling({begin, at_});
        if (std::ranges::count(digits, '.') > 1)
            source_.fail(begin, "'" + source_.excerpt({begin, at_}) + "' is not a number");
        const std::size_t exponent = at_ + (source_[at_ + 1] == '-' || source_[at_ + 1] == '+' ? 2 : 1);
        if (source_[at_] == 'e' && is_digit(source_[exponent]) &&
            (digits == "1" || digits.find('.') != std::string::npos)) {
            source_.fail(begin, "this number is ambiguous in LaTeX; write 10^{n} for a power of ten, or \\cdot e");
        }
        // The lowered digits of ∫₀¹ have become plain ones.
        const bool is_lower_limit = begin > 0 && source_[begin - 1] == U'∫';
        if (is_lower_limit) tokens_.push_back({token_kind::mark, {begin, begin}, "_"});
        std::size_t start = 0;
        emit(token_kind::number, begin).number = read_literal({digits, source_.role()}, start);
    }

    void read_letters() {
        const std::size_t begin = at_;
        std::size_t end = at_;
        while (is_latin(source_[end]) && end < begin + 40) ++end;
        std::string word = source_.spelling({begin, end});
        const bool is_differential = word.size() == 2 && word[0] == 'd';
        if (groups_.empty() || !groups_.back().is_upright || is_differential) {
            const auto* known =
                std::ranges::find_if(bare_words, [&](std::string_view each) { return word.starts_with(each); });
            word.resize(known == std::end(bare_words) ? 1 : known->size());
        }
        at_ += word.size();
        if (word == "PV" || (word == "P" && source_.spelling({at_, at_ + 2}) == ".V")) fail_principal_value(begin);
        if (!read_sign(word, begin)) emit(token_kind::name, begin, word);
    }

    void read_greek(std::size_t begin) {
        const char32_t c = source_[begin];
        const bool is_capital = c >= U'Α' && c <= U'Ω';
        if (!is_capital && (c < U'α' || c > U'ω')) fail_unexpected(source_, begin);
        std::string name(greek_names[c - (is_capital ? U'Α' : U'α')]);
        if (is_capital) name[0] = static_cast<char>(name[0] - 'a' + 'A');
        emit(token_kind::name, begin, name);
    }

    void read_superscript() {
        emit(token_kind::power, at_);
        emit(token_kind::open, at_).bracket = '{';
        const std::size_t begin = at_;
        std::string lowered;
        while (lowered_superscript(source_[at_]) != '\0') lowered += lowered_superscript(source_[at_++]);
        for (token item : latex_tokens({lowered, source_.role()})) {
            item.span = {begin + item.span.begin, begin + item.span.end};
            if (item.kind != token_kind::end) tokens_.push_back(std::move(item));
        }
        emit(token_kind::close, at_).bracket = '}';
    }

    bool read_sign(const std::string& spelling, std::size_t begin) {
        const auto* sign = std::ranges::find_if(
            latex_signs, [&](const latex_sign& each) { return is_among(spelling, each.spellings); });
        if (sign == std::end(latex_signs)) return false;
        const bool is_sized_bar = sign->kind == token_kind::bar && side_ != token_kind::bar;
        emit(is_sized_bar ? side_ : sign->kind, begin, sign->name).bracket = sign->bracket;
        side_ = token_kind::bar;
        if (spelling == "{") groups_.push_back({tokens_.size() - 1, false});
        if (spelling == "}" && !groups_.empty()) close_group();
        return true;
    }

    /// \mathrm{d} and {\rm Li} are just names.
    void close_group() {
        const group closed = groups_.back();
        groups_.pop_back();
        if (!closed.is_upright || tokens_.size() != closed.opener + 3 ||
            tokens_[closed.opener + 1].kind != token_kind::name)
            return;
        const std::string name = tokens_[closed.opener + 1].name;
        const std::size_t begin = tokens_[closed.opener].span.begin;
        tokens_.resize(closed.opener);
        emit(token_kind::name, begin, name);
    }

    void read_command() {
        const std::size_t begin = at_++;
        for (++at_; is_latin(source_[begin + 1]) && is_latin(source_[at_]);) ++at_;
        at_ = std::min(at_, source_.size());
        const std::string name = source_.spelling({begin + 1, at_});
        if (name == "\\" && open_cases_ > 0) {
            emit(token_kind::mark, begin, ";");
        } else if (name.empty() || name == " " || is_among(name, layout_commands) || read_sign("\\" + name, begin)) {
            return;
        } else if (is_among(name, layout_with_argument)) {
            plain_argument();
        } else if (is_among(name, left_sizes) || is_among(name, right_sizes)) {
            side_ = is_among(name, left_sizes) ? token_kind::open : token_kind::close;
        } else if (is_among(name, font_commands) || is_among(name, font_switches)) {
            read_font(name, begin);
        } else if (name == "begin" || name == "end") {
            read_environment(name == "begin", begin);
        } else if (is_among(name, "iint iiint oint")) {
            source_.fail(begin, "write an \\int with two limits for each variable; for a contour, see --via");
        } else if (is_among(name, "fint dashint pv PV")) {
            fail_principal_value(begin);
        } else if (is_latin(source_[begin + 1])) {
            const bool is_variant = name.starts_with("var") && !greek_letter(name.substr(3)).empty();
            emit(token_kind::name, begin, is_variant ? name.substr(3) : name);
        } else {
            fail_unexpected(source_, begin);
        }
    }

    void read_font(const std::string& name, std::size_t begin) {
        while (source_[at_] == ' ' || source_[at_] == '*') ++at_;
        if (!is_among(name, font_switches)) {
            if (source_[at_] != '{') return;
            ++at_;
            read_sign("{", begin);
        }
        if (!groups_.empty()) groups_.back().is_upright = true;
    }

    void read_environment(bool opens, std::size_t begin) {
        std::string name = plain_argument();
        if (name.ends_with('*')) name.pop_back();
        if (is_among(name, math_environments)) return;
        if (name != "cases" && name != "dcases")
            source_.fail(begin, "of environments, only cases and those of equations are read");
        open_cases_ += opens ? 1 : -1;
        if (opens) emit(token_kind::mark, begin, "cases");
        emit(opens ? token_kind::open : token_kind::close, begin).bracket = opens ? '{' : '}';
    }

    /// The text of a command's argument.
    std::string plain_argument() {
        while (source_[at_] == ' ' || source_[at_] == '*') ++at_;
        const std::size_t begin = at_;
        for (int depth = 0; at_ < source_.size() && (at_ == begin || depth > 0); ++at_) {
            depth += (source_[at_] == '{') - (source_[at_] == '}');
        }
        return at_ > begin + 1 ? source_.spelling({begin + 1, at_ - 1}) : "";
    }

    [[noreturn]] void fail_principal_value(std::size_t begin) const {
        source_.fail(begin, "write a plain \\int, and give --principal-value");
    }

    const source_text& source_;
    std::vector<token> tokens_;
    std::vector<group> groups_;
    std::size_t at_ = 0;
    token_kind side_ = token_kind::bar;  ///< What a bar is: after \left it opens, and after \right it closes.
    int open_cases_ = 0;
};

}  // namespace

bool is_latex(const source_text& source) {
    bool is_first = true;
    for (std::size_t i = 0; i < source.size(); ++i) {
        const bool is_command = source[i] == '\\' && long_name_length(source, i) == 0;
        if (is_command || source[i] == U'∫' || (source[i] == '$' && is_first)) return true;
        is_first = is_first && source[i] == ' ';
    }
    return false;
}

std::vector<token> latex_tokens(const source_text& source) { return latex_lexer(source).run(); }

std::string greek_letter(std::string_view name) {
    const auto* found = std::ranges::find(greek_names, lower_case(name));
    std::string letter;
    if (found == std::end(greek_names)) return letter;
    append_utf8(letter, (name[0] < 'a' ? U'Α' : U'α') + static_cast<char32_t>(found - std::begin(greek_names)));
    return letter;
}

}  // namespace antiquad::detail
