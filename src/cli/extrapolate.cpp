#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/output_file.hpp"
#include "cli/report_table.hpp"
#include "cli/shared_options.hpp"
#include "cli/table/sequence_reader.hpp"
#include "driver/options.hpp"
#include "driver/trusted_digits.hpp"

namespace antiquad::cli {
namespace {

using detail::transformation;

constexpr const char* extrapolate_notes = R"(Methods:
  shanks      errors like q^n; the transformation is applied again and again
  wynn        sums of such errors, also times powers of n
  richardson  errors that are a power series in a step: 1/n, or one that falls by --ratio
  levin       partial sums of a series from its first term, alternating or slowly converging

The error is an estimate, and counts the last written digit of each term as doubtful.
The exit code is 1 if there is none.

Examples:
  antiquad extrapolate sums.txt --method levin
  antiquad extrapolate trapezoids.csv --method richardson --ratio 4 --json
  printf '%s\n' 1 1/2 3/4 5/8 11/16 | antiquad extrapolate)";

detail::limit_request read_request(const arguments& given) {
    const auto method = given.choice<transformation>("--method", {{"shanks", transformation::shanks},
                                                                  {"wynn", transformation::wynn},
                                                                  {"richardson", transformation::richardson},
                                                                  {"levin", transformation::levin}});
    if (given.has("--ratio") && method != transformation::richardson)
        throw invalid_input("--ratio needs --method richardson");
    detail::check_options({.digits = given.integer("--digits")});
    return {method, given.integer("--digits"), given.text("--ratio"), given.has("--exact")};
}

/// The terms and `transforms` further columns.
cell_rows table_rows(const detail::text_table& table, std::size_t transforms) {
    std::vector<std::string> labels{"n"};
    for (std::size_t n = 1; n <= table.front().size(); ++n) labels.push_back(std::to_string(n));
    std::vector<std::string> titles{"term"};
    for (std::size_t k = 1; k <= transforms; ++k) titles.push_back("column " + std::to_string(k));
    return staircase(table, labels, titles);
}

/// The last rows, and as many columns as fit a wide terminal.
std::string corner_of(const detail::text_table& table) {
    constexpr std::size_t most_rows = 12;
    constexpr std::size_t line_length = 110;
    const std::size_t columns = line_length / (table.front().back().value_or("").size() + 4);
    if (columns < 2) return "";
    cell_rows rows = table_rows(table, columns - 1);
    if (rows.size() > most_rows + 1) rows.erase(rows.begin() + 1, rows.end() - most_rows);
    return aligned(rows) + '\n';
}

std::vector<text_line> read_terms(const arguments& given) {
    const decimal_mark mark = read_decimal_mark(given);
    if (const auto title = given.text("--column")) return read_column(read_file(given), *title, mark);
    return read_sequence(read_file(given), mark, write_note);
}

/// Tells of a method that does far better on these terms than the default did.
void suggest_method(const std::vector<detail::written_term>& terms, detail::limit_request request,
                    formula::result best) {
    constexpr int digits_worth_telling = 2;
    best.digits += digits_worth_telling - 1;
    const std::string used = best.method;
    for (const transformation method : {transformation::wynn, transformation::richardson, transformation::levin}) {
        request.method = method;
        const formula::result other = detail::extrapolate_text(terms, request).limit;
        if (other.error && other.digits > best.digits) best = other;
    }
    const std::optional<std::string> value = detail::trusted_digits(best);
    if (best.method == used || !value) return;
    write_note("--method " + best.method.substr(0, best.method.find(',')) +
               " seems to suit these terms better: it gives " + *value);
}

int run_extrapolate(const arguments& given) {
    const detail::limit_request request = read_request(given);
    check_output_file(given, "--csv");
    std::vector<detail::written_term> terms;
    for (const text_line& line : read_terms(given)) {
        // A spoilt first term looks like a title, and would shift every n.
        if (terms.empty() && line.number > 2) write_note("the first term is on line " + std::to_string(line.number));
        terms.push_back({line.text, "line " + std::to_string(line.number)});
    }
    const detail::sequence_limit found = detail::extrapolate_text(terms, request);
    if (given.has("--json")) {
        json object = limit_json(found);
        if (!found.limit.error) object.set("status", to_string(status::not_converged));
        write_output(object.line());
    } else {
        write_output(corner_of(found.table) + "method: " + found.limit.method + '\n');
        write_limit(found.limit);
    }
    if (!given.has("--method")) suggest_method(terms, request, found.limit);
    if (given.has("--csv")) write_output_file(given, "--csv", as_csv(table_rows(found.table, found.table.size())));
    return found.limit.error ? 0 : 1;
}

}  // namespace

command extrapolate_command() {
    const std::vector<option> own{
        {"--method", "METHOD", "shanks (the default), wynn, richardson or levin"},
        {"--ratio", "R", "Richardson's step falls by R each term (4 for Romberg); by default the best of 1/n, 2 and 4"},
        {"--column", "TITLE", "Read the terms from this column of a table"},
        {"--exact", "", "The decimals are exact, not cut off"},
        {"--digits", "D", "Digits to write; by default two more than the terms have"},
        {"--csv", "FILE", "Write the whole table there"},
    };
    return {"extrapolate", "Find the limit of a sequence",
            file_options("The sequence, one number a line, with or without its n", own), extrapolate_notes,
            run_extrapolate};
}

}  // namespace antiquad::cli
