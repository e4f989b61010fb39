#include "syntax/parser.hpp"

#include <boost/test/unit_test.hpp>
#include <map>
#include <string>
#include <vector>

#include "algebra/function.hpp"

namespace {

using namespace antiquad::detail;
using parameters = std::vector<antiquad::formula::parameter>;

/// Fully bracketed, so that two formulas have the same text exactly if they have the same structure.
std::string show(const syntax_tree& tree, int index) {
    using enum syntax_kind;
    static const std::map<syntax_kind, std::string> names{{variable, "x"}, {negate, "-"}, {add, "+"},  {subtract, "-"},
                                                          {multiply, "*"}, {divide, "/"}, {power, "^"}};
    const syntax_node& node = tree[index];
    if (node.kind == number) return node.digits + (node.exponent == 0 ? "" : "e" + std::to_string(node.exponent));
    std::string name = node.callee != nullptr ? "#" + std::string(node.callee->name()) : names.at(node.kind);
    if (node.operands.empty()) return name;
    if (node.operands.size() == 1) return "(" + name + show(tree, node.operands[0]) + ")";
    return "(" + show(tree, node.operands[0]) + name + show(tree, node.operands[1]) + ")";
}

syntax_tree parse(const std::string& text, const parameters& given = {}) {
    return parse_problem({text, "0", "1", "x", given}).integrand;
}

std::string shown(const std::string& text, const parameters& given = {}) {
    const syntax_tree tree = parse(text, given);
    return show(tree, static_cast<int>(tree.size()) - 1);
}

void check_same(const std::string& text, const std::string& plain) {
    BOOST_TEST_CONTEXT(text) { BOOST_TEST(shown(text) == shown(plain)); }
}

void check_rejected(const antiquad::formula::problem& integral, const std::string& expected) {
    try {
        parse_problem(integral);
        BOOST_ERROR("accepted " << integral.integrand.substr(0, 60));
    } catch (const invalid_input& error) {
        const std::string message = error.what();
        BOOST_TEST(message.find(expected) != std::string::npos, "no \"" << expected << "\" in: " << message);
    }
}

void check_error(const std::string& text, const std::string& expected, const parameters& given = {}) {
    check_rejected({text, "0", "1", "x", given}, expected);
}

std::string repeated(const std::string& text, int count) {
    std::string all;
    for (int i = 0; i < count; ++i) all += text;
    return all;
}

}  // namespace

BOOST_AUTO_TEST_CASE(operators_bind_as_in_print) {
    BOOST_TEST(shown("-x^2") == "(-(x^2))");
    BOOST_TEST(shown("2^3^2") == "(2^(3^2))");
    BOOST_TEST(shown("x^-2*3") == "((x^(-2))*3)");
    BOOST_TEST(shown("1-2-3/4/5") == "((1-2)-((3/4)/5))");
    BOOST_TEST(shown("2^-x^2") == "(2^(-(x^2)))");
    BOOST_TEST(shown("1 - -+x") == "(1-(-x))");
}

BOOST_AUTO_TEST_CASE(literals_are_exact) {
    BOOST_TEST(shown("0.7") == "7e-1");
    BOOST_TEST(shown("1e-5000") == "1e-5000");
    BOOST_TEST(shown(".25E+3") == "25e1");
    BOOST_TEST(shown("0.0e9") == "0");
    BOOST_TEST(shown("1_000.") == "1000");
    BOOST_TEST(shown("1.5`20*^-3") == "15e-4");
    BOOST_TEST(shown("0x1.8p-1") == "(24/(2^5))");
    for (const char* text : {"2.5f", "2.5L", "2.5_dp", "2.5_8", "2.5d0", "2.5Q0"}) BOOST_TEST(shown(text) == "25e-1");
    check_error("1e9999999999999999999", "exponent");
    check_error("1.2.3", "'1.2.3' is not a number");
    check_error("2e-x", "the exponent has no digits");
}

BOOST_AUTO_TEST_CASE(reads_programming_languages) {
    check_same("np.exp(-x**2) * math.pi", "exp(-x^2)*pi");
    check_same("scipy.special.jv(0, x) + mp.mpf('0.1')", "besselj(0,x)+0.1");
    check_same("std::pow(x,2) * fabsf(x) / M_PI_2", "x^2*abs(x)/(pi/2)");
    check_same("2.5D0*X**4 + DEXP(-X)", "2.5*x^4+exp(-x)");
    check_same("Exp[-x] Sqrt[x] E^x ArcTan[x] EulerGamma", "exp(-x)*sqrt(x)*e^x*atan(x)*euler");
    check_same("x.^2 ./ x", "x^2/x");
    check_same("Max[1, 2, x]", "max(x,max(1,2))");
}

BOOST_AUTO_TEST_CASE(keeps_the_meaning_that_each_language_gives) {
    check_same("np.sinc(x)", "sinc(pi*x)");
    check_same("mpmath.sinc(x)", "sinc(x)");
    check_error("sp.sinc(x)", "SciPy");
    check_same("Log[2, x]", "log(x)/log(2)");
    check_same("math.log(x, 2)", "log(x)/log(2)");
    check_same("Log[2,8]", "log(8)/log(2)");
    check_error("log(x, 2)", "ambiguous");
}

BOOST_AUTO_TEST_CASE(reads_printed_text) {
    check_same("3x² − 1", "3*x^2-1");
    check_same("2πx × 10⁻³", "2*pi*x*10^-3");
    check_same("𝑒⁻ˣ/√𝑥", "e^-x/sqrt(x)");
    check_same("sin²x cos x + ln|x|/x", "sin(x)^2*cos(x)+log(abs(x))/x");
    check_same("||x|-1| |x|", "abs(abs(x)-1)*abs(x)");
    check_same("x^2(1-x)e^{-x}", "x^2*(1-x)*e^(-x)");
    check_same("2e^x", "2*e^x");
    check_same("½x log₂(x)", "(1/2)*x*log2(x)");
}

BOOST_AUTO_TEST_CASE(ambiguity_gets_both_readings) {
    check_error("1/2x", "1/(2*x) or (1/2)*x");
    check_error("1/2 sin(x)", "1/(2*sin(x)) or (1/2)*sin(x)");
    check_error("sin x^2", "sin(x^2) or sin(x)^2");
    check_error("sin 2x", "sin(2*x) or sin(2)*x");
    check_error("ln x/x", "ln(x/x) or ln(x)/x");
    check_error("√1−x²", "√(1-x²) or √(1)-x²");
    check_error("e^2x", "e^(2*x) or (e^2)*x");
    check_error("x 2", "x*2 or x^2");
    check_error("x2", "x^2 or x*2");
    check_error("1½", "not a number");
    for (const char* text : {"0,5", "exp(0,5*x)", "max(x,0,5)"}) check_error(text, "0.5 for a decimal comma");
    check_error("1,000*x", "1000 for thousands");
    check_error("sin^-1(x)", "inverse");
    check_error("2d-1", "2e-1 or 2*d-1", {{"d", "3"}});
    check_error("gamma(x)", "both a function", {{"gamma", "3"}});
    check_error("x*X", "both x and X");
}

BOOST_AUTO_TEST_CASE(unknown_names_get_a_suggestion) {
    check_error("sqtr(x)", "did you mean sqrt?");
    check_error("sinx", "did you mean sin(x)?");
    check_error("ax", "did you mean a*x?", {{"a", "1"}});
    check_error("alpah", "did you mean alpha?", {{"alpha", "1"}});
    check_error("t^2", "--var");
}

BOOST_AUTO_TEST_CASE(errors_point_at_the_column) {
    check_error("π + $", "the integrand, column 5: unexpected character '$'\n    π + $\n        ^");
    check_error("2*(x+1", "column 3: this '(' is never closed");
    check_error("(x]", "column 3: ']' does not close the '(' at column 1");
    check_error("x)", "column 2: this ')' closes nothing");
    check_error("x+", "column 3: a number, a name or '(' is missing after '+'");
    check_error("besselj(x)", "column 1: besselj takes two arguments, not 1");
    check_error("x\xff", "column 2: this is not UTF-8");
    check_error(" ", "the integrand is empty");
    check_rejected({"x", "0", "2x"}, "the upper limit, column 2: this must be a constant");
}

BOOST_AUTO_TEST_CASE(infinity_is_only_a_whole_limit) {
    for (const char* text : {"inf", "+oo", "Infinity", "∞", "np.inf", "float('inf')", "-(-inf)", "b"}) {
        const syntax_tree upper = parse_problem({"x", "0", text, "x", {{"b", "inf"}}}).upper;
        BOOST_TEST((upper.size() == 1 && upper[0].kind == syntax_kind::infinity), text);
    }
    const syntax_tree lower = parse_problem({"x", "-inf", "0"}).lower;
    BOOST_TEST((lower.size() == 2 && lower[1].kind == syntax_kind::negate));
    check_rejected({"x", "0", "2*inf"}, "column 3: infinity can only be a whole limit");
    check_error("inf", "whole limit");
}

BOOST_AUTO_TEST_CASE(parameters_stand_for_formulas) {
    BOOST_TEST(shown("2L*b", {{"L", "1+2"}, {"b", "L*x"}}) == "((2*(1+2))*((1+2)*x))");
    check_error("a", "the parameter a, column 1: unknown name 'b'", {{"a", "b"}, {"b", "1"}});
    check_error("x", "is defined twice", {{"a", "1"}, {"a", "2"}});
    check_error("x", "is that of the variable", {{"x", "1"}});
    check_error("x", "is built in", {{"pi", "3"}});
    check_error("x", "must be a letter", {{"2a", "3"}});
    check_rejected({"x", "0", "u", "x", {{"u", "x^2"}}}, "must be a constant");
}

BOOST_AUTO_TEST_CASE(parameters_are_shared_and_count_as_nesting) {
    parameters doubling{{"p0", "x"}};
    for (int i = 1; i <= 500; ++i) {
        const std::string previous = doubling.back().name;
        doubling.push_back({"p" + std::to_string(i), (previous + "*").append(previous)});
    }
    check_error("x", "limit of 500", doubling);
    doubling.pop_back();
    BOOST_TEST(parse("p499", doubling).size() == 500U);
}

BOOST_AUTO_TEST_CASE(holds_the_stated_limits) {
    BOOST_TEST(parse(repeated("sin(-", 500) + "x^2" + repeated(")", 500)).size() == 1003U);
    check_error(repeated("(", 501) + "x" + repeated(")", 501), "column 501: the nesting is deeper");
    for (const char* run : {"x^", "-", "2^-", "|", "sin("}) check_error(repeated(run, 20'000) + "x", "limit of 500");
    BOOST_TEST(parse("x" + repeated("+x", 19'999)).size() == 20'000U);
    BOOST_TEST(parse(repeated("1", 100'000)).front().digits.size() == 100'000U);
    check_error(repeated("1", 100'001), "100,000 characters");
}
