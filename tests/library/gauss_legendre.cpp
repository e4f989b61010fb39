#include <antiquad/rules/gauss_legendre.hpp>

#include <algorithm>
#include <support/scalars.hpp>
#include <thread>

using antiquad::gauss_legendre;
using antiquad::gauss_legendre_rule;
using antiquad::detail::precision_scope;
using support::error_in_epsilons;
using support::mp::mpfr_float;

namespace {

/// The largest error, in epsilons of Real, of some nodes and weights, against Newton's method on Bonnet's recurrence
/// at more than twice the precision.
template <class Real>
double worst_error(std::size_t n, std::size_t stride) {
    const auto rule = gauss_legendre_rule<Real>(n);
    const long bits = antiquad::detail::precision_bits<Real>();
    const precision_scope<mpfr_float> scope(2 * bits + 64);
    const auto widened = [](const Real& x) { return antiquad::detail::rounded(mpfr_float(x)); };
    mpfr_float worst = 0;
    for (std::size_t i = 0; i < n / 2; i += i < 3 ? 1 : stride) {
        mpfr_float x = widened(rule->nodes[i]);
        mpfr_float slope;
        for (int step = 0; step < 3; ++step) {
            mpfr_float before = 1;
            mpfr_float value = x;
            for (std::size_t k = 1; k < n; ++k) {
                before = ((2 * k + 1) * x * value - k * before) / (k + 1);
                swap(before, value);
            }
            slope = n * (before - x * value) / (1 - x * x);
            x -= value / slope;
        }
        const mpfr_float weight = 2 / ((1 - x * x) * slope * slope);
        worst = std::max(worst, mpfr_float(abs(widened(rule->nodes[i]) / x - 1)));
        worst = std::max(worst, mpfr_float(abs(widened(rule->weights[i]) / weight - 1)));
    }
    return static_cast<double>(mpfr_float(ldexp(worst, bits - 1)));
}

}  // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(is_exact_to_degree_2n_minus_1, Real, support::scalars) {
    for (int n = 1; n <= 70; ++n) {
        const auto power = [n](const Real& x) -> Real {
            using std::pow;
            return 2 * n * pow(x, 2 * n - 1);
        };
        BOOST_CHECK_LE(error_in_epsilons(gauss_legendre(power, Real(0), Real(1), n), 1), 2 * n + 2);
        const auto& nodes = gauss_legendre_rule<Real>(n)->nodes;
        BOOST_CHECK(std::ranges::adjacent_find(nodes, std::greater_equal<Real>()) == nodes.end());
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(nodes_and_weights_are_correctly_rounded, Real, support::scalars) {
    for (const std::size_t n : {2, 3, 4, 5, 16, 37, 200}) BOOST_CHECK_LE(worst_error<Real>(n, 1), 0.5);
    BOOST_CHECK_LE(worst_error<Real>(3001, 299), 0.5);
}

BOOST_AUTO_TEST_CASE(high_orders_and_precisions_are_correctly_rounded) {
    BOOST_CHECK_LE(worst_error<double>(20000, 4000), 0.5);
    const precision_scope<mpfr_float> scope(3322);
    for (const std::size_t n : {2, 7, 600}) BOOST_CHECK_LE(worst_error<mpfr_float>(n, 59), 0.5);
}

BOOST_AUTO_TEST_CASE(limits_may_be_reversed_or_equal) {
    const auto square = [](double x) { return x * x; };
    BOOST_CHECK_LE(error_in_epsilons(gauss_legendre(square, 3.0, 0.0, 2), -9), 2);
    BOOST_CHECK_EQUAL(gauss_legendre(square, 3.0, 3.0, 2), 0);
}

BOOST_AUTO_TEST_CASE(bad_requests_are_refused) {
    BOOST_CHECK_THROW(gauss_legendre_rule<double>(0), std::invalid_argument);
    BOOST_CHECK_THROW(gauss_legendre_rule<double>(10'000'001), std::invalid_argument);
    BOOST_CHECK_THROW(gauss_legendre([](double x) { return x; }, 0.0, HUGE_VAL, 4), std::invalid_argument);
    const precision_scope<mpfr_float> scope(300'000);
    BOOST_CHECK_THROW(gauss_legendre_rule<mpfr_float>(1'000'000), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(a_cancelled_rule_is_not_cached) {
    int polls = 0;
    const auto cancel = [&] {
        if (++polls == 20) throw std::runtime_error("cancelled");
    };
    BOOST_CHECK_THROW(gauss_legendre_rule<double>(123, cancel), std::runtime_error);
    BOOST_CHECK_LE(worst_error<double>(123, 1), 0.5);
}

BOOST_AUTO_TEST_CASE(threads_at_different_precisions_each_get_their_own_rule) {
    std::vector<double> errors(4);
    {
        std::vector<std::jthread> threads;
        threads.reserve(errors.size());
        for (std::size_t t = 0; t < errors.size(); ++t) {
            threads.emplace_back([&errors, t] {
                const precision_scope<mpfr_float> scope(t % 2 == 0 ? 100 : 400);
                for (std::size_t n = 2; n < 30; ++n) errors[t] = std::max(errors[t], worst_error<mpfr_float>(n, 1));
            });
        }
    }
    BOOST_CHECK_LE(std::ranges::max(errors), 0.5);
    BOOST_CHECK(gauss_legendre_rule<mpfr_float>(9) == gauss_legendre_rule<mpfr_float>(9));
}

BOOST_AUTO_TEST_CASE(the_cache_evicts_the_least_recently_used) {
    antiquad::detail::node_cache cache(25'000);
    const auto key = [](std::size_t order) { return antiquad::detail::node_cache::key(typeid(int), order, 53, 0, 0); };
    cache.insert(key(1), std::make_shared<int>(1), 10'000);
    cache.insert(key(2), std::make_shared<int>(2), 10'000);
    BOOST_CHECK(cache.find(key(1)));
    cache.insert(key(3), std::make_shared<int>(3), 10'000);
    cache.insert(key(4), std::make_shared<int>(4), 30'000);
    BOOST_CHECK(cache.find(key(1)) && cache.find(key(3)));
    BOOST_CHECK(!cache.find(key(2)) && !cache.find(key(4)));
}
