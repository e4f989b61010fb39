#include <antiquad/multiple.hpp>

#include <atomic>

#include "support/scalars.hpp"

BOOST_TEST_DONT_PRINT_LOG_VALUE(antiquad::status)

namespace {

using antiquad::integrate_2d, antiquad::integrate_3d, antiquad::status;
using antiquad::detail::pi;
// NOLINTNEXTLINE(misc-unused-using-decls): the check overlooks calls with a double.
using std::abs, std::exp, std::log, std::sqrt;

/// One of each kind: the solvers are tested in every type elsewhere, and take long to compile.
using kinds_of_scalar = std::tuple<double, boost::multiprecision::mpfr_float>;

constexpr double infinite = std::numeric_limits<double>::infinity();

template <class Real>
void check_converged(const antiquad::result<Real>& found, const std::type_identity_t<Real>& exact) {
    BOOST_TEST_INFO_SCOPE(found.value << " +- " << found.error << " after " << found.evaluations << ": "
                                      << found.message);
    BOOST_TEST(found.status == status::converged);
    BOOST_CHECK_LE(Real(abs(found.value - exact)), found.error);
}

double inverse_distance(double x, double y) { return 1 / std::hypot(x, y); }

}  // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(two_and_three_variables_work_in_hardware_and_in_mpfr, Real, kinds_of_scalar) {
    const auto alternating = [](const Real& x, const Real& y) -> Real { return 1 / (1 + x * y); };
    check_converged(integrate_2d(alternating, Real(0), 1, 0, 1), pi<Real>() * pi<Real>() / 12);

    const auto product = [](const Real& x, const Real& y, const Real& z) -> Real { return x * y * z; };
    const auto side = [](const Real& x) -> Real { return 1 - x; };
    const auto face = [](const Real& x, const Real& y) -> Real { return 1 - x - y; };
    check_converged(
        integrate_3d(product, Real(0), 1, 0, side, 0, face, {.relative_tolerance = Real(1) / 1'000'000'000}),
        Real(1) / 720);
}

BOOST_AUTO_TEST_CASE(singular_corners_and_infinite_limits_need_no_hint) {
    check_converged(integrate_2d(inverse_distance, 0.0, 1, 0, 1), 2 * std::asinh(1.0));
    const auto bell = [](double x, double y) { return exp(-x * x - x * y - y * y); };
    check_converged(integrate_2d(bell, -infinite, infinite, -infinite, infinite, {.relative_tolerance = 1e-10}),
                    2 * pi<double>() / sqrt(3.0));
    const auto same = [](double x) { return x; };
    check_converged(integrate_2d([](double, double y) { return exp(-y * y); }, 0.0, infinite, same, infinite), 0.5);
    check_converged(integrate_2d([](double x, double y) { return log(x) / sqrt(y); }, 0.0, 1, 0, same), -8.0 / 9);
    const auto distance = [](double x, double y, double z) { return 1 / (1 + x * y * z); };
    check_converged(integrate_3d(distance, 0.0, 1, 0, 1, 0, 1), 0.75 * 1.2020569031595942854);
}

BOOST_AUTO_TEST_CASE(the_inner_errors_count) {
    const auto kink = [](double x, double y) { return sqrt(abs(x - y)); };
    const auto found = integrate_2d(kink, 0.0, 1, 0, 1, {.relative_tolerance = 1e-5});
    check_converged(found, 8.0 / 15);
}

BOOST_AUTO_TEST_CASE(cancellation_is_told_from_an_integrand_that_was_missed) {
    BOOST_TEST(integrate_2d([](double x, double y) { return exp(x) * y; }, 0.0, 1, -1, 1).status == status::zero);
    BOOST_TEST(integrate_2d([](double, double) { return 0.0; }, 0.0, 1, 0, 1).status == status::not_converged);
}

BOOST_AUTO_TEST_CASE(the_limit_counts_every_call) {
    std::atomic<std::size_t> calls = 0;
    const auto counted = [&](double x, double y) { return ++calls, inverse_distance(x, y); };
    for (const std::size_t most : {10, 3000, 10'000}) {
        calls = 0;
        const auto found = integrate_2d(counted, 0.0, 1, 0, 1, {.max_evaluations = most});
        BOOST_TEST((found.status == status::not_converged && calls == found.evaluations && calls <= most));
        BOOST_TEST(!(abs(found.value - 2 * std::asinh(1.0)) > found.error));
    }
}

BOOST_AUTO_TEST_CASE(threads_do_not_change_the_result) {
    const auto alone = integrate_2d(inverse_distance, 0.0, 1, 0, 1);
    const auto shared = integrate_2d(inverse_distance, 0.0, 1, 0, 1, {.threads = 3});
    BOOST_TEST((alone.value == shared.value && alone.error == shared.error && alone.evaluations == shared.evaluations));
}

BOOST_AUTO_TEST_CASE(a_fault_inside_is_named) {
    const auto found = integrate_2d(inverse_distance, 0.0, 1, 0, std::nan(""));
    BOOST_TEST((found.status == status::invalid && found.message.find("inner integral") != std::string::npos));
}
