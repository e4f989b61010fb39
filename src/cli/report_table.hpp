#pragma once
// What `study` and `extrapolate` write: tables, and the limit of a sequence.

#include <string>
#include <vector>

#include "cli/json.hpp"
#include "research/sequence_limit.hpp"

namespace antiquad::cli {

/// Rows of cells; the first holds the titles.
using cell_rows = std::vector<std::vector<std::string>>;

/// For a terminal: each column padded to its widest cell.
std::string aligned(const cell_rows& rows);

std::string as_csv(const cell_rows& rows);

/// As many columns of a table as there are `titles`, each ending in the last row, as in the paper.
/// `labels` has the title of a first column, and a cell for each term.
cell_rows staircase(const detail::text_table& table, const std::vector<std::string>& labels,
                    const std::vector<std::string>& titles);

/// An object with `table`, `value`, `error`, `digits`, `method` and `message`.
json limit_json(const detail::sequence_limit& found);

/// Writes the error, and the digits of the limit that can be trusted; if there are none, its value and error. The
/// message goes to standard error.
void write_limit(const formula::result& limit);

}  // namespace antiquad::cli
