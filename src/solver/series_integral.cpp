#include "solver/series_integral.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "algebra/calculus.hpp"
#include "algebra/constants.hpp"
#include "solver/coefficient_stream.hpp"

// With t = radius w, s = exponent + 1 - pole order, and L = log t, an output sum_n z_n w^n integrates to
//
//     radius^(exponent + 1) w^s sum_j (-1)^j k! / (k - j)! L^(k - j) S_j(w),   S_j(w) = sum_n z_n w^n / (s + n)^(j +
//     1).
//
// The term with s + n = 0, if there is one, gives z_n L^(k + 1) / (k + 1) in its place.

namespace antiquad::detail {
namespace {

/// A point of the disc. The ends and the centre need no products.
struct disc_point {
    expr w;
    bool is_inner;
    ball value = {};
    ball power = 1;  ///< w^n
};

/// The sums S_j of one output.
class output_sums {
public:
    output_sums(const series_factor& factor, long pole_order, bool skips_poles, std::size_t points)
        : factor_(factor),
          s_(factor.exponent + 1 - pole_order),
          top_(fmpz_get_si(s_.numerator())),
          bottom_(fmpz_get_si(s_.denominator())),
          first_(skips_poles ? pole_order : 0),
          by_parity_(factor.log_power + 1),
          at_points_(points, std::vector<ball>(factor.log_power + 1)) {}

    /// Level j keeps z_n / (top + n bottom)^(j + 1), with an error below that of z_n plus j + 1.
    void add(const long_integer& z, long n, const std::vector<disc_point>& points, long bits) {
        if (n < first_ || z.is_zero()) return;
        const long divisor = top_ + n * bottom_;
        if (divisor == 0) return void(resonant_ = z.to_ball());
        for (std::size_t j = 0; j < by_parity_.size(); ++j) {
            mpz_tdiv_q_ui(quotient_.get(), j == 0 ? z.get() : quotient_.get(), std::abs(divisor));
            if (divisor < 0) mpz_neg(quotient_.get(), quotient_.get());
            mpz_add(by_parity_[j][n % 2].get(), by_parity_[j][n % 2].get(), quotient_.get());
            for (std::size_t p = 0; p < points.size(); ++p) {
                if (!points[p].is_inner) continue;
                arf_set_mpz(arb_midref(term_.get()), quotient_.get());
                arb_mul(product_.get(), term_.get(), points[p].power.get(), bits);
                arb_add(at_points_[p][j].get(), at_points_[p][j].get(), product_.get(), ball_bits);
            }
        }
    }

    /// Without the power of the radius, and in the units of the coefficients, given the sum of their errors.
    ball at(const disc_point& point, std::size_t index, const ball& radius, const magnitude& error) const {
        if (point.w->is_zero()) return 0;
        const int k = factor_.log_power;
        const bool has_resonance = bottom_ == 1 && -top_ >= first_;
        const ball logarithm = k > 0 || has_resonance ? log(abs(point.value * radius)) : ball(0);
        ball sum;
        ball weight = bottom_;
        for (int j = 0; j <= k; ++j) {
            const ball even = by_parity_[j][0].to_ball();
            const ball odd = by_parity_[j][1].to_ball();
            const ball level = point.is_inner ? at_points_[index][j] : even + odd * point.value;
            sum = sum * logarithm + weight * level.widened(error);
            weight *= (j - k) * bottom_;
        }
        ball power;
        arb_pow_fmpq(power.get(), point.value.get(), s_.get(), ball_bits);
        return has_resonance ? sum * power + resonant_.widened(error) * pow(logarithm, k + 1) / (k + 1) : sum * power;
    }

private:
    series_factor factor_;
    rational s_;
    long top_;
    long bottom_;
    long first_;
    std::vector<std::array<long_integer, 2>> by_parity_;
    std::vector<std::vector<ball>> at_points_;
    ball resonant_;
    long_integer quotient_;
    ball term_;
    ball product_;
};

ball radius_power(const series_disc& disc, const series_factor& factor) {
    ball result;
    arb_pow_fmpq(result.get(), ball(disc.rule.radius).get(), (factor.exponent + 1).get(), ball_bits);
    return result;
}

/// An estimate of what an error of 1 in a state does to the integral, before it has grown.
magnitude sensitivity(const series_disc& disc) {
    const ball_precision scope(probe_bits);
    magnitude sum;
    for (std::size_t o = 0; o < disc.system->outputs.size(); ++o) {
        const linear_system::output& output = disc.system->outputs[o];
        const recurrence::sequence& row = disc.rule.sequences[disc.rule.state_count + o];
        const series_factor& factor = disc.factors[output.source];
        double gain = 1;
        for (const recurrence::tap& tap : row.taps)
            gain += std::abs(fmpz_get_d(tap.factor.at_zero.numerator()) / fmpz_get_d(row.divisor.at_zero.numerator()));
        const double log2_radius = std::log2(disc.rule.radius.to_double());
        const double bits = log2_radius * (factor.exponent.to_double() + 1) +
                            (factor.log_power + 1) * static_cast<double>(factor.exponent.bits() + 1) +
                            factor.log_power * std::log2(std::abs(log2_radius) + factor.log_power + 1);
        const magnitude constant = output.constant ? constant_at(output.constant, probe_bits).upper() : magnitude(1);
        sum += (magnitude(gain) * constant).scaled(static_cast<long>(bits));
    }
    return sum;
}

std::vector<disc_point> points_on(const recurrence& rule, const std::vector<expr>& places) {
    std::vector<disc_point> points;
    for (const expr t : places) {
        const expr w = (t - rule.centre) / rule.radius;
        points.push_back({w, !w->is_integer(), accurate_constant(w, ball_bits)});
    }
    return points;
}

/// With coefficients in units of 2^unit, and everything else at the calling thread's precision.
std::optional<std::vector<ball>> sum_series(const series_disc& disc, const std::vector<expr>& places, long unit,
                                            context& shared) {
    constexpr long terms_between_polls = 64;
    const recurrence& rule = disc.rule;
    const ball radius(rule.radius);
    taylor_expansion expansion(shared.nodes.number(rule.centre));
    coefficient_stream stream(rule, unit, ball_bits, [&](std::size_t state, long n) {
        constexpr long deepest_start = 40;  // a symbolic coefficient costs about n^2 nodes
        if (n > deepest_start) return ball::indeterminate();
        const expr coefficient = expansion.coefficient(disc.system->states[state], static_cast<int>(n));
        return constant_at(coefficient, ball_bits) * ball(rule.radius.power(n));
    });
    std::vector<disc_point> points = points_on(rule, places);
    std::vector<output_sums> sums;
    sums.reserve(disc.system->outputs.size());
    for (const linear_system::output& output : disc.system->outputs) {
        const long pole_order = rule.sequences[rule.state_count + sums.size()].pole_order;
        sums.emplace_back(disc.factors[output.source], pole_order, disc.is_centred_on_piece, points.size());
    }
    const bool has_inner = std::any_of(points.begin(), points.end(), [](const disc_point& p) { return p.is_inner; });
    long bits = ball_bits;  // of the powers of inner points: it falls with the coefficients
    do {
        if (!stream.advance()) return std::nullopt;
        const long n = stream.index();
        if (n % terms_between_polls == terms_between_polls - 1) {
            shared.work.poll();
            if (has_inner && rule.contraction(static_cast<double>(n)) < 1) bits = stream.longest_bits() + probe_bits;
        }
        for (std::size_t o = 0; o < sums.size(); ++o)
            sums[o].add(stream.coefficient(rule.state_count + o), n, points, bits);
        for (disc_point& point : points) {
            if (!point.is_inner) continue;
            if (arb_bits(point.value.get()) > bits + 4 * probe_bits)
                arb_set_round(point.value.get(), point.value.get(), bits);
            arb_mul(point.power.get(), point.power.get(), point.value.get(), bits);
        }
    } while (!stream.has_ended());

    if (has_inner) points = points_on(rule, places);
    std::vector<ball> values(points.size());
    for (std::size_t o = 0; o < sums.size(); ++o) {
        const linear_system::output& output = disc.system->outputs[o];
        const series_factor& factor = disc.factors[output.source];
        const magnitude roundings(static_cast<double>((stream.index() + 1) * (factor.log_power + 1)));
        const magnitude error = stream.total_error(rule.state_count + o) + roundings;
        ball scale = radius_power(disc, factor).scaled(unit);
        if (output.constant) scale *= accurate_constant(output.constant, ball_bits);
        for (std::size_t p = 0; p < points.size(); ++p) values[p] += scale * sums[o].at(points[p], p, radius, error);
    }
    return values;
}

}  // namespace

std::optional<std::vector<ball>> antiderivative_on(const series_disc& disc, const std::vector<expr>& points,
                                                   const magnitude& size, const magnitude& tolerance, context& shared) {
    constexpr int most_attempts = 4;
    constexpr double spare_bits = 20;  // for the number of terms, and what the estimates miss
    const double wanted_bits = std::max((size / tolerance).log2(), 0.0);
    const double unit = (tolerance / sensitivity(disc)).log2();
    if (!(std::abs(unit) < 1e15 && wanted_bits < 1e7)) return std::nullopt;
    double guard_bits = disc.rule.foresee(wanted_bits).growth_bits + spare_bits;
    for (int attempt = 1; attempt <= most_attempts; ++attempt) {
        const ball_precision scope(checked_precision(static_cast<long>(wanted_bits + guard_bits + spare_bits)));
        std::optional<std::vector<ball>> values;
        try {
            values = sum_series(disc, points, static_cast<long>(unit - guard_bits), shared);
        } catch (const no_derivative&) {  // a free coefficient is not known
        }
        if (!values) break;
        magnitude widest;
        for (const ball& value : *values)
            widest = std::max(widest, value.is_finite() ? value.radius() : magnitude::infinity());
        if (widest <= tolerance) return values;
        const double deficit = (widest / tolerance).log2();
        if (deficit > 8 * static_cast<double>(ball_bits)) break;
        guard_bits += deficit + spare_bits;
    }
    return std::nullopt;
}

}  // namespace antiquad::detail
