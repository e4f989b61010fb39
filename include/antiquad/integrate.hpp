#pragma once

#include <antiquad/adaptive/components.hpp>
#include <antiquad/adaptive/quick_end_rule.hpp>
#include <antiquad/adaptive/request.hpp>
#include <antiquad/result.hpp>
#include <antiquad/scalar/multiprecision.hpp>
#include <antiquad/weight.hpp>

#include <mutex>
#include <type_traits>
#include <vector>

namespace antiquad {
namespace detail {

/// A complex type of run-time precision keeps a default for each thread, apart from that of its real type.
template <class Value>
concept has_thread_precision = requires {
    Value::backend_type::thread_default_precision();
};

template <real_scalar Real, class Value, integrand_of<Real> Function>
result<Real, Value> integrate_composite(adaptive::term_list<Real> terms, Function& f, const Real& a, const Real& b,
                                        const options<Real>& settings) {
    Value shape{};
    std::once_flag has_shape;
    unsigned digits = 0;
    if constexpr (has_thread_precision<Value>) digits = Value::thread_default_precision();
    adaptive::shared_samples<Real> samples([&](const Real& x, const Real& to_mark, std::vector<Real>& parts) {
        if constexpr (has_thread_precision<Value>) Value::thread_default_precision(digits);
        const Value value = call_integrand(f, x, to_mark);
        std::call_once(has_shape, [&] { shape = value; });
        adaptive::flatten(value, parts);
    });
    auto found = adaptive::integrate_components(samples, takes_distance<Function, Real>, terms, a, b, settings);
    std::vector<Real> parts;
    adaptive::flatten(shape, parts);
    found.value.resize(parts.size(), found.error == 0 ? Real(0) : adaptive::not_a_number<Real>());
    adaptive::refill(shape, found.value.data());
    return {std::move(shape), found.error, found.evaluations, found.status, found.message};
}

template <real_scalar Real, integrand_of<Real> Function>
result<Real, integral_type<Function, Real>> integrate_terms(adaptive::term_list<Real> terms, Function& f, const Real& a,
                                                            const Real& b, const options<Real>& settings,
                                                            std::size_t spent = 0) {
    using value = integral_type<Function, Real>;
    constexpr bool has_same_parts = std::same_as<typename component<value>::type, Real>;
    static_assert(has_same_parts, "antiquad: give the limits the type of the parts of the complex or vector value");
    if constexpr (std::same_as<value, Real>) {
        auto sampled = [&f](const Real& x, const Real& to_mark) { return call_integrand(f, x, to_mark); };
        const auto erased = adaptive::erase<Real>(sampled, takes_distance<Function, Real>);
        adaptive::request<Real> asked(erased, terms, a, b, settings, adaptive::goal::integral);
        asked.count(spent);
        return asked.run();
    } else if constexpr (has_same_parts) {
        return integrate_composite<Real, value>(terms, f, a, b, settings);
    } else {
        return {};
    }
}

/// The type of a computation whose lower limit is a whole number or an expression: that of a limit which has one,
/// or else the real type that f returns for a double.
template <class Function, class Lower, class Upper>
auto computing_type() {
    using lower = typename evaluated<Lower>::type;
    using upper = typename evaluated<Upper>::type;
    if constexpr (!std::integral<lower>) {
        return std::type_identity<lower>();
    } else if constexpr (!std::integral<upper>) {
        return std::type_identity<upper>();
    } else if constexpr (integrand_of<Function, double>) {
        using returned = typename component<typename evaluated<returned_by<Function, double>>::type>::type;
        return std::type_identity<std::conditional_t<std::integral<returned>, double, returned>>();
    } else {
        return std::type_identity<void>();
    }
}

template <class Function, class Lower, class Upper>
using computing_type_of = typename decltype(computing_type<Function, Lower, Upper>())::type;

template <class Value>
inline constexpr bool is_weight = false;
template <class Real>
inline constexpr bool is_weight<weight<Real>> = true;

}  // namespace detail

/// The integral of f from a to b, in the type of a. A limit may be infinite, and b may be less than a.
/// f may return a real number, a complex one, or a vector of either.
///
/// f is not called at a limit or a break point. Bad arguments give status::invalid; an exception from f passes
/// through. Safe to call from several threads at once, and from within an integrand.
template <real_scalar Real, integrand_of<Real> Function>
[[nodiscard]] result<Real, detail::integral_type<Function, Real>> integrate(
    Function&& f, const Real& a, const std::type_identity_t<Real>& b,
    const std::type_identity_t<options<Real>>& settings = {}) {
    return detail::integrate_terms<Real>({}, f, a, b, settings);
}

/// The integral of factor(x) g(x) from a to b, where only g is sampled. It is cheapest where g is smooth.
template <real_scalar Real, integrand_of<Real> Function>
[[nodiscard]] result<Real, detail::integral_type<Function, Real>> integrate(
    const weight<Real>& factor, Function&& g, const std::type_identity_t<Real>& a, const std::type_identity_t<Real>& b,
    const std::type_identity_t<options<Real>>& settings = {}) {
    const detail::adaptive::term_list<Real> terms = detail::adaptive::terms_of(factor);
    std::size_t spent = 0;
    if constexpr (std::floating_point<detail::integral_type<Function, Real>> &&
                  !detail::takes_distance<Function, Real>) {
        if (auto quick = detail::adaptive::try_end_rule(terms, g, a, b, settings, spent)) return *std::move(quick);
    }
    return detail::integrate_terms(terms, g, a, b, settings, spent);
}

// The same two for a function that returns an expression template. They differ only in the compiler's warning.
#define ANTIQUAD_MAY_DANGLE \
    nodiscard, deprecated("give the function a return type, as in -> Real: its expression may refer to dead locals")

template <real_scalar Real, integrand_of<Real> Function>
requires detail::returns_lazily<Function, Real>
[[ANTIQUAD_MAY_DANGLE]] result<Real, detail::integral_type<Function, Real>> integrate(
    Function&& f, const Real& a, const std::type_identity_t<Real>& b,
    const std::type_identity_t<options<Real>>& settings = {}) {
    return detail::integrate_terms<Real>({}, f, a, b, settings);
}

template <real_scalar Real, integrand_of<Real> Function>
requires detail::returns_lazily<Function, Real>
[[ANTIQUAD_MAY_DANGLE]] result<Real, detail::integral_type<Function, Real>> integrate(
    const weight<Real>& factor, Function&& g, const std::type_identity_t<Real>& a, const std::type_identity_t<Real>& b,
    const std::type_identity_t<options<Real>>& settings = {}) {
    return detail::integrate_terms(detail::adaptive::terms_of(factor), g, a, b, settings);
}

#undef ANTIQUAD_MAY_DANGLE

/// With a lower limit that is a whole number, as in integrate(f, 0, 1). The type is that of b, or that which f returns.
template <class Function, class Lower, class Upper, class Real = detail::computing_type_of<Function, Lower, Upper>>
requires(!real_scalar<Lower> && !detail::is_weight<std::remove_cvref_t<Function>>)
    [[nodiscard]] auto integrate(Function&& f, const Lower& a, const Upper& b,
                                 const options<std::conditional_t<real_scalar<Real>, Real, double>>& settings = {}) {
    static_assert(real_scalar<Real>, "antiquad: write the limits as Real(a), Real(b) for a binary floating type Real");
    if constexpr (real_scalar<Real>) {
        return integrate(f, Real(a), Real(b), settings);
    } else {
        return result<double>{};
    }
}

/// With a relative tolerance in place of the options, as Boost.Math takes it.
template <class Function, class Lower, class Upper, real_scalar Tolerance>
requires(!detail::is_weight<std::remove_cvref_t<Function>>)
    [[nodiscard]] auto integrate(Function&& f, const Lower& a, const Upper& b, const Tolerance& relative_tolerance) {
    using Real = detail::computing_type_of<Function, Lower, Upper>;
    return integrate(f, a, b, {.relative_tolerance = static_cast<Real>(relative_tolerance)});
}

template <real_scalar Real, integrand_of<Real> Function, real_scalar Tolerance>
[[nodiscard]] auto integrate(const weight<Real>& factor, Function&& g, const std::type_identity_t<Real>& a,
                             const std::type_identity_t<Real>& b, const Tolerance& relative_tolerance) {
    return integrate(factor, g, a, b, {.relative_tolerance = static_cast<Real>(relative_tolerance)});
}

}  // namespace antiquad
