#pragma once
// Work on finished syntax trees.

#include <optional>
#include <string>
#include <vector>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// The nodes that `root` depends on, in their order, each once.
syntax_tree subtree(const syntax_tree& nodes, int root);

/// `left` and `right` as the operands of a new root.
syntax_tree joined(syntax_kind operation, syntax_tree left, const syntax_tree& right);

bool holds(const syntax_tree& tree, syntax_kind kind);

/// The limit origin + direction * inf.
struct written_ray {
    syntax_tree origin;
    syntax_tree direction;
};

/// Nothing for a finite limit. For inf and -inf, the origin is 0.
std::optional<written_ray> ray_of(const syntax_tree& limit);

/// The tree as a formula that reads back to the same value; nothing if that takes more than `longest` characters.
/// `variables` has names by number, and others are made up.
std::optional<std::string> plain_text(const syntax_tree& tree, std::vector<std::string> variables, std::size_t longest);

/// A sentence that says what integral this is.
std::string reading_of(const parsed_problem& integral);

}  // namespace antiquad::detail
