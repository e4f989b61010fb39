// The classical orthogonal polynomials. Those of a low degree are written out. Others, and those whose degree is not a
// whole number, are hypergeometric functions.

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

extern const function_record hermite_fn;

/// The degree, if the polynomial is to be written out: it is low, or the general formula has a pole.
std::optional<long> written_degree(expr e, bool is_degenerate = false) {
    check_degree(e->parameter());
    check_degree(-e->parameter());
    const std::optional<long> n = terminating_degree(-e->parameter());
    return n && (*n <= highest_expanded_degree || is_degenerate) ? n : std::nullopt;
}

expr factorial_of(expr like, long n) { return rising(number_like(like, 1), n); }

/// sum_k (-1)^k weight(n - k) (2x)^(n - 2k) / (k! (n - 2k)!)
template <std::invocable<long> Weight>
expr symmetric_polynomial(long n, expr x, const Weight& weight) {
    std::vector<expr> coefficients(n + 1, number_like(x, 0));
    for (long k = 0; 2 * k <= n; ++k) {
        const rational scale = (k % 2 == 0 ? 1 : -1) * rational(2).power(n - 2 * k);
        coefficients[n - 2 * k] = scale * weight(n - k) / (factorial_of(x, k) * factorial_of(x, n - 2 * k));
    }
    return polynomial_in(x, coefficients);
}

expr ultraspherical(expr e, expr a) {
    const expr n = e->parameter();
    const expr x = e->argument();
    if (const std::optional<long> degree = written_degree(e, terminating_degree(2 * a).has_value())) {
        return symmetric_polynomial(*degree, x, [&](long j) { return rising(a, j); });
    }
    const expr c = a + rational(1, 2);
    if (is_number(a, 1) || is_number(c, 1)) {
        const expr at_one = is_number(a, 1) ? n + 1 : number_like(e, 1);
        return at_one->is_zero() ? at_one : at_one * hyp2f1_fn(-n, n + 2 * a, c, (1 - x) / 2);
    }
    // The duplication formula joins the zero of 1 / Gamma(2a) to the pole of the series at a + 1/2.
    const expr scale =
        power(number_like(e, 2), 1 - 2 * a) * sqrt(pi_like(e)) * gamma_fn(n + 2 * a) * rgamma_fn(a) * rgamma_fn(n + 1);
    return scale->is_zero() ? scale : scale * hyp2f1_regular_fn(-n, n + 2 * a, c, (1 - x) / 2);
}

/// sum_k (a + k + 1)_(n - k) weight(k) t^k / ((n - k)! k!)
template <std::invocable<long> Weight>
expr one_sided_polynomial(long n, expr a, expr t, const Weight& weight) {
    std::vector<expr> coefficients;
    for (long k = 0; k <= n; ++k) {
        coefficients.push_back(rising(a + (k + 1), n - k) * weight(k) / (factorial_of(t, n - k) * factorial_of(t, k)));
    }
    return polynomial_in(t, coefficients);
}

const function_record legendre_fn{
    .names = "legendre legendrep eval_legendre pollegendre",
    .arguments = "n,x",
    .help = "Legendre's polynomial of degree n",
    .definition =
        [](expr e) {
            return ultraspherical(e, number_like(e, {1, 2}));
        },
    .has_false_faults = true,
};

const function_record chebyt_fn{
    .names = "chebyt chebyshevt eval_chebyt",
    .arguments = "n,x",
    .help = "Chebyshev's polynomial of the first kind",
    .definition =
        [](expr e) {
            const expr n = e->parameter();
            if (const std::optional<long> degree = written_degree(e); degree > 0) {
                return symmetric_polynomial(*degree, e->argument(),
                                            [&](long j) { return n * factorial_of(e, j - 1) / 2; });
            }
            return hyp2f1_fn(-n, n, number_like(e, {1, 2}), (1 - e->argument()) / 2);
        },
    .has_false_faults = true,
};

const function_record chebyu_fn{
    .names = "chebyu chebyshevu eval_chebyu",
    .arguments = "n,x",
    .help = "Chebyshev's polynomial of the second kind",
    .definition = [](expr e) { return ultraspherical(e, number_like(e, 1)); },
    .has_false_faults = true,
};

const function_record gegenbauer_fn{
    .names = "gegenbauer gegenbauerc eval_gegenbauer",
    .arguments = "n,a,x",
    .help = "Gegenbauer's polynomial, for the weight (1-x^2)^(a-1/2)",
    .definition = [](expr e) { return ultraspherical(e, e->parameter(1)); },
    .has_false_faults = true,
};

const function_record jacobi_fn{
    .names = "jacobi jacobip eval_jacobi",
    .arguments = "n,a,b,x",
    .help = "Jacobi's polynomial, for the weight (1-x)^a (1+x)^b",
    .definition =
        [](expr e) {
            const expr n = e->parameter(0);
            const expr a = e->parameter(1);
            const expr top = n + a + e->parameter(2) + 1;
            const expr t = (1 - e->argument()) / 2;
            if (const std::optional<long> degree = written_degree(e, terminating_degree(n + a + 1).has_value())) {
                return one_sided_polynomial(*degree, a, -t, [&](long k) { return rising(top, k); });
            }
            return gamma_fn(n + a + 1) * rgamma_fn(n + 1) * hyp2f1_regular_fn(-n, top, a + 1, t);
        },
    .has_false_faults = true,
};

const function_record laguerre_fn{
    .names = "laguerre laguerrel eval_genlaguerre assoc_laguerre pollaguerre",
    .arguments = "n,a,x",
    .help = "Laguerre's polynomial, for the weight x^a exp(-x)",
    .definition =
        [](expr e) {
            const expr n = e->parameter(0);
            const expr a = e->parameter(1);
            if (const std::optional<long> degree = written_degree(e, terminating_degree(n + a + 1).has_value())) {
                return one_sided_polynomial(*degree, a, -e->argument(), [&](long) { return number_like(e, 1); });
            }
            return gamma_fn(n + a + 1) * rgamma_fn(n + 1) * hyp1f1_regular_fn(-n, a + 1, e->argument());
        },
    .has_false_faults = true,
};

expr hermite_polynomial(long n, expr x) {
    const expr factorial = factorial_of(x, n);
    return symmetric_polynomial(n, x, [&](long) { return factorial; });
}

complex_ball hermite_value(complex_arguments a) {
    const complex_ball n = sharp_parameter(a, 0);
    const auto lowered = [&](long k, const complex_ball& z) {
        complex_ball result;
        acb_hypgeom_hermite_h(result.get(), (n - ball(k)).get(), z.get(), ball_bits);
        return result;
    };
    return by_equation([&](const complex_ball& z) { return lowered(0, z); },
                       [&](const complex_ball& z) { return (n + n) * lowered(1, z); }, a[1] + a[1], n + n, a[1]);
}

/// It is 2^n U(-n/2, 1/2, x^2) on the right. On the left, a growing solution joins it unless n is whole.
expr hermite_at_infinity(expr e, int side) {
    const expr n = e->parameter();
    if (const std::optional<long> degree = terminating_degree(-n)) return hermite_polynomial(*degree, e->argument());
    const expr u = side * e->argument();
    const expr half = number_like(e, {1, 2});
    const expr algebraic = power(2 * u, n) * kummer_scaled_fn(-n / 2, half, u * u);
    if (side > 0) return algebraic;
    return cos(pi_like(e) * n) * algebraic + sqrt(pi_like(e)) * rgamma_fn(-n) * exp(u * u) *
                                                 kummer_mirrored_fn((n + 1) / 2, half, u * u) / power(u, n + 1);
}

const function_record hermite_fn{
    .names = "hermite hermiteh eval_hermite polhermite",
    .arguments = "n,x",
    .help = "Hermite's polynomial, for the weight exp(-x^2)",
    .real = by_complex_value,
    .complex = hermite_value,
    .simplify =
        [](expr e) {
            const std::optional<long> degree = written_degree(e, e->argument()->is_zero());
            return degree ? hermite_polynomial(*degree, e->argument()) : expr();
        },
    .derivative = [](expr e) { return 2 * e->parameter() * hermite_fn(e->parameter() - 1, e->argument()); },
    .equation =
        [](expr e) {
            return linear_equation{{2 * e->parameter(), -2 * e->argument(), number_like(e, 1)}};
        },
    .at_infinity = hermite_at_infinity,
    .far_threshold = [](expr e,
                        long bits) { return sqrt(asymptotic_threshold(bits)) + abs(constant_at(e->parameter(), 64)); },
};

}  // namespace

function_family orthogonal_family() {
    return {"Orthogonal polynomials",
            {&legendre_fn, &chebyt_fn, &chebyu_fn, &gegenbauer_fn, &jacobi_fn, &laguerre_fn, &hermite_fn}};
}

}  // namespace antiquad::detail
