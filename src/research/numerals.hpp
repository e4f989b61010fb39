#pragma once
// Between numbers as text and balls.

#include <string>
#include <string_view>

#include "balls/ball.hpp"
#include "syntax/literal.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// A decimal or hexadecimal number with its sign.
struct numeral {
    bool negative = false;
    literal size;

    /// At the calling thread's precision.
    ball value() const;
};

/// Throws invalid_input unless the whole text is one number. `role` names the text in the error.
numeral read_numeral(std::string_view text, std::string_view role);

}  // namespace antiquad::detail
