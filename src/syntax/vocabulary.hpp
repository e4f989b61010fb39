#pragma once
// The built-in names, in the spellings of several languages.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// What a built-in name means: a record, a kind of node, or else a formula in the arguments a, b and c.
struct builtin {
    int arity = 0;  ///< 0 for a constant.
    syntax_kind kind = syntax_kind::number;
    std::string_view definition = {};
    const function_record* callee = nullptr;
};

/// A name such as np.exp or std::exp, in two. `module` is in lower case, and empty if there is none.
struct qualified_name {
    std::string module;
    std::string name;
};

qualified_name split_module(std::string_view name);

/// Ignores letter case, unless a spelling has a meaning of its own in the language that `module` names. Gives nothing
/// for an unknown module or an ambiguous name. Of several meanings, one of the given arity is preferred.
std::optional<builtin> find_builtin(const qualified_name& name, int arity = 1);

/// Whether `name` cannot be given to a variable or a parameter. Every other built-in name yields to the user's.
bool is_reserved(std::string_view name);

/// What to write in place of an unknown name, as the end of a sentence. `defined` starts with the variable.
std::string advice_on_unknown(const std::string& name, const std::vector<std::string>& defined, bool is_called);

}  // namespace antiquad::detail
