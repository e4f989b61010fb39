#include "bounds/cells/monomial_bounds.hpp"

#include <algorithm>

#include "algebra/program.hpp"
#include "balls/intervals.hpp"

namespace antiquad::detail {
namespace {

/// size * product of s_k^exponents[k]. On a side [0, h] of a box, s_k = t_k / h runs over (0, 1].
struct monomial {
    magnitude size = {};
    exponent_list exponents = {};

    bool is_bounded() const {
        return size.is_finite() && std::ranges::all_of(exponents, [](const rational& a) { return a.sign() >= 0; });
    }
    bool stays_positive() const {
        return !size.is_zero() && std::ranges::all_of(exponents, [](const rational& a) { return a.sign() <= 0; });
    }
    rational degree() const {
        rational total;
        for (const rational& a : exponents) total = total + a;
        return total;
    }
};

/// lower <= |value| <= upper, and sign * value >= 0.
struct monomial_pair {
    monomial lower = {};
    monomial upper = {magnitude::infinity()};
    int sign = 0;
};

monomial_pair pair_of_ball(const ball& x) { return {{x.lower()}, {x.upper()}, x >= 0 ? 1 : x <= 0 ? -1 : 0}; }

monomial_pair operator*(monomial_pair a, const monomial_pair& b) {
    mag_mul_lower(a.lower.size.get(), a.lower.size.get(), b.lower.size.get());
    a.upper.size =
        a.upper.size.is_finite() && b.upper.size.is_finite() ? a.upper.size * b.upper.size : magnitude::infinity();
    for (int k = 0; k < most_variables; ++k) {
        a.lower.exponents[k] = a.lower.exponents[k] + b.lower.exponents[k];
        a.upper.exponents[k] = a.upper.exponents[k] + b.upper.exponents[k];
    }
    return a.sign *= b.sign, a;
}

/// |u|^p
monomial_pair raised(const monomial_pair& u, const rational& p) {
    if (p.is_zero()) return pair_of_ball(1);
    monomial_pair result = p.sign() > 0 ? monomial_pair{u.lower, u.upper, 1} : monomial_pair{u.upper, u.lower, 1};
    for (monomial* side : {&result.lower, &result.upper}) {
        for (rational& a : side->exponents) a = a * p;
        if (side->size.is_zero() || !side->size.is_finite()) {
            side->size = side->size.is_zero() == (p.sign() > 0) ? magnitude() : magnitude::infinity();
        } else if (!p.is_one()) {
            const ball size = pow(ball(side->size), ball(p));
            side->size = side == &result.lower ? size.lower() : size.upper();
        }
    }
    return result;
}

/// u^p is monotone in p.
monomial_pair raised(const monomial_pair& u, const ball& p) {
    monomial_pair a = raised(u, lower_end(p).exact_midpoint());
    const monomial_pair b = raised(u, upper_end(p).exact_midpoint());
    a.lower.size = std::min(a.lower.size, b.lower.size);
    a.upper.size = std::max(a.upper.size, b.upper.size);
    for (int k = 0; k < most_variables; ++k) {
        a.lower.exponents[k] = std::max(a.lower.exponents[k], b.lower.exponents[k]);
        a.upper.exponents[k] = std::min(a.upper.exponents[k], b.upper.exponents[k]);
    }
    return a;
}

/// The lower bound comes from a term that outweighs all those that may have the other sign.
monomial_pair pair_of_sum(const std::vector<monomial_pair>& terms) {
    monomial_pair total{{}, {{}, terms[0].upper.exponents}, terms[0].sign};
    for (const monomial_pair& term : terms) {
        total.upper.size += term.upper.size;
        for (int k = 0; k < most_variables; ++k) {
            total.upper.exponents[k] = std::min(total.upper.exponents[k], term.upper.exponents[k]);
        }
        if (term.sign != total.sign) total.sign = 0;
    }
    for (const monomial_pair& leader : terms) {
        const bool is_better = total.lower.size.is_zero() || leader.lower.degree() < total.lower.degree();
        if (leader.sign == 0 || !is_better) continue;
        monomial margin = leader.lower;
        for (const monomial_pair& other : terms) {
            if (other.sign == leader.sign) continue;
            mag_sub_lower(margin.size.get(), margin.size.get(), other.upper.size.get());
            if (!std::ranges::equal(other.upper.exponents, margin.exponents, std::greater_equal())) margin.size = {};
        }
        if (!margin.size.is_zero()) total.lower = margin, total.sign = leader.sign;
    }
    return total;
}

/// For w >= 1 and 0 <= p <= m, exp(-m w) <= exp(-m) w^-p.
monomial_pair pair_of_exp(const monomial_pair& u) {
    constexpr double steepest = 1 << 20;
    const bool grows = u.lower.stays_positive();
    const ball least(grows ? u.lower.size : magnitude());
    if (u.sign >= 0) return {{u.sign > 0 ? exp(least).lower() : magnitude()}, {magnitude::infinity()}, 1};
    monomial upper{exp(-least).upper()};
    const rational p = static_cast<long>(std::min(least.to_double(), steepest));
    for (int k = 0; k < most_variables; ++k) upper.exponents[k] = -p * u.lower.exponents[k];
    return {{}, upper, 1};
}

/// |log s| <= s^-d / (e d). A small d leaves powers as low as s^-0.98 integrable.
monomial_pair pair_of_log(const monomial_pair& u) {
    constexpr long inverse_d = 64;
    constexpr double factor = 23.6;  // 1 / (e d), rounded up
    monomial_pair result;
    if (u.upper.size.is_finite()) {
        result.upper.size = std::max(log(ball(u.lower.size)).upper(), log(ball(u.upper.size)).upper());
        for (int k = 0; k < most_variables; ++k) {
            const magnitude slope = std::max(ball(u.lower.exponents[k]).upper(), ball(u.upper.exponents[k]).upper());
            result.upper.size += slope * magnitude(factor);
            if (!slope.is_zero()) result.upper.exponents[k] = rational(-1, inverse_d);
        }
    }
    if (u.upper.is_bounded() && u.upper.size <= magnitude(1)) result.sign = -1;
    if (u.lower.stays_positive() && u.lower.size >= magnitude(1)) result.sign = 1;
    if (result.sign != 0) result.lower.size = log(ball(result.sign < 0 ? u.upper.size : u.lower.size)).lower();
    return result;
}

struct cube_part {
    std::array<double, most_variables> low = {};
    std::array<int, most_variables> halvings = {};
};

/// One expression, on one box after another.
class box_bounder {
public:
    box_bounder(expr e, context& shared)
        : code_({e}), used_(members_of(variables_in(e))), shared_(shared), ranges_(code_.steps().size()) {}

    /// Halves boxes until `accept` takes each. False if that takes too long.
    template <std::predicate<const monomial_pair&, const cube_part&> Accept>
    bool cover(int most_halvings, std::size_t most_boxes, const Accept& accept) {
        const ball_precision scope(probe_bits);
        for (std::vector<cube_part> open(1); !open.empty(); --most_boxes) {
            cube_part box = open.back();
            open.pop_back();
            if (const std::optional<monomial_pair> found = on(box); found && accept(*found, box)) continue;
            const auto widest = std::ranges::min_element(used_, {}, [&](int k) { return box.halvings[k]; });
            if (widest == used_.end() || box.halvings[*widest] == most_halvings || most_boxes <= open.size() + 2)
                return false;
            ++box.halvings[*widest];
            open.insert(open.end(), 2, box);
            open[open.size() - 2].low[*widest] += std::ldexp(1.0, -box.halvings[*widest]);
        }
        return true;
    }

private:
    /// Nothing if some step may have no value. Balls alone do wherever they are finite.
    std::optional<monomial_pair> on(const cube_part& box) {
        shared_.work.spend_probes();
        for (std::size_t i = 0; i < ranges_.size(); ++i) ranges_[i] = range_of(code_.steps()[i], box);
        if (ranges_.back().is_finite()) return pair_of_ball(ranges_.back());
        pairs_.clear();
        for (const program::step& step : code_.steps()) {
            ball& range = ranges_[pairs_.size()];
            if (!range.is_finite()) range = range_of(step, box);
            if (!range.is_finite()) range = range_far_out(step);
            std::optional<monomial_pair> pair = range.sign() != 0 ? pair_of_ball(range) : pair_of(step, box);
            if (!pair && !range.is_finite()) return std::nullopt;
            if (range.is_finite() && (!pair || !pair->upper.is_bounded())) pair = pair_of_ball(range);
            if (!range.is_finite() && pair->upper.is_bounded()) {
                const magnitude least = pair->lower.stays_positive() ? pair->lower.size : magnitude();
                range = pair->sign == 0 ? ball::around_zero(pair->upper.size)
                                        : pair->sign * between(least, pair->upper.size);
            }
            pairs_.push_back(*std::move(pair));
        }
        return pairs_.back();
    }

    ball range_of(const program::step& step, const cube_part& box) {
        const expr e = step.source;
        if (e->is_constant) return arithmetic_.leaf(e);
        if (e->kind == op::variable) {
            const long k = e->value.to_long();
            const double radius = std::ldexp(0.5, -box.halvings[k]);
            ball side = ball::from_double(box.low[k] + radius);
            return mag_set(arb_radref(side.get()), magnitude(radius).get()), side;
        }
        if (e->is_function() && !step.inputs.empty() && ranges_[step.inputs.back()] > 2) {  // quicker, and tighter
            if (ball far = by_series(e, ranges_[step.inputs.back()].lower()); far.accurate_bits() > 0) return far;
        }
        ball result(e->kind == op::product ? 1 : e->value);
        if (e->kind == op::product) {  // from the ends: a product of wide balls would lose the one that is nearer to 0
            for (std::size_t j = 0; j < step.inputs.size(); ++j) {
                ball factor = ranges_[step.inputs[j]];
                if (!e->operands[j].weight.is_one())
                    integer_power(factor, ranges_[step.inputs[j]], e->operands[j].weight);
                if (!factor.is_finite()) return factor;
                result = j == 0 ? std::move(factor) : tight_product(result, factor);
            }
            return result;
        }
        arithmetic_.combine(result, {*e, ranges_.data(), step.inputs.data()});
        return result;
    }

    /// The values of a call for all arguments from `least` on, if it has a series at infinity.
    static ball by_series(expr e, const magnitude& least) {
        const bool has_series = e->callee->series_at_infinity != nullptr && e->has_constant_parameters();
        const std::optional<asymptotic_series> series =
            has_series ? e->callee->series_at_infinity(e, 1, least) : std::nullopt;
        if (!series) return ball::indeterminate();
        return constant_at(series->coefficients[0], probe_bits).widened(series->remainder / least);
    }

    /// A function of an unbounded argument, from what its record says.
    ball range_far_out(const program::step& step) {
        const expr e = step.source;
        if (e->is_constant || !e->is_function() || !e->has_constant_parameters()) return ball::indeterminate();
        const monomial_pair& u = pairs_[step.inputs.back()];
        if (u.sign > 0 && u.lower.stays_positive() && e->callee->series_at_infinity != nullptr)
            return by_series(e, u.lower.size);
        const bool has_majorant = e->callee->majorant != nullptr && e->callee->domain_fault.empty();
        const expr majorant = has_majorant ? e->callee->majorant(e) : expr();
        if (!majorant || !majorant->is_constant) return ball::indeterminate();
        return ball::around_zero(constant_at(majorant, probe_bits).upper());
    }

    std::optional<monomial_pair> pair_of(const program::step& step, const cube_part& box) const {
        const expr e = step.source;
        if (e->is_constant) return std::nullopt;
        if (e->kind == op::variable) {
            monomial exact{magnitude(1).scaled(-box.halvings[e->value.to_long()])};
            exact.exponents[e->value.to_long()] = 1;
            return monomial_pair{exact, exact, 1};
        }
        if (e->kind == op::sum) return pair_of_sum(terms_of_sum(step));
        if (e->kind == op::product) return pair_of_product(step);
        const monomial_pair& u = pairs_[step.inputs.back()];
        if (e->is(exp_fn)) return pair_of_exp(u);
        if (e->is(abs_fn)) return monomial_pair{u.lower, u.upper, 1};
        if (u.sign <= 0 || u.lower.size.is_zero()) return std::nullopt;
        if (e->is(log_fn)) return pair_of_log(u);
        if (!e->is(power_fn) || !ranges_[step.inputs[0]].is_finite()) return std::nullopt;
        return e->parameter()->is_number() ? raised(u, e->parameter()->value) : raised(u, ranges_[step.inputs[0]]);
    }

    /// The bounded terms count as one, if they have one sign together.
    std::vector<monomial_pair> terms_of_sum(const program::step& step) const {
        std::vector<monomial_pair> all;
        std::vector<monomial_pair> unbounded;
        ball bounded(step.source->value);
        if (!step.source->value.is_zero()) all.push_back(pair_of_ball(bounded));
        for (std::size_t j = 0; j < step.inputs.size(); ++j) {
            const ball weight(step.source->operands[j].weight);
            all.push_back(pairs_[step.inputs[j]] * pair_of_ball(weight));
            if (const ball& range = ranges_[step.inputs[j]]; range.is_finite()) {
                bounded += weight * range;
            } else {
                unbounded.push_back(all.back());
            }
        }
        unbounded.push_back(pair_of_ball(bounded));
        return bounded.sign() != 0 ? unbounded : all;
    }

    std::optional<monomial_pair> pair_of_product(const program::step& step) const {
        monomial_pair total = pair_of_ball(1);
        for (std::size_t j = 0; j < step.inputs.size(); ++j) {
            const monomial_pair& base = pairs_[step.inputs[j]];
            const rational& n = step.source->operands[j].weight;
            if (n.sign() < 0 && base.lower.size.is_zero()) return std::nullopt;
            total = total * raised(base, n);
            if (!n.is_even()) total.sign *= base.sign;
        }
        return total;
    }

    program code_;
    std::vector<int> used_;
    context& shared_;
    arithmetic<ball> arithmetic_{probe_bits};
    std::vector<ball> ranges_;
    std::vector<monomial_pair> pairs_;
};

}  // namespace

int sign_on_cube(expr e, context& shared) {
    constexpr int most_halvings = 4;  // a nearer zero calls for smaller cells in any case
    constexpr std::size_t most_boxes = 200;
    int sign = 0;
    const auto agrees = [&](const monomial_pair& value, const cube_part&) {
        if (!value.lower.stays_positive() || value.sign == 0) return false;
        if (sign == 0) sign = value.sign;
        return sign == value.sign;
    };
    return box_bounder(e, shared).cover(most_halvings, most_boxes, agrees) ? sign : 0;
}

magnitude integral_bound_on_cube(expr e, context& shared) {
    constexpr int most_halvings = 2;
    constexpr std::size_t most_boxes = 64;
    magnitude total;
    const auto add = [&](const monomial_pair& value, const cube_part& box) {
        magnitude part = value.upper.size;
        for (int k = 0; k < most_variables; ++k) {
            const rational& a = value.upper.exponents[k];
            if (a <= -1) return false;
            part = (a.is_zero() ? part : part / ball(a + 1).lower()).scaled(-box.halvings[k]);
        }
        if (part.is_finite()) total += part;
        return part.is_finite();
    };
    return box_bounder(e, shared).cover(most_halvings, most_boxes, add) ? total : magnitude::infinity();
}

}  // namespace antiquad::detail
