// Twenty plain callables with no hints, warm: antiquad against the best of Boost.Math's rules. Prints a Markdown table
// for double and one for 100 digits; an argument, 15 or 100, picks one.
//
// Boost runs twice: at antiquad's default tolerance of 128 epsilon, and at its own of sqrt(epsilon), where it claims
// half the digits and usually has them all. A rule counts if its true error is within 1000 epsilon. The fewest samples
// and the least time are each taken from whichever rule has them.

#include <antiquad/integrate.hpp>

#include <algorithm>
#include <boost/math/constants/constants.hpp>
#include <boost/math/quadrature/exp_sinh.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/sinh_sinh.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <cmath>
#include <cstdio>
#include <limits>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "timing.hpp"

namespace {

namespace rules = boost::math::quadrature;
using std::abs, std::atan, std::cos, std::cosh, std::exp, std::expm1, std::isfinite, std::isinf, std::log, std::pow,
    std::sin, std::sqrt;

using hundred_digits =
    boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<100>, boost::multiprecision::et_off>;

constexpr double none = std::numeric_limits<double>::infinity();

template <antiquad::real_scalar Real>
struct problem {
    const char* name;
    Real (*f)(const Real&);
    Real a, b, exact;
};

template <antiquad::real_scalar Real>
std::vector<problem<Real>> problems() {
    using x_type = const Real&;
    const Real& pi = boost::math::constants::pi<Real>();
    const Real inf = none, one = 1, root_pi = sqrt(pi);
    Real sophomore = 0, decay_over_root = 0, factorial = 1;
    for (int k = 1; k < 90; factorial *= k++) {
        sophomore -= pow(Real(-k), -k);
        decay_over_root += (k % 2 == 1 ? 2 : -2) / (factorial * (2 * k - 1));
    }
    return {
        {"exp(-x)/sqrt(x)", [](x_type x) -> Real { return exp(-x) / sqrt(x); }, 0, 1, decay_over_root},
        {"x^-0.875", [](x_type x) -> Real { return pow(x, Real(-7) / 8); }, 0, 1, 8},
        {"log(x)/(1+x)", [](x_type x) -> Real { return log(x) / (1 + x); }, 0, 1, -pi* pi / 12},
        {"sqrt(x)*log(x)", [](x_type x) -> Real { return sqrt(x) * log(x); }, 0, 1, Real(-4) / 9},
        {"log(x)^2/(1+x^2)", [](x_type x) -> Real { return pow(log(x), 2) / (1 + x * x); }, 0, 1, pi* pi* pi / 16},
        {"sqrt(1-x^2)", [](x_type x) -> Real { return sqrt(1 - x * x); }, -1, 1, pi / 2},
        {"log(x)*log(1-x)", [](x_type x) -> Real { return log(x) * log(1 - x); }, 0, 1, 2 - pi* pi / 6},
        {"x^x", [](x_type x) -> Real { return pow(x, x); }, 0, 1, sophomore},
        // In MPFR, Boost asks for cosines of numbers with millions of digits.
        {"exp(-x)*cos(x)", [](x_type x) -> Real { return x > 1e6 ? Real(0) : Real(exp(-x) * cos(x)); }, 0, inf,
         one / 2},
        {"exp(-x^2)", [](x_type x) -> Real { return exp(-x * x); }, -inf, inf, root_pi},
        {"exp(-x)/sqrt(x)", [](x_type x) -> Real { return exp(-x) / sqrt(x); }, 0, inf, root_pi},
        {"x/expm1(x)", [](x_type x) -> Real { return x / expm1(x); }, 0, inf, pi* pi / 6},
        {"1/cosh(x)", [](x_type x) -> Real { return 1 / cosh(x); }, 0, inf, pi / 2},
        {"1/(1+x^2)", [](x_type x) -> Real { return 1 / (1 + x * x); }, 0, inf, pi / 2},
        {"1/((1+x)*sqrt(x))", [](x_type x) -> Real { return 1 / ((1 + x) * sqrt(x)); }, 0, inf, pi},
        {"exp(x)*cos(x)", [](x_type x) -> Real { return exp(x) * cos(x); }, 0, 2,
         (exp(2 * one) * (cos(2 * one) + sin(2 * one)) - 1) / 2},
        {"x*log(1+x)", [](x_type x) -> Real { return x * log(1 + x); }, 0, 1, one / 4},
        {"x^2*atan(x)", [](x_type x) -> Real { return x * x * atan(x); }, 0, 1, (pi - 2 + 2 * log(2 * one)) / 12},
        {"1/(1+25*x^2)", [](x_type x) -> Real { return 1 / (1 + 25 * x * x); }, -1, 1, 2 * atan(5 * one) / 5},
        {"x*sin(20*x)", [](x_type x) -> Real { return x * sin(20 * x); }, 0, 1,
         (sin(20 * one) - 20 * cos(20 * one)) / 400},
    };
}

struct cost {
    double samples = none;
    double microseconds = none;
};

/// Lowers `best` to the cost of `rule`, if that gets the integral right. It is cut off at `limit` samples.
template <antiquad::real_scalar Real, class Rule>
void try_rule(const problem<Real>& p, const Rule& rule, cost& best, double limit) {
    double samples = 0;
    const auto counted = [&](const Real& x) -> Real {
        if (++samples > limit) throw std::length_error("too many samples");
        return p.f(x);
    };
    try {
        if (!(abs(rule(counted) - p.exact) <= 1000 * antiquad::detail::epsilon<Real>() * abs(p.exact))) return;
    } catch (const std::exception&) {
        return;
    }
    best.samples = std::min(best.samples, samples);
    limit = none;
    best.microseconds = std::min(best.microseconds, benchmark::microseconds([&] { (void)rule(counted); }));
}

template <antiquad::real_scalar Real>
cost best_of_boost(const problem<Real>& p, const Real& tolerance) {
    static rules::tanh_sinh<Real> tanh_sinh;
    static rules::exp_sinh<Real> exp_sinh;
    constexpr unsigned depth = 15;
    cost best;
    const auto attempt = [&](const auto& rule) { try_rule(p, rule, best, std::min(3 * best.samples, 1e5)); };
    if constexpr (std::floating_point<Real>) {
        static rules::sinh_sinh<Real> sinh_sinh;
        if (isinf(p.a)) attempt([&](const auto& f) { return sinh_sinh.integrate(f, tolerance); });
    } else if (isinf(p.a)) {  // Boost 1.81's sinh_sinh crashes as it extends its tables in MPFR.
        attempt([&](const auto& f) {
            return exp_sinh.integrate([&](const Real& x) -> Real { return f(x) + f(-x); }, tolerance);
        });
    }
    if (isfinite(p.a) && isinf(p.b)) attempt([&](const auto& f) { return exp_sinh.integrate(f, p.a, p.b, tolerance); });
    attempt([&](const auto& f) { return tanh_sinh.integrate(f, p.a, p.b, tolerance); });
    attempt([&](const auto& f) { return rules::gauss_kronrod<Real, 15>::integrate(f, p.a, p.b, depth, tolerance); });
    attempt([&](const auto& f) { return rules::gauss_kronrod<Real, 31>::integrate(f, p.a, p.b, depth, tolerance); });
    attempt([&](const auto& f) { return rules::gauss_kronrod<Real, 61>::integrate(f, p.a, p.b, depth, tolerance); });
    return best;
}

/// Geometric means of Boost's cost over antiquad's, where Boost gets the integral right.
class ratios {
public:
    void add(const cost& theirs, const cost& ours) {
        if (isinf(theirs.samples)) return;
        log_samples_ += std::log(theirs.samples / ours.samples);
        log_time_ += std::log(theirs.microseconds / ours.microseconds);
        ++count_;
    }

    void print(const char* tolerance) const {
        std::printf("\nAt %s, Boost gets %d right, with %.2f times the samples and %.2f times the time.\n", tolerance,
                    count_, std::exp(log_samples_ / count_), std::exp(log_time_ / count_));
    }

private:
    double log_samples_ = 0, log_time_ = 0;
    int count_ = 0;
};

template <antiquad::real_scalar Real>
void compare(const char* type) {
    std::printf("\n| In %s | On | Samples | Boost, 128 ε | Boost, √ε | µs | Boost, 128 ε | Boost, √ε |\n", type);
    std::puts("|---|---|--:|--:|--:|--:|--:|--:|");
    const Real epsilon = antiquad::detail::epsilon<Real>();
    ratios at_ours, at_its_own;
    for (const problem<Real>& p : problems<Real>()) {
        const auto adaptive = [&](const auto& f) {
            const antiquad::result<Real> found = antiquad::integrate(f, p.a, p.b);
            return found.status == antiquad::status::converged ? found.value : Real(none);
        };
        cost ours;
        try_rule(p, adaptive, ours, none);
        const cost strict = best_of_boost<Real>(p, 128 * epsilon), lax = best_of_boost<Real>(p, sqrt(epsilon));
        std::printf("| `%s` | %g, %g | %.0f | %.0f | %.0f | %.4g | %.4g | %.4g |\n", p.name, static_cast<double>(p.a),
                    static_cast<double>(p.b), ours.samples, strict.samples, lax.samples, ours.microseconds,
                    strict.microseconds, lax.microseconds);
        at_ours.add(strict, ours);
        at_its_own.add(lax, ours);
    }
    at_ours.print("128 ε");
    at_its_own.print("√ε");
}

}  // namespace

int main(int count, char** arguments) try {
    const std::string_view digits = count > 1 ? arguments[1] : "";
    if (digits != "100") compare<double>("double");
    if (digits != "15") compare<hundred_digits>("MPFR at 100 digits");
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
