#pragma once
// Numbers as Python, C, Fortran and Mathematica write them.

#include <cstdint>
#include <string>

#include "syntax/source_text.hpp"

namespace antiquad::detail {

/// Exactly digits * 10^exponent * 2^binary_exponent.
struct literal {
    std::string digits = "0";  ///< In decimal, with no leading zero.
    std::int64_t exponent = 0;
    std::int64_t binary_exponent = 0;  ///< Not 0 only for a hexadecimal number.
};

bool starts_literal(const source_text& source, std::size_t index);

/// Reads the unsigned number at `index` and moves `index` past it. A type suffix (1.0f, 1.0_dp) is left unread.
literal read_literal(const source_text& source, std::size_t& index);

}  // namespace antiquad::detail
