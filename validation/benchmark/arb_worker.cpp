// Arb's acb_calc_integrate. Arguments: WORKING_DIGITS GOAL_DIGITS FORMULA POINT POINT..., in postfix notation.

#include "balls/arb.hpp"
#if __FLINT_RELEASE >= 30000
#include <flint/acb_calc.h>
#else
#include <acb_calc.h>
#endif

#include <deque>
#include <map>

#include "worker.hpp"

namespace {

// Set by each call of the integrand. Where Arb asks for analyticity, a branch cut must give an infinite ball.
slong precision = 0;
int analytic = 0;

slong bits_for(const std::string& digits) { return std::stol(digits) * 3322 / 1000 + 1; }

class ball_arithmetic {
public:
    using number = acb_struct;
    using function = void (*)(number*, const number*);

    ~ball_arithmetic() {
        for (number& ball : held_) acb_clear(&ball);
    }

    static void assign(number* to, const number* from) { acb_set_round(to, from, precision); }

    number* constant(const std::string& text) {
        number* ball = &held_.emplace_back();
        acb_init(ball);
        if (text == "pi") {
            acb_const_pi(ball, precision);
        } else if (text == "i") {
            acb_onei(ball);
        } else {
            arb_set_str(acb_realref(ball), text.c_str(), precision);
        }
        return ball;
    }

    static std::pair<std::size_t, function> operation(const std::string& name) {
        static const std::map<std::string, std::pair<std::size_t, function>> table{
            {"+", {2, binary<acb_add>}},
            {"-", {2, binary<acb_sub>}},
            {"*", {2, binary<acb_mul>}},
            {"/", {2, binary<acb_div>}},
            {"^", {2, power}},
            {"negate", {1, unary<acb_neg_round>}},
            {"square", {1, unary<acb_sqr>}},
            {"sqrt", {1, with_cut<acb_sqrt_analytic>}},
            {"log", {1, with_cut<acb_log_analytic>}},
            {"log1p", {1, log_of_one_plus}},
            {"exp", {1, unary<acb_exp>}},
            {"sin", {1, unary<acb_sin>}},
            {"cos", {1, unary<acb_cos>}},
            {"tan", {1, unary<acb_tan>}},
            {"sinh", {1, unary<acb_sinh>}},
            {"sinc", {1, unary<acb_sinc>}},
            {"erf", {1, unary<acb_hypgeom_erf>}},
            {"gamma", {1, unary<acb_gamma>}},
            {"zeta", {1, unary<acb_zeta>}},
            {"digamma", {1, unary<acb_digamma>}},
            {"airyai", {1, airy}},
            {"ellipe", {1, elliptic_e}},
            {"bessely", {2, bessel<acb_hypgeom_bessel_y>}},
            {"besselk", {2, bessel<acb_hypgeom_bessel_k>}},
            {"atan", {1, arctangent}}};
        return table.at(name);
    }

private:
    template <auto Function>
    static void unary(number* x, const number* /*unused*/) {
        Function(x, x, precision);
    }
    template <auto Function>
    static void with_cut(number* x, const number* /*unused*/) {
        Function(x, x, analytic, precision);
    }
    template <auto Function>
    static void binary(number* x, const number* y) {
        Function(x, x, y, precision);
    }
    static void power(number* x, const number* y) {
        acb_pow_analytic(x, x, y, acb_is_int(y) ? 0 : analytic, precision);
    }
    static void log_of_one_plus(number* x, const number* /*unused*/) {
        if (analytic == 0) return acb_log1p(x, x, precision);
        acb_add_ui(x, x, 1, precision);
        acb_log_analytic(x, x, analytic, precision);
    }
    static void airy(number* x, const number* /*unused*/) {
        acb_hypgeom_airy(x, nullptr, nullptr, nullptr, x, precision);
    }
    static bool meets_cut(const number* x) {
        return analytic != 0 && arb_contains_zero(acb_imagref(x)) != 0 && arb_is_positive(acb_realref(x)) == 0;
    }
    static void elliptic_e(number* x, const number* /*unused*/) {
        acb_t complement;
        acb_init(complement);
        acb_sub_ui(complement, x, 1, precision);
        acb_neg(complement, complement);
        meets_cut(complement) ? acb_indeterminate(x) : acb_elliptic_e(x, x, precision);
        acb_clear(complement);
    }
    template <auto Function>
    static void bessel(number* order, const number* x) {
        acb_t value;
        acb_init(value);
        meets_cut(x) ? acb_indeterminate(value) : Function(value, order, x, precision);
        acb_swap(order, value);
        acb_clear(value);
    }
    static void arctangent(number* x, const number* /*unused*/) {
        mag_t height;
        mag_init(height);
        arb_get_mag(height, acb_imagref(x));
        const bool is_on_cut = arb_contains_zero(acb_realref(x)) != 0 && mag_cmp_2exp_si(height, 0) >= 0;
        mag_clear(height);
        analytic != 0 && is_on_cut ? acb_indeterminate(x) : acb_atan(x, x, precision);
    }

    std::deque<number> held_;
};

using formula = benchmark::postfix_formula<ball_arithmetic>;

int integrand(acb_ptr value, const acb_t x, void* function, slong order, slong bits) {
    precision = bits;
    analytic = order > 0 ? 1 : 0;
    acb_set(value, (*static_cast<formula*>(function))(x));
    return 0;
}

void work(const benchmark::arguments& given) {
    const slong bits = precision = bits_for(given.at(0)), goal = bits_for(given.at(1));
    ball_arithmetic arithmetic;
    formula f(given.at(2), arithmetic);
    std::vector<const acb_struct*> points;
    for (std::size_t i = 3; i < given.size(); ++i) points.push_back(formula(given[i], arithmetic)(nullptr));
    acb_struct *const sum = arithmetic.constant("0"), *const part = arithmetic.constant("0");

    acb_calc_integrate_opt_t limits;
    acb_calc_integrate_opt_init(limits);
    limits->eval_limit = limits->depth_limit = 1'000'000'000;
    mag_t tolerance;  // Small, so it owns no memory.
    mag_init(tolerance);
    mag_set_ui_2exp_si(tolerance, 1, -goal);
    const auto integrate = [&] {
        acb_zero(sum);
        for (std::size_t i = 1; i < points.size(); ++i) {
            acb_calc_integrate(part, integrand, &f, points[i - 1], points[i], goal, tolerance, limits, bits);
            acb_add(sum, sum, part, bits);
        }
    };
    benchmark::report_runs(integrate, [&] {
        mag_zero(arb_radref(acb_realref(sum)));  // Only the midpoint is judged, as for the others.
        char* digits = arb_get_str(acb_realref(sum), std::stol(given[0]), ARB_STR_NO_RADIUS);
        std::string text = digits;
        flint_free(digits);
        return text;
    });
}

}  // namespace

int main(int count, char** words) { return benchmark::run_worker(count, words, work); }
