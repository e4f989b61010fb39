#pragma once
// How other systems write an integral, a sum or a product. A dialect only says which tokens are the body, the variables
// and the limits; the grammar reads each of those as a formula.

#include <optional>
#include <string_view>
#include <vector>

#include "syntax/syntax.hpp"
#include "syntax/token_stream.hpp"

namespace antiquad::detail {

struct bound_variable {
    token name;
    std::vector<token_range> points;  ///< The limits, and any points between them. An empty lower limit stands for 1.
};

struct binding_form {
    token_range body;
    std::vector<bound_variable> variables;  ///< The outermost first.
    bool body_is_function = false;          ///< It is just a name, to be called with the variable.
};

using argument_list = std::vector<token_range>;

struct dialect {
    std::string_view name;  ///< The module under which the vocabulary has its names; empty for our own forms.
    std::string_view integrals, sums, products;  ///< The names of each, with spaces between.
    std::string_view example;
    /// Takes the call's name, without its module, and all that its brackets hold. Nothing if that has another shape.
    std::optional<binding_form> (*match)(const token_stream&, std::string_view name, token_range inside);
};

extern const dialect plain_dialect, maple_dialect, mathematica_dialect, matlab_dialect, mpmath_dialect, pari_dialect,
    scipy_dialect, sympy_dialect;

struct matched_form {
    const dialect* home;
    syntax_kind operation;  ///< integral, add or multiply
    binding_form form;
};

/// Whether some dialect has an integral of this name, which may have a module.
bool names_an_integral(const std::string& name);

/// The form of the call whose name is at `head`; nothing if no dialect has that name. Fails if none has that shape.
std::optional<matched_form> match_form(token_stream& tokens, std::size_t head);

// For the dialects.

inline bool is_one_name(const token_stream& tokens, token_range range) {
    return range.size() == 1 && tokens.at(range.begin).kind == token_kind::name;
}

/// A function written in place: lambda x, y: F or @(x, y) F or x -> F.
struct written_function {
    std::vector<token> variables;
    token_range body;  ///< It runs to the next comma.
};
std::optional<written_function> function_at(const token_stream& tokens, token_range range);

/// The first argument of `inside` as the body and the variables, with no limits yet, if it is a function written in
/// place or just named; and the arguments after it.
std::optional<std::pair<binding_form, argument_list>> function_and_rest(const token_stream& tokens, token_range inside);

/// A limit of an inner variable, which may be written as a function of the `outer` ones.
token_range inner_limit(const token_stream& tokens, token_range range, const binding_form& outer, std::size_t count);

/// Passes over an option that asks only for an accuracy or a method, as do those in `harmless`. Fails for any other.
void require_harmless(const token_stream& tokens, token_range option, std::string_view harmless);

/// Removes the trailing arguments of the form NAME `mark` VALUE, which must be harmless.
void drop_options(const token_stream& tokens, argument_list& arguments, std::string_view mark,
                  std::string_view harmless);

}  // namespace antiquad::detail
