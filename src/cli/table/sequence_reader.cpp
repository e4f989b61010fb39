#include "cli/table/sequence_reader.hpp"

#include <algorithm>

#include "syntax/parser.hpp"
#include "syntax/source_text.hpp"

namespace antiquad::cli {
namespace {

using detail::invalid_input;

/// Without the empty cells beside it and the quotes around it.
std::string only_cell(const std::string& line) {
    std::string cell = trimmed(line);
    cell.erase(cell.find_last_not_of(",; \t") + 1);
    const std::size_t first = cell.find_first_not_of(",; \t");
    const bool starts_with_mark = first == 1 && cell[0] == ',' && cell.find_first_of(".,", 1) == std::string::npos &&
                                  detail::is_digit(cell[1]);  // ,5 may be a half.
    if (!starts_with_mark) cell.erase(0, first);
    const bool quoted = cell.size() >= 2 && cell.front() == '"' && cell.back() == '"';
    return quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

/// What programs and spreadsheets write in place of a number: NaN, n/a, #DIV/0!.
bool marks_missing_term(const std::string& cell) {
    const std::string word = detail::lower_case(cell);
    const bool is_error_code = cell.starts_with('#') && cell.find(' ') == std::string::npos &&
                               (cell.ends_with('!') || cell.ends_with('?') || word == "#n/a");
    return is_error_code || word == "nan" || word == "n/a" || word == "na" || word == "null";
}

/// Words, and neither a term nor a mistyped number.
bool is_title(const std::string& cell) {
    if (cell.find_first_of("0123456789+-.,") == 0 || cell.starts_with("−") || cell.starts_with('\'')) return false;
    try {
        detail::parse_limit(cell, {}, "");
        return false;
    } catch (const invalid_input&) {
        return true;
    }
}

}  // namespace

std::vector<text_line> read_sequence(line_reader lines, decimal_mark mark,
                                     const std::function<void(const std::string&)>& warn) {
    std::vector<text_line> terms;
    bool title_has_columns = false;
    while (std::optional<text_line> line = lines.next()) {
        const std::string cell = only_cell(line->text);
        const std::string place = "line " + std::to_string(line->number);
        if (marks_missing_term(cell)) throw invalid_input(place + " has no number");
        if (cell.empty() || cell.starts_with('#') || cell.starts_with("```")) continue;
        if (terms.empty() && is_title(cell)) {
            // It may be a mistyped first term, and some methods depend on where the sequence starts.
            if (warn && std::ranges::any_of(cell, detail::is_digit))
                warn(place + " is not a number, and is skipped as a title");
            title_has_columns = cell.find(',') != std::string::npos && cell.find(", ") == std::string::npos;
            continue;
        }
        if (cell.find_first_of(";\t") != std::string::npos ||
            (title_has_columns && cell.find(',') != std::string::npos)) {
            throw invalid_input(place + " has several cells; give one number a line");
        }
        terms.push_back({line->number, cell});
    }
    const auto has_comma = [](const text_line& term) { return shows_decimal_comma(term.text); };
    if (mark == decimal_mark::unknown && std::ranges::any_of(terms, has_comma)) mark = decimal_mark::seen_comma;
    for (text_line& term : terms) {
        try {
            term.text = with_decimal_points(term.text, mark);
        } catch (const invalid_input& refusal) {
            throw invalid_input("line " + std::to_string(term.number) + ": " + refusal.what());
        }
    }
    return terms;
}

}  // namespace antiquad::cli
