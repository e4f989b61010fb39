// The incomplete elliptic integrals of the first two kinds, and the complete one of the third, of the parameter m.

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

extern const function_record first_kind_fn, second_kind_fn;

/// A lower bound on |1 - t + t y| for t in [0, 1].
ball distance_from_chord(const complex_ball& y) {
    if (y.real() >= 1) return 1;
    const ball by_height((ball(y.imaginary().lower()) / ball((ball(1) - y).upper())).lower());
    const ball by_width(y.real() > 0 ? std::min(y.real().lower(), magnitude(1)) : magnitude());
    const ball best = by_height > by_width ? by_height : by_width;
    return best < 1 ? best : 1;
}

/// The arguments are m and phi.
template <bool IsSecond>
complex_ball incomplete_value(complex_arguments a) {
    const complex_ball& phi = a[1];
    const auto at = [](const complex_ball& m, const complex_ball& z) {
        complex_ball result;
        (IsSecond ? acb_elliptic_e_inc : acb_elliptic_f)(result.get(), z.get(), m.get(), 0, ball_bits);
        return result;
    };
    const auto radicand = [&](const complex_ball& z) {
        const complex_ball sine = z.mapped(acb_sin);
        return ball(1) - a[0] * sine * sine;
    };
    if (crosses_negative_axis(radicand(phi))) return at(a[0], phi);
    // On a real path, the derivative in m is at most |phi| / 2 times a power of the least radicand.
    const bool is_centred = phi.is_real() && a[0].accurate_bits() < wide_bits;
    const complex_ball m = is_centred ? a[0].midpoint() : a[0];
    complex_ball value =
        by_slope([&](const complex_ball& z) { return at(m, z); },
                 [&](const complex_ball& z) { return radicand(z).mapped(IsSecond ? acb_sqrt : acb_rsqrt); }, phi);
    if (!is_centred) return value;
    const ball reach(phi.upper());
    const ball least = distance_from_chord(reach < pi<ball>().scaled(-1) ? radicand(reach) : ball(1) - a[0]);
    const complex_ball widened =
        value.widened((reach * pow(least, ball(IsSecond ? -1 : -3) / 2)).upper().scaled(-1) * a[0].radius());
    return a[0].is_real() && value.is_real() ? widened.real() : widened;
}

template <bool IsSecond>
ball real_incomplete(real_arguments a) {
    const bool is_real =
        a[0] < 1 || (IsSecond && a[0] <= 1) || (abs(a[1]) < pi<ball>().scaled(-1) && a[0] * sin(a[1]) * sin(a[1]) < 1);
    return is_real ? by_complex_value(a) : ball::indeterminate();
}

expr radicand_of(expr e) { return 1 - e->parameter() * sin(e->argument()) * sin(e->argument()); }
expr inside_quarter_period(expr e) { return pi_like(e) * pi_like(e) / 4 - e->argument() * e->argument(); }

/// Past a quarter period, the value holds the complete integral.
std::vector<expr> incomplete_cuts(expr e) {
    const expr complement = 1 - e->parameter();
    if (is_surely_positive(complement) || is_surely_positive(inside_quarter_period(e))) return {radicand_of(e)};
    return {radicand_of(e), complement->is_constant ? inside_quarter_period(e) : complement};
}

expr simplified_incomplete(expr e) {
    const expr phi = e->argument();
    if (e->parameter()->is_zero() || phi->is_zero()) return phi;
    const operand turns = split_coefficient(phi);
    if (turns.term->kind != op::pi || !(2 * turns.weight).is_integer()) return {};
    return 2 * turns.weight * (e->is(first_kind_fn) ? ellipk_fn : ellipe_fn)(e->parameter());
}

/// The reciprocal-modulus transformation, where sin(beta) = sqrt(m) sin(phi).
expr by_reciprocal(bool is_second, expr m, expr beta) {
    const expr first = first_kind_fn(1 / m, beta) / sqrt(m);
    return is_second ? sqrt(m) * second_kind_fn(1 / m, beta) - (m - 1) * first : first;
}

/// For m >= 1 the functions end, or have kinks, on the real line. These forms show where.
expr incomplete_on_stretch(expr e, stretch_view& view) {
    const expr m = e->parameter();
    const expr phi = e->argument();
    const bool is_second = e->is(second_kind_fn);
    const std::optional<int> side = view.sign(m - 1);
    if (side.value_or(-1) < 0) return e;
    if (side == 0 && is_second) {
        const expr shifted = floor_fn(phi / pi_like(e) + rational(1, 2));
        const expr turns = shifted->is(floor_fn) ? floor_fn.on_stretch(shifted, view) : shifted;
        return turns->is_number() ? 2 * turns + (turns->value.is_even() ? 1 : -1) * sin(phi) : e;
    }
    if (view.sign(inside_quarter_period(e)) == -1 || view.sign(radicand_of(e)) == -1) {
        throw outside_domain("it takes an elliptic integral past the angle at which m sin(phi)^2 is 1");
    }
    if (phi->is_constant && !m->is_constant && view.side_beyond(m, 1) <= 0) return e;  // it is analytic at m = 1
    if (view.assume_sign(pi_like(e) / 2 - phi) != 1 || view.assume_sign(pi_like(e) / 2 + phi) != 1) return e;
    if (side == 0) return (log(1 + sin(phi)) - log(1 - sin(phi))) / 2;
    return view.assume_sign(m - 1) == 1 ? by_reciprocal(is_second, m, asin_fn(sqrt(m) * sin(phi))) : e;
}

/// F(phi, m), as a function of phi.
const function_record first_kind_fn{
    .names = "ellipf_by_angle",
    .arguments = "m,phi",
    .real = real_incomplete<false>,
    .complex = incomplete_value<false>,
    .cuts = incomplete_cuts,
    .parity = parity::odd,
    .simplify = simplified_incomplete,
    .derivative = [](expr e) { return 1 / sqrt(radicand_of(e)); },
    .majorant = [](expr e) { return abs(e->argument()) * (1 + 1 / sqrt(1 - e->parameter())); },
    .on_stretch = incomplete_on_stretch,
};

/// E(phi, m), as a function of phi.
const function_record second_kind_fn{
    .names = "ellipe_by_angle",
    .arguments = "m,phi",
    .real = real_incomplete<true>,
    .complex = incomplete_value<true>,
    .cuts = incomplete_cuts,
    .parity = parity::odd,
    .simplify = simplified_incomplete,
    .derivative = [](expr e) { return sqrt(radicand_of(e)); },
    .majorant = [](expr e) { return abs(e->argument()) * (1 + sqrt(1 - e->parameter())); },
    .on_stretch = incomplete_on_stretch,
};

const function_record ellipf_fn{
    .names = "ellipf ellipticf elliptic_f ellipkinc",
    .arguments = "phi,m",
    .help = "The incomplete elliptic integral of the first kind",
    .definition = [](expr e) { return first_kind_fn(e->argument(), e->parameter()); },
};

const function_record ellipe_incomplete_fn{
    .names = "ellipe elliptice elliptic_e ellipeinc",
    .arguments = "phi,m",
    .help = "The incomplete elliptic integral of the second kind",
    .definition = [](expr e) { return second_kind_fn(e->argument(), e->parameter()); },
};

/// Pi is the integral of 1 / ((1 - n sin^2) sqrt(1 - m sin^2)) to pi/2, which bounds it and its derivatives.
complex_ball third_kind_value(const complex_ball& n, const complex_ball& m) {
    const auto at = [](const complex_ball& p, const complex_ball& q) {
        complex_ball result;
        acb_elliptic_pi(result.get(), p.get(), q.get(), ball_bits);
        return result;
    };
    if (n.accurate_bits() >= wide_bits && m.accurate_bits() >= wide_bits) return at(n, m);
    const ball pole = distance_from_chord(ball(1) - n);
    const ball branch = distance_from_chord(ball(1) - m);
    const ball size = pi<ball>() / (2 * pole * sqrt(branch));
    complex_ball disc = complex_ball().widened(size.upper());
    if (!(n.real() < 1 && m.real() < 1)) return disc;  // there Arb integrates numerically
    const ball change = size * (ball(n.radius()) / pole + ball(m.radius()) / (2 * branch));
    return tighter(disc, at(n.midpoint(), m.midpoint()).widened(change.upper()));
}

ball real_third_kind(real_arguments a) { return a[0] < 1 && a[1] < 1 ? by_complex_value(a) : ball::indeterminate(); }
std::vector<expr> third_kind_cuts(expr e) { return {1 - e->argument(), 1 - e->parameter()}; }
constexpr std::string_view third_kind_fault = "it takes ellippi with n or m above 1";

/// Pi in terms of K(m), E(m), and incomplete integrals that are analytic at m = 1: by Jacobi's zeta function for
/// 0 < n < m, and by Heuman's lambda for n < 0.
expr third_kind_near_one(expr e, expr /*point*/) {
    const expr n = e->parameter();
    const expr m = e->argument();
    const expr k = ellipk_fn(m);
    if (is_surely_positive(n)) {
        const expr beta = asin_fn(sqrt(n));
        return k + sqrt(n / (1 - n)) / sqrt(m - n) *
                       (k * by_reciprocal(true, m, beta) - ellipe_fn(m) * by_reciprocal(false, m, beta));
    }
    if (!is_surely_positive(-n)) return {};
    const expr angle = asin_fn(1 / sqrt(1 - n));
    const expr lambda = k * second_kind_fn(1 - m, angle) - (k - ellipe_fn(m)) * first_kind_fn(1 - m, angle);
    return k / (1 - n) + sqrt(n / (n - 1)) / sqrt(m - n) * (pi_like(e) / 2 - lambda);
}

extern const function_record ellippi_fn;

/// Pi(n, m), as a function of n.
const function_record third_kind_by_n_fn{
    .names = "ellippi_by_n",
    .arguments = "m,n",
    .real = real_third_kind,
    .complex = [](complex_arguments a) { return third_kind_value(a[1], a[0]); },
    .cuts = third_kind_cuts,
    .domain_fault = third_kind_fault,
    .simplify = [](expr e) { return e->argument()->is_constant ? ellippi_fn(e->argument(), e->parameter()) : expr(); },
    .derivative =
        [](expr e) {
            const expr m = e->parameter();
            const expr n = e->argument();
            return (ellipe_fn(m) + ((m - n) * ellipk_fn(m) + (n * n - m) * e) / n) / (2 * (m - n) * (n - 1));
        },
    .at_singular_point =
        [](expr e, expr) {
            const expr m = e->parameter();
            const expr n = e->argument();
            return ellipk_fn(m) - with_argument(e, m / n) + pi_like(e) * sqrt(n) / (2 * sqrt(1 - n) * sqrt(n - m));
        },
    .at_infinity =
        [](expr e, int side) {
            const expr m = e->parameter();
            const expr n = e->argument();
            if (side > 0) return expr();
            // n goes to (m - n) / (1 - n), which tends to 1.
            return (m * ellipk_fn(m) - n * (1 - m) / (1 - n) * with_argument(e, 1 - (1 - m) / (1 - n))) / (m - n);
        },
};

const function_record ellippi_fn{
    .names = "ellippi ellipticpi elliptic_pi",
    .arguments = "n,m",
    .help = "The complete elliptic integral of the third kind",
    .real = real_third_kind,
    .complex = [](complex_arguments a) { return third_kind_value(a[0], a[1]); },
    .cuts = third_kind_cuts,
    .domain_fault = third_kind_fault,
    .simplify =
        [](expr e) {
            const expr n = e->parameter();
            const expr m = e->argument();
            if (n->is_zero()) return ellipk_fn(m);
            if (m->is_zero()) return pi_like(e) / (2 * sqrt(1 - n));
            if (n == m) return ellipe_fn(m) / (1 - m);
            return m->is_constant && !n->is_constant ? third_kind_by_n_fn(m, n) : expr();
        },
    .derivative =
        [](expr e) {
            const expr m = e->argument();
            return (ellipe_fn(m) / (m - 1) + e) / (2 * (e->parameter() - m));
        },
    .at_singular_point = third_kind_near_one,
    .majorant = [](expr e) { return ellipk_fn(e->argument()) * (1 + 1 / abs(1 - e->parameter())); },
};

}  // namespace

function_family incomplete_elliptic_family() {
    return {"Further elliptic integrals",
            {&ellipf_fn, &ellipe_incomplete_fn, &ellippi_fn, &first_kind_fn, &second_kind_fn, &third_kind_by_n_fn}};
}

}  // namespace antiquad::detail
