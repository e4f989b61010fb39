// Numbers, operators, names and calls. Conditions, sums and integrals are in builder_forms.cpp.

#include "syntax/builder.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "algebra/function.hpp"
#include "syntax/grammar.hpp"

namespace antiquad::detail {
namespace {

/// Called with brackets while a parameter has the name, these could be the function or a product. The list is closed:
/// any later function yields to a parameter.
constexpr std::string_view contested_names =
    "gamma Γ zeta ζ psi ψ ln j0 j1 y0 y1 i0 i1 k0 k1 jn jv yn yv iv kn kv power square";

/// Whether a built-in comes before a user's name that differs from it in letter case.
bool is_established(const std::string& name, const builtin& meaning) {
    return meaning.kind == syntax_kind::infinity || is_among(lower_case(name), contested_names) ||
           is_reserved(meaning.callee != nullptr ? meaning.callee->name() : lower_case(name));
}

}  // namespace

void formula_builder::see_only(const std::vector<int>& arguments) {
    is_definition_ = true;
    for (const int argument : arguments)
        bound_.emplace_back(std::string{static_cast<char>('a' + bound_.size())}, argument);
}

subformula formula_builder::finish(int root) {
    require_proper_ray(root);
    found_.root = root;
    return found_;
}

int formula_builder::number(const literal& value) {
    const int decimal = scope_.add({syntax_kind::number, {}, value.digits, value.exponent});
    if (value.binary_exponent == 0) return decimal;
    const int two = integer(2);
    const int scale = combine(syntax_kind::power, two, integer(std::abs(value.binary_exponent)));
    return combine(value.binary_exponent > 0 ? syntax_kind::multiply : syntax_kind::divide, decimal, scale);
}

int formula_builder::integer(long value) {
    const int size = scope_.add({.digits = std::to_string(std::abs(value))});
    return value < 0 ? negate(size) : size;
}

int formula_builder::imaginary_unit() {
    scope_.may_be_complex = true;
    return scope_.add({syntax_kind::imaginary_unit});
}

int formula_builder::negate(int operand) {
    if (scope_.is_infinite(operand) && node(operand).kind == syntax_kind::negate) return node(operand).operands[0];
    const int result = scope_.add({syntax_kind::negate, {operand}});
    if (rays_.contains(operand)) rays_.insert(result);
    return result;
}

int formula_builder::combine(syntax_kind kind, int first, int second) {
    const bool is_ray = rules_.allows_ray && is_unbounded(first) != is_unbounded(second) &&
                        kind != syntax_kind::power && (kind != syntax_kind::divide || is_unbounded(first));
    if (!is_ray) {
        require_finite(first);
        require_finite(second);
    }
    const int result = scope_.add({kind, {first, second}});
    if (is_ray) rays_.insert(result);
    return result;
}

bool formula_builder::is_defined(const std::string& name) const {
    return std::ranges::any_of(bound_, [&](const auto& entry) { return entry.first == name; }) ||
           (!is_definition_ && scope_.meanings.contains(name));
}

std::optional<int> formula_builder::defined(const token& name, bool is_called, bool folds_case) {
    const auto local =
        std::find_if(bound_.rbegin(), bound_.rend(), [&](const auto& entry) { return entry.first == name.name; });
    const subformula* meaning = local == bound_.rend() ? find_defined(name, is_called, folds_case) : nullptr;
    if (local == bound_.rend() && meaning == nullptr) return std::nullopt;
    if (is_called && is_among(lower_case(name.name), contested_names) && name.name.size() > 1) {
        fail(name, name.name + " is both a function and a name that you defined; write " + name.name +
                       "*(...) for a product, or choose another name");
    }
    if (meaning == nullptr) return local->second;
    if (meaning->uses_variable && !rules_.allows_variable) {
        fail(name, "this must be a constant, so it cannot depend on the variable " + scope_.names.front());
    }
    found_.uses_variable |= meaning->uses_variable;
    reach(name, depth_ + meaning->nesting + (rules_.is_parameter ? 1 : 0));
    note_if_infinite(name, meaning->root);
    return meaning->root;
}

const subformula* formula_builder::find_defined(const token& name, bool is_called, bool folds_case) {
    if (is_definition_) return nullptr;
    auto found = scope_.meanings.find(name.name);
    if (found == scope_.meanings.end()) {
        const std::string lowered = lower_case(name.name);
        if (!folds_case || scope_.names_by_lower_case.count(lowered) != 1) return nullptr;
        const std::optional<builtin> rival = find(name, "", 0);
        if (rival && (rival->arity == 0 || is_called) && is_established(name.name, *rival)) return nullptr;
        found = scope_.meanings.find(scope_.names_by_lower_case.find(lowered)->second);
    }
    const std::string& earlier = spellings_.try_emplace(found->first, name.name).first->second;
    if (earlier != name.name) {
        fail(name, "both " + earlier + " and " + name.name + " occur, but only " + found->first +
                       " is defined; use one spelling, or define the other with --let");
    }
    return &found->second;
}

std::optional<builtin> formula_builder::find(const token& name, std::string_view dialect, int arity) const {
    if (is_among(name.name, "i I %i ⅈ sympy.I sp.I mp.j mpmath.j") ||
        (name.name == "j" && is_among(dialect, "mpmath matlab"))) {
        return builtin{0, syntax_kind::imaginary_unit};
    }
    if (name.name.starts_with('%')) return find_builtin({"", name.name == "%gamma" ? "euler" : name.name.substr(1)}, 0);
    const qualified_name written = split_module(name.name);
    try {
        if (written.module.empty() && !dialect.empty()) {
            if (auto found = find_builtin({std::string(dialect), written.name}, arity)) return found;
        }
        return find_builtin(written, arity);
    } catch (const invalid_input& refusal) {
        fail(name, refusal.what());
    }
}

void formula_builder::fail_unknown(const token& name, bool is_called) const {
    std::vector<std::string> known = scope_.names;
    for (const auto& entry : bound_) known.push_back(entry.first);
    fail(name, "unknown name '" + source_.excerpt(name.span) + "'; " + advice_on_unknown(name.name, known, is_called));
}

int formula_builder::call(const token& name, const builtin& function, std::vector<int> arguments) {
    const auto count = static_cast<int>(arguments.size());
    if (count != function.arity && !(count > 2 && function.callee != nullptr && function.callee->is_variadic)) {
        constexpr std::array wanted{"no argument", "one argument", "two arguments", "three arguments",
                                    "four arguments"};
        const bool has_order = function.arity > 1 && function.callee != nullptr;
        fail(name, source_.excerpt(name.span) + " takes " + wanted.at(function.arity) + ", not " +
                       std::to_string(count) +
                       (has_order ? "; they are " + std::string(function.callee->arguments) : ""));
    }
    if (function.kind == syntax_kind::imaginary_unit) return imaginary_unit();
    if (function.definition == "a") return arguments.front();  // As in float('inf').
    for (const int argument : arguments) require_finite(argument);
    if (!function.definition.empty()) return read_definition(function.definition, scope_, arguments);
    const auto add = [&](std::vector<int> operands) {
        return scope_.add({.kind = function.kind, .operands = std::move(operands), .callee = function.callee});
    };
    if (count == function.arity) {
        const int result = add(std::move(arguments));
        note_if_infinite(name, result);
        return result;
    }
    // Pairing from a queue keeps the min or max of many arguments shallow.
    for (std::size_t i = 0; i + 1 < arguments.size(); i += 2)
        arguments.push_back(add({arguments[i], arguments[i + 1]}));
    return arguments.back();
}

int formula_builder::call(std::string_view name, std::vector<int> arguments, const token& place) {
    const token named{token_kind::name, place.span, std::string(name)};
    const std::optional<builtin> function = find(named, "", static_cast<int>(arguments.size()));
    if (!function) fail_unknown(named, true);
    return call(named, *function, std::move(arguments));
}

int formula_builder::factorial(int operand, const token& place) {
    return call("gamma", {combine(syntax_kind::add, operand, integer(1))}, place);
}

int formula_builder::logarithm(int operand, int base, const token& place) {
    const int numerator = call("log", {operand}, place);
    return combine(syntax_kind::divide, numerator, call("log", {base}, place));
}

void formula_builder::note_if_infinite(const token& name, int index) {
    if (!scope_.is_infinite(index)) return;
    infinity_column_ = name.span.begin;
    if (!rules_.allows_infinity) require_finite(index);
}

void formula_builder::require_finite(int index) const {
    if (is_unbounded(index)) source_.fail(infinity_column_, "infinity can only be a whole limit: inf or -inf");
}

void formula_builder::require_proper_ray(int index) const {
    if (rays_.contains(index) && !scope_.may_be_complex) require_finite(index);
}

void formula_builder::reach(const token& place, int depth) {
    if (depth > max_nesting) fail(place, "the nesting is deeper than the limit of 500");
    found_.nesting = std::max(found_.nesting, depth);
}

}  // namespace antiquad::detail
