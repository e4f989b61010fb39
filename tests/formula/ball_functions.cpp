// Every function of `op`: its enclosures on wide inputs, its derivatives, and the identities that rewrite it.

#include "algebra/ball_functions.hpp"

#include <boost/test/unit_test.hpp>
#include <sstream>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "bounds/rewrites.hpp"
#include "support/seeded.hpp"

using namespace antiquad::detail;
using support::case_count;
using support::chooser;

namespace {

constexpr long region_bits = 64;
constexpr long point_bits = 256;

std::vector<op> all_functions() {
    std::vector<op> functions;
    for (int k = static_cast<int>(op::exp); k <= static_cast<int>(op::floor); ++k)
        functions.push_back(static_cast<op>(k));
    return functions;
}

std::optional<rational> random_order(op function, chooser& choose) {
    switch (function) {
        case op::polygamma:
        case op::zeta_regular: return choose.integer(0, 3);
        case op::bessel_j_by_order:
        case op::bessel_i_by_order: return choose.integer(-3, 4);
        case op::bessel_y:
        case op::bessel_k:
        case op::bessel_j_regular:
        case op::bessel_i_regular:
        case op::hankel_p:
        case op::hankel_q:
        case op::bessel_k_scaled:
        case op::bessel_i_scaled:
        case op::power: return rational(choose.integer(-9, 14), choose.one_of({1, 2, 3}));
        default: return std::nullopt;
    }
}

/// The node F(x) itself, unsimplified.
expr function_node(graph& nodes, op function, const std::optional<rational>& order) {
    node candidate{function};
    if (order) candidate.operands.push_back({nodes.number(*order)});
    candidate.operands.push_back({nodes.variable()});
    return nodes.intern(std::move(candidate));
}

template <any_ball Ball>
Ball value_at(expr e, const Ball& x, long bits) {
    const ball_precision precision(bits);
    const program code({e});
    evaluator<Ball> machine(code, bits);
    machine.run(x);
    return machine.output();
}

bool overlap(const complex_ball& a, const complex_ball& b) { return acb_overlaps(a.get(), b.get()) != 0; }

bool is_off_the_cuts(expr function, const complex_ball& z) {
    const std::vector<expr> arguments = branch_arguments(function);
    return std::all_of(arguments.begin(), arguments.end(), [&](expr argument) {
        const complex_ball w = value_at(argument, z, region_bits);
        return w.real() > 0 || w.imaginary().sign() != 0;
    });
}

ball random_interval(chooser& choose) {
    const double reach = choose.one_of({1.0, 1.0, 5.0, 5.0, 30.0, 150.0});
    const ball centre = ball::from_double(choose.between(-reach / 2, reach));
    const int narrowest = choose.one_of({4, 10, 45});
    return centre.widened(magnitude(reach * std::exp2(-choose.between(1, narrowest))));
}

/// Often an end, where a bound that is too tight fails first.
ball point_in(const ball& interval, chooser& choose) {
    const ball_precision exact(point_bits);
    const double fraction = choose.one_of({-1.0, 1.0, choose.between(-1, 1)});
    return interval.midpoint() + ball(interval.radius()) * ball::from_double(fraction);
}

std::string describe(const complex_ball& z) {
    std::ostringstream text;
    text << z.real().to_double() << " + " << z.imaginary().to_double() << "i +- 2^" << z.radius().log2();
    return text.str();
}

/// Returns whether the region had a finite enclosure.
bool check_region(expr e, bool is_real, chooser& choose) {
    const ball x = random_interval(choose);
    const ball tall = random_interval(choose);
    const ball y =
        is_real ? 0 : choose.one_of({tall, ball::around_zero(x.radius()), tall.midpoint().widened(x.radius())});
    if (!is_real && e->is_function() && !is_off_the_cuts(e, {x, y})) return false;
    const auto at = [&](const complex_ball& z, long bits) {
        return is_real ? complex_ball(value_at(e, z.real(), bits)) : value_at(e, z, bits);
    };
    const complex_ball enclosure = at({x, y}, region_bits);
    if (!enclosure.is_finite()) return false;
    for (int i = 0; i < 4; ++i) {
        const complex_ball z{point_in(x, choose), point_in(y, choose)};
        const complex_ball value = at(z, point_bits);
        BOOST_TEST(overlap(enclosure, value), "on " << describe({x, y}) << ", " << describe(enclosure) << " misses "
                                                    << describe(value) << " at " << describe(z));
    }
    return true;
}

void check_equal(const complex_ball& a, const complex_ball& b) {
    BOOST_TEST_INFO_SCOPE(describe(a) << " against " << describe(b));
    BOOST_TEST(overlap(a, b));
    const magnitude size = b.upper().is_zero() ? magnitude(1) : b.upper();  // Hankel's Q of order 1/2 is 0
    BOOST_TEST(((a - b).upper() <= size.scaled(-point_bits / 4)));
}

/// Derivative k over k!, to about `step`, by forward differences.
ball divided_difference(expr e, const ball& x, int k, const ball& step) {
    std::vector<ball> table;
    for (int j = 0; j <= k; ++j) table.push_back(value_at(e, x + j * step, ball_bits));
    for (int level = 1; level <= k; ++level) {
        for (int j = 0; j + level <= k; ++j) table[j] = (table[j + 1] - table[j]) / (level * step);
    }
    return table[0];
}

/// F(x) by way of Stirling's form of F(x + 1/16).
expr stirling_about_a_shift(expr function) {
    const expr x = function->argument();
    const rational shift(1, 16);
    return substitute(gamma_by_stirling(substitute(function, x + shift)), x - shift);
}

}  // namespace

BOOST_AUTO_TEST_CASE(functions_enclose_their_values_on_wide_inputs) {
    for (const op function : all_functions()) {
        int finite = 0;
        for (int index = 0; index < case_count(60); ++index) {
            BOOST_TEST_INFO_SCOPE("op " << static_cast<int>(function) << ", case " << index);
            chooser choose("region" + std::to_string(static_cast<int>(function)), index);
            graph nodes;
            finite +=
                check_region(function_node(nodes, function, random_order(function, choose)), index % 3 == 0, choose);
        }
        BOOST_TEST(finite >= case_count(1), "op " << static_cast<int>(function) << " is hardly ever finite");
    }
}

BOOST_AUTO_TEST_CASE(whole_powers_enclose_their_values_on_wide_inputs) {
    int finite = 0;
    for (int index = 0; index < case_count(300); ++index) {
        BOOST_TEST_INFO_SCOPE("case " << index);
        chooser choose("whole power", index);
        graph nodes;
        finite += check_region(power(nodes.variable(), choose.integer(-20, 40)), index % 3 == 0, choose);
    }
    BOOST_TEST(finite >= case_count(200));
}

BOOST_AUTO_TEST_CASE(bessel_functions_equal_arbs_own) {
    using arb_function = void (*)(acb_ptr, acb_srcptr, acb_srcptr, long);
    const std::pair<op, arb_function> pairs[] = {{op::bessel_j_regular, acb_hypgeom_bessel_j},
                                                 {op::bessel_i_regular, acb_hypgeom_bessel_i},
                                                 {op::bessel_y, acb_hypgeom_bessel_y},
                                                 {op::bessel_k, acb_hypgeom_bessel_k}};
    for (int index = 0; index < case_count(40); ++index) {
        BOOST_TEST_INFO_SCOPE("case " << index);
        chooser choose("bessel", index);
        const auto& [function, reference] = pairs[index % 4];
        graph nodes;
        const rational order(choose.integer(-9, 14), choose.one_of({1, 1, 3}));
        expr e = function_node(nodes, function, order);
        if (index % 4 < 2) e = e * power(nodes.variable() / 2, order);
        const complex_ball z{random_interval(choose).midpoint(), random_interval(choose).midpoint()};
        const ball_precision precision(4 * point_bits);
        complex_ball expected;
        reference(expected.get(), complex_ball(ball(order)).get(), z.get(), ball_bits);
        check_equal(value_at(e, z, 2 * point_bits), expected);
    }
}

BOOST_AUTO_TEST_CASE(taylor_coefficients_equal_divided_differences) {
    const ball_precision precision(2 * point_bits);
    for (const op function : all_functions()) {
        for (int index = 0; index < case_count(3); ++index) {
            BOOST_TEST_INFO_SCOPE("op " << static_cast<int>(function) << ", case " << index);
            chooser choose("derivative" + std::to_string(static_cast<int>(function)), index);
            graph nodes;
            const expr x = nodes.variable();
            const bool is_below_one = function == op::asin || function == op::ellipk || function == op::ellipe;
            const expr inner = (x + x * x) / 2 + (is_below_one ? 0 : choose.integer(2, 9));
            const expr e = substitute(function_node(nodes, function, random_order(function, choose)), inner) *
                           call(op::cos, x) / ((x + 2) * (x + 2));
            if (function == op::zeta_scaled || function == op::ellipk_regular) {
                BOOST_CHECK_THROW(derivative(e), no_derivative);
                continue;
            }
            const rational centre(choose.integer(1, 63), 64);
            const int k = 1 + index % 3;
            const expr coefficient = k == 1 ? derivative(e) : taylor_expansion(nodes.number(centre)).coefficient(e, k);
            const ball expected = divided_difference(e, ball(centre), k, ball(1).scaled(-100));
            check_equal(value_at(coefficient, ball(centre), ball_bits), expected.widened(expected.upper().scaled(-70)));
        }
    }
}

BOOST_AUTO_TEST_CASE(recentring_keeps_the_value) {
    for (int index = 0; index < case_count(20); ++index) {
        chooser choose("recentre", index);
        graph nodes;
        const expr x = nodes.variable();
        expr polynomial = x;
        const int degree = choose.integer(2, 6);
        for (int k = 1; k < degree; ++k) polynomial = polynomial * x + rational(choose.integer(1, 50), 7);
        BOOST_TEST(polynomial_degree(polynomial).value_or(0) == degree);
        const expr e = call(op::sin, polynomial) / (polynomial + nodes.pi());
        const expr moved = recentre(e, nodes.number(rational(choose.integer(-20, 20), 3)));
        const ball at = ball::from_double(choose.between(0.1, 3));
        check_equal(value_at(moved, at, point_bits), value_at(e, at, point_bits));
    }
}

BOOST_AUTO_TEST_CASE(rewrites_keep_the_value) {
    const struct {
        std::vector<op> functions;
        double from, to;
        expr (*rewrite)(expr);
    } identities[] = {
        {{op::sinh, op::cosh}, -20, 20, as_exponentials},
        {{op::gamma, op::lgamma, op::polygamma}, -6, 6, gamma_shifted},
        {{op::gamma, op::lgamma, op::polygamma}, -6, 6, gamma_reflected},
        {{op::gamma, op::lgamma, op::polygamma}, 0.1, 1e4, gamma_by_stirling},
        {{op::gamma, op::lgamma, op::polygamma}, 0.1, 300, stirling_about_a_shift},
        {{op::bessel_j_regular, op::bessel_y}, 3, 300, [](expr f) { return as_wave(f, f->argument()); }},
        {{op::bessel_j_regular, op::airy}, -60, -3, [](expr f) { return as_wave(f, -f->argument()); }},
        {{op::erfc, op::zeta_regular, op::airy, op::bessel_k, op::bessel_i_regular},
         3,
         200,
         [](expr f) { return as_scaled(f, f->argument()); }},
        {{op::bessel_i_regular}, -200, -3, [](expr f) { return as_scaled(f, -f->argument()); }},
        {{op::atan, op::asinh, op::acosh, op::erf}, 1.1, 9, [](expr f) { return for_large_argument(f, 1); }},
        {{op::atan, op::asinh, op::erf, op::erfc}, -9, -1.1, [](expr f) { return for_large_argument(f, -1); }},
        {{op::asin, op::ellipk, op::ellipe}, 0.01, 0.999, [](expr f) { return at_branch_point(f, 1); }},
        {{op::asin}, -0.999, -0.01, [](expr f) { return at_branch_point(f, -1); }},
        {{op::acosh}, 1.001, 9, [](expr f) { return at_branch_point(f, 1); }},
        {{op::bessel_y, op::bessel_k}, 0.001, 9, [](expr f) { return at_branch_point(f, 0); }}};
    for (const auto& [functions, from, to, rewrite] : identities) {
        for (int index = 0; index < case_count(20); ++index) {
            const op function = functions[index % functions.size()];
            chooser choose("rewrite", index);
            graph nodes;
            const bool is_digamma_or_zeta = function == op::polygamma || function == op::zeta_regular;
            const expr f = function_node(nodes, function, is_digamma_or_zeta ? 0 : random_order(function, choose));
            const ball x = ball::from_double(choose.between(from, to));
            BOOST_TEST_INFO_SCOPE("op " << static_cast<int>(function) << " at " << x.to_double() << ", case " << index);
            check_equal(value_at(rewrite(f), x, point_bits), value_at(f, x, 4 * point_bits));
        }
    }
}

BOOST_AUTO_TEST_CASE(a_power_equals_its_exponential_form) {
    const ball_precision precision(point_bits);
    for (int index = 0; index < case_count(20); ++index) {
        chooser choose("exponential", index);
        graph nodes;
        const rational shift(choose.integer(-6, 6), 2);
        const ball x = ball::from_double(choose.between(0.01, 9));
        const expr e = as_exponential(nodes.variable(), nodes.variable() + shift);
        check_equal(value_at(e, x, point_bits), pow(x, x + ball(shift)));
    }
}
