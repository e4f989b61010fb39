#pragma once
// The reader behind read_latex. structure.cpp has operators, brackets, fractions and integrals, and functions.cpp all
// that starts with a name.

#include "syntax/latex/latex.hpp"

namespace antiquad::detail {

class latex_reader {
public:
    latex_reader(token_stream& tokens, formula_builder& nodes, bool is_whole);

    int read(token_range range);

private:
    /// Where the subscript and the superscript are, without their braces. `end` is 0 if there is none.
    struct scripts {
        token_range lower, upper;
    };

    int fraction_or_sum();
    int sum();
    int product();
    void require_clear_product(std::size_t begin, std::size_t last, bool divided) const;
    int signed_factor();
    int power();
    int primary();
    int bracketed();
    int command();
    int argument();
    int inner(token_range range);
    token_range argument_range();
    token_range unbraced(token_range range) const;
    scripts take_scripts();
    int integral();
    int series();
    int cases();
    int condition();

    bool at_differential() const {
        return !tokens_.next_is(token_kind::end) && differential_ends_[tokens_.position()] != 0;
    }
    bool holds_differential(token_range range) const;
    bool factor_follows() const;

    int named();
    std::optional<int> defined(std::size_t letter);
    bool function_follows() const;
    int call();
    std::vector<int> call_arguments(std::size_t head);
    int apply(const token& head, const std::string& name, token_range order, std::vector<int> parameters,
              std::vector<int> arguments);
    int hypergeometric();
    std::vector<int> listed(token_range range);
    int bare_argument(std::size_t head);
    bool argument_goes_on(std::size_t head, std::size_t begin, bool is_constant) const;

    token_stream& tokens_;
    formula_builder& nodes_;
    std::map<std::size_t, std::size_t> differentials_;  ///< See match_differentials.
    std::vector<std::size_t> differential_ends_;        ///< By the position of its d; 0 where there is none.
    std::optional<std::size_t> bare_integral_;          ///< One that has no differential.
    bool in_bars_ = false;                              ///< A bar would close, not open.
};

}  // namespace antiquad::detail
