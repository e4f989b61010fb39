#include "syntax/vocabulary.hpp"

#include <algorithm>
#include <map>

#include "functions/catalogue.hpp"
#include "syntax/source_text.hpp"
#include "syntax/spelling.hpp"

namespace antiquad::detail {
namespace {

using kind = syntax_kind;

/// This list is closed: a name added to it would break the calls that use that name for a parameter.
constexpr std::string_view reserved_names =
    "pi e euler inf sqrt cbrt exp expm1 log log1p log2 log10 sin cos tan sec csc cot asin acos atan sinh cosh tanh "
    "sech "
    "csch coth asinh acosh atanh sinc abs sign floor ceil erf erfc lgamma digamma airyai lambertw ellipk ellipe pow "
    "min "
    "max besselj bessely besseli besselk";

constexpr std::string_view infinity_names = "inf infinity infty oo ∞ huge_val";
constexpr std::string_view power_names = "pow power";

struct derived {
    int arity;
    std::string_view definition;
    std::string_view names;
};

constexpr derived derived_names[] = {
    {0, "pi/2", "m_pi_2"},
    {0, "pi/4", "m_pi_4"},
    {0, "1/pi", "m_1_pi"},
    {0, "2/pi", "m_2_pi"},
    {0, "2/sqrt(pi)", "m_2_sqrtpi"},
    {0, "sqrt(2)", "m_sqrt2"},
    {0, "sqrt(1/2)", "m_sqrt1_2"},
    {0, "log(2)", "m_ln2"},
    {0, "log(10)", "m_ln10"},
    {0, "1/2", "½"},
    {0, "1/3", "⅓"},
    {0, "1/4", "¼"},
    {0, "3/4", "¾"},
    {1, "a", "float mpf dble"},
    {1, "a^2", "square"},
    {1, "2^a", "exp2"},
    {1, "besselj(0,a)", "j0 bessel_j0"},
    {1, "besselj(1,a)", "j1 bessel_j1"},
    {1, "bessely(0,a)", "y0 bessel_y0"},
    {1, "bessely(1,a)", "y1 bessel_y1"},
    {1, "besseli(0,a)", "i0"},
    {1, "besseli(1,a)", "i1"},
    {1, "besselk(0,a)", "k0"},
    {1, "besselk(1,a)", "k1"},
    {2, "a/b", "rational"},
    {2, "sqrt(a^2+b^2)", "hypot"},
};

constexpr std::string_view unnormalised_modules = "math cmath mp mpmath sympy sym std std::numbers boost::math";
/// In these, sinc(x) is sin(pi x) / (pi x).
constexpr std::string_view normalised_modules = "np numpy jnp torch scipy special scipy.special sp.special";

std::string_view first_word(std::string_view list) { return list.substr(0, list.find(' ')); }

bool has_word(std::string_view list, std::string_view word) {
    while (first_word(list) != word) {
        if (first_word(list) == list) return false;
        list.remove_prefix(first_word(list).size() + 1);
    }
    return true;
}

const std::multimap<std::string_view, builtin>& builtins_by_name() {
    static const auto table = [] {
        std::multimap<std::string_view, builtin> names;
        const auto add = [&](std::string_view list, const builtin& meaning) {
            for (; !list.empty(); list.remove_prefix(std::min(first_word(list).size() + 1, list.size()))) {
                names.emplace(first_word(list), meaning);
            }
        };
        for (const function_family& family : catalogue()) {
            for (const function_record* each : family.members) {
                if (!each->help.empty()) add(each->names, {static_cast<int>(each->arity()), kind::call, {}, each});
            }
        }
        add(infinity_names, {0, kind::infinity});
        add(power_names, {2, kind::power});
        for (const derived& entry : derived_names) add(entry.names, {entry.arity, kind::number, entry.definition});
        return names;
    }();
    return table;
}

std::optional<builtin> find_lower_case(std::string_view name, int arity = 1) {
    const auto [first, last] = builtins_by_name().equal_range(name);
    if (first == last) return std::nullopt;
    const auto fitting = std::find_if(first, last, [&](const auto& entry) { return entry.second.arity == arity; });
    return (fitting == last ? first : fitting)->second;
}

std::string nearest_name(const std::string& name, std::vector<std::string> candidates, bool is_called) {
    if (!is_called) candidates.emplace_back("inf");
    for (const function_family& family : catalogue()) {
        for (const function_record* each : family.members) {
            if (!each->help.empty() && is_called == (each->arity() > 0)) candidates.emplace_back(each->name());
        }
    }
    return nearest_spelling(name, candidates);
}

/// The readings of two names run together: ax, sinx, xexp, x2.
std::string split_reading(const std::string& name, const std::vector<std::string>& defined, bool is_called) {
    const auto is_value = [&](const std::string& part) {
        return part == "pi" || part == "e" || std::ranges::find(defined, part) != defined.end();
    };
    const auto is_function = [](const std::string& part) {
        return find_lower_case(part).value_or(builtin{}).arity > 0;
    };
    for (std::size_t cut = name.size() - 1; cut > 0; --cut) {
        std::string head = name.substr(0, cut);
        const std::string tail = name.substr(cut);
        if (is_function(head) && is_value(tail) && !is_called) return head.append("(").append(tail).append(")");
        if (!is_value(head)) continue;
        if (is_called ? is_function(tail) : is_value(tail)) return head.append("*").append(tail);
        if (!std::ranges::all_of(tail, is_digit)) continue;
        return (head + "^").append(tail).append(" or ").append(head).append("*").append(tail);
    }
    return "";
}

}  // namespace

qualified_name split_module(std::string_view name) {
    const std::size_t joint = name.find_last_of(".:");
    if (joint == std::string_view::npos) return {"", std::string(name)};
    return {lower_case(name.substr(0, name[joint] == ':' ? joint - 1 : joint)), std::string(name.substr(joint + 1))};
}

std::optional<builtin> find_builtin(const qualified_name& name, int arity) {
    const std::string lowered = lower_case(name.name);
    const bool normalised = has_word(normalised_modules, name.module);
    const bool unnormalised = name.module.empty() || has_word(unnormalised_modules, name.module);
    if (lowered == "sinc" && normalised) return builtin{1, kind::number, "sinc(pi*a)"};
    // sp stands for SciPy or for SymPy, which differ on sinc.
    if (!normalised && !unnormalised && (name.module != "sp" || lowered == "sinc")) return std::nullopt;
    if (const auto found = find_lower_case(lowered, arity)) return found;
    if (name.name.ends_with('f') || name.name.ends_with('l') || name.name.ends_with('q')) {  // C's expf, expl, expq
        const auto found = find_lower_case(std::string_view(name.name).substr(0, name.name.size() - 1), arity);
        if (found && found->arity > 0) return found;
    }
    return std::nullopt;
}

bool is_reserved(std::string_view name) { return has_word(reserved_names, name); }

std::string advice_on_unknown(const std::string& name, const std::vector<std::string>& defined, bool is_called) {
    constexpr std::size_t longest_searched = 40;
    if (name == "sp.sinc") return "write sinc(x) for SymPy's sin(x)/x, or sinc(pi*x) for SciPy's";
    if (lower_case(name) == "nan") return "a number is missing here";
    if (name == "lg") return "write log10 or log2";
    if (name == "d" + defined.front()) return "give the integrand without it";
    if (name.size() <= longest_searched) {
        const std::string bare = split_module(name).name;
        std::string reading = split_reading(bare, defined, is_called);
        if (reading.empty()) reading = nearest_name(bare, defined, is_called);
        if (!reading.empty()) return "did you mean " + reading + "?";
    }
    if (is_called) return "'antiquad --help' lists the functions";
    return "the variable is " + defined.front() + " (--var names another), and --let NAME=FORMULA defines a parameter";
}

}  // namespace antiquad::detail
