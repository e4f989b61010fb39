#pragma once
// The number with which a generic callable is run once, so that it leaves its formula behind.

#include <antiquad/formula/trace_node.hpp>
#include <antiquad/scalar/multiprecision.hpp>

#include <cmath>
#include <concepts>
#include <string>
#include <utility>

namespace antiquad {
namespace detail {

/// Every bit of a number that is not negative, in hexadecimal.
template <real_scalar Real>
std::string exact_literal(const Real& size) {
    using std::frexp, std::isfinite, std::ldexp;
    if (!isfinite(size)) return size > 0 ? "inf" : "nan";
    int exponent = 0;
    Real rest = frexp(size, &exponent);
    std::string text = "0x0.0";
    for (exponent += 4; rest != 0;) {
        rest = ldexp(rest, 4);
        const int digit = static_cast<int>(rest);
        text += "0123456789abcdef"[digit];
        rest -= digit;
    }
    return text + 'p' + std::to_string(exponent);
}

template <class>
inline constexpr bool can_branch_on_trace = false;

}  // namespace detail

namespace formula {

/// Stands for a value that is not known yet. Numbers convert to it exactly, so traced(1) / 3 is a third.
class traced {
public:
    traced() : traced(0) {}
    explicit traced(detail::trace_node::link step) : step_(std::move(step)) {}

    template <std::integral Integer>
    traced(Integer value) : traced(signed_number(std::to_string(value))) {}
    template <real_scalar Real>
    traced(const Real& value)
        : traced(signed_number(value < 0 ? '-' + detail::exact_literal<Real>(-value) : detail::exact_literal(value))) {}
    /// One of Boost's expression templates, at its own precision.
    template <class Expression>
    requires real_scalar<typename Expression::result_type> traced(const Expression& value)
        : traced(typename Expression::result_type(value)) {}
    template <class Complex>
    requires(!real_scalar<Complex> && real_scalar<typename Complex::value_type> && requires(Complex z) { z.imag(); })
        traced(const Complex& value)
        : traced(traced(value.real()) + traced(value.imag()) * call("i")) {}

    /// The function or constant of that name, as formulas in text have it.
    template <std::convertible_to<traced>... Arguments>
    static traced call(const std::string& name, const Arguments&... arguments) {
        return traced(detail::make_trace(detail::trace_node::kind::call, name, {traced(arguments).step_...}));
    }

    const detail::trace_node::link& step() const { return step_; }

    friend traced operator+(const traced& a) { return a; }
    friend traced operator-(const traced& a) { return call("-", a); }
    friend traced operator+(const traced& a, const traced& b) { return call("+", a, b); }
    friend traced operator-(const traced& a, const traced& b) { return call("-", a, b); }
    friend traced operator*(const traced& a, const traced& b) { return call("*", a, b); }
    friend traced operator/(const traced& a, const traced& b) { return call("/", a, b); }
    traced& operator+=(const traced& other) { return *this = *this + other; }
    traced& operator-=(const traced& other) { return *this = *this - other; }
    traced& operator*=(const traced& other) { return *this = *this * other; }
    traced& operator/=(const traced& other) { return *this = *this / other; }

private:
    static traced signed_number(const std::string& text) {
        if (text.starts_with('-')) return -signed_number(text.substr(1));
        return traced(detail::make_trace(detail::trace_node::kind::number, text));
    }

    detail::trace_node::link step_;
};

/// A comparison of traced values. It holds for some x and not for others, so it is no bool: pass it to if_else.
struct condition {
    traced indicator;

    template <class Use = void>
    operator bool() const {
        static_assert(detail::can_branch_on_trace<Use>,
                      "antiquad: an if or ?: on x cannot be traced; write if_else(x < 1, a, b)");
        return false;
    }
};

inline condition operator<(const traced& a, const traced& b) { return {traced::call("<", a, b)}; }
inline condition operator<=(const traced& a, const traced& b) { return {traced::call("<=", a, b)}; }
inline condition operator>(const traced& a, const traced& b) { return b < a; }
inline condition operator>=(const traced& a, const traced& b) { return b <= a; }
inline condition operator==(const traced& a, const traced& b) { return {traced::call("==", a, b)}; }
inline condition operator!=(const traced& a, const traced& b) { return {traced::call("!=", a, b)}; }
inline condition operator&&(const condition& a, const condition& b) {
    return {traced::call("&&", a.indicator, b.indicator)};
}
inline condition operator||(const condition& a, const condition& b) {
    return {traced::call("||", a.indicator, b.indicator)};
}
inline condition operator!(const condition& a) { return {traced::call("!", a.indicator)}; }

/// The branch that is not taken needs no value.
inline traced if_else(const condition& test, const traced& then, const traced& otherwise) {
    return traced::call("if", test.indicator, then, otherwise);
}

/// The integral of f from a to b as a part of an integrand. f, a and b may use the variables outside it.
template <std::invocable<traced> Function>
traced integral(Function&& f, const traced& a, const traced& b) {
    const traced variable(detail::make_trace(detail::trace_node::kind::variable, ""));
    return traced::call("integral", variable, f(traced(variable)), a, b);
}

}  // namespace formula
}  // namespace antiquad
