#pragma once
// A table with a header, as spreadsheets save it, read a row at a time.

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "cli/table/cells.hpp"
#include "cli/table/line_reader.hpp"

namespace antiquad::cli {

struct table_row {
    std::size_t line = 0;
    std::vector<std::string> cells;  ///< Trimmed; one for each title.
    decimal_mark mark = decimal_mark::unknown;
    std::string fault = {};  ///< Why the cells cannot be matched to the titles, if so.
};

/// Titles, in lower case, that together make a line the header.
struct header_form {
    std::vector<std::string> titles;
    /// If given, the line is a header only above a row of which this holds; otherwise it may be the table's caption.
    bool (*suits_row)(std::string_view) = nullptr;
};

class table_reader {
public:
    /// Reads up to the header: the first line that has all the titles of one of `forms`, in any letter case, between
    /// commas, semicolons, tabs or bars. Throws invalid_input if there is none.
    table_reader(line_reader lines, const std::vector<header_form>& forms, decimal_mark mark);

    const std::vector<std::string>& titles() const { return titles_; }

    /// The titles of the form that the header has.
    const std::vector<std::string>& required() const { return required_; }

    /// The column with a title, which is given in lower case. Of a and A, it is a. Throws invalid_input if there are
    /// two that match equally well.
    std::optional<std::size_t> column(const std::string& title) const;

    /// Skips empty rows, comments and repeats of the header.
    std::optional<table_row> next();

private:
    bool has_line(std::size_t ahead);
    std::vector<std::string> split(char delimiter, std::size_t& lines_used);
    std::optional<std::string> quoted_cell(char delimiter, std::size_t& line, std::size_t& at);
    void find_header(const std::vector<header_form>& forms);
    bool suits_next_row(const header_form& form, std::size_t line);
    std::string fault_of(const std::vector<std::string>& cells) const;

    line_reader lines_;
    std::deque<text_line> ahead_;  ///< Read, but not yet part of a row.
    std::vector<std::string> titles_;
    std::vector<std::string> required_;
    char delimiter_ = ',';
    decimal_mark mark_;
    bool last_is_required_ = false;
};

}  // namespace antiquad::cli
