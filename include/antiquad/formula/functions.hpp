#pragma once
// The functions of formulas, for traced values. An unqualified call finds them, as it finds those of Boost's numbers.
// Each means what its name means in text; traced::call reaches any other spelling.

#include <antiquad/formula/traced.hpp>

namespace antiquad::formula {

// clang-format off
#define ANTIQUAD_TRACE_0(name) inline traced name() { return traced::call(#name); }
#define ANTIQUAD_TRACE_1(name) inline traced name(const traced& a) { return traced::call(#name, a); }
#define ANTIQUAD_TRACE_2(name) inline traced name(const traced& a, const traced& b) { return traced::call(#name, a, b); }
#define ANTIQUAD_TRACE_3(name) \
    inline traced name(const traced& a, const traced& b, const traced& c) { return traced::call(#name, a, b, c); }
#define ANTIQUAD_TRACE_4(name) \
    inline traced name(const traced& a, const traced& b, const traced& c, const traced& d) { \
        return traced::call(#name, a, b, c, d); \
    }

ANTIQUAD_TRACE_0(pi) ANTIQUAD_TRACE_0(e) ANTIQUAD_TRACE_0(euler) ANTIQUAD_TRACE_0(catalan)
ANTIQUAD_TRACE_1(sqrt) ANTIQUAD_TRACE_1(cbrt) ANTIQUAD_TRACE_1(exp) ANTIQUAD_TRACE_1(exp2) ANTIQUAD_TRACE_1(expm1)
ANTIQUAD_TRACE_1(log) ANTIQUAD_TRACE_1(log1p) ANTIQUAD_TRACE_1(log2) ANTIQUAD_TRACE_1(log10) ANTIQUAD_TRACE_1(sin)
ANTIQUAD_TRACE_1(cos) ANTIQUAD_TRACE_1(tan) ANTIQUAD_TRACE_1(sec) ANTIQUAD_TRACE_1(csc) ANTIQUAD_TRACE_1(cot)
ANTIQUAD_TRACE_1(asin) ANTIQUAD_TRACE_1(acos) ANTIQUAD_TRACE_1(atan) ANTIQUAD_TRACE_1(acot) ANTIQUAD_TRACE_1(sinc)
ANTIQUAD_TRACE_1(sinh) ANTIQUAD_TRACE_1(cosh) ANTIQUAD_TRACE_1(tanh) ANTIQUAD_TRACE_1(sech) ANTIQUAD_TRACE_1(csch)
ANTIQUAD_TRACE_1(coth) ANTIQUAD_TRACE_1(asinh) ANTIQUAD_TRACE_1(acosh) ANTIQUAD_TRACE_1(atanh) ANTIQUAD_TRACE_1(abs)
ANTIQUAD_TRACE_1(fabs) ANTIQUAD_TRACE_1(sign) ANTIQUAD_TRACE_1(floor) ANTIQUAD_TRACE_1(ceil) ANTIQUAD_TRACE_1(frac)
ANTIQUAD_TRACE_1(round) ANTIQUAD_TRACE_1(heaviside) ANTIQUAD_TRACE_1(erf) ANTIQUAD_TRACE_1(erfc)
ANTIQUAD_TRACE_1(erfi) ANTIQUAD_TRACE_1(erfinv) ANTIQUAD_TRACE_1(fresnels) ANTIQUAD_TRACE_1(fresnelc)
ANTIQUAD_TRACE_1(gamma) ANTIQUAD_TRACE_1(tgamma) ANTIQUAD_TRACE_1(lgamma) ANTIQUAD_TRACE_1(digamma)
ANTIQUAD_TRACE_1(factorial) ANTIQUAD_TRACE_1(zeta) ANTIQUAD_TRACE_1(ei) ANTIQUAD_TRACE_1(si) ANTIQUAD_TRACE_1(ci)
ANTIQUAD_TRACE_1(shi) ANTIQUAD_TRACE_1(chi) ANTIQUAD_TRACE_1(logint) ANTIQUAD_TRACE_1(airyai) ANTIQUAD_TRACE_1(airybi)
ANTIQUAD_TRACE_1(lambertw) ANTIQUAD_TRACE_1(ellipk) ANTIQUAD_TRACE_1(ellipe) ANTIQUAD_TRACE_1(re) ANTIQUAD_TRACE_1(im)
ANTIQUAD_TRACE_1(arg) ANTIQUAD_TRACE_1(conj)
ANTIQUAD_TRACE_2(pow) ANTIQUAD_TRACE_2(hypot) ANTIQUAD_TRACE_2(atan2) ANTIQUAD_TRACE_2(min) ANTIQUAD_TRACE_2(max)
ANTIQUAD_TRACE_2(fmin) ANTIQUAD_TRACE_2(fmax) ANTIQUAD_TRACE_2(mod) ANTIQUAD_TRACE_2(beta) ANTIQUAD_TRACE_2(binomial)
ANTIQUAD_TRACE_2(polygamma) ANTIQUAD_TRACE_2(uppergamma) ANTIQUAD_TRACE_2(lowergamma) ANTIQUAD_TRACE_2(expint)
ANTIQUAD_TRACE_2(zeta) ANTIQUAD_TRACE_2(polylog) ANTIQUAD_TRACE_2(besselj) ANTIQUAD_TRACE_2(bessely)
ANTIQUAD_TRACE_2(besseli) ANTIQUAD_TRACE_2(besselk) ANTIQUAD_TRACE_2(cyl_bessel_j) ANTIQUAD_TRACE_2(cyl_neumann)
ANTIQUAD_TRACE_2(cyl_bessel_i) ANTIQUAD_TRACE_2(cyl_bessel_k) ANTIQUAD_TRACE_2(besseljzero) ANTIQUAD_TRACE_2(hyp0f1)
ANTIQUAD_TRACE_2(legendre) ANTIQUAD_TRACE_2(chebyt) ANTIQUAD_TRACE_2(chebyu) ANTIQUAD_TRACE_2(hermite)
ANTIQUAD_TRACE_2(ellipf) ANTIQUAD_TRACE_2(ellipe) ANTIQUAD_TRACE_2(ellippi) ANTIQUAD_TRACE_2(agm)
ANTIQUAD_TRACE_3(hyp1f1) ANTIQUAD_TRACE_3(hyperu) ANTIQUAD_TRACE_3(laguerre) ANTIQUAD_TRACE_3(gegenbauer)
ANTIQUAD_TRACE_4(hyp2f1) ANTIQUAD_TRACE_4(jacobi)
// clang-format on

#undef ANTIQUAD_TRACE_0
#undef ANTIQUAD_TRACE_1
#undef ANTIQUAD_TRACE_2
#undef ANTIQUAD_TRACE_3
#undef ANTIQUAD_TRACE_4

}  // namespace antiquad::formula
