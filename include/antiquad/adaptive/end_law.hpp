#pragma once
// Finds, from samples very near an end, that the integrand goes there as t^p log^k t. It is only a guess: the rule
// that divides by it must find the quotient smooth, and equal to these samples at the end.

#include <antiquad/adaptive/far_probe.hpp>

#include <cmath>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

/// t^exponent log^logs t, where t is the distance to an end.
template <real_scalar Real>
struct end_law {
    Real exponent = 0;
    int logs = 0;

    bool is_smooth() const { return logs == 0 && exponent == 0; }

    /// Divides a value by the law at t.
    void divide(Real& value, const Real& t) const {
        if (2 * exponent == -1) {
            value *= sqrt(t);
        } else if (exponent != 0) {
            value /= pow(t, exponent);
        }
        if (logs == 0) return;
        const Real logarithm = log(t);
        for (int k = 0; k < logs; ++k) value /= logarithm;
    }
};

inline constexpr int max_end_logs = 8;

/// The regular part at the distance 2^-depth from an end.
template <real_scalar Real>
struct end_probe {
    long depth;
    Real value;
};

/// A fraction of small denominator within `tolerance` of x, by continued fractions, or else x.
template <real_scalar Real>
Real nearby_fraction(const Real& x, const Real& tolerance) {
    constexpr double greatest_denominator = 1024;
    double rest = static_cast<double>(x), numerator = 1, denominator = 0, last_numerator = 0, last_denominator = 1;
    while (true) {
        const double whole = std::round(rest);
        last_numerator = std::exchange(numerator, whole * numerator + last_numerator);
        last_denominator = std::exchange(denominator, whole * denominator + last_denominator);
        if (!(std::abs(denominator) <= greatest_denominator)) return x;
        Real fraction = static_cast<Real>(numerator) / static_cast<Real>(denominator);
        if (abs(x - fraction) <= tolerance) return fraction;
        rest = 1 / (rest - whole);
    }
}

template <real_scalar Real>
class end_law_search {
public:
    /// `probes` holds one probe, at the least distance that rounding does not hide. If a law is found, it gains those
    /// that the law must also fit, and is in order of rising depth.
    end_law_search(integrand<Real>& f, const piece<Real>& part, std::size_t end, std::vector<end_probe<Real>>& probes)
        : f_(f), part_(part), end_(end), probes_(probes), limit_(greatest_depth(f, part, end)) {}

    /// Nothing for an end that seems smooth, is not integrable, or follows no such law. Whole powers are left to the
    /// smooth part, so that the exponent is below 1/2.
    std::optional<end_law<Real>> run() {
        // Three depths in a row: further in if the function can be told them, or else the three nearest.
        const end_probe<Real> first = probes_.front();
        const bool goes_in = first.depth + bits_ <= limit_;
        const long stride = goes_in ? bits_ / 2 : -std::max(2L, bits_ / 26);
        if (!isnormal(first.value)) return {};
        const end_probe<Real> second = take(first.depth + stride);
        const double rise = log2_ratio(second, first);
        if (const double p = -rise / static_cast<double>(stride); !(std::abs(p - std::round(p)) > whole_tolerance()))
            return {};
        const end_probe<Real> third = take(second.depth + stride);
        const std::optional<int> logs = count_logs(first, second, third, log2_ratio(third, second) - rise);
        if (!logs) return {};

        // The smooth part moves each sample by its distance from the end, and rounding by a few epsilon.
        const Real tolerance = goes_in ? Real(4 * epsilon<Real>())
                                       : Real(epsilon<Real>() + scaled(Real(16), -second.depth) / part_.width());
        const Real p = nearby_fraction(exponent_between(goes_in ? third : first, second, *logs), tolerance);
        const end_law<Real> law{p < 0 ? p : Real(p - floor(p + Real(1) / 2)), *logs};
        if (!(p > -1) || law.is_smooth()) return {};
        std::vector<end_probe<Real>> all = ladder(goes_in ? first.depth : third.depth);
        all.insert(all.end(), {goes_in ? first : third, second, goes_in ? third : first});
        if (!add_deepest(all, static_cast<double>(Real(p + 1)))) return {};
        probes_ = std::move(all);
        return law;
    }

private:
    /// A logarithm shifts the apparent power by about 1 / bits.
    double whole_tolerance() const { return 0.01 / static_cast<double>(bits_); }

    end_probe<Real> take(long depth) { return {depth, f_.probe(part_, node_near(part_, end_, depth))}; }

    /// NaN unless the two have one sign and are in range.
    static double log2_ratio(const end_probe<Real>& a, const end_probe<Real>& b) {
        const Real ratio = a.value / b.value;
        return ratio > 0 && isnormal(a.value) && isnormal(ratio) ? log2_magnitude(ratio) : std::nan("");
    }

    /// The second difference `bend` of log2 |f| is k times that of log2 |log t|.
    static std::optional<int> count_logs(const end_probe<Real>& a, const end_probe<Real>& b, const end_probe<Real>& c,
                                         double bend) {
        if (std::min(a.depth, c.depth) <= 0) return std::isnan(bend) ? std::nullopt : std::optional(0);
        const double relative_stride = static_cast<double>(b.depth - a.depth) / static_cast<double>(b.depth);
        const double k = bend * std::numbers::ln2 / std::log1p(-relative_stride * relative_stride);
        const double whole = std::round(k);
        if (!(std::abs(k - whole) < 0.01 && whole >= 0 && whole <= max_end_logs)) return {};
        return static_cast<int>(whole);
    }

    /// The whole powers of 2 in the ratio are set aside, so that the logarithm adds little rounding.
    static Real exponent_between(const end_probe<Real>& a, const end_probe<Real>& b, int logs) {
        Real ratio = a.value / b.value;
        for (int k = 0; k < logs; ++k) ratio = ratio * b.depth / a.depth;
        const long octaves = exponent_of(ratio), apart = b.depth - a.depth;
        return Real(octaves) / apart + log2(scaled(ratio, -octaves)) / apart;
    }

    /// Probes between the grid's nearest node and `depth`, each at the square of the last one's relative distance.
    std::vector<end_probe<Real>> ladder(long depth) {
        constexpr long least_depth = 12;
        const long top = 1 - exponent_of(part_.width());
        int rungs = 0;
        while ((bits_ - 1) >> (rungs + 1) >= least_depth) ++rungs;
        std::vector<end_probe<Real>> taken;
        taken.reserve(static_cast<std::size_t>(rungs) + 4);
        for (; rungs > 0; --rungs) {
            if (const long next = top + ((bits_ - 1) >> rungs); next < depth) taken.push_back(take(next));
        }
        return taken;
    }

    /// Follows t^s until it is below epsilon, or as far as the type goes. False if the function fails there.
    bool add_deepest(std::vector<end_probe<Real>>& all, double s) {
        const double needed = static_cast<double>(bits_ - 2) / s - static_cast<double>(exponent_of(part_.width()));
        const auto depth = static_cast<long>(std::min(needed, static_cast<double>(limit_)));
        if (depth > all.back().depth) all.push_back(take(depth));
        return isnormal(all.back().value);
    }

    integrand<Real>& f_;
    const piece<Real>& part_;
    std::size_t end_;
    std::vector<end_probe<Real>>& probes_;
    long limit_;
    long bits_ = precision_bits<Real>();
};

}  // namespace antiquad::detail::adaptive
