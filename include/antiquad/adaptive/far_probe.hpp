#pragma once
// The last check before a verdict of divergence: the integrand is followed as far as the type can show it.

#include <antiquad/adaptive/integrand.hpp>

#include <optional>

namespace antiquad::detail::adaptive {

/// size(e) is something that must fall for the integral to exist, at 2^e or 2^-e. It is `level` at e = `known`.
/// Returns an e up to `limit` at which it has fallen or is falling, and nothing if it holds up.
///
/// Where the function overflows, bisection finds the last e at which it does not. So it does for a 0, which may end
/// a fall or come of an overflow: is_overflow(e) decides for a 0 that nothing led up to.
template <real_scalar Real, std::invocable<long> Size, std::predicate<long> IsOverflow>
std::optional<long> find_fall(const Size& size, long known, Real level, long limit, const IsOverflow& is_overflow) {
    long good = known, bad = limit + 1;
    bool ends_in_zero = false;
    for (long e = limit; good < e; e = good + (bad - good) / 2) {
        const Real found = size(e);
        if (found == 0 || !isfinite(found)) {
            bad = e;
            ends_in_zero = found == 0;
        } else if (2 * found < level) {
            return e;
        } else {
            good = e;
            level = found;
        }
    }
    if (ends_in_zero && !is_overflow(bad)) return bad;
    constexpr long stride = 4;  // It may only just have begun to fall.
    if (good - stride > known && level + level / 1024 < size(good - stride)) return good;
    return {};
}

/// The point 2^-e inside an end of a piece.
template <real_scalar Real>
sample<Real> node_near(const piece<Real>& part, std::size_t end, long e) {
    return node_at(part.end(end), scaled(Real(end == 0 ? 1 : -1), -e));
}

/// The greatest e for which the function can be told that it is 2^-e from an end.
template <real_scalar Real>
long greatest_depth(const integrand<Real>& f, const piece<Real>& part, std::size_t end) {
    if (f.is_exact_near(part, part.end(end))) return sampled_range<Real>();
    const long blur_exponent = exponent_of<Real>(f.blur(part, part.end(end), Real(0)) + underflow_threshold<Real>());
    return std::min(precision_bits<Real>() - blur_exponent, sampled_range<Real>());
}

/// find_fall for t^degree times the regular part, from the distance t to an end, where it is `level`, to the end.
/// A fall is assumed if the work limit stops the search.
template <real_scalar Real>
[[gnu::cold]] std::optional<long> find_fall_towards(integrand<Real>& f, const piece<Real>& part, std::size_t end,
                                                    int degree, const Real& t, const Real& level) {
    const auto size = [&](long e) -> Real {
        return scaled<Real>(abs(f.probe(part, node_near(part, end, e))), -e * degree);
    };
    const auto is_overflow = [&](long e) { return may_overflow_at(power_of_two<Real>(e)); };
    const long known = 1 - exponent_of(t);
    const std::optional<long> fall = find_fall(size, known, level, greatest_depth(f, part, end), is_overflow);
    return f.can_afford(1) ? fall : known;
}

}  // namespace antiquad::detail::adaptive
