#include <antiquad/formula/text.hpp>

#include <boost/test/unit_test.hpp>

#include "research/precise_function.hpp"
#include "syntax/parser.hpp"

using namespace antiquad::formula;
using antiquad::detail::ball;

namespace {

const problem table_1{"exp(-x)/sqrt(x)", "0", "1"};
const std::string table_1_value = "sqrt(pi)*erf(1)";

ball exact(const std::string& formula) {
    return antiquad::detail::constant_value(antiquad::detail::parse_constant(formula, {}, ""), 1000, "");
}

/// The relative error of an answer against a formula.
double error_of(const result& answer, const std::string& expected) {
    BOOST_TEST_REQUIRE(answer.value.has_value(), answer.message);
    return abs((exact(answer.value.value_or("")) - exact(expected)) / exact(expected)).to_double();
}

options gauss(int n) { return {.method = method::gauss, .order = n}; }
options de(int n) { return {.method = method::de, .order = n}; }
options paper_de(int n) { return {.method = method::de, .order = n, .de_range = "4.25"}; }
options factored(const std::string& factor, int n) { return {.order = n, .factor = factor}; }

std::vector<options> in_every_type(options settings) {
    std::vector<options> all{settings};
    settings.type = scalar_type::float64;
    all.push_back(settings);
#ifdef ANTIQUAD_HAS_FLOAT128
    settings.type = scalar_type::float128;
    all.push_back(settings);
#endif
    return all;
}

void check_refusal(const result& answer, std::string_view status, const std::string& cause) {
    BOOST_TEST(to_string(answer.status) == status);
    BOOST_TEST(answer.message.find(cause) != std::string::npos, answer.message);
    BOOST_TEST(!answer.value);
}

}  // namespace

// The figures are the paper's, printed to 14 digits.
BOOST_AUTO_TEST_CASE(values_in_the_paper_are_reproduced_in_every_type) {
    const std::tuple<problem, options, std::string> cells[] = {
        {table_1, factored("2*sqrt(x)", 5), "1.4936485952414"},
        {table_1, factored("sqrt(x)", 7), "1.4936482657617"},
        {table_1, gauss(5), "1.3346090298085"},
        {table_1, gauss(38), "1.4710308658017"},
        {table_1, paper_de(5), "1.5927631143854"},
        {table_1, paper_de(10), "1.4880045124688"},
        {{"2*exp(-x^2)", "0", "1"}, {.order = 16}, "1.4936482656249"},
        {{"log(1+x^2)/x^(1-1e-16)", "0", "1"}, factored("x^1e-16/1e-16", 4), "0.4100875586003"},
        {{"log(1+x^2)/x", "0", "1"}, paper_de(9), "0.3957330733966"},
        {{"log(1+exp(-x))/x^1.5", "1e-5", "1"}, factored("-2/sqrt(x)", 4), "436.08312877543"},
        {{"exp(-x^2)/sin(x)^0.7", "1e-5", "1"}, factored("x^0.3/0.3", 5), "2.9196220802647"},
        {{"x*log(x)", "0", "1"}, gauss(2), "-0.2578533682318"},
        {{"u*exp(2*u)", "log(1e-14)", "0", "u"}, factored("exp(2*u)", 2), "-0.25"},
        {{"10*x^9*log(1+x^10+exp(x^10))/(x^2+2)", "0", "1"}, factored("atan(x/sqrt(2))", 12), "0.3988235407263"},
    };
    for (const auto& [integral, settings, printed] : cells) {
        for (const options& typed : in_every_type(settings)) {
            BOOST_TEST_INFO_SCOPE(integral.integrand << " " << printed);
            const result answer = integrate(integral, typed);
            BOOST_TEST(error_of(answer, printed) < 3e-13);
            BOOST_TEST(to_string(answer.status) == "fixed_order");
            BOOST_TEST(!answer.error);
        }
    }
}

BOOST_AUTO_TEST_CASE(break_points_give_the_errors_of_table_11) {
    const problem split{.integrand = "exp(x)/(x^2+1e-4)", .lower = "-1", .upper = "1", .break_points = {"0"}};
    const std::string value = "313.17205623933";
    BOOST_CHECK_CLOSE_FRACTION(error_of(integrate(split, factored("atan(100*x)", 10)), value), 9.271e-6, 1e-3);
    BOOST_CHECK_CLOSE_FRACTION(error_of(integrate(split, gauss(20)), value), 5.906e-3, 1e-3);
    BOOST_CHECK_CLOSE_FRACTION(error_of(integrate(split, paper_de(40)), value), 3.951e-4, 1e-3);
}

BOOST_AUTO_TEST_CASE(evaluations_are_counted_as_in_the_paper) {
    BOOST_TEST(integrate(table_1, gauss(9)).evaluations == 9);
    BOOST_TEST(integrate(table_1, factored("sqrt(x)", 9)).evaluations == 9);
    BOOST_TEST(integrate(table_1, paper_de(9)).evaluations == 10);
}

BOOST_AUTO_TEST_CASE(singular_equations_take_their_limits) {
    const std::tuple<problem, std::string, std::string> cases[] = {
        {{"exp(x-1)/sqrt(1-x)", "0", "1"}, "sqrt(1-x)", table_1_value},
        {{"exp(-x)/sqrt(x)", "1", "0"}, "sqrt(x)", "-" + table_1_value},
        {{"sin(x)/sqrt(cos(x))", "0", "pi/2"}, "sqrt(pi/2-x)", "2"},
        {{"(1-cos(x))/x^2.5 - 2*sin(x)/(3*x^1.5)", "0", "1"}, "sqrt(x)", "-2*(1-cos(1))/3"},
        {{"1 + log(x)", "0", "2"}, "x*log(x)", "2*log(2)"},
        {{"x*exp(x^2)", "0", "1"}, "x^2", "(e-1)/2"},
    };
    for (const auto& [integral, factor, value] : cases) {
        BOOST_TEST_INFO_SCOPE(integral.integrand);
        BOOST_TEST(error_of(integrate(integral, factored(factor, 50)), value) < 1e-28);
    }
}

BOOST_AUTO_TEST_CASE(a_node_on_a_removable_point_takes_its_limit) {
    for (const options& settings : in_every_type(gauss(15))) {
        BOOST_TEST(error_of(integrate({"(x^2-1)/(x-1)", "0", "2"}, settings), "4") < 1e-15);
        BOOST_TEST(error_of(integrate({"1 + x/abs(x)", "-1", "1"}, settings), "2") < 1e-15);
    }
}

BOOST_AUTO_TEST_CASE(de_keeps_the_distance_to_a_singular_end) {
    for (const options& settings : in_every_type(de(80))) {
        BOOST_TEST(error_of(integrate({"1/sqrt(1-x^2)", "-1", "1"}, settings), "pi") < 2e-15);
        BOOST_TEST(error_of(integrate({"sqrt(tan(x))", "pi/2", "0"}, settings), "-pi/sqrt(2)") < 2e-15);
        BOOST_TEST(error_of(integrate({"1/(x*sqrt(x-1))", "1", "inf"}, settings), "pi") < 2e-15);
    }
}

BOOST_AUTO_TEST_CASE(mpfr_holds_cutoffs_that_double_refuses) {
    const problem cut{"1/sqrt(x)", "1e-400", "1"};
    options settings = factored("sqrt(x)", 3);
    settings.digits = 250;
    BOOST_TEST(error_of(integrate(cut, settings), "2 - 2e-200") < 1e-248);
    check_refusal(integrate(cut, {.type = scalar_type::float64, .order = 3}), "invalid",
                  "double cannot hold the limit");
}

BOOST_AUTO_TEST_CASE(what_a_rule_cannot_do_is_explained) {
    check_refusal(integrate({"exp(-x)", "0", "inf"}, gauss(5)), "invalid", "finite limits");
    check_refusal(integrate(table_1, factored("x", 5)), "invalid", "no finite limit at x = 0");
    check_refusal(integrate(table_1, factored("log(x)", 5)), "invalid", "the factor has no finite");
    check_refusal(integrate({"sqrt(x)^2", "-1", "1"}, gauss(4)), "undefined", "no real value");
    check_refusal(integrate({"1/sqrt(abs(x))", "-1", "1"}, gauss(5)), "not_converged", "--break");
}

BOOST_AUTO_TEST_CASE(limits_hold) {
    options settings = gauss(50);
    settings.max_evaluations = 20;
    check_refusal(integrate(table_1, settings), "not_converged", "20 evaluations");
    const std::atomic<bool> cancelled = true;
    check_refusal(integrate(table_1, {.order = 2000, .cancel = &cancelled}), "not_converged", "interrupted");
}

BOOST_AUTO_TEST_CASE(without_an_order_it_rises_until_the_digits_are_right) {
    const std::tuple<problem, options, std::string> cases[] = {
        {table_1, {.digits = 60, .factor = "sqrt(x)"}, table_1_value},
        {table_1, {.digits = 60, .method = method::de}, table_1_value},
        {{"x^-0.9", "0", "1"}, {.digits = 60, .method = method::de}, "10"},
        {{"1/(1+x^2)", "-1", "1"}, {.digits = 60, .method = method::gauss}, "pi/2"},
    };
    for (const auto& [integral, settings, value] : cases) {
        const result answer = integrate(integral, settings);
        BOOST_TEST(to_string(answer.status) == "converged");
        BOOST_TEST(error_of(answer, value) < 1e-59);
        BOOST_TEST((abs(exact(answer.value.value_or("0")) - exact(value)) <= exact(answer.error.value_or("0"))));
    }
}

BOOST_AUTO_TEST_CASE(a_method_that_misses_a_peak_claims_nothing) {
    const result answer = integrate({"1 + 1e7*exp(-1e18*(x-0.3)^2)", "0", "1"}, {.method = method::gauss});
    BOOST_TEST(to_string(answer.status) == "not_converged");
    BOOST_TEST((exact(answer.error.value_or("0")) > exact("sqrt(pi)/100")));
    check_refusal(integrate({"1/x", "0", "1"}, {.method = method::de}), "divergent", "");
}
