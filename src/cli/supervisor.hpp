#pragma once
// Ctrl-C, progress on the terminal, and the last resort against a call that does not come back.

#include <antiquad/formula/text.hpp>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace antiquad::cli {

/// How often a waiting thread looks at the clock and for Ctrl-C.
constexpr std::chrono::milliseconds watch_interval{50};

/// How long a call may take to notice its timeout or Ctrl-C.
constexpr double grace_seconds = 0.8;

class stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// From now on Ctrl-C and SIGTERM set the flag, and no longer end the program.
const std::atomic<bool>& catch_interrupts();

/// The answer for a call that was given up.
formula::result abandoned(bool interrupted, double seconds);

/// One line on standard error, if that is a terminal.
class progress_line {
public:
    /// Shows nothing in the first second of work.
    void show(double seconds, const std::string& text);
    void clear();

private:
    bool shown_ = false;
};

/// Watches the work done in its lifetime; write no output until it is gone. If the work runs on for grace_seconds
/// after its timeout or Ctrl-C, reports not_converged and ends the program.
class supervisor {
public:
    /// Sets `settings.cancel` and `settings.on_progress`.
    supervisor(formula::options& settings, bool as_json);
    supervisor(const supervisor&) = delete;
    supervisor& operator=(const supervisor&) = delete;
    ~supervisor();

private:
    void watch(std::optional<double> timeout, bool as_json);

    formula::options& settings_;
    const std::atomic<bool>& interrupted_ = catch_interrupts();
    std::mutex mutex_;
    std::condition_variable wake_;
    formula::progress latest_;
    bool finished_ = false;
    std::thread watcher_;
};

}  // namespace antiquad::cli
