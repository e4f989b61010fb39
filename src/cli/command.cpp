#include "cli/command.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/output.hpp"
#include "syntax/parser.hpp"
#include "syntax/spelling.hpp"

namespace antiquad::cli {
namespace {

/// Put before each word that is a value, so that CLI11 takes neither -x^2 for an option nor [1,2] for a list.
constexpr char shield = '\x1F';

bool is_positional(const option& described) { return !described.name.starts_with('-'); }

bool is_long_option(const std::string& word) {
    const std::string name = word.substr(0, word.find('='));
    return name.starts_with("--") && name.size() > 3 && std::isalpha(static_cast<unsigned char>(name[2])) != 0 &&
           name.find_first_of("()[]^*/+") == std::string::npos;
}

bool is_short_option(const std::string& word) {
    const bool is_order = word.starts_with("-n") && word.find_first_not_of("=0123456789", 2) == std::string::npos;
    return word == "-h" || is_order;
}

/// Whether the words define the name that follows the minus sign of a short option.
bool may_be_formula(const std::string& short_option, const std::vector<std::string>& words) {
    const std::string name = short_option.substr(1);
    return std::ranges::any_of(words, [&](const std::string& word) {
        return word == name || word == "--var=" + name || word.starts_with(name + "=") ||
               word.starts_with("--let=" + name + "=");
    });
}

void require_known(const std::string& name, const command& chosen) {
    std::vector<std::string> known{"--json", "--help"};
    for (const option& described : chosen.options) known.push_back(described.name);
    if (std::ranges::find(known, name) != known.end()) return;
    const std::string nearest = detail::nearest_spelling(name, known);
    throw invalid_input(
        chosen.name + " has no option " + name +
        (nearest.empty() ? "; see 'antiquad " + chosen.name + " --help'" : "; did you mean " + nearest + "?"));
}

/// The words as CLI11 wants them: shielded, and last first. Of the words like -n and -h that may be formulas, the
/// first `formulas` are taken so.
std::vector<std::string> prepared(const command& chosen, const std::vector<std::string>& words, int formulas) {
    std::vector<std::string> ready;
    bool options_ended = false;
    for (const std::string& word : words) {
        if (word == "--" && !options_ended) {
            options_ended = true;
            continue;
        }
        const bool is_short = is_short_option(word) && !(may_be_formula(word, words) && formulas-- > 0);
        if (options_ended || !(is_short || is_long_option(word))) {
            ready.push_back(shield + word);
            continue;
        }
        const std::size_t equals = word.find('=');
        ready.push_back(word.substr(0, equals));
        if (!is_short) require_known(ready.back(), chosen);
        if (equals != std::string::npos) ready.push_back(shield + word.substr(equals + 1));
    }
    return {ready.rbegin(), ready.rend()};
}

void declare(CLI::App& app, const option& described, bool is_whole) {
    if (is_whole && described.occurs == occurs::unless_whole) return;
    if (!is_positional(described) && described.value_name.empty()) {
        CLI::Option* flag = app.add_flag(described.name)->description(described.help);
        if (described.help.empty()) flag->group("");
        return;
    }
    CLI::Option* added = app.add_option(described.name)->description(described.help)->type_name(described.value_name);
    if (described.help.empty()) added->group("");
    const bool goes_with_limits = described.occurs == occurs::unless_whole || described.occurs == occurs::unless_stated;
    added->required(described.occurs == occurs::once || (goes_with_limits && !is_whole));
    if (described.occurs == occurs::repeatedly) added->take_all();
}

arguments collect(const CLI::App& app) {
    std::map<std::string, std::vector<std::string>> values;
    for (const CLI::Option* given : app.get_options()) {
        for (const std::string& value : given->results()) {
            if (is_long_option(value)) throw invalid_input(given->get_name() + " needs a value");
            values[given->get_name()].push_back(value.substr(value.starts_with(shield) ? 1 : 0));
        }
    }
    return arguments(std::move(values));
}

std::optional<arguments> read_as_formulas(CLI::App& app, const command& chosen, const std::vector<std::string>& words) {
    for (int formulas = 1; formulas <= 3; ++formulas) {
        try {
            app.parse(prepared(chosen, words, formulas));
            return collect(app);
        } catch (const CLI::ParseError&) {
            continue;
        }
    }
    return std::nullopt;
}

/// Gives nothing if help was asked for, and printed.
std::optional<arguments> parse(const command& chosen, const std::vector<std::string>& words, bool is_whole) {
    CLI::App app(chosen.summary, "antiquad " + chosen.name);
    app.footer(chosen.notes);
    for (const option& described : chosen.options) declare(app, described, is_whole);
    declare(app, {"--json", "", "Write JSON to standard output"}, is_whole);
    try {
        app.parse(prepared(chosen, words, 0));
        return collect(app);
    } catch (const CLI::ParseError& failure) {
        const bool wants_help = failure.get_exit_code() == 0;
        std::string cause = failure.what();
        if (auto given = read_as_formulas(app, chosen, words)) return given;
        if (wants_help) {
            write_output(app.help());
            return std::nullopt;
        }
        if (!is_whole && std::ranges::any_of(words, detail::has_integral)) return parse(chosen, words, true);
        std::erase(cause, shield);
        if (cause == "A is required") cause += ", unless the formula is a whole integral such as 'int(x^2, x=0..1)'";
        if (dynamic_cast<const CLI::ExtrasError*>(&failure) != nullptr)
            cause += "; put a formula that has spaces in quotes";
        throw invalid_input(cause + "; see 'antiquad " + chosen.name + " --help'");
    }
}

}  // namespace

int run_command(const command& chosen, const std::vector<std::string>& words) {
    const std::optional<arguments> given = parse(chosen, words, false);
    return given ? chosen.run(*given) : 0;
}

}  // namespace antiquad::cli
