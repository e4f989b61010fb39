// Pieces solved by recurrence or by a weighted sum, at so few bits that an enclosure misses if a term of its error is
// left out. Each is held against the same piece solved by interpolation, far more accurately.

#include <boost/test/unit_test.hpp>

#include "planner/certify.hpp"
#include "solver/piece_solver.hpp"
#include "solver/series_plan.hpp"
#include "support/seeded.hpp"
#include "syntax/lower.hpp"
#include "syntax/parser.hpp"

using namespace antiquad::detail;
namespace formula = antiquad::formula;

namespace {

/// Analytic around [0, 1] for c in [1/4, 1].
const std::vector<std::string> holonomic_formulas{
    "exp(-20*c*x)",
    "exp(c*x^2)*cos(9*x)",
    "log(1+c*x)^2/(2-x)",
    "atan(sqrt(2+c*x^2))/sqrt(2+c*x^2)",
    "sin(pi*c*x)*exp(-sqrt(2)*x)+pi",
    "(1+c*x)^(-7/3)*(3-x)^sqrt(3)",
    "erf(3*c*x)*sinh(x)",
    "besselj(0,12*c*x)*besselj(1,x)",
    "besselk(1/3,1+c*x)",
    "airyai(5*c*x-2)^2",
    "ellipe(c*x/2)*ellipk(-x)",
    "asin(c*x/2)+exp(1/(2+x))",
    "exp(x)/(1+c*x)^3",
};

struct workbench {
    expr parsed(const std::string& text) { return lower(parse_function(text, names, "the formula"), nodes); }

    formula::problem names;
    /// A narrow type makes the planner choose samples.
    formula::options settings{.type = formula::scalar_type::float64};
    graph nodes;
    budget work{settings};
    context shared{nodes, work, 200, 1, "x"};
};

bool is_holonomic(const std::string& text) {
    workbench bench;
    return find_linear_system({bench.parsed(text)}, bench.nodes).has_value();
}

formula::result integral_of(const std::string& text, const std::string& a, const std::string& b, int digits) {
    return formula::integrate({text, a, b}, {.digits = digits});
}

}  // namespace

BOOST_AUTO_TEST_CASE(enclosures_from_recurrences_hold_the_sampled_integrals) {
    const ball_precision scope(probe_bits);
    const int count = support::case_count(4 * static_cast<int>(holonomic_formulas.size()));
    int checked = 0;
    for (int index = 0; index < count; ++index) {
        support::chooser draw("recurrences", index);
        workbench bench;
        std::string text = holonomic_formulas[index % holonomic_formulas.size()];
        const std::string c = "(" + std::to_string(draw.integer(4, 16)) + "/16)";
        for (std::size_t at = 0; (at = text.find("c*", at)) != std::string::npos;) text.replace(at, 1, c);
        piece part{bench.parsed(draw.one_of({"0", "0", "1/1000", "1/8"})),
                   bench.parsed(draw.one_of({"1", "3/4", "pi/4"})),
                   {{split_domain(bench.parsed(text)).value}}};
        if (draw.integer(0, 1) == 0) {
            part.terms[0].exponent = bench.parsed(part.lower->is_zero() ? draw.one_of({"-1/2", "-99/100", "0", "7/3"})
                                                                        : draw.one_of({"-1", "-3", "-5/2"}));
            part.terms[0].log_power = draw.integer(0, 2);
        }
        const std::vector<expr> cuts{part.lower + rational(draw.integer(1, 98), 99) * (part.upper - part.lower)};
        BOOST_TEST_CONTEXT(text << ", case " << index) {
            if (certify(part, {}, 0, bench.shared).is_not_analytic()) continue;
            piece_solution sampled;
            solve_in_balls(part, cuts, part.size().scaled(-150), false, false, sampled, bench.shared);
            const auto series = series_plan::find(part, part.ellipses.front().rho, HUGE_VAL, bench.shared);
            BOOST_REQUIRE(series != nullptr);
            for (const long bits : {-18, -10, 0, 9, 30, 90}) {
                const magnitude tolerance = part.size().scaled(-bits);
                const auto integrals = series->integrate(cuts, part.size(), tolerance, bench.shared);
                BOOST_REQUIRE(integrals.has_value());
                for (std::size_t i = 0; i < integrals->size(); ++i) {
                    BOOST_CHECK(arb_overlaps((*integrals)[i].get(), sampled.integrals[i].get()) != 0);
                    BOOST_CHECK((*integrals)[i].radius() <= tolerance);
                }
            }
            ++checked;
        }
    }
    BOOST_CHECK_GE(checked, count * 3 / 4);
}

BOOST_AUTO_TEST_CASE(what_obeys_no_linear_equation_has_no_system) {
    for (const char* text : {"sin(sin(x))", "1/cos(x)", "exp(exp(x))", "gamma(x)", "log(1+exp(x))", "1/log(x)"}) {
        BOOST_CHECK_MESSAGE(!is_holonomic(text), text);
    }
}

/// Arb evaluates each closed form.
BOOST_AUTO_TEST_CASE(special_functions_reach_many_digits_from_a_few_evaluations) {
    const std::vector<std::array<std::string, 4>> cases{
        {"exp(-x)/sqrt(x)", "0", "1", "sqrt(pi)*erf(1)"},
        {"bessely(1,x)", "1", "30", "bessely(0,1)-bessely(0,30)"},
        {"besselk(0,x)^3", "0", "inf", "3*gamma(1/3)^6/(32*pi*4^(1/3))"},
        {"ellipk(x^2)*x", "0", "1", "1"},
        {"log(x)^2*log(1+x)/(1-x)", "0", "1", "7*log(2)*zeta(3)/2-19*pi^4/720"},
    };
    for (const auto& [text, a, b, closed_form] : cases) {
        const formula::result found = integral_of(text, a, b, 300);
        BOOST_TEST_CONTEXT(text) {
            BOOST_REQUIRE(found.value && found.proved);
            BOOST_CHECK_LE(found.evaluations, 12);
            workbench bench;
            const ball error = constant_at(bench.parsed(*found.value + "-(" + closed_form + ")"), 1200);
            BOOST_CHECK_LE(error.upper().log2(), -985);
        }
    }
}

BOOST_AUTO_TEST_CASE(weighted_sums_of_few_samples_hold_the_interpolated_integrals) {
    const ball_precision scope(probe_bits);
    const std::vector<std::string> formulas{"sin(sin(9*x))", "exp(30*x)/(2+cos(x))", "log(1+x)^2*atan(x)",
                                            "lambertw(2+x)", "erf(4*x)^2"};
    for (int index = 0; index < support::case_count(20); ++index) {
        support::chooser draw("weighted sums", index);
        workbench bench;
        const std::string& text = formulas[index % formulas.size()];
        piece part{bench.parsed(draw.decimal(0, 0.3)),
                   bench.parsed(draw.decimal(0.5, 1)),
                   {{split_domain(bench.parsed(text)).value}}};
        BOOST_TEST_CONTEXT(text << ", case " << index) {
            BOOST_REQUIRE(!certify(part, {}, 0, bench.shared).is_not_analytic());
            piece_solution interpolated;
            solve_in_balls(part, {(part.lower + part.upper) / 2}, part.size().scaled(-120), false, false, interpolated,
                           bench.shared);
            for (const long bits : {0, 6, 14, 30}) {
                piece_solution summed;
                solve_in_balls(part, {}, part.size().scaled(-bits), false, false, summed, bench.shared);
                BOOST_CHECK(arb_contains(summed.integrals.back().get(), interpolated.integrals.back().get()) != 0);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(the_result_depends_on_neither_the_kernels_nor_the_threads) {
    const formula::problem integral{"sin(sin(x))", "0", "1"};
    const lane_kernels& usual = chosen_lane_kernels();
    const formula::result first = formula::integrate(integral, {.digits = 1000});
    BOOST_REQUIRE(first.value.has_value());
    for (const lane_kernels& path : available_lane_kernels()) {
        choose_lane_kernels(path);
        const formula::result again = formula::integrate(integral, {.digits = 1000, .threads = 2});
        BOOST_CHECK_MESSAGE(again.value == first.value && again.error == first.error, path.name);
    }
    choose_lane_kernels(usual);
}
