// Principal values in double, warm: antiquad with the pole declared, and GSL qawc. Prints a Markdown table.
// Each is timed at a tolerance of 1e-12, and at the loosest at which its true error is under 1e-14.

#include <antiquad/integrate.hpp>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_expint.h>

#include <cmath>
#include <cstdio>
#include <functional>
#include <memory>

#include "timing.hpp"

namespace {

/// NaN if no tolerance gives the accuracy.
double time_to_accuracy(const std::function<double(double)>& integrate, double exact) {
    for (int digits = 4; digits <= 15; ++digits) {
        const double tolerance = std::pow(10.0, -digits);
        if (std::abs(integrate(tolerance) - exact) <= 1e-14 * std::abs(exact)) {
            return benchmark::microseconds([&] { integrate(tolerance); });
        }
    }
    return std::nan("");
}

/// Of g(x) / (x - pole) from a to b.
template <class Regular>
void compare(const char* name, Regular g, double pole, double a, double b, double exact) {
    const auto factor = antiquad::weight<double>::pole(pole);
    const auto ours = [&](double relative) {
        return antiquad::integrate(factor, g, a, b,
                                   {.relative_tolerance = relative, .sense = antiquad::sense::principal_value})
            .value;
    };
    constexpr std::size_t most_panels = 1000;
    const std::shared_ptr<gsl_integration_workspace> panels(gsl_integration_workspace_alloc(most_panels),
                                                            gsl_integration_workspace_free);
    gsl_function function{[](double x, void* regular) { return (*static_cast<Regular*>(regular))(x); }, &g};
    const auto gsl = [&](double relative) {
        double value = 0, error = 0;
        gsl_integration_qawc(&function, a, b, pole, 0, relative, most_panels, panels.get(), &value, &error);
        return value;
    };
    constexpr double tolerance = 1e-12;
    std::printf("| `%s` | %g, %g | %.2f | %.2f | %.2f | %.2f |\n", name, a, b,
                benchmark::microseconds([&] { ours(tolerance); }), benchmark::microseconds([&] { gsl(tolerance); }),
                time_to_accuracy(ours, exact), time_to_accuracy(gsl, exact));
}

}  // namespace

int main() try {
    using std::atan, std::cos, std::exp, std::log, std::sqrt;
    gsl_set_error_handler_off();
    std::puts(
        "| Principal value, in µs | On | antiquad, 1e-12 | `qawc`, 1e-12 | antiquad, loosest | `qawc`, loosest |");
    std::puts("|---|---|--:|--:|--:|--:|");
    compare(
        "exp(x)/x", [](double x) { return exp(x); }, 0, -1, 1, 2 * gsl_sf_Shi(1));
    compare(
        "cos(10*x)/x", [](double x) { return cos(10 * x); }, 0, -1, 2, gsl_sf_Ci(20) - gsl_sf_Ci(10));
    compare(
        "1/((1+x^2)*(x-1/2))", [](double x) { return 1 / (1 + x * x); }, 0.5, -1, 1, -0.8 * (log(3.0) + atan(1.0)));
    compare(
        "sqrt(x)/(x-4)", [](double x) { return sqrt(x); }, 4, 1, 9, 4 + 2 * log(0.6));
    compare(
        "1/((5*x^3+6)*x)", [](double x) { return 1 / (5 * x * x * x + 6); }, 0, -1, 5, log(125.0 / 631) / 18);
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
