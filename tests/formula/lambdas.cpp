#include <antiquad/formula.hpp>

#include <boost/algorithm/string/split.hpp>
#include <boost/test/unit_test.hpp>
#include <complex>
#include <fstream>
#include <map>

#include "support/scalars.hpp"

namespace {

namespace formula = antiquad::formula;
using antiquad::status;
using formula::traced;
using wide = boost::multiprecision::mpfr_float_100;

/// By their ids in validation/integrals/.
const std::map<std::string, traced (*)(traced)> callables{
    {"paper-1", [](auto x) { return exp(-x) / sqrt(x); }},
    {"paper-2", [](auto x) { return 2 * exp(-x * x); }},
    {"paper-3", [](auto x) { return log(1 + x * x) / x; }},
    {"paper-7", [](auto x) { return x * log(x); }},
    {"paper-8", [](auto x) { return log(1 + x + exp(x)) / (pow(x, traced(1) / 5) + 2); }},
    {"paper-10", [](auto x) { return log(1 / x) / pow(x, 0.25); }},
    {"paper-11", [](auto x) { return exp(x) / (x * x + traced(1) / 10000); }},
    {"bailey-1", [](auto x) { return x * log(1 + x); }},
    {"bailey-2", [](auto x) { return x * x * atan(x); }},
    {"bailey-4", [](auto x) { return atan(sqrt(2 + x * x)) / ((1 + x * x) * sqrt(2 + x * x)); }},
    {"bailey-5", [](auto x) { return sqrt(x) * log(x); }},
    {"bailey-6", [](auto x) { return sqrt(1 - x * x); }},
    {"bailey-7", [](auto x) { return sqrt(x) / sqrt(1 - x * x); }},
    {"bailey-8", [](auto x) { return pow(log(x), 2); }},
    {"bailey-11", [](auto x) { return 1 / (1 + x * x); }},
    {"bailey-12", [](auto x) { return exp(-x) / sqrt(x); }},
    {"bailey-13", [](auto x) { return exp(-x * x / 2); }},
    {"bailey-14", [](auto x) { return exp(-x) * cos(x); }},
    {"bose", [](auto x) { return x / (exp(x) - 1); }},
    {"one-minus-cos", [](auto x) { return (1 - cos(x)) / (x * x); }},
    {"periodic", [](auto x) { return 2 / (2 + sin(10 * formula::pi() * x)); }},
    {"fast-cosine", [](auto x) { return exp(x) * cos(1e6 * x); }},
    {"gauss-sum", [](auto x) { return floor(x); }},
    {"interior-log", [](auto x) { return log(abs(x * x - 2)); }},
    {"logs-both-ends", [](auto x) { return log(x) * log(1 - x); }},
    {"sophomore", [](auto x) { return pow(x, -x); }},
    {"elliptic-k", [](auto x) { return ellipk(x); }},
    {"log-gamma", [](auto x) { return lgamma(x); }},
    {"planck", [](auto x) { return pow(x, 3) / (exp(x) - 1); }},
    {"reversed", [](auto x) { return exp(x); }},
};

struct listed_integral {
    std::string text, lower, upper, value;
};

std::map<std::string, listed_integral> listed_integrals() {
    std::map<std::string, listed_integral> integrals;
    for (const char* name : {"paper", "open"}) {
        std::ifstream table(std::string(ANTIQUAD_SOURCE_DIR "/validation/integrals/") + name + ".tsv");
        for (std::string line; std::getline(table, line);) {
            std::vector<std::string> cells;
            boost::split(cells, line, [](char c) { return c == '\t'; });
            integrals[cells.at(0)] = {cells.at(2), cells.at(3), cells.at(4), cells.at(5)};
        }
    }
    return integrals;
}

template <class Real>
Real limit(const std::string& text) {
    return text == "inf" ? std::numeric_limits<Real>::infinity() : Real(std::stoi(text));
}

template <class Function>
double integral_of(const Function& f, double a = 0, double b = 1) {
    const auto found = formula::integrate(f, a, b);
    BOOST_TEST((found.status == status::converged && found.proved), found.message);
    return found.value;
}

using types = std::tuple<double,
#ifdef ANTIQUAD_HAS_FLOAT128
                         support::mp::float128,
#endif
                         support::mp::mpfr_float_50>;

}  // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(callables_are_proved_at_the_cost_of_their_text, Real, types) {
    const std::map<std::string, listed_integral> integrals = listed_integrals();
    for (const auto& [id, f] : callables) {
        const listed_integral& listed = integrals.at(id);
        const auto found = formula::integrate(f, limit<Real>(listed.lower), limit<Real>(listed.upper));
        const int digits = static_cast<int>(std::numeric_limits<Real>::digits * std::log10(2)) + 2;
        const formula::result text = formula::integrate({listed.text, listed.lower, listed.upper}, {.digits = digits});
        BOOST_TEST_CONTEXT(id) {
            BOOST_TEST((found.status == status::converged && found.proved));
            BOOST_TEST((abs(wide(found.value) - wide(listed.value)) <= wide(found.error)));
            BOOST_TEST((wide(found.error) <= 2 * abs(wide(found.value)) * wide(std::numeric_limits<Real>::epsilon())));
            BOOST_TEST(found.evaluations <= text.evaluations);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_narrow_peak_is_found) {
    const double value = integral_of([](auto x) { return exp(-1e12 * (x - 0.3) * (x - 0.3)); });
    BOOST_CHECK_CLOSE_FRACTION(value, std::sqrt(std::numbers::pi) / 1e6, 4e-16);
}

BOOST_AUTO_TEST_CASE(loops_branches_and_inner_integrals_are_traced) {
    const auto geometric = [](auto x) {
        decltype(x) sum = 0;
        for (int k = 0; k < 4; ++k) sum = sum * x + 12;
        return sum;
    };
    BOOST_TEST(integral_of(geometric) == 25);
    BOOST_TEST(integral_of([](auto x) { return if_else(x > 0 && !(x >= 4), 3 * sqrt(x), 1); }, -1, 5) == 18);
    BOOST_TEST(integral_of([](auto x) { return formula::integral([&](auto y) { return 8 * x * y; }, 0, x); }) == 1);
    const auto long_sum = [](auto x) {
        auto sum = x;
        for (int k = 1; k < 50'000; ++k) sum += x;
        return sum;
    };
    BOOST_TEST(integral_of(long_sum) == 25'000);
}

BOOST_AUTO_TEST_CASE(captured_numbers_are_exact) {
    const wide third = wide(1) / 3;
    const auto found = formula::integrate([&](auto x) { return (third * 2 + 0.1 + 0.25F) * 2 * x; }, wide(0), wide(1));
    BOOST_TEST((abs(found.value - (third * 2 + wide(0.1) + 0.25)) < 1e-99));
    const auto wave = formula::integrate([](auto x) { return exp(std::complex(0.0, 1.0) * x); }, 0, 1);
    BOOST_CHECK_CLOSE_FRACTION(wave.imag, 1 - std::cos(1.0), 4e-16);
}

BOOST_AUTO_TEST_CASE(run_time_precision_is_followed_and_left_as_it_was) {
    using real = support::mp::mpfr_float;
    const auto found = formula::integrate([](auto x) { return 4 / (1 + x * x); }, real(0), real(1));
    BOOST_TEST(support::error_in_epsilons(found.value, antiquad::detail::pi<real>()) <= 1);
    BOOST_TEST(real::thread_default_precision() == 60U);
}

BOOST_AUTO_TEST_CASE(failures_are_statuses) {
    const auto outcome = [](const auto& f, double b = 1) { return formula::integrate(f, 0.0, b).status; };
    BOOST_TEST((outcome([](auto x) { return 1 / x; }) == status::divergent));
    BOOST_TEST((outcome([](auto x) { return exp(1000 * x); }) == status::not_converged));
    BOOST_TEST((outcome([](auto x) { return exp(x - 1000); }) == status::not_converged));
    BOOST_TEST((outcome([](auto x) { return x; }, std::nan("")) == status::invalid));
    BOOST_TEST((outcome([](auto x) { return x * HUGE_VAL; }) == status::invalid));
    BOOST_TEST((outcome([](auto x) { return traced::call("nothing", x); }) == status::invalid));
    const auto deep = [](auto x) {
        for (int k = 0; k < 200'000; ++k) x = sin(x);
        return x;
    };
    BOOST_TEST((outcome(deep) == status::invalid));
}

BOOST_AUTO_TEST_CASE(a_double_is_graded_against_a_proof) {
    const auto report = formula::grade([](auto x) { return sqrt(x); }, 0.0, 1.0, 2.0 / 3);
    BOOST_TEST(report.proved);
    BOOST_CHECK_CLOSE_FRACTION(report.ulps, 1.0 / 3, 1e-9);
}
