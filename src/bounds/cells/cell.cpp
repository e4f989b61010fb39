#include "bounds/cells/cell.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/calculus.hpp"
#include "bounds/guards.hpp"

namespace antiquad::detail {
namespace {

cell mapped_cell(cell part, const std::vector<expr>& images, expr jacobian) {
    part.integrand = substitute_all(part.integrand, images) * jacobian;
    part.domain = substitute_all(part.domain, images);
    for (expr& coordinate : part.position) coordinate = substitute_all(coordinate, images);
    for (expr& margin : part.inside) margin = substitute_all(margin, images);
    return part;
}

cell mapped_cell(const cell& old, int k, expr image, expr jacobian) {
    std::vector<expr> images(k + 1);
    images[k] = image;
    return mapped_cell(old, images, jacobian);
}

cell on_range(const cell& old, int k, expr from, expr to) {
    return mapped_cell(old, k, from + (to - from) * old.variable(k), to - from);
}

/// Adds sign times the integral in variable k from a finite point to side * inf.
void add_half_line(std::vector<cell>& cells, const cell& old, int k, expr from, int side, int sign) {
    const expr t = old.variable(k);
    cells.push_back(mapped_cell(old, k, from + side * t, number_like(t, sign * side)));
    cells.push_back(mapped_cell(old, k, from + side / t, (sign * side) / (t * t)));
}

/// Cells that differ only in the order of their variables have one integral.
std::vector<cell> with_twins_joined(const std::vector<cell>& cells) {
    constexpr int most_permuted = 4;
    std::vector<cell> kept;
    std::vector<long> counts;
    for (const cell& part : cells) {
        std::vector<int> order(std::min(part.dimension(), most_permuted));
        std::iota(order.begin(), order.end(), 0);
        auto twin = kept.end();
        for (bool has_more = !kept.empty(); has_more && twin == kept.end();) {
            std::vector<expr> images;
            images.reserve(order.size());
            for (const int k : order) images.push_back(part.variable(k));
            const expr image = substitute_all(part.integrand, images);
            twin = std::find_if(kept.begin(), kept.end(), [&](const cell& other) {
                const auto moved = [&](expr e) { return substitute_all(e, images); };
                return other.integrand == image && other.domain == moved(part.domain) &&
                       std::ranges::equal(other.inside, part.inside, {}, {}, moved);
            });
            has_more = std::next_permutation(order.begin(), order.end());
        }
        if (twin != kept.end()) {
            ++counts[twin - kept.begin()];
        } else {
            kept.push_back(part);
            counts.push_back(1);
        }
    }
    for (std::size_t i = 0; i < kept.size(); ++i) kept[i].integrand = counts[i] * kept[i].integrand;
    return kept;
}

/// A function that is linear in each variable is least and greatest at vertices.
bool stays_in_unit_range(expr e) {
    if (e->is_constant) return e->is_number() && e->value >= 0 && e->value <= 1;
    const int k = members_of(variables_in(e)).front();
    return degree_in(e, k) == 1 && stays_in_unit_range(substitute(e, number_like(e, 0), k)) &&
           stays_in_unit_range(substitute(e, number_like(e, 1), k));
}

void mark_evident_faces(cell& part) {
    for (const guard& condition : guards_of({part.integrand})) {
        for (const int k : members_of(variables_in(condition.value) & ~part.faces)) {
            part.faces[k] = substitute(condition.value, number_like(part.integrand, 0), k)->is_zero();
        }
    }
}

}  // namespace

std::vector<cell> first_cells(const region& whole) {
    graph& g = *whole.integrand->owner;
    std::vector<cell> cells{{whole.integrand, whole.domain, {}, whole.is_one_term}};
    for (std::size_t k = 0; k < whole.ranges.size(); ++k) cells[0].position.push_back(g.variable(static_cast<long>(k)));
    for (int k = cells[0].dimension(); k-- > 0;) {
        const auto& [lower, upper] = whole.ranges[k];
        std::vector<cell> parts;
        for (const cell& part : cells) {
            if (lower.value && upper.value) {
                parts.push_back(on_range(part, k, lower.value, upper.value));
            } else if (lower.infinity != upper.infinity) {
                const expr from = lower.value ? lower.value : upper.value ? upper.value : g.number(0);
                if (!upper.value) add_half_line(parts, part, k, from, upper.infinity, 1);
                if (!lower.value) add_half_line(parts, part, k, from, lower.infinity, -1);
            }
        }
        cells = std::move(parts);
    }
    cells = with_twins_joined(cells);
    for (cell& part : cells) mark_evident_faces(part);
    return cells;
}

cell reflected(const cell& old, int k) { return mapped_cell(old, k, 1 - old.variable(k), number_like(old.domain, 1)); }

cell ramified(const cell& old, int k, long degree) {
    return mapped_cell(old, k, power(old.variable(k), degree), degree * power(old.variable(k), degree - 1));
}

std::vector<cell> cut_at(const cell& old, int k, expr height) {
    cell whole = old;
    if (!stays_in_unit_range(height)) {
        whole.inside.insert(whole.inside.end(), {height, 1 - height});
        whole.bound = magnitude::infinity();
    }
    std::vector<cell> parts{on_range(whole, k, number_like(height, 0), height),
                            on_range(whole, k, height, number_like(height, 1))};
    parts[1].faces.reset(k);
    parts[1].peeled[k] = 0;
    return parts;
}

std::vector<cell> halves_of(const cell& old, int k) {
    std::vector<cell> parts = cut_at(old, k, number_like(old.domain, {1, 2}));
    for (cell& part : parts) ++part.halvings[k];
    return parts;
}

std::vector<cell> duffy_split(const cell& old, variable_set corner) {
    std::vector<cell> parts;
    for (const int largest : members_of(corner)) {
        const expr t = old.variable(largest);
        std::vector<expr> images(old.position.size());
        for (const int k : members_of(corner)) images[k] = k == largest ? t : t * old.variable(k);
        parts.push_back(mapped_cell(old, images, power(t, static_cast<long>(corner.count()) - 1)));
        parts.back().faces |= corner;
    }
    return with_twins_joined(parts);
}

std::vector<cell> peeled(const cell& old, int k, long orders, bool is_reciprocal) {
    graph& g = *old.integrand->owner;
    const expr ratio = power(g.number(2), orders);
    const expr width = is_reciprocal ? ratio - 1 : orders * log(g.number(2));
    const expr t = is_reciprocal ? 1 / (1 + width * old.variable(k)) : exp(-width * old.variable(k));
    std::vector<cell> parts{on_range(old, k, g.number(0), 1 / ratio),
                            mapped_cell(old, k, t, width * power(t, is_reciprocal ? 2 : 1))};
    parts[0].peeled[k] += orders;
    parts[1].peeled[k] = 0;
    parts[1].faces.reset(k);
    return parts;
}

}  // namespace antiquad::detail
