#include <algorithm>
#include <cstdlib>

#include "cli/commands.hpp"
#include "cli/manual.hpp"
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

/// What follows `help`, unless that is a command. scripts/update-manual asks for the man page and the tables.
std::optional<std::string> help_topic(const std::vector<command>& commands, const std::vector<std::string>& words) {
    if (words.size() < 2 || words[0] != "help") return std::nullopt;
    if (words[1] == "man") return man_page(commands);
    const bool as_table = words.back() == "--markdown";
    if (words[1] == "functions") return as_table ? function_table() : function_list();
    if (as_table) return option_table(find_command(commands, words[1]), commands.front());
    return std::nullopt;
}

int dispatch(std::vector<std::string> words) {
    const std::vector<command> commands = all_commands();
    if (words.size() > 1 && words[0] == "--json") std::swap(words[0], words[1]);
    if (const std::optional<std::string> text = help_topic(commands, words)) {
        write_output(*text);
        return 0;
    }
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
