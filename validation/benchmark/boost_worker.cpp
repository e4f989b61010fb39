// Boost.Math's tanh_sinh, or exp_sinh towards infinity.
// Arguments: WORKING_DIGITS TOLERANCE_DIGITS FORMULA POINT POINT..., in postfix notation.

#include <boost/math/quadrature/exp_sinh.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <deque>
#include <map>
#include <optional>

#include "worker.hpp"

namespace {

using real = boost::multiprecision::mpfr_float;

class mpfr_arithmetic {
public:
    using number = __mpfr_struct;
    using function = void (*)(number*, const number*);

    static void assign(number* to, const number* from) { mpfr_set(to, from, MPFR_RNDN); }

    number* constant(const std::string& text) {
        number* value = held_.emplace_back().backend().data();
        text == "pi" ? mpfr_const_pi(value, MPFR_RNDN) : mpfr_set_str(value, text.c_str(), 10, MPFR_RNDN);
        return value;
    }

    static std::pair<std::size_t, function> operation(const std::string& name) {
        static const std::map<std::string, std::pair<std::size_t, function>> table{
            {"+", {2, binary<mpfr_add>}},      {"-", {2, binary<mpfr_sub>}},    {"*", {2, binary<mpfr_mul>}},
            {"/", {2, binary<mpfr_div>}},      {"^", {2, binary<mpfr_pow>}},    {"negate", {1, unary<mpfr_neg>}},
            {"square", {1, unary<mpfr_sqr>}},  {"sqrt", {1, unary<mpfr_sqrt>}}, {"exp", {1, unary<mpfr_exp>}},
            {"log", {1, unary<mpfr_log>}},     {"sin", {1, unary<mpfr_sin>}},   {"cos", {1, unary<mpfr_cos>}},
            {"log1p", {1, unary<mpfr_log1p>}}, {"tan", {1, unary<mpfr_tan>}},   {"atan", {1, unary<mpfr_atan>}},
            {"sinh", {1, unary<mpfr_sinh>}},   {"erf", {1, unary<mpfr_erf>}},   {"digamma", {1, unary<mpfr_digamma>}},
            {"airyai", {1, unary<mpfr_ai>}},   {"bessely", {2, bessel_y}}};
        return table.at(name);
    }

private:
    template <auto Function>
    static void unary(number* x, const number* /*unused*/) {
        Function(x, x, MPFR_RNDN);
    }
    template <auto Function>
    static void binary(number* x, const number* y) {
        Function(x, x, y, MPFR_RNDN);
    }
    static void bessel_y(number* order, const number* x) {
        mpfr_yn(order, mpfr_get_si(order, MPFR_RNDN), x, MPFR_RNDN);
    }

    std::deque<real> held_;
};

void work(const benchmark::arguments& given) {
    const int digits = std::stoi(given.at(0));
    real::default_precision(digits);
    mpfr_arithmetic arithmetic;
    benchmark::postfix_formula formula(given.at(2), arithmetic);
    const auto f = [&](const real& x) { return real(formula(x.backend().data())); };
    std::vector<real> points;
    const bool has_tail = given.back() == "inf";
    for (std::size_t i = 3; i < given.size() - (has_tail ? 1 : 0); ++i) {
        points.emplace_back(benchmark::postfix_formula(given[i], arithmetic)(nullptr));
    }
    const real tolerance = pow(real(10), -std::stoi(given.at(1)));
    const real nearest = pow(real(10), -2 * digits);  // Enough for x^(-1/2); the default wastes nodes in MPFR.

    std::optional<boost::math::quadrature::tanh_sinh<real>> rule;
    std::optional<boost::math::quadrature::exp_sinh<real>> tail_rule;
    real sum;
    const auto integrate = [&] {
        if (!rule && points.size() > 1) rule.emplace(15, nearest);
        if (!tail_rule && has_tail) tail_rule.emplace(15);
        sum = has_tail ? tail_rule->integrate(f, points.back(), std::numeric_limits<real>::infinity(), tolerance) : 0;
        for (std::size_t i = 1; i < points.size(); ++i) sum += rule->integrate(f, points[i - 1], points[i], tolerance);
    };
    benchmark::report_runs(integrate, [&] { return sum.str(); });
}

}  // namespace

int main(int count, char** words) { return benchmark::run_worker(count, words, work); }
