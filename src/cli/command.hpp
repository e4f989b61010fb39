#pragma once
// A command as data. Only command.cpp knows the library that parses the command line.

#include <concepts>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "syntax/syntax.hpp"

namespace antiquad::cli {

using detail::invalid_input;

enum class occurs {
    at_most_once,
    once,
    repeatedly,
    unless_whole,   ///< Once, but not at all beside a whole integral.
    unless_stated,  ///< Once, but a whole integral may state it instead.
};

/// An option ("--digits", "-n"), a flag (an option with no `value_name`), or a positional argument ("FORMULA").
struct option {
    std::string name;
    std::string value_name;
    std::string help;  ///< Empty to keep an option out of the help.
    cli::occurs occurs = occurs::at_most_once;
};

/// What was given, by option::name. A value of the wrong form throws invalid_input.
class arguments {
public:
    explicit arguments(std::map<std::string, std::vector<std::string>> values) : values_(std::move(values)) {}

    bool has(const std::string& name) const { return values_.contains(name); }
    std::vector<std::string> all(const std::string& name) const;
    std::optional<std::string> text(const std::string& name) const;
    std::optional<double> real(const std::string& name) const;
    std::optional<int> integer(const std::string& name) const;

    /// The value paired with the word that was given; by default the first.
    template <std::copyable Value>
    Value choice(const std::string& name, std::initializer_list<std::pair<std::string_view, Value>> choices) const {
        std::vector<std::string_view> words;
        for (const auto& pair : choices) words.push_back(pair.first);
        return std::data(choices)[index_among(name, words)].second;
    }

private:
    std::size_t index_among(const std::string& name, const std::vector<std::string_view>& words) const;

    std::map<std::string, std::vector<std::string>> values_;
};

struct command {
    std::string name;
    std::string summary;           ///< One line.
    std::vector<option> options;   ///< --json and --help are added to them.
    std::string notes;             ///< Ends the help: examples, and what the options do not say.
    int (*run)(const arguments&);  ///< Gives the exit code. An invalid_input that it throws is reported for it.
};

/// Parses `words`, which follow the command's name, and runs the command or prints its help.
int run_command(const command& chosen, const std::vector<std::string>& words);

/// A whole number, which may be written as 1e6 or 30.0. One beyond the range of int gives the nearest int.
/// `role` names the text in the error.
int parse_integer(const std::string& text, const std::string& role);

}  // namespace antiquad::cli
