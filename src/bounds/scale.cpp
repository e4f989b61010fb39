// Scales, and their bounds by powers of tau = |z| / X.

#include <algorithm>

#include "balls/intervals.hpp"
#include "bounds/asymptotics.hpp"

#include "algebra/constants.hpp"

namespace antiquad::detail {
namespace {

expr null_if_zero(expr e) { return e && e->is_zero() ? expr() : e; }

expr plus_multiple(expr a, expr b, long weight) {
    return !b ? a : null_if_zero(a ? a->owner->sum({{a}, {b, weight}}) : weight * b);
}

scale combined(const scale& a, const scale& b, long weight) {
    scale result{{}, plus_multiple(a.exponent, b.exponent, weight)};
    for (std::size_t j = 0; j < result.powers.size(); ++j)
        result.powers[j] = plus_multiple(a.powers[j], b.powers[j], weight);
    return result;
}

ball value_or_zero(expr constant) { return constant ? accurate_constant(constant, probe_bits) : ball(); }

/// For t >= 0, (a + t)^k <= C e^(rate t). Returns log C. The two sides touch at t = 0 for the rate k / a, and
/// farther out for a lower one.
ball log_of_touching_factor(const ball& a, const ball& k, const ball& rate) {
    return rate * a >= k ? k * log(a) : k * log(k / rate) - k + rate * a;
}

}  // namespace

scale operator*(const scale& a, const scale& b) { return combined(a, b, 1); }
scale operator/(const scale& a, const scale& b) { return combined(a, b, -1); }

scale raised(const scale& base, expr exponent) {
    const auto times = [&](expr part) {
        if (!part) return part;
        std::vector<operand> terms = terms_of(part);  // term by term, so that they can still cancel
        for (operand& item : terms) item.term = item.term * exponent;
        if (part->kind == op::sum) terms.push_back({exponent, part->value});
        return null_if_zero(part->owner->sum(std::move(terms)));
    };
    return {{times(base.powers[0]), times(base.powers[1]), times(base.powers[2])}, times(base.exponent)};
}

expr as_formula(const scale& size, graph& owner) {
    expr formula = size.exponent ? exp(size.exponent) : owner.number(1);
    expr level = owner.variable();
    for (const expr exponent : size.powers) {
        if (exponent) formula = formula * power(level, exponent);
        level = log(level);
    }
    return formula;
}

std::optional<int> asymptotics::trend(const scale& size) {
    std::array<int, 3> signs{};
    for (std::size_t j = 0; j < signs.size(); ++j) {
        const std::optional<int> sign = size.powers[j] ? shared_.sign(size.powers[j]) : 0;
        if (!sign) return std::nullopt;
        signs[j] = *sign;
    }
    const int by_powers = signs[0] != 0 ? signs[0] : signs[1] != 0 ? signs[1] : signs[2];
    if (!size.exponent) return by_powers;
    const std::optional<scale_term> exponent = flattened(of(size.exponent));
    const std::optional<int> growth = exponent ? trend(exponent->size) : std::nullopt;
    if (!exponent || !growth) return std::nullopt;
    if (*growth <= 0) return by_powers;
    const ball direction = real_direction(*exponent);
    const scale beside_log = exponent->size / scale{{expr(), g_.number(1)}};
    const std::optional<int> speed = trend(beside_log);
    int sign = 0;
    if (speed == 1) sign = direction.sign();
    if (beside_log.is_one() && is_ray()) sign = (direction + value_or_zero(size.powers[0])).sign();
    if (speed == -1) sign = signs[0] != 0 ? signs[0] : by_powers * direction.sign() >= 0 ? direction.sign() : 0;
    return sign == 0 ? std::nullopt : std::optional(sign);
}

/// A box that holds the scale over its modulus. Each logarithm divides the angle by its size.
complex_ball asymptotics::direction_of(const scale& size) const {
    if (is_ray() || size.is_one()) return ball(1);
    magnitude turn = size.exponent ? magnitude::infinity() : magnitude();
    magnitude level_angle = angle_;
    for (std::size_t j = 0; j < size.powers.size(); ++j) {
        if (j > 0) level_angle = level_angle / levels_[j].lower();
        if (size.powers[j]) turn += value_or_zero(size.powers[j]).upper() * level_angle;
    }
    if (!(turn < magnitude(1.5))) return box_within(magnitude(1));
    return {span(cos(ball(turn)), 1), ball::around_zero(sin(ball(turn)).upper())};
}

/// Re term / |scale|
ball asymptotics::real_direction(const scale_term& term) const {
    return tight_product(term.box, direction_of(term.size)).real();
}

/// (a, b) with |scale| >= a + b log tau for the side -1, or <= that for the side 1.
std::optional<std::pair<ball, ball>> asymptotics::tangent_in_log(const scale& size, int side) {
    // A power of log z lies above its tangent if it is convex in log tau, and below if it is concave.
    const ball k = value_or_zero(size.powers[1]);
    const bool is_logarithmic = !size.exponent && !size.powers[0] && levels_[1] >= 1 && k > 0;
    if (is_logarithmic && side * (k - 1) <= 0) {
        const ball m = value_or_zero(size.powers[2]);
        if (side * m <= 0 && (!size.powers[2] || levels_[2] >= 1)) {
            const ball logarithm = side > 0 ? levels_[1] + ball(angle_) : levels_[1];
            const ball value = pow(logarithm, k) * (size.powers[2] ? pow(levels_[2], m) : ball(1));
            return std::pair{value, value * k / logarithm};
        }
    }
    const power_bound bound = bound_of(side > 0 ? size : scale() / size, 0);
    if (!bound.factor.is_finite() || !(bound.excess <= 0)) return std::nullopt;
    if (side > 0) return std::pair{ball(bound.factor), ball()};
    const ball least = 1 / ball(bound.factor);
    return std::pair{least, -least * bound.excess};  // tau^q >= 1 + q log tau
}

/// Adds a bound on Re exponent of the form log_factor + excess log tau.
bool asymptotics::add_exponent_bound(expr exponent, ball& log_factor, ball& excess) {
    const std::optional<scale_term> term = flattened(of(exponent));
    if (!term) return false;
    const ball most = upper_end(real_direction(*term));
    if (most == 0) return true;
    const std::optional<std::pair<ball, ball>> tangent = tangent_in_log(term->size, most < 0 ? -1 : 1);
    if (!tangent) return most < 0;
    log_factor += most * tangent->first;
    excess += most * tangent->second;
    return true;
}

/// Each logarithm that has a positive power is traded for a small power of the level below it.
power_bound asymptotics::bound_of(const scale& size, const rational& limit) {
    ball log_factor = size.powers[0] ? value_or_zero(size.powers[0]) * levels_[1] : ball();
    std::array<ball, 3> excess{size.powers[0] ? value_or_zero(size.powers[0] - limit) : ball(-limit),
                               value_or_zero(size.powers[1]), value_or_zero(size.powers[2])};
    if (size.exponent && !add_exponent_bound(size.exponent, log_factor, excess[0])) return {};
    for (std::size_t j = 2; j > 0; --j) {
        if (excess[j] == 0 && !size.powers[j]) continue;
        if (!(levels_[j] >= 1)) return {};
        log_factor += value_or_zero(size.powers[j]) * log(levels_[j]);
        if (excess[j] <= 0) continue;
        const ball k = upper_end(excess[j]);
        const ball reach = upper_end(levels_[j] + ball(angle_));
        ball rate = upper_end(k / reach * ball(rational(65, 64)));
        if (const ball room = lower_end(-excess[j - 1] / 2); room > 0 && room < rate) rate = room;
        log_factor += log_of_touching_factor(reach, k, rate) - k * log(levels_[j]);
        excess[j - 1] += rate;
    }
    if (!log_factor.is_finite() || !excess[0].is_finite()) return {};
    return {exp(upper_end(log_factor)).upper(), upper_end(excess[0])};
}

complex_ball asymptotics::range_of(const scale& size) {
    if (size.is_one()) return ball(1);
    const power_bound bound = bound_of(size, 0);
    if (!bound.factor.is_finite() || !(bound.excess <= 0)) return ball::indeterminate();
    return tight_product(complex_ball(between({}, bound.factor)), direction_of(size));
}

}  // namespace antiquad::detail
