// What `asymptotics` claims for a whole ray or sector, held against values of random formulas.

#include "bounds/asymptotics.hpp"

#include <boost/test/unit_test.hpp>

#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "bounds/guards.hpp"
#include "bounds/resolve.hpp"
#include "support/seeded.hpp"
#include "syntax/lower.hpp"
#include "syntax/parser.hpp"

using namespace antiquad::detail;
using support::chooser;

namespace {

std::string random_formula(chooser& choose, int depth) {
    if (depth == 0) {
        const std::string shape = choose.one_of({"*x", "*x", "/x", "+x", "-x", "+1/x", "*x^2", "/sqrt(x)", "/x^2"});
        return "(" + choose.one_of<std::string>({"1", "2", "0.01", "40", choose.decimal(0.1, 5)}) + shape + ")";
    }
    const std::string u = random_formula(choose, depth - 1);
    switch (choose.integer(0, 5)) {
        case 0: return "(" + u + choose.one_of({"^2", "^-1", "^-3", "^0.5", "^-1.5", "^pi", "-1", "+1"}) + ")";
        case 1: return "exp(-" + u + ")";
        case 2:
        case 3: {
            const std::string sign = choose.one_of({"+", "-", "*", "/"});
            return "(" + u + sign + random_formula(choose, choose.integer(0, depth - 1)) + ")";
        }
        default:
            return choose.one_of<std::string>(
                       {"exp(",      "log(",       "log(1+",     "sin(",         "cos(",       "atan(",    "tanh(",
                        "sinh(",     "cosh(",      "asinh(",     "acosh(",       "asin(",      "erf(",     "erfc(",
                        "abs(",      "floor(",     "sign(",      "gamma(",       "lgamma(",    "digamma(", "airyai(",
                        "lambertw(", "besselj(1,", "bessely(0,", "besselk(0.3,", "besseli(2,", "ellipk(",  "ellipe("}) +
                   u + ")";
    }
}

/// A lower bound on the integral of |e| over [X, 30 X].
ball lower_sum(expr e, const ball& start) {
    ball sum;
    ball left = start;
    for (int step = 0; step < 56; ++step) {
        const ball right = left + left.scaled(-4);
        if (const ball value = evaluate(e, hull(left, right)); value.is_finite())
            sum += ball(value.lower()) * (right - left);
        left = right;
    }
    return sum;
}

struct claims_made {
    int expansions = 0;
    int integral_bounds = 0;
};

/// A value that is not finite may have overflowed, and says nothing. Off the axis, the principal value is the
/// continuation that is meant if it is analytic all the way up.
complex_ball value_at(expr e, const ball& modulus, const ball& angle) {
    const ball_precision fine(400);
    if (angle == 0) return evaluate(e, modulus);
    const complex_ball z(modulus * cos(angle), modulus * sin(angle));
    return analytic_image(e, {z.real(), hull(0, z.imaginary())}).is_finite() ? analytic_image(e, z)
                                                                             : ball::indeterminate();
}

void check_claims(const std::string& text, const ball& start, double angle, chooser& choose, claims_made& made) {
    const antiquad::formula::options settings;
    graph nodes;
    budget work(settings);
    context shared(nodes, work, probe_bits, 1, "x");
    const expr e = resolve_constants(lower(parse_function(text, {}, "the formula"), nodes), shared);
    asymptotics tail(start, shared, magnitude(angle));
    if (!tail.has_value(e)) return;
    ++made.expansions;
    const std::optional<scale_term> leader = tail.leading(e);
    const power_bound most = tail.upper_bound(e, 0);
    const power_bound inverse = tail.inverse_real_bound(e, 0);
    for (const double reach : {0.0, 0.1, 1.0, 3.0, 10.0, 40.0}) {
        const ball tau = ball::from_double(std::exp2(choose.between(0, reach)));
        const ball turn = ball::from_double(angle * choose.one_of({1.0, choose.between(0, 1)}));
        const complex_ball value = value_at(e, start * tau, turn);
        if (!value.is_finite()) continue;
        BOOST_TEST_INFO_SCOPE("at " << tau.to_double() << " X, turned by " << turn.to_double());
        if (most.factor.is_finite()) BOOST_TEST(!(ball(value.lower()) > ball(most.factor) * pow(tau, most.excess)));
        if (inverse.factor.is_finite())
            BOOST_TEST(!(value.real() * ball(inverse.factor) * pow(tau, inverse.excess) < 1));
        if (angle == 0 && tail.is_positive(e)) BOOST_TEST(!(value.real() <= 0));
        if (!leader) continue;
        const complex_ball ratio = value / value_at(as_formula(leader->size, nodes), start * tau, turn);
        BOOST_TEST(acb_overlaps(ratio.get(), leader->box.get()) != 0);
    }
    if (const magnitude bound = tail.integral_bound(e); bound.is_finite()) {
        ++made.integral_bounds;
        BOOST_TEST(!(lower_sum(e, start) > ball(bound)));
        BOOST_TEST(!tail.diverges(e));
    }
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_span_keeps_the_end_that_is_nearer_to_zero) {
    const ball_precision precision(probe_bits);
    BOOST_TEST((span(0, 3) >= 0 && tight_product(span(0, 1), span(0, 5)) >= 0));
    BOOST_TEST((span(ball(1).scaled(-900), 3) > 0 && span(-7, -ball(1).scaled(-900)) < 0));
}

BOOST_AUTO_TEST_CASE(bounds_hold_at_sampled_points) {
    const ball_precision precision(probe_bits);
    const int cases = support::case_count(1000);
    claims_made made;
    for (int index = 0; index < cases; ++index) {
        chooser choose("asymptotics", index);
        const std::string text = random_formula(choose, choose.integer(1, 3));
        const ball start = ball(1).scaled(choose.integer(-1, 9));
        const double angle = choose.one_of({0.0, 0.0, 0.5, 0.0625});
        BOOST_TEST_INFO_SCOPE(text << " from " << start.to_double() << " within " << angle);
        try {
            check_claims(text, start, angle, choose, made);
        } catch (const outside_domain&) {
            continue;  // such as log(x - x)
        } catch (const limit_reached& refusal) {
            BOOST_TEST_MESSAGE(refusal.what());
        }
    }
    BOOST_TEST_MESSAGE(made.expansions << " of " << cases << " had expansions, and " << made.integral_bounds
                                       << " a bound on the integral");
    BOOST_TEST(3 * made.expansions >= cases);
    BOOST_TEST(20 * made.integral_bounds >= cases);
}
