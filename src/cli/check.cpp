#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/grade_output.hpp"
#include "cli/output.hpp"
#include "cli/shared_options.hpp"
#include "cli/supervisor.hpp"
#include "driver/options.hpp"
#include "driver/trusted_digits.hpp"
#include "syntax/parser.hpp"

namespace antiquad::cli {
namespace {

constexpr const char* check_notes =
    R"(Exits 0 if VALUE is within the tolerance, and 1 if it is not or there is no reference.

Examples:
  antiquad check 'exp(-x)/sqrt(x)' 0 1 1.493648265624854
  antiquad check 'log(x)/(1+x)' 0 1 '-pi^2/12' --digits 100
  antiquad check '\int_0^\infty \frac{x}{e^x-1} dx = \frac{\pi^2}{6}'
  antiquad check 'sqrt(x)' 0 1 0x1.5555555555555p-1 --tolerance 1e-15 --json
  antiquad check '1/((x^2+1)*(x-c)^2)' -1 1 499999968.588 --let c=-1-1e-9)";

std::string as_text(const detail::grade& graded, bool in_float128) {
    std::string text;
    const auto add = [&](const char* label, const auto& value) {
        if (value) text += fmt::format("{:<21}{}\n", label, *value);
    };
    add("reference", detail::written_value(graded.reference));
    add("with double inputs", graded.reference_with_double_inputs);
    add("relative error", graded.relative_error);
    add("correct digits", graded.correct_digits);
    if (graded.ulps) text += fmt::format("ulps of {:<13}{:.3g}\n", in_float128 ? "float128" : "double", *graded.ulps);
    return text + graded.message + '\n';
}

int run_check(const arguments& given) {
    const formula::problem integral = read_problem(given);
    formula::options settings = read_settings(given);
    if (detail::names_a_method(settings) || settings.de_range) {
        throw invalid_input("the reference comes from the automatic method; leave out -n, --factor and --method");
    }
    const std::optional<std::string> value = given.has("VALUE") ? given.text("VALUE") : detail::stated_value(integral);
    if (!value) throw invalid_input("VALUE is required, unless the integral is written as an equation");
    const detail::claim claimed{*value, read_tolerance(given)};
    const bool as_json = given.has("--json");
    const stopwatch clock;
    detail::grade graded;
    {
        const supervisor watch(settings, as_json);
        graded = detail::grade_claim(integral, claimed, settings);
    }
    if (as_json) {
        json object = grade_json(graded, result_json(graded.reference));
        write_output(object.set("message", graded.message).set("seconds", clock.seconds()).line());
        write_caveats(graded.reference);
    } else {
        write_notes(graded.reference);
        if (settings.prove) write_proof_note(graded.reference);
        const bool in_float128 = settings.type == formula::scalar_type::float128;
        if (exit_code(graded.reference.status) == 0) write_output(as_text(graded, in_float128));
    }
    return graded.within_tolerance ? 0 : 1;
}

}  // namespace

command check_command() {
    const std::vector<option> own{
        {"VALUE", "", "The result to grade: a number, or a closed form such as -pi^2/12", occurs::unless_stated},
        tolerance_option(),
        {"--type", "TYPE", "The type of VALUE, for its ulps: double (the default) or float128"},
        {"--digits", "D", "Digits of the reference; by default 30, or 10 more than VALUE has"},
    };
    return {"check", "Grade a value from elsewhere, or test a closed form", automatic_options(own), check_notes,
            run_check};
}

}  // namespace antiquad::cli
