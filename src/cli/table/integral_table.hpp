#pragma once
// What the columns of a table of integrals mean.

#include <antiquad/formula/text.hpp>

#include "cli/table/table_reader.hpp"

namespace antiquad::cli {

class integral_columns {
public:
    static std::vector<header_form> header_forms();

    /// Throws invalid_input if a title occurs twice.
    explicit integral_columns(const table_reader& table);

    /// Throws invalid_input if a parameter is repeated, or it is unclear whether a column overrides it.
    void require_distinct(const std::vector<formula::parameter>& shared) const;

    /// A note for each further column whose title is nearly one that has a meaning.
    std::vector<std::string> likely_slips() const;

    bool has_values() const { return value_.has_value(); }
    std::optional<std::string> id(const table_row& row) const;

    // These throw invalid_input, naming the column. An empty cell gives nothing.
    std::optional<std::string> digits(const table_row& row) const { return number(row, digits_); }
    std::optional<std::string> value(const table_row& row) const { return number(row, value_); }
    std::optional<std::string> imag(const table_row& row) const { return number(row, imag_); }

    /// The row's integral. Its parameters are those of `shared` and of the further columns, but only the ones that
    /// its formulas or `factor` use, so that a column of remarks does no harm. A cell overrides a shared parameter.
    /// Beside a whole integral that uses a or b, those columns are parameters too.
    formula::problem problem(const table_row& row, const formula::problem& shared, const std::string& factor) const;

private:
    bool uses_limit_titles(const std::string& text, const formula::problem& shared) const;
    std::optional<std::string> number(const table_row& row, std::optional<std::size_t> column) const;

    std::vector<std::string> titles_;
    std::optional<std::size_t> formula_, lower_, upper_, id_, digits_, value_, imag_;
    std::vector<std::size_t> further_;
};

}  // namespace antiquad::cli
