// The ends of each type's range, weights that interact, and the settings that MPFR and Boost keep for each thread.

#include <antiquad/antiquad.hpp>

#include <limits>

#include "support/results.hpp"
#include "support/scalars.hpp"

namespace {

using antiquad::integrate, antiquad::status;
// NOLINTNEXTLINE(misc-unused-using-decls): the check overlooks calls with a double.
using std::abs, std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt, std::numbers::pi;
using support::converged_to, support::says;
using weight = antiquad::weight<double>;
using wide = support::mpfr_float_et_off;
using policy = boost::multiprecision::variable_precision_options;

constexpr double inf = std::numeric_limits<double>::infinity();

double one(double /*x*/) { return 1; }
double inverse(double x) { return 1 / x; }
double inverse_square(double x) { return 1 / (x * x); }
double growth(double x) { return exp(x); }

/// Restores the thread's settings when a test ends.
struct own_settings {
    antiquad::detail::thread_state_scope restored{antiquad::detail::thread_state()};
    own_settings() { wide::thread_default_precision(100); }
};

}  // namespace

BOOST_AUTO_TEST_CASE(values_near_overflow_are_integrated) {
    BOOST_TEST(converged_to(integrate(growth, 0.0, 709.0), std::expm1(709.0)));
    BOOST_TEST(converged_to(integrate(growth, 704.0, 705.0), exp(704.0) * std::expm1(1.0)));
    const auto huge = [](double) { return 2e307; };
    BOOST_TEST(converged_to(integrate(huge, 0.0, 1.0), 2e307));
    BOOST_TEST(abs(antiquad::antiderivative(huge, 0.0, 1.0)(0.5) / 1e307 - 1) < 1e-15);
    BOOST_TEST(says(integrate(huge, 0.0, 10.0), status::not_converged, "overflows"));
    BOOST_TEST(says(integrate(inverse_square, 1e308, inf), status::not_converged, "rescale"));
    BOOST_TEST(says(integrate(inverse_square, 1.0, inf, {.break_points = {1e308}}), status::not_converged, "rescale"));
    const auto overflowing_within = integrate(inverse_square, 1e150, inf);
    BOOST_TEST(says(overflowing_within, status::not_converged, "overflowed"));
    BOOST_TEST(abs(overflowing_within.value - 1e-150) <= overflowing_within.error);
}

BOOST_AUTO_TEST_CASE(lengths_and_powers_near_underflow_are_integrated) {
    for (const double d : {1e-155, 1e-161, 1e-163, 1e-300}) {
        BOOST_TEST(converged_to(integrate(weight::pole_pair(0, d), one, -1, 1), pi / d));
    }
    BOOST_TEST(converged_to(integrate(
                                weight::power(0, 105), [](double) { return 1e100; }, 0, 1e-3),
                            static_cast<double>(pow(wide(1e-3), 106) / 106 * 1e100)));
    BOOST_TEST(converged_to(integrate([](double) { return 1e300; }, 0.0, 1e-310), 1e300 * 1e-310));
    const auto faint = integrate(
        weight::power(0, 109) * weight::log(0, 50), [](double) { return 1e-306; }, 0, 1.75);
    const auto plain = integrate(weight::power(0, 109) * weight::log(0, 50), one, 0, 1.75);
    BOOST_TEST(abs(faint.value - 1e-306 * plain.value) <= faint.error + 1e-306 * plain.error);
    wide moment = 1;
    for (int k = 1; k <= 100; ++k) moment = pow(log(wide(1e-127)), k) - k * moment;
    BOOST_TEST(converged_to(integrate(weight::log(0, 100), one, 0, 1e-127), static_cast<double>(moment * 1e-127)));
}

BOOST_AUTO_TEST_CASE(a_scale_far_from_the_width_is_not_divergence) {
    BOOST_TEST(converged_to(integrate(inverse, 1.0, 1e300), log(1e300)));
    BOOST_TEST(converged_to(integrate([](double x) { return 1 / (x + 1e-290); }, 0.0, 1.0), -log(1e-290)));
    BOOST_TEST(converged_to(integrate([](double x) { return exp(-x * 1e-30); }, 0.0, inf), 1 / 1e-30));
    BOOST_TEST(converged_to(integrate([](double x) { return exp(-x * 1e-200) / x; }, 1.0, inf),
                            -log(1e-200) - std::numbers::egamma));
    BOOST_TEST(converged_to(integrate(weight::pole_pair(0, 1e150), one, -inf, inf), pi / 1e150));
    BOOST_TEST(converged_to(integrate(
                                weight::sine(1), [](double x) { return exp(-x * 1e-100); }, 0, inf),
                            1));
    BOOST_TEST(says(integrate(
                        weight::pole(0), [](double x) { return -std::expm1(-x * 1e30); }, 0, 1),
                    status::invalid, "vanishes"));
    BOOST_TEST(says(integrate(
                        weight::sine(1), [](double x) { return 1 / (1 + 1e-300 * x); }, 0, inf),
                    status::not_converged));
    const wide least("1e-5000");
    BOOST_TEST(converged_to(integrate([](const wide& x) { return 1 / x; }, least, 1), -log(least)));
    BOOST_TEST(says(antiquad::antiderivative(inverse, 0.0, 1.0).whole(), status::divergent));
}

BOOST_AUTO_TEST_CASE(a_tail_is_not_cut_off_before_a_second_peak_or_a_faint_slow_part) {
    for (int centre = 8; centre <= 110; centre += 3) {
        const auto peaks = [&](double x) { return exp(-x * x) + exp(-(x - centre) * (x - centre)); };
        BOOST_TEST(converged_to(integrate(peaks, 0.0, inf), 1.5 * sqrt(pi)));
    }
    BOOST_TEST(converged_to(integrate([](double x) { return exp(-x) + 1e-22 * exp(-x / 1e15); }, 0.0, inf), 1 + 1e-7));
}

BOOST_AUTO_TEST_CASE(an_interval_far_from_0_keeps_its_error) {
    BOOST_TEST(says(integrate([](double x) { return cos(x); }, 1e16, 1e16 + 2), status::not_converged));
    for (const double a : {1e3, 1e6}) {
        const antiquad::antiderivative length(one, a, a + 0.1);
        BOOST_TEST(abs(length(a + 0.05) - ((a + 0.05) - a)) <= length.whole().error);
    }
}

BOOST_AUTO_TEST_CASE(waves_multiply) {
    const weight squared = weight::sine(1) * weight::sine(1);
    BOOST_TEST(says(integrate(squared, inverse, 1, inf, 1e-2), status::divergent));
    BOOST_TEST(converged_to(integrate(squared, inverse_square, 0, inf, 1e-6), pi / 2));
    BOOST_TEST(
        converged_to(integrate(
                         weight::cosine(1) * weight::cosine(1), [](double x) { return pow(1 + x * x, -3); }, 0, inf),
                     pi / 32 * (3 + 13 * exp(-2.0))));
    const auto beats = integrate(
        weight::cosine(1000) * weight::cosine(1001), [](double x) { return 1 / (1 + x * x); }, 0, inf);
    BOOST_TEST(converged_to(beats, pi / 4 * exp(-1.0)));
    BOOST_TEST(beats.evaluations < 5000U);
    BOOST_TEST(says(integrate(
                        weight::sine(1), [](double x) { return x * x / sqrt(1 + pow(x, 4)); }, 0, inf),
                    status::divergent));
    BOOST_TEST(says(integrate([](double x) { return sin(x) / x; }, 0.0, inf), status::not_converged, "weight::sine"));
}

BOOST_AUTO_TEST_CASE(zeros_and_powers_in_a_weight_combine) {
    BOOST_TEST(converged_to(integrate(weight::pole_pair(0.5, 0.1, 0), one, 0, 1), 1));
    BOOST_TEST(converged_to(integrate(weight::sine(1) * weight::pole(0), one, 0, 1), 0.94608307036718301494));
    BOOST_TEST(converged_to(integrate(weight::log(1) * weight::pole(0), one, 0, 1), -pi * pi / 6));
    BOOST_TEST(converged_to(integrate(weight::sine(1) * weight::power(0, -1.5), one, 0, inf), sqrt(2 * pi)));
    BOOST_TEST(says(integrate(weight::sine(1) * weight::pole(0, 2), one, 0, 1), status::divergent));
    BOOST_TEST(converged_to(integrate(weight::power(0, -1.01), one, 1, inf), 1 / (1.01 - 1)));
    for (const double p : {1e-10, 1e-17}) {
        BOOST_TEST(converged_to(integrate(weight::power(0, p) * weight::pole(0), one, 0, 1), 1 / p));
    }
}

BOOST_AUTO_TEST_CASE(more_digits_or_an_option_look_more_closely) {
    const own_settings hundred_digits;
    const auto peak = [](const wide& x) { return 1 + exp(-1000000 * pow(x - wide(3) / 10, 2)); };
    BOOST_TEST(converged_to(integrate(peak, wide(0), 1), 1 + sqrt(antiquad::detail::pi<wide>()) / 1000));
    const auto in_double = [](double x) { return 1 + exp(-1e6 * (x - 0.3) * (x - 0.3)); };
    BOOST_TEST(converged_to(integrate(in_double, 0.0, 1.0, {.min_evaluations = 500}), 1 + sqrt(pi) / 1000));
}

BOOST_FIXTURE_TEST_CASE(numbers_of_other_precisions_are_taken_as_they_are, own_settings) {
    const auto flat = [](const wide&) { return wide(1); };
    const wide p(1 / 3.0, 20), q(-1e-9 / 7, 20), break_point = wide(1, 200) / 3;
    wide::thread_default_precision(20);
    const auto product = antiquad::weight<wide>::power(0, p) * antiquad::weight<wide>::power(0, q);
    wide::thread_default_precision(100);
    BOOST_TEST(converged_to(integrate(product, flat, 0, 1), 1 / (wide(1) + p + q)));

    const auto peak = [&](const wide& x, const wide& d) {
        return 1 / sqrt(abs(x - break_point) < 0.1 ? d : abs(x - break_point));
    };
    BOOST_TEST(converged_to(integrate(peak, wide(0), 1, {.break_points = {break_point}}),
                            2 * (1 + sqrt(wide(2))) / sqrt(wide(3))));
    BOOST_TEST(antiquad::gauss_legendre(flat, wide(0), break_point, 3).precision() == 100U);

    const auto solved = antiquad::collocate<wide>([](const wide& x) { return x * x; }, 0, 1, 5);
    const wide at_half = wide(1) / 24;
    wide::thread_default_precision(20);
    BOOST_CHECK_LE(abs(solved(wide(0.5)) - at_half), 1e-97);
}

BOOST_FIXTURE_TEST_CASE(every_rule_for_precision_is_served_and_kept, own_settings) {
    const wide exact = atan(wide(10)) / 10;
    for (const policy rule :
         {policy::preserve_target_precision, policy::assume_uniform_precision, policy::preserve_all_precision}) {
        wide::thread_default_variable_precision_options(rule);
        const auto f = [&](const wide& x) {
            return wide::thread_default_variable_precision_options() == rule ? 1 / (1 + 100 * x * x) : x;
        };
        BOOST_TEST(converged_to(integrate(f, wide(0), 1, {.break_points = {0.5, 0.25}, .threads = 2}), exact));
        BOOST_CHECK_LE(abs(antiquad::antiderivative(f, wide(0), 2)(wide(1)) - exact), 1e-95);
        BOOST_CHECK_LE(abs(antiquad::collocate<wide>(f, 0, 1, 30).integral() - exact), 1e-5);
        BOOST_TEST((wide::thread_default_variable_precision_options() == rule));
    }
}

BOOST_FIXTURE_TEST_CASE(workers_have_the_callers_range_precision_and_flags, own_settings) {
    const auto fine_within = [](double x) { return static_cast<double>((wide(x) + 1e60) - 1e60); };
    BOOST_TEST(converged_to(integrate(fine_within, 0.0, 1.0, {.threads = 2}), 0.5));
    mpfr_set_emax(mpfr_get_emax_max());
    const wide big = exp(wide(1e9));
    mpfr_clear_flags();
    const auto f = [&](const wide& x) { return exp(wide(1e9)) * exp(x) / big + (x > 0.9 ? 1 / (1 / wide(0)) : 0); };
    BOOST_TEST(converged_to(integrate(f, wide(0), 1, {.threads = 2}), exp(wide(1)) - 1));
    BOOST_TEST(mpfr_divby0_p() != 0);
}

BOOST_FIXTURE_TEST_CASE(nodes_made_in_a_narrow_range_are_not_used_in_a_wide_one, own_settings) {
    const auto f = [](const wide& x) { return pow(x, wide(-0.875)) + 1 / sqrt(x); };
    const mpfr_exp_t usual = mpfr_get_emin();
    mpfr_set_emin(-1073);
    BOOST_TEST(says(integrate(f, wide(0), 1), status::not_converged));
    mpfr_set_emin(usual);
    BOOST_TEST(converged_to(integrate(f, wide(0), 1), 10));
}
