#include "cli/table/cells.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <vector>

#include "algebra/function.hpp"
#include "syntax/parser.hpp"
#include "syntax/source_text.hpp"
#include "syntax/vocabulary.hpp"

namespace antiquad::cli {
namespace {

constexpr std::size_t absent = std::string_view::npos;

bool is_digits(std::string_view text) { return !text.empty() && text.find_first_not_of("0123456789") == absent; }

bool is_name_character(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

std::string_view without_sign(std::string_view text) {
    for (const std::string_view sign : {"-", "+", "−"}) {
        if (text.starts_with(sign)) return text.substr(sign.size());
    }
    return text;
}

/// Whether a cell is like 12,5 or -1,25E-03, with `mark` for the comma.
bool has_fraction(std::string_view cell, char mark) {
    const std::string_view number = without_sign(cell);
    const std::size_t point = number.find(mark);
    const std::size_t exponent = number.find_first_of("eE");
    return point < exponent && is_digits(number.substr(0, point)) &&
           is_digits(number.substr(point + 1, exponent - point - 1)) &&
           (exponent == absent || is_digits(without_sign(number.substr(exponent + 1))));
}

/// Whether a cell is like 1,234 or 12,345,678.9, with `group` for the comma and `mark` for the point.
bool is_grouped(std::string_view cell, char group, char mark) {
    std::string_view rest = without_sign(cell);
    const std::size_t first = rest.find(group);
    if (first > 3 || !is_digits(rest.substr(0, first)) || rest.front() == '0') return false;
    rest.remove_prefix(first);
    while (rest.size() >= 4 && rest.front() == group && is_digits(rest.substr(1, 3))) rest.remove_prefix(4);
    return rest.empty() || (rest.front() == mark && is_digits(rest.substr(1)));
}

std::string rewritten(std::string_view number, char group) {
    std::string text(number);
    std::erase(text, group);
    std::ranges::replace(text, ',', '.');
    return text;
}

/// 1 234,5 without its spaces, of whatever width; any other text as it is.
std::string without_group_spaces(std::string_view cell) {
    if (cell.size() > 100) return std::string(cell);
    std::string text(cell);
    for (const std::string_view space : {"\u00A0", "\u202F", "\u2009"}) {
        for (std::size_t at = text.find(space); at != absent; at = text.find(space))
            text.replace(at, space.size(), " ");
    }
    if (!is_grouped(text, ' ', ',') && !is_grouped(text, ' ', '.')) return std::string(cell);
    std::erase(text, ' ');
    return text;
}

/// A spreadsheet may show -0.5 as (0.5).
void reject_bracketed_number(const std::string& cell) {
    if (!cell.starts_with('(') || !cell.ends_with(')')) return;
    const std::string inner = cell.substr(1, cell.size() - 2);
    if (inner.empty() || !detail::is_digit(inner[0]) || inner.find_first_not_of("0123456789., ") != absent) return;
    throw detail::invalid_input("'" + cell + "' is ambiguous; write " + inner + " or -" + inner);
}

/// The name of the function whose bracket ends `text`; empty if there is none.
std::string called_name(std::string_view text) {
    text.remove_suffix(1);
    while (text.ends_with(' ')) text.remove_suffix(1);
    if (text.ends_with("Γ")) return "Gamma";
    if (text.ends_with("ζ")) return "zeta";
    if (text.ends_with("ψ")) return "psi";
    std::size_t begin = text.size();
    while (begin > 0 && is_name_character(text[begin - 1])) --begin;
    while (begin < text.size() && detail::is_digit(text[begin])) ++begin;
    return std::string(text.substr(begin));
}

bool has_form(const std::string& name, int arity) {
    const std::optional<detail::builtin> function = detail::find_builtin({"", name}, arity);
    return function && function->arity == arity;
}

/// Whether the function takes two arguments or more, here or in another language.
bool takes_argument_list(const std::string& name) {
    if (detail::is_among(name, "if If where ifelse piecewise Piecewise Which sum Sum prod product")) return true;
    const std::optional<detail::builtin> function = detail::find_builtin({"", name}, 0);
    if (!function || name == "ln") return false;
    const bool is_overloaded_elsewhere = function->callee != nullptr && function->callee->has_longer_form;
    return is_overloaded_elsewhere || detail::find_builtin({"", name}, 2).value_or(*function).arity > 1;
}

/// The digits and comma around formula[comma], if they could be one number; so not in x1,2 or 0.5,2 or 2,0.5.
std::optional<std::string> number_around(std::string_view formula, std::size_t comma) {
    std::size_t begin = comma, end = comma + 1;
    while (begin > 0 && detail::is_digit(formula[begin - 1])) --begin;
    while (end < formula.size() && detail::is_digit(formula[end])) ++end;
    if (begin == comma || end == comma + 1 || formula.substr(end).starts_with('.')) return std::nullopt;
    if (begin > 0 && (formula[begin - 1] == '.' || is_name_character(formula[begin - 1]))) return std::nullopt;
    return std::string(formula.substr(begin, end - begin));
}

struct open_bracket {
    std::string function;
    bool is_argument_list = false;
    int arguments = 1;                              ///< If every comma parts two.
    std::vector<std::size_t> doubtful_commas = {};  ///< Those that could be decimal marks.
};

/// Some functions have forms with more and with fewer arguments, so that zeta(2,5) can be read in two ways.
void settle_commas(std::string& formula, const open_bracket& call, decimal_mark mark) {
    const int fewest = call.arguments - static_cast<int>(call.doubtful_commas.size());
    if (fewest == call.arguments) return;
    if (mark == decimal_mark::comma && has_form(call.function, fewest) &&
        (has_form(call.function, fewest + 1) || has_form(call.function, fewest - 1))) {
        for (const std::size_t comma : call.doubtful_commas) formula[comma] = '.';
        return;
    }
    if (!has_form(call.function, call.arguments)) return;
    for (int arity = fewest; arity < call.arguments; ++arity) {
        if (!has_form(call.function, arity)) continue;
        std::string number = number_around(formula, call.doubtful_commas.front()).value_or(",");
        const std::string refusal =
            "'" + number + "' in " + call.function + " is ambiguous; write " + rewritten(number, ' ');
        throw detail::invalid_input(
            refusal + " for a decimal comma, or " + number.insert(number.find(',') + 1, " ") + " for two arguments" +
            (mark == decimal_mark::comma ? "" : ", or give --decimal comma or --decimal point"));
    }
}

std::string formula_with_points(std::string_view formula, decimal_mark mark) {
    std::string text(formula);
    std::vector<open_bracket> brackets(1);
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '(' || text[i] == '[') {
            const std::string name = called_name(formula.substr(0, i + 1));
            brackets.push_back({name, text[i] == '[' || takes_argument_list(name)});
        } else if ((text[i] == ')' || text[i] == ']') && brackets.size() > 1) {
            settle_commas(text, brackets.back(), mark);
            brackets.pop_back();
        } else if (text[i] == ',' && brackets.back().is_argument_list) {
            ++brackets.back().arguments;
            if (number_around(text, i)) brackets.back().doubtful_commas.push_back(i);
        } else if (text[i] == ',' && i > 0 && detail::is_digit(text[i - 1]) && detail::is_digit(text[i + 1])) {
            text[i] = '.';
        }
    }
    return text;
}

}  // namespace

std::string trimmed(std::string_view text) {
    for (std::size_t before = absent; before != text.size();) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\n", "\u00A0", "\u202F", "\u200B", "\u3000", "\uFEFF"}) {
            if (text.starts_with(space)) text.remove_prefix(space.size());
            if (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return std::string(text);
}

bool shows_decimal_comma(std::string_view cell) { return has_fraction(cell, ',') && !is_grouped(cell, ',', '.'); }

std::string with_decimal_points(std::string_view text, decimal_mark mark) {
    using enum decimal_mark;
    if (text.starts_with('\'')) text.remove_prefix(1);  // How a spreadsheet marks -x^2 as text.
    if (detail::has_integral(text) || text.find('\\') != absent)
        return std::string(text);  // Its commas part arguments.
    const std::string cell = without_group_spaces(text);
    reject_bracketed_number(cell);
    const bool comma_groups = is_grouped(cell, ',', '.');
    const bool point_groups = is_grouped(cell, '.', ',');
    if (mark == point) return comma_groups ? rewritten(cell, ',') : cell;
    const bool is_either = (comma_groups && has_fraction(cell, ',')) || (point_groups && has_fraction(cell, '.'));
    if (is_either && mark == (comma_groups ? unknown : seen_comma)) {
        const std::string fraction = rewritten(cell, ' ');
        throw detail::invalid_input("'" + cell + "' is ambiguous; write " + fraction + "0 or " +
                                    rewritten(fraction, '.') + ", or give --decimal point or --decimal comma");
    }
    if (point_groups && (!is_either || mark == comma)) return rewritten(cell, '.');
    if (comma_groups && !is_either) return rewritten(cell, ',');
    return mark != unknown || has_fraction(cell, ',') ? formula_with_points(cell, mark) : cell;
}

}  // namespace antiquad::cli
