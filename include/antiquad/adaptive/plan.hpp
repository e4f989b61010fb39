#pragma once
// The first pieces of an integral, and the pieces that one is split into.

#include <antiquad/adaptive/piece_state.hpp>
#include <antiquad/adaptive/prepared_weight.hpp>
#include <antiquad/adaptive/tail_survey.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

template <real_scalar Real>
class planner {
public:
    using plan = std::vector<piece_state<Real>>;

    planner(integrand<Real>& f, prepared_weight<Real>& factor, const options<Real>& settings, goal wanted)
        : f_(f), weight_(factor), terms_(factor.terms()), settings_(settings), goal_(wanted) {}

    /// The pieces of [a, b], for a < b and break points within it. Samples the tails. May throw a verdict.
    plan first_pieces(const Real& a, const Real& b) {
        plan pieces;
        if (settings_.break_points.empty() && terms_.size() <= 1 && isfinite(b - a) && !is_cut_by_weight(a, b)) {
            add(pieces, make_piece(a, b, terms_));
            return pieces;
        }
        std::vector<Real> cuts = cuts_of(a, b);
        pieces.reserve(cuts.size() + 3);
        plan tails;
        const Real lower = isinf(a) ? add_tail(tails, beyond_all(cuts, -1)) : a;
        const Real upper = isinf(b) ? add_tail(tails, beyond_all(cuts, 1)) : b;
        cuts.front() = lower;
        cuts.back() = upper;
        for (std::size_t i = 0; i + 1 < cuts.size(); ++i) add_between_cuts(pieces, cuts[i], cuts[i + 1]);
        for (piece_state<Real>& tail : tails) pieces.push_back(std::move(tail));
        return pieces;
    }

    /// The parts of a piece on each side of `middle`.
    plan halves(const piece<Real>& whole, const Real& middle) {
        plan parts;
        parts.reserve(2);
        add(parts, part_of(whole, whole.lower, middle));
        add(parts, part_of(whole, middle, whole.upper));
        return parts;
    }

    /// A piece of many decades, which halving would take too long to work through, with most of them in a logarithmic
    /// chart. Empty for any other piece.
    plan decades(const piece<Real>& whole) {
        constexpr long least_octaves = 40, plain_octaves = 12;
        const auto is_uniform = [](const weight_term<Real>& term) { return !term.oscillates() && term.point == 0; };
        const bool is_one_sided = whole.lower > 0 || whole.upper < 0;
        if (whole.map == chart::logarithmic || whole.factor || !is_one_sided || goal_ == goal::antiderivative)
            return {};
        const int sign = whole.lower > 0 ? 1 : -1;
        const Real &near = whole.end(sign > 0 ? 0 : 1), &far = whole.end(sign > 0 ? 1 : 0);
        const long first = exponent_of(near) + 1, last = exponent_of(far) - plain_octaves;
        if (last - first < least_octaves || !std::all_of(whole.terms.begin(), whole.terms.end(), is_uniform)) return {};
        plan parts;
        for (const auto& [from, to] :
             {std::pair(near, scaled(Real(sign), first)), std::pair(scaled(Real(sign), last), far)}) {
            add(parts, part_of(whole, std::min(from, to), std::max(from, to)));
        }
        parts.push_back({whole.is_mapped()
                             ? piece<Real>{Real(-last), Real(-first), whole.terms, chart::logarithmic, whole.side}
                             : piece<Real>{Real(first), Real(last), whole.terms, chart::logarithmic, sign}});
        return parts;
    }

private:
    /// A piece with two fast waves becomes one piece for each harmonic of their product.
    void add(plan& pieces, piece<Real> part) {
        const bool has_two_waves = part.factor && part.factor->is_wave() && part.is_fast(wave_of_rank(part.terms, 1));
        if (has_two_waves && goal_ != goal::antiderivative && !settings_.order)
            return add_harmonics(pieces, std::move(part));
        pieces.push_back({std::move(part)});
    }

    [[gnu::cold]] void add_harmonics(plan& pieces, piece<Real> part) {
        if (weight_.harmonics().empty()) {
            if (part.is_wave_tail())
                throw verdict{status::invalid, "the weight has too many waves for an infinite range"};
            return pieces.push_back({std::move(part)});
        }
        for (const std::vector<weight_term<Real>>& harmonic : weight_.harmonics()) {
            const bool is_steady_tail = part.is_wave_tail() && !wave_of_rank<Real>(harmonic, 0);
            pieces.push_back({is_steady_tail ? reciprocal_tail(part.end(isinf(part.lower) ? 1 : 0), harmonic)
                                             : make_piece<Real>(part.lower, part.upper, harmonic)});
        }
    }

    void add_span(plan& pieces, const Real& from, const Real& to, term_list<Real> terms) {
        if (from != to) add(pieces, make_piece(std::min(from, to), std::max(from, to), terms));
    }

    static piece<Real> reciprocal_tail(const Real& start, term_list<Real> terms) {
        return {Real(0), 1 / abs(start), terms, chart::reciprocal, start < 0 ? -1 : 1};
    }

    /// A pole that is to be regularised stays inside a piece, where a series fixes its derivatives far better.
    bool is_cut(const weight_term<Real>& term, const Real& a, const Real& b) const {
        return term.kind == term_kind::power && a < term.point && term.point < b &&
               (term.is_integrable() || settings_.sense == sense::ordinary);
    }

    bool is_cut_by_weight(const Real& a, const Real& b) const {
        return std::any_of(terms_.begin(), terms_.end(), [&](const auto& term) { return is_cut(term, a, b); });
    }

    bool has_pole_at(const Real& point) const {
        return std::any_of(terms_.begin(), terms_.end(),
                           [&](const auto& term) { return !term.is_integrable() && term.point == point; });
    }

    /// The limits, the break points and the weight's real singularities, rising.
    std::vector<Real> cuts_of(const Real& a, const Real& b) const {
        std::vector<Real> cuts{a, b};
        const auto insert = [&](const Real& point) {
            const auto place = std::lower_bound(cuts.begin(), cuts.end(), point);
            if (place != cuts.end() && *place != point && a < point) cuts.insert(place, point);
        };
        for (const Real& point : settings_.break_points) {
            if (settings_.sense != sense::principal_value || !has_pole_at(point)) insert(rounded(point));
        }
        for (const weight_term<Real>& term : terms_) {
            if (is_cut(term, a, b)) insert(term.point);
        }
        return cuts;
    }

    /// One solve takes one singular point, and a width that the type can hold.
    void add_between_cuts(plan& pieces, const Real& lower, const Real& upper) {
        const Real *first = nullptr, *last = nullptr;
        for (const weight_term<Real>& term : terms_) {
            if (term.kind != term_kind::power || term.point < lower || upper < term.point) continue;
            if (!first || term.point < *first) first = &term.point;
            if (!last || *last < term.point) last = &term.point;
        }
        if (first == last && isfinite(upper - lower)) return add(pieces, make_piece(lower, upper, terms_));
        const Real &from = first == last ? lower : *first, &to = first == last ? upper : *last;
        Real middle = from / 2 + to / 2;
        while (has_pole_at(middle) && from < middle) middle = from / 3 + 2 * (middle / 3);
        if (!(from < middle && middle < to)) {
            throw verdict{status::not_converged, "two singular points are too close near " + describe_place(from)};
        }
        add_between_cuts(pieces, lower, middle);
        add_between_cuts(pieces, middle, upper);
    }

    /// A power of 2, or minus one, well beyond the cuts and the weight's singularities. Its reciprocal is exact.
    Real beyond_all(const std::vector<Real>& cuts, int side) const {
        Real farthest = Real(1) / 2;
        for (const Real& cut : cuts) farthest = isinf(cut) ? farthest : std::max<Real>(farthest, side * cut);
        for (const weight_term<Real>& term : terms_) {
            const Real width = term.kind == term_kind::pole_pair ? term.parameter : Real(0);
            farthest = std::max({farthest, Real(side * term.point), width});
        }
        const long exponent = exponent_of(farthest);
        Real start = scaled(Real(side), farthest == power_of_two<Real>(exponent - 1) ? exponent : exponent + 1);
        if (isfinite(Real(4 * start))) return start;
        throw verdict{status::not_converged, "the tail starts too near the largest number of this type: rescale x"};
    }

    /// Adds the line beyond `start`, and returns where the pieces before it are to end: there, or a little further.
    Real add_tail(plan& pieces, const Real& start) {
        if (wave_of_rank(terms_, 0)) return add_wave_tail(pieces, start), start;
        if (settings_.order) return pieces.push_back({reciprocal_tail(start, terms_)}), start;
        // Whole octaves leave so few choices that components share their pieces.
        const tail_survey<Real> survey(f_, terms_, start, goal_ == goal::component ? 1 : 0.25);
        if (survey.horizon()) return add_dying_tail(pieces, start, survey);
        constexpr int near_enough = 16;
        const Real scale = abs(survey.scale()) > near_enough * abs(start) ? survey.scale() : start;
        add_span(pieces, start, scale, terms_);
        pieces.push_back({reciprocal_tail(scale, terms_)});
        if (settings_.sense == sense::finite_part) pieces.back().part.factor = factor_at_infinity(survey.growth());
        return start;
    }

    /// Waves that are slow at the start would cancel if taken apart there, so the tail starts later.
    [[gnu::cold]] void add_wave_tail(plan& pieces, Real start) {
        const weight_term<Real>* second = wave_of_rank(terms_, 1);
        while (second && abs(start * second->parameter) < 1 && isfinite(Real(16 * start))) {
            add_span(pieces, start, 4 * start, terms_);
            start *= 4;
        }
        add_span(pieces, start, start * infinity<Real>(), terms_);
    }

    /// The first seventh is a piece of its own, since singularities off the axis are seldom far from 0.
    Real add_dying_tail(plan& pieces, const Real& start, const tail_survey<Real>& survey) {
        constexpr int ratio = 7;
        std::vector<Real> ends = survey.landmarks();
        ends.push_back(survey.horizon().value_or(start));
        const Real inner = abs(ends.front()) > ratio * abs(start) ? Real(ends.front() / ratio) : start;
        Real joint = abs(inner) > ratio * ratio * abs(start) ? start : inner;
        add_span(pieces, joint, inner, terms_);
        add_span(pieces, inner, ends.front(), terms_);
        // exp(-x) takes about so many nodes here, even times a function that is singular at 0.
        pieces.back().order = static_cast<std::size_t>(9 * precision_bits<Real>() / 10 + 8);
        for (std::size_t i = 1; i < ends.size(); ++i) add_span(pieces, ends[i - 1], ends[i], terms_);
        pieces.push_back(
            {.part = reciprocal_tail(ends.back(), terms_), .error = survey.remainder(), .next = remedy::none});
        return joint;
    }

    /// The power of u = 1/|x| that a growing tail has if the function is a whole power of x times a series in 1/x.
    [[gnu::cold]] const weight_term<Real>* factor_at_infinity(double growth) {
        weight_term<Real> factor{term_kind::power, Real(0), Real(-2)};
        for (const weight_term<Real>& term : terms_) {
            factor.parameter -= term.degree();
            if (term.kind == term_kind::power) factor.order += term.order;
        }
        factor.parameter -= round(factor.parameter + 1 + static_cast<Real>(growth));
        return factor.is_integrable() ? nullptr : weight_.keep(std::move(factor));
    }

    integrand<Real>& f_;
    prepared_weight<Real>& weight_;
    term_list<Real> terms_;
    const options<Real>& settings_;
    goal goal_;
};

}  // namespace antiquad::detail::adaptive
