#include "cli/table/integral_table.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "syntax/lexer.hpp"
#include "syntax/syntax.hpp"
#include "syntax/vocabulary.hpp"

namespace antiquad::cli {
namespace {

using detail::invalid_input;

/// Picks the parameters that formulas use, each after those that it uses itself.
class parameter_picker {
public:
    explicit parameter_picker(std::string variable) : variable_(std::move(variable)) {}

    /// `read` gives the formula, and is called only if the parameter is used.
    void offer(const std::string& name, std::function<std::string()> read) { offered_[name].read = std::move(read); }

    void pick_for(const std::string& text, const std::string& role) {
        const detail::source_text source(text, role);
        const auto is_offered = [this](const std::string& name) { return offered_.contains(name); };
        for (const detail::token& token : detail::tokenize(source, is_offered)) {
            if (token.kind != detail::token_kind::name) continue;
            if (is_offered(token.name)) {
                pick(token.name);
            } else if (token.name != variable_ && !detail::is_reserved(token.name)) {
                pick_in_other_case(token.name);
            }
        }
    }

    std::vector<formula::parameter> picked() && { return std::move(picked_); }

private:
    struct offer_state {
        std::function<std::string()> read;
        bool is_picked = false;
    };

    void pick(const std::string& name) {
        offer_state& parameter = offered_.at(name);
        if (std::exchange(parameter.is_picked, true)) return;
        const std::string definition = parameter.read();
        pick_for(definition, "the parameter " + name);
        picked_.push_back({name, definition});
    }

    void pick_in_other_case(const std::string& spelling) {
        for (const auto& entry : offered_) {
            if (detail::lower_case(entry.first) == detail::lower_case(spelling)) pick(entry.first);
        }
    }

    std::string variable_;
    std::map<std::string, offer_state> offered_;
    std::vector<formula::parameter> picked_;
};

}  // namespace

integral_columns::integral_columns(const table_reader& table)
    : titles_(table.titles()),
      formula_(table.column("formula")),
      lower_(table.column("a")),
      upper_(table.column("b")),
      id_(table.column("id")),
      digits_(table.column("digits")),
      value_(table.column("value")) {
    for (std::size_t i = 0; i < titles_.size(); ++i) {
        if (titles_[i].empty() || i == formula_ || i == lower_ || i == upper_ || i == id_ || i == digits_ ||
            i == value_) {
            continue;
        }
        if (std::ranges::count(titles_, titles_[i]) > 1)
            throw invalid_input("the header has two columns named " + titles_[i]);
        further_.push_back(i);
    }
}

void integral_columns::require_distinct(const std::vector<formula::parameter>& shared) const {
    for (const formula::parameter& given : shared) {
        if (std::ranges::count(shared, given.name, &formula::parameter::name) == 1) continue;
        throw invalid_input("--let " + given.name + " is given twice");
    }
    for (const std::size_t column : further_) {
        const std::string& title = titles_[column];
        if (std::ranges::count(shared, title, &formula::parameter::name) > 0) continue;
        for (const formula::parameter& given : shared) {
            if (detail::lower_case(given.name) != detail::lower_case(title)) continue;
            throw invalid_input("the column " + title + " and --let " + given.name +
                                " differ only in letter case; spell them alike, or rename one");
        }
    }
}

std::optional<std::string> integral_columns::id(const table_row& row) const {
    if (!id_ || row.cells[*id_].empty()) return std::nullopt;
    return row.cells[*id_];
}

std::optional<std::string> integral_columns::number(const table_row& row, std::optional<std::size_t> column) const {
    if (!column || row.cells[*column].empty()) return std::nullopt;
    try {
        return with_decimal_points(row.cells[*column], row.mark);
    } catch (const invalid_input& refusal) {
        throw invalid_input("column " + titles_[*column] + ": " + refusal.what());
    }
}

formula::problem integral_columns::problem(const table_row& row, const formula::problem& shared,
                                           const std::string& factor) const {
    if (!row.fault.empty()) throw invalid_input(row.fault);
    formula::problem integral = shared;
    integral.integrand = number(row, formula_).value_or("");
    integral.lower = number(row, lower_).value_or("");
    integral.upper = number(row, upper_).value_or("");

    parameter_picker parameters(shared.variable);
    for (const formula::parameter& given : shared.parameters)
        parameters.offer(given.name, [&] { return given.formula; });
    for (const std::size_t column : further_) {
        const bool has_default = std::ranges::count(shared.parameters, titles_[column], &formula::parameter::name) > 0;
        if (row.cells[column].empty() && has_default) continue;
        parameters.offer(titles_[column], [&, column] { return number(row, column).value_or(""); });
    }
    parameters.pick_for(integral.integrand, "the integrand");
    parameters.pick_for(integral.lower, "the lower limit");
    parameters.pick_for(integral.upper, "the upper limit");
    parameters.pick_for(factor, "the factor");
    for (const std::string& point : integral.break_points) parameters.pick_for(point, "a break point");
    integral.parameters = std::move(parameters).picked();
    return integral;
}

}  // namespace antiquad::cli
