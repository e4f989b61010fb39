// Any bytes, read as a table or as a sequence, give invalid_input or rows of UTF-8 that fit the header. Written as
// CSV, no cell starts a spreadsheet formula.

#include "cli/csv.hpp"
#include "cli/table/integral_table.hpp"
#include "cli/table/sequence_reader.hpp"
#include "fuzz/target.hpp"
#include "syntax/syntax.hpp"

using namespace antiquad::cli;
using antiquad::detail::invalid_input;

namespace {

/// Gives a few bytes at a time, as a pipe may, so that characters and line ends are cut in two.
line_reader trickle(std::string_view input) {
    return line_reader([input](std::span<char> buffer) mutable {
        const std::size_t count = input.copy(buffer.data(), 61);
        input.remove_prefix(count);
        return count;
    });
}

void check_row(const table_row& row, const integral_columns& columns) {
    for (const std::string& cell : row.cells) {
        fuzz::require(antiquad::detail::is_utf8(cell));
        const std::string written = csv_line({cell});
        fuzz::require(written.find_first_of("=@") != written.find_first_not_of('"'));
    }
    try {
        columns.digits(row);
        columns.problem(row, {}, "");
    } catch (const invalid_input& refusal) {
        fuzz::require(antiquad::detail::is_utf8(refusal.what()));
    }
}

void read_as_table(std::string_view input) {
    table_reader table(trickle(input), integral_columns::header_forms(), decimal_mark::unknown);
    const integral_columns columns(table);
    std::size_t last_line = 0;
    while (const std::optional<table_row> row = table.next()) {
        fuzz::require(row->cells.size() == table.titles().size() && row->line > last_line);
        last_line = row->line;
        check_row(*row, columns);
    }
}

void read_as_sequence(std::string_view input) {
    for (const text_line& term : read_sequence(trickle(input))) fuzz::require(antiquad::detail::is_utf8(term.text));
}

}  // namespace

void fuzz::test_one(std::string_view input) {
    for (const auto read : {read_as_table, read_as_sequence}) {
        try {
            read(input);
        } catch (const invalid_input& refusal) {
            require(antiquad::detail::is_utf8(refusal.what()));
        }
    }
}
