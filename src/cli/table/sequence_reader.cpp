#include "cli/table/sequence_reader.hpp"

#include <algorithm>

#include "cli/table/table_reader.hpp"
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

/// The lines without their first cells, if those are rising whole numbers and each has just one cell after it.
std::optional<std::vector<text_line>> without_counts(std::vector<text_line> lines, char delimiter, bool has_titles) {
    constexpr std::size_t longest_count = 15;
    long long previous = -1;
    bool may_be_one_number = !has_titles && (delimiter == ',' || delimiter == ' ');  // 1,5 or 1 234,5
    for (text_line& line : lines) {
        std::string row = trimmed(line.text);
        row.erase(0, row.find_first_not_of(delimiter));
        const std::size_t cut = row.find(delimiter);
        if (cut == std::string::npos) return std::nullopt;
        const std::string count = only_cell(row.substr(0, cut));
        if (count.empty() || count.size() > longest_count || !std::ranges::all_of(count, detail::is_digit)) {
            return std::nullopt;
        }
        const std::string rest = trimmed(row.substr(cut + 1));
        line.text = only_cell(rest);
        const bool is_one_cell = rest.starts_with('"') || line.text.find(delimiter) == std::string::npos;
        if (!is_one_cell || std::stoll(count) <= previous) return std::nullopt;
        previous = std::stoll(count);
        const std::size_t digits = std::min(line.text.find_first_not_of("0123456789"), line.text.size());
        may_be_one_number &= delimiter == ',' ? line.text.find_first_of("./") == std::string::npos : digits == 3;
    }
    if (may_be_one_number || lines.size() < 2) return std::nullopt;
    return lines;
}

/// One cell of each line.
std::vector<text_line> terms_of(std::vector<text_line> lines, bool title_has_columns) {
    for (const char delimiter : {'\t', ';', ',', ' '}) {
        if (auto terms = without_counts(lines, delimiter, title_has_columns)) return *terms;
    }
    for (text_line& line : lines) {
        line.text = only_cell(line.text);
        if (line.text.find_first_of(title_has_columns ? ";\t," : ";\t") == std::string::npos) continue;
        throw invalid_input("line " + std::to_string(line.number) +
                            " has several cells; give one number a line, or n and a number, or name a --column");
    }
    return lines;
}

std::vector<text_line> as_formulas(std::vector<text_line> terms, decimal_mark mark) {
    const auto has_comma = [](const text_line& term) { return shows_decimal_comma(term.text); };
    if (mark == decimal_mark::unknown && std::ranges::any_of(terms, has_comma)) mark = decimal_mark::seen_comma;
    for (text_line& term : terms) {
        const std::string place = "line " + std::to_string(term.number);
        if (term.text.empty() || marks_missing_term(term.text)) throw invalid_input(place + " has no number");
        try {
            term.text = with_decimal_points(term.text, mark);
        } catch (const invalid_input& refusal) {
            throw invalid_input(place + ": " + refusal.what());
        }
    }
    return terms;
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
        terms.push_back(std::move(*line));
    }
    return as_formulas(terms_of(std::move(terms), title_has_columns), mark);
}

std::vector<text_line> read_column(line_reader lines, const std::string& title, decimal_mark mark) {
    const std::string wanted = detail::lower_case(title);
    table_reader table(std::move(lines), {{{wanted}}}, mark);
    const std::size_t column = table.column(wanted).value_or(0);
    std::vector<text_line> terms;
    while (const std::optional<table_row> row = table.next()) {
        if (!row->fault.empty()) throw invalid_input("line " + std::to_string(row->line) + ": " + row->fault);
        terms.push_back({row->line, row->cells[column]});
        mark = row->mark;
    }
    return as_formulas(std::move(terms), mark);
}

}  // namespace antiquad::cli
