#pragma once
// What the parts of a formula mean, however they are written. Each grammar makes its nodes through a builder.
//
// Every int here is an index into scope::nodes. A method that takes a token fails there, with invalid_input.

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "syntax/lexer.hpp"
#include "syntax/scope.hpp"
#include "syntax/vocabulary.hpp"

namespace antiquad::detail {

class formula_builder {
public:
    using reading = std::function<int()>;

    formula_builder(const source_text& source, scope& names, formula_rules rules)
        : source_(source), scope_(names), rules_(rules) {}

    /// For a built-in's definition, which sees no names but a, b, c and d for its arguments.
    void see_only(const std::vector<int>& arguments);

    subformula finish(int root);
    const syntax_node& node(int index) const { return scope_.nodes[index]; }

    bool is_constant(int index) const;

    /// Levels of nesting. `descend` fails past the limit.
    void descend(const token& place) { reach(place, ++depth_); }
    void ascend(int levels = 1) { depth_ -= levels; }

    int number(const literal& value);
    int integer(long value);
    int imaginary_unit();
    int negate(int operand);
    int combine(syntax_kind kind, int first, int second);

    const std::string& variable() const { return scope_.names.front(); }

    /// Whether just this spelling is a variable, a parameter or the index of a sum.
    bool is_defined(const std::string& name) const;

    /// The variable, parameter or index that a name means, if any. With `folds_case`, X means x, as in Fortran,
    /// unless the formula has both.
    std::optional<int> defined(const token& name, bool is_called, bool folds_case);

    /// What a name means in `dialect`, or else everywhere.
    std::optional<builtin> find(const token& name, std::string_view dialect, int arity) const;
    [[noreturn]] void fail_unknown(const token& name, bool is_called) const;

    /// Fails unless the number of arguments suits the function.
    int call(const token& name, const builtin& function, std::vector<int> arguments);
    /// The same for a function that is known by its main name.
    int call(std::string_view name, std::vector<int> arguments, const token& place);
    int factorial(int operand, const token& place);
    int logarithm(int operand, int base, const token& place);

    /// A condition is 1 where it holds, and 0 elsewhere. `relation` is one of < <= > >= == !=.
    int compare(std::string_view relation, int left, int right);
    int truth(bool holds) { return holds ? known_true() : known_false(); }
    bool is_condition(int index) const { return conditions_.contains(index); }
    /// Only the branch that is taken needs a value.
    int choose(const token& place, int condition, int then, int otherwise);
    int both(const token& place, int first, int second);
    int either(const token& place, int first, int second);

    /// Reads a limit of the integral that is made next.
    int limit(const reading& read);
    /// The integral through `points`, of what `body` reads while `variable` is bound.
    int integral(const token& variable, const std::vector<int>& points, const reading& body);
    /// A sum or a product, written out: `body`, which has `length` tokens, is read for each value of `index`.
    int series(syntax_kind operation, const token& index, int first, int last, std::size_t length, const reading& body);

    /// Whether a formula was given limits though it is an integral over the variable already.
    bool repeats_variable() const { return rebinds_variable_ && !found_.uses_variable; }

    [[noreturn]] void fail(const token& place, const std::string& cause) const {
        source_.fail(place.span.begin, cause);
    }

private:
    int known_true();
    int known_false();
    int select(int sign, int then, int otherwise);
    int branch(int condition, int then, int otherwise, std::map<int, int>& done);
    int read_with(const token& name, int value, const reading& body);
    long whole_number(const token& place, int index) const;
    bool opens_problem() const { return rules_.is_whole && !has_problem_; }

    const subformula* find_defined(const token& name, bool is_called, bool folds_case);
    void note_if_infinite(const token& name, int index);
    bool is_unbounded(int index) const { return scope_.is_infinite(index) || rays_.contains(index); }
    void require_finite(int index) const;
    void require_proper_ray(int index) const;
    void reach(const token& place, int depth);

    const source_text& source_;
    scope& scope_;
    formula_rules rules_;
    subformula found_;
    std::vector<std::pair<std::string, int>> bound_;  ///< By integrals and sums, the innermost last.
    std::map<std::string, std::string> spellings_;    ///< How this formula spells each defined name.
    std::set<int> rays_;                              ///< Nodes that are linear in infinity.
    std::set<int> conditions_;
    int true_ = -1;
    int false_ = -1;
    std::size_t infinity_column_ = 0;  ///< Of the latest name that stood for infinity.
    int depth_ = 0;
    int open_integrals_ = 0;  ///< Not counting the problem's own.
    int open_series_ = 0;
    bool is_definition_ = false;
    bool has_problem_ = false;
    bool rebinds_variable_ = false;
};

}  // namespace antiquad::detail
