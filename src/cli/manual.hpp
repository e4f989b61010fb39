#pragma once
// The help, the man page and the manual's tables, all made from the commands and from the records of the functions.

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace antiquad::cli {

/// What `antiquad --help` shows.
std::string overview(const std::vector<command>& commands);

/// Each function with its arguments and what it is, for a terminal.
std::string function_list();

std::string man_page(const std::vector<command>& commands);

/// In Markdown: each function with its other spellings.
std::string function_table();

/// In Markdown: the options of `chosen` that `base`, if it is another command, does not describe in the same words.
std::string option_table(const command& chosen, const command& base);

}  // namespace antiquad::cli
