#pragma once
// The text of a spreadsheet's cells.

#include <cstdint>
#include <string>
#include <string_view>

namespace antiquad::cli {

/// Without the spaces, also no-break and zero-width ones, at its ends.
std::string trimmed(std::string_view text);

enum class decimal_mark : std::uint8_t {
    unknown,       ///< 0,5 is a half, and 1,234 is ambiguous.
    likely_comma,  ///< As in a file with semicolons: 1,234 and 1.234 are both a little above 1.
    seen_comma,    ///< The file has decimal commas, so 1.234 is ambiguous.
    point,         ///< By the user's word: 1,234 is 1234.
    comma,         ///< By the user's word: 1.234 is 1234.
};

/// Whether the cell is a number whose comma can only be a decimal mark.
bool shows_decimal_comma(std::string_view cell);

/// The number or formula in a cell, with decimal points and no marks between thousands. Where commas are likely to be
/// decimal marks, those in a formula are changed too, unless they could part the arguments of a function.
/// Throws invalid_input for an ambiguous number, and for a call that has a meaning with its commas read either way.
std::string with_decimal_points(std::string_view text, decimal_mark mark);

}  // namespace antiquad::cli
