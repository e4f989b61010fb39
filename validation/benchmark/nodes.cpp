// CPU time of Gauss-Legendre nodes and weights, against Arb's over the half set. Also checks that they agree.
// Usage: benchmark_nodes [N DIGITS]

#include <antiquad/rules/gauss_legendre.hpp>

#include <cstdio>
#include <ctime>
#include <string>
#include <utility>

#include "balls/arb.hpp"

namespace {

using boost::multiprecision::mpfr_float;

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Whether x is within a few units in the last place of the ball's midpoint.
bool agrees(const mpfr_float& x, const arb_t ball) {
    mpfr_float midpoint;
    const auto bits = static_cast<int>(mpfr_get_prec(midpoint.backend().data()));
    arf_get_mpfr(midpoint.backend().data(), arb_midref(ball), MPFR_RNDN);
    return abs(x - midpoint) <= ldexp(abs(x), 3 - bits);
}

/// The rule is cached, so each pair is timed once.
bool compare(long n, unsigned digits) {
    mpfr_float::default_precision(digits);
    const long bits = mpfr_get_prec(mpfr_float().backend().data());
    const long half = (n + 1) / 2;

    const double start = cpu_seconds();
    const auto rule = antiquad::gauss_legendre_rule<mpfr_float>(n);
    const double handover = cpu_seconds();
    arb_ptr nodes = _arb_vec_init(half);
    arb_ptr weights = _arb_vec_init(half);
    for (long k = 0; k < half; ++k) arb_hypgeom_legendre_p_ui_root(nodes + k, weights + k, n, k, bits);
    const double ours = handover - start;
    const double arbs = cpu_seconds() - handover;

    bool same = true;
    for (long k = 0; k < half; ++k) {
        same = same && agrees(rule->nodes[n - 1 - k], nodes + k) && agrees(rule->weights[n - 1 - k], weights + k);
    }
    _arb_vec_clear(nodes, half);
    _arb_vec_clear(weights, half);
    std::printf("%8ld %8u %10.4f %10.4f %7.2f %s\n", n, digits, ours, arbs, ours / arbs, same ? "yes" : "NO");
    return same;
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 1 && argc != 3) throw std::invalid_argument("usage: benchmark_nodes [N DIGITS]");
    std::printf("%8s %8s %10s %10s %7s %s\n", "n", "digits", "antiquad", "Arb", "ratio", "agree");
    if (argc == 3) return compare(std::stol(argv[1]), std::stoi(argv[2])) ? 0 : 1;
    bool same = true;
    for (const auto& [n, digits] : {std::pair{100, 100}, {1000, 1000}, {100'000, 30}, {100, 10'000}, {3000, 3000}}) {
        same = compare(n, digits) && same;
    }
    return same ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
