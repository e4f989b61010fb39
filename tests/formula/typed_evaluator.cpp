#include "research/typed_evaluator.hpp"

#include "support/scalars.hpp"
#include "syntax/parser.hpp"

using namespace antiquad::detail;
using std::isnan;

namespace {

using evaluated_types = std::tuple<double,
#ifdef ANTIQUAD_HAS_FLOAT128
                                   support::mp::float128,
#endif
                                   runtime_mpfr>;

template <class Real>
Real value_of(const std::string& formula, const Real& x) {
    return typed_evaluator<Real>(parse_function(formula, {}, "the formula"))(x);
}

/// Pairs that are equal at x = 1/4. Every function occurs, against others or a closed form.
constexpr std::pair<const char*, const char*> identities[] = {
    {"sqrt(x)", "0.5"},
    {"cbrt(-32*x)", "-2"},
    {"exp(4*x)", "e"},
    {"expm1(x*1e-80)", "2.5e-81"},
    {"log1p(x*1e-80)", "2.5e-81"},
    {"log(e^x)", "x"},
    {"log2(x)", "-2"},
    {"log10(4000*x)", "3"},
    {"sin(pi*x)", "sqrt(0.5)"},
    {"cos(pi*x/0.75)", "0.5"},
    {"tan(pi*x/0.75)", "sqrt(3)"},
    {"sec(pi*x/0.75)", "2"},
    {"csc(pi*x/1.5)", "2"},
    {"cot(pi*x/1.5)", "sqrt(3)"},
    {"asin(2*x)", "pi/6"},
    {"acos(2*x)", "pi/3"},
    {"atan(4*x)", "pi/4"},
    {"sinh(log(x))", "-15/8"},
    {"cosh(log(x))", "17/8"},
    {"tanh(log(x))", "-15/17"},
    {"sech(log(x))", "8/17"},
    {"csch(log(x))", "-8/15"},
    {"coth(log(x))", "-17/15"},
    {"asinh(3*x)", "log(2)"},
    {"acosh(5*x)", "log(2)"},
    {"atanh(x)", "log(5/3)/2"},
    {"sinc(2*pi*x) + sinc(x - x)", "2/pi + 1"},
    {"abs(-x) + sign(-x) + sign(0)", "-0.75"},
    {"floor(-x) + 10*ceil(x)", "9"},
    {"min(x, 1) + 10*max(x, 1)", "10.25"},
    {"erf(x*1e-40)", "0.5e-40/sqrt(pi)"},
    {"erfc(x)", "1 - erf(x)"},
    {"gamma(2*x)", "sqrt(pi)"},
    {"lgamma(-2*x)", "log(2*sqrt(pi))"},
    {"digamma(x)", "-euler - pi/2 - 3*log(2)"},
    {"zeta(8*x)", "pi^2/6"},
    {"airyai(x - x)", "1/(3^(2/3)*gamma(2/3))"},
    {"lambertw(x*exp(x))", "x"},
    {"besselj(0.5, x)", "sqrt(8/pi)*sin(x)"},
    {"besselj(1, -x)", "-besselj(1, x)"},
    {"bessely(0.5, x)", "-sqrt(8/pi)*cos(x)"},
    {"besseli(2*x, x)", "sqrt(8/pi)*sinh(x)"},
    {"besselk(0.5, x)", "sqrt(2*pi)*exp(-x)"},
    {"ellipk(2*x)", "gamma(x)^2/(4*sqrt(pi))"},
    {"ellipe(2*x) + ellipe(4*x)", "ellipk(0.5)/2 + pi/(4*ellipk(0.5)) + 1"},
};

}  // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(every_function_is_right_to_rounding, Real, evaluated_types) {
    const Real x = Real(1) / 4;
    for (const auto& [left, right] : identities) {
        BOOST_TEST_INFO(left);
        BOOST_TEST(support::error_in_epsilons(value_of(left, x), value_of(right, x)) <= 8);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(what_is_not_real_is_nan, Real, evaluated_types) {
    for (const char* formula : {"sqrt(x)", "log1p(x)", "acosh(x)", "atanh(x)", "asin(x)", "gamma(x)", "lambertw(x)",
                                "ellipk(-x)", "bessely(0, x)", "x^0.5", "max(0, log(x))", "sign(log(x))", "log(x)^0"}) {
        BOOST_TEST_INFO(formula);
        BOOST_TEST(isnan(value_of(formula, Real(-2))));
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(values_pass_through_a_ball_unchanged, Real, evaluated_types) {
    for (const Real& x : {Real(0), Real(-1) / 3, pi<Real>() * Real(1e300), pi<Real>() * Real(1e-300)}) {
        BOOST_CHECK_EQUAL(nearest<Real>(exact_ball(x)), x);
    }
}

BOOST_AUTO_TEST_CASE(double_rounds_as_a_program_would) {
    BOOST_TEST(value_of("0.1 + 0.2*x", 1.0) == 0.1 + 0.2);
    BOOST_TEST(value_of("(1 + x) - 1", 1e-20) == 0);
}

BOOST_AUTO_TEST_CASE(a_literal_beyond_the_type_is_refused) {
    const auto says_why = [](const invalid_input& refusal) {
        return std::string(refusal.what()).starts_with("double cannot hold");
    };
    for (const char* formula : {"x + 1e-400", "1e-310", "1e400"}) {
        BOOST_CHECK_EXCEPTION(value_of(formula, 1.0), invalid_input, says_why);
    }
    BOOST_CHECK_EQUAL(value_of<runtime_mpfr>("1e-5000", 1), runtime_mpfr("1e-5000"));
}
