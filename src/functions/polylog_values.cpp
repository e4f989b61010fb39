// For a fixed real order, every value comes from a power series whose coefficients each thread computes once.

#include "functions/polylog_values.hpp"

#include <algorithm>
#include <deque>

#include "functions/families.hpp"
#include "functions/zeta_values.hpp"

namespace antiquad::detail {
namespace {

/// A series is used up to this fraction of its radius of convergence.
constexpr double polylog_series_reach = 0.72;

/// The series in u, or in the logarithm of u or of -u.
struct polylog_series {
    enum class centre : std::uint8_t { zero, one, minus_one };
    centre about;
    ball s;
    long shift = 1;  ///< About 0, coefficient k is (k + shift)^-s.

    ball radius() const { return about == centre::zero ? 1 : pi<ball>() * (about == centre::one ? 2 : 1); }

    /// About 1 it is zeta(s - k) / k!, and about -1 that times 2^(1 - s + k) - 1.
    ball coefficient(long k) const {
        if (about == centre::zero) return pow(ball(k + shift), -s);
        const ball order = s - k;
        const ball reciprocal = ball(k + 1).mapped(arb_rgamma);
        if (order == 1) return about == centre::one ? 0 : -log(ball(2)) * reciprocal;
        return order.mapped(arb_zeta) * reciprocal * (about == centre::one ? 1 : pow(ball(2), 1 - order) - 1);
    }

    /// A bound on the terms from n on, where |z| <= r. With m = k + 1 - s >= 2, the functional equation gives
    /// |zeta(s - k)| < 4 Gamma(m) / (2 pi)^m.
    magnitude tail(long n, const ball& r) const {
        const ball m = n + 1 - s;
        if (about != centre::zero && !(m >= 2)) return magnitude::infinity();
        const ball growth = about == centre::zero ? pow(1 + ball(1) / (n + shift), -s) : m / (n + 1);
        const ball ratio = r / radius() * (growth < 1 ? 1 : hull(growth, 1));
        const ball first = about == centre::zero
                               ? pow(ball(n + shift), -s)
                               : 4 * m.mapped(arb_gamma) * ball(n + 1).mapped(arb_rgamma) * pow(radius(), -m);
        return ratio < 1 ? (first * pow(r, n) / (1 - ratio)).upper() : magnitude::infinity();
    }

    /// At least n coefficients, at the calling thread's precision.
    const std::vector<ball>& coefficients(long n) const {
        constexpr std::size_t most_kept = 24;
        struct entry {
            polylog_series series;
            long bits;
            std::vector<ball> known;
        };
        thread_local std::deque<entry> kept;
        auto at = std::ranges::find_if(kept, [&](const entry& item) {
            return item.bits == ball_bits && item.series.about == about && item.series.shift == shift &&
                   arb_equal(item.series.s.get(), s.get()) != 0;
        });
        if (at == kept.end()) {
            if (kept.size() == most_kept) kept.pop_back();
            at = kept.insert(kept.begin(), {*this, ball_bits, {}});
        }
        while (std::ssize(at->known) < n) at->known.push_back(coefficient(std::ssize(at->known)));
        return at->known;
    }

    /// By Horner's rule at the midpoint. The series of the moduli bounds the slope.
    complex_ball operator()(const complex_ball& z) const {
        const magnitude r = z.upper();
        const double gain = (radius().lower() / r).log2();
        if (!(gain > -std::log2(polylog_series_reach + 0.1))) return ball::indeterminate();
        const double order = s.to_double();
        const double start = about == centre::zero ? 0 : std::max(order, 0.0);
        const double bits =
            static_cast<double>(ball_bits) + 4 +
            std::max(-order, 0.0) * std::log2(static_cast<double>(ball_bits) - 4 * std::min(order, 0.0));
        const auto n = static_cast<long>(start + bits / gain) + 2;
        const std::vector<ball>& c = coefficients(n);
        const complex_ball middle = z.midpoint();
        complex_ball sum;
        magnitude size;
        magnitude slope;
        for (long k = n; k-- > 0;) {
            acb_mul(sum.get(), sum.get(), middle.get(), ball_bits);
            acb_add_arb(sum.get(), sum.get(), c[k].get(), ball_bits);
            slope = slope * r + size;
            size = size * r + c[k].upper();
        }
        const ball_precision low(32);
        sum = sum.widened(slope * z.radius() + tail(n, ball(r)));
        return z.is_real() ? sum.real() : sum;
    }
};

using centre = polylog_series::centre;

bool has_series(const complex_ball& s) { return s.is_real() && s.upper() < magnitude(2 * highest_degree); }

complex_ball polylog_by_arb(const complex_ball& s, const complex_ball& u) {
    complex_ball result;
    acb_polylog(result.get(), s.get(), u.get(), ball_bits);
    return result;
}

/// What Li_s(e^m) has beside its regular part.
complex_ball polylog_singular(const ball& s, const complex_ball& m) {
    if (arb_is_int(s.get()) == 0 || s < 1) return tight_power(-m, s - 1) * (1 - s).mapped(arb_gamma);
    const ball harmonic = s.mapped(arb_digamma) - ball(1).mapped(arb_digamma);
    return pow(m, s - 1) * (harmonic - log(-m)) * s.mapped(arb_rgamma);
}

}  // namespace

complex_ball polylog(const complex_ball& s, const complex_ball& u, bool has_fixed_order) {
    constexpr double hurwitz_handicap = 0.6;  // inversion is dear unless the order is whole
    if (!has_fixed_order || !has_series(s)) return polylog_by_arb(s, u);
    const ball order = s.real();
    const bool is_left = u.real().midpoint() < 0;
    const polylog_series logarithmic{is_left ? centre::minus_one : centre::one, order};
    const auto fraction = [](const magnitude& size) { return std::exp2(std::min(size.log2(), 9.0)); };
    const double inner = fraction(u.upper());
    const double outer = std::max(fraction(magnitude(1) / u.lower()), acb_is_int(s.get()) != 0 ? 0 : hurwitz_handicap);
    const complex_ball m = inner < 0.25 ? ball::indeterminate() : log(is_left ? -u : u);
    const double ring = fraction(m.upper() / logarithmic.radius().lower());
    if (std::min({inner, ring, outer}) > polylog_series_reach) return ball::indeterminate();
    if (inner <= std::min(ring, outer)) return u * polylog_series{centre::zero, order}(u);
    if (ring <= outer) return is_left ? logarithmic(m) : logarithmic(m) + polylog_singular(order, m);
    if (crosses_negative_axis(-u)) return ball::indeterminate();
    const complex_ball size = log(-u);
    const complex_ball inverse = ball(1) / u;
    return -(inverse * polylog_series{centre::zero, order}(inverse)*order.mapped(arb_cos_pi) +
             tight_power(size, s) * (order + 1).mapped(arb_rgamma) * fermi_scaled(s, size));
}

complex_ball lerch(const complex_ball& s, long a, const complex_ball& u) {
    if (has_series(s) && u.upper() < magnitude(polylog_series_reach))
        return polylog_series{centre::zero, s.real(), a}(u);
    complex_ball rest = polylog(s, u, true) / u;
    for (long k = 1; k < a; ++k) rest = (rest - pow(ball(k), -s)) / u;
    return rest;
}

complex_ball polylog_regular(const complex_ball& s, const complex_ball& u) {
    return has_series(s) ? polylog_series{centre::one, s.real()}(u) : ball::indeterminate();
}

/// The mean of Z(1 - s, w) at w = +-iu / 2 pi.
complex_ball fermi_scaled(const complex_ball& s, const complex_ball& u) {
    const complex_ball w = u * complex_ball(0, 1 / (2 * pi<ball>()));
    const complex_ball upper = hurwitz_scaled(ball(1) - s, true, w);
    return s.is_real() && u.is_real() ? upper.real() : (upper + hurwitz_scaled(ball(1) - s, true, -w)) / ball(2);
}

}  // namespace antiquad::detail
