#pragma once
// What can be told of a problem's formula before it is read: where it starts and ends, and what its variable is.

#include <functional>
#include <optional>

#include "syntax/token_stream.hpp"

namespace antiquad::detail {

struct outline {
    token_range body;
    std::optional<token> variable = {};  ///< If the text declares one.
    token_range stated_value = {};       ///< The other side of an equation.
};

/// A whole integral loses what a program puts around it: I = N[..., 50]; an integrand loses its "lambda t:" or "dt".
outline linear_outline(token_stream& tokens, bool is_whole, const std::function<bool(const std::string&)>& is_defined);

/// Of the sides of an equation, the one with the token at `integral`, and the last other one.
outline split_equation(const token_stream& tokens, std::size_t integral);

}  // namespace antiquad::detail
