#include "research/rule_sampler.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "balls/decimal.hpp"
#include "syntax/lower.hpp"

namespace antiquad::detail {
namespace {

/// The sign of b - a.
int direction(const rule_end& a, const rule_end& b) {
    if (a.place && b.place) return accurate_constant(b.place - a.place, 32).sign();
    return ((b.place ? ball() : b.value) - (a.place ? ball() : a.value)).sign();
}

/// Both ends with their steps inwards, which are no round fraction of the piece: a formula may be singular there.
rule_piece piece_between(rule_end from, rule_end to) {
    const ball length = from.place && to.place ? accurate_constant(to.place - from.place, 32) : direction(from, to);
    from.reach = length / 17;
    to.reach = -from.reach;
    return {from, to};
}

}  // namespace

rule_sampler::rule_sampler(const parsed_problem& integral, const std::optional<syntax_tree>& factor, long bits)
    : bits_(bits), variable_(integral.variable) {
    const expr f = lower(integral.integrand, graph_, &conditions_[subject::integrand]);
    outputs_[subject::integrand] = {f};
    split(integral);
    bits_ += bits_lost_to_position();
    split(integral);
    if (!factor) return;
    const expr g = lower(*factor, graph_);
    if (g->is_zero()) throw invalid_input("the factor must not be 0");
    outputs_[subject::factor] = {g};
    conditions_[subject::equation] = conditions_[subject::integrand];
    try {
        outputs_[subject::equation] = {g, derivative(g), f};
    } catch (const no_derivative& cause) {
        throw invalid_input(std::string("the factor has no derivative: ") + cause.what());
    }
}

void rule_sampler::split(const parsed_problem& integral) {
    const auto end_at = [&](const syntax_tree& tree) -> rule_end {
        if (const int sign = infinity_sign(tree); sign != 0) return {{}, sign, 0};
        return {lower(tree, graph_), constant_value(tree, bits_, "a limit or a break point"), 0};
    };
    std::vector<rule_end> ends{end_at(integral.lower), end_at(integral.upper)};
    const int forwards = direction(ends[0], ends[1]);
    for (const syntax_tree& tree : integral.break_points) {
        const rule_end point = end_at(tree);
        if (direction(ends[0], point) * direction(point, ends[1]) < 0) {
            throw invalid_input("the break point " + to_short_decimal(point.value) + " is outside the interval");
        }
        ends.push_back(point);
    }
    std::ranges::stable_sort(ends,
                             [&](const rule_end& a, const rule_end& b) { return forwards * direction(a, b) > 0; });
    pieces_.clear();
    for (std::size_t i = 1; i < ends.size(); ++i) {
        if (direction(ends[i - 1], ends[i]) != 0) pieces_.push_back(piece_between(ends[i - 1], ends[i]));
    }
}

long rule_sampler::bits_lost_to_position() const {
    double lost = 0;
    for (const rule_piece& piece : pieces_) {
        for (const rule_end* end : {&piece.from, &piece.to}) {
            lost = std::max(lost, end->value.upper().log2() - end->reach.upper().log2());
        }
    }
    if (lost > 1e6) throw invalid_input("the limits are too large for the distance between them");
    return static_cast<long>(lost);
}

/// The subject as a function of the offset from `origin`, in which 1 - x at 1 no longer cancels.
precise_function& rule_sampler::around(expr origin, subject wanted) {
    if (const auto known = functions_.find({origin->id, wanted}); known != functions_.end()) return known->second;
    const auto shifted = [&](std::vector<expr> all) {
        for (expr& e : all) e = substitute(e, origin + graph_.variable());
        return all;
    };
    return functions_.try_emplace({origin->id, wanted}, shifted(outputs_[wanted]), shifted(conditions_[wanted]), bits_)
        .first->second;
}

const std::vector<ball>& rule_sampler::limit(const rule_end& end, subject wanted) {
    const auto [entry, is_new] = limits_.try_emplace({end.place->id, end.reach.sign(), wanted});
    if (is_new) entry->second = around(end.place, wanted).limit_at_zero(end.reach, wanted == subject::equation);
    return entry->second;
}

void rule_sampler::fail(const rule_end& end, subject wanted) {
    const std::string place = variable_ + " = " + to_short_decimal(end.value);
    const auto is_real = [&](subject part) {
        return !around(end.place, part).at(end.reach.midpoint().scaled(-30)).empty();
    };
    if (!is_real(subject::integrand))
        throw rule_failure(status::undefined, "the integrand has no real value that can be computed near " + place);
    if (wanted == subject::integrand) {
        throw rule_failure(status::not_converged, "the rule samples " + place +
                                                      ", where the integrand has no finite value; try --break there");
    }
    if (!is_real(subject::factor) || limit(end, subject::factor).empty()) {
        throw rule_failure(status::invalid, "the factor has no finite real value at " + place);
    }
    throw rule_failure(status::invalid, "the integrand over the factor's derivative has no finite limit at " + place +
                                            "; choose a factor whose derivative is as singular as the integrand");
}

/// Where the formula has no value at a node, its limits on the two sides stand in. At a jump, that is their mean.
std::vector<ball> rule_sampler::inside(const ball& x, subject wanted) {
    std::vector<ball> found = around(graph_.number(0), wanted).at(x);
    if (!found.empty()) return found;
    ball reach = x.sign() == 0 ? ball(1) : abs(x);
    for (const rule_piece& piece : pieces_) reach = ball(std::min(reach.upper(), piece.from.reach.upper()));
    for (const int side : {1, -1}) {
        const rule_end beside{graph_.number(x.exact_midpoint()), x, side * reach.scaled(-20)};
        const std::vector<ball>& one_sided = limit(beside, wanted);
        if (one_sided.empty()) fail(beside, wanted);
        if (found.empty()) found = one_sided;
        const ball_precision scope(bits_);
        if (wanted != subject::equation) found[0] = (found[0] + one_sided[0]) / 2;
    }
    return found;
}

ball rule_sampler::integrand(const ball& x) { return inside(x, subject::integrand).front(); }

ball rule_sampler::integrand_near(const rule_end& end, const ball& distance) {
    const ball offset = end.reach.sign() > 0 ? distance : -distance;
    const std::vector<ball> found = around(end.place, subject::integrand).at(offset);
    if (!found.empty()) return found.front();
    const ball_precision scope(bits_);
    if (distance < abs(end.reach).scaled(-bits_ / 2)) fail(end, subject::integrand);
    return integrand((end.value + offset).midpoint());
}

std::optional<ball> rule_sampler::integrand_at(const rule_end& end) {
    const std::vector<ball>& found = limit(end, subject::integrand);
    return found.empty() ? std::nullopt : std::optional(found.front());
}

std::vector<ball> rule_sampler::equation(const ball& x) { return inside(x, subject::equation); }

std::vector<ball> rule_sampler::equation_at(const rule_end& end) {
    if (limit(end, subject::equation).empty()) fail(end, subject::equation);
    return limit(end, subject::equation);
}

ball rule_sampler::factor(const ball& x) { return inside(x, subject::factor).front(); }

ball rule_sampler::factor_at(const rule_end& end) {
    if (limit(end, subject::factor).empty()) fail(end, subject::factor);
    return limit(end, subject::factor).front();
}

}  // namespace antiquad::detail
