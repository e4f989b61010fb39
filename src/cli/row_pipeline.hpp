#pragma once
// Works on the rows of a table on several threads, and writes them in their order.

#include <antiquad/formula/text.hpp>

#include <functional>
#include <optional>
#include <string>

namespace antiquad::cli {

struct row_output {
    std::string text;
    bool succeeded = false;
};

struct row_job {
    std::function<row_output()> run;
    std::function<row_output(const formula::result&)> fail;  ///< The row's output if `run` throws or is given up.
};

struct pipeline_summary {
    std::size_t rows = 0;
    std::size_t failures = 0;
    bool interrupted = false;
    bool left_threads_running = false;  ///< The program must then end without running destructors.
};

/// Calls `next` from one thread at a time until it gives nothing, or until Ctrl-C. Writes each row as soon as those
/// before it are written, and holds a bounded number meanwhile. A row that runs on for grace_seconds after its
/// `timeout` or Ctrl-C is given up, and a new thread takes the place of its own. If `next` throws, the exception is
/// passed on once the rows before it are written.
pipeline_summary run_rows(std::function<std::optional<row_job>()> next, int threads, std::optional<double> timeout);

}  // namespace antiquad::cli
