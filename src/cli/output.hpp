#pragma once
// What the commands write, and the exit codes.

#include <antiquad/formula/text.hpp>

#include <exception>
#include <stdexcept>
#include <string_view>

#include "cli/json.hpp"

namespace antiquad::cli {

/// Output could not be written.
class output_error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Writes to standard output, and flushes. Throws output_error.
void write_output(std::string_view text);

/// Writes a line to standard error, with control characters other than newlines made harmless.
void write_note(std::string_view line);

int exit_code(status outcome);

/// `object` with the keys of `integrate --json` added.
json result_json(const formula::result& answer, json object = {});

/// Writes to standard error what goes there even beside JSON: the explanation, and that an error is only estimated.
void write_caveats(const formula::result& answer);

/// The same, and the status and message unless all went as asked.
void write_notes(const formula::result& answer);

/// Tells on standard error that --prove has succeeded, if it has.
void write_proof_note(const formula::result& answer);

/// Writes a result as `integrate` does, and gives the exit code.
int report(const formula::result& answer, bool as_json);

/// A result with no value.
formula::result failure(status outcome, const std::string& message);

/// The result that reports an exception: invalid for invalid_input, and otherwise not_converged.
formula::result failure_of(const std::exception_ptr& thrown);

}  // namespace antiquad::cli
