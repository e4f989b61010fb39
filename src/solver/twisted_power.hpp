#pragma once
// The O(n) solve of F' = t^(exponent + i twist) log^k(t) g on [0, b], where g is a polynomial.

#include <antiquad/collocation/poles.hpp>

#include <utility>
#include <vector>

#include "bounds/piece.hpp"

namespace antiquad::detail {

/// The recurrence of `power_log_antiderivative` with a complex s = exponent + 1 + i twist and the point at y = -1.
/// The twist is not 0, so no divisor j + s is.
template <real_scalar Real>
class twisted_antiderivative {
public:
    /// `value_of` gives a constant of the term as a Real.
    template <std::invocable<expr> Convert>
    twisted_antiderivative(const piece_term& term, const Convert& value_of, const Real& b,
                           const chebyshev_series<Real>& g)
        : s_{value_of(term.exponent + 1), value_of(term.twist)},
          b_(b),
          is_sine_(term.is_sine),
          phi_(term.log_power + 1) {
        series right{g, chebyshev_series<Real>(g.size(), Real(0))};
        for (int k = term.log_power; k >= 0; --k) {
            right = phi_[k] = solved(std::move(right));
            for (Real& coefficient : right.real) coefficient *= -k;
            for (Real& coefficient : right.imaginary) coefficient *= -k;
        }
    }

    /// The integral of the term from 0 to t, and to b.
    Real operator()(const Real& t) const { return t == 0 ? Real(0) : at(t, 2 * t / b_ - 1); }
    Real integral() const { return at(b_, Real(1)); }

private:
    using complex = complex_number<Real>;
    struct series {
        chebyshev_series<Real> real;
        chebyshev_series<Real> imaginary;
    };

    Real at(const Real& t, const Real& y) const {
        using std::cos, std::exp, std::log, std::sin;
        const Real log_t = log(t);
        complex sum;
        for (std::size_t k = phi_.size(); k-- > 0;) {
            sum =
                sum * complex{log_t} + complex{evaluate_series(phi_[k].real, y), evaluate_series(phi_[k].imaginary, y)};
        }
        sum = sum * complex{cos(s_.imaginary * log_t), sin(s_.imaginary * log_t)};
        return exp(s_.real * log_t) * (is_sine_ ? sum.imaginary : sum.real);
    }

    /// (y + 1) phi' + s phi = r, from the top: c_j = (r_j - d_(j+1) - d_j) / (j + s), and d_(j-1) = d_(j+1) + 2 j c_j.
    /// At j = 0 the terms in d are halved.
    series solved(series r) const {
        complex d;
        complex d_above;
        for (std::size_t j = r.real.size(); j-- > 0;) {
            const Real index = Real(static_cast<long>(j));
            complex known = d + d_above;
            if (j == 0) known = {known.real / 2, known.imaginary / 2};
            const complex c =
                (complex{r.real[j], r.imaginary[j]} - known) * complex{s_.real + index, s_.imaginary}.reciprocal();
            r.real[j] = c.real;
            r.imaginary[j] = c.imaginary;
            d_above = d_above + complex{2 * index * c.real, 2 * index * c.imaginary};
            std::swap(d, d_above);
        }
        return r;
    }

    complex s_;
    Real b_;
    bool is_sine_;
    std::vector<series> phi_;
};

}  // namespace antiquad::detail
