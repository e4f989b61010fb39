#include "cli/manual.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "functions/catalogue.hpp"

namespace antiquad::cli {
namespace {

using detail::function_record;

constexpr const char* formula_help =
    R"(  + - * / ^ ! and brackets. Numbers are exact. inf and -inf are limits, and i is the imaginary unit.
  if(x<1/2,A,B) chooses, sum(F,k,A,B) and prod(F,k,A,B) are finite, and integral(F,y,A,B) is an inner integral.
  Spellings from LaTeX, Mathematica, Maple, PARI, Python, MATLAB, C and Fortran are read too.
  So is a whole integral in the notation of any of the first six, in place of FORMULA A B.
)";

constexpr const char* exit_codes =
    "0 done as asked; 1 not converged, divergent, undefined or beyond the tolerance; 2 invalid.\n";

struct listed_family {
    std::string_view title;
    std::vector<const function_record*> members;
};

/// Without the records that only serve others.
std::vector<listed_family> public_families() {
    std::vector<listed_family> families;
    for (const detail::function_family& family : detail::catalogue()) {
        listed_family listed{family.title, family.members};
        std::erase_if(listed.members, [](const function_record* each) { return each->help.empty(); });
        if (!listed.members.empty()) families.push_back(listed);
    }
    return families;
}

std::string signature(const function_record& function) {
    return function.arguments.empty() ? std::string(function.name())
                                      : fmt::format("{}({})", function.name(), function.arguments);
}

/// The names of each family, on as few lines as fit.
std::string function_summary() {
    constexpr std::size_t line_length = 110;
    std::size_t indent = 0;
    for (const listed_family& family : public_families()) indent = std::max(indent, family.title.size() + 3);
    std::string text;
    for (const listed_family& family : public_families()) {
        std::string line = fmt::format("  {:<{}}", family.title, indent - 2);
        for (const function_record* each : family.members) {
            const std::string word = each->arity() > 1 ? signature(*each) : std::string(each->name());
            if (line.size() + word.size() >= line_length) text += std::exchange(line, std::string(indent, ' ')) + '\n';
            line += ' ' + word;
        }
        text += line + '\n';
    }
    return text;
}

std::string usage_of(const option& described) {
    return described.value_name.empty() ? described.name : described.name + ' ' + described.value_name;
}

std::vector<option> own_options(const command& chosen, const command& base) {
    std::vector<option> own = chosen.options;
    std::erase_if(own, [&](const option& each) {
        const auto shared = std::ranges::find(base.options, each.name, &option::name);
        return each.help.empty() ||
               (chosen.name != base.name && shared != base.options.end() && shared->help == each.help);
    });
    return own;
}

/// The options of `base` that `chosen` has in the same sense, as a sentence.
std::string shared_sentence(const command& chosen, const command& base) {
    std::string names;
    for (const option& each : chosen.options) {
        const auto shared = std::ranges::find(base.options, each.name, &option::name);
        if (shared == base.options.end() || shared->help != each.help || !each.name.starts_with('-')) continue;
        names += (names.empty() ? "" : ", ") + each.name;
    }
    return chosen.name == base.name || names.empty() ? "" : "These are as for " + base.name + ": " + names + ".\n";
}

std::string roff(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        switch (c) {
            case '\\': escaped += "\\e"; break;
            case '-': escaped += "\\-"; break;
            case '\'': escaped += "\\(aq"; break;
            case '^': escaped += "\\(ha"; break;
            default: escaped += c;
        }
    }
    return escaped;
}

std::string man_entry(std::string_view term, std::string_view meaning) {
    return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(meaning));
}

std::string verbatim(std::string_view lines) {
    return ".PP\n.nf\n" + roff(lines) + (lines.ends_with('\n') ? "" : "\n") + ".fi\n";
}

std::string table_cell(std::string_view text) {
    std::string escaped;
    for (const char c : text) escaped += c == '|' || c == '*' ? std::string{'\\', c} : std::string{c};
    return escaped;
}

}  // namespace

std::string overview(const std::vector<command>& commands) {
    std::string text = "High-precision integration\nUsage: antiquad COMMAND ARGUMENTS [OPTIONS]\n\nCommands:\n";
    for (const command& each : commands) text += fmt::format("  {:<16}{}\n", each.name, each.summary);
    return text + fmt::format(R"(
'antiquad COMMAND --help' gives a command's options and examples; 'antiquad --version' gives the version.

Formulas:
{}
Functions ('antiquad help functions' says what each is):
{}
Exit codes: {}
Examples:
  antiquad integrate 'exp(-x)/sqrt(x)' 0 1 --digits 100
  antiquad integrate 'NIntegrate[Log[x]/(1+x), {{x, 0, 1}}]'
  antiquad check 'sqrt(x)' 0 1 0.6666666666666666
)",
                              formula_help, function_summary(), exit_codes);
}

std::string function_list() {
    std::string text;
    for (const listed_family& family : public_families()) {
        text += fmt::format("{}\n", family.title);
        for (const function_record* each : family.members)
            text += fmt::format("  {:<22}{}\n", signature(*each), each->help);
    }
    return text;
}

std::string man_page(const std::vector<command>& commands) {
    std::string page = R"(.\" scripts/update-manual writes this file.
.TH ANTIQUAD 1 "" "antiquad" "User Commands"
.SH NAME
antiquad \- definite integrals to any number of digits
.SH SYNOPSIS
.nf
)";
    for (const command& each : commands) {
        page += "\\fBantiquad " + each.name + "\\fR";
        for (const option& word : each.options) {
            if (!word.name.starts_with('-')) page += " \\fI" + word.name + "\\fR";
        }
        page += " [\\fIOPTIONS\\fR] [\\fB\\-\\-json\\fR]\n";
    }
    page += R"(.fi
.SH DESCRIPTION
antiquad integrates a formula from A to B.
It finds singular points, peaks and tails by itself, and says so when it cannot reach the digits asked for.
Results go to standard output, as JSON with \-\-json, and all else to standard error.
Ctrl\-C acts as a timeout.
.SH COMMANDS
)";
    for (const command& each : commands) {
        page += fmt::format(".SS {}\n{}.\n{}", each.name, roff(each.summary),
                            roff(shared_sentence(each, commands.front())));
        for (const option& own : own_options(each, commands.front())) page += man_entry(usage_of(own), own.help);
        page += verbatim(each.notes);
    }
    page += ".SH FORMULAS\n.nf\n" + roff(formula_help) + ".fi\n";
    for (const listed_family& family : public_families()) {
        page += fmt::format(".SS {}\n", roff(family.title));
        for (const function_record* each : family.members) page += man_entry(signature(*each), each->help);
    }
    return page + ".SH EXIT STATUS\n" + roff(exit_codes) +
           ".SH SEE ALSO\nThe manual is installed under share/doc/antiquad.\n";
}

std::string function_table() {
    std::string table = "| Name | What it is | Also written |\n|---|---|---|\n";
    for (const listed_family& family : public_families()) {
        table += fmt::format("| **{}** | | |\n", family.title);
        for (const function_record* each : family.members) {
            const std::string_view others = each->names.substr(std::min(each->name().size() + 1, each->names.size()));
            table += fmt::format("| `{}` | {} | {} |\n", signature(*each), table_cell(each->help),
                                 others.empty() ? "" : fmt::format("`{}`", others));
        }
    }
    return table;
}

std::string option_table(const command& chosen, const command& base) {
    std::string table = "| Argument | Meaning |\n|---|---|\n";
    for (const option& own : own_options(chosen, base))
        table += fmt::format("| `{}` | {} |\n", usage_of(own), table_cell(own.help));
    const std::string shared = shared_sentence(chosen, base);
    return shared.empty() ? table : table + '\n' + shared;
}

}  // namespace antiquad::cli
