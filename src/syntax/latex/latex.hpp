#pragma once
// Formulas in LaTeX, as papers and question sites have them.

#include "syntax/builder.hpp"
#include "syntax/outline.hpp"

namespace antiquad::detail {

/// Whether the text has a command or an integral sign, or starts with a dollar sign.
bool is_latex(const source_text& source);

/// Without spacing, sizing, fonts and delimiters of math mode. Each digit is a token of its own, as it is to TeX.
std::vector<token> latex_tokens(const source_text& source);

outline latex_outline(token_stream& tokens, bool is_whole);

/// The names that occur, with their subscripts.
std::vector<std::string> latex_names(const source_text& source);

int read_latex(const source_text& source, formula_builder& nodes, bool is_whole);

}  // namespace antiquad::detail
