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
    mark,         ///< Any other sign, such as = <= -> or .., with its ASCII spelling as the name.
    text,         ///< In quotes, with what they hold as the name.
    end,
};
// clang-format on

struct token {
    token_kind kind = token_kind::end;
    text_span span = {};
    std::string name = {};  ///< With its module, if any: np.exp.
    literal number = {};
    char32_t bracket = 0;  ///< Of one that LaTeX spells with a command.

    bool is_mark(std::string_view spelling) const { return kind == token_kind::mark && name == spelling; }
    bool is_name(std::string_view spelling) const { return kind == token_kind::name && name == spelling; }
};

/// The tokens of a formula, the last being `end`. `is_defined` tells the variable and the parameters, which decide
/// whether 2.0L is a C literal or a product. Throws invalid_input.
std::vector<token> tokenize(const source_text& source, const std::function<bool(const std::string&)>& is_defined);

/// Whether the character can start a name.
bool is_letter(char32_t c);

/// The length of Mathematica's \[Infinity] or the like at `index`; 0 if there is none.
std::size_t long_name_length(const source_text& source, std::size_t index);

/// What a superscript character is raised from; 0 for any other.
char lowered_superscript(char32_t c);

/// Fails for the character at `index`, which has no meaning there.
[[noreturn]] void fail_unexpected(const source_text& source, std::size_t index);

/// Whether the whole text is a name with no module.
bool is_identifier(const source_text& source);

}  // namespace antiquad::detail
