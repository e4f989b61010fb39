#pragma once
// The scalar types over which every solver is tested.

#include <antiquad/scalar/multiprecision.hpp>

#include <boost/test/unit_test.hpp>
#include <tuple>

namespace support {

namespace mp = boost::multiprecision;
using mpfr_float_et_off = mp::number<mp::mpfr_float_backend<0>, mp::et_off>;

#ifdef __clang_analyzer__
using scalars = std::tuple<double>;  // The linter reads the same lines for every type.
#else
using scalars = std::tuple<double,
#ifdef ANTIQUAD_HAS_FLOAT128
                           mp::float128,
#endif
                           mp::mpfr_float_50, mp::mpfr_float, mpfr_float_et_off>;
#endif

/// Run-time MPFR types work at 60 digits in the tests.
struct sixty_digits {
    sixty_digits() { mp::mpfr_float::default_precision(60); }
};
BOOST_TEST_GLOBAL_FIXTURE(sixty_digits);

/// |value - exact| / |exact|, in units of the type's epsilon.
template <class Real>
double error_in_epsilons(const Real& value, const std::type_identity_t<Real>& exact) {
    using std::abs;
    return static_cast<double>(Real(abs(value - exact) / (abs(exact) * antiquad::detail::epsilon<Real>())));
}

}  // namespace support
