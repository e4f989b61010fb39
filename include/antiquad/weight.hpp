#pragma once

#include <antiquad/adaptive/weight_term.hpp>

#include <utility>
#include <vector>

namespace antiquad {

template <real_scalar Real>
class weight;

namespace detail::adaptive {

template <real_scalar Real>
term_list<Real> terms_of(const weight<Real>& factor) {
    return factor.terms_;
}

}  // namespace detail::adaptive

/// The difficult factor of an integrand, declared so that it is integrated exactly and only the rest is sampled.
/// Weights multiply. A singular point may be a limit, lie between the limits, or lie outside them, however near.
template <real_scalar Real>
class weight {
public:
    /// The weight 1.
    weight() = default;

    /// |x - point|^exponent.
    static weight power(const Real& point, const Real& exponent) { return weight({kind::power, point, exponent}); }

    /// log^count |x - point|, for count >= 0.
    static weight log(const Real& point, int count = 1) { return weight({kind::power, point, Real(0), count}); }

    /// 1 / (x - point)^order.
    static weight pole(const Real& point, int order = 1) {
        return weight({kind::power, point, -Real(order), 0, order % 2 != 0});
    }

    /// 1 / ((x - real)^2 + imaginary^2)^order, for order >= 0.
    static weight pole_pair(const Real& real, const Real& imaginary, int order = 1) {
        if (imaginary == 0) return power(real, -2 * Real(order));
        return weight({kind::pole_pair, real, imaginary < 0 ? Real(-imaginary) : imaginary, order});
    }

    /// cos(frequency x).
    static weight cosine(const Real& frequency) { return weight({kind::cosine, Real(0), frequency}); }

    /// sin(frequency x).
    static weight sine(const Real& frequency) { return weight({kind::sine, Real(0), frequency}); }

    friend weight operator*(weight left, const weight& right) {
        left.terms_.insert(left.terms_.end(), right.terms_.begin(), right.terms_.end());
        return left;
    }

private:
    using kind = detail::adaptive::term_kind;
    using term = detail::adaptive::weight_term<Real>;
    friend detail::adaptive::term_list<Real> detail::adaptive::terms_of<Real>(const weight& factor);

    explicit weight(term only) : terms_{std::move(only)} {}

    std::vector<term> terms_;  ///< As they were given. They are combined at the precision of each integration.
};

}  // namespace antiquad
