#include "syntax/vocabulary.hpp"

#include <algorithm>

#include "syntax/source_text.hpp"
#include "syntax/spelling.hpp"

namespace antiquad::detail {
namespace {

using kind = syntax_kind;

/// `names` are separated by spaces, with the main spelling first.
struct primitive {
    syntax_kind kind;
    std::string_view names;
};

constexpr primitive primitives[] = {
    {kind::pi, "pi π m_pi"},
    {kind::e, "e m_e"},
    {kind::euler, "euler eulergamma euler_gamma egamma"},
    {kind::infinity, "inf infinity infty oo ∞ huge_val"},
    {kind::sqrt, "sqrt √ dsqrt"},
    {kind::cbrt, "cbrt ∛ cuberoot"},
    {kind::exp, "exp dexp"},
    {kind::expm1, "expm1"},
    {kind::log, "log ln dlog alog"},
    {kind::log1p, "log1p"},
    {kind::log2, "log2"},
    {kind::log10, "log10 dlog10 alog10"},
    {kind::sin, "sin dsin"},
    {kind::cos, "cos dcos"},
    {kind::tan, "tan dtan tg"},
    {kind::sec, "sec"},
    {kind::csc, "csc cosec"},
    {kind::cot, "cot cotan ctg"},
    {kind::asin, "asin arcsin dasin"},
    {kind::acos, "acos arccos dacos"},
    {kind::atan, "atan arctan datan arctg"},
    {kind::sinh, "sinh dsinh"},
    {kind::cosh, "cosh dcosh"},
    {kind::tanh, "tanh dtanh"},
    {kind::sech, "sech"},
    {kind::csch, "csch cosech"},
    {kind::coth, "coth"},
    {kind::asinh, "asinh arcsinh arsinh"},
    {kind::acosh, "acosh arccosh arcosh"},
    {kind::atanh, "atanh arctanh artanh"},
    {kind::sinc, "sinc"},
    {kind::abs, "abs fabs dabs absolute"},
    {kind::sign, "sign sgn"},
    {kind::floor, "floor"},
    {kind::ceil, "ceil ceiling"},
    {kind::erf, "erf derf"},
    {kind::erfc, "erfc derfc"},
    {kind::gamma, "gamma Γ tgamma dgamma"},
    {kind::lgamma, "lgamma loggamma log_gamma gammaln"},
    {kind::digamma, "digamma ψ psi polygamma"},
    {kind::zeta, "zeta ζ riemann_zeta"},
    {kind::airyai, "airyai airy_ai"},
    {kind::lambertw, "lambertw productlog lambert_w0"},
    {kind::ellipk, "ellipk elliptick elliptic_k"},
    {kind::ellipe, "ellipe elliptice elliptic_e"},
    {kind::power, "pow power"},
    {kind::min, "min fmin minimum dmin1"},
    {kind::max, "max fmax maximum dmax1"},
    {kind::besselj, "besselj jv jn cyl_bessel_j bessel_jn"},
    {kind::bessely, "bessely yv yn cyl_neumann bessel_yn"},
    {kind::besseli, "besseli iv cyl_bessel_i"},
    {kind::besselk, "besselk kv kn cyl_bessel_k"},
};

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

std::optional<builtin> find_lower_case(std::string_view name) {
    for (const primitive& entry : primitives) {
        if (has_word(entry.names, name)) return builtin{operand_count(entry.kind), entry.kind};
    }
    for (const derived& entry : derived_names) {
        if (has_word(entry.names, name)) return builtin{entry.arity, kind::number, entry.definition};
    }
    return std::nullopt;
}

std::string nearest_name(const std::string& name, std::vector<std::string> candidates, bool is_called) {
    for (const primitive& entry : primitives) {
        if (is_called == (operand_count(entry.kind) > 0)) candidates.emplace_back(first_word(entry.names));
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

std::optional<builtin> find_builtin(const qualified_name& name) {
    const std::string lowered = lower_case(name.name);
    const bool normalised = has_word(normalised_modules, name.module);
    const bool unnormalised = name.module.empty() || has_word(unnormalised_modules, name.module);
    if (lowered == "sinc" && normalised) return builtin{1, kind::number, "sinc(pi*a)"};
    // sp stands for SciPy or for SymPy, which differ on sinc.
    if (!normalised && !unnormalised && (name.module != "sp" || lowered == "sinc")) return std::nullopt;
    if (const auto found = find_lower_case(lowered)) return found;
    if (name.name.ends_with('f') || name.name.ends_with('l') || name.name.ends_with('q')) {  // C's expf, expl, expq
        const auto found = find_lower_case(std::string_view(name.name).substr(0, name.name.size() - 1));
        if (found && found->arity > 0) return found;
    }
    return std::nullopt;
}

bool is_reserved(std::string_view name) {
    return std::ranges::any_of(primitives, [name](const primitive& entry) {
        return first_word(entry.names) == name && entry.kind != kind::gamma && entry.kind != kind::zeta;
    });
}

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
