#include "research/typed_evaluator.hpp"

#include <utility>

#include "driver/written_number.hpp"

namespace antiquad::detail {
namespace {

using kind = syntax_kind;

ball real_value(void (*function)(acb_ptr, acb_srcptr, long), const ball& u) {
    complex_ball result;
    function(result.get(), complex_ball(u).get(), ball_bits);
    return result.real();
}

/// A function that the standard library lacks for some type. `order` is that of a Bessel function.
ball special_value(kind function, const ball& order, const ball& u) {
    ball result;
    const auto bessel = [&](void (*family)(arb_ptr, arb_srcptr, arb_srcptr, long)) {
        return family(result.get(), order.get(), u.get(), ball_bits), result;
    };
    switch (function) {
        case kind::pi: return pi<ball>();
        case kind::e: return exp(ball(1));
        case kind::euler: return arb_const_euler(result.get(), ball_bits), result;
        case kind::erf: return u.mapped(arb_hypgeom_erf);
        case kind::erfc: return u.mapped(arb_hypgeom_erfc);
        case kind::gamma: return u.mapped(arb_gamma);
        case kind::lgamma: return u > 0 ? u.mapped(arb_lgamma) : log(abs(u.mapped(arb_gamma)));
        case kind::digamma: return u.mapped(arb_digamma);
        case kind::zeta: return u.mapped(arb_zeta);
        case kind::airyai: return arb_hypgeom_airy(result.get(), nullptr, nullptr, nullptr, u.get(), ball_bits), result;
        case kind::lambertw: return arb_lambertw(result.get(), u.get(), 0, ball_bits), result;
        case kind::ellipk: return u < 1 ? real_value(acb_elliptic_k, u) : ball::indeterminate();
        case kind::ellipe: return u <= 1 ? real_value(acb_elliptic_e, u) : ball::indeterminate();
        case kind::besselj: return bessel(arb_hypgeom_bessel_j);
        case kind::bessely: return bessel(arb_hypgeom_bessel_y);
        case kind::besseli: return bessel(arb_hypgeom_bessel_i);
        case kind::besselk: return bessel(arb_hypgeom_bessel_k);
        default: return ball::indeterminate();
    }
}

/// Raises Arb's precision until the value is right to the last place; NaN if it never is.
template <real_scalar Real>
Real rounded_special(kind function, const Real& order, const Real& u) {
    const long bits = precision_bits<Real>();
    for (long working = bits + 32; working < 16 * bits + 4096; working *= 2) {
        const ball_precision scope(working);
        const ball value = special_value(function, exact_ball(order), exact_ball(u));
        if (value.accurate_bits() > bits + 4) return nearest<Real>(value);
    }
    return std::numeric_limits<Real>::quiet_NaN();
}

/// Boost's versions of these for its own types throw where the C library returns NaN, or are slow to compile.
template <real_scalar Real>
Real by_mpfr(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), double (*native)(double), const Real& u) {
    using std::isfinite;
    if constexpr (std::same_as<Real, double>) {
        return native(u);
    } else {
        const precision_scope<runtime_mpfr> scope(precision_bits<Real>());
        runtime_mpfr value = isfinite(u) ? nearest<runtime_mpfr>(exact_ball(u)) : runtime_mpfr(static_cast<double>(u));
        function(value.backend().data(), value.backend().data(), MPFR_RNDN);
        return isfinite(value) ? nearest<Real>(exact_ball(value)) : Real(static_cast<double>(value));
    }
}

template <real_scalar Real>
Real unary(kind function, const Real& u) {
    using std::abs, std::acos, std::asin, std::atan, std::ceil, std::cos, std::cosh, std::exp, std::floor, std::isnan,
        std::log, std::log10, std::sin, std::sinh, std::sqrt, std::tan, std::tanh;
    switch (function) {
        case kind::negate: return -u;
        case kind::sqrt: return sqrt(u);
        case kind::cbrt: return by_mpfr(mpfr_cbrt, std::cbrt, u);
        case kind::exp: return exp(u);
        case kind::expm1: return by_mpfr(mpfr_expm1, std::expm1, u);
        case kind::log: return log(u);
        case kind::log1p: return by_mpfr(mpfr_log1p, std::log1p, u);
        case kind::log2: return by_mpfr(mpfr_log2, std::log2, u);
        case kind::log10: return log10(u);
        case kind::sin: return sin(u);
        case kind::cos: return cos(u);
        case kind::tan: return tan(u);
        case kind::sec: return 1 / cos(u);
        case kind::csc: return 1 / sin(u);
        case kind::cot: return 1 / tan(u);
        case kind::asin: return asin(u);
        case kind::acos: return acos(u);
        case kind::atan: return atan(u);
        case kind::sinh: return sinh(u);
        case kind::cosh: return cosh(u);
        case kind::tanh: return tanh(u);
        case kind::sech: return 1 / cosh(u);
        case kind::csch: return 1 / sinh(u);
        case kind::coth: return 1 / tanh(u);
        case kind::asinh: return by_mpfr(mpfr_asinh, std::asinh, u);
        case kind::acosh: return by_mpfr(mpfr_acosh, std::acosh, u);
        case kind::atanh: return by_mpfr(mpfr_atanh, std::atanh, u);
        case kind::sinc: return u == 0 ? Real(1) : sin(u) / u;
        case kind::abs: return abs(u);
        case kind::sign: return isnan(u) ? u : Real(int{u > 0} - int{u < 0});
        case kind::floor: return floor(u);
        case kind::ceil: return ceil(u);
        default: return rounded_special<Real>(function, 0, u);
    }
}

template <real_scalar Real>
Real binary(kind function, const Real& a, const Real& b) {
    using std::isnan, std::pow;
    if (isnan(a) || isnan(b)) return a + b;  // min, max and pow could lose the NaN.
    switch (function) {
        case kind::add: return a + b;
        case kind::subtract: return a - b;
        case kind::multiply: return a * b;
        case kind::divide: return a / b;
        case kind::power: return pow(a, b);
        case kind::min: return std::min(a, b);
        case kind::max: return std::max(a, b);
        default: return rounded_special(function, a, b);
    }
}

}  // namespace

template <real_scalar Real>
Real held_by_type(const ball& number, const std::string& role) {
    using std::isnormal;
    Real value = nearest<Real>(number);
    if (isnormal(value) || number.sign() == 0) return value;
    throw invalid_input(type_name<Real>() + " cannot hold " + role + " " + to_short_decimal(number, 3) +
                        (std::same_as<Real, runtime_mpfr> ? "" : "; use --type mpfr"));
}

template <real_scalar Real>
typed_evaluator<Real>::typed_evaluator(syntax_tree tree) : tree_(std::move(tree)) {
    std::vector<bool> varies;
    values_.reserve(tree_.size());
    for (const syntax_node& node : tree_) {
        const int operands = operand_count(node.kind);
        varies.push_back(node.kind == kind::variable || (operands > 0 && varies[node.first]) ||
                         (operands > 1 && varies[node.second]));
        if (varies.back()) varying_.push_back(values_.size());
        values_.push_back(varies.back() ? Real(0) : compute(node));
    }
}

template <real_scalar Real>
Real typed_evaluator<Real>::operator()(const Real& x) {
    for (const std::size_t i : varying_) values_[i] = tree_[i].kind == kind::variable ? rounded(x) : compute(tree_[i]);
    return values_.back();
}

template <real_scalar Real>
Real typed_evaluator<Real>::compute(const syntax_node& node) const {
    if (operand_count(node.kind) == 2) return binary(node.kind, values_[node.first], values_[node.second]);
    if (operand_count(node.kind) == 1) return unary(node.kind, values_[node.first]);
    if (node.kind == kind::infinity) return std::numeric_limits<Real>::infinity();
    if (node.kind != kind::number) return rounded_special<Real>(node.kind, 0, 0);
    const ball_precision scope(2 * precision_bits<Real>() + 4 * static_cast<long>(node.digits.size()));
    return held_by_type<Real>(ball_from_text(node.digits + "e" + std::to_string(node.exponent)), "the number");
}

template class typed_evaluator<double>;
template class typed_evaluator<runtime_mpfr>;
template double held_by_type(const ball&, const std::string&);
template runtime_mpfr held_by_type(const ball&, const std::string&);
#ifdef ANTIQUAD_HAS_FLOAT128
template class typed_evaluator<boost::multiprecision::float128>;
template boost::multiprecision::float128 held_by_type(const ball&, const std::string&);
#endif

}  // namespace antiquad::detail
