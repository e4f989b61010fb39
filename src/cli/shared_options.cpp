#include "cli/shared_options.hpp"

#include <algorithm>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

#include "cli/output.hpp"
#include "cli/output_file.hpp"
#include "syntax/parser.hpp"

namespace antiquad::cli {
namespace {

/// The cores that this process may use.
int core_count() {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

formula::parameter read_parameter(const std::string& definition) {
    const std::size_t equals = definition.find('=');
    if (equals == std::string::npos) throw invalid_input("--let takes NAME=FORMULA, not '" + definition + "'");
    std::string name = definition.substr(0, equals);
    name.erase(name.find_last_not_of(' ') + 1);
    name.erase(0, name.find_first_not_of(' '));
    return {name, definition.substr(equals + 1)};
}

/// Whether a comma stands outside all brackets but those around the whole text.
bool is_list(std::string_view text) {
    const int outside = text.starts_with('[') || text.starts_with('{') ? 1 : 0;
    int depth = 0;
    for (const char c : text) {
        depth += (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
        if (c == ',' && depth == outside && text.find('\\') == std::string_view::npos) return true;
    }
    return false;
}

formula::sense read_sense(const arguments& given) {
    if (given.has("--principal-value") && given.has("--finite-part")) {
        throw invalid_input("give --principal-value or --finite-part, not both");
    }
    if (given.has("--principal-value")) return formula::sense::principal_value;
    return given.has("--finite-part") ? formula::sense::finite_part : formula::sense::ordinary;
}

}  // namespace

std::vector<option> solver_options() {
    return {
        {"--digits", "D", "Significant digits; by default 30, or what the type allows"},
        {"--var", "NAME", "The variable of integration; by default x, or else the only free name"},
        {"--let", "NAME=FORMULA", "Define a parameter; may repeat", occurs::repeatedly},
        {"--break", "P", "A break point; may repeat", occurs::repeatedly},
        {"--complex", "", "Use complex values, even if nothing holds i"},
        {"--via", "P", "A corner of the complex path from A to B; may repeat", occurs::repeatedly},
        {"--principal-value", "", "Cut symmetrically at each singular point inside the interval"},
        {"--finite-part", "", "Hadamard's finite part: drop the terms that diverge"},
        {"--type", "TYPE", "mpfr (the default), float128 or double"},
        {"--method", "METHOD", "auto (the default), collocation, gauss or de"},
        {"-n", "N", "One fixed order; no accuracy is claimed"},
        {"--factor", "FORMULA", "Dense collocation with F = factor * phi"},
        {"--de-range", "U", "DE nodes span [-U, U]"},
        {"--prove", "", "Look for a rigorous error bound"},
        {"--require-proof", "", "A result whose error is only estimated is not_converged"},
        {"--explain", "", "Show on standard error how the input was read, and the plan"},
        {"--threads", "T", "The number of threads; by default that of the cores"},
        {"--timeout", "SECONDS", "Stop then, with the best value so far"},
        {"--max-evaluations", "N", "Stop there, with the best value so far"},
    };
}

std::vector<option> integral_options(const std::vector<option>& own) {
    std::vector<option> all{
        {"FORMULA", "", "The integrand, such as 'exp(-x)/sqrt(x)'; or, without A and B, the whole integral",
         occurs::once},
        {"A", "", "The lower limit: a formula, or -inf", occurs::unless_whole},
        {"B", "", "The upper limit: a formula, or inf", occurs::unless_whole},
    };
    all.insert(all.end(), own.begin(), own.end());
    for (const option& shared : solver_options()) {
        if (std::ranges::find(own, shared.name, &option::name) == own.end()) all.push_back(shared);
    }
    return all;
}

std::vector<option> automatic_options(std::vector<option> own) {
    for (const char* name : {"--method", "-n", "--factor", "--de-range"}) own.push_back({name, "VALUE", ""});
    return integral_options(own);
}

std::vector<std::string> read_points(const arguments& given, const std::string& name) {
    std::vector<std::string> points = given.all(name);
    if (const auto list = std::ranges::find_if(points, is_list); list != points.end()) {
        throw invalid_input(name + " takes one point, not '" + *list + "'; repeat the option for each, as in " + name +
                            " 0.1 " + name + " 0.2, and write decimal points, not commas");
    }
    return points;
}

std::string variable_note(const std::string& name) {
    return "x does not occur, so " + name + " is taken as the variable";
}

formula::problem read_problem(const arguments& given) {
    formula::problem integral{given.text("FORMULA").value_or(""), given.text("A").value_or(""),
                              given.text("B").value_or(""), given.text("--var").value_or("x")};
    for (const std::string& definition : given.all("--let")) integral.parameters.push_back(read_parameter(definition));
    integral.break_points = read_points(given, "--break");
    integral.via = read_points(given, "--via");
    integral.is_complex = given.has("--complex");
    const bool may_infer = given.has("FORMULA") && !given.has("--var");
    if (const std::optional<std::string> name = may_infer ? detail::lone_free_name(integral) : std::nullopt) {
        integral.variable = *name;
        write_note(variable_note(*name));
    }
    return integral;
}

formula::options read_settings(const arguments& given) {
    using formula::method;
    using formula::scalar_type;
    formula::options settings;
    settings.digits = given.integer("--digits");
    settings.type = given.choice<scalar_type>(
        "--type", {{"mpfr", scalar_type::mpfr}, {"float128", scalar_type::float128}, {"double", scalar_type::float64}});
    settings.method = given.choice<method>("--method", {{"auto", method::automatic},
                                                        {"collocation", method::collocation},
                                                        {"gauss", method::gauss},
                                                        {"de", method::de}});
    settings.order = given.integer("-n");
    settings.factor = given.text("--factor");
    settings.de_range = given.text("--de-range");
    settings.prove = given.has("--prove");
    settings.require_proof = given.has("--require-proof");
    settings.sense = read_sense(given);
    settings.explain = given.has("--explain");
    settings.threads = given.integer("--threads").value_or(std::min(core_count(), 1024));
    settings.timeout_seconds = given.real("--timeout");
    if (const auto most = given.integer("--max-evaluations")) settings.max_evaluations = std::max(*most, 0);
    return settings;
}

std::vector<option> file_options(const std::string& contents, const std::vector<option>& own) {
    std::vector<option> all{
        {"FILE", "", contents + "; by default, or for -, standard input"},
        {"--encoding", "NAME", "The file's code page, such as CP1251; Unicode is recognised"},
        {"--decimal", "MARK", "auto (the default), point or comma: settles numbers like 1,234"},
    };
    all.insert(all.end(), own.begin(), own.end());
    return all;
}

line_reader read_file(const arguments& given) {
    protect_input(given);
    return line_reader(open_input(given.text("FILE").value_or("-")), given.text("--encoding").value_or(""), write_note);
}

decimal_mark read_decimal_mark(const arguments& given) {
    return given.choice<decimal_mark>(
        "--decimal", {{"auto", decimal_mark::unknown}, {"point", decimal_mark::point}, {"comma", decimal_mark::comma}});
}

}  // namespace antiquad::cli
