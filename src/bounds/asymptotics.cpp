// The arithmetic of expansions, and what follows from one.

#include "bounds/asymptotics.hpp"

#include <algorithm>
#include <utility>

#include "algebra/constants.hpp"
#include "balls/intervals.hpp"

namespace antiquad::detail {
namespace {

/// Each cancellation of leading terms is tried again at greater depths, up to this one.
constexpr std::size_t greatest_depth = 11;
/// Only terms whose order cannot be told pile up, and a later start tells it.
constexpr std::size_t most_unordered_terms = 32;

}  // namespace

asymptotics::asymptotics(ball start, context& shared, magnitude angle)
    : start_(std::move(start)), angle_(std::move(angle)), shared_(shared), g_(shared.nodes) {
    const ball_precision scope(probe_bits);
    levels_ = {start_, log(start_), log(log(start_))};
}

complex_ball asymptotics::box_within(const magnitude& radius) const {
    return {ball::around_zero(radius), is_ray() ? ball() : ball::around_zero(radius)};
}

asymptotics::maybe asymptotics::expand(expr e) {
    const ball_precision scope(probe_bits);
    shared_.work.spend_probes();
    for (;;) {
        const maybe& terms = of(e);
        if (!std::exchange(wants_depth_, false) || depth_ >= greatest_depth) return terms;
        depth_ = 2 * depth_ + 1;
        known_.clear();
    }
}

const asymptotics::maybe& asymptotics::of(expr e) {
    const auto [at, is_new] = known_.try_emplace(e);
    maybe& terms = at->second;  // empty meanwhile, which ends a rewriting that goes round
    if (is_new) terms = compute(e);
    return terms;
}

asymptotics::maybe asymptotics::constant(expr value) {
    ball box = constant_at(value, probe_bits);
    if (box.contains_zero() && box.is_finite() && shared_.sign_if_decided(value) == 0) return expansion();
    if (box.accurate_bits() < probe_bits / 2) box = accurate_constant(value, probe_bits);
    return box.is_finite() ? maybe({{{}, box, box.contains_zero() ? expr() : value}}) : std::nullopt;
}

asymptotics::maybe asymptotics::compute(expr e) {
    if (e->is_constant) return constant(e);
    if (e->kind == op::unknown) return normalised({{{}, is_ray() ? e->range->real() : *e->range}});
    if (e == g_.variable()) return expansion{{{{g_.number(1)}}, ball(1), g_.number(1)}};
    if (e->is_function()) return of_call(e);
    if (e->kind != op::sum && e->kind != op::product) return std::nullopt;
    // Every operand is visited even after a failure, so that all endless functions are met.
    maybe result = constant(g_.number(e->kind == op::sum ? e->value : 1));
    for (const auto& [part, weight] : e->operands) {
        if (e->kind == op::product) {
            result = product(result, weight.is_one() ? of(part) : of_power(part, g_.number(weight)));
        } else if (const maybe terms = product(of(part), constant(g_.number(weight))); terms && result) {
            result->insert(result->end(), terms->begin(), terms->end());
        } else {
            result.reset();
        }
    }
    return e->kind == op::sum && result ? normalised(*result) : result;
}

/// Adds a term of the same scale. Returns whether they cancel exactly.
bool asymptotics::merge(scale_term& into, const scale_term& term) {
    const maybe total = into.exact && term.exact ? constant(into.exact + term.exact) : std::nullopt;
    if (total && total->empty()) return true;
    into.box = total ? total->front().box : tight_sum(into.box, term.box);
    into.exact = total ? total->front().exact : expr();
    return false;
}

/// Widens a coefficient to hold a term of a lower scale, if their ratio is bounded.
bool asymptotics::absorb(scale_term& into, const scale_term& term) {
    const complex_ball ratio = range_of(term.size / into.size);
    if (!ratio.is_finite()) return false;
    into = {into.size, tight_sum(into.box, tight_product(term.box, ratio))};
    return true;
}

asymptotics::maybe asymptotics::normalised(const expansion& terms) {
    expansion sorted;
    bool has_cancelled = false;
    for (const scale_term& term : terms) {
        if (!term.box.is_finite()) return std::nullopt;
        if (term.box.upper().is_zero()) continue;
        auto at = std::find_if(sorted.begin(), sorted.end(), [&](const scale_term& t) { return t.size == term.size; });
        bool is_same = at != sorted.end();
        for (at = is_same ? at : sorted.begin(); !is_same && at != sorted.end(); ++at) {
            const scale ratio = term.size / at->size;
            const std::optional<int> order = trend(ratio);
            is_same = order == 0 && !ratio.exponent;
            if (is_same || order == 1) break;
        }
        if (!is_same) {
            sorted.insert(at, term);
        } else if (merge(*at, term)) {
            has_cancelled = true;
            sorted.erase(at);
        }
    }
    expansion kept;
    for (const scale_term& term : sorted) {
        const bool is_full = !kept.empty() && (!kept.back().exact || kept.size() > depth_);
        if (!is_full || !absorb(kept.back(), term)) kept.push_back(term);
    }
    if (has_cancelled && !kept.empty() && !kept.front().exact) wants_depth_ = true;
    return kept.size() <= most_unordered_terms ? maybe(std::move(kept)) : std::nullopt;
}

std::optional<scale_term> asymptotics::flattened(const maybe& terms) {
    if (!terms) return std::nullopt;
    if (terms->empty()) return scale_term{{}, ball(), g_.number(0)};
    scale_term whole = terms->front();
    for (std::size_t k = 1; k < terms->size(); ++k) {
        if (!absorb(whole, (*terms)[k])) return std::nullopt;
    }
    return whole;
}

complex_ball asymptotics::range_of(const expansion& terms) {
    complex_ball range;
    for (const scale_term& term : terms) range = tight_sum(range, tight_product(term.box, range_of(term.size)));
    return range;
}

asymptotics::maybe asymptotics::sum(const maybe& a, const maybe& b) {
    if (!a || !b) return std::nullopt;
    expansion terms = *a;
    terms.insert(terms.end(), b->begin(), b->end());
    return normalised(terms);
}

asymptotics::maybe asymptotics::product(const maybe& a, const maybe& b) {
    if (!a || !b) return std::nullopt;
    expansion terms;
    for (const scale_term& s : *a) {
        for (const scale_term& t : *b) {
            scale size = s.size * t.size;
            if (s.size.exponent && t.size.exponent && size.exponent && of(size.exponent) &&
                of(size.exponent)->empty()) {
                size.exponent = {};  // as in 4^x / (2^x)^2
            }
            terms.push_back({size, tight_product(s.box, t.box), s.exact && t.exact ? s.exact * t.exact : expr()});
        }
    }
    const auto is_exact_term = [](const expansion& e) { return e.size() == 1 && e[0].exact; };
    return is_exact_term(*a) || is_exact_term(*b) ? terms : normalised(terms);
}

asymptotics::maybe asymptotics::polynomial(const std::vector<maybe>& coefficients, const expansion& v) {
    maybe result = expansion();
    for (std::size_t k = coefficients.size(); k-- > 0;) result = sum(coefficients[k], product(result, v));
    if (result && !result->empty() && !result->front().exact && !v.empty() && v.front().exact) wants_depth_ = true;
    return result;
}

/// The sign on the real ray, if the function never vanishes; else 0.
int asymptotics::sign_of(const maybe& terms) {
    if (!terms || terms->empty()) return 0;
    const int first = terms->front().box.real().sign();
    const auto agrees = [&](const scale_term& term) { return first * term.box.real() >= 0; };
    if (is_ray() && std::all_of(terms->begin(), terms->end(), agrees)) return first;
    const std::optional<scale_term> whole = flattened(terms);
    return whole ? whole->box.real().sign() : 0;
}

std::optional<scale_term> asymptotics::leading(expr e) {
    const ball_precision scope(probe_bits);
    return flattened(expand(e));
}

std::optional<scale_term> asymptotics::first_term(expr e) {
    const maybe terms = expand(e);
    return terms && !terms->empty() ? std::optional(terms->front()) : std::nullopt;
}

bool asymptotics::is_positive(expr e) {
    const ball_precision scope(probe_bits);
    return sign_of(expand(e)) > 0;
}

bool asymptotics::keeps_sign(expr e) {
    const std::optional<scale_term> term = leading(e);
    return term && (term->box.real() >= 0 || term->box.real() <= 0);
}

bool asymptotics::decays(expr e) {
    const ball_precision scope(probe_bits);
    const maybe terms = expand(e);
    return terms && std::all_of(terms->begin(), terms->end(), [&](const scale_term& t) { return trend(t.size) == -1; });
}

bool asymptotics::persists(expr e) {
    const std::optional<scale_term> term = leading(e);
    return term && !term->box.contains_zero() && trend(term->size).value_or(-1) >= 0;
}

power_bound asymptotics::upper_bound(expr e, const rational& limit) {
    const ball_precision scope(probe_bits);
    const maybe terms = expand(e);
    return terms ? bound_of(*terms, limit) : power_bound();
}

std::optional<asymptotics::power_part> asymptotics::leading_powers(expr e) {
    const ball_precision scope(probe_bits);
    if (std::exchange(depth_, greatest_depth) != greatest_depth) known_.clear();
    const maybe terms = expand(e);
    if (!terms) return std::nullopt;
    const auto rest = std::find_if(terms->begin(), terms->end(), [](const scale_term& term) {
        const expr k = term.size.powers[1];
        return !term.exact || term.size.exponent || term.size.powers[2] || (k && (!k->is_integer() || k->value < 0));
    });
    if (rest == terms->begin()) return std::nullopt;
    std::vector<operand> exact;
    for (auto term = terms->begin(); term != rest; ++term) exact.push_back({term->exact * as_formula(term->size, g_)});
    return power_part{g_.sum(std::move(exact)), bound_of(expansion(rest, terms->end()), -1)};
}

power_bound asymptotics::bound_of(const expansion& terms, const rational& limit) {
    if (terms.empty()) return {{}, -1};
    // Where terms have opposite signs, the one box is the tighter.
    const std::optional<scale_term> whole = flattened(terms);
    power_bound total{{}, ball::indeterminate()};
    for (const scale_term& term : whole ? expansion{*whole} : terms) {
        const power_bound own = bound_of(term.size, limit);
        if (!own.factor.is_finite()) return {};
        total.factor += own.factor * term.box.upper();
        if (!(own.excess < total.excess)) total.excess = own.excess;
    }
    return total;
}

power_bound asymptotics::inverse_real_bound(expr e, const rational& limit) {
    const ball_precision scope(probe_bits);
    const std::optional<scale_term> term = leading(e);
    if (!term || !(real_direction(*term) > 0)) return {};
    const power_bound size = bound_of(scale() / term->size, limit);
    return {size.factor / real_direction(*term).lower(), size.excess};
}

magnitude asymptotics::supremum(expr e) {
    const power_bound bound = upper_bound(e, 0);
    return bound.excess <= 0 ? bound.factor : magnitude::infinity();
}

magnitude asymptotics::integral_bound(expr e) {
    const power_bound bound = upper_bound(e, -1);
    return bound.excess < 0 ? bound.factor * start_.upper() / bound.excess.lower() : magnitude::infinity();
}

bool asymptotics::outgrows_powers(expr e) {
    const std::optional<scale_term> term = leading(e);
    if (!term || term->box.contains_zero() || !term->size.exponent) return false;
    const std::optional<scale_term> exponent = leading(term->size.exponent);
    return exponent && exponent->box.real() > 0 && trend(exponent->size / scale{{expr(), g_.number(1)}}) == 1;
}

/// 1 / (x log x log log x) has the primitive log log log x.
bool asymptotics::diverges(expr e) {
    const std::optional<scale_term> term = leading(e);
    const expr one = g_.number(1);
    return term && !term->box.contains_zero() && trend(term->size * scale{{one, one, one}}).value_or(-1) >= 0;
}

}  // namespace antiquad::detail
