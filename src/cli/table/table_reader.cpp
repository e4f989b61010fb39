#include "cli/table/table_reader.hpp"

#include <algorithm>

#include "syntax/source_text.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::cli {
namespace {

using detail::invalid_input;
using detail::lower_case;

constexpr std::size_t max_lines_above_header = 1000;
constexpr std::size_t max_lines_in_cell = 100;
constexpr std::size_t max_columns = 1000;

std::vector<std::string> missing_titles(const std::vector<std::string>& cells, std::vector<std::string> required) {
    for (const std::string& cell : cells) std::erase(required, lower_case(cell));
    return required;
}

std::string joined(const std::vector<std::string>& words) {
    std::string list;
    for (const std::string& word : words) list.append(list.empty() ? "" : ", ").append(word);
    return list;
}

/// The number of cells up to the last that is not empty.
std::size_t width(const std::vector<std::string>& cells) {
    std::size_t count = cells.size();
    while (count > 0 && cells[count - 1].empty()) --count;
    return count;
}

std::size_t skip_spaces(const std::string& text, std::size_t at) {
    return std::min(text.find_first_not_of(' ', at), text.size());
}

}  // namespace

table_reader::table_reader(line_reader lines, const std::vector<header_form>& forms, decimal_mark mark)
    : lines_(std::move(lines)), mark_(mark) {
    find_header(forms);
    if (width(titles_) > max_columns) throw invalid_input("the table has more than the limit of 1,000 columns");
    titles_.resize(std::min(titles_.size(), max_columns));
    last_is_required_ = std::ranges::find(required_, lower_case(titles_[width(titles_) - 1])) != required_.end();
    if (delimiter_ == ';' && mark_ == decimal_mark::unknown) mark_ = decimal_mark::likely_comma;
}

void table_reader::find_header(const std::vector<header_form>& forms) {
    std::string nearest;
    std::size_t most_found = 0;
    for (; has_line(0) && ahead_.front().number <= max_lines_above_header; ahead_.pop_front()) {
        for (const header_form& form : forms) {
            // A line end comes last: the rows of a table with one column are not split at all.
            for (const char delimiter : {',', ';', '\t', '|', '\n'}) {
                std::size_t lines_used = 0;
                std::vector<std::string> cells = split(delimiter, lines_used);
                if (cells.size() == 1 && delimiter != '\n') continue;
                const std::vector<std::string> missing = missing_titles(cells, form.titles);
                if (missing.empty() && suits_next_row(form, lines_used)) {
                    titles_ = std::move(cells);
                    required_ = form.titles;
                    delimiter_ = delimiter;
                    ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(lines_used));
                    return;
                }
                if (missing.empty() || form.titles.size() - missing.size() <= most_found) continue;
                most_found = form.titles.size() - missing.size();
                nearest = "; line " + std::to_string(ahead_.front().number) + " lacks " + joined(missing);
            }
        }
    }
    throw invalid_input("the table needs a header with the columns " + joined(forms.front().titles) +
                        ", between commas, semicolons or tabs" + nearest);
}

bool table_reader::suits_next_row(const header_form& form, std::size_t line) {
    if (form.suits_row == nullptr) return true;
    for (; line < max_lines_above_header && has_line(line); ++line) {
        const std::string row = trimmed(ahead_[line].text);
        if (row.find_first_not_of(",;|\" \t") != std::string::npos && !row.starts_with('#')) return form.suits_row(row);
    }
    return false;
}

std::optional<std::size_t> table_reader::column(const std::string& title) const {
    const bool has_exact = std::ranges::find(titles_, title) != titles_.end();
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < titles_.size(); ++i) {
        if ((has_exact ? titles_[i] : lower_case(titles_[i])) != title) continue;
        if (found) throw invalid_input("the header has two columns named " + title);
        found = i;
    }
    return found;
}

std::optional<table_row> table_reader::next() {
    while (has_line(0)) {
        std::size_t lines_used = 0;
        table_row row{ahead_.front().number, split(delimiter_, lines_used)};
        ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(lines_used));
        const bool is_comment = width(row.cells) == 1 && (row.cells[0].starts_with('#') || row.cells[0] == "```");
        if (width(row.cells) == 0 || is_comment || row.cells == titles_) continue;
        row.fault = fault_of(row.cells);
        row.cells.resize(titles_.size());
        if (mark_ == decimal_mark::likely_comma && std::ranges::any_of(row.cells, shows_decimal_comma)) {
            mark_ = decimal_mark::seen_comma;
        }
        row.mark = mark_;
        return row;
    }
    return std::nullopt;
}

std::string table_reader::fault_of(const std::vector<std::string>& cells) const {
    // An unquoted comma pushes the cells to the right, and what it pushes out may be an empty one.
    const bool may_be_shifted = cells.size() > titles_.size() && delimiter_ == ',' && !last_is_required_;
    if (width(cells) <= width(titles_) && !may_be_shifted) return "";
    return "the row has " + std::to_string(cells.size()) + " cells, but the header names " +
           std::to_string(width(titles_)) + "; put double quotes around a cell that holds the separator";
}

bool table_reader::has_line(std::size_t ahead) {
    while (ahead_.size() <= ahead) {
        std::optional<text_line> line = lines_.next();
        if (!line) return false;
        ahead_.push_back(std::move(*line));
    }
    return true;
}

/// The cells of the row that starts on the next line.
std::vector<std::string> table_reader::split(char delimiter, std::size_t& lines_used) {
    std::vector<std::string> cells;
    std::size_t line = 0;
    for (std::size_t at = 0; at <= ahead_[line].text.size() && cells.size() <= 20 * max_columns; ++at) {
        std::optional<std::string> cell = quoted_cell(delimiter, line, at);
        if (!cell) {
            const std::string& text = ahead_[line].text;
            const std::size_t end = std::min(text.find(delimiter, at), text.size());
            cell = text.substr(at, end - at);
            at = end;
        }
        cells.push_back(trimmed(*cell));
    }
    lines_used = line + 1;
    return cells;
}

/// Reads a cell in quotes and moves to its end. A quote that is not closed at the end of a cell is plain text, so
/// that a stray one cannot swallow the rows below.
std::optional<std::string> table_reader::quoted_cell(char delimiter, std::size_t& line, std::size_t& at) {
    std::size_t from = skip_spaces(ahead_[line].text, at);
    if (ahead_[line].text[from++] != '"') return std::nullopt;
    std::string cell;
    for (std::size_t last = line; last < line + max_lines_in_cell && has_line(last); ++last, from = 0) {
        const std::string& text = ahead_[last].text;
        for (std::size_t i = from; i < text.size(); cell += text[i++]) {
            if (text[i] != '"' || text[++i] == '"') continue;
            const std::size_t end = skip_spaces(text, i);
            if (end < text.size() && text[end] != delimiter) return std::nullopt;
            line = last;
            at = end;
            return cell;
        }
        cell += '\n';
    }
    return std::nullopt;
}

}  // namespace antiquad::cli
