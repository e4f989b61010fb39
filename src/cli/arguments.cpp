#include <algorithm>
#include <charconv>
#include <climits>
#include <cmath>

#include "cli/command.hpp"
#include "syntax/source_text.hpp"

namespace antiquad::cli {
namespace {

std::optional<double> to_real(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    double value = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (failure != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
    return value;
}

}  // namespace

int parse_integer(const std::string& text, const std::string& role) {
    const std::optional<double> value = to_real(text);
    if (!value || *value != std::floor(*value))
        throw invalid_input(role + " must be a whole number, not '" + text + "'");
    return static_cast<int>(std::clamp<double>(*value, INT_MIN, INT_MAX));
}

std::vector<std::string> arguments::all(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::optional<std::string> arguments::text(const std::string& name) const {
    if (!has(name)) return std::nullopt;
    return values_.at(name).back();
}

std::optional<double> arguments::real(const std::string& name) const {
    if (!has(name)) return std::nullopt;
    if (const std::optional<double> value = to_real(*text(name))) return value;
    throw invalid_input(name + " must be a number such as 2.5, not '" + *text(name) + "'");
}

std::optional<int> arguments::integer(const std::string& name) const {
    if (!has(name)) return std::nullopt;
    return parse_integer(*text(name), name);
}

std::size_t arguments::index_among(const std::string& name, const std::vector<std::string_view>& words) const {
    if (!has(name)) return 0;
    const auto found = std::ranges::find(words, detail::lower_case(*text(name)));
    if (found != words.end()) return found - words.begin();
    std::string list;
    for (const std::string_view word : words) list.append(list.empty() ? "" : ", ").append(word);
    throw invalid_input(name + " must be one of " + list + "; not '" + *text(name) + "'");
}

}  // namespace antiquad::cli
