#pragma once
// The arguments that several commands take.

#include <antiquad/formula/text.hpp>

#include "cli/command.hpp"
#include "cli/table/cells.hpp"
#include "cli/table/line_reader.hpp"

namespace antiquad::cli {

/// The options that read_problem and read_settings read.
std::vector<option> solver_options();

/// FORMULA, A and B; then `own`; then solver_options(), but for those that `own` names too.
std::vector<option> integral_options(const std::vector<option>& own = {});

/// The same for a command that has only the automatic method. The options of the others are read, so that the command
/// can say why it refuses them, but the help leaves them out.
std::vector<option> automatic_options(std::vector<option> own);

/// The values of an option that names one point and may repeat.
std::vector<std::string> read_points(const arguments& given, const std::string& name);

std::string variable_note(const std::string& name);

/// Leaves the integrand and the limits empty if the command has none. Says so if it infers the variable.
formula::problem read_problem(const arguments& given);

formula::options read_settings(const arguments& given);

/// FILE, --encoding and --decimal; then `own`. `contents` says what the file holds.
std::vector<option> file_options(const std::string& contents, const std::vector<option>& own);

line_reader read_file(const arguments& given);

decimal_mark read_decimal_mark(const arguments& given);

}  // namespace antiquad::cli
