#pragma once
// A product of weights, rewritten at the working precision so that each solve meets one difficulty.

#include <antiquad/adaptive/weight_term.hpp>

#include <algorithm>
#include <cstddef>
#include <forward_list>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

/// Owns the terms that pieces point to.
template <real_scalar Real>
class prepared_weight {
public:
    using term = weight_term<Real>;

    explicit prepared_weight(term_list<Real> declared) {
        terms_.reserve(declared.size());
        for (const term& next : declared) merge(next, declared);
        if (terms_.size() > 1) cancel_zeros();
    }

    term_list<Real> terms() const { return terms_; }

    /// Weights with one wave or none, whose sum is this one. Empty if there would be too many.
    const std::vector<std::vector<term>>& harmonics() {
        if (!is_expanded_) expand();
        return harmonics_;
    }

    /// A term that lasts as long as the others.
    const term* keep(term extra) { return &extras_.emplace_front(std::move(extra)); }

private:
    static constexpr std::size_t max_harmonics = 512;

    /// Adds sign times the parameter of `other` to that of `sum`, in two words.
    static void add_parameter(term& sum, const term& other, int sign) {
        compensated_sum<Real> total;
        for (const Real* word : {&std::as_const(sum).parameter, &std::as_const(sum).rest}) total.add(*word);
        for (const Real* word : {&other.parameter, &other.rest}) total.add(sign * *word);
        sum.parameter = total.value();
        sum.rest = total.rest();
    }

    /// Sets the parameter of `sum` to that of the powers at its point. They may cancel to any depth, so exact sums of
    /// neighbours carry the value to the last word, and leave in the others only what that cannot hold.
    static void sum_exponents(term& sum, term_list<Real> declared) {
        std::vector<Real> words;
        for (const term& next : declared) {
            if (next.kind != term_kind::power || next.point != sum.point) continue;
            words.push_back(rounded(next.parameter));
            words.push_back(rounded<Real>(next.parameter - words.back()));
        }
        for (std::size_t sweep = 0; sweep < words.size(); ++sweep) {
            for (std::size_t i = 1; i < words.size(); ++i) {
                compensated_sum<Real> pair;
                pair.add(words[i - 1]);
                pair.add(words[i]);
                words[i] = pair.value();
                words[i - 1] = pair.rest();
            }
        }
        sum.parameter = words.back();
        sum.rest = words[words.size() - 2];
    }

    /// Terms that are singular at the same place become one, so that one solve takes them all.
    void merge(term next, term_list<Real> declared) {
        if (next.kind == term_kind::pole_pair && next.order == 0) return;
        const auto same = std::find_if(terms_.begin(), terms_.end(), [&](const term& held) {
            return held.kind == next.kind && next.is_singular() && held.point == next.point &&
                   (next.kind == term_kind::power || held.parameter == next.parameter);
        });
        if (same != terms_.end()) {
            if (next.kind == term_kind::power) sum_exponents(*same, declared);
            same->order += next.order;
            same->odd = same->odd != next.odd;
            return;
        }
        if (bits_of(next.parameter) != precision_bits<Real>()) {
            const Real given = std::exchange(next.parameter, rounded(next.parameter));
            next.rest = rounded<Real>(given - next.parameter);
        }
        terms_.push_back(std::move(next));
    }

    /// Where other terms vanish at a pole, as in sin(x) / x, their zeros raise its exponent and a divisor makes up.
    [[gnu::cold]] void cancel_zeros() {
        for (std::size_t i = 0, count = terms_.size(); i < count; ++i) {
            if (terms_[i].is_integrable()) continue;
            const Real point = terms_[i].point;
            int zeros = 0;
            for (const term& other : terms_) zeros += other.zeros_at(point);
            if (zeros <= 0) continue;
            add_parameter(terms_[i], {term_kind::power, point, Real(zeros)}, 1);
            terms_[i].odd = terms_[i].odd != (zeros % 2 == 1);
            terms_.push_back({term_kind::divisor, point, Real(0), zeros, zeros % 2 == 1});
        }
    }

    struct harmonic {
        term wave;
        Real amplitude;
    };

    /// sum += held times wave, from 2 cos a cos b = cos(a + b) + cos(a - b) and its kin.
    static void add_product(std::vector<harmonic>& sum, const harmonic& held, const term& wave) {
        const bool held_is_sine = held.wave.kind == term_kind::sine, is_sine = wave.kind == term_kind::sine;
        for (const int sign : {1, -1}) {
            harmonic next{held.wave, held.amplitude / 2};
            next.wave.kind = held_is_sine == is_sine ? term_kind::cosine : term_kind::sine;
            add_parameter(next.wave, wave, sign);
            if (is_sine) next.amplitude *= held_is_sine ? -sign : sign;
            if (next.wave.parameter < 0) {
                next.wave.parameter *= -1;
                next.wave.rest *= -1;
                if (next.wave.kind == term_kind::sine) next.amplitude *= -1;
            }
            const auto same = std::find_if(sum.begin(), sum.end(), [&](const harmonic& other) {
                return other.wave.parameter == next.wave.parameter && other.wave.rest == next.wave.rest;
            });
            if (same != sum.end()) {
                same->amplitude += next.amplitude;
            } else if (next.wave.kind == term_kind::cosine || next.wave.parameter != 0) {
                sum.push_back(std::move(next));
            }
        }
    }

    [[gnu::cold]] void expand() {
        is_expanded_ = true;
        std::vector<term> steady;
        std::vector<harmonic> sum{{{term_kind::cosine, Real(0), Real(0)}, Real(1)}};
        for (const term& next : terms_) {
            if (!next.oscillates()) {
                steady.push_back(next);
                continue;
            }
            for (const harmonic& held : std::exchange(sum, {})) add_product(sum, held, next);
            if (sum.size() > max_harmonics) return;
        }
        for (const harmonic& part : sum) {
            if (part.amplitude == 0) continue;
            std::vector<term>& terms = harmonics_.emplace_back(steady);
            terms.push_back({term_kind::constant, Real(0), part.amplitude});
            if (part.wave.oscillates()) terms.push_back(part.wave);
        }
    }

    std::vector<term> terms_;
    std::vector<std::vector<term>> harmonics_;
    std::forward_list<term> extras_;
    bool is_expanded_ = false;
};

}  // namespace antiquad::detail::adaptive
