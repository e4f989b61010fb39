// What `envelope` claims for every x >= X, held against values of random formulas.

#include "bounds/envelope.hpp"

#include <boost/test/unit_test.hpp>

#include "algebra/program.hpp"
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

/// No value may contradict the bounds. One that is not finite may have overflowed, and says nothing.
void check_value(const growth& claim, const ball& tau, const ball& value) {
    if (!value.is_finite()) return;
    BOOST_TEST_INFO_SCOPE("at " << tau.to_double() << " X the value is " << value.to_double());
    BOOST_TEST(claim.sign * value.sign() >= 0);
    BOOST_TEST(!(abs(value) < ball(claim.low) * pow(tau, ball(claim.low_power))));
    if (claim.high.is_finite()) BOOST_TEST(!(abs(value) > ball(claim.high) * pow(tau, ball(claim.high_power))));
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
    int bounds = 0;
    int integral_bounds = 0;
};

void check_claims(const std::string& text, const ball& start, chooser& choose, claims_made& made) {
    const antiquad::formula::options settings;
    graph nodes;
    budget work(settings);
    context shared(nodes, work, probe_bits, 1, "x");
    const expr e = resolve_constants(lower(parse_function(text, {}, "the formula"), nodes), shared);
    envelope tail(start, shared);
    const std::optional<growth> claim = tail.bounds(e);
    if (!claim) return;
    ++made.bounds;
    const bool is_positive = tail.is_positive(e);
    for (const double reach : {0.0, 0.1, 1.0, 3.0, 10.0, 40.0}) {
        const ball_precision fine(200);
        const ball tau = ball::from_double(std::exp2(choose.between(0, reach)));
        const ball value = evaluate(e, start * tau);
        check_value(*claim, tau, value);
        if (is_positive) BOOST_TEST(!(value <= 0));
    }
    if (const magnitude bound = tail.integral_bound(e); bound.is_finite()) {
        ++made.integral_bounds;
        BOOST_TEST(!(lower_sum(e, start) > ball(bound)));
        BOOST_TEST(!tail.diverges(e));
    }
}

}  // namespace

BOOST_AUTO_TEST_CASE(bounds_hold_at_sampled_points) {
    const ball_precision precision(probe_bits);
    const int cases = support::case_count(1000);
    claims_made made;
    for (int index = 0; index < cases; ++index) {
        chooser choose("envelope", index);
        const std::string text = random_formula(choose, choose.integer(1, 3));
        const ball start = ball(1).scaled(choose.integer(-1, 9));
        BOOST_TEST_INFO_SCOPE(text << " from " << start.to_double());
        try {
            check_claims(text, start, choose, made);
        } catch (const outside_domain&) {
            continue;  // such as log(x - x)
        } catch (const limit_reached& refusal) {
            BOOST_TEST_MESSAGE(refusal.what());
        }
    }
    BOOST_TEST_MESSAGE(made.bounds << " of " << cases << " had bounds, and " << made.integral_bounds
                                   << " a bound on the integral");
    BOOST_TEST(2 * made.bounds >= cases);
    BOOST_TEST(20 * made.integral_bounds >= cases);
}

/// Here the true value is within a rounding of the lower bound.
BOOST_AUTO_TEST_CASE(lower_bounds_are_rounded_down) {
    const ball_precision precision(probe_bits);
    const antiquad::formula::options settings;
    graph nodes;
    budget work(settings);
    context shared(nodes, work, probe_bits, 1, "x");
    for (unsigned long divisor = 30'000; divisor < 50'000; divisor += 1000) {
        const expr e = call(op::exp, rational(1, divisor) * nodes.variable());
        check_value(envelope(1, shared).bounds(e).value(), 1, evaluate(e, 1));
    }
}
