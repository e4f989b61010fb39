#pragma once
// Formulas in LaTeX, as papers and question sites have them.

#include <map>

#include "syntax/builder.hpp"
#include "syntax/outline.hpp"

namespace antiquad::detail {

/// Whether the text has a backslash or an integral sign, or starts with a dollar sign.
bool is_latex(const source_text& source);

/// Without spacing, sizing, fonts and the delimiters of math mode. A letter is a name by itself, and a Greek one has
/// its English name. Commands of structure, such as \frac and \int, are marks, and so are _ and '.
std::vector<token> latex_tokens(const source_text& source);

/// The Greek letter of that name; empty if there is none.
std::string greek_letter(std::string_view name);

/// Whether the token is one letter, Latin or Greek.
bool is_one_letter(const token& item);

/// A letter with its subscript, such as x_1, as one name; and the position after it.
std::pair<token, std::size_t> subscripted_name(const token_stream& tokens, std::size_t letter);

/// For the position of each \int, that of the d in its differential. If the text is not whole, it may have one more,
/// which is listed for the position of the end.
std::map<std::size_t, std::size_t> match_differentials(const token_stream& tokens, bool is_whole, bool d_is_defined);

outline latex_outline(const token_stream& tokens, bool is_whole, bool d_is_defined);

/// Every spelling under which a parameter could be meant.
std::vector<std::string> latex_names(const source_text& source);

int read_latex(const source_text& source, formula_builder& nodes, bool is_whole);

}  // namespace antiquad::detail
