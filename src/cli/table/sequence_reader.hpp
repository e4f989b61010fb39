#pragma once

#include <vector>

#include "cli/table/cells.hpp"
#include "cli/table/line_reader.hpp"

namespace antiquad::cli {

/// The terms of a sequence, one a line, each with decimal points and ready for parse_constant. Skips empty lines,
/// comments (#), and lines of words above the first term; `warn` is told of such a line if it has digits. A first
/// column of rising whole numbers counts the terms, and is dropped.
/// Throws invalid_input, naming the line.
std::vector<text_line> read_sequence(line_reader lines, decimal_mark mark = decimal_mark::unknown,
                                     const std::function<void(const std::string&)>& warn = {});

/// The same from the column with that title.
std::vector<text_line> read_column(line_reader lines, const std::string& title, decimal_mark mark);

}  // namespace antiquad::cli
