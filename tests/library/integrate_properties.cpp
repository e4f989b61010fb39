// Seeded families with closed forms: whatever integrate() answers, its stated error must hold the true one.
// ANTIQUAD_TEST_SCALE=100 in the environment runs a hundred times as many.

#include <antiquad/antiderivative.hpp>
#include <antiquad/integrate.hpp>

#include <boost/math/special_functions/gamma.hpp>
#include <random>
#include <sstream>
#include <vector>

#include "support/scalars.hpp"
#include "support/seeded.hpp"

namespace {

namespace mp = boost::multiprecision;
using antiquad::status;
using exact = mp::number<mp::mpfr_float_backend<150>, mp::et_off>;
using types = std::tuple<double, support::mpfr_float_et_off>;
using narrow_types = std::tuple<float, double>;
using std::abs, std::cos, std::exp, std::isinf, std::log, std::pow, std::sin;

/// Draws the parameters of a family, as doubles so that every type holds them exactly, and judges the answers.
template <class Real>
class trials {
public:
    /// At least the share `must_converge` of the answers must be `converged`.
    explicit trials(double must_converge) : must_converge_(must_converge) {}

    /// Starts a trial. Half of them have the default tolerance.
    bool next() {
        drawn_.str("");
        settings = {};
        if (whole(0, 1) == 1)
            settings.relative_tolerance = Real(decades(std::is_same_v<Real, float>    ? -4
                                                       : std::is_same_v<Real, double> ? -12
                                                                                      : -26,
                                                       -2));
        if (left_-- > 0) return true;
        BOOST_TEST_MESSAGE(converged_ << " of " << judged_ << " converged; mean " << evaluations_ / judged_);
        BOOST_CHECK_GE(converged_, must_converge_ * judged_);
        return false;
    }

    double between(double low, double high) { return note(low + (high - low) * std::ldexp(random_() >> 11, -53)); }
    double decades(double low, double high) { return std::pow(10.0, between(low, high)); }
    int whole(int low, int high) { return note(low + static_cast<int>(random_() % (high - low + 1))); }

    void judge(const antiquad::result<Real>& answer, const exact& truth) {
        ++judged_;
        converged_ += answer.status == status::converged;
        evaluations_ += answer.evaluations;
        const exact miss = abs(exact(answer.value) - truth);
        BOOST_CHECK_MESSAGE(miss <= exact(answer.error),
                            to_string(answer.status)
                                << ", off by " << miss.str(3) << " of " << truth.str(3) << ", stated " << answer.error
                                << " after " << answer.evaluations << " evaluations; drawn:" << drawn_.str() << ' '
                                << answer.message);
    }

    /// The same, where a refusal that gives no value is honest too. `truth` may be beyond the type's range.
    void judge_or_excuse(const antiquad::result<Real>& answer, const exact& truth) {
        if (answer.status != status::not_converged || !isinf(answer.error)) return judge(answer, truth);
        judged_ += std::isnormal(static_cast<Real>(truth) * std::numeric_limits<Real>::epsilon());
    }

    antiquad::options<Real> settings;

private:
    template <class Number>
    Number note(Number value) {
        drawn_ << ' ' << std::setprecision(17) << value;
        return value;
    }

    antiquad::detail::precision_scope<Real> precision_{100};
    std::mt19937_64 random_{20261};
    std::ostringstream drawn_;
    double must_converge_;
    int left_ = support::case_count(std::is_floating_point_v<Real> ? 200 : 10);
    int judged_ = 0, converged_ = 0;
    std::size_t evaluations_ = 0;
};

/// An antiderivative of t^exponent log^logs(t) exp(rate t), term by term; 0 at t = 0 where the integral exists.
exact power_log_primitive(const exact& t, const exact& exponent, int logs, double rate) {
    if (t == 0) return 0;
    const exact log_t = log(t);
    exact sum = 0, factor = pow(t, exponent + 1);
    for (int j = 0; j < 130; ++j) {
        const exact s = exponent + 1 + j;
        exact moment = s == 0 ? pow(log_t, logs + 1) / (logs + 1) : 1 / s;
        for (int k = 1; k <= logs && s != 0; ++k) moment = (pow(log_t, k) - k * moment) / s;
        sum += factor * moment;
        factor *= rate * t / (j + 1);
    }
    return sum;
}

/// An antiderivative of exp(rate t) / (t^2 + d^2)^order, from J(n, m) = J(n - 2, m - 1) - d^2 J(n - 2, m) for the
/// moments J(n, m) of t^n / (t^2 + d^2)^m.
exact pole_pair_primitive(const exact& t, const exact& d, int order, double rate) {
    const exact q = t * t + d * d;
    std::vector<exact> moments{t};
    for (int n = 1; n < 130; ++n) moments.push_back(moments.back() * t * n / (n + 1));
    for (int m = 1; m <= order; ++m) {
        std::vector<exact> next{atan(t / d) / d, log(q) / 2};
        if (m > 1) {
            next = {(t * pow(q, 1 - m) + (2 * m - 3) * moments[0]) / (2 * (m - 1) * d * d),
                    pow(q, 1 - m) / (2 - 2 * m)};
        }
        for (std::size_t n = 2; n < moments.size(); ++n) next.push_back(moments[n - 2] - d * d * next[n - 2]);
        moments = next;
    }
    exact sum = 0;
    for (std::size_t n = moments.size(); n-- > 0;) sum = moments[n] + sum * rate / (n + 1);
    return sum;
}

/// An antiderivative of exp(rate x) cos(frequency x), or of the same with sin.
exact wave_primitive(const exact& x, const exact& rate, const exact& frequency, bool sine) {
    const exact c = cos(frequency * x), s = sin(frequency * x);
    return exp(rate * x) * (sine ? rate * s - frequency * c : rate * c + frequency * s) /
           (rate * rate + frequency * frequency);
}

}  // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(undeclared_powers_and_logs_at_an_end, Real, types) {
    for (trials<Real> t(0.7); t.next();) {
        const Real exponent = t.between(-0.95, 3), width = std::ldexp(t.whole(1, 16), -3);
        const double rate = t.between(-4, 4);
        const int logs = t.whole(0, 2);
        const auto f = [&](const Real& d) -> Real { return pow(d, exponent) * pow(log(d), logs) * exp(rate * d); };
        const exact truth = power_log_primitive(exact(width), exact(exponent), logs, rate);
        t.judge(antiquad::integrate(f, Real(0), width, t.settings), truth);
        t.judge(antiquad::integrate([&](const Real& x) { return f(3 - x); }, Real(3 - width), 3, t.settings), truth);
        const auto by_distance = [&](const Real& x, const Real& d) { return f(x > 3 - width / 2 ? d : Real(3 - x)); };
        t.judge(antiquad::integrate(by_distance, Real(3 - width), 3, t.settings), truth);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(declared_powers_and_logs_anywhere, Real, types) {
    using weight = antiquad::weight<Real>;
    for (trials<Real> t(0.97); t.next();) {
        const int place = t.whole(0, 3), logs = t.whole(0, 3);
        const double point = t.whole(0, 1) * t.between(-2, 2), width = t.decades(-3, 0.3), rate = t.between(-4, 4);
        const double gap = place == 0 ? 0 : place == 1 ? -width * t.between(0, 1) : t.decades(-14, 0.3);
        double exponent = t.whole(0, 1) == 0 ? t.between(-1, 4) : t.decades(-9, 0) - 1;
        if (gap > 0) exponent = t.whole(0, 1) == 0 ? exponent - t.whole(0, 3) : -t.whole(0, 4);
        const int side = 2 * t.whole(0, 1) - 1;
        const double near = point + side * gap, far = point + side * (gap + width);
        const auto primitive = [&](double x) -> exact {
            const int sign = x < point ? -1 : 1;
            return sign * power_log_primitive(abs(exact(x) - point), exponent, logs, sign * rate);
        };
        const auto g = [&](const Real& x) -> Real { return exp(rate * (x - point)); };
        const weight factor = weight::power(point, exponent) * weight::log(point, logs);
        t.judge(antiquad::integrate(factor, g, near, far, t.settings), primitive(far) - primitive(near));
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(pole_pairs, Real, types) {
    for (trials<Real> t(0.75); t.next();) {  // Undeclared, a narrow peak is blurred by the rounding of x.
        const double real = t.whole(0, 1) == 0 ? t.between(-1.5, 1.5) : 1 + t.between(-1, 1) * t.decades(-12, 0);
        const double imaginary = t.decades(-10, 0.3), rate = t.between(-3, 3);
        const int order = t.whole(1, 3);
        const exact truth = pole_pair_primitive(1 - exact(real), imaginary, order, rate) -
                            pole_pair_primitive(-1 - exact(real), imaginary, order, rate);
        const auto g = [&](const Real& x) -> Real { return exp(rate * (x - real)); };
        const auto f = [&](const Real& x) -> Real {
            return g(x) / pow((x - real) * (x - real) + Real(imaginary) * imaginary, order);
        };
        t.judge(antiquad::integrate(antiquad::weight<Real>::pole_pair(real, imaginary, order), g, -1, 1, t.settings),
                truth);
        t.judge(antiquad::integrate(f, Real(-1), 1, t.settings), truth);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(undeclared_kinks_cusps_and_jumps_however_faint, Real, types) {
    for (trials<Real> t(0.9); t.next();) {
        const double point = t.whole(0, 1) == 0 ? t.between(0, 1) : 0.5 * t.whole(0, 1) + t.decades(-12, -1);
        const double height = t.whole(0, 1) == 0 ? 1 : t.decades(-14, 0), rate = t.between(-3, 3);
        const Real exponent = t.whole(0, 1) == 0 ? t.whole(0, 3) : t.between(0, 4);
        const int left = t.whole(-1, 1);
        const auto f = [&](const Real& x) -> Real {
            return exp(rate * x) + height * (x < point ? left : 1) * pow(abs(x - point), exponent);
        };
        const exact s = exact(exponent) + 1;
        t.judge(antiquad::integrate(f, Real(0), 1, t.settings),
                expm1(exact(rate)) / rate + height * (left * pow(exact(point), s) + pow(1 - exact(point), s)) / s);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(undeclared_infinities_between_the_limits, Real, types) {
    for (trials<Real> t(0.1); t.next();) {
        const double point = t.between(-1, 2);
        const Real exponent = t.between(-1, 0);
        const exact s = exact(exponent) + 1;
        const auto f = [&](const Real& x) -> Real { return pow(abs(x - point), exponent); };
        t.judge(antiquad::integrate(f, Real(-1), 2, t.settings),
                (pow(1 + exact(point), s) + pow(2 - exact(point), s)) / s);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(oscillation, Real, types) {
    using weight = antiquad::weight<Real>;
    for (trials<Real> t(0.85); t.next();) {
        const double frequency = t.decades(-2, t.whole(0, 1) == 0 ? 3 : 12), rate = t.between(-5, 5);
        const double a = t.between(-2, 2), b = t.between(-2, 2);
        const bool sine = t.whole(0, 1) == 1;
        const exact truth = wave_primitive(b, rate, frequency, sine) - wave_primitive(a, rate, frequency, sine);
        const auto g = [&](const Real& x) -> Real { return exp(rate * x); };
        const auto f = [&](const Real& x) -> Real { return g(x) * (sine ? sin(frequency * x) : cos(frequency * x)); };
        t.judge(antiquad::integrate(sine ? weight::sine(frequency) : weight::cosine(frequency), g, a, b, t.settings),
                truth);
        if (frequency < 1000) t.judge(antiquad::integrate(f, Real(a), b, t.settings), truth);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(infinite_ranges, Real, types) {
    using weight = antiquad::weight<Real>;
    const Real infinity = std::numeric_limits<double>::infinity();
    const exact pi = acos(exact(-1));
    for (trials<Real> t(0.9); t.next();) {
        const double scale = t.decades(-4, 4), centre = t.between(-5, 5), spread = t.decades(-0.5, 2);
        const Real p = std::ldexp(t.whole(100, 900), -10);
        const exact s = 1 - exact(p);
        const auto gamma = [&](const Real& x) -> Real { return pow(x, -p) * exp(-x / scale); };
        t.judge(antiquad::integrate(gamma, Real(0), infinity, t.settings), tgamma(s) * pow(exact(scale), s));
        const auto algebraic = [&](const Real& x) -> Real { return pow(-x, -p) / (scale - x); };
        t.judge(antiquad::integrate(algebraic, Real(-infinity), 0, t.settings),
                pi / sin(pi * s) * pow(exact(scale), s - 1));
        const auto normal = [&](const Real& x) -> Real { return exp(-pow((x - centre) / spread, 2)); };
        t.judge(antiquad::integrate(normal, Real(-infinity), infinity, t.settings), sqrt(pi) * spread);
        const auto one = [](const Real&) { return Real(1); };
        t.judge(antiquad::integrate(weight::power(0, -p) * weight::cosine(scale), one, 0, infinity, t.settings),
                tgamma(s) * cos(pi * s / 2) / pow(exact(scale), s));
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_declared_power_times_a_function_that_is_not_smooth, Real, types) {
    for (trials<Real> t(0.9); t.next();) {
        const double exponent = t.between(-0.99, 2), height = t.decades(-15, 0), width = t.decades(-1, 0.3);
        const double jump = width * (t.whole(0, 1) == 0 ? t.between(0, 1) : t.decades(-10, 0));
        const Real extra = t.between(0.5, 3);
        const int logs = t.whole(0, 1);
        const auto factor = antiquad::weight<Real>::power(0, exponent) * antiquad::weight<Real>::log(0, logs);
        const exact smooth = power_log_primitive(width, exponent, logs, -1);
        const auto stepped = [&](const Real& x) -> Real { return exp(-x) + (x < jump ? height : 0); };
        t.judge(antiquad::integrate(factor, stepped, 0, width, t.settings),
                smooth + height * power_log_primitive(jump, exponent, logs, 0));
        const auto cusped = [&](const Real& x) -> Real { return exp(-x) + height * pow(x, extra); };
        t.judge(antiquad::integrate(factor, cusped, 0, width, t.settings),
                smooth + height * power_log_primitive(width, exact(extra) + exponent, logs, 0));
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_found_power_with_something_that_it_does_not_explain, Real, types) {
    for (trials<Real> t(0.85); t.next();) {
        const Real exponent = t.whole(0, 1) == 0 ? t.between(-0.9, 1) : t.whole(-3, 3) / 4.0;
        const exact s = exact(exponent) + 1;
        const double height = t.decades(-15, 0), place = t.decades(t.whole(0, 1) == 0 ? -40 : -3, 0);
        const Real other = t.between(-0.9, 2);
        const auto judge = [&](const antiquad::real_function<Real>& f, const exact& truth) {
            t.judge(antiquad::integrate(f, Real(0), 1, t.settings), truth);
        };
        judge([&](const Real& x) -> Real { return pow(x + place, exponent); },
              (pow(1 + exact(place), s) - pow(exact(place), s)) / s);
        judge([&](const Real& x) -> Real { return pow(x, exponent) + height * pow(x, other); },
              1 / s + height / (exact(other) + 1));
        judge([&](const Real& x) -> Real { return pow(x, exponent) * (1 + Real(x < place ? height : 0)); },
              (1 + height * pow(exact(place), s)) / s);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(values_and_lengths_from_all_of_the_range, Real, narrow_types) {
    using weight = antiquad::weight<Real>;
    using limits = std::numeric_limits<Real>;
    const exact pi = acos(exact(-1));
    for (trials<Real> t(0.7); t.next();) {
        const auto anywhere = [&] {
            const int exponent =
                t.whole(0, 2) == 0 ? t.whole(-8, 8) : t.whole(limits::min_exponent, limits::max_exponent - 1);
            const int near_an_end =
                t.whole(0, 1) == 0 ? limits::min_exponent + t.whole(-20, 30) : limits::max_exponent - t.whole(1, 30);
            return std::ldexp(static_cast<Real>(t.between(1, 1.9)), t.whole(0, 2) == 0 ? near_an_end : exponent);
        };
        const Real height = anywhere(), length = anywhere(), p = static_cast<Real>(t.whole(-7, 900)) / 8;
        const int order = t.whole(1, 3), logs = t.whole(0, 1) * t.whole(0, 60);
        const exact h = height, l = length, s = exact(p) + 1;
        const auto flat = [&](Real) { return height; };
        if (std::isnormal(length) && std::isnormal(height * limits::epsilon())) {
            const auto decay = [&](Real x) { return height * exp(-x / length); };
            t.judge_or_excuse(antiquad::integrate(decay, Real(0), length, t.settings), -h * l * expm1(exact(-1)));
        }
        t.judge_or_excuse(antiquad::integrate(flat, Real(0), length, t.settings), h * l);
        t.judge_or_excuse(antiquad::integrate(weight::power(0, p) * weight::log(0, logs), flat, 0, length, t.settings),
                          h * power_log_primitive(l, p, logs, 0));
        const exact whole_line = pi * pow(l, 1 - 2 * order) * (order == 1 ? 1 : order == 2 ? 0.5 : 0.375);
        const Real infinity = limits::infinity();
        t.judge_or_excuse(
            antiquad::integrate(weight::pole_pair(0, length, order), flat, -infinity, infinity, t.settings),
            h * whole_line);
        t.judge_or_excuse(antiquad::integrate(weight::power(0, -2 - p), flat, length, infinity, t.settings),
                          h * pow(l, -s) / s);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(an_antiderivative_far_from_0, Real, types) {
    using weight = antiquad::weight<Real>;
    for (trials<Real> t(0.3); t.next();) {
        const double a = t.decades(0, 9), b = a + t.decades(-3, 1), x = a + (b - a) * t.between(0, 1);
        const double frequency = t.whole(0, 1) * t.decades(0, 6), rate = t.whole(0, 1) * t.between(-1, 1);
        const auto g = [&](const Real& u) -> Real { return exp(rate * (u - a)); };
        const antiquad::antiderivative<Real> solved(weight::cosine(frequency), g, a, b, t.settings);
        const auto primitive = [&](const exact& u) -> exact {
            if (rate == 0 && frequency == 0) return u;
            return exp(rate * (u - a)) * (rate * cos(frequency * u) + frequency * sin(frequency * u)) /
                   (exact(rate) * rate + exact(frequency) * frequency);
        };
        antiquad::result<Real> at_x = solved.whole();
        at_x.value = solved(x);
        t.judge(at_x, primitive(x) - primitive(a));
    }
}

BOOST_AUTO_TEST_CASE(products_of_weights) {
    using Real = double;
    using weight = antiquad::weight<Real>;
    const Real infinity = std::numeric_limits<double>::infinity();
    const exact pi = acos(exact(-1));
    const auto one = [](const Real&) { return Real(1); };
    for (trials<Real> t(0.85); t.next();) {
        const double a = t.decades(-1, 3), d = t.decades(-1, 0.5), p = t.between(0.1, 0.9), tiny = t.decades(-25, -1);
        const int relation = t.whole(0, 2);
        const double b = relation == 0 ? a : relation == 1 ? a + t.decades(-9, 0) : t.decades(-3, 3);
        const exact sum = exact(a) + b, gap = abs(exact(a) - b);
        const auto judge = [&](const weight& factor, const Real& end, const exact& truth) {
            t.judge(antiquad::integrate(factor, one, 0, end, t.settings), truth);
        };
        judge(weight::sine(a) * weight::sine(b) * weight::pole(0, 2), infinity, pi * std::min(a, b) / 2);
        judge(weight::cosine(a) * weight::cosine(b) * weight::pole_pair(0, d), infinity,
              pi / 4 / d * (exp(-sum * d) + exp(-gap * d)));
        judge(weight::sine(a) * weight::cosine(b) * weight::pole(0), infinity, a == b ? pi / 4 : a > b ? pi / 2 : 0);
        judge(weight::power(0, -p) * weight::sine(a) * weight::pole(0), infinity,
              tgamma(1 - exact(p)) * sin(pi * p / 2) * pow(exact(a), exact(p)) / p);
        judge(weight::power(0, -p) * weight::power(0, tiny) * weight::pole(0) * weight::power(0, p), 1,
              1 / exact(tiny));
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(principal_values_and_finite_parts, Real, types) {
    using weight = antiquad::weight<Real>;
    for (trials<Real> t(0.9); t.next();) {
        const double point = t.whole(0, 1) * t.between(-2, 2), rate = t.between(-3, 3);
        const double a = point - t.whole(0, 1) * t.decades(-6, 0.3), b = point + t.decades(-2, 0.3);
        const int order = t.whole(1, 3), logs = t.whole(0, 1) * t.whole(0, 2);
        const double extra = t.whole(0, 1) * t.between(0, 1);
        const bool is_principal = order == 1 && a < point;
        t.settings.sense = is_principal ? antiquad::sense::principal_value : antiquad::sense::finite_part;
        const auto side = [&](const exact& length, int sign) -> exact {
            return (order % 2 == 1 ? sign : 1) * power_log_primitive(length, exact(extra) - order, logs, sign * rate);
        };
        const auto g = [&](const Real& x) -> Real { return exp(rate * (x - point)); };
        const weight factor = weight::pole(point, order) * weight::power(point, extra) * weight::log(point, logs);
        t.judge(antiquad::integrate(factor, g, a, b, t.settings),
                side(exact(b) - point, 1) + side(point - exact(a), -1));
    }
}
