#pragma once
// A walk towards infinity, to learn at what scale a tail lives and whether it dies out. The constants are empirical.

#include <antiquad/adaptive/integrand.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

/// The mass at x is |x| times the integrand's size: about the integral from x to 2 x.
template <real_scalar Real>
class tail_survey {
public:
    /// Of the line beyond `start`, which is a power of 2 or minus one. A horizon is found to `resolution` octaves.
    tail_survey(integrand<Real>& f, term_list<Real> terms, const Real& start, double resolution)
        : f_(f), terms_(terms), resolution_(resolution), start_(start), peak_(mass(start)) {
        if (isnormal(peak_)) walk();
    }

    /// Beyond this the integral is below rounding, if there is such a place.
    const std::optional<Real>& horizon() const { return horizon_; }

    /// Points that bracket a later peak, or the foot of one, before the horizon. Usually there are none.
    const std::vector<Real>& landmarks() const { return landmarks_; }

    /// A bound on the integral beyond the horizon, if the mass goes on falling.
    Real remainder() const { return 4 * negligible(); }

    /// The power of 2 at which a tail that goes as a power of x has its greatest mass, or else the start.
    Real scale() const { return growth_ < 0 ? scaled(start_, peak_octave_) : start_; }

    /// At the last samples the mass goes as |x|^growth.
    double growth() const { return growth_; }

private:
    static constexpr long least_stride = 2;      ///< In octaves.
    static constexpr double least_fall = 0.004;  ///< In bits an octave. A slower one may be the start of a decay.

    /// It is taken a little short, as round numbers are often zeros.
    Real mass(const Real& round) {
        const Real x = round - round / 61;
        return abs(times_terms<Real>(f_.probe(line_, {x, Real(0)}), terms_, nullptr, x, Real(0), 1));
    }

    Real negligible() const { return peak_ * epsilon<Real>() / 16; }

    /// Stops at a negligible mass, at a steady fall, or at the end of the range.
    void walk() {
        const long farthest = sampled_range<Real>() - exponent_of(start_);
        Real last = peak_;
        for (long octave = 0, stride = least_stride; octave + stride <= farthest;
             octave += stride, stride = std::max(least_stride, octave / 4)) {
            const Real next = mass(scaled(start_, octave + stride));
            if (!(next > negligible()) || isinf(next)) return find_horizon(octave, last, octave + stride, next);
            if (next > peak_) {
                peak_ = next;
                peak_octave_ = octave + stride;
            }
            const double before =
                std::exchange(growth_, log2_magnitude<Real>(next / last) / static_cast<double>(stride));
            if (growth_ < -least_fall && std::abs(growth_ - before) < -growth_ / 8) return;
            last = next;
        }
    }

    /// Bisects. A mass that is not finite may come of an overflow after the fall.
    void find_horizon(double inner, Real inner_mass, double outer, Real outer_mass) {
        const auto at = [&](double octave) -> Real {
            const double whole = std::floor(octave);
            return scaled<Real>(start_ * static_cast<Real>(1 + octave - whole), static_cast<long>(whole));
        };
        while (outer - inner > resolution_) {
            const double middle = (inner + outer) / 2;
            const Real found = mass(at(middle));
            const bool counts = found > negligible() && isfinite(found);
            (counts ? inner : outer) = middle;
            (counts ? inner_mass : outer_mass) = found;
        }
        const bool is_jump = 1024 * inner_mass > peak_;
        if (!is_jump && outer_mass <= negligible()) look_beyond(at(outer), outer_mass);
    }

    /// Any rise, however faint, may be the foot of another peak, and moves the horizon past it. There is none if the
    /// last samples show one, or a faint part that falls too slowly.
    void look_beyond(const Real& x, Real last) {
        constexpr std::array<long, 11> thirds{3, 4, 6, 9, 14, 21, 32, 48, 72, 1000, 1'000'000};
        if (!f_.can_afford(thirds.size())) return;
        std::size_t calm_from = 0;
        for (std::size_t k = 1; k < thirds.size() && isfinite(Real(x * thirds[k])); ++k) {
            const Real found = mass(x * thirds[k] / 3);
            if (!isfinite(found)) continue;
            if (found > last || found * thirds[k] > 8 * negligible()) calm_from = k + 1;
            last = found;
        }
        if (calm_from + 2 > thirds.size()) return;
        for (std::size_t k = 0; k < calm_from; ++k) landmarks_.push_back(x * thirds[k] / 3);
        horizon_ = calm_from == 0 ? x : Real(x * thirds[calm_from] / 3);
    }

    integrand<Real>& f_;
    term_list<Real> terms_;
    double resolution_;
    piece<Real> line_{-infinity<Real>(), infinity<Real>()};
    Real start_;
    Real peak_;
    long peak_octave_ = 0;
    double growth_ = 0;
    std::optional<Real> horizon_;
    std::vector<Real> landmarks_;
};

}  // namespace antiquad::detail::adaptive
