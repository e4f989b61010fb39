// Complex integrals, principal values and finite parts, against tables, residues and closed forms.
// ANTIQUAD_TEST_SCALE multiplies the number of random cases.

#include <boost/algorithm/string.hpp>
#include <fstream>

#include "balls/ball.hpp"
#include "support/claims.hpp"
#include "support/seeded.hpp"

BOOST_TEST_DONT_PRINT_LOG_VALUE(antiquad::status)

using namespace support;
using antiquad::detail::ball;
using antiquad::detail::ball_precision;
using antiquad::detail::complex_ball;
using formula::sense;

namespace {

// Closed forms are computed by Arb's complex functions, directly.
constexpr long exact_bits = 500;

ball read(const std::string& text) {
    ball x;
    arb_set_str(x.get(), text.empty() ? "0" : text.c_str(), exact_bits);
    return x;
}

struct number {
    std::string text;
    complex_ball value;
};

number real_in(chooser& choose, double low, double high) {
    const std::string text = choose.decimal(low, high);
    return {"(" + text + ")", read(text)};
}

number complex_in(chooser& choose, double low, double high) {
    const number re = real_in(choose, low, high);
    const number im = real_in(choose, low, high);
    return {"(" + re.text + "+" + im.text + "*i)", {re.value.real(), im.value.real()}};
}

complex_ball two_pi_i() { return {0, 2 * antiquad::detail::pi<ball>()}; }
complex_ball gamma_at(const complex_ball& z) { return z.mapped(acb_gamma); }
complex_ball factorial(int n) { return gamma_at(ball(n + 1)); }

std::string described(const formula::problem& integral, const formula::options& settings) {
    std::string text = command(integral, settings);
    for (const std::string& corner : integral.via) text += " --via '" + corner + "'";
    if (settings.sense == sense::ordinary) return text;
    return text + (settings.sense == sense::finite_part ? " --finite-part" : " --principal-value");
}

/// The digits are there and proved, and both the error and the last digit hold.
void check_result(const formula::result& found, const complex_ball& exact, int digits) {
    BOOST_TEST_INFO_SCOPE(summary(found) << " imag " << found.imag.value_or("none") << "; exact "
                                         << exact.real().to_double() << " imag " << exact.imaginary().to_double());
    BOOST_TEST((is_solved(found) && found.proved));
    if (!found.value || !found.error) return;
    const complex_ball miss = complex_ball(read(*found.value), read(found.imag.value_or("0"))) - exact;
    BOOST_TEST(!(ball(miss.lower()) > read(*found.error)), "the error is too small");
    if (found.status != status::converged) return;
    const ball leading = (log(ball(exact.upper())) / log(ball(10))).midpoint().mapped(arb_floor);
    BOOST_TEST(found.digits == digits);
    BOOST_TEST(!(ball(miss.lower()) > pow(ball(10), leading + 1 - digits)), "a digit is wrong");
}

void check(const formula::problem& integral, const formula::options& settings, const complex_ball& exact) {
    BOOST_TEST_INFO_SCOPE(described(integral, settings));
    check_result(formula::integrate(integral, settings), exact, settings.digits.value_or(30));
}

void check_verdict(const formula::problem& integral, sense meaning, status expected, const std::string& words) {
    const formula::result found = formula::integrate(integral, {.sense = meaning});
    BOOST_TEST_INFO_SCOPE(described(integral, {.sense = meaning}) << ": " << summary(found));
    BOOST_TEST(found.status == expected);
    BOOST_TEST(found.message.find(words) != std::string::npos);
}

/// A value of under 30 figures is exact, and a longer one is rounded.
ball tabulated(const std::string& text) {
    return text.size() < 30 ? read(text) : read(text).widened(read(text).upper().scaled(-185));
}

void check_table(const std::string& name) {
    std::ifstream file(ANTIQUAD_SOURCE_DIR "/validation/integrals/" + name);
    std::string line;
    BOOST_TEST_REQUIRE(static_cast<bool>(std::getline(file, line)));
    for (std::vector<std::string> cells, words; std::getline(file, line);) {
        boost::split(cells, line, boost::is_any_of("\t"));
        boost::split(words, cells.at(7), boost::is_any_of(" "));
        formula::problem integral{cells[2], cells[3], cells[4]};
        formula::options settings{.digits = 20};
        for (std::size_t k = 0; k < words.size(); ++k) {
            if (words[k] == "--via") integral.via.push_back(words.at(k + 1));
            if (words[k] == "--principal-value") settings.sense = sense::principal_value;
            if (words[k] == "--finite-part") settings.sense = sense::finite_part;
        }
        if (cells[5] == "divergent") {
            check_verdict(integral, settings.sense, status::divergent, "diverges at");
        } else {
            check(integral, settings, {tabulated(cells[5]), tabulated(cells[6])});
        }
    }
}

struct precise {
    ball_precision scope{exact_bits};
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(complex_integrals, precise)

BOOST_AUTO_TEST_CASE(solves_the_table) { check_table("complex.tsv"); }

BOOST_AUTO_TEST_CASE(closed_contours_give_residues) {
    for (int index = 0; index < case_count(12); ++index) {
        chooser choose("residues", index);
        const number rate = complex_in(choose, -1, 1);
        const number inside = complex_in(choose, -0.9, 0.9);
        const number outside = complex_in(choose, 2.1, 3);
        const int order = choose.integer(1, 4);
        std::vector<std::string> corners;  // of a quadrilateral between the squares of sides 2 and 4
        for (const char* turn : {"1", "i", "(-1)", "(-i)"})
            corners.push_back(turn + ("*" + complex_in(choose, 1, 2).text));
        const std::string poles =
            "(1/(x-" + inside.text + ")^" + std::to_string(order) + "+1/(x-" + outside.text + "))";
        check({.integrand = "exp(" + rate.text + "*x)*" + poles,
               .lower = corners[3],
               .upper = corners[3],
               .via = {corners[0], corners[1], corners[2]}},
              {.digits = choose.integer(2, 40)},
              two_pi_i() * pow(rate.value, ball(order - 1)) * exp(rate.value * inside.value) / factorial(order - 1));
    }
}

BOOST_AUTO_TEST_CASE(derivatives_along_random_paths) {
    struct primitive {
        const char* slope;
        complex_ball (*value)(const complex_ball&);
    };
    // The paths keep to the right half-plane, which no cut of these enters.
    const primitive primitives[] = {
        {"log(x)", [](const complex_ball& z) { return z * log(z) - z; }},
        {"(1+i)*x^i",
         [](const complex_ball& z) {
             return pow(z, {1, 1});
         }},
        {"x^x*(1+log(x))", [](const complex_ball& z) { return pow(z, z); }},
        {"cos(x)*exp(sin(x))", [](const complex_ball& z) { return exp(z.mapped(acb_sin)); }},
        {"sech(x)^2", [](const complex_ball& z) { return z.mapped(acb_tanh); }},
        {"atan(x)+x/(1+x^2)", [](const complex_ball& z) { return z * z.mapped(acb_atan); }},
        {"asinh(x)+x/sqrt(1+x^2)", [](const complex_ball& z) { return z * z.mapped(acb_asinh); }},
        {"gamma(x)*digamma(x)", gamma_at},
        {"erf(x)*exp(-x^2)*4/sqrt(pi)", [](const complex_ball& z) { return pow(z.mapped(acb_hypgeom_erf), ball(2)); }},
        {"-besselk(1,x)", [](const complex_ball& z) {
             complex_ball k;
             return acb_hypgeom_bessel_k(k.get(), complex_ball().get(), z.get(), exact_bits), k;
         }}};
    for (int index = 0; index < case_count(20); ++index) {
        chooser choose("paths", index);
        const auto point = [&] {
            const number z = complex_in(choose, -1.5, 1.5);
            return number{z.text + "+1.6", z.value + read("1.6")};
        };
        const primitive& f = primitives[index % std::size(primitives)];
        const number from = point();
        const number to = point();
        check({.integrand = f.slope, .lower = from.text, .upper = to.text, .via = {point().text}},
              {.digits = choose.integer(2, 30)}, f.value(to.value) - f.value(from.value));
    }
}

BOOST_AUTO_TEST_CASE(an_integrand_jumps_where_it_crosses_a_cut) {
    for (int index = 0; index < case_count(6); ++index) {
        chooser choose("cuts", index);
        const number crossing = real_in(choose, -3, -0.1);
        const number step = complex_in(choose, 0.1, 2);
        const number p = complex_in(choose, -0.9, 2);
        const complex_ball s = p.value + ball(1);
        const complex_ball jump = pow(-crossing.value, s) * (s.mapped(acb_exp_pi_i) - (-s).mapped(acb_exp_pi_i));
        check({"x^" + p.text, crossing.text + "-" + step.text, crossing.text + "+" + step.text},
              {.digits = choose.integer(2, 30)},
              (pow(crossing.value + step.value, s) - pow(crossing.value - step.value, s) - jump) / s);
    }
}

BOOST_AUTO_TEST_CASE(complex_powers_at_the_ends) {
    for (int index = 0; index < case_count(6); ++index) {
        chooser choose("powers", index);
        const number a = complex_in(choose, -2.5, 3);
        const number b = complex_in(choose, 0.05, 3);
        const formula::options settings{.digits = choose.integer(2, 40),
                                        .sense = a.value.real() > 0 ? sense::ordinary : sense::finite_part};
        check({"x^(" + a.text + "-1)*(1-x)^(" + b.text + "-1)", "0", "1"}, settings,
              gamma_at(a.value) * gamma_at(b.value) / gamma_at(a.value + b.value));
        check({"x^(" + a.text + "-1)*log(x)*exp(-x)", "0", "inf"}, settings,
              gamma_at(a.value) * a.value.mapped(acb_digamma));
    }
}

BOOST_AUTO_TEST_CASE(inverts_transforms_along_a_vertical_line) {
    check({"exp(2*x)/(x+1)^2", "1-i*inf", "1+i*inf"}, {.digits = 15}, two_pi_i() * (2 * exp(ball(-2))));
    check({"gamma(x)*3^(-x)", "-1/2-i*inf", "-1/2+i*inf"}, {.digits = 15}, two_pi_i() * (exp(ball(-3)) - 1));
}

BOOST_AUTO_TEST_CASE(a_tail_of_zeta_is_bounded_by_its_own_argument) {
    // The sum of n^-2 exp(-log(n)^2 / 4), times sqrt(pi).
    ball sum;
    for (int n = 1; n < 3000; ++n) sum += exp(-log(ball(n)) * (2 + log(ball(n)) / 4));
    const ball exact = (sum * sqrt(antiquad::detail::pi<ball>())).widened(read("1e-10").upper());
    check({"zeta(2+i*x)*exp(-x^2)", "-inf", "inf"}, {.digits = 8}, exact);
}

// 2 (E - (1 - m) K) is a primitive of K.
BOOST_AUTO_TEST_CASE(a_special_function_along_its_cut) {
    const auto primitive = [](const complex_ball& m) {
        return (m.mapped(acb_elliptic_e) - (ball(1) - m) * m.mapped(acb_elliptic_k)) * ball(2);
    };
    check({.integrand = "ellipk(x)", .lower = "0", .upper = "3", .is_complex = true}, {.digits = 15},
          primitive(ball(3)));
}

BOOST_AUTO_TEST_CASE(only_complex_rules_give_a_root_of_a_negative_number) {
    check_verdict({"sqrt(x)", "-1", "1"}, sense::ordinary, status::undefined, "negative");
    check({.integrand = "sqrt(x)", .lower = "-1", .upper = "1", .is_complex = true}, {}, complex_ball(2, 2) / ball(3));
    BOOST_TEST(!formula::integrate({"re(x)+arg(x)", "-1", "1"}).imag);
}

BOOST_AUTO_TEST_CASE(faults_are_named) {
    check_verdict({"1/(x-1-i)", "0", "2+2*i"}, sense::ordinary, status::divergent, "x = 1+i");
    check_verdict({"i/im(x)", "0", "1"}, sense::ordinary, status::undefined, "divides by zero");
    check_verdict({"min(x,1)", "0", "i"}, sense::ordinary, status::invalid, "complex number");
}

BOOST_AUTO_TEST_CASE(an_antiderivative_follows_the_path) {
    const formula::problem circuit{.integrand = "1/x", .lower = "1", .upper = "-i", .via = {"i", "-1"}};
    const std::vector<formula::result> found = formula::antiderivative(circuit, {"(1+i)/2", "-1", "(-1-i)/2"});
    BOOST_TEST_REQUIRE(found.size() == 3);
    check_result(found[0], log(complex_ball(1, 1) / ball(2)), 30);
    check_result(found[1], two_pi_i() / ball(2), 30);
    check_result(found[2], log(complex_ball(-1, -1) / ball(2)) + two_pi_i(), 30);
    BOOST_TEST(formula::antiderivative(circuit, {"2"})[0].status == status::invalid);
}

BOOST_AUTO_TEST_CASE(runs_in_double) {
    const formula::options in_double{.digits = 13, .type = formula::scalar_type::float64};
    check({"x^(i-1/2)", "0", "1"}, in_double, ball(2) / complex_ball(1, 2));
    check({"exp(x)", "0", "1+i"}, in_double, exp(complex_ball(1, 1)) - ball(1));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_FIXTURE_TEST_SUITE(regularised_integrals, precise)

BOOST_AUTO_TEST_CASE(solves_the_table) { check_table("regularised.tsv"); }

// The finite part of e^x / (x - p)^n is Ei(x - p) e^p for n = 1, and follows by parts for a higher order.
BOOST_AUTO_TEST_CASE(poles_of_random_place_and_order) {
    for (int index = 0; index < case_count(24); ++index) {
        chooser choose("poles", index);
        const number square = real_in(choose, 0.001, 3.9);
        const ball p = sqrt(square.value.real());
        const int order = choose.integer(1, 6);
        const auto primitive = [&](const ball& x) {
            ball value = exp(p) * (x - p).mapped(arb_hypgeom_ei);
            for (int n = 1; n < order; ++n) value = (value - exp(x) / pow(x - p, ball(n))) / n;
            return value;
        };
        const std::string pole =
            index % 2 == 0 ? "1/(x-sqrt" + square.text + ")" : "(x+sqrt" + square.text + ")/(x^2-" + square.text + ")";
        const bool has_tail = index % 3 == 0 && index % 2 == 0;
        check({"exp(x)*(" + pole + ")^" + std::to_string(order), has_tail ? "-inf" : "0", "2"},
              {.digits = choose.integer(2, 40), .sense = order == 1 ? sense::principal_value : sense::finite_part},
              has_tail ? primitive(2) : primitive(2) - primitive(0));
    }
}

BOOST_AUTO_TEST_CASE(a_pole_at_any_distance_from_a_singular_end) {
    for (int index = 0; index < case_count(8); ++index) {
        chooser choose("beside", index);
        const std::string p = choose.scale(-30, 30);
        const number s = real_in(choose, 0.05, 0.45);
        const ball power = s.value.real();
        check({"x^(" + s.text + "-1)/(" + p + "-x)", "0", "inf"},
              {.digits = choose.integer(2, 30), .sense = sense::principal_value},
              antiquad::detail::pi<ball>() * power.mapped(arb_cot_pi) * pow(read(p), power - 1));
    }
}

BOOST_AUTO_TEST_CASE(the_cut_is_measured_in_x) {
    const formula::options finite{.sense = sense::finite_part};
    const ball euler = -ball(1).mapped(arb_digamma);
    check({"exp(-2*x)/x", "0", "inf"}, finite, -euler - log(ball(2)));
    check({"exp(-sqrt(x))/x", "0", "inf"}, finite, -2 * euler);
    check({"1/(1+2*x)", "0", "inf"}, finite, log(ball(2)) / 2);
    check({"1/(x*(x-100)^2)", "1", "inf"}, finite, log(ball(99)) / 10000 - ball(1) / 9900);
    check({"tanh(x)", "0", "inf"}, finite, -log(ball(2)));
    check({"log(x)/x", "0", "1+i"}, finite,
          (pow(log(complex_ball(1, 1)), ball(2)) + pow(two_pi_i().imaginary() / 8, ball(2))) / ball(2));
}

BOOST_AUTO_TEST_CASE(a_principal_value_needs_both_sides_to_cancel) {
    const formula::options principal{.sense = sense::principal_value};
    check({"sign(x)/abs(x)^(3/2)", "-1", "4"}, principal, ball(1));
    check({.integrand = "1/(x-1)", .lower = "1", .upper = "1", .via = {"i", "-1", "-i"}}, principal,
          two_pi_i() / ball(4));
    check_verdict({"1/abs(x)", "-1", "2"}, sense::principal_value, status::divergent, "x = 0");
    check_verdict({"exp(x)/x^3", "-1", "2"}, sense::principal_value, status::divergent, "t^-2");
    check_verdict({"1/x", "0", "1"}, sense::principal_value, status::divergent, "x = 0");
    check_verdict({"x/(1+x^2)", "-inf", "inf"}, sense::principal_value, status::divergent, "infinity");
    check_verdict({"exp(x)", "0", "inf"}, sense::finite_part, status::divergent, "infinity");
    check_verdict({"tan(x)", "0", "2"}, sense::ordinary, status::divergent, "--principal-value");
}

BOOST_AUTO_TEST_CASE(an_antiderivative_passes_a_pole) {
    const auto found =
        formula::antiderivative({"1/x", "-1", "3"}, {"-1/2", "0", "2"}, {.sense = sense::principal_value});
    BOOST_TEST_REQUIRE(found.size() == 3);
    check_result(found[0], -log(ball(2)), 30);
    BOOST_TEST(found[1].status == status::divergent);
    check_result(found[2], log(ball(2)), 30);
}

BOOST_AUTO_TEST_SUITE_END()
