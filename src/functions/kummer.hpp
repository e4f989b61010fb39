#pragma once
// Kummer's U for a large argument, for the families that are special cases of it.

#include "algebra/function.hpp"

namespace antiquad::detail {

/// The bits that cancel in a power series of this argument, if Arb would use the series.
long series_guard_bits(const complex_ball& u, long bits_per_unit);

/// z^a U(a, b, z)
complex_ball kummer_scaled(const complex_ball& a, const complex_ball& b, const complex_ball& z);

/// Its series in 1/z, for |z| >= least in any direction.
std::optional<asymptotic_series> kummer_series(expr a, expr b, int terms, const magnitude& least);

}  // namespace antiquad::detail
