#pragma once
// Makes the binary floating types of Boost.Multiprecision model real_scalar: MPFR, cpp_bin_float and float128.

#include <antiquad/scalar/range.hpp>
#include <antiquad/scalar/traits.hpp>

#include <algorithm>
#include <boost/multiprecision/mpfr.hpp>
#ifdef ANTIQUAD_HAS_FLOAT128
#include <boost/multiprecision/float128.hpp>
#endif

namespace antiquad::detail {

template <unsigned Digits, boost::multiprecision::mpfr_allocation_type Allocation,
          boost::multiprecision::expression_template_option Templates>
struct scalar_traits<
    boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<Digits, Allocation>, Templates>> {
    using real =
        boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<Digits, Allocation>, Templates>;

    static constexpr bool has_runtime_precision = Digits == 0;
    static constexpr bool is_multiprecision = true;

    static long bits() {
        if constexpr (has_runtime_precision) return bits_for(precision());
        return std::numeric_limits<real>::digits;
    }
    static long precision() {
        if constexpr (has_runtime_precision) return real::thread_default_precision();
        return Digits;
    }
    static void set_precision([[maybe_unused]] long digits) {
        if constexpr (has_runtime_precision) real::thread_default_precision(static_cast<unsigned>(digits));
    }
    static long precision_for(long wanted) {
        if (!has_runtime_precision || wanted == bits()) return precision();
        long digits = std::max(1L, (wanted - 2) * 301 / 1000);  // No more than are needed, as log10(2) > 0.301.
        while (bits_for(digits) < wanted) ++digits;
        return digits;
    }
    static exponent_range exponents() { return {mpfr_get_emin(), mpfr_get_emax()}; }
    static long bits_of(const real& x) { return mpfr_get_prec(x.backend().data()); }
    static real rounded(const real& x) {
        real result;
        mpfr_set(result.backend().data(), x.backend().data(), MPFR_RNDN);
        return result;
    }
    static real pi() {
        real result;
        mpfr_const_pi(result.backend().data(), MPFR_RNDN);
        return result;
    }
    static void add(real& result, const real& a, const real& b) {
        mpfr_add(result.backend().data(), a.backend().data(), b.backend().data(), MPFR_RNDN);
    }
    static void subtract(real& result, const real& a, const real& b) {
        mpfr_sub(result.backend().data(), a.backend().data(), b.backend().data(), MPFR_RNDN);
    }
    static void multiply(real& result, const real& a, const real& b) {
        mpfr_mul(result.backend().data(), a.backend().data(), b.backend().data(), MPFR_RNDN);
    }

private:
    /// Boost does not publish its rule, so a number is made and measured.
    static long bits_for(long digits) {
        thread_local long last_digits = 0, last_bits = 0;
        if (digits != last_digits) {
            boost::multiprecision::mpfr_float_backend<0> measured;
            measured.precision(static_cast<unsigned>(digits));
            last_bits = mpfr_get_prec(measured.data());
            last_digits = digits;
        }
        return last_bits;
    }
};

template <class Real>
concept fixed_binary_number = boost::multiprecision::is_number<Real>::value && std::numeric_limits<Real>::radix == 2 &&
                              std::numeric_limits<Real>::has_infinity && !requires(Real x) {
    mpfr_srcptr{x.backend().data()};
};

/// float128 and cpp_bin_float, known by their properties so that their headers need not be read.
template <fixed_binary_number Real>
struct scalar_traits<Real> : hardware_traits<Real> {
    /// cpp_bin_float, which alone has bits(), has no subnormals, and its fma rounds twice.
    static constexpr bool is_multiprecision = requires(Real x) { x.backend().bits(); };
    static constexpr bool lacks_fma = is_multiprecision;

    static Real pi() {
        static const Real value = acos(Real(-1));
        return value;
    }
};

}  // namespace antiquad::detail
