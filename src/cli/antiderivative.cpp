#include <algorithm>

#include "cli/commands.hpp"
#include "cli/csv.hpp"
#include "cli/output.hpp"
#include "cli/shared_options.hpp"
#include "cli/supervisor.hpp"
#include "driver/trusted_digits.hpp"
#include "research/grid.hpp"

namespace antiquad::cli {
namespace {

constexpr const char* antiderivative_notes =
    R"(Writes CSV with the columns x and value, and only digits that can be trusted.

Examples:
  antiquad antiderivative 'exp(-x)/sqrt(x)' 0 1 --at 0.25 --at 1/3 --digits 50
  antiquad antiderivative 'sqrt(tan(x))' 0 pi/2 --grid 11 --json)";

std::vector<std::string> read_places(const arguments& given, const formula::problem& integral) {
    if (given.has("--at") == given.has("--grid"))
        throw invalid_input("give the points either with --at or with --grid");
    return given.has("--at") ? read_points(given, "--at") : detail::grid_points(integral, *given.integer("--grid"));
}

/// The result that speaks for the whole table: the first that failed, or else the first that is not zero.
formula::result summary(const std::vector<formula::result>& answers) {
    const auto rank = [](const formula::result& answer) {
        return exit_code(answer.status) != 0 ? 2 : answer.status == status::converged ? 1 : 0;
    };
    formula::result whole = *std::ranges::max_element(answers, {}, rank);
    whole.value.reset();
    whole.imag.reset();
    whole.error.reset();
    whole.digits = 0;
    whole.explanation = answers.front().explanation;
    const auto unproved = std::ranges::find(answers, false, &formula::result::proved);
    whole.proved = unproved == answers.end();
    if (!whole.proved && whole.message.empty()) whole.message = unproved->message;
    if (whole.status == status::zero) whole.status = status::converged;
    return whole;
}

json points_json(const std::vector<std::string>& places, const std::vector<formula::result>& answers) {
    json points = json::array();
    for (std::size_t i = 0; i < places.size(); ++i) {
        json point;
        point.set("x", places[i]).set("value", answers[i].value).set("error", answers[i].error);
        if (answers[i].imag) point.set("imag", answers[i].imag);
        points.push(point.set("status", to_string(answers[i].status)).set("proved", answers[i].proved));
    }
    return points;
}

std::string points_csv(const std::vector<std::string>& places, const std::vector<formula::result>& answers) {
    std::string table = csv_line({"x", "value"});
    for (std::size_t i = 0; i < places.size(); ++i) {
        table += csv_line({places[i], detail::trusted_digits(answers[i]).value_or("")});
    }
    return table;
}

int run_antiderivative(const arguments& given) {
    const formula::problem integral = read_problem(given);
    formula::options settings = read_settings(given);
    const bool as_json = given.has("--json");
    std::vector<std::string> points = read_places(given, integral);
    std::vector<formula::result> answers;
    {
        const supervisor watch(settings, as_json);
        answers = formula::antiderivative(integral, points, settings);
        if (answers.front().status == status::invalid) throw invalid_input(answers.front().message);
        const int digits = std::max(settings.digits.value_or(0), 30);
        for (std::string& point : points) point = detail::point_in_decimal(point, integral, digits);
    }
    if (answers.size() != points.size()) return report(answers.front(), as_json);
    const formula::result whole = summary(answers);
    if (as_json) {
        write_output(result_json(whole).set("points", points_json(points, answers)).line());
        write_caveats(whole);
    } else {
        write_output(points_csv(points, answers));
        write_notes(whole);
        if (settings.prove) write_proof_note(whole);
    }
    return exit_code(whole.status);
}

}  // namespace

command antiderivative_command() {
    const std::vector<option> own{
        {"--at", "X", "A point from A to B; may repeat", occurs::repeatedly},
        {"--grid", "N", "N equally spaced points, from A to B inclusive"},
    };
    return {"antiderivative", "Tabulate the integral from A to each point, from one solve", automatic_options(own),
            antiderivative_notes, run_antiderivative};
}

}  // namespace antiquad::cli
