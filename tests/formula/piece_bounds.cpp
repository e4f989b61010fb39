// The error bounds of a single piece, at so few nodes and bits that an enclosure misses if one of them is left out.

#include <antiquad/chebyshev/transform.hpp>

#include "algebra/program.hpp"
#include "planner/certify.hpp"
#include "solver/piece_solver.hpp"
#include "support/families.hpp"
#include "syntax/lower.hpp"
#include "syntax/parser.hpp"

using namespace antiquad::detail;
using support::ei_of;
using support::real;

namespace {

constexpr long ample_bits = 1000;

/// A certified piece on [0, b], with its integral from 0 in closed form.
class random_piece {
public:
    explicit random_piece(int index) : drawn("piece", index) {
        const real b = drawn.uniform("b", 0.1, 2);
        const real c = drawn.uniform("c", 0.1, 4);
        part = {parsed("0"), parsed("b"), {{parsed("exp(c*x)")}}};
        switch (index % 7) {
            case 0: exact_ = [c](const real& x) { return (exp(c * x) - 1) / c; }; break;
            case 1: add_power_and_log(c); break;
            case 2: add_real_pole(c); break;
            case 3: add_wave(c); break;
            case 4: add_tiny_poles(c); break;
            case 5: add_cancellation(c); break;
            default: use_branch_point();
        }
        const std::string fraction = drawn.decimal(0.01, 0.99);
        cut = parsed(fraction + "*b");
        exact_to_cut = exact_(real(fraction) * b);
        exact_to_end = exact_(b);
        is_analytic = !certify(part, {}, drawn.integer(0, 2), shared).is_not_analytic();
    }

    support::member drawn;
    antiquad::formula::options settings;
    graph nodes;
    budget work{settings};
    context shared{nodes, work, 60, 1, "x"};
    piece part;
    bool is_analytic = false;
    expr cut;
    real exact_to_cut;
    real exact_to_end;

private:
    expr parsed(const std::string& text) { return lower(parse_function(text, drawn.integral, "the formula"), nodes); }

    void add_power_and_log(const real& c) {
        const real s = drawn.integer(0, 3) == 0 ? drawn.decades("s", -41, -39) : drawn.uniform("s", 0.01, 3);
        const int k = drawn.integer(0, 3);
        part.terms[0].exponent = parsed("s-1");
        part.terms[0].log_power = k;
        // The integral of t^(m-1) log^j t is x^m J_j, where J_j = (log^j x - j J_(j-1)) / m.
        exact_ = [=](const real& x) {
            const real logarithm = log(x);
            real sum = 0;
            real term = pow(x, s);
            for (int n = 0; n < 330; term *= c * x / ++n) {
                real integral = 0;
                for (int j = 0; j <= k; ++j) integral = (pow(logarithm, j) - j * integral) / (s + n);
                sum += term * integral;
            }
            return sum;
        };
    }

    void add_real_pole(const real& c) {
        const real d = drawn.integer(0, 1) == 0 ? drawn.decades("d", -61, -59) : drawn.decades("d", -3, 0);
        part.terms[0].regular = parsed("exp(c*x)/(x+d)");
        exact_ = [=](const real& x) { return exp(-c * d) * (ei_of(c * (x + d)) - ei_of(c * d)); };
    }

    void add_wave(const real& c) {
        const real w = drawn.decades("w", 1, 9);
        const bool is_sine = drawn.integer(0, 1) == 0;
        part.terms[0].frequency = parsed("w");
        part.terms[0].is_sine = is_sine;
        const auto primitive = [=](const real& x) {
            const real phase = w * x - (is_sine ? support::pi / 2 : real(0));
            return exp(c * x) * (c * cos(phase) + w * sin(phase)) / (c * c + w * w);
        };
        exact_ = [=](const real& x) { return primitive(x) - primitive(0); };
    }

    void add_tiny_poles(const real& c) {
        const real h = drawn.decades("h", -20, -1);
        const real d = drawn.decades("d", -8, 0);
        const real p = drawn.uniform("p", -1, 3);
        part.terms[0].regular = parsed("exp(c*x)+h*d/((x-p)^2+d^2)");
        exact_ = [=](const real& x) { return (exp(c * x) - 1) / c + h * (atan((x - p) / d) + atan(p / d)); };
    }

    void add_cancellation(const real& c) {
        const real h = drawn.decades("h", -18, -6);
        part.terms[0].regular = parsed("(exp(h*c*x)-1)/h");
        exact_ = [=](const real& x) { return ((exp(h * c * x) - 1) / (h * c) - x) / h; };
    }

    /// It may be inside the ellipse, and then the piece must be refused.
    void use_branch_point() {
        const real d = drawn.uniform("d", 0.01, 2);
        const real p = drawn.uniform("p", 0.01, 0.99);
        part.terms[0].regular = parsed("(x+d)^(p-1)");
        exact_ = [=](const real& x) { return (pow(x + d, p) - pow(d, p)) / p; };
    }

    std::function<real(const real&)> exact_;
};

void check_encloses(const ball& enclosure, const real& exact) {
    ball value;
    arf_set_mpfr(arb_midref(value.get()), exact.backend().data());
    BOOST_TEST(enclosure.is_finite());
    BOOST_TEST(arb_contains(enclosure.get(), value.get()) != 0,
               enclosure.to_double() << " +- 2^" << enclosure.radius().log2() << " misses " << exact.str(20));
}

template <std::invocable<random_piece&> Check>
void for_random_pieces(const Check& check) {
    const ball_precision precision(probe_bits);
    const int cases = support::case_count(140);
    int analytic = 0;
    for (int index = 0; index < cases; ++index) {
        BOOST_TEST_INFO_SCOPE("case " << index);
        random_piece sample(index);
        if (!sample.is_analytic) continue;
        ++analytic;
        check(sample);
    }
    BOOST_TEST_MESSAGE(analytic << " of " << cases << " pieces were certified");
    BOOST_TEST(10 * analytic >= 8 * cases);
}

/// From 2^-bits of the piece's size.
magnitude tolerance_of(random_piece& sample, int most_bits) {
    return sample.part.size().scaled(-sample.drawn.integer(0, most_bits));
}

}  // namespace

BOOST_AUTO_TEST_CASE(coarse_solves_enclose_the_integral) {
    for_random_pieces([](random_piece& sample) {
        const magnitude tolerance = tolerance_of(sample, 30);
        piece_solution solution;
        solve_in_balls(sample.part, {sample.cut}, tolerance, false, false, solution, sample.shared);
        check_encloses(solution.integrals.at(0), sample.exact_to_cut);
        check_encloses(solution.integrals.at(1), sample.exact_to_end);
        BOOST_TEST((solution.error() <= tolerance.scaled(1)));
    });
}

/// With few nodes the interpolation error is nearly all of the bound; with many, the samples' radii are.
BOOST_AUTO_TEST_CASE(any_number_of_nodes_encloses_the_integral) {
    for_random_pieces([](random_piece& sample) {
        const piece& part = sample.part;
        for (const int least : {sample.drawn.integer(1, 4), sample.drawn.integer(5, 16), 100}) {
            const std::size_t n = transform_size_at_least(least);
            BOOST_TEST_INFO_SCOPE("n = " << n);
            sampling_history history;
            const interpolants fit = interpolate(part, n, tolerance_of(sample, 8), history, false, sample.shared);
            const magnitude error = interpolation_error(part, n) + fit.error;
            const ball_precision precision(ample_bits);
            const factored_antiderivative<ball> primitive(factor_of(part, part.terms[0]), 0,
                                                          accurate_constant(part.upper, ample_bits), fit.series[0]);
            check_encloses(primitive(accurate_constant(sample.cut, ample_bits)).widened(error), sample.exact_to_cut);
            check_encloses(primitive.integral().widened(error), sample.exact_to_end);
        }
    });
}
