#include <antiquad/extrapolation/levin.hpp>
#include <antiquad/extrapolation/richardson.hpp>
#include <antiquad/extrapolation/shanks.hpp>
#include <antiquad/study/cutoffs.hpp>

#include <array>
#include <functional>
#include <random>

#include "support/scalars.hpp"

using std::abs, std::cos, std::isinf, std::isnan, std::log, std::pow;

namespace {

template <class Real>
constexpr std::array transformations{antiquad::shanks<Real>, antiquad::wynn_epsilon<Real>, antiquad::richardson<Real>,
                                     antiquad::levin<Real>};

template <class Real>
std::vector<Real> sequence(int count, const std::function<Real(int)>& term) {
    std::vector<Real> terms;
    for (int n = 1; n <= count; ++n) terms.push_back(term(n));
    return terms;
}

template <class Real>
std::vector<Real> partial_sums(int count, const std::function<Real(int)>& term) {
    Real sum = 0;
    return sequence<Real>(count, [&](int n) -> Real { return sum += term(n); });
}

template <class Real>
void check_limit(const antiquad::extrapolation<Real>& found, const std::type_identity_t<Real>& limit, double claim) {
    BOOST_CHECK_LE(Real(abs(found.value - limit)), found.error);
    BOOST_CHECK_LE(found.error, Real(claim));
}

/// A sequence that tends to 0 slowly, of one of eight kinds, most of which no method is made for.
template <class Real>
std::vector<Real> slow_sequence(int kind, int count, std::mt19937& random) {
    const auto uniform = [&](double low, double high) { return Real(low + (high - low) * std::ldexp(random(), -32)); };
    const Real p = uniform(0.2, 3), gap = uniform(0.1, 1.5), c = uniform(-2, 2), a = uniform(0, 3);
    return sequence<Real>(count, [&](int index) -> Real {
        const Real n = index, power = pow(n, -p);
        switch (kind % 8) {
            case 0: return pow(n + a, -p);
            case 1: return power * (1 + c * pow(n, -gap));
            case 2: return power * (log(n + a) + c);
            case 3: return pow(log(n + 1 + a), -p);
            case 4: return c * power + (index % 2 == 0 ? 1 : -1) * pow(n, -2 * gap);
            case 5: return c * power / 10 + pow((a + 1) / 5, n);
            case 6: return power * cos(gap * log(n) + a);
            default: return pow(1 - gap / 20, n) * power;
        }
    });
}

struct tally {
    int claims = 0;
    int misses = 0;

    template <class Real>
    void note(const antiquad::extrapolation<Real>& found, const Real& limit) {
        claims += isinf(found.error) ? 0 : 1;
        misses += abs(found.value - limit) > found.error ? 1 : 0;
    }
};

}  // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(shanks_is_exact_for_one_geometric_term, Real, support::scalars) {
    const auto found = antiquad::shanks(sequence<Real>(7, [](int n) -> Real { return 2 + pow(Real(3), -n); }));
    BOOST_TEST(found.table.at(1).size() == 5);
    BOOST_TEST(support::error_in_epsilons(found.value, 2) <= 8);
    check_limit(found, 2, 1e-13);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(wynn_is_exact_for_a_geometric_term_times_a_line, Real, support::scalars) {
    const auto terms = sequence<Real>(7, [](int n) -> Real { return 2 + (n + 3) * pow(Real(5), -n); });
    BOOST_TEST(support::error_in_epsilons(antiquad::wynn_epsilon(terms).value, 2) <= 16);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_alternating_harmonic_series_sums_to_log_two, Real, support::scalars) {
    const auto sums = partial_sums<Real>(20, [](int n) -> Real { return Real(n % 2 == 0 ? -1 : 1) / n; });
    for (const auto transform : {antiquad::shanks<Real>, antiquad::wynn_epsilon<Real>, antiquad::levin<Real>}) {
        const auto found = transform(sums, {});
        BOOST_CHECK_LE(Real(abs(found.value - log(Real(2)))), Real(1e-12));
        check_limit(found, log(Real(2)), 1e-10);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_inverse_squares_sum_to_zeta_two, Real, support::scalars) {
    const auto sums = partial_sums<Real>(20, [](int n) -> Real { return Real(1) / (n * n); });
    const Real limit = pow(antiquad::detail::pi<Real>(), 2) / 6;
    check_limit(antiquad::richardson(sums), limit, 1e-5);
    check_limit(antiquad::levin(sums), limit, 1e-5);
    // These two cannot accelerate it, and must not think that they have.
    check_limit(antiquad::shanks(sums), limit, 1);
    check_limit(antiquad::wynn_epsilon(sums), limit, 1);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(richardson_removes_a_polynomial_in_the_step, Real, support::scalars) {
    const auto steps = sequence<Real>(6, [](int n) -> Real { return pow(Real(4), -n); });
    const auto terms = sequence<Real>(6, [&](int n) -> Real { return 3 + steps[n - 1] * (1 + 7 * steps[n - 1]); });
    BOOST_TEST(support::error_in_epsilons(antiquad::richardson_with_steps(terms, steps).value, 3) <= 4);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_converged_sequence_keeps_its_value, Real, support::scalars) {
    for (const auto transform : transformations<Real>) {
        check_limit(transform({5, 5, 5, 5, 5}, {}), 5, 1e-14);
        check_limit(transform({0, 0, 0}, {}), 0, 0);
        check_limit(transform({1, 4, 5, 5, 5, 5}, {}), 5, 1e-14);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_zero_denominator_spoils_only_its_own_entry, Real, support::scalars) {
    const auto found = antiquad::shanks<Real>({-64, -32, 0, 16, 24, 28, 30, 31});
    BOOST_TEST(isnan(found.table.at(1).at(0)));
    check_limit(found, 32, 1e-11);
}

BOOST_AUTO_TEST_CASE(no_error_is_claimed_without_a_limit) {
    for (const auto transform : transformations<double>) {
        BOOST_TEST(isinf(transform({1, 2, 3, 4, 5, 6, 7}, {}).error));
        BOOST_TEST(isinf(transform({1}, {}).error));
        BOOST_TEST(isinf(transform(partial_sums<double>(12, [](int n) { return 1.0 / n; }), {}).error));
    }
}

BOOST_AUTO_TEST_CASE(an_antilimit_gets_no_error) {
    for (int count = 12; count <= 40; ++count) {
        const auto root = sequence<double>(count, [](int n) { return pow(n, 0.25); });
        const auto swing = sequence<double>(count, [](int n) { return pow(-1, n) * (1 + 1.0 / n); });
        const auto cycle = sequence<double>(count, [](int n) { return n % 3; });
        for (const auto transform : transformations<double>) {
            for (const auto& terms : {root, swing, cycle})
                BOOST_TEST(isinf(transform(terms, {}).error), count << " terms");
        }
    }
}

BOOST_AUTO_TEST_CASE(bad_sequences_are_refused) {
    BOOST_CHECK_THROW(antiquad::shanks<double>({}), std::invalid_argument);
    BOOST_CHECK_THROW(antiquad::levin<double>({1, NAN}), std::invalid_argument);
    BOOST_CHECK_THROW(antiquad::wynn_epsilon<double>({1, 2}, {1}), std::invalid_argument);
    BOOST_CHECK_THROW(antiquad::richardson_with_steps<double>({1, 2}, {1}), std::invalid_argument);
}

// No estimate can hold for every sequence, and here each method also meets those that it was not made for.
BOOST_AUTO_TEST_CASE(the_error_fails_less_than_once_in_a_thousand_random_sequences_cut_to_few_digits) {
    std::mt19937 random(1);
    const auto uniform = [&](double low, double high) { return low + (high - low) * std::ldexp(random(), -32); };
    tally count;
    for (int trial = 0; trial < 3000; ++trial) {
        const double q = uniform(-0.95, 0.95), r = q * uniform(-1, 1), p = uniform(0.5, 3), c = uniform(0, 2);
        const double unit = pow(10, -std::floor(uniform(4, 16)));
        const auto terms = sequence<double>(static_cast<int>(uniform(5, 30)), [&](int n) {
            const std::array errors{pow(q, n) + c * pow(r, n), pow(n, -p) * (1 + c / n), pow(q, n) / pow(n + c, p)};
            return std::round((std::numbers::e + errors.at(trial % 3)) / unit) * unit;
        });
        for (const auto transform : transformations<double>) {
            count.note(transform(terms, std::vector(terms.size(), unit / 2)), std::numbers::e);
        }
    }
    BOOST_TEST(count.claims > 10000);
    BOOST_TEST(count.misses < count.claims / 1000);
}

// docs/studies.md quotes the counts of this test and the next, which --log_level=message shows.
BOOST_AUTO_TEST_CASE(the_error_fails_less_than_once_in_fifty_slow_sequences) {
    constexpr int trials = 2000;
    for (const auto transform : transformations<double>) {
        std::mt19937 random(2);
        tally count;
        for (int trial = 0; trial < trials; ++trial) {
            const double unit = pow(10, -6 - static_cast<int>(random() % 10));
            std::vector<double> terms = slow_sequence<double>(trial, 4 + static_cast<int>(random() % 37), random);
            for (double& term : terms) term = std::round((std::numbers::e + term) / unit) * unit;
            count.note(transform(terms, std::vector(terms.size(), unit)), std::numbers::e);
        }
        BOOST_TEST_MESSAGE(count.misses << " misses in " << count.claims << " claims");
        BOOST_TEST(count.claims > trials * 2 / 3);
        BOOST_TEST(count.misses < count.claims / 50);
    }
}

// With many digits, no noise ends the table before its columns stall at a false limit.
BOOST_AUTO_TEST_CASE(a_stalled_shanks_table_is_not_taken_to_converge) {
    using Real = support::mpfr_float_et_off;
    constexpr int trials = 240;
    const antiquad::detail::precision_scope<Real> sixty_digits(200);
    std::mt19937 random(3);
    tally count;
    for (int trial = 0; trial < trials; ++trial) {
        count.note(antiquad::shanks(slow_sequence<Real>(trial, 20 + static_cast<int>(random() % 21), random)), Real(0));
    }
    BOOST_TEST_MESSAGE(count.misses << " misses in " << count.claims << " claims");
    BOOST_TEST(count.claims > trials * 2 / 3);
    BOOST_TEST(count.misses <= count.claims / 50);
}

BOOST_AUTO_TEST_CASE(a_turning_point_is_not_taken_for_the_limit) {
    const auto holds = [](const antiquad::extrapolation<double>& found, double limit) {
        return abs(found.value - limit) <= found.error;
    };
    for (int count = 12; count <= 70; ++count) {
        BOOST_TEST_CONTEXT(count << " terms") {
            const auto of = [&](const std::function<double(int)>& term) { return sequence<double>(count, term); };
            const auto ripple = of([](int n) { return 1 + pow(0.9, n) * std::cos(n / 4.0); });
            BOOST_TEST(holds(antiquad::levin(of([](int n) { return 1 + n * pow(0.95, n); })), 1));
            BOOST_TEST(holds(antiquad::levin(of([](int n) { return 1 + log(n + 1) / pow(n, 0.3); })), 1));
            BOOST_TEST(holds(antiquad::shanks(of([](int n) { return log(n) / std::sqrt(n); })), 0));
            BOOST_TEST(holds(antiquad::shanks(ripple), 1));
            BOOST_TEST(abs(antiquad::wynn_epsilon(ripple).value - 1) < 1e-7);
        }
    }
    const auto from_cutoff = [](double gamma) { return -2500 - pow(gamma, 0.02) * (50 * log(gamma) - 2500); };
    BOOST_TEST(holds(antiquad::study_cutoffs<double>(from_cutoff, 1, 26).limit, -2500));
}

BOOST_AUTO_TEST_CASE(humped_and_oscillating_series_are_summed) {
    using Real = support::mpfr_float_et_off;
    const auto humped = [](int count, const Real& q) {
        return partial_sums<Real>(count, [&](int k) -> Real { return k * pow(q, k); });
    };
    check_limit(antiquad::shanks(humped(10, Real(1) / 2)), 2, 1e-3);
    check_limit(antiquad::shanks(humped(12, Real(4) / 5)), 20, 20);
    check_limit(antiquad::shanks(humped(18, Real(4) / 5)), 20, 0.2);
    check_limit(antiquad::shanks(humped(20, Real(9) / 10)), 90, 200);
    check_limit(antiquad::wynn_epsilon(humped(20, Real(9) / 10)), 90, 1e-40);

    Real term = 1;
    check_limit(antiquad::levin(partial_sums<Real>(10, [&](int k) -> Real { return term *= Real(5) / k; })),
                exp(Real(5)) - 1, 0.1);

    const Real cosine = cos(Real(1));
    check_limit(antiquad::shanks(partial_sums<Real>(20, [](int k) -> Real { return ldexp(cos(Real(k)), -k); })),
                (2 * cosine - 1) / (5 - 4 * cosine), 1e-3);
    check_limit(antiquad::wynn_epsilon(partial_sums<Real>(20, [](int k) -> Real { return cos(Real(k)) / k; })),
                -log(2 - 2 * cosine) / 2, 1e-2);

    // Columns stall at a hump that is still recent.
    const auto late =
        antiquad::shanks(partial_sums<Real>(30, [](int k) -> Real { return k * k * pow(Real(9) / 10, k); }));
    BOOST_CHECK_LE(Real(abs(late.value - 1710)), late.error);
}

BOOST_AUTO_TEST_CASE(terms_are_right_only_to_their_own_precision_and_error) {
    using Real = support::mpfr_float_et_off;
    std::vector<Real> sums;
    {
        const antiquad::detail::precision_scope<Real> coarse(67);
        sums = partial_sums<Real>(100, [](int n) -> Real { return pow(Real(4), -n); });
    }
    check_limit(antiquad::shanks(sums), Real(1) / 3, 1e-18);

    const auto rough = [](const Real& gamma) { return antiquad::result<Real>{2 - 2 * sqrt(gamma) + 1e-40, 2e-40}; };
    check_limit(antiquad::study_cutoffs<Real>(rough, 5000, 5006).limit, 2, 1e-38);

    const antiquad::detail::precision_scope<Real> five_digits(17);
    BOOST_CHECK_LE(abs(antiquad::cutoff<Real>(1234567) / Real("1e-1234567") - 1), 1e-4);
}
