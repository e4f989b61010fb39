#pragma once

namespace antiquad {

/// What an integral means where its integrand is not integrable.
enum class sense {
    ordinary,         ///< It has no value there.
    principal_value,  ///< Cauchy's: the limit of a symmetric cut at each singular point between the limits.
    finite_part,      ///< Hadamard's: cut at a distance d in x, or at x = 1/d, and drop the powers of 1/d and log d.
};

}  // namespace antiquad
