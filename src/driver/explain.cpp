#include "driver/explain.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "balls/decimal.hpp"
#include "solver/series_plan.hpp"

namespace antiquad::detail {
namespace {

template <std::ranges::range Parts>
std::string joined(const Parts& parts, const std::string& separator) {
    std::string text;
    for (const std::string& part : parts) text += (text.empty() ? "" : separator) + part;
    return text;
}

std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string describe_range(const placement& where) {
    const strand* route = where.route;
    const std::string far = route == nullptr ? "inf" : "infinity";
    const std::string range = "[" +
                              (where.low          ? context::describe(where.low, route)
                               : route == nullptr ? "-inf"
                                                  : far) +
                              ", " + (where.high ? context::describe(where.high, route) : far) + "]";
    return route == nullptr ? range : range + (route->is_imaginary ? ", imaginary part" : ", real part");
}

std::string describe_power(const piece_term& term) {
    std::vector<std::string> parts;
    if (!term.exponent->is_zero()) parts.push_back("t^(" + context::describe(term.exponent) + ")");
    if (term.log_power > 0)
        parts.push_back("log(t)" + (term.log_power > 1 ? "^" + std::to_string(term.log_power) : ""));
    if (term.twist) parts.push_back((term.is_sine ? "sin(" : "cos(") + context::describe(term.twist) + " log(t))");
    return joined(parts, " ");
}

std::string describe_pole(const piece_pole& pole) {
    const std::string order = pole.order > 1 ? " of order " + std::to_string(pole.order) : "";
    if (pole.real) return "a pole" + order + " at " + context::describe(pole.real);
    const complex_ball z = pole.refiner->refine(pole.upper, probe_bits);
    return "a pair of poles" + order + " at " + to_short_decimal(z.real()) + " +- " + to_short_decimal(z.imaginary()) +
           "i";
}

std::string describe_piece(const piece& part, std::size_t nodes, context& shared) {
    std::vector<std::string> factors;
    bool has_power = false;
    for (const piece_term& term : part.terms) {
        const std::string name = term.exponent    ? describe_power(term)
                                 : term.frequency ? "a wave of frequency " + context::describe(term.frequency)
                                                  : "";
        has_power = has_power || term.exponent;
        if (!name.empty() && std::find(factors.begin(), factors.end(), name) == factors.end()) factors.push_back(name);
    }
    for (const piece_pole& pole : part.poles) factors.push_back(describe_pole(pole));
    std::string line = describe_range(part.where) + ": ";
    const std::string& change = part.where.variable_change;
    if (!change.empty()) line += "after " + change + ", ";
    line += factors.empty() ? "smooth" : "factored out " + joined(factors, " and ");
    shared.route = part.where.route;
    if (part.closed_part) {
        line += ", once the terms that are not integrable at " + describe_place(part.anchor, shared) +
                " are taken in closed form";
    } else if (part.anchor && has_power) {
        line += ", where t is " + std::string(change.empty() ? "the distance" : "measured") + " from " +
                shared.place(part.anchor);
    } else if (part.anchor) {
        line += " up to the special point " + shared.place(part.anchor);
    }
    return line + (part.series && nodes == 0 ? "; by recurrence on " + counted(part.series->disc_count(), "disc")
                                             : "; n = " + std::to_string(nodes));
}

}  // namespace

std::string describe_method(const plan& current) {
    std::set<std::string> factors;
    for (const piece& part : current.pieces()) {
        if (!part.poles.empty()) factors.insert("poles");
        for (const piece_term& term : part.terms) {
            if (term.twist || (term.exponent && !term.exponent->is_zero())) factors.insert("powers");
            if (term.log_power > 0) factors.insert("logarithms");
            if (term.frequency) factors.insert("waves");
        }
    }
    const auto by_series = std::count_if(current.pieces().begin(), current.pieces().end(),
                                         [](const piece& part) { return part.series != nullptr; });
    const std::string solver = by_series == 0                              ? "collocation"
                               : by_series == std::ssize(current.pieces()) ? "recurrence"
                                                                           : "collocation and recurrence";
    const std::string method = solver + " on " + counted(current.pieces().size(), "piece");
    return factors.empty() ? method : method + ", factoring out " + joined(factors, " and ");
}

std::vector<std::string> explain(const integration& run, context& shared) {
    constexpr std::size_t most_lines = 40;
    const std::deque<piece>& pieces = run.current_plan().pieces();
    std::vector<std::size_t> order(pieces.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
        if (pieces[i].where.route != pieces[j].where.route) {
            return std::pair(pieces[i].where.route->leg, pieces[i].where.route->is_imaginary) <
                   std::pair(pieces[j].where.route->leg, pieces[j].where.route->is_imaginary);
        }
        const expr a = pieces[i].where.low;
        const expr b = pieces[j].where.low;
        return b && (!a || constant_at(a, 4 * probe_bits).midpoint() < constant_at(b, 4 * probe_bits).midpoint());
    });
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < std::min(order.size(), most_lines); ++i) {
        lines.push_back(describe_piece(pieces[order[i]], run.nodes_of_piece(order[i]), shared));
    }
    if (order.size() > most_lines) lines.push_back("and " + counted(order.size() - most_lines, "more piece"));

    std::size_t bounded = 0;
    magnitude total;
    for (const plan::waiting& waiting : run.current_plan().left()) {
        if (!waiting.part.is_summed) {
            ++bounded;
            total += waiting.part.bound;
        } else {
            lines.push_back(describe_range(waiting.part.where()) + ": " +
                            (waiting.part.stand_ins
                                 ? "periodic; replaced by its mean, and by the parts under a window"
                                 : "waves; summed along a path turned into the complex plane, or by parts"));
        }
    }
    if (bounded > 0) {
        lines.push_back(
            counted(bounded, "part") + " not sampled, " +
            (total.log2() < 1e9 ? "bounded by " + to_decimal_above(total) + " in all" : "and without a bound"));
    }
    return lines;
}

std::string describe_difficulty(const plan& current, const magnitude& tolerance, context& shared) {
    if (current.left().empty() || current.left().front().part.bound <= tolerance) return {};
    const segment& stuck = current.left().front().part;
    shared.route = stuck.route;
    const std::string range = "The hardest part left is " + describe_range(stuck.where()) + ": ";
    const std::string tail = "The integral was not settled towards " + describe_place(stuck.upper.x, shared) + ": ";
    switch (stuck.difficulty) {
        case stall::none: return {};
        case stall::singular_point:
            return range + "a singular point lies on it or near it; try --break there, or a change of variable";
        case stall::loose_bounds:
            return range + "interval arithmetic overestimates the formula there; try a form in which less cancels";
        case stall::rapid_variation:
            return range + "the integrand varies or oscillates too fast there; try a change of variable";
        case stall::slow_decay: return tail + "it converges, but the bound on the rest falls too slowly";
        case stall::endless_oscillation:
            return tail + "the integrand oscillates for ever, in a way that was not summed";
        default: return tail + "no bound on the integrand was found there, and it may diverge";
    }
}

}  // namespace antiquad::detail
