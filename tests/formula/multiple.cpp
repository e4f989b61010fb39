// Multiple integrals of formulas. The integrals with known values are in validation/integrals/multiple.tsv.

#include <array>
#include <atomic>
#include <span>

#include "support/random_formula.hpp"

BOOST_TEST_DONT_PRINT_LOG_VALUE(antiquad::status)

using namespace support;

namespace {

/// A random F(x, y) with its derivatives as text, and its values at the corners of a rectangle.
struct surface {
    std::string f;
    std::string fx;
    std::string fy;
    std::string fxy;
    std::array<real, 4> corners;  ///< Corner i has the upper x if i is odd, and the upper y if i >= 2.
};

struct twice_differentiable {
    const char* text;
    const char* slope;
    const char* curvature;
    real (*value)(const real&);
};

constexpr twice_differentiable outers[] = {
    {"sin(@)", "cos(@)", "-sin(@)", [](const real& u) { return sin(u); }},
    {"atan(@)", "1/(1+@^2)", "-2*@/(1+@^2)^2", [](const real& u) { return atan(u); }},
    {"atan(8*@)", "8/(1+64*@^2)", "-1024*@/(1+64*@^2)^2", [](const real& u) { return atan(8 * u); }},
    {"exp(-@^2)", "-2*@*exp(-@^2)", "(4*@^2-2)*exp(-@^2)", [](const real& u) { return exp(-u * u); }},
    {"log(1+exp(@))", "1/(1+exp(-@))", "1/(2+2*cosh(@))", [](const real& u) { return log(1 + exp(u)); }},
    {"sqrt(1+@^2)", "@/sqrt(1+@^2)", "(1+@^2)^(-3/2)", [](const real& u) { return sqrt(1 + u * u); }},
    {"@^2", "2*@", "2", [](const real& u) { return u * u; }},
};

/// Each is singular where u = 0, with an integrable second derivative.
constexpr twice_differentiable singular_outers[] = {
    {"abs(@)^1.5", "1.5*sign(@)*sqrt(abs(@))", "0.75/sqrt(abs(@))",
     [](const real& u) { return pow(abs(u), real("1.5")); }},
    {"abs(@)^1.13", "1.13*sign(@)*abs(@)^0.13", "0.1469*abs(@)^-0.87",
     [](const real& u) { return pow(abs(u), real("1.13")); }},
    {"@*abs(@)", "2*abs(@)", "2*sign(@)", [](const real& u) { return u * abs(u); }},
    {"@^2*log(abs(@))", "2*@*log(abs(@))+@", "2*log(abs(@))+3",
     [](const real& u) { return u == 0 ? u : u * u * log(abs(u)); }},
};

class surface_maker {
public:
    explicit surface_maker(chooser& choose)
        : xs{choose.integer(-8, 0), choose.integer(1, 8)},
          ys{choose.integer(-8, 0), choose.integer(1, 8)},
          choose_(choose) {}

    /// In eighths, so that singular lines often meet corners.
    const std::array<int, 2> xs;
    const std::array<int, 2> ys;

    surface make(int depth) {
        if (depth == 0) return choose_.integer(0, 3) == 0 ? composed(pick(singular_outers), plane()) : plane();
        const surface u = make(depth - 1);
        if (choose_.integer(0, 2) > 0) return composed(pick(outers), u);
        const surface v = make(0);
        surface w{times(u.f, v.f),
                  plus(times(u.fx, v.f), times(u.f, v.fx)),
                  plus(times(u.fy, v.f), times(u.f, v.fy)),
                  plus(plus(times(u.fxy, v.f), times(u.f, v.fxy)), plus(times(u.fx, v.fy), times(u.fy, v.fx))),
                  {}};
        for (int i = 0; i < 4; ++i) w.corners[i] = u.corners[i] * v.corners[i];
        return w;
    }

    static std::string eighths(int count) { return "(" + std::to_string(count) + "/8)"; }

private:
    static std::string times(const std::string& a, const std::string& b) { return "(" + a + "*" + b + ")"; }
    static std::string plus(const std::string& a, const std::string& b) { return "(" + a + "+" + b + ")"; }

    const twice_differentiable& pick(std::span<const twice_differentiable> from) {
        return from[choose_.integer(0, static_cast<int>(from.size()) - 1)];
    }

    surface plane() {
        const int a = choose_.integer(1, 12);
        const int b = choose_.one_of({-12, -8, -3, 5, 8});
        const int c = choose_.integer(0, 1) * choose_.integer(-8, 8);
        surface w{"(" + eighths(a) + "*x+" + eighths(b) + "*y+" + eighths(c) + ")", eighths(a), eighths(b), "0", {}};
        for (int i = 0; i < 4; ++i) w.corners[i] = real(a * xs[i % 2] + b * ys[i / 2] + 8 * c) / 64;
        return w;
    }

    static surface composed(const twice_differentiable& g, const surface& u) {
        const std::string slope = filled(g.slope, u.f);
        surface w{filled(g.text, u.f),
                  times(slope, u.fx),
                  times(slope, u.fy),
                  plus(times(slope, u.fxy), times(filled(g.curvature, u.f), times(u.fx, u.fy))),
                  {}};
        for (int i = 0; i < 4; ++i) w.corners[i] = g.value(u.corners[i]);
        return w;
    }

    chooser& choose_;
};

bool mentions(const formula::result& found, const std::string& words) {
    return found.message.find(words) != std::string::npos;
}

const formula::problem smooth{"integral(1/(1+x*y),y,0,1)", "0", "1"};
const real smooth_value = pi * pi / 12;

}  // namespace

BOOST_AUTO_TEST_CASE(errors_hold_for_mixed_derivatives_of_random_formulas) {
    const int count = case_count(100);
    int solved = 0;
    for (int index = 0; index < count; ++index) {
        chooser choose("mixed derivative", index);
        surface_maker maker(choose);
        const surface f = maker.make(choose.integer(1, 2));
        const auto limit = surface_maker::eighths;
        const formula::problem integral{
            "integral(" + f.fxy + ",y," + limit(maker.ys[0]) + "," + limit(maker.ys[1]) + ")", limit(maker.xs[0]),
            limit(maker.xs[1])};
        constexpr std::size_t most_probes = 60'000;
        std::atomic<bool> gives_up = false;
        const formula::options settings{
            .digits = choose.one_of({1, 2, 4, 8, 15}),  // the low digits leave the bounds little room
            .cancel = &gives_up,
            .on_progress = [&](const formula::progress& so_far) { gives_up = so_far.probes > most_probes; }};
        BOOST_TEST_INFO_SCOPE(command(integral, settings));
        const formula::result found = formula::integrate(integral, settings);
        check_honest(found, f.corners[0] - f.corners[1] - f.corners[2] + f.corners[3]);
        solved += is_solved(found) ? 1 : 0;
        BOOST_TEST_MESSAGE(summary(found) << ", after " << found.probes << " probes and " << found.seconds << " s");
    }
    BOOST_TEST_MESSAGE(solved << " of " << count << " solved");
    BOOST_TEST(20 * solved >= 19 * count);
}

BOOST_AUTO_TEST_CASE(a_verdict_is_given_only_where_it_is_certain) {
    const std::pair<formula::problem, status> cases[] = {
        {{"integral(1/(x^2+y^2),y,0,1)", "0", "1"}, status::divergent},
        {{"integral(1/(x-y),y,0,1)", "0", "1"}, status::divergent},
        {{"integral(1/(1+x^2+y^2),y,0,inf)", "0", "inf"}, status::divergent},
        {{"integral(exp(x*y)+1e-40*x/y,y,0,1)", "0", "1"}, status::divergent},
        {{"integral(sqrt(x-y),y,0,1)", "0", "1"}, status::undefined},
        {{"integral(sqrt((x-0.3)^2+(y-0.7)^2-1e-8),y,0,1)", "0", "1"}, status::undefined},
        {{"integral(x*y+0*log(x-y),y,0,1)", "0", "1"}, status::undefined},
        {{"integral(y,y,0,sqrt(x-1/2))", "0", "1"}, status::undefined},
        {{"integral((x-y)/(1+x*y),y,0,1)", "0", "1"}, status::zero},
        // These exist as written, and are pi/4 and pi/2, though |f| has no integral.
        {{"integral((x^2-y^2)/(x^2+y^2)^2,y,0,1)", "0", "1"}, status::not_converged},
        {{"integral(exp(-x*y)*sin(x),y,0,inf)", "0", "inf"}, status::not_converged},
        {{"x", "0", "integral(1/y,y,0,1)"}, status::invalid}};
    for (const auto& [integral, verdict] : cases) {
        const formula::result found = formula::integrate(integral, {.digits = 6});
        BOOST_TEST(found.status == verdict, integral.integrand << ": " << summary(found));
    }
}

BOOST_AUTO_TEST_CASE(terms_that_diverge_only_apart_are_kept_together) {
    check_solved(formula::integrate({"integral((x*exp(y)-x)/y-x*expm1(y)/y+sin(x)/y-sin(x)*(1-y)/y,y,0,1)", "0", "pi"}),
                 2, 30);
}

BOOST_AUTO_TEST_CASE(too_many_variables_are_refused) {
    std::string nested = "x*a*b*c*d*f*g";
    for (const char* name : {"a", "b", "c", "d", "f", "g"})
        nested.insert(0, "integral(").append(",").append(name).append(",0,1)");
    const formula::result found = formula::integrate({nested, "0", "1"});
    BOOST_TEST((found.status == status::invalid && mentions(found, "6 variables")));
}

BOOST_AUTO_TEST_CASE(a_limit_leaves_the_digits_so_far) {
    const formula::result found = formula::integrate(smooth, {.digits = 500, .max_evaluations = 4000});
    check_honest(found, smooth_value);
    BOOST_TEST((found.status == status::not_converged && found.digits >= 20 && found.evaluations <= 4000));
}

BOOST_AUTO_TEST_CASE(threads_do_not_change_the_result) {
    const formula::result alone = formula::integrate(smooth, {.digits = 150});
    const formula::result shared = formula::integrate(smooth, {.digits = 150, .threads = 3});
    check_solved(shared, smooth_value, 150);
    BOOST_TEST((alone.value == shared.value && alone.error == shared.error));
}

BOOST_AUTO_TEST_CASE(break_points_and_antiderivatives_belong_to_the_outer_variable) {
    formula::problem broken = smooth;
    broken.break_points = {"1/3"};
    check_solved(formula::integrate(broken), smooth_value, 30);
    const std::vector<formula::result> table =
        formula::antiderivative({"integral(exp(y),y,0,x)", "0", "2"}, {"1", "2"});
    BOOST_TEST_REQUIRE(table.size() == 2U);
    for (const int x : {1, 2}) check_solved(table[x - 1], exp(real(x)) - 1 - x, 30);
}
