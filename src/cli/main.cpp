#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "syntax/spelling.hpp"

namespace antiquad::cli {
namespace {

std::vector<command> all_commands() {
    return {
        integrate_command(), antiderivative_command(), check_command(),
        batch_command(),     study_command(),          extrapolate_command(),
    };
}

constexpr const char* formula_help = R"(
'antiquad COMMAND --help' gives a command's options and examples; 'antiquad --version' gives the version.

Formulas:
  + - * / ^ and brackets. Numbers are exact. Python, C, Fortran and Mathematica spellings are read too.
  Constants  pi e euler; inf and -inf as limits
  Functions  sqrt cbrt exp expm1 log log1p log2 log10 sin cos tan sec csc cot asin acos atan
             sinh cosh tanh sech csch coth asinh acosh atanh sinc abs sign floor ceil min max
             erf erfc gamma lgamma digamma zeta airyai lambertw
             besselj bessely besseli besselk (order first), ellipk ellipe (of m = k^2)

Exit codes: 0 done as asked; 1 not converged, divergent, undefined or beyond the tolerance; 2 invalid.

Examples:
  antiquad integrate 'exp(-x)/sqrt(x)' 0 1 --digits 100
  antiquad check 'sqrt(x)' 0 1 0.6666666666666666
)";

std::string overview(const std::vector<command>& commands) {
    std::string text = "High-precision integration\nUsage: antiquad COMMAND ARGUMENTS [OPTIONS]\n\nCommands:\n";
    for (const command& each : commands) text += fmt::format("  {:<16}{}\n", each.name, each.summary);
    return text + formula_help;
}

const command& find_command(const std::vector<command>& commands, const std::string& name) {
    std::vector<std::string> names;
    for (const command& each : commands) {
        if (each.name == name) return each;
        names.push_back(each.name);
    }
    const std::string nearest = detail::nearest_spelling(name, names);
    throw invalid_input("'" + name + "' is not a command; " +
                        (nearest.empty() ? "see 'antiquad --help'" : "did you mean " + nearest + "?"));
}

int dispatch(std::vector<std::string> words) {
    const std::vector<command> commands = all_commands();
    if (words.size() > 1 && words[0] == "--json") std::swap(words[0], words[1]);
    if (words.size() == 2 && words[0] == "help") words = {words[1], "--help"};
    if (words.empty()) throw invalid_input("a command is needed\n" + overview(commands));
    const std::string& first = words.front();
    if (first == "--help" || first == "-h" || first == "help") {
        write_output(overview(commands));
    } else if (first == "--version") {
        write_output("antiquad " ANTIQUAD_VERSION "\n");
    } else {
        return run_command(find_command(commands, first), {words.begin() + 1, words.end()});
    }
    return 0;
}

int run_and_report(const std::vector<std::string>& words) {
    const bool as_json = std::ranges::find(words, "--json") != words.end();
    try {
        return dispatch(words);
    } catch (const output_error&) {
        throw;
    } catch (const std::exception&) {
        return report(failure_of(std::current_exception()), as_json);
    }
}

}  // namespace
}  // namespace antiquad::cli

int main(int argc, char** argv) {
    try {
        return antiquad::cli::run_and_report({argv + 1, argv + argc});
    } catch (const std::exception& error) {
        std::fprintf(stderr, "antiquad: %s\n", error.what());
        std::_Exit(2);  // Rows of a batch may still be running.
    }
}
