#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/shared_options.hpp"
#include "cli/supervisor.hpp"

namespace antiquad::cli {
namespace {

constexpr const char* integrate_notes = R"(Standard output holds the value alone, and only digits that can be trusted.

Examples:
  antiquad integrate 'exp(-x)/sqrt(x)' 0 1 --digits 100
  antiquad integrate '\int_0^1 \frac{\ln x}{1+x}\,dx'
  antiquad integrate 'log(cos(x))' -pi/2 pi/2 --prove --explain
  antiquad integrate 't^s/(1+t^2)' 0 inf --var t --let s=1/3 --json
  antiquad integrate 'exp(-x)/sqrt(x)' 0 1 --factor '2*sqrt(x)' -n 9)";

int run_integrate(const arguments& given) {
    const formula::problem integral = read_problem(given);
    formula::options settings = read_settings(given);
    const bool as_json = given.has("--json");
    formula::result answer;
    {
        const supervisor watch(settings, as_json);
        answer = formula::integrate(integral, settings);
    }
    const int code = report(answer, as_json);
    if (settings.prove && !as_json) write_proof_note(answer);
    return code;
}

}  // namespace

command integrate_command() {
    return {"integrate", "Integrate a formula to the digits asked for", integral_options(), integrate_notes,
            run_integrate};
}

}  // namespace antiquad::cli
