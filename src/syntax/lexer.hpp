#pragma once

#include <functional>
#include <string>
#include <vector>

#include "syntax/literal.hpp"
#include "syntax/source_text.hpp"

namespace antiquad::detail {

// clang-format off
enum class token_kind : std::uint8_t {
    number, name, plus, minus, times, divide, power, comma, bar,
    open, close,  ///< Round, square or curly.
    raise, lower, ///< Around a run of superscript characters; they take up no text.
    end,
};
// clang-format on

struct token {
    token_kind kind = token_kind::end;
    text_span span = {};
    std::string name = {};  ///< With its module, if any: np.exp.
    literal number = {};
};

/// The tokens of a formula, the last being `end`. `is_defined` tells the variable and the parameters, which decide
/// whether 2.0L is a C literal or a product. Throws invalid_input.
std::vector<token> tokenize(const source_text& source, const std::function<bool(const std::string&)>& is_defined);

/// Whether the whole text is a name with no module.
bool is_identifier(const source_text& source);

}  // namespace antiquad::detail
