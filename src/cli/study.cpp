#include <algorithm>
#include <set>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/output_file.hpp"
#include "cli/shared_options.hpp"
#include "cli/study_report.hpp"
#include "cli/supervisor.hpp"
#include "cli/table/cells.hpp"
#include "driver/options.hpp"
#include "syntax/parser.hpp"
#include "syntax/source_text.hpp"
#include "syntax/tree.hpp"

namespace antiquad::cli {
namespace {

constexpr const char* study_notes =
    R"(Errors are relative to a reference with ten more digits. Laws are fitted above the floor:
  geometric: rate^-n    algebraic: n^-rate    double_exponential: exp(-rate n / log n)    exact
Without --de-range, the DE nodes of a study span [-log 2n, log 2n].

Examples:
  antiquad study '1/(1+x^2)' -1 1 --methods gauss,de --orders 4:60
  antiquad study 'exp(-x)/sqrt(x)' 0 1 --factor 'sqrt(x)' --digits 100 --svg errors.svg
  antiquad study 'sqrt(x)' 0 1 --methods de --type double,float128,mpfr --digits 50 --csv errors.csv
  antiquad study 'log(1/x)/x^0.25' 0 1 --cutoffs 1e-10:1e-16)";

std::vector<std::string> parts_of(const std::string& text, char separator) {
    std::vector<std::string> parts(1);
    for (const char c : text) {
        if (c == separator) {
            parts.emplace_back();
        } else {
            parts.back() += c;
        }
    }
    for (std::string& part : parts) part = trimmed(part);
    return parts;
}

/// The distinct values of an option that may repeat and may hold a list.
template <std::regular Value>
std::vector<Value> list_of(const arguments& given, const std::string& name,
                           std::initializer_list<std::pair<std::string_view, Value>> choices) {
    std::vector<Value> values;
    for (const std::string& list : given.all(name)) {
        for (const std::string& word : parts_of(list, ',')) {
            const std::map<std::string, std::vector<std::string>> alone{{name, {word}}};
            const Value value = arguments(alone).choice<Value>(name, choices);
            if (std::ranges::find(values, value) == values.end()) values.push_back(value);
        }
    }
    return values;
}

std::vector<int> read_orders(const std::string& text) {
    std::set<int> orders;
    for (const std::string& range : parts_of(text, ',')) {
        std::vector<int> numbers;
        for (const std::string& part : parts_of(range, ':')) numbers.push_back(parse_integer(part, "--orders"));
        const int first = numbers[0];
        const int last = numbers.size() > 1 ? numbers[1] : first;
        const int step = numbers.size() > 2 ? numbers[2] : 1;
        if (numbers.size() > 3 || first < 1 || last < first || step < 1 || step > last) {
            throw invalid_input("--orders takes FIRST:LAST or FIRST:LAST:STEP, rising from 1 or more, not '" + range +
                                "'");
        }
        if (last > detail::max_rule_order) throw invalid_input("--orders goes beyond the limit of 100,000");
        for (int n = first; n <= last; n += step) orders.insert(n);
    }
    return {orders.begin(), orders.end()};
}

std::vector<formula::scalar_type> read_types(const arguments& given) {
    using enum formula::scalar_type;
    const auto types =
        list_of<formula::scalar_type>(given, "--type", {{"mpfr", mpfr}, {"float128", float128}, {"double", float64}});
    return types.empty() ? std::vector{mpfr} : types;
}

/// The shared options, of which --type is a list here.
formula::options read_study_settings(const arguments& given) {
    std::map<std::string, std::vector<std::string>> others;
    for (const option& shared : solver_options()) {
        if (shared.name != "--type" && given.has(shared.name)) others[shared.name] = given.all(shared.name);
    }
    formula::options settings = read_settings(arguments(others));
    settings.type = read_types(given).front();
    return settings;
}

void write_files(const arguments& given, const formula::problem& integral, const cell_rows& rows, plot figure) {
    figure.title = "Integral of " + integral.integrand + " from " + integral.lower + " to " + integral.upper;
    if (integral.lower.empty()) figure.title = integral.integrand;
    write_output_file(given, "--csv", as_csv(rows));
    write_output_file(given, "--svg", to_svg(figure));
}

int run_orders(const arguments& given, const formula::problem& integral, formula::options settings) {
    using enum formula::method;
    detail::order_request request{
        list_of<formula::method>(given, "--methods", {{"gauss", gauss}, {"de", de}, {"collocation", collocation}}),
        read_types(given), read_orders(given.text("--orders").value_or("4:60")), given.text("--reference")};
    if (settings.method != automatic) {
        if (!request.methods.empty()) throw invalid_input("give --methods or --method, not both");
        request.methods = {settings.method};
    }
    const bool against_evaluations = given.choice<bool>("--against", {{"n", false}, {"evaluations", true}});
    const bool as_json = given.has("--json");
    detail::order_study study;
    {
        const supervisor watch(settings, as_json);
        study = detail::study_orders(integral, settings, request);
    }
    if (study.curves.empty()) return report(study.outcome, as_json);
    write_output(as_json ? study_json(study).line() : study_text(study));
    if (!as_json) {
        for (const detail::order_curve& curve : study.curves) {
            if (!curve.message.empty()) write_note(curve.method + ": " + curve.message);
        }
        write_notes(study.outcome);
    }
    write_files(given, integral, study_rows(study), study_plot(study, against_evaluations));
    return exit_code(study.outcome.status);
}

int run_cutoffs(const arguments& given, const formula::problem& integral, formula::options settings) {
    for (const char* name : {"--methods", "--orders", "--against"}) {
        if (given.has(name)) throw invalid_input(std::string(name) + " does not go with --cutoffs");
    }
    if (read_types(given).size() > 1) throw invalid_input("--cutoffs takes one --type");
    const std::vector<std::string> ends = parts_of(given.text("--cutoffs").value_or(""), ':');
    if (ends.size() != 2) throw invalid_input("--cutoffs takes FIRST:LAST, such as 1e-10:1e-16");
    const bool as_json = given.has("--json");
    detail::cutoff_table study;
    {
        const supervisor watch(settings, as_json);
        study = detail::study_cutoff_range(integral, settings, {ends[0], ends[1], given.text("--reference")});
    }
    if (study.decades.empty()) return report(study.shanks.limit, as_json);
    write_output(as_json ? study_json(study).line() : study_text(study));
    if (!as_json) write_limit(study.shanks.limit);
    if (!study.reference && given.has("--svg")) write_note("the plot is empty: there is no reference to give errors");
    write_files(given, integral, study_rows(study), study_plot(study));
    return study.complete && study.shanks.limit.error ? 0 : 1;
}

void require_svg_name(const arguments& given) {
    const std::string path = detail::lower_case(given.text("--svg").value_or(""));
    for (const char* ending : {".png", ".pdf", ".jpg", ".jpeg", ".gif", ".eps", ".ps", ".tif", ".tiff", ".webp"}) {
        if (path.ends_with(ending)) throw invalid_input("--svg writes SVG, so the name should end in .svg");
    }
}

int run_study(const arguments& given) {
    require_svg_name(given);
    require_distinct_files(given, "--csv", "--svg");
    check_output_file(given, "--csv");
    check_output_file(given, "--svg");
    const formula::options settings = read_study_settings(given);
    const formula::problem integral = read_problem(given);
    if (settings.explain) write_note(detail::reading_of(detail::parse_problem(integral)));
    return given.has("--cutoffs") ? run_cutoffs(given, integral, settings) : run_orders(given, integral, settings);
}

}  // namespace

command study_command() {
    std::vector<option> own{
        {"--methods", "LIST", "Of gauss, de and collocation; by default all that suit the interval",
         occurs::repeatedly},
        {"--orders", "FIRST:LAST", "By default 4:60; also FIRST:LAST:STEP, and lists such as 4,8,16"},
        {"--type", "LIST", "Of mpfr (the default), float128 and double", occurs::repeatedly},
        {"--cutoffs", "FIRST:LAST", "Instead: integrate from A + cutoff for each decade, and extrapolate"},
        {"--reference", "VALUE", "The integral, as a formula; by default it is computed"},
        {"--csv", "FILE", "Write the table there"},
        {"--svg", "FILE", "Draw the errors there"},
        {"--against", "AXIS", "Draw them against n (the default) or evaluations"},
        {"-n", "N", "With --cutoffs: one fixed order for each row"},
    };
    // These are read, so that the command can say why it has no use for them, but the help leaves them out.
    for (const char* flag : {"--prove", "--require-proof", "--complex", "--principal-value", "--finite-part"}) {
        own.push_back({flag, "", ""});
    }
    own.push_back({"--via", "P", "", occurs::repeatedly});
    own.push_back({"--explain", "", "Show on standard error how the input was read"});
    return {"study", "Measure how fast methods converge", integral_options(own), study_notes, run_study};
}

}  // namespace antiquad::cli
