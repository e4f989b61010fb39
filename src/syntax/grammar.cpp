// Recursive descent over
//
//     sum     = product {("+" | "-") product}
//     product = signed {("*" | "/") signed | power}
//     signed  = {"+" | "-"} power
//     power   = primary ["^" signed | superscript]
//     primary = number | value | "(" sum ")" | "|" sum "|" | function [integer power] (arguments | primary)
//
// A level of nesting is a bracket, or a sign or a "^" beyond the first of its run.

#include "syntax/grammar.hpp"

#include <array>
#include <cstdlib>

#include "algebra/elementary.hpp"
#include "syntax/token_stream.hpp"
#include "syntax/vocabulary.hpp"

namespace antiquad::detail {
namespace {

using tk = token_kind;

class reader {
public:
    reader(const source_text& source, scope& names, formula_rules rules)
        : tokens_(source, tokenize(source, [&](const std::string& name) { return names.meanings.contains(name); })),
          scope_(names),
          rules_(rules) {}

    /// Reads a built-in's definition, in which a and b stand for `arguments`.
    reader(const source_text& source, scope& names, std::vector<int> arguments)
        : tokens_(source, tokenize(source, [](const std::string&) { return false; })),
          scope_(names),
          arguments_(std::move(arguments)),
          is_definition_(true) {}

    subformula read() {
        found_.root = sum();
        if (!tokens_.next_is(tk::end)) tokens_.fail_leftover();
        return found_;
    }

private:
    int sum() {
        int left = product();
        while (tokens_.next_is(tk::plus) || tokens_.next_is(tk::minus)) {
            const syntax_kind kind = tokens_.take().kind == tk::plus ? syntax_kind::add : syntax_kind::subtract;
            left = combine(kind, left, product());
        }
        return left;
    }

    int product() {
        const std::size_t begin = tokens_.position();
        std::size_t last = begin;  // Where the latest factor starts.
        bool divided = false;
        int left = signed_factor(false);
        while (true) {
            if (tokens_.next_is(tk::times) || tokens_.next_is(tk::divide)) {
                divided = tokens_.take().kind == tk::divide;
            } else if (!factor_follows()) {
                return left;
            } else if (tokens_.next_is(tk::number) || is_fraction_sign(tokens_.peek())) {
                tokens_.fail_trailing_number(last);
            } else if (divided) {
                tokens_.fail_unclear_reach(begin, last);
            }
            last = tokens_.position();
            left = combine(divided ? syntax_kind::divide : syntax_kind::multiply, left, signed_factor(false));
        }
    }

    int signed_factor(bool in_exponent) {
        const int outer = depth_;
        bool negative = false;
        for (int signs = 0; tokens_.next_is(tk::plus) || tokens_.next_is(tk::minus); ++signs) {
            if (signs > 0) descend();
            negative ^= tokens_.take().kind == tk::minus;
        }
        const int operand = power(in_exponent);
        depth_ = outer;
        if (!negative) return operand;
        const bool is_minus_infinity = scope_.is_infinite(operand) && scope_.nodes[operand].kind == syntax_kind::negate;
        return is_minus_infinity ? scope_.nodes[operand].operands[0] : scope_.add({syntax_kind::negate, {operand}});
    }

    int power(bool in_exponent) {
        const std::size_t begin = tokens_.position();
        const int base = primary();
        if (tokens_.next_is(tk::raise)) return combine(syntax_kind::power, base, enclosed());
        if (!tokens_.next_is(tk::power)) return base;
        if (in_exponent) descend();
        tokens_.take();
        const std::size_t exponent_begin = tokens_.position();
        const int exponent = signed_factor(true);
        if (factor_follows() && !tokens_.is_spaced() && !tokens_.next_is(tk::number) &&
            !exponent_clearly_ends(base, exponent_begin)) {
            tokens_.fail_unclear_reach(begin, exponent_begin);
        }
        return combine(syntax_kind::power, base, exponent);
    }

    /// With a factor hard after the exponent: true for e^(2)x and x^2(1-x), false for e^2x and e^2(1-x).
    bool exponent_clearly_ends(int base, std::size_t exponent) const {
        if (tokens_.at(exponent).kind == tk::open) return true;
        if (tokens_.at(exponent).kind != tk::number || tokens_.position() != exponent + 1) return false;
        const bool is_polynomial =
            scope_.nodes[base].kind == syntax_kind::variable || tokens_.at(exponent - 2).kind == tk::close;
        return is_polynomial && (tokens_.next_is(tk::open) || is_function(tokens_.peek()));
    }

    int primary() {
        if (tokens_.next_is(tk::number)) return number(tokens_.take().number);
        if (tokens_.next_is(tk::open)) return enclosed();
        if (tokens_.next_is(tk::bar)) return apply({1, syntax_kind::call, {}, &abs_fn}, {enclosed()});
        if (!tokens_.next_is(tk::name)) tokens_.fail_missing_operand();
        const std::size_t begin = tokens_.position();
        const token& name = tokens_.take();
        if (is_definition_ && name.name.size() == 1) return arguments_[name.name == "a" ? 0 : 1];
        const std::optional<builtin> meaning = find_builtin(split_module(name.name));
        const bool is_callable = meaning && meaning->arity > 0;
        if (const subformula* defined = find_defined(name, meaning)) return use(name, *defined, is_callable);
        if (!meaning) {
            tokens_.fail(name, "unknown name '" + tokens_.text(begin, begin + 1) + "'; " +
                                   advice_on_unknown(name.name, scope_.names, tokens_.next_is(tk::open)));
        }
        if (is_callable) return call(begin);
        const int constant = apply(*meaning, {});
        note_if_infinite(name, constant);
        return constant;
    }

    int number(const literal& value) {
        const int decimal = scope_.add({syntax_kind::number, {}, value.digits, value.exponent});
        if (value.binary_exponent == 0) return decimal;
        const int two = number({"2"});
        const int scale = combine(syntax_kind::power, two, number({std::to_string(std::abs(value.binary_exponent))}));
        return combine(value.binary_exponent > 0 ? syntax_kind::multiply : syntax_kind::divide, decimal, scale);
    }

    /// Brackets, bars or a superscript. Only where `more` is given may they hold a list; it receives the later items.
    int enclosed(std::vector<int>* more = nullptr, std::size_t* decimal_comma = nullptr) {
        const std::size_t opener = tokens_.position();
        const bool was_in_bars = in_bars_;
        descend();
        in_bars_ = tokens_.take().kind == tk::bar;
        const int first = sum();
        while (more != nullptr && tokens_.next_is(tk::comma)) {
            if (tokens_.may_be_decimal_comma(tokens_.position())) *decimal_comma = tokens_.position();
            tokens_.take();
            more->push_back(sum());
        }
        tokens_.close(opener);
        in_bars_ = was_in_bars;
        --depth_;
        return first;
    }

    /// The variable or parameter that a name means. As in Fortran, X means x, unless the formula has both.
    const subformula* find_defined(const token& name, const std::optional<builtin>& rival) {
        if (is_definition_) return nullptr;
        auto found = scope_.meanings.find(name.name);
        if (found == scope_.meanings.end()) {
            const std::string lowered = lower_case(name.name);
            if (rival && (rival->arity == 0 || tokens_.next_is(tk::open))) return nullptr;
            if (scope_.names_by_lower_case.count(lowered) != 1) return nullptr;
            found = scope_.meanings.find(scope_.names_by_lower_case.find(lowered)->second);
        }
        const std::string& earlier = spellings_.try_emplace(found->first, name.name).first->second;
        if (earlier != name.name) {
            tokens_.fail(name, "both " + earlier + " and " + name.name + " occur, but only " + found->first +
                                   " is defined; use one spelling, or define the other with --let");
        }
        return &found->second;
    }

    int use(const token& name, const subformula& defined, bool is_also_function) {
        if (tokens_.next_is(tk::open) && is_also_function) {
            tokens_.fail(name, name.name + " is both a function and a name that you defined; write " + name.name +
                                   "*(...) for a product, or choose another name");
        }
        if (tokens_.first_character(tokens_.peek()) == '[' && !tokens_.is_spaced()) {
            tokens_.fail(tokens_.peek(), "there are no arrays; for a product write " + name.name + "*[...]");
        }
        if (defined.uses_variable && !rules_.allows_variable) {
            tokens_.fail(name, "this must be a constant, so it cannot depend on the variable " + scope_.names.front());
        }
        found_.uses_variable |= defined.uses_variable;
        reach(name, depth_ + defined.nesting + (rules_.is_parameter ? 1 : 0));
        note_if_infinite(name, defined.root);
        return defined.root;
    }

    int call(std::size_t name) {
        const std::optional<int> exponent = function_exponent(name);
        std::vector<int> arguments(1);
        std::size_t decimal_comma = 0;
        const std::size_t opener = tokens_.position();
        const int first = tokens_.next_is(tk::open) ? enclosed(&arguments, &decimal_comma) : bare_argument(name);
        arguments.front() = first;
        const auto count = static_cast<int>(arguments.size());
        const builtin function = find_builtin(split_module(tokens_.at(name).name), count).value_or(builtin{});
        const bool is_log = function.callee == &log_fn;
        const bool base_first = tokens_.first_character(tokens_.at(opener)) == '[';  // Mathematica's Log[b, x]
        const bool base_last = !split_module(tokens_.at(name).name).module.empty();  // Python's math.log(x, b)
        const bool has_base = is_log && count == 2 && (base_first || base_last);
        if (count > function.arity && !has_base && decimal_comma != 0) tokens_.fail_decimal_comma(decimal_comma);
        const bool is_variadic = function.callee != nullptr && function.callee->is_variadic;
        int value = -1;
        if (has_base) {
            value = apply({2, syntax_kind::number, base_first ? "log(b)/log(a)" : "log(a)/log(b)"}, arguments);
        } else if (is_log && count == 2) {
            tokens_.fail(tokens_.at(name), "log(a, b) is ambiguous; write log(a)/log(b) or log(b)/log(a)");
        } else if (count == function.arity || (is_variadic && count > 2)) {
            value = apply(function, std::move(arguments));
        } else {
            constexpr std::array wanted{"no argument", "one argument", "two arguments", "three arguments",
                                        "four arguments"};
            const bool has_order = function.arity > 1 && function.callee != nullptr;
            tokens_.fail(tokens_.at(name),
                         tokens_.text(name, name + 1) + " takes " + wanted.at(function.arity) + ", not " +
                             std::to_string(count) +
                             (has_order ? "; they are " + std::string(function.callee->arguments) : ""));
        }
        return exponent ? combine(syntax_kind::power, value, *exponent) : value;
    }

    /// The 2 of sin^2(x) or sin²x.
    std::optional<int> function_exponent(std::size_t name) {
        const bool raised = tokens_.accept(tk::raise);
        if (!raised && !tokens_.accept(tk::power)) return std::nullopt;
        const token& exponent = tokens_.take();
        if (exponent.kind != tk::number || (raised && !tokens_.accept(tk::lower))) {
            const std::string function = tokens_.text(name, name + 1);
            tokens_.fail(exponent, "this power of " + function + " is ambiguous; write " + function +
                                       "(x)^p for a power of its value, or name the inverse function, as in asin(x)");
        }
        return number(exponent.number);
    }

    /// The x of sin x or √x. It is taken only where every reader would end the argument there.
    int bare_argument(std::size_t name) {
        const std::size_t begin = tokens_.position();
        if (!factor_follows() || is_function(tokens_.peek())) {
            const std::string function = tokens_.text(name, name + 1);
            tokens_.fail(tokens_.at(name), function + " is a function; write " + function + "(...)");
        }
        const int argument = primary();
        const bool power_follows = tokens_.next_is(tk::power) || tokens_.next_is(tk::raise);
        if (tokens_.at(begin).kind == tk::bar && !power_follows) return argument;
        // Text copied from a page loses the bar of a root, so a sum may have stood under it.
        const bool is_root = tokens_.at(name).name == "√" || tokens_.at(name).name == "∛";
        const bool sum_follows = tokens_.next_is(tk::plus) || tokens_.next_is(tk::minus);
        const bool product_follows = tokens_.next_is(tk::times) || tokens_.next_is(tk::divide);
        if (power_follows || (factor_follows() && !is_function(tokens_.peek())) ||
            (is_root ? sum_follows : product_follows && !is_function(tokens_.peek(1)))) {
            tokens_.fail_unclear_argument(name, begin);
        }
        return argument;
    }

    int apply(const builtin& function, std::vector<int> arguments) {
        if (!function.definition.empty()) {
            for (const int argument : arguments) {
                if (function.definition != "a") require_finite(argument);
            }
            return reader({function.definition, "a definition"}, scope_, std::move(arguments)).read().root;
        }
        const auto add = [&](std::vector<int> operands) {
            for (const int operand : operands) require_finite(operand);
            return scope_.add({.kind = function.kind, .operands = std::move(operands), .callee = function.callee});
        };
        if (static_cast<int>(arguments.size()) == function.arity) return add(std::move(arguments));
        // Pairing from a queue keeps the min or max of many arguments shallow.
        for (std::size_t i = 0; i + 1 < arguments.size(); i += 2)
            arguments.push_back(add({arguments[i], arguments[i + 1]}));
        return arguments.back();
    }

    int combine(syntax_kind kind, int first, int second) {
        require_finite(first);
        require_finite(second);
        return scope_.add({kind, {first, second}});
    }

    void note_if_infinite(const token& name, int node) {
        if (!scope_.is_infinite(node)) return;
        infinity_ = &name;
        if (!rules_.allows_infinity) require_finite(node);
    }

    void require_finite(int node) const {
        if (scope_.is_infinite(node)) tokens_.fail(*infinity_, "infinity can only be a whole limit: inf or -inf");
    }

    void descend() { reach(tokens_.peek(), ++depth_); }

    void reach(const token& place, int depth) {
        if (depth > max_nesting) tokens_.fail(place, "the nesting is deeper than the limit of 500");
        found_.nesting = std::max(found_.nesting, depth);
    }

    bool factor_follows() const {
        return tokens_.next_is(tk::number) || tokens_.next_is(tk::name) || tokens_.next_is(tk::open) ||
               (tokens_.next_is(tk::bar) && !in_bars_);
    }

    bool is_function(const token& item) const {
        return item.kind == tk::name && !scope_.meanings.contains(item.name) &&
               find_builtin(split_module(item.name)).value_or(builtin{}).arity > 0;
    }

    /// 1½ is not a product.
    static bool is_fraction_sign(const token& item) {
        return item.name == "½" || item.name == "⅓" || item.name == "¼" || item.name == "¾";
    }

    token_stream tokens_;
    scope& scope_;
    formula_rules rules_;
    std::vector<int> arguments_;
    bool is_definition_ = false;
    subformula found_;
    std::map<std::string, std::string> spellings_;  ///< How this formula spells each defined name.
    const token* infinity_ = nullptr;               ///< The latest name that stood for infinity.
    int depth_ = 0;
    bool in_bars_ = false;  ///< A bar would close, not open.
};

}  // namespace

subformula read_formula(const source_text& source, scope& names, formula_rules rules) {
    if (source.spelling({0, source.size()}).find_first_not_of(' ') == std::string::npos) {
        throw invalid_input(source.role() + " is empty");
    }
    return reader(source, names, rules).read();
}

}  // namespace antiquad::detail
