#pragma once
// The callables that the integrators take, and the values that they may return.

#include <antiquad/scalar/traits.hpp>

#include <cmath>
#include <concepts>
#include <functional>
#include <type_traits>
#include <utility>

namespace antiquad {

/// Takes x, or x and its distance to the nearest limit or break point, and returns a number.
template <class Function, class Real>
concept integrand_of = std::invocable<Function&, const Real&> || std::invocable<Function&, const Real&, const Real&>;

/// As a parameter, takes any callable and leaves Real to be deduced from the other arguments.
/// Give a lambda the return type Real: an expression template would outlive the values that it refers to.
template <real_scalar Real>
using real_function = std::type_identity_t<std::function<Real(const Real&)>>;

/// Marks a function of two arguments as taking Boost.Math's second one: the nearest limit or break point less x.
/// That is negative just above a lower limit, and positive just below an upper one.
template <class Function>
struct signed_distance {
    explicit signed_distance(Function f) : function(std::move(f)) {}

    template <class Real>
    auto operator()(const Real& x, const Real& to_limit) -> std::invoke_result_t<Function&, const Real&, const Real&> {
        return function(x, to_limit);
    }

    template <class Real>
    auto operator()(const Real& x, const Real& to_limit) const
        -> std::invoke_result_t<const Function&, const Real&, const Real&> {
        return function(x, to_limit);
    }

    Function function;
};

namespace detail {

template <class Function>
inline constexpr bool has_signed_distance = false;
template <class Function>
inline constexpr bool has_signed_distance<signed_distance<Function>> = true;

template <class Function, class Real>
concept takes_distance = !std::invocable<Function&, const Real&>;

/// One of Boost's expression templates, which refers to its operands.
template <class Value>
concept lazy_expression = requires {
    typename Value::result_type;
    typename Value::tag_type;
};

template <class Value>
struct evaluated {
    using type = Value;
};
template <lazy_expression Value>
struct evaluated<Value> {
    using type = typename Value::result_type;
};

template <class Function, class Real>
using returned_by = std::remove_cvref_t<
    typename std::conditional_t<takes_distance<Function, Real>, std::invoke_result<Function&, const Real&, const Real&>,
                                std::invoke_result<Function&, const Real&>>::type>;

template <class Function, class Real>
concept returns_lazily = lazy_expression<returned_by<Function, Real>>;

/// Boost's real numbers have real() and imag() too, but are their own value_type.
template <class Value>
concept complex_value = requires(const Value& z) {
    z.real();
    z.imag();
    requires !std::same_as<typename Value::value_type, Value>;
    requires !requires { z.size(); };
};

template <class Value>
concept vector_value = requires(Value& v) {
    v[v.size()];
};

/// The type of the integral: a complex or vector type as it is returned, and otherwise Real.
template <class Function, class Real, class Value = typename evaluated<returned_by<Function, Real>>::type>
using integral_type = std::conditional_t<complex_value<Value> || vector_value<Value>, Value, Real>;

/// The real type inside a complex or vector type.
template <class Value>
struct component {
    using type = Value;
};
template <class Value>
requires complex_value<Value> || vector_value<Value>
struct component<Value> : component<typename Value::value_type> {
};

/// f at x, in whichever form it takes. `to_mark` is the nearest limit or break point less x.
template <real_scalar Real, integrand_of<Real> Function>
integral_type<Function, Real> call_integrand(Function& f, const Real& x, [[maybe_unused]] const Real& to_mark) {
    using std::abs;
    using value = integral_type<Function, Real>;
    if constexpr (!takes_distance<Function, Real>) {
        return value(f(x));
    } else if constexpr (has_signed_distance<std::remove_cvref_t<Function>>) {
        return value(f(x, to_mark));
    } else {
        const Real distance = abs(to_mark);
        return value(f(x, distance));
    }
}

}  // namespace detail
}  // namespace antiquad
