// Names in LaTeX: letters, the letters that stand for special functions, and how far an argument without brackets runs.

#include <algorithm>

#include "syntax/latex/reader.hpp"

namespace antiquad::detail {
namespace {

using tk = token_kind;

/// A symbol, with or without an order as its subscript, and with so many parameters in a bracketed superscript. The
/// function takes the order, those parameters, and then the arguments.
struct notation {
    std::string_view symbol;
    bool has_order;
    std::size_t parameters;
    std::string_view function;
};

constexpr notation notations[] = {
    {"J", true, 0, "besselj"},         {"Y", true, 0, "bessely"},    {"I", true, 0, "besseli"},
    {"K", true, 0, "besselk"},         {"P", true, 0, "legendre"},   {"P", true, 2, "jacobi"},
    {"T", true, 0, "chebyt"},          {"U", true, 0, "chebyu"},     {"H", true, 0, "hermite"},
    {"L", true, 0, "laguerre"},        {"L", true, 1, "laguerre"},   {"C", true, 1, "gegenbauer"},
    {"E", true, 0, "expint"},          {"Li", true, 0, "polylog"},   {"psi", true, 0, "polygamma"},
    {"psi", false, 1, "polygamma"},    {"psi", false, 0, "digamma"}, {"Gamma", false, 0, "gamma"},
    {"gamma", false, 0, "lowergamma"}, {"zeta", false, 0, "zeta"},   {"B", false, 0, "beta"},
    {"beta", false, 0, "beta"},        {"W", false, 0, "lambertw"},  {"U", false, 0, "hyperu"},
    {"li", false, 0, "logint"},        {"sh", false, 0, "sinh"},     {"ch", false, 0, "cosh"},
    {"th", false, 0, "tanh"},
};

/// Symbols without a subscript that authors use in more than one way.
constexpr std::pair<std::string_view, std::string_view> contested_symbols[] = {
    {"K", "\\operatorname{ellipk}(k^2) for the modulus k, or \\operatorname{ellipk}(m) for the parameter m"},
    {"E", "\\operatorname{ellipe}(k^2) for the modulus k, or \\operatorname{ellipe}(m) for the parameter m"},
    {"Li", "\\operatorname{Li}_2 for the dilogarithm, or \\operatorname{li} for the logarithmic integral"},
    {"si", "\\operatorname{Si}(x), or \\operatorname{Si}(x) - \\pi/2"},
};

constexpr std::string_view invertible_functions = "sin cos tan cot sec csc sinh cosh tanh coth sech csch";

bool has_notation(const std::string& symbol) {
    return std::ranges::find(notations, symbol, &notation::symbol) != std::end(notations);
}

}  // namespace

/// The parameter or variable at `letter`, which is then passed over. \alpha may be α, and a_1 may be a1.
std::optional<int> latex_reader::defined(std::size_t letter) {
    auto [name, end] = subscripted_name(tokens_, letter);
    std::string joined = name.name;
    std::erase(joined, '_');
    for (const std::string& spelling : {std::string(name.name), joined, greek_letter(name.name)}) {
        if (!nodes_.is_defined(spelling)) continue;
        name.name = spelling;
        tokens_.seek(end);
        return nodes_.defined(name, tokens_.peek().bracket == '(', false);
    }
    return std::nullopt;
}

bool latex_reader::function_follows() const {
    const token& name = tokens_.peek();
    if (name.kind != tk::name || nodes_.is_defined(subscripted_name(tokens_, tokens_.position()).first.name))
        return false;
    if (!is_one_letter(name)) return has_notation(name.name) || nodes_.find(name, "", 0).value_or(builtin{}).arity > 0;
    std::size_t next = tokens_.position() + 1;
    for (int script = 0; script < 2 && (tokens_.at(next).kind == tk::power || tokens_.at(next).is_mark("_"));
         ++script) {
        next = tokens_.group_end(next + 1);
    }
    if (tokens_.at(next).bracket == '{') ++next;
    return has_notation(name.name) && (tokens_.at(next).bracket == '(' || tokens_.at(next).is_mark("'"));
}

int latex_reader::named() {
    if (function_follows()) return call();
    const std::size_t letter = tokens_.position();
    if (const std::optional<int> value = defined(letter)) return *value;
    const token name = subscripted_name(tokens_, letter).first;
    tokens_.take();
    if (name.name == "gamma") return nodes_.call("euler", {}, name);
    const bool may_be_constant = !is_one_letter(tokens_.at(letter)) || is_among(name.name, "e i pi");
    const std::optional<builtin> constant = may_be_constant ? nodes_.find(name, "", 0) : std::nullopt;
    if (constant) return nodes_.call(name, *constant, {});
    if (!is_one_letter(tokens_.at(letter))) nodes_.fail_unknown(name, true);
    tokens_.fail(name, "unknown name '" + tokens_.text(letter, letter + 1) + "'; the variable is " + nodes_.variable() +
                           ", and --let " + name.name + "=FORMULA defines a parameter");
}

int latex_reader::call() {
    const std::size_t position = tokens_.position();
    const token& head = tokens_.take();
    long primes = 0;
    for (; tokens_.peek().is_mark("'"); tokens_.take()) ++primes;
    const scripts written = take_scripts();
    std::string name = head.name;
    std::vector<int> parameters;
    std::optional<int> exponent;
    if (primes > 0) {
        parameters.push_back(nodes_.integer(primes));
    } else if (tokens_.text(written.upper.begin, written.upper.end) == "-1") {
        if (name != "erf" && !is_among(name, invertible_functions)) {
            tokens_.fail(head, "this power -1 is ambiguous; write a fraction, or name the inverse function");
        }
        name = name == "erf" ? "erfinv" : "a" + name;
    } else if (!tokens_.items(written.upper, U"(").empty()) {
        parameters = listed({written.upper.begin + 1, written.upper.end - 1});
    } else if (written.upper.end != 0) {
        if (written.lower.end != 0 && is_among(name, "P L C")) {
            tokens_.fail(head, "this superscript is ambiguous; write " + name + "_n^{(a)}(x) for a parameter, or " +
                                   name + "_n(x)^a for a power");
        }
        exponent = inner(written.upper);
    }
    if (primes > 0 && (name != "psi" || written.upper.end != 0))
        tokens_.fail(head, "derivatives are not read, but for those of \\psi");
    nodes_.descend(head);
    std::vector<int> arguments = call_arguments(position);
    nodes_.ascend();
    const int value = apply(head, name, written.lower, std::move(parameters), std::move(arguments));
    return exponent ? nodes_.combine(syntax_kind::power, value, *exponent) : value;
}

int latex_reader::apply(const token& head, const std::string& name, token_range order, std::vector<int> parameters,
                        std::vector<int> arguments) {
    const std::string written_order = tokens_.text(order.begin, order.end);
    const bool has_order = order.end != 0 && !(name == "W" && written_order == "0");
    if (name == "log" && has_order && arguments.size() == 1 && parameters.empty())
        return nodes_.logarithm(arguments[0], inner(order), head);
    for (const auto& [symbol, readings] : contested_symbols) {
        if (name == symbol && !has_order) tokens_.fail(head, name + " is ambiguous; write " + std::string(readings));
    }
    const auto* known = std::ranges::find_if(notations, [&](const notation& each) {
        return each.symbol == name && each.has_order == has_order && each.parameters == parameters.size();
    });
    if (known == std::end(notations) && (has_order || !parameters.empty() || is_one_letter(head))) {
        tokens_.fail(head, "no function is known in this notation; name it, as in \\operatorname{besselj}(0,x)");
    }
    std::string_view function = known == std::end(notations) ? name : known->function;
    if (function == "gamma" && arguments.size() == 2) function = "uppergamma";
    if (function == "laguerre" && parameters.empty()) parameters.push_back(nodes_.integer(0));
    if (has_order) parameters.insert(parameters.begin(), inner(order));
    parameters.insert(parameters.end(), arguments.begin(), arguments.end());
    return nodes_.call(function, std::move(parameters), head);
}

/// {}_2F_1(a, b; c; x)
int latex_reader::hypergeometric() {
    if (tokens_.accept(tk::open)) tokens_.take();
    const token& start = tokens_.peek();
    const token_range upper = take_scripts().lower;
    if (!tokens_.peek().is_name("F")) tokens_.fail(start, "this subscript has no base");
    const token& head = tokens_.take();
    const token_range lower = take_scripts().lower;
    const std::string name = "hyp" + tokens_.text(upper.begin, upper.end) + "f" + tokens_.text(lower.begin, lower.end);
    if (!is_among(name, "hyp0f1 hyp1f1 hyp2f1") || tokens_.peek().bracket != '(') {
        tokens_.fail(
            head, "of the hypergeometric functions, these are read: {}_0F_1(;b;x), {}_1F_1(a;b;x), {}_2F_1(a,b;c;x)");
    }
    token_range held = tokens_.inside(tokens_.position());
    tokens_.seek(held.end + 1);
    if (tokens_.at(held.begin).is_mark(";")) ++held.begin;
    return nodes_.call(name, listed(held), head);
}

/// Formulas between commas or semicolons.
std::vector<int> latex_reader::listed(token_range range) {
    std::vector<int> values;
    for (token_range part : tokens_.split(range)) {
        while (const std::optional<std::size_t> cut = tokens_.find(part, ";")) {
            values.push_back(inner({part.begin, *cut}));
            part.begin = *cut + 1;
        }
        values.push_back(inner(part));
    }
    return values;
}

std::vector<int> latex_reader::call_arguments(std::size_t head) {
    if (!factor_follows() && !tokens_.next_is(tk::minus))
        tokens_.fail(tokens_.at(head), tokens_.text(head, head + 1) + " needs an argument");
    const token_range next{tokens_.position(), tokens_.group_end(tokens_.position())};
    const token_range brackets = unbraced(next);
    if (tokens_.items(brackets, U"([⦃").empty()) return {bare_argument(head)};
    nodes_.ascend();  // The brackets count the level.
    std::vector<int> arguments = listed({brackets.begin + 1, brackets.end - 1});
    nodes_.descend(tokens_.at(head));
    tokens_.seek(next.end);
    // Tables write \sin(2n+1)x for the sine of the whole product.
    if (is_among(tokens_.at(head).name, "sin cos") && is_one_letter(tokens_.peek()) && !tokens_.is_spaced() &&
        nodes_.is_defined(tokens_.peek().name) && nodes_.is_constant(arguments[0])) {
        tokens_.fail_unclear_argument(head, next.begin);
    }
    return arguments;
}

int latex_reader::bare_argument(std::size_t head) {
    const std::size_t begin = tokens_.position();
    const bool is_closed = tokens_.next_is(tk::open) || tokens_.next_is(tk::bar) || function_follows();
    if (tokens_.peek().bracket == '{' && tokens_.at(tokens_.group_end(begin)).kind == tk::power) {
        tokens_.seek(tokens_.group_end(begin));
        tokens_.fail_unclear_argument(head, begin);
    }
    int value = signed_factor();
    bool is_constant = nodes_.is_constant(value);
    while ((!is_closed || is_constant) && argument_goes_on(head, begin, is_constant)) {
        const int factor = power();
        is_constant = is_constant && nodes_.is_constant(factor);
        value = nodes_.combine(syntax_kind::multiply, value, factor);
    }
    if (holds_differential({begin, tokens_.position()}))
        tokens_.fail(tokens_.at(head), "put brackets around the argument");
    return value;
}

/// As in print, \sin 2\pi x takes all three factors, and \sin x \cos x or \ln x \, \sqrt{1-x} only the x.
bool latex_reader::argument_goes_on(std::size_t head, std::size_t begin, bool is_constant) const {
    const std::size_t next = tokens_.position();
    if (tokens_.next_is(tk::divide)) {
        const bool is_quotient_of_calls = tokens_.peek(1).kind == tk::name && !is_one_letter(tokens_.peek(1));
        if (!is_quotient_of_calls) tokens_.fail_unclear_argument(head, begin);
    }
    const bool is_exponential = tokens_.peek().is_name("e") && tokens_.peek(1).kind == tk::power;
    const bool is_operator = tokens_.next_is(tk::mark) && !is_among(tokens_.peek().name, "frac sqrt");
    if (!factor_follows() || at_differential() || function_follows() || is_exponential || is_operator) return false;
    if (holds_differential({next, tokens_.group_end(next + (tokens_.next_is(tk::mark) ? 1 : 0))})) return false;
    const std::string gap = tokens_.source().spelling({tokens_.at(next - 1).span.end, tokens_.peek().span.begin});
    const bool is_set_apart = gap.find_first_of("\\~") != std::string::npos && gap.find("\\left") == std::string::npos;
    if (!is_constant && (is_set_apart || tokens_.next_is(tk::mark))) return false;
    const bool is_letter = is_one_letter(tokens_.peek());
    const bool is_logarithm = is_among(tokens_.at(head).name, "ln log");
    if (is_constant ? !is_set_apart && !tokens_.next_is(tk::number) && (is_letter || !is_logarithm)
                    : is_letter && gap.empty())
        return true;
    tokens_.fail_unclear_argument(head, begin);
}

}  // namespace antiquad::detail
