// Lanes and boxes against Arb at a much higher precision, with every vector path that this processor has.

#include <boost/test/unit_test.hpp>

#include "balls/box.hpp"
#include "balls/lane_functions.hpp"
#include "solver/rules.hpp"
#include "support/seeded.hpp"

using namespace antiquad::detail;
using support::chooser;

namespace {

struct lane_case {
    const char* name;
    lanes (*fast)(const lanes&, long bits);
    void (*exact)(arb_ptr, arb_srcptr, long);
    double low;
    double high;
};

template <long Degree>
lanes lane_root(const lanes& x, long bits) {
    return inverse_root(x, Degree, bits);
}
template <long Degree>
void arb_inverse_root(arb_ptr result, arb_srcptr x, long bits) {
    arb_pow_fmpq(result, x, rational(-1, Degree).get(), bits);
}

lanes sine_of_pair(const lanes& x, long bits) {
    lanes sine;
    lanes cosine;
    sine_and_cosine(sine, cosine, x, bits);
    return sine;
}

const lane_case lane_cases[] = {
    {"exp", exp, arb_exp, -40, 40},
    {"log", log, arb_log, 0.01, 90},
    {"cos", cos, arb_cos, -300, 300},
    {"sin", sin, arb_sin, -4, 4},
    {"sin beside cos", sine_of_pair, arb_sin, -9, 9},
    {"atan", atan, arb_atan, -30, 30},
    {"asin", asin, arb_asin, -0.95, 0.95},
    {"sinh", sinh, arb_sinh, -9, 9},
    {"cosh", cosh, arb_cosh, -9, 9},
    {"asinh", asinh, arb_asinh, -20, 20},
    {"1/x", lane_root<1>, arb_inverse_root<1>, -50, -0.01},
    {"x^(-1/2)", lane_root<2>, arb_inverse_root<2>, 0.01, 1e6},
    {"x^(-1/7)", lane_root<7>, arb_inverse_root<7>, 0.01, 1e6},
};

/// Long exact numbers near one another, some with runs of equal bits, which provoke carries.
std::vector<ball> drawn_values(chooser& draw, double low, double high) {
    const double centre = draw.between(low, high);
    const double spread = std::min(std::min(centre - low, high - centre), 3.0) * draw.one_of({1.0, 0.1, 1e-9});
    std::vector<ball> values;
    for (int i = 0; i < lane_count; ++i) {
        const ball start = ball::from_double(centre + spread * draw.between(-1, 1));
        const ball tail = draw.integer(0, 2) == 0 ? ball(draw.integer(-1, 1)).scaled(-draw.integer(60, 300))
                                                  : sqrt(ball(draw.integer(2, 99))).scaled(-50);
        values.push_back((start + tail).midpoint());
    }
    return values;
}

/// Checks that all paths give the same balls, and returns them.
template <std::invocable Compute>
lanes on_every_path(const Compute& compute) {
    const lane_kernels& usual = chosen_lane_kernels();
    lanes first = compute();
    for (const lane_kernels& path : available_lane_kernels()) {
        choose_lane_kernels(path);
        const lanes again = compute();
        bool is_same = true;
        for (int i = 0; i < lane_count; ++i) is_same = is_same && arb_equal(first[i].get(), again[i].get()) != 0;
        BOOST_CHECK_MESSAGE(is_same, "the path " << path.name << " differs");
    }
    choose_lane_kernels(usual);
    return first;
}

bool holds(const ball& outer, const ball& inner) { return arb_contains(outer.get(), inner.get()) != 0; }

long drawn_bits(chooser& draw) { return draw.integer(0, 15) == 0 ? draw.integer(400, 1500) : draw.integer(24, 260); }

struct box_case {
    const char* name;
    box (*fast)(const box&);
    void (*exact)(acb_ptr, acb_srcptr, long);
};

template <long N>
box box_power(const box& z) {
    return integer_power(z, N);
}
template <long N>
void acb_integer_power(acb_ptr result, acb_srcptr z, long bits) {
    acb_pow_si(result, z, N, bits);
}

const box_case box_cases[] = {
    {"exp", exp, acb_exp},
    {"log", log, acb_log},
    {"sin", sin, acb_sin},
    {"cos", cos, acb_cos},
    {"sinh", sinh, acb_sinh},
    {"cosh", cosh, acb_cosh},
    {"atan", atan, acb_atan},
    {"sqrt",
     [](const box& z) {
         return power(z, {0.5, 0.5});
     },
     acb_sqrt},
    {"1/z", box_power<-1>, acb_integer_power<-1>},
    {"z^2", box_power<2>, acb_integer_power<2>},
    {"z^3", box_power<3>, acb_integer_power<3>},
    {"z^-4", box_power<-4>, acb_integer_power<-4>},
    {"z^7", box_power<7>, acb_integer_power<7>},
    {"z^-6", box_power<-6>, acb_integer_power<-6>},
};

}  // namespace

BOOST_AUTO_TEST_CASE(sums_of_products_hold_the_exact_values) {
    for (int index = 0; index < support::case_count(600); ++index) {
        chooser draw("lane sums", index);
        const long bits = drawn_bits(draw);
        const ball_precision ample(4 * bits + 1000);
        std::vector<ball> exact[3];
        lanes given[3];
        for (int k = 0; k < 3; ++k) {
            const long scale = draw.one_of({0, 0, 52, draw.integer(-200, 200)});
            for (const ball& value : drawn_values(draw, -4, 4)) exact[k].push_back(value.scaled(scale));
            given[k] = lanes(exact[k], bits + draw.integer(-20, 120));
        }
        const long multiple = draw.one_of({1L, -1L, -977L, limb_mask, -limb_mask});
        const lanes sum = on_every_path([&] {
            return lanes::sum({{given[0], given[1]}, {given[2], multiple}, {given[1], given[1]}}, bits);
        });
        ball total;
        for (int i = 0; i < lane_count; ++i) {
            const ball value = exact[0][i] * exact[1][i] + multiple * exact[2][i] + exact[1][i] * exact[1][i];
            BOOST_REQUIRE_MESSAGE(sum.is_finite() && holds(sum[i], value), "case " << index << ", lane " << i);
            total += value;
        }
        BOOST_CHECK(holds(sum.total(lane_count), total));
    }
}

BOOST_AUTO_TEST_CASE(functions_of_lanes_hold_the_exact_values_and_are_tight) {
    for (int index = 0; index < support::case_count(480); ++index) {
        chooser draw("lane functions", index);
        const lane_case& function = lane_cases[index % std::size(lane_cases)];
        const long bits = drawn_bits(draw);
        const ball_precision ample(2 * bits + 400);
        const std::vector<ball> exact = drawn_values(draw, function.low, function.high);
        const bool is_rough = draw.integer(0, 3) == 0 && bits > 100;
        const lanes x(exact, is_rough ? std::max(bits / 2, bits - 300) : bits + 60);
        const lanes values = on_every_path([&] { return function.fast(x, bits); });
        BOOST_TEST_CONTEXT(function.name << ", case " << index) {
            BOOST_REQUIRE(values.is_finite());
            for (int i = 0; i < lane_count; ++i) BOOST_REQUIRE(holds(values[i], exact[i].mapped(function.exact)));
            if (!is_rough) BOOST_CHECK_LE(values.radius().log2(), std::max(values.height(), 0L) - bits + 16);
        }
    }
}

BOOST_AUTO_TEST_CASE(one_lane_outside_the_domain_makes_all_indeterminate) {
    std::vector<ball> values(lane_count, ball(2));
    values[5] = -3;
    BOOST_CHECK(!log(lanes(values, 100), 100).is_finite());
    BOOST_CHECK(!inverse_root(lanes(values, 100), 2, 100).is_finite());
    BOOST_CHECK(!asin(lanes(values, 100), 100).is_finite());
    values[5] = 0;
    BOOST_CHECK(!inverse_root(lanes(values, 100), 1, 100).is_finite());
    values[5] = ball(1).widened(magnitude(1.5));
    BOOST_CHECK(!inverse_root(lanes(values, 100), 1, 100).is_finite());
}

BOOST_AUTO_TEST_CASE(fejers_rule_is_exact_below_its_degree) {
    const ball_precision ample(1600);
    for (const auto& [n, bits] : {std::pair(10L, 100L), {16, 30}, {18, 100}, {64, 1200}, {112, 100}}) {
        const auto rule = fejer_rule_in_lanes(n, bits);
        for (const long degree : {0L, 2L, n - 2, n - 1}) {
            ball sum;
            for (int j = 0; j < n - 1; ++j) {
                const ball node = rule->nodes[j / lane_count][j % lane_count];
                sum += rule->weights[j / lane_count][j % lane_count] * pow(node, degree);
            }
            BOOST_CHECK(holds(sum, ball(degree % 2 == 0 ? 2 : 0) / (degree + 1)));
            BOOST_CHECK_LE(sum.radius().log2(), 10 - bits);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_function_of_a_box_holds_its_values_at_corners_and_within) {
    const ball_precision ample(200);
    int finite = 0;
    const int count = support::case_count(2800);
    for (int index = 0; index < count; ++index) {
        chooser draw("boxes", index);
        const box_case& function = box_cases[index % std::size(box_cases)];
        const auto side = [&] {
            const double low = draw.between(-1, 1) * draw.one_of({0.0, 0.01, 2.0, 2.0, 30.0});
            return interval{low, low + draw.between(0, 1) * draw.one_of({0.0, 1e-9, 0.3, 3.0})};
        };
        const box z{side(), side()};
        if (!z.is_in_range()) continue;
        const box values = function.fast(z);
        if (!values.is_finite()) continue;
        ++finite;
        const auto pick = [&](interval x) {
            return ball::from_double(
                std::clamp(draw.one_of({x.low, x.high, 0.0, draw.between(x.low, x.high)}), x.low, x.high));
        };
        const auto is_within = [](const ball& x, interval range) {
            return !(x < ball::from_double(range.low)) && !(x > ball::from_double(range.high));
        };
        for (int point = 0; point < 8; ++point) {
            const complex_ball exact = complex_ball{pick(z.real), pick(z.imaginary)}.mapped(function.exact);
            BOOST_REQUIRE_MESSAGE(exact.is_finite() && is_within(exact.real(), values.real) &&
                                      is_within(exact.imaginary(), values.imaginary),
                                  function.name << ", case " << index);
        }
    }
    BOOST_CHECK_GE(finite, count * 3 / 4);
}
