#include "python/sampling.hpp"

#include <antiquad/integrate.hpp>

#include <algorithm>
#include <boost/multiprecision/gmp.hpp>

namespace antiquad::python {
namespace {

using real = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<0>, boost::multiprecision::et_off>;

/// Rounded to the working precision, unless it is to stay exact.
real from_binary(const binary_number& number, bool stays_exact = false) {
    real x;
    mpfr_ptr data = x.backend().data();
    if (stays_exact) mpfr_set_prec(data, std::max<long>(mpfr_get_prec(data), 4 * std::ssize(number.first)));
    mpfr_set_str(data, number.first.c_str(), 16, MPFR_RNDN);
    mpfr_mul_2si(data, data, number.second, MPFR_RNDN);
    return x;
}

binary_number to_binary(const real& x) {
    if (!isfinite(x)) return {isnan(x) ? "nan" : x > 0 ? "inf" : "-inf", 0};
    if (x == 0) return {"0", 0};
    boost::multiprecision::mpz_int mantissa;
    const long exponent = mpfr_get_z_2exp(mantissa.backend().data(), x.backend().data());
    return {(x < 0 ? "-" : "") + boost::multiprecision::mpz_int(abs(mantissa)).str(0, std::ios::hex), exponent};
}

/// The point at `distance` from the limit that is nearer to x, with no rounding.
real exact_point(const real& x, const real& distance, const real& a, const real& b) {
    constexpr long most_extra_precisions = 100;  // Enough for a power of -0.99.
    const bool is_near_a = isfinite(a) && (!isfinite(b) || abs(x - a) <= abs(x - b));
    const real& limit = is_near_a ? a : b;
    if (!isfinite(limit) || distance == 0 || !(16 * distance < abs(limit))) return x;
    const long bits = mpfr_get_prec(limit.backend().data());
    const long depth = mpfr_get_exp(limit.backend().data()) - mpfr_get_exp(distance.backend().data());
    real point;
    mpfr_set_prec(point.backend().data(), bits + std::min(depth, most_extra_precisions * bits));
    const auto move = is_near_a == (a < b) ? mpfr_add : mpfr_sub;
    move(point.backend().data(), limit.backend().data(), distance.backend().data(), MPFR_RNDN);
    return point;
}

}  // namespace

sampling_result integrate_samples(const sampled_function& f, const sampling_request& request) {
    constexpr long bits_in_1000_digits = 3322;
    const detail::precision_scope<real> scope(request.working_digits * bits_in_1000_digits / 1000);
    const real a = from_binary(request.lower, true);
    const real b = from_binary(request.upper, true);
    options<real> settings{.max_evaluations = request.max_evaluations};
    if (request.digits) settings.relative_tolerance = pow(real(10), -*request.digits);
    const auto parts = [&](const real& x, const real& distance) {
        std::vector<real> values;
        for (const binary_number& part : f(to_binary(exact_point(x, distance, a, b))))
            values.push_back(from_binary(part));
        return values;
    };
    if (request.is_complex) {
        auto found = integrate(parts, a, b, settings);
        found.value.resize(2);
        return {{to_binary(found.value[0]), to_binary(found.value[1])},
                to_binary(found.error),
                found.status,
                found.message};
    }
    const auto found =
        integrate([&](const real& x, const real& distance) { return parts(x, distance).at(0); }, a, b, settings);
    return {{to_binary(found.value)}, to_binary(found.error), found.status, found.message};
}

}  // namespace antiquad::python
