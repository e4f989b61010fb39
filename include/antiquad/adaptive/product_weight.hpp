#pragma once
// The weight of the product rule on one piece: what is declared, and what has been found at the ends.

#include <antiquad/adaptive/end_law.hpp>
#include <antiquad/adaptive/moments.hpp>
#include <antiquad/adaptive/product_grid.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace antiquad::detail::adaptive {

template <real_scalar Real>
class product_weight {
public:
    /// An integral over [0, 1], for to_piece.
    struct sum {
        Real value;
        Real mass;       ///< About the integral of the weight's size.
        Real roundings;  ///< The value errs by so many epsilons of mass times the largest sample.
    };

    struct end_check {
        Real misfit;  ///< The greatest, less the rounding of a power.
        Real error;   ///< What the misfits may do to the integral, against the mass.
    };

    /// Whether the piece's factor has moments here: it is absent, a power at an end, or a simple pole inside.
    static bool covers(const piece<Real>& part) {
        const weight_term<Real>* term = part.factor;
        if (!term || is_simple_pole(part)) return true;
        return part.ends_at(*term) && term->is_integrable() && term->order <= max_end_logs;
    }

    product_weight(const piece<Real>& part, integrand<Real>& f) : part_(part), f_(f), has_pole_(is_simple_pole(part)) {
        if (!part.factor) return;
        // A second law would need the moments of a product, which are at hand only for two plain powers.
        ends_[0].is_examined = ends_[1].is_examined = true;
        if (has_pole_) return;
        end& declared = ends_[part.factor->point == part.lower ? 0 : 1];
        declared.law = {part.factor->parameter, part.factor->order};
        declared.is_declared = true;
    }

    bool is_plain() const { return !part_.factor && !has_found_a_law(); }
    bool has_found_a_law() const { return ends_[0].is_found() || ends_[1].is_found(); }
    bool has_refused_a_law() const { return has_refused_a_law_; }

    /// Whether much of the weight lies at an end near which nodes are rounded.
    bool is_singular_off_zero() const {
        return (ends_[0].law.exponent < 0 && part_.lower != 0) || (ends_[1].law.exponent < 0 && part_.upper != 0);
    }

    /// A power of 2 from the end, so that 1 + t and the like are exact, and about epsilon of the width.
    sample<Real> first_probe(std::size_t which) {
        const long depth = precision_bits<Real>() - exponent_of(width_);
        ends_[which].first.depth = std::min(depth, greatest_depth(f_, part_, which));
        return node_near(part_, which, ends_[which].first.depth);
    }

    void note_first_probe(std::size_t which, const sample<Real>& taken) {
        ends_[which].first.value = f_.regular_part(part_, taken);
    }

    /// Takes a few samples, once for each end. True if the weight has changed.
    bool seek_law(std::size_t which) {
        end& here = ends_[which];
        if (std::exchange(here.is_examined, true)) return false;
        std::vector<end_probe<Real>> probes{here.first};
        const auto law = end_law_search<Real>(f_, part_, which, probes).run();
        if (!law) return false;
        if (const end_law<Real>& other = ends_[1 - which].law; !other.is_smooth() && other.logs + law->logs > 0) {
            has_refused_a_law_ = true;
            return false;
        }
        here.law = *law;
        here.probes = std::move(probes);
        here.is_exact = f_.is_exact_near(part_, part_.end(which));
        for (end_probe<Real>& probe : here.probes) law->divide(probe.value, power_of_two<Real>(-probe.depth));
        return true;
    }

    /// The integrand over the weight.
    Real smooth_part(const sample<Real>& at) const {
        Real value = f_.regular_part(part_, at);
        for (std::size_t which = 0; which < 2; ++which) {
            if (ends_[which].is_found()) ends_[which].law.divide(value, distance(which, at));
        }
        return value;
    }

    void smooth_parts(std::span<const sample<Real>> nodes, std::vector<Real>& values) const {
        values.resize(nodes.size());
        for (std::size_t j = 0; j < nodes.size(); ++j) values[j] = nodes[j].value;
        if (f_.has_cofactor(part_)) {
            for (std::size_t j = 0; j < nodes.size(); ++j) values[j] = f_.regular_part(part_, nodes[j]);
        }
        for (std::size_t which = 0; which < 2; ++which) {
            if (!ends_[which].is_found()) continue;
            for (std::size_t j = 0; j < nodes.size(); ++j)
                ends_[which].law.divide(values[j], distance(which, nodes[j]));
        }
    }

    sum integrate(const chebyshev_series<Real>& g) const {
        sum total{Real(0), Real(1), Real(6)};
        if (is_plain()) {
            for (std::size_t k = g.size(); k >= 2; k -= 2)
                total.value += g[k - 2] / (1 - static_cast<long>((k - 2) * (k - 2)));
            return total;
        }
        const bool is_mirrored = !has_pole_ && (ends_[0].law.is_smooth() || ends_[1].law.logs > 0);
        std::vector<Real> moments(g.size());
        if (has_pole_) {
            total.mass =
                cauchy_moments<Real>(moments, part_.factor->point - part_.lower, part_.upper - part_.factor->point);
        } else {
            const end &near = ends_[is_mirrored ? 1 : 0], &far = ends_[is_mirrored ? 0 : 1];
            const Real s = near.is_declared ? part_.factor->primitive_exponent() : Real(near.law.exponent + 1);
            const Real shift = near.law.logs > 0 ? Real(log(width_)) : Real(0);
            total.mass = jacobi_moments<Real>(moments, s, far.law.exponent + 1, near.law.logs, shift);
            total.roundings += s + 2 * near.law.logs + (far.law.is_smooth() ? 0 : 8);
        }
        for (std::size_t k = g.size(); k-- > 0;) {
            if (is_mirrored && k % 2 == 1) moments[k] = -moments[k];
            total.value += g[k] * moments[k];
        }
        if (part_.factor && part_.factor->odd && ends_[1].is_declared) total.value = -total.value;
        return total;
    }

    /// From an integral over [0, 1] to one over the piece.
    Real to_piece(Real value) const {
        if (has_pole_) return value;
        if (part_.factor) {
            const Real s = part_.factor->primitive_exponent();
            const Real lost = (part_.factor->parameter - (s - 1)) + part_.factor->rest;
            return times_power<Real>(lost == 0 ? value : Real(value * (1 + lost * log(width_))), width_, s);
        }
        Real scale = width_;
        for (const end& here : ends_) scale *= power(width_, here.law.exponent);
        return value * scale;
    }

    /// A bound on the part of the mass that lies between an end and `offset` of the width.
    Real share_of_end_node(const Real& offset) const {
        const double octaves = -log2_magnitude(offset);
        return std::max(share_within(ends_[0], octaves), share_within(ends_[1], octaves));
    }

    /// Compares g, which is `at_end` at an end, with the samples near it. Each vouches for the stretch up to the one
    /// before it, and the first for that up to the grid's nearest node, at `offset`.
    end_check check_end(std::size_t which, const chebyshev_series<Real>& g, const Real& at_end,
                        const Real& offset) const {
        const end& here = ends_[which];
        const end_law<Real>& other = ends_[1 - which].law;
        const int side = which == 0 ? -1 : 1;
        const auto smooth = [&](Real value, const Real& t) -> Real {
            if (ends_[1 - which].is_found()) other.divide(value, width_ - t);
            return value;
        };
        if (!here.is_found()) {
            const Real misfit = abs(smooth(here.first.value, power_of_two<Real>(-here.first.depth)) - at_end);
            if (!isfinite(misfit)) return {infinity<Real>(), infinity<Real>()};
            return {misfit, part_.factor ? Real(2 * misfit) : Real(misfit * 16 * offset)};
        }
        end_check found{Real(0), Real(0)};
        const double top = log2_magnitude(width_), s = static_cast<double>(here.law.exponent) + 1;
        double vouched = -log2_magnitude(offset);
        for (const end_probe<Real>& probe : here.probes) {
            const Real t = power_of_two<Real>(-probe.depth), y = side * (1 - 2 * t / width_);
            const Real misfit = abs(smooth(probe.value, t) - (y == side ? at_end : evaluate_in_pairs(g, y)));
            if (!isfinite(misfit)) return {infinity<Real>(), infinity<Real>()};
            // A function that takes its power as exp(p log t) rounds the more, the deeper it goes.
            const Real rounding = epsilon<Real>() * abs(at_end);
            found.misfit = std::max<Real>(found.misfit, misfit - rounding * std::abs(probe.depth));
            found.error += 2 * misfit * share_within(here, vouched);
            vouched = top + static_cast<double>(probe.depth);
            if (&probe != &here.probes.back()) continue;
            // Beyond the last one, an error in the exponent goes on growing.
            const double growth = 2 * (here.law.logs + 1) / (s * vouched);
            found.error += (misfit + rounding) * share_within(here, vouched) * static_cast<Real>(growth);
        }
        return found;
    }

private:
    struct end {
        end_law<Real> law;
        bool is_declared = false;
        bool is_examined = false;
        bool is_exact = false;                ///< The function is told its exact distance from this end.
        end_probe<Real> first{};              ///< Of the regular part.
        std::vector<end_probe<Real>> probes;  ///< Of the regular part over a law that was found.

        bool is_found() const { return !probes.empty(); }
    };

    /// From an end to the very number that the function was given for a node.
    Real distance(std::size_t which, const sample<Real>& at) const {
        const Real t = at.u - part_.end(which);
        return ends_[which].is_exact ? Real(abs(t + at.low)) : Real(abs(t));
    }

    static bool is_simple_pole(const piece<Real>& part) {
        const weight_term<Real>* term = part.factor;
        return part.is_hypersingular() && !part.ends_at(*term) && term->odd && term->order == 0 &&
               term->primitive_exponent() == 0;
    }

    /// Within 2^-octaves of the width, t^(s - 1) log^k t has at most t^s (1 + |log t|)^k of its mass.
    static Real share_within(const end& here, double octaves) {
        double fall = octaves * std::min(1.0, static_cast<double>(here.law.exponent) + 1);
        if (here.law.logs > 0) fall -= here.law.logs * std::log2(1 + octaves);
        return power_of_two<Real>(-static_cast<long>(std::max(fall, 0.0)));
    }

    const piece<Real>& part_;
    integrand<Real>& f_;
    Real width_ = part_.width();
    bool has_pole_;
    bool has_refused_a_law_ = false;
    std::array<end, 2> ends_;
};

}  // namespace antiquad::detail::adaptive
