#pragma once
// The files that options such as --csv name.

#include <string>

#include "cli/command.hpp"

namespace antiquad::cli {

/// Throws if --csv or standard output leads, by whatever name or link, to the file that the command reads.
void protect_input(const arguments& given);

/// Throws invalid_input if the options `one` and `other` name the same file.
void require_distinct_files(const arguments& given, const std::string& one, const std::string& other);

/// Throws invalid_input if the file of the option `name` could not be written. Changes nothing.
void check_output_file(const arguments& given, const std::string& name);

/// Writes to the file of the option `name`, if it was given. Throws output_error.
void write_output_file(const arguments& given, const std::string& name, const std::string& contents);

}  // namespace antiquad::cli
