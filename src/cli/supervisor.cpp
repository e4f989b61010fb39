#include "cli/supervisor.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <limits>

#include "cli/output.hpp"

namespace antiquad::cli {
namespace {

std::atomic<bool> interrupt_seen = false;

[[noreturn]] void give_up(const formula::result& answer, bool as_json) {
    try {
        report(answer, as_json);
    } catch (const output_error& error) {
        write_note(error.what());
    }
    std::_Exit(exit_code(answer.status));  // Destructors would pull memory from under the running call.
}

std::string described(const formula::progress& now) {
    std::string text = now.evaluations == 0 ? "analysing" : "sampling";
    if (now.fraction) text = fmt::format("{:.0f}% done", 100 * *now.fraction);
    if (now.digits > 0) text += fmt::format(", {} digits so far", now.digits);
    return text + fmt::format(", {} evaluations, {} probes (Ctrl-C stops)", now.evaluations, now.probes);
}

/// A wait worth a warning, and the time that must have passed for it to be foreseen.
constexpr double long_wait_seconds = 120;
constexpr double seconds_to_foresee = 2;

std::string rough_duration(double seconds) {
    if (seconds < 2 * 3600) return fmt::format("{:.0f} minutes", seconds / 60);
    return seconds < 48 * 3600 ? fmt::format("{:.0f} hours", seconds / 3600)
                               : fmt::format("{:.0f} days", seconds / 86400);
}

}  // namespace

const std::atomic<bool>& catch_interrupts() {
    struct sigaction action = {};
    action.sa_handler = [](int) { interrupt_seen = true; };
    action.sa_flags = SA_RESTART;
    for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
    return interrupt_seen;
}

formula::result abandoned(bool interrupted, double seconds) {
    formula::result answer =
        failure(status::not_converged,
                interrupted ? "interrupted during one long operation"
                            : "time ran out during one long operation; raise --timeout or ask for fewer digits");
    answer.seconds = seconds;
    return answer;
}

void progress_line::show(double seconds, const std::string& text) {
    if (seconds < 1 || isatty(STDERR_FILENO) == 0) return;
    std::fputs(fmt::format("\r{:.1f} s: {}\x1B[K", seconds, text).c_str(), stderr);
    shown_ = true;
}

void progress_line::clear() {
    if (shown_) std::fputs("\r\x1B[K", stderr);
    shown_ = false;
}

supervisor::supervisor(formula::options& settings, bool as_json) : settings_(settings) {
    settings.cancel = &interrupted_;
    settings.on_progress = [this](const formula::progress& now) {
        const std::scoped_lock lock(mutex_);
        latest_ = now;
    };
    watcher_ = std::thread([this, timeout = settings.timeout_seconds, as_json] { watch(timeout, as_json); });
}

supervisor::~supervisor() {
    {
        const std::scoped_lock lock(mutex_);
        finished_ = true;
    }
    wake_.notify_one();
    watcher_.join();
    settings_.on_progress = {};
}

void supervisor::watch(std::optional<double> timeout, bool as_json) {
    const stopwatch clock;
    progress_line progress;
    double stop_at = timeout.value_or(std::numeric_limits<double>::infinity());
    bool may_warn = stop_at > long_wait_seconds;
    std::unique_lock lock(mutex_);
    while (!wake_.wait_for(lock, watch_interval, [this] { return finished_; })) {
        const double now = clock.seconds();
        if (interrupted_) stop_at = std::min(stop_at, now);
        if (now > stop_at + grace_seconds) {
            progress.clear();
            formula::result answer = abandoned(interrupted_, now);
            answer.evaluations = latest_.evaluations;
            answer.probes = latest_.probes;
            answer.value = latest_.value;
            answer.imag = latest_.imag;
            answer.error = latest_.error;
            answer.digits = latest_.digits;
            give_up(answer, as_json);
        }
        const double done = latest_.fraction.value_or(0);
        if (may_warn && done > 0 && now > seconds_to_foresee && now / done > now + long_wait_seconds) {
            progress.clear();
            write_note("this may take " + rough_duration(now / done) + "; Ctrl-C or --timeout keeps what is done");
            may_warn = false;
        }
        progress.show(now, described(latest_));
    }
    progress.clear();
}

}  // namespace antiquad::cli
