#pragma once
// The law by which errors fall with the order n, and the floor at which they stop. The thresholds are empirical.

#include <antiquad/study/least_squares.hpp>

#include <algorithm>
#include <numbers>
#include <optional>
#include <span>
#include <string_view>

namespace antiquad {

enum class convergence_model {
    unknown,             ///< The errors do not fall, or too few lie above the floor.
    exact,               ///< Nothing but rounding is left from convergence_law::first_order on.
    algebraic,           ///< error ~ n^-rate
    geometric,           ///< error ~ rate^-n
    double_exponential,  ///< error ~ exp(-rate n / log n)
};

/// The enumerator's name.
constexpr std::string_view to_string(convergence_model model) {
    switch (model) {
        case convergence_model::exact: return "exact";
        case convergence_model::algebraic: return "algebraic";
        case convergence_model::geometric: return "geometric";
        case convergence_model::double_exponential: return "double_exponential";
        case convergence_model::unknown: break;
    }
    return "unknown";
}

struct convergence_law {
    convergence_model model = convergence_model::unknown;
    double rate = 0;      ///< 0 for `unknown` and `exact`.
    int first_order = 0;  ///< The orders from which the rate was taken.
    int last_order = 0;
    std::optional<double> log10_floor = {};  ///< The typical error once it has stopped falling, if it has.
};

namespace detail {

struct log_error {
    int order;
    double log10;
};
using log_errors = std::span<const log_error>;

/// One coordinate of each point.
template <std::invocable<const log_error&> Coordinate>
std::vector<double> coordinates(log_errors points, const Coordinate& of) {
    std::vector<double> values;
    for (const log_error& point : points) values.push_back(of(point));
    return values;
}

inline std::vector<double> heights(log_errors points) {
    return coordinates(points, [](const log_error& point) { return point.log10; });
}

/// The function of n in which the model's log error is linear.
inline std::vector<double> abscissae(log_errors points, convergence_model model) {
    return coordinates(points, [model](const log_error& point) -> double {
        if (model == convergence_model::algebraic) return std::log(point.order);
        return model == convergence_model::geometric ? point.order : point.order / std::log(std::max(point.order, 3));
    });
}

/// An error that changes sign dips below its law, so the line follows the top of the points.
inline line_fit fit_model(log_errors points, convergence_model model) {
    return fit_upper_line(abscissae(points, model), heights(points), 0.05);
}

inline double median_height(log_errors points) {
    std::vector<double> values = heights(points);
    std::ranges::sort(values);
    return values[values.size() / 2];
}

/// The first point from which the errors are at most `level`; one alone may be so by chance or by symmetry.
inline std::size_t first_below(log_errors points, double level) {
    for (std::size_t i = 0; i < points.size(); ++i) {
        const log_errors next = points.subspan(i, std::min<std::size_t>(3, points.size() - i));
        if (std::ranges::all_of(next, [&](const log_error& point) { return point.log10 <= level; })) return i;
    }
    return points.size();
}

/// Where the errors stall above rounding, as a cutoff or an ill-conditioned system makes them; else the end.
inline std::size_t start_of_stall(log_errors points) {
    if (points.size() < 8) return points.size();
    const double level = median_height(points.last(std::max<std::size_t>(3, points.size() / 4)));
    const std::size_t start = first_below(points, level + 0.5);
    if (start == 0 || start + 4 > points.size() || points.front().log10 < level + 2) return points.size();
    const double before = fit_model(points.first(start + 1), convergence_model::algebraic).slope;
    const double after = fit_model(points.subspan(start), convergence_model::algebraic).slope;
    return after > before / 5 ? start : points.size();
}

/// Whether the errors drop to the floor at `start` far faster than they fell before, as for a polynomial.
inline bool drops_at_once(log_errors points, std::size_t start) {
    if (start == 0) return true;
    if (points[start].order - points[start - 1].order > 2) return false;
    const double step_before = start > 1 ? points[start - 2].log10 - points[start - 1].log10 : 2;
    return points[start - 1].log10 - points[start].log10 > 4 + 2 * std::max(step_before, 0.0);
}

/// A branch point or a multiple pole multiplies rate^-n by a small power of n. Where that explains the bend in the
/// points, gives the slope without it.
inline double geometric_slope(log_errors points, const line_fit& plain) {
    if (points.size() < 6) return plain.slope;
    const std::vector<double> orders = abscissae(points, convergence_model::geometric);
    const std::vector<double> logarithms = abscissae(points, convergence_model::algebraic);
    const line_fit with_power = fit_line_allowing_for(logarithms, orders, heights(points));
    const double power = fit_line_allowing_for(orders, logarithms, heights(points)).slope * std::numbers::ln10;
    const bool explains = 10 * with_power.scatter < plain.scatter && std::abs(power) < 5 && with_power.slope < 0;
    return explains ? with_power.slope : plain.slope;
}

/// The rate is a limit, so smooth data give it from their later half. Scattered data need their whole length.
inline convergence_law fit_rate(log_errors points, convergence_model model) {
    const log_errors later = points.last(std::min(points.size(), std::max<std::size_t>(6, points.size() / 2)));
    if (fit_model(later, model).scatter < 0.02) points = later;
    const line_fit line = fit_model(points, model);
    if (line.slope > -1e-4) return {};
    const double rate = model == convergence_model::geometric ? std::pow(10, -geometric_slope(points, line))
                                                              : -line.slope * std::numbers::ln10;
    return {model, rate, points.front().order, points.back().order};
}

inline convergence_law fit_above(log_errors points, double level, convergence_model fast_model) {
    std::vector<log_error> above;
    for (const log_error& point : points) {
        if (point.log10 > level) above.push_back(point);
    }
    if (above.size() < 3) return {};
    const log_errors settled = log_errors(above).subspan(above.size() / 8);
    const line_fit slow = fit_model(settled, convergence_model::algebraic);
    const line_fit fast = fit_model(settled, fast_model);
    // A kink scatters its errors widely. Over a few decades both laws then fit alike, and the slower one is likelier.
    const std::vector<double> x = abscissae(settled, fast_model);
    const double handicap = -fast.slope * (x.back() - x.front()) < 5 ? 1.4 : 1;
    // Each change of sign scatters the errors too. Among such dips a steep power is only the chord of a faster law.
    constexpr double steepest_likely_power = 12;
    const bool is_chord = -slow.slope * std::numbers::ln10 > steepest_likely_power && 3 * slow.scatter > fast.scatter;
    const bool is_algebraic = slow.scatter < handicap * fast.scatter && !is_chord;
    return fit_rate(settled, is_algebraic ? convergence_model::algebraic : fast_model);
}

/// Takes increasing orders, and errors that are finite and no smaller than half an epsilon.
inline convergence_law fit_law(log_errors points, double log10_epsilon, convergence_model fast_model) {
    const std::size_t rounding = first_below(points, log10_epsilon + 2);
    const std::size_t start = rounding < points.size() ? rounding : start_of_stall(points);
    if (start == points.size()) return fit_above(points, log10_epsilon + 2, fast_model);

    const double floor = median_height(points.subspan(start));
    convergence_law law = start == rounding && drops_at_once(points, start)
                              ? convergence_law{convergence_model::exact, 0, points[start].order, points.back().order}
                              : fit_above(points.first(start), std::max(floor, log10_epsilon) + 1, fast_model);
    law.log10_floor = floor;
    return law;
}

}  // namespace detail
}  // namespace antiquad
