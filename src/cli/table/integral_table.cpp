#include "cli/table/integral_table.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "syntax/parser.hpp"
#include "syntax/source_text.hpp"
#include "syntax/spelling.hpp"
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
        const auto is_offered = [this](const std::string& name) { return offered_.contains(name); };
        for (const std::string& name : detail::names_in(text, role, is_offered)) {
            if (is_offered(name)) {
                pick(name);
            } else if (name != variable_ && !detail::is_reserved(name)) {
                pick_in_other_case(name);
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

std::vector<header_form> integral_columns::header_forms() {
    std::vector<header_form> forms{{{"formula", "a", "b"}},
                                   {{"formula", "lower", "upper"}},
                                   {{"integrand", "lower", "upper"}},
                                   {{"integrand", "a", "b"}}};
    for (const char* title : {"formula", "integral"}) forms.push_back({{title}, detail::has_integral});
    return forms;
}

integral_columns::integral_columns(const table_reader& table)
    : titles_(table.titles()),
      formula_(table.column(table.required().front())),
      lower_(table.required().size() > 1 ? table.column(table.required()[1]) : std::nullopt),
      upper_(table.required().size() > 1 ? table.column(table.required()[2]) : std::nullopt),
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
        if (detail::lower_case(titles_[i]) == "imag") imag_ = i;
    }
}

std::vector<std::string> integral_columns::likely_slips() const {
    std::vector<std::string> lacking;
    if (!digits_) lacking.emplace_back("digits");
    if (!value_) lacking.emplace_back("value");
    std::vector<std::string> notes;
    for (const std::size_t column : further_) {
        const std::string meant = detail::nearest_spelling(titles_[column], lacking);
        if (meant.empty()) continue;
        notes.push_back("the column " + titles_[column] + " is taken as a parameter; did you mean " + meant + "?");
    }
    return notes;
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

bool integral_columns::uses_limit_titles(const std::string& text, const formula::problem& shared) const {
    if (!lower_ || !upper_ || !detail::has_integral(text)) return false;
    const std::vector<std::string> names =
        detail::names_in(text, "the integral", [](const std::string&) { return false; });
    const auto occurs = [&](const std::string& name) { return std::ranges::count(names, name) > 0; };
    const auto is_used = [&](const std::string& title) {
        return occurs(title) && std::ranges::count(shared.parameters, title, &formula::parameter::name) == 0;
    };
    return is_used(titles_[*lower_]) || is_used(titles_[*upper_]);
}

formula::problem integral_columns::problem(const table_row& row, const formula::problem& shared,
                                           const std::string& factor) const {
    if (!row.fault.empty()) throw invalid_input(row.fault);
    formula::problem integral = shared;
    integral.integrand = number(row, formula_).value_or("");
    std::vector<std::size_t> offered = further_;
    if (uses_limit_titles(integral.integrand, shared)) {
        offered.insert(offered.end(), {lower_.value_or(0), upper_.value_or(0)});
    } else {
        integral.lower = number(row, lower_).value_or("");
        integral.upper = number(row, upper_).value_or("");
    }

    parameter_picker parameters(shared.variable);
    for (const formula::parameter& given : shared.parameters)
        parameters.offer(given.name, [&] { return given.formula; });
    for (const std::size_t column : offered) {
        const bool has_default = std::ranges::count(shared.parameters, titles_[column], &formula::parameter::name) > 0;
        if (row.cells[column].empty() && has_default) continue;
        parameters.offer(titles_[column], [&, column] { return number(row, column).value_or(""); });
    }
    parameters.pick_for(integral.integrand, "the integrand");
    parameters.pick_for(integral.lower, "the lower limit");
    parameters.pick_for(integral.upper, "the upper limit");
    parameters.pick_for(factor, "the factor");
    for (const std::string& point : integral.break_points) parameters.pick_for(point, "a break point");
    for (const std::string& point : integral.via) parameters.pick_for(point, "a point of the path");
    integral.parameters = std::move(parameters).picked();
    return integral;
}

}  // namespace antiquad::cli
