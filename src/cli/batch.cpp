#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "cli/commands.hpp"
#include "cli/csv.hpp"
#include "cli/grade_output.hpp"
#include "cli/output.hpp"
#include "cli/row_pipeline.hpp"
#include "cli/shared_options.hpp"
#include "cli/supervisor.hpp"
#include "cli/table/integral_table.hpp"
#include "driver/options.hpp"
#include "driver/trusted_digits.hpp"
#include "syntax/parser.hpp"

namespace antiquad::cli {
namespace {

constexpr const char* batch_notes =
    R"(The header names the columns formula, a and b (or integrand, lower and upper); whole integrals need only formula.
It may name id, digits and value, which is graded as by check. Any other column is a parameter.
Results come one a row, in the table's order, as CSV or JSON lines.
--timeout and --max-evaluations hold for each row. Exits 1 if any row fails.

Examples:
  printf 'formula,a,b,s\nx^s,0,1,-0.5\nx^s,0,1,2\n' | antiquad batch
  antiquad batch integrals.csv --digits 50 --timeout 10 --json
  parallel --pipe --header : -N 100 --keep-order antiquad batch --json < integrals.csv)";

/// What all rows share.
struct batch_setup {
    integral_columns columns;
    formula::problem shared;
    formula::options settings;
    std::string tolerance;
    bool as_json;
    bool infers_variable;
};

struct row_result {
    formula::result answer;
    std::optional<detail::grade> graded = {};
};

std::string csv_header(bool has_values) {
    std::vector<std::string> titles{"id", "status", "value", "error", "proved", "evaluations", "method", "message"};
    if (has_values) {
        titles.insert(titles.end(), {"within_tolerance", "relative_error", "correct_digits", "ulps",
                                     "reference_with_double_inputs", "reference", "explained_by_double_inputs"});
    }
    return csv_line(titles);
}

std::string csv_row(const std::string& id, const row_result& row, bool has_values) {
    const formula::result& answer = row.answer;
    std::vector<std::string> cells{id,
                                   std::string(to_string(answer.status)),
                                   detail::written_value(answer).value_or(""),
                                   answer.error.value_or(""),
                                   answer.proved ? "true" : "false",
                                   std::to_string(answer.evaluations),
                                   answer.method,
                                   answer.message.substr(0, answer.message.find('\n'))};
    if (const auto& graded = row.graded) {
        cells.insert(cells.end(),
                     {graded->within_tolerance ? "true" : "false", graded->relative_error.value_or(""),
                      graded->correct_digits ? std::to_string(*graded->correct_digits) : "",
                      graded->ulps ? fmt::format("{:.3g}", *graded->ulps) : "",
                      graded->reference_with_double_inputs.value_or(""),
                      reference_value(*graded) ? detail::written_value(graded->reference).value_or("") : "",
                      graded->explained_by_double_inputs ? "true" : "false"});
    } else if (has_values) {
        cells.insert(cells.end(), 7, "");
    }
    return csv_line(cells);
}

row_output format_row(const batch_setup& setup, const std::string& id, std::size_t line, row_result row) {
    const bool is_estimate = exit_code(row.answer.status) == 0 && row.answer.error && !row.answer.proved;
    if (is_estimate && !row.answer.message.empty()) write_note(fmt::format("line {}: {}", line, row.answer.message));
    const bool succeeded = row.graded ? row.graded->within_tolerance : exit_code(row.answer.status) == 0;
    if (row.answer.status == status::invalid) row.answer.message.insert(0, fmt::format("line {}: ", line));
    if (row.graded && exit_code(row.answer.status) == 0) {
        row.answer.message = row.graded->message + (is_estimate ? "; " + row.answer.message : "");
    }
    if (!setup.as_json) return {csv_row(id, row, setup.columns.has_values()), succeeded};
    const json object = result_json(row.answer, json().set("id", id));
    return {(row.graded ? grade_json(*row.graded, object) : object).line(), succeeded};
}

row_result solve_row(const batch_setup& setup, const table_row& row) {
    formula::options settings = setup.settings;
    formula::problem integral = setup.columns.problem(row, setup.shared, settings.factor.value_or(""));
    if (const auto name = setup.infers_variable ? detail::lone_free_name(integral) : std::nullopt) {
        integral.variable = *name;
        write_note(fmt::format("line {}: {}", row.line, variable_note(*name)));
    }
    if (const auto digits = setup.columns.digits(row)) settings.digits = parse_integer(*digits, "the column digits");
    std::optional<std::string> value = setup.columns.value(row);
    row_result result{formula::integrate(integral, settings)};
    if (!value || result.answer.status == status::invalid) return result;
    if (const auto imag = result.answer.imag ? setup.columns.imag(row) : std::nullopt) {
        value = "(" + *value + ")+(" + *imag + ")*%i";
    }
    if (settings.timeout_seconds) {
        settings.timeout_seconds = std::max(*settings.timeout_seconds - result.answer.seconds, 1e-3);
    }
    const bool is_reference = !detail::names_a_method(settings) && settings.type == formula::scalar_type::mpfr;
    result.graded =
        detail::grade_claim(integral, {*value, setup.tolerance}, settings, is_reference ? &result.answer : nullptr);
    return result;
}

/// Rows without an id are numbered from 1.
std::function<std::optional<row_job>()> jobs_of(table_reader table, const std::shared_ptr<const batch_setup>& setup) {
    return [table = std::move(table), setup, count = std::size_t{0}]() mutable -> std::optional<row_job> {
        std::optional<table_row> row = table.next();
        if (!row) return std::nullopt;
        const std::string id = setup->columns.id(*row).value_or(std::to_string(++count));
        const std::size_t line = row->line;
        return row_job{[=, row = std::move(*row)] { return format_row(*setup, id, line, solve_row(*setup, row)); },
                       [=](const formula::result& answer) { return format_row(*setup, id, line, {answer}); }};
    };
}

int run_batch(const arguments& given) {
    formula::options settings = read_settings(given);
    detail::check_options(settings);
    const formula::problem shared = read_problem(given);
    const std::string tolerance = read_tolerance(given);
    const bool as_json = given.has("--json");
    if (settings.explain && !as_json) throw invalid_input("CSV has no place for a plan; use --explain with --json");
    table_reader table(read_file(given), integral_columns::header_forms(), read_decimal_mark(given));
    const integral_columns columns(table);
    columns.require_distinct(shared.parameters);
    for (const std::string& note : columns.likely_slips()) write_note(note);

    const int threads = std::exchange(settings.threads, 1);
    settings.cancel = &catch_interrupts();
    const auto setup = std::make_shared<const batch_setup>(
        batch_setup{columns, shared, settings, tolerance, as_json, !given.has("--var")});
    if (!as_json) write_output(csv_header(columns.has_values()));
    const pipeline_summary summary = run_rows(jobs_of(std::move(table), setup), threads, settings.timeout_seconds);

    if (summary.failures > 0) write_note(fmt::format("{} of {} rows failed", summary.failures, summary.rows));
    if (summary.interrupted) write_note(fmt::format("interrupted after {} rows", summary.rows));
    const int code = summary.failures > 0 || summary.interrupted ? 1 : 0;
    if (summary.left_threads_running) std::_Exit(code);
    return code;
}

}  // namespace

command batch_command() {
    std::vector<option> own = solver_options();
    own.push_back(tolerance_option());
    return {"batch", "Integrate each row of a table, on all cores", file_options("A CSV or TSV file", own), batch_notes,
            run_batch};
}

}  // namespace antiquad::cli
