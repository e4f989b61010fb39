#include "functions/zeta_values.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

/// Beyond this -Re s, the bounds would take too many terms.
constexpr double most_negative_order = 2000;

/// Arb sums about -Re a terms.
constexpr long farthest_left_shift = 2000;

/// (-1)^k B_k(h) / k!. Term k of Z is this times (s - 1)_k w^-k.
rational bernoulli_weight(long k, bool is_centred) {
    rational weight;
    rational factorial;
    bernoulli_fmpq_ui(weight.get(), k);
    fmpz_fac_ui(fmpq_numref(factorial.get()), k);
    return (is_centred ? rational(2).power(1 - k) - 1 : k == 1 ? -1 : 1) * weight / factorial;
}

/// The same at the calling thread's precision. Each thread computes them once.
const ball& rounded_weight(long k, bool is_centred) {
    thread_local std::array<std::vector<ball>, 2> known;
    thread_local long known_bits = 0;
    if (known_bits < ball_bits) known = {}, known_bits = ball_bits + 64;
    std::vector<ball>& weights = known[is_centred ? 1 : 0];
    const ball_precision scope(known_bits);
    while (std::ssize(weights) <= k) weights.emplace_back(bernoulli_weight(std::ssize(weights), is_centred));
    return weights[k];
}

/// The least even n >= 2 for which Re s + n >= 2, so that the remainder's integral converges.
long fewest_terms(const complex_ball& s) {
    const double deficit = std::clamp(2 - lower_end(s.real()).to_double(), 2.0, most_negative_order);
    return 2 * static_cast<long>(std::ceil(deficit / 2));
}

/// After the terms k < n, for an even n, the rest of Z is the integral over t > 0 of (s - 1)_(n + 1) w^(s - 1)
/// (w + t)^(-s - n) times a periodic function that is at most 2 |B_n| / n! < 7 / (2 pi)^n. And
/// |w + t| >= (|w| + t) cos(arg(w) / 2). This bounds that rest by its result times |(s - 1)_n| |w|^-n.
magnitude remainder_factor(const complex_ball& s, long n, const ball& cosine) {
    const ball decay = s.real() + n;
    if (!(decay > 1 && cosine > 0)) return magnitude::infinity();
    const ball turning = s.is_real() ? 1
                                     : exp(pi<ball>() * ball(s.imaginary().upper())) * ball((s + ball(n - 1)).upper()) /
                                           lower_end(decay - 1);
    return (7 * turning * pow(2 * pi<ball>(), -n) * pow(ball(cosine.lower()), -upper_end(decay))).upper();
}

/// How many terms give the working precision; 0 if they begin to grow first, or there are very many.
long terms_for_precision(const complex_ball& s, const complex_ball& w) {
    constexpr long most_terms = 4000;
    const double order = std::exp2(std::min(s.upper().log2(), 30.0));
    const double reach = w.lower().log2() + std::log2(2 * std::numbers::pi) - (w.is_real() ? 0 : 1.5);
    double bits = 0;
    for (long n = 0; n < most_terms; n += 2) {
        if (bits > static_cast<double>(ball_bits) + 8) return std::max(n, fewest_terms(s));
        const double gain = reach - std::log2(order + static_cast<double>(n + 1));
        if (!(gain > 0)) break;
        bits += 2 * gain;
    }
    return 0;
}

/// (Z - 1) / (s - 1) from its terms k < n.
complex_ball hurwitz_correction(const complex_ball& s, bool is_centred, const complex_ball& w, long n) {
    const complex_ball inverse = ball(1) / w;
    complex_ball sum;
    complex_ball term = inverse;
    for (long k = 1; k < n; ++k) {
        if (k == 1 || k % 2 == 0) sum = sum + term * rounded_weight(k, is_centred);
        term = term * (s + ball(k - 1)) * inverse;
    }
    if (term.upper().is_zero()) return sum;
    ball angle;
    acb_arg(angle.get(), w.get(), ball_bits);
    return sum.widened(term.upper() * remainder_factor(s, n, cos(ball(angle.upper()).scaled(-1))));
}

/// sum (a + k)^-s over the first k, until w = a + k is large enough for a few terms of Z.
complex_ball hurwitz_head(const complex_ball& s, complex_ball& w) {
    constexpr long longest_head = 300;
    const magnitude enough(1 + std::clamp(s.real().to_double(), 0.0, 200.0) / 4);
    complex_ball sum;
    for (long k = 0; k < longest_head && (w.lower() < enough || crosses_negative_axis(w) || w.real() < 0); ++k) {
        sum = sum + tight_power(w, -s);
        w = w + ball(1);
    }
    return sum;
}

/// Crude, but quick on any rectangle.
complex_ball rough_hurwitz_regular(const complex_ball& s, complex_ball w) {
    const complex_ball head = hurwitz_head(s, w);
    const complex_ball logarithm = log(w);
    return head - logarithm * relative_exp((ball(1) - s) * logarithm) +
           exp((ball(1) - s) * logarithm) * hurwitz_correction(s, false, w, fewest_terms(s) + 2);
}

}  // namespace

complex_ball hurwitz_zeta(const complex_ball& s, const complex_ball& a) {
    const auto value = [&](const complex_ball& z) {
        // Arb's number of terms grows with a, even where the expansion at infinity alone would do.
        if (const long n = z.real() > -abs(z.imaginary()) ? terms_for_precision(s, z) : 0; n > 0) {
            return pow(z, ball(1) - s) * (ball(1) / (s - ball(1)) + hurwitz_correction(s, false, z, n));
        }
        complex_ball result = ball::indeterminate();
        if (z.real() < -farthest_left_shift) return result;
        acb_hurwitz_zeta(result.get(), s.get(), z.get(), ball_bits);
        return result;
    };
    const auto slope = [&](complex_ball w) {
        const complex_ball next = s + ball(1);
        const complex_ball head = hurwitz_head(next, w);
        return -(s * head +
                 tight_power(w, -s) * (s * hurwitz_correction(next, false, w, fewest_terms(next) + 2) + ball(1)));
    };
    if (!crosses_negative_axis(a) && !(a.is_real() && a.real() < 0)) return by_slope(value, slope, a);
    return a.radius() < magnitude(1) ? value(a) : ball::indeterminate();
}

complex_ball hurwitz_regular(long k, const complex_ball& s, const complex_ball& a) {
    constexpr double longest_argument_bits = 16;  // beyond it, Arb would take for ever
    constexpr double widest_taylor_radius = 1;
    const auto series = [&](acb_ptr out, const complex_ball& z, long length) {
        _acb_poly_zeta_cpx_series(out, z.get(), a.get(), 1, length, ball_bits);
    };
    if (s.upper().log2() > longest_argument_bits && !(s.real() > 2)) return ball::indeterminate();
    if (s.accurate_bits() >= wide_bits || s.radius().log2() < -wide_bits) {
        // Arb's plain zeta reflects a negative argument, which fails on a ball around 0.
        const bool is_plain =
            k == 0 && acb_is_one(a.get()) != 0 && !s.contains_zero() && (s - ball(1)).lower() > magnitude(0.25);
        return is_plain ? s.mapped(acb_zeta) - ball(1) / (s - ball(1)) : by_taylor_series(series, s, k);
    }
    // Cauchy's estimate on discs of radius 1 bounds a derivative.
    const bool is_reflected = k == 0 && acb_is_one(a.get()) != 0 && s.real() < -4;
    const complex_ball rough = is_reflected ? s.mapped(acb_zeta) - ball(1) / (s - ball(1))
                               : k == 0
                                   ? rough_hurwitz_regular(s, a)
                                   : complex_ball().widened(rough_hurwitz_regular(s.widened(magnitude(1)), a).upper() *
                                                            ball(k + 1).mapped(arb_gamma).upper());
    const bool is_worth_a_series =
        s.radius() < magnitude(widest_taylor_radius) && s.upper().log2() < longest_argument_bits / 2;
    return is_worth_a_series ? tighter(rough, by_taylor_series(series, s, k)) : rough;
}

/// 1 + (a / (a + 1))^s + ..., whose tail is at most (a / (a + 1))^x (1 + (a + 1) / (x - 1)) for x = Re s.
complex_ball zeta_scaled(const complex_ball& a, const complex_ball& s) {
    if (!(s.real() > 2) || !a.is_real() || !(a.real() > 0)) return ball::indeterminate();
    const ball x(s.real().lower());
    const magnitude tail = (pow(1 + 1 / a.real(), -x) * (1 + (a.real() + 1) / (x - 1))).upper();
    if (s.accurate_bits() < wide_bits || tail.log2() < static_cast<double>(-ball_bits))
        return complex_ball(1).widened(tail);
    // Arb aims at an absolute error.
    const ball_precision guard(ball_bits +
                               static_cast<long>(std::clamp((x * log(a.real())).to_double() * 1.5, 0.0, 1e6)));
    complex_ball sum;
    acb_hurwitz_zeta(sum.get(), s.get(), a.get(), ball_bits);
    return sum * pow(a, s);
}

complex_ball hurwitz_scaled(const complex_ball& s, bool is_centred, const complex_ball& w) {
    const complex_ball excess = s - ball(1);
    const bool ends = acb_is_int(s.get()) != 0 && s.real() <= 1;
    const bool is_wide = w.accurate_bits() < wide_bits;
    const long n = ends ? fewest_terms(s) : is_wide ? fewest_terms(s) + 2 : terms_for_precision(s, w);
    complex_ball far = n == 0 ? ball::indeterminate() : excess * hurwitz_correction(s, is_centred, w, n) + ball(1);
    const bool is_far = w.lower() > s.upper() + magnitude(4) || w.radius() > magnitude(16);
    if (ends || (is_wide ? is_far : n > 0)) return far;
    const complex_ball a = is_centred ? w + ball(1).scaled(-1) : w;
    return tighter(far, excess * tight_power(w, excess) * hurwitz_zeta(s, a));
}

asymptotic_series hurwitz_series(expr s, bool is_centred, int terms, const ball& least, const ball& cosine) {
    const ball order = constant_at(s, 64);
    const long n = std::max<long>(fewest_terms(order), terms + terms % 2);
    asymptotic_series series;
    expr factorial = number_like(s, 1);  // (s - 1)_k
    for (long k = 0; k <= n; factorial = factorial * (s + (k - 1)), ++k) {
        if (k < terms) {
            series.coefficients.push_back(bernoulli_weight(k, is_centred) * factorial);
        } else {
            const magnitude weight =
                k < n ? ball(bernoulli_weight(k, is_centred)).upper() : remainder_factor(order, n, cosine);
            series.remainder += weight * (constant_at(factorial, 64) * pow(least, terms - k)).upper();
        }
    }
    return series;
}

}  // namespace antiquad::detail
