// Complex and vector values, cpp_bin_float, and the shorter ways to write a call.

#include <antiquad/integrate.hpp>

#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <complex>
#include <set>
#include <vector>
#ifdef ANTIQUAD_HAS_FLOAT128
#include <boost/multiprecision/complex128.hpp>
#endif

#include "support/results.hpp"

namespace {

using antiquad::integrate, antiquad::status;
using std::abs, std::exp, std::sqrt, std::numbers::pi;
using support::converged_to, support::says;
using complex = std::complex<double>;

constexpr double inf = std::numeric_limits<double>::infinity();

template <class Real, class Complex>
bool is_near(const antiquad::result<Real, Complex>& r, const Complex& exact) {
    return r.status == status::converged &&
           abs(r.value - exact) <= r.error + 4 * antiquad::detail::epsilon<Real>() * abs(exact);
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_complex_value_costs_what_a_real_one_does) {
    const auto r = integrate([](double x) { return exp(complex(0, x)); }, 0.0, 1.0);
    BOOST_TEST(is_near(r, complex(sin(1.0), 1 - cos(1.0))));
    BOOST_TEST(r.evaluations == integrate([](double x) { return cos(x); }, 0.0, 1.0).evaluations);
    const auto spiral = [](double x) { return exp(complex(-x, x)); };
    BOOST_TEST(is_near(integrate(antiquad::weight<double>::power(0, -0.5), spiral, 0, inf), sqrt(pi / complex(1, -1))));
    BOOST_TEST(is_near(integrate([](double x) { return pow(x, complex(-0.5, 2)); }, 0.0, 1.0), 1.0 / complex(0.5, 2)));
#ifdef ANTIQUAD_HAS_FLOAT128
    using boost::multiprecision::complex128, boost::multiprecision::float128;
    const auto turn = [](const float128& x) { return exp(complex128(0, x)); };
    BOOST_TEST(is_near(integrate(turn, float128(0), 1), complex128(sin(float128(1)), 1 - cos(float128(1)))));
#endif
}

BOOST_AUTO_TEST_CASE(the_tolerance_is_of_the_modulus) {
    // The real part is nothing but rounding.
    const auto residue = [](double t) { return complex(0, 1) * std::polar(3.0, t) / std::polar(3.0, t); };
    const auto r = integrate(residue, 0.0, 2 * pi);
    BOOST_TEST(is_near(r, complex(0, 2 * pi)));
    BOOST_TEST(r.evaluations < 1000U);
    BOOST_TEST(says(integrate([](double x) { return complex(x, sin(x)); }, -1.0, 1.0), status::zero));
    BOOST_TEST(says(integrate([](double x) { return complex(1, 1 / x); }, 0.0, 1.0), status::divergent));
    BOOST_TEST(says(integrate([](double) { return complex(); }, 0.0, 1.0), status::not_converged, "every sample"));
    BOOST_TEST(says(integrate(residue, 0.0, std::nan("")), status::invalid, "limit"));
    BOOST_TEST(is_near(integrate(residue, 1.0, 1.0), complex()));
}

BOOST_AUTO_TEST_CASE(the_parts_of_a_vector_share_their_samples) {
    std::multiset<double> called;
    const auto moments = [&](double x) {
        called.insert(x);
        std::vector<double> values{exp(-x) / sqrt(x)};
        while (values.size() < 8) values.push_back(values.back() * x);
        return values;
    };
    const auto r = integrate(moments, 0.0, inf);
    BOOST_TEST(says(r, status::converged));
    for (std::size_t k = 0; k < 8; ++k)
        BOOST_TEST(abs(r.value.at(k) - std::tgamma(static_cast<double>(k) + 0.5)) <= r.error);
    BOOST_TEST(r.evaluations == called.size());
    BOOST_TEST(std::set(called.begin(), called.end()).size() == called.size());
    std::size_t apart = 0;
    for (std::size_t k = 0; k < 8; ++k)
        apart += integrate([&](double x) { return moments(x)[k]; }, 0.0, inf).evaluations;
    BOOST_TEST(2 * r.evaluations < apart);

    const auto mixed = [](double x) { return std::array{complex(log(x), 0), complex(abs(x - 0.3), 1)}; };
    const auto alone = integrate(mixed, 0.0, 1.0), shared = integrate(mixed, 0.0, 1.0, {.threads = 2});
    BOOST_TEST(std::hypot(abs(alone.value[0] + 1.0), abs(alone.value[1] - complex(0.29, 1))) <= alone.error);
    BOOST_TEST((alone.value == shared.value));
    for (const std::size_t limit : {0U, 30U, 100U, 500U}) {
        const auto stopped = integrate(mixed, 0.0, 1.0, {.max_evaluations = limit});
        BOOST_TEST(says(stopped, status::not_converged, "max_evaluations"));
        BOOST_TEST(stopped.evaluations <= limit);
    }
    const auto ragged = [](double x) { return std::vector<double>(x < 0.5 ? 1 : 2, 1.0); };
    BOOST_TEST(says(integrate(ragged, 0.0, 1.0), status::invalid, "same number"));
}

BOOST_AUTO_TEST_CASE(cpp_bin_float_is_a_scalar) {
    using Real = boost::multiprecision::cpp_bin_float_50;
    const auto decay = [](const Real& x) { return exp(-x); };
    BOOST_TEST(
        converged_to(integrate([](const Real& x) { return exp(-x) / sqrt(x); }, 0, Real(inf)), sqrt(acos(Real(-1)))));
    const Real fast = 1e12, end = Real(1) / 3;
    using wider = boost::multiprecision::cpp_bin_float_100;
    const auto angle = static_cast<wider>(fast) * static_cast<wider>(end);
    const Real exact =
        (1 + exp(-end) * static_cast<Real>(static_cast<wider>(fast) * sin(angle) - cos(angle))) / (1 + fast * fast);
    BOOST_TEST(converged_to(integrate(antiquad::weight<Real>::cosine(fast), decay, 0, end), exact));
}

BOOST_AUTO_TEST_CASE(limits_may_be_whole_numbers_and_the_options_a_tolerance) {
    const auto f = [](auto x) { return 1 / (1 + 100 * x * x); };
    const antiquad::result<double> fine = integrate(f, 0, 1), rough = integrate(f, 0, 1, 1e-4);
    BOOST_TEST(converged_to(fine, std::atan(10.0) / 10));
    BOOST_TEST(converged_to(rough, std::atan(10.0) / 10));
    BOOST_TEST(rough.evaluations < fine.evaluations);
    BOOST_TEST(integrate(f, 0, 1.0, {.relative_tolerance = 1e-4}).evaluations == rough.evaluations);
    const auto in_float = [](float x) { return x; };
    static_assert(std::same_as<decltype(integrate(in_float, 0, 1)), antiquad::result<float>>);
    BOOST_TEST(converged_to(integrate(
                                antiquad::weight<float>::pole_pair(0, 1e-22F), [](float) { return 1; }, -1, 1),
                            std::numbers::pi_v<float> / 1e-22F));
}
