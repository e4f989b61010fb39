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
    "sech csch coth asinh acosh atanh sinc abs sign floor ceil "
    "pow min max besselj bessely besseli besselk";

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
    {1, "a^2", "square sqr"},
    {1, "sign(a)", "signum"},
    {1, "coth(a)", "cotanh"},
    {1, "2^a", "exp2"},
    {1, "besselj(0,a)", "j0 bessel_j0"},
    {1, "besselj(1,a)", "j1 bessel_j1"},
    {1, "bessely(0,a)", "y0 bessel_y0"},
    {1, "bessely(1,a)", "y1 bessel_y1"},
    {1, "besseli(0,a)", "i0"},
    {1, "besseli(1,a)", "i1"},
    {1, "besselk(0,a)", "k0"},
    {1, "besselk(1,a)", "k1"},
    {1, "expint(1,a)", "e1 exp1 eint1 expint"},
    {1, "exp(a^2)*erfc(a)", "erfcx"},
    {1, "erfinv(1-a)", "erfcinv inverseerfc"},
    {1, "sqrt(pi)/2*exp(-a^2)*erfi(a)", "dawson dawsn dawsonf"},
    {1, "polygamma(1,a)", "trigamma"},
    {1, "lgamma(a)", "lngamma"},
    {1, "polylog(2,1-a)", "spence"},
    {1, "ellipk(1-a)", "ellipkm1"},
    {1, "ellipk(a^2)", "ellk"},
    {1, "ellipe(a^2)", "elle"},
    {1, "sign(a)*floor(abs(a))", "trunc fix integerpart"},
    {1, "a-trunc(a)", "fractionalpart"},
    {1, "ceil((1+sign(a))/2)", "unitstep"},
    {2, "(1+sign(a))/2+(b-1/2)*(1-sign(a)^2)", "heaviside"},
    {2, "a-b*trunc(a/b)", "rem fmod"},
    {2, "lgamma(a)+lgamma(b)-lgamma(a+b)", "betaln"},
    {2, "uppergamma(a,b)*rgamma(a)", "gammaincc gammaregularized"},
    {2, "gamma(b+1)*binomial(a+b-1,b)", "pochhammer poch rf"},
    {2, "laguerre(a,0,b)", "laguerre laguerrel eval_laguerre"},
    {2, "a/b", "rational"},
    {2, "sqrt(a^2+b^2)", "hypot"},
};

/// A meaning that a name has in some languages only. Here its letter case counts.
struct home_meaning {
    std::string_view homes;  ///< Modules and dialects. "-" stands for a name that comes with neither.
    derived meaning;
};

constexpr std::string_view scipy_modules = "scipy special scipy.special sp.special";

constexpr home_meaning home_meanings[] = {
    {"- maple mathematica", {2, "uppergamma(a,b)", "Gamma GAMMA Γ"}},
    {"-", {2, "lowergamma(a,b)", "γ"}},
    {"- maple", {2, "expint(a,b)", "Ei"}},
    {"- maple", {2, "atan2(a,b)", "arctan"}},
    {"- maple", {1, "pi/2-atan(a)", "arccot"}},
    {"- maple", {2, "ellipf(asin(a),b^2)", "EllipticF"}},
    {"- maple", {2, "ellipe(asin(a),b^2)", "EllipticE"}},
    {"- maple", {2, "ellippi(a,b^2)", "EllipticPi"}},
    {"maple", {1, "ellipk(a^2)", "EllipticK"}},
    {"maple", {1, "ellipe(a^2)", "EllipticE"}},
    {"maple", {1, "ellipk(1-a^2)", "EllipticCK"}},
    {"maple", {0, "euler", "gamma"}},
    {"maple", {1, "logint(a)", "Li"}},
    {"maple", {1, "a-trunc(a)", "frac"}},
    {"maple matlab", {1, "polylog(2,1-a)", "dilog"}},
    {"maple matlab", {1, "sign(a)*floor(abs(a)+1/2)", "round"}},
    {"matlab", {2, "lowergamma(b,a)*rgamma(b)", "gammainc"}},
    {"- mathematica", {2, "atan2(b,a)", "ArcTan"}},
    {"- mathematica", {3, "a^b*hyp2f1(b,1-c,b+1,a)/b", "Beta"}},
    {"- mathematica", {3, "uppergamma(a,b)-uppergamma(a,c)", "Gamma"}},
    {"mathematica", {1, "a", "Boole"}},
    {"pari", {1, "polylog(2,a)", "dilog"}},
    {"pari", {1, "floor(a+1/2)", "round"}},
    {"- pari", {3, "(2-b)*chebyt(a,c)+(b-1)*chebyu(a,c)", "polchebyshev"}},
    {"mp mpmath", {2, "uppergamma(a,b)", "gammainc"}},
    {"mp mpmath", {3, "uppergamma(a,b)-uppergamma(a,c)", "gammainc"}},
    {"mp mpmath", {2, "mod(a,b)", "fmod"}},
    {"sp sym sympy", {1, "logint(a)-logint(2)", "Li"}},
    {"sp sym sympy", {1, "a", "S"}},
    {"s", {0, "1/2", "Half"}},
    {scipy_modules, {2, "lowergamma(a,b)*rgamma(a)", "gammainc"}},
    {scipy_modules, {3, "c^a*hyp2f1(a,1-b,a+1,c)/(a*beta(a,b))", "betainc"}},
};

/// Names that mean different things in different languages, so that they have no meaning without one.
constexpr std::pair<std::string_view, std::string_view> ambiguous_names[] = {
    {"gammainc",
     "write lowergamma(a,x)/gamma(a) for SciPy's gammainc(a,x) and MATLAB's gammainc(x,a), or uppergamma(a,x) for "
     "mpmath's gammainc(a,x)"},
    {"dilog", "write polylog(2,x) for PARI's, or polylog(2,1-x) for Maple's and MATLAB's"},
    {"Li", "write logint(x) for Maple's, logint(x)-logint(2) for SymPy's, or polylog(s,x) for the polylogarithm"},
};

constexpr std::string_view unnormalised_modules =
    "math cmath mp mpmath sympy sym std std::numbers boost::math mathematica maple pari";
/// In these, sinc(x) is sin(pi x) / (pi x).
constexpr std::string_view normalised_modules = "np numpy jnp torch scipy special scipy.special sp.special matlab";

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

std::optional<builtin> find_at_home(const qualified_name& name, int arity) {
    const std::string_view home = name.module.empty() ? "-" : std::string_view(name.module);
    const bool is_derivative =
        name.name == "Zeta" ? has_word("- maple", home) : name.name == "zeta" && home == "matlab";
    if (is_derivative && arity == 2) return builtin{2, kind::call, {}, &record_named("zeta_derivative", 2)};
    std::optional<builtin> found;
    for (const auto& [homes, meaning] : home_meanings) {
        if (!has_word(homes, home) || !has_word(meaning.names, name.name)) continue;
        if (!found || meaning.arity == arity) found = builtin{meaning.arity, kind::number, meaning.definition};
    }
    return found;
}

std::string_view readings_of(std::string_view name) {
    const auto* entry = std::ranges::find(ambiguous_names, name, [](const auto& item) { return item.first; });
    return entry == std::end(ambiguous_names) ? "" : entry->second;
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
    const std::optional<builtin> at_home = find_at_home(name, arity);
    if ((at_home && at_home->arity == arity) || !readings_of(name.name).empty()) return at_home;
    if (lowered == "sinc" && normalised) return builtin{1, kind::number, "sinc(pi*a)"};
    // sp stands for SciPy or for SymPy, which differ on sinc.
    if (!normalised && !unnormalised && (name.module != "sp" || lowered == "sinc")) return std::nullopt;
    if (const auto found = find_lower_case(lowered, arity)) return found;
    if (name.name.ends_with('f') || name.name.ends_with('l') || name.name.ends_with('q')) {  // C's expf, expl, expq
        const auto found = find_lower_case(std::string_view(name.name).substr(0, name.name.size() - 1), arity);
        if (found && found->arity > 0) return found;
    }
    return at_home;
}

bool is_reserved(std::string_view name) { return has_word(reserved_names, name); }

std::string advice_on_unknown(const std::string& name, const std::vector<std::string>& defined, bool is_called) {
    constexpr std::size_t longest_searched = 40;
    if (name == "sp.sinc") return "write sinc(x) for SymPy's sin(x)/x, or sinc(pi*x) for SciPy's";
    if (const std::string_view readings = readings_of(split_module(name).name); is_called && !readings.empty()) {
        return "it has several meanings: " + std::string(readings);
    }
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
