#include "driver/path.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "driver/complex_problem.hpp"
#include "driver/nesting.hpp"

namespace antiquad::detail {
namespace {

complex_expr difference(const complex_expr& z, const complex_expr& w) {
    return {z.real - w.real, z.imaginary - w.imaginary};
}
complex_expr slope_of(const complex_expr& line) { return {derivative(line.real), derivative(line.imaginary)}; }
expr cross_product(const complex_expr& z, const complex_expr& w) { return z.real * w.imaginary - z.imaginary * w.real; }

/// The value of the variable at which a leg passes z, if it does.
expr coordinate_of(const complex_expr& z, const complex_expr& line) {
    const expr t = z.real->owner->variable();
    if (line.real == t || line.real == -t) return line.real == t ? z.real : -z.real;
    return line.imaginary == t ? z.imaginary : -z.imaginary;
}

}  // namespace

path::path(const parsed_problem& integral, context& shared) : shared_(shared), is_complex_(integral.is_complex) {
    if (!is_complex_) {
        const position from = exact_position(integral.lower, "the lower limit", shared);
        legs_.push_back({from, exact_position(integral.upper, "the upper limit", shared)});
        direction_ = compare(end(), start(), shared);
        return;
    }
    const complex_place first = exact_complex_place(integral.lower, "the lower limit", shared);
    const complex_place last = exact_complex_place(integral.upper, "the upper limit", shared);
    std::vector<complex_expr> corners;
    if (!first.direction) corners.push_back(first.point);
    for (const syntax_tree& corner : integral.via) {
        const complex_place place = exact_complex_place(corner, "a corner of the path", shared);
        if (place.direction) throw invalid_input("a corner of the path must be finite");
        corners.push_back(place.point);
    }
    if (!last.direction) corners.push_back(last.point);
    if (corners.empty()) corners = {first.point, last.point};

    // A straight line from a corner to the far end of a ray is parallel to that ray.
    const complex_expr zero{shared.nodes.number(0), shared.nodes.number(0)};
    if (first.direction) add_leg(corners.front(), difference(zero, *first.direction), nullptr, &corners.front());
    for (std::size_t k = 1; k < corners.size(); ++k) {
        if (!are_equal(corners[k], corners[k - 1])) {
            add_leg(corners[k - 1], difference(corners[k], corners[k - 1]), &corners[k - 1], &corners[k]);
        }
    }
    if (last.direction) add_leg(corners.back(), *last.direction, &corners.back(), nullptr);
    if (legs_.empty()) add_leg(corners[0], {shared.nodes.number(1), zero.real}, corners.data(), corners.data());
}

/// With a coordinate as its variable, a leg on an axis or through 0 is as simple as a real interval.
void path::add_leg(const complex_expr& through, const complex_expr& direction, const complex_expr* from,
                   const complex_expr* to) {
    const expr t = shared_.nodes.variable();
    const bool is_level = accurate_constant(direction.real, probe_bits).upper().scaled(1) >
                          accurate_constant(direction.imaginary, probe_bits).upper();
    const auto along = is_level ? &complex_expr::real : &complex_expr::imaginary;
    const auto across = is_level ? &complex_expr::imaginary : &complex_expr::real;
    complex_expr line;
    line.*along = shared_.sign(direction.*along).value_or(1) * t;
    const expr slope =
        shared_.sign(direction.*across) == 0 ? shared_.nodes.number(0) : direction.*across / direction.*along;
    line.*across = through.*across + slope * (line.*along - through.*along);

    const std::size_t index = legs_.size();
    const auto place = [&](const complex_expr* z, int side) {
        return z != nullptr ? position{coordinate_of(*z, line), 0, index} : position{{}, side, index};
    };
    // The halves of a whole line are one leg, so that no point of it is singled out.
    if (index > 0 && from != nullptr && legs_.back().point.real == line.real &&
        legs_.back().point.imaginary == line.imaginary) {
        legs_.back().to = place(to, 1);
        legs_.back().to.leg = index - 1;
        return;
    }
    const expr speed = sqrt(1 + slope * slope);
    legs_.push_back({place(from, -1),
                     place(to, 1),
                     line,
                     {},
                     {index, false, line.real, line.imaginary, speed},
                     {index, true, line.real, line.imaginary, speed}});
}

bool path::are_equal(const complex_expr& z, const complex_expr& w) const {
    return shared_.compare(z.real, w.real) == 0 && shared_.compare(z.imaginary, w.imaginary) == 0;
}

complex_expr path::point_at(const position& place) const {
    if (!is_complex_) return {place.value, shared_.nodes.number(0)};
    const complex_expr& line = legs_[place.leg].point;
    return {substitute(line.real, place.value), substitute(line.imaginary, place.value)};
}

position path::locate(const syntax_tree& point, const std::string& role) const {
    if (!is_complex_) return position_within(point, role, start(), end(), shared_);
    const complex_place place = exact_complex_place(point, role, shared_);
    for (std::size_t k = 0; k < legs_.size(); ++k) {
        const leg& part = legs_[k];
        position at{{}, 0, k};
        if (place.direction) {
            if (shared_.sign(cross_product(*place.direction, slope_of(part.point))) != 0) continue;
            at.infinity = shared_.sign(coordinate_of(*place.direction, part.point)).value_or(0);
        } else {
            at.value = coordinate_of(place.point, part.point);
        }
        const bool is_within = compare(part.from, at, shared_) <= 0 && compare(at, part.to, shared_) <= 0;
        if (is_within && (place.direction || are_equal(point_at(at), place.point))) return at;
    }
    throw invalid_input(role + " is not on the path");
}

bool path::is_interior(const position& point, const position& last) const {
    if (compare(point, start(), shared_) != 0 && compare(point, last, shared_) != 0) return true;
    return is_complex_ && start().value && last.value && are_equal(point_at(start()), point_at(last));
}

void path::set_integrand(const syntax_tree& formula) {
    if (!is_complex_) {
        legs_[0].integrand.real = exact_formula(formula, shared_);
        return;
    }
    const complex_formula written(formula, shared_);
    for (leg& part : legs_) part.integrand = written.times(slope_of(part.point), part.point);
}

std::vector<segment> path::segments(const position& last, const std::vector<position>& breaks) const {
    std::vector<segment> all;
    for (std::size_t k = 0; k <= last.leg; ++k) {
        const leg& part = legs_[k];
        std::vector<expr> cuts;
        for (const position& at : breaks) {
            if (at.leg == k && at.value) cuts.push_back(at.value);
        }
        expr low = part.from.value;
        expr high = k == last.leg ? last.value : part.to.value;
        if (direction_ < 0) std::swap(low, high);
        if (!is_complex_) return first_segments(part.integrand.real, low, high, cuts, shared_);
        for (const strand* route : {&part.real, &part.imaginary}) {
            const expr integrand = route->is_imaginary ? part.integrand.imaginary : part.integrand.real;
            if (integrand->is_zero()) continue;
            for (segment& first : first_segments(integrand, low, high, cuts, shared_)) {
                first.route = route;
                all.push_back(std::move(first));
            }
        }
    }
    return all;
}

std::vector<region> path::regions(const position& last, const std::vector<position>& breaks) const {
    std::vector<region> all;
    if (is_complex_) return all;
    std::vector<position> points{start(), last};
    for (const position& at : breaks) {
        if (compare(at, start(), shared_) * compare(at, last, shared_) < 0) points.push_back(at);
    }
    std::ranges::sort(points, [&](const position& a, const position& b) { return compare(a, b, shared_) < 0; });
    for (std::size_t i = 1; i < points.size(); ++i) {
        const region_range range{{points[i - 1].value, points[i - 1].infinity}, {points[i].value, points[i].infinity}};
        for (region& part : regions_of(legs_[0].integrand.real, range)) all.push_back(std::move(part));
    }
    return all;
}

}  // namespace antiquad::detail
