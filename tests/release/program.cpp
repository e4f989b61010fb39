// A program written against release 9a6f631. It must go on compiling, and its results must stay right.

#include <antiquad/antiquad.hpp>
#include <antiquad/formula.hpp>

#include <cmath>
#include <iostream>
#include <numbers>

namespace {

namespace formula = antiquad::formula;
using antiquad::status;
using std::numbers::pi;

int failures = 0;

void expect(bool holds, const char* claim) {
    if (holds) return;
    std::cerr << "broken: " << claim << '\n';
    ++failures;
}

bool is_near(double value, double exact, double tolerance = 1e-13) { return std::abs(value - exact) <= tolerance; }

double decay(double x) { return std::exp(-x); }
const double root_integral = std::sqrt(pi) * std::erf(1.0);  // Of exp(-x) / sqrt(x) over [0, 1].

void callables() {
    using real = boost::multiprecision::mpfr_float_50;
    const auto wide = antiquad::integrate([](const real& x) -> real { return exp(-x) / sqrt(x); }, real(0), real(1));
    const real exact("1.4936482656248540507989348722637060107089993736252");
    expect(wide.status == status::converged && abs(wide.value - exact) < 1e-45, "an MPFR integrand");
    expect(wide.error < 1e-40 && wide.evaluations > 0 && wide.message.empty(), "the members of a result");

    const antiquad::options<double> settings{1e-10, 0, {0.5}, 100'000, std::nullopt, 1};
    const antiquad::result<double> kink =
        antiquad::integrate([](double x) { return std::abs(x - 0.5); }, 0.0, 1.0, settings);
    expect(is_near(kink.value, 0.25, 1e-10), "options in their order");

    const auto by_distance = [](double x, double distance) { return 1 / std::sqrt(x > 0.5 ? distance : 1 - x); };
    expect(is_near(antiquad::integrate(by_distance, 0.0, 1.0).value, 2, 1e-11), "the distance has no sign");
    expect(to_string(antiquad::integrate([](double x) { return 1 / x; }, 0.0, 1.0).status) == "divergent", "a pole");
}

void weights() {
    using weight = antiquad::weight<double>;
    expect(is_near(antiquad::integrate(weight::power(0, -0.5), decay, 0, 1).value, root_integral), "a power");
    expect(is_near(antiquad::integrate(weight::cosine(2), decay, 0, HUGE_VAL).value, 0.2, 1e-12), "a wave");
    const antiquad::antiderivative table(weight::power(0, -0.5), decay, 0, 1);
    expect(is_near(table(0.25), std::sqrt(pi) * std::erf(0.5)) && is_near(table.whole().value, root_integral),
           "an antiderivative");
}

void research_tools() {
    expect(is_near(antiquad::gauss_legendre([](double x) { return x * x * x; }, 0.0, 1.0, 2), 0.25), "Gauss-Legendre");
    const auto solved = antiquad::collocate_regular_part(decay, antiquad::factors::power(0.5), 0.0, 1.0, 10);
    expect(is_near(solved.integral(), root_integral), "dense collocation");
    expect(is_near(antiquad::shanks(std::vector{1.0, 1.5, 1.75, 1.875, 1.9375}).value, 2), "Shanks");
}

void formulas() {
    const formula::problem integral{"t^beta", "0", "1", "t", {{"beta", "1/2"}}, {"0.5"}};
    const formula::result answer = formula::integrate(integral, {.digits = 20, .prove = true});
    expect(answer.value.value_or("").starts_with("0.6666666666666666666") && answer.proved && answer.digits == 20,
           "a problem's members in their order");
    const auto points = formula::antiderivative({"2*x", "0", "3"}, {"1", "2"}, {.digits = 3});
    expect(points.size() == 2 && points[1].value == "4.00", "a table of a formula");
    const formula::result rule = formula::integrate(
        {"x^3", "0", "2"}, {.type = formula::scalar_type::float64, .method = formula::method::gauss, .order = 2});
    expect(rule.status == status::fixed_order && is_near(std::stod(rule.value.value_or("0")), 4), "a fixed order");
    expect(formula::integrate({"1/2x", "0", "1"}).status == status::invalid, "bad input is a status");
}

}  // namespace

int main() {
    try {
        for (const auto part : {callables, weights, research_tools, formulas}) part();
    } catch (const std::exception& error) {
        expect(false, error.what());
    }
    return failures == 0 ? 0 : 1;
}
