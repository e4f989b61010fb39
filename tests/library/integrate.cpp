#include <antiquad/antiderivative.hpp>
#include <antiquad/integrate.hpp>

#include <atomic>
#include <stdexcept>
#include <thread>
#include <vector>

#include "support/results.hpp"
#include "support/scalars.hpp"

namespace {

using antiquad::integrate;
using antiquad::status;
using antiquad::detail::epsilon;
using antiquad::detail::pi;
using antiquad::detail::adaptive::infinity;
using boost::multiprecision::mpfr_float;
using std::abs, std::atan, std::cos, std::erf, std::exp, std::isinf, std::isnan, std::ldexp, std::log, std::pow,
    std::sin, std::sqrt;
using support::converged_to, support::says;

/// The integrator is slow to compile, so the other MPFR types are left to the other test programs.
using types = std::tuple<double,
#ifdef ANTIQUAD_HAS_FLOAT128
                         boost::multiprecision::float128,
#endif
                         mpfr_float>;

template <class Real>
Real decay(const Real& x) {
    return exp(-x);
}

template <class Real>
Real decay_over_root(const Real& x) {
    return exp(-x) / sqrt(x);
}

template <class Real>
Real root_pi_erf(const Real& x) {
    return sqrt(pi<Real>()) * erf(sqrt(x));
}

}  // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(a_singular_end_needs_no_hint, Real, types) {
    const auto r = integrate(decay_over_root<Real>, Real(0), Real(1));
    BOOST_TEST(converged_to(r, root_pi_erf(Real(1))));
    BOOST_CHECK_LE(support::error_in_epsilons(r.value, root_pi_erf(Real(1))), 16);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(powers_and_logs_at_the_ends_are_found_and_cost_little, Real, types) {
    const std::size_t smooth = integrate([](const Real& x) -> Real { return 1 / (1 + x); }, Real(0), 1).evaluations;
    const auto check = [&](const antiquad::real_function<Real>& f, const Real& exact) {
        const auto r = integrate(f, Real(0), 1);
        BOOST_TEST(converged_to(r, exact));
        BOOST_CHECK_LE(r.evaluations, smooth + 30);
    };
    const Real p = Real(3) / 10;
    check([](const Real& x) -> Real { return pow(x, Real(-63) / 64); }, 64);
    check([](const Real& x) -> Real { return pow(x, Real(0.7)); }, 1 / (1 + Real(0.7)));
    check([](const Real& x) -> Real { return log(x) / (1 + x); }, -pi<Real>() * pi<Real>() / 12);
    check([](const Real& x) -> Real { return log(1 - x) * log(1 - x) / sqrt(1 - x); }, 16);
    check([&](const Real& x) -> Real { return pow(x, -p) * pow(1 - x, p - 1); }, pi<Real>() / sin(p * pi<Real>()));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_weight_has_a_principal_value_and_a_finite_part, Real, types) {
    using weight = antiquad::weight<Real>;
    const antiquad::options<Real> principal{.sense = antiquad::sense::principal_value};
    const antiquad::options<Real> finite{.sense = antiquad::sense::finite_part};
    const auto one = [](const Real&) { return Real(1); };
    const auto shifted = [](const Real& x) -> Real { return 1 / (x + 3); };
    const Real inf = infinity<Real>(), half = Real(1) / 2, two = 2;
    // 1 / (x (x + 3)) is (1 / x - 1 / (x + 3)) / 3.
    const Real simple = (log(two) - log(Real(5) / 2)) / 3;
    BOOST_TEST(converged_to(integrate(weight::pole(0), shifted, -1, 2, principal), simple));
    BOOST_TEST(converged_to(integrate(weight::pole(0, 2), shifted, -1, 2, finite), (-3 * half - simple) / 3));
    BOOST_TEST(converged_to(integrate(weight::pole(0), shifted, 0, 2, finite), (log(two) - log(Real(5) / 3)) / 3));
    BOOST_TEST(converged_to(integrate(weight::pole(half / 2) * weight::power(0, -half), one, 0, 1, principal),
                            -2 * log(Real(3))));
    BOOST_TEST(
        converged_to(integrate(weight::power(0, -3 * half), decay<Real>, 0, inf, finite), -2 * sqrt(pi<Real>())));
    BOOST_TEST(converged_to(integrate(weight::power(0, half), shifted, 0, inf, finite), -pi<Real>() * sqrt(Real(3))));
    BOOST_TEST(converged_to(integrate(shifted, Real(0), inf, finite), -log(Real(3))));
    BOOST_TEST(says(integrate(weight::pole(0), shifted, -1, 2), status::divergent, "principal_value"));
    BOOST_TEST(says(integrate(weight::pole(0, 2), shifted, -1, 2, principal), status::divergent, "finite_part"));
    BOOST_TEST(says(integrate(weight::pole(0), shifted, 0, 2, principal), status::divergent, "finite_part"));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_declared_weight_costs_what_a_smooth_integrand_does, Real, types) {
    using weight = antiquad::weight<Real>;
    const std::size_t smooth = integrate(decay<Real>, Real(0), 1).evaluations;
    const auto check = [&](const antiquad::result<Real>& r, const Real& exact) {
        BOOST_TEST(converged_to(r, exact));
        BOOST_CHECK_LE(r.evaluations, 2 * smooth);
    };
    const auto one = [](const Real&) { return Real(1); };
    const auto growth = [](const Real& x) -> Real { return exp(x); };
    const Real tiny = ldexp(Real(1), -100), half = Real(1) / 2, fast = ldexp(Real(1), 40);
    check(integrate(weight::power(0, -half), decay<Real>, 0, 1), root_pi_erf(Real(1)));
    check(integrate(weight::power(0, -half), decay<Real>, tiny, 1), root_pi_erf(Real(1)) - root_pi_erf(tiny));
    check(integrate(weight::power(0, -half / 2) * weight::log(0), one, 0, 1), Real(-16) / 9);
    check(integrate(weight::pole(tiny), one, -1, 0), log(tiny / (1 + tiny)));
    check(integrate(weight::pole_pair(0, tiny), one, -1, 1), 2 * atan(1 / tiny) / tiny);
    check(integrate(weight::cosine(fast), growth, 0, 1),
          (exp(Real(1)) * (cos(fast) + fast * sin(fast)) - 1) / (1 + fast * fast));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(weights_multiply, Real, types) {
    using weight = antiquad::weight<Real>;
    const auto one = [](const Real&) { return Real(1); };
    const Real half = Real(1) / 2, gap = ldexp(Real(1), -30), c = -1 - gap;
    BOOST_TEST(converged_to(integrate(weight::log(0) * weight::log(1), one, 0, 1), 2 - pi<Real>() * pi<Real>() / 6));
    BOOST_TEST(converged_to(integrate(weight::power(1, -half) * weight::power(-1, -half), one, -1, 1), pi<Real>()));
    BOOST_TEST(converged_to(integrate(weight::pole(0) * weight::power(0, half), one, -1, 4), 2));
    BOOST_TEST(converged_to(integrate(weight::power(0, -half) * weight::sine(1), one, 0, infinity<Real>()),
                            sqrt(pi<Real>() / 2)));
    const Real k = 1 / (1 + c * c);  // Partial fractions of 1 / ((x^2 + 1) (x - c)^2).
    BOOST_TEST(converged_to(
        integrate(weight::pole(c, 2) * weight::pole_pair(0, 1), one, -1, 1),
        k * (1 / gap - 1 / (2 + gap)) - 2 * c * k * k * log((2 + gap) / gap) + (c * c - 1) * k * k * pi<Real>() / 2));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_distance_makes_a_singularity_at_1_easy, Real, types) {
    const auto by_distance = [](const Real&, const Real& d) -> Real { return 1 / sqrt(d * (2 - d)); };
    BOOST_TEST(converged_to(integrate(by_distance, Real(-1), 1), pi<Real>()));

    const auto as_for_boost = [](const Real& x, const Real& xc) -> Real { return 1 / sqrt(xc > 0 ? xc : Real(1 - x)); };
    BOOST_TEST(converged_to(integrate(antiquad::signed_distance(as_for_boost), Real(0), 1), 2));

    // A sum of powers follows no one law, and x cannot come near enough to 1 for tanh-sinh.
    const auto blind = integrate([](const Real& x) -> Real { return x + 1 / sqrt(1 - x * x); }, Real(-1), 1);
    BOOST_TEST((blind.status == status::not_converged));
    BOOST_CHECK_LE(abs(blind.value - pi<Real>()), blind.error);
    BOOST_CHECK_LE(blind.error, 100 * sqrt(epsilon<Real>()));
    BOOST_TEST(blind.message.find("distance") != std::string::npos);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(jumps_and_kinks_are_found_and_break_points_make_them_cheap, Real, types) {
    const Real c = Real(499) / 1000;
    const auto f = [&](const Real& x) -> Real { return exp(abs(x - c)) + (x < c ? 1 : 0); };
    const Real exact = exp(c) + exp(1 - c) - 2 + c;
    const auto found = integrate(f, Real(0), 1), told = integrate(f, Real(0), 1, {.break_points = {c}});
    BOOST_TEST(converged_to(found, exact));
    BOOST_TEST(converged_to(told, exact));
    BOOST_CHECK_LE(10 * told.evaluations, found.evaluations);
    BOOST_TEST(converged_to(integrate([](const Real& x) { return Real(x < 0 ? 1 : 0); }, Real(-1), 10000), 1));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(ranges_may_be_infinite_reversed_or_empty, Real, types) {
    const Real inf = infinity<Real>();
    BOOST_TEST(converged_to(integrate(decay_over_root<Real>, Real(0), inf), sqrt(pi<Real>())));
    BOOST_TEST(converged_to(integrate([](const Real& x) -> Real { return 1 / (1 + x * x); }, inf, -inf), -pi<Real>()));
    BOOST_TEST(converged_to(integrate(decay<Real>, Real(1), 0), exp(Real(-1)) - 1));
    const auto far_peak = [](const Real& x) -> Real { return exp(-(x - 800) * (x - 800)); };
    BOOST_TEST(converged_to(integrate(far_peak, Real(-inf), inf, {.break_points = {800}}), sqrt(pi<Real>())));
    const auto empty = integrate(decay_over_root<Real>, Real(0), 0);
    BOOST_TEST(converged_to(empty, 0));
    BOOST_TEST(empty.evaluations == 0U);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(what_has_no_value_gets_none, Real, types) {
    using weight = antiquad::weight<Real>;
    const auto outcome = [](const antiquad::result<Real>& r) {
        return isinf(r.error) ? to_string(r.status) : "a value";
    };
    const auto inverse = [](const Real& x) -> Real { return 1 / x; };
    const Real inf = infinity<Real>(), third = Real(1) / 3;
    BOOST_TEST(outcome(integrate(inverse, Real(0), 1)) == "divergent");
    BOOST_TEST(outcome(integrate(inverse, Real(-1), 1)) == "divergent");
    BOOST_TEST(outcome(integrate([](const Real& x) -> Real { return x / (1 + x * x); }, Real(0), inf)) == "divergent");
    BOOST_TEST(outcome(integrate([](const Real& x) -> Real { return x / (1 - x); }, Real(0), 1)) == "divergent");
    BOOST_TEST(outcome(integrate(weight::pole(third), decay<Real>, 0, 1)) == "divergent");
    BOOST_TEST(outcome(integrate(
                   weight::sine(1), [](const Real&) { return 1; }, 0, inf)) == "divergent");
    BOOST_TEST(outcome(integrate([](const Real& x) -> Real { return 1 / (x * log(x)); }, Real(2), inf)) ==
               "not_converged");
    BOOST_TEST(outcome(integrate([&](const Real& x) -> Real { return 1 / abs(x - third); }, Real(0), 1)) ==
               "not_converged");
    BOOST_TEST(outcome(integrate(decay_over_root<Real>, Real(-1), 1)) == "undefined");
    BOOST_TEST(outcome(integrate([](const Real& x) -> Real { return sqrt(x); }, Real(-1) / 100000, 1)) == "undefined");
    BOOST_TEST(outcome(integrate([](const Real&) { return 0; }, Real(0), 1)) == "not_converged");
}

BOOST_AUTO_TEST_CASE_TEMPLATE(cancellation_is_reported, Real, types) {
    const auto odd = [](const Real& x) -> Real { return sin(x); };
    const auto r = integrate(odd, Real(-1), 1);
    BOOST_TEST((r.status == status::zero));
    BOOST_CHECK_EQUAL(r.value, 0);
    BOOST_CHECK_LE(r.error, 100 * epsilon<Real>());
    BOOST_TEST(converged_to(integrate(odd, Real(-1), 1, {.absolute_tolerance = 1000 * epsilon<Real>()}), 0));

    const Real excess = ldexp(Real(1), -30);
    const auto nearly = integrate([&](const Real& x) -> Real { return sin(x) + excess; }, Real(-1), 1);
    BOOST_TEST((nearly.status == status::not_converged));
    BOOST_CHECK_LE(abs(nearly.value - 2 * excess), nearly.error);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_antiderivative_holds_its_error_everywhere, Real, types) {
    using weight = antiquad::weight<Real>;
    const antiquad::antiderivative declared(weight::power(0, Real(-1) / 2), decay<Real>, 0, 9);
    const antiquad::antiderivative backwards([](const Real& x) -> Real { return abs(x - 3); }, Real(9), 0);
    const antiquad::antiderivative wave(
        weight::sine(1000), [](const Real& x) { return x; }, 0, 9);
    for (const auto* solved : {&declared, &backwards, &wave}) BOOST_TEST((solved->whole().status == status::converged));
    for (int k = 0; k <= 36; ++k) {
        const Real x = Real(k) / 4;
        BOOST_CHECK_LE(abs(declared(x) - root_pi_erf(x)), declared.whole().error);
        BOOST_CHECK_LE(abs(backwards(x) - ((x - 3) * abs(x - 3) / 2 - 18)), backwards.whole().error);
        BOOST_CHECK_LE(abs(wave(x) - (sin(1000 * x) / 1000 - x * cos(1000 * x)) / 1000), wave.whole().error);
    }
    BOOST_TEST(isnan(declared(Real(10))));
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_fixed_order_takes_so_many_samples_and_claims_nothing, Real, types) {
    const auto cubic = [](const Real& x) -> Real { return x * x * x; };
    const antiquad::antiderivative solved(antiquad::weight<Real>::power(0, Real(-1) / 2), cubic, 0, 4, {.order = 4});
    BOOST_TEST((solved.whole().status == status::fixed_order));
    BOOST_TEST(solved.whole().evaluations == 4U);
    BOOST_TEST(isinf(solved.whole().error));
    BOOST_CHECK_LE(support::error_in_epsilons(solved(Real(4)), Real(256) / 7), 16);
}

BOOST_AUTO_TEST_CASE(the_work_limit_holds_and_the_error_stays_honest) {
    for (std::size_t limit = 0; limit < 1500; limit += 7) {
        std::size_t calls = 0;
        const auto f = [&](double x) { return ++calls, 1 / sqrt(x) + 1e-9 / ((x - 0.3) * (x - 0.3) + 1e-18); };
        const auto r = integrate(f, 0.0, 1.0, {.max_evaluations = limit});
        BOOST_TEST(calls == r.evaluations);
        BOOST_TEST(calls <= limit);
        BOOST_TEST((r.status == status::not_converged));
        BOOST_TEST(std::isnan(r.value) == (calls == 0));
        if (calls > 0) BOOST_TEST(abs(r.value - (2 + atan(0.3e9) + atan(0.7e9))) <= r.error);
    }
}

BOOST_AUTO_TEST_CASE(aliasing_and_overflow_within_the_function_do_not_mislead) {
    BOOST_TEST(converged_to(integrate([](double x) { return 1 + cos(32 * std::acos(x)); }, -1.0, 1.0), 2 - 2.0 / 1023));
    const auto logistic = [](double x) { return exp(x) / ((1 + exp(x)) * (1 + exp(x))); };
    BOOST_TEST(converged_to(integrate(logistic, 0.0, infinity<double>()), 0.5));
    const auto bose = [](double x) { return x / (exp(x) - 1); };
    BOOST_TEST(converged_to(integrate(bose, 0.0, infinity<double>()), pi<double>() * pi<double>() / 6));
    BOOST_TEST(converged_to(integrate([](double x) { return 1e-280 * exp(x); }, 0.0, 1.0), 1e-280 * std::expm1(1.0)));
    BOOST_TEST(converged_to(integrate([](double x) { return 1 / (x * x * x); }, 1e2, 1e7), (1e-4 - 1e-14) / 2));
}

BOOST_AUTO_TEST_CASE(rounding_within_the_function_is_not_chased_to_the_work_limit) {
    const auto r = integrate([](double x) { return log(1 + x * x) / x; }, 0.0, 1.0);
    BOOST_TEST(converged_to(r, pi<double>() * pi<double>() / 24));
    BOOST_TEST(r.evaluations < 20000U);
    BOOST_TEST((integrate([](double x) { return 1e-320 * x; }, 0.0, 1.0).status == status::not_converged));
}

BOOST_AUTO_TEST_CASE(bad_arguments_are_named) {
    const auto names = [](const antiquad::result<double>& r, const char* cause) {
        return r.status == status::invalid && r.message.find(cause) != std::string::npos;
    };
    using weight = antiquad::weight<double>;
    const auto f = decay<double>;
    BOOST_TEST(names(integrate(f, 0.0, std::nan("")), "limit"));
    BOOST_TEST(names(integrate(f, 0.0, 1.0, {.relative_tolerance = -1}), "tolerance"));
    BOOST_TEST(names(integrate(f, 0.0, 1.0, {.break_points = {2}}), "break point"));
    BOOST_TEST(names(integrate(f, 0.0, 1.0, {.order = 0}), "order"));
    BOOST_TEST(names(integrate(f, 0.0, 1.0, {.threads = 0}), "threads"));
    BOOST_TEST(names(integrate(f, 0.0, 1.0, {.max_evaluations = 10, .min_evaluations = 20}), "min_evaluations"));
    BOOST_TEST(
        names(antiquad::antiderivative(f, 0.0, 1.0, {.sense = antiquad::sense::finite_part}).whole(), "finite part"));
    BOOST_TEST(names(integrate(weight::log(0, -1), f, 0, 1), "log"));
    BOOST_TEST(names(integrate(
                         weight::pole(0), [](double x) { return sin(x); }, 0, 1),
                     "vanishes"));
    BOOST_TEST(names(antiquad::antiderivative(f, 0.0, infinity<double>()).whole(), "finite"));
}

BOOST_AUTO_TEST_CASE(threads_are_used_only_if_asked_and_change_no_digit) {
    using Real = mpfr_float;
    const antiquad::detail::precision_scope<Real> scope(400);
    std::atomic<int> strangers = 0;
    const auto f = [&strangers, caller = std::this_thread::get_id()](const Real& x) {
        strangers += std::this_thread::get_id() != caller;
        return decay_over_root(x);
    };
    const auto alone = integrate(f, Real(0), 1);
    BOOST_TEST(strangers == 0);
    const auto shared = integrate(f, Real(0), 1, {.threads = 3});
    BOOST_CHECK_EQUAL(shared.value, alone.value);
    BOOST_CHECK_EQUAL(shared.error, alone.error);
}

BOOST_AUTO_TEST_CASE(callers_on_several_threads_keep_their_own_precision) {
    using Real = mpfr_float;
    std::atomic<int> right = 0;
    const auto work = [&](unsigned digits) {
        Real::thread_default_precision(digits);
        const auto plain = integrate(decay_over_root<Real>, Real(0), 1);
        const auto declared = integrate(antiquad::weight<Real>::power(0, Real(-1) / 2), decay<Real>, 0, 1);
        for (const auto* r : {&plain, &declared})
            right += support::error_in_epsilons(r->value, root_pi_erf(Real(1))) < 128;
        right += Real::thread_default_precision() == digits;
    };
    std::vector<std::thread> threads;
    for (const unsigned digits : {30U, 100U, 30U, 100U, 150U}) threads.emplace_back(work, digits);
    for (std::thread& thread : threads) thread.join();
    BOOST_TEST(right == 15);
}

BOOST_AUTO_TEST_CASE(precision_follows_the_finer_of_the_limits_and_the_caller_and_is_restored) {
    using Real = mpfr_float;
    const Real fine_one(1, 100), coarse_zero(0, 10), coarse_one(1, 10), coarse_exponent(-0.5, 10);
    const auto coarse =
        integrate(antiquad::weight<Real>::power(coarse_zero, coarse_exponent), decay<Real>, coarse_zero, coarse_one);
    BOOST_TEST(converged_to(coarse, root_pi_erf(Real(1))));
    const auto fine = integrate(decay<Real>, Real(0), fine_one);
    BOOST_CHECK_LE(Real(abs(fine.value + exp(-fine_one) - 1)), Real("1e-97"));
    const auto failing = [](const Real&) -> Real { throw std::runtime_error("from the integrand"); };
    BOOST_CHECK_THROW((void)integrate(failing, Real(0), fine_one, {.threads = 2}), std::runtime_error);
    BOOST_TEST(Real::thread_default_precision() == 60U);
}

BOOST_AUTO_TEST_CASE(the_cost_of_a_declared_power_at_100_and_1000_digits) {
    using Real = mpfr_float;
    for (const auto& [bits, most] : {std::pair(333, 140U), std::pair(3323, 1100U)}) {
        const antiquad::detail::precision_scope<Real> scope(bits);
        const auto r = integrate(antiquad::weight<Real>::power(0, Real(-1) / 2), decay<Real>, 0, 1);
        BOOST_TEST(converged_to(r, root_pi_erf(Real(1))));
        BOOST_TEST(r.evaluations <= most);
    }
}
