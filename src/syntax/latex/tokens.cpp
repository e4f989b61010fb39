#include "syntax/latex/latex.hpp"

namespace antiquad::detail {

bool is_latex(const source_text& source) { return source[0] == '\\'; }
std::vector<token> latex_tokens(const source_text& source) { source.fail(0, "LaTeX commands are not read"); }
outline latex_outline(token_stream& tokens, bool) { return {tokens.all()}; }
std::vector<std::string> latex_names(const source_text&) { return {}; }
int read_latex(const source_text& source, formula_builder&, bool) { source.fail(0, "LaTeX commands are not read"); }

}  // namespace antiquad::detail
