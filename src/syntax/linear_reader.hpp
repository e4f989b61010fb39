#pragma once
// The reader behind grammar.hpp. grammar.cpp has its operators, and calls.cpp all that starts with a name.

#include "syntax/builder.hpp"
#include "syntax/dialects/dialect.hpp"

namespace antiquad::detail {

class linear_reader {
public:
    linear_reader(token_stream& tokens, formula_builder& nodes);

    int read(token_range range);

    /// Whether an integral in another system's notation was read.
    bool met_foreign_integral() const { return met_foreign_integral_; }

private:
    int conditional();
    int disjunction();
    int conjunction();
    int comparison();
    int sum();
    int product();
    int signed_factor(bool in_exponent);
    int power(bool in_exponent);
    int postfix();
    int primary();
    int enclosed(std::vector<int>* more = nullptr, std::size_t* decimal_comma = nullptr);

    bool exponent_clearly_ends(int base, std::size_t exponent) const;
    bool factor_follows() const;
    bool keyword_follows(std::string_view word) const;
    bool is_function(const token& item) const;

    int named();
    int call(std::size_t name);
    std::optional<int> function_exponent(std::size_t name);
    int bare_argument(std::size_t name);
    int bound(const matched_form& matched, std::size_t level);
    std::optional<int> selection(std::size_t name);

    token_stream& tokens_;
    formula_builder& nodes_;
    std::string_view dialect_;    ///< Whose conventions hold here; empty for none.
    bool folds_case_ = true;      ///< Not in another system's integral, where x and X differ.
    bool in_bars_ = false;        ///< A bar would close, not open.
    bool in_comparison_ = false;  ///< Two bars would mean "or".
    bool met_foreign_integral_ = false;
};

}  // namespace antiquad::detail
