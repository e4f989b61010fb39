#include "bounds/budget.hpp"

#include <string>

namespace antiquad::detail {

double budget::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void budget::poll() {
    if (settings_.cancel != nullptr && *settings_.cancel) throw limit_reached("interrupted");
    if (!settings_.timeout_seconds && !settings_.on_progress) return;
    const double now = seconds();
    if (settings_.timeout_seconds && now > *settings_.timeout_seconds) {
        throw limit_reached("the time limit was reached; try a longer --timeout or fewer --digits");
    }
    constexpr double seconds_between_reports = 0.1;
    if (std::this_thread::get_id() == owner_ && now > reported_.seconds + seconds_between_reports) report();
}

void budget::report() {
    reported_.evaluations = evaluations_;
    reported_.probes = probes_;
    reported_.seconds = seconds();
    if (settings_.on_progress) settings_.on_progress(reported_);
}

void budget::announce(const formula::result& best) {
    reported_.value = best.value;
    reported_.error = best.error;
    reported_.digits = best.digits;
    report();
}

void budget::spend_evaluations(std::size_t count) {
    poll();
    const std::size_t total = evaluations_ += count;
    if (settings_.max_evaluations && total > *settings_.max_evaluations) {
        evaluations_ -= count;
        throw limit_reached("the limit of " + std::to_string(*settings_.max_evaluations) +
                            " evaluations was reached; try a higher --max-evaluations or fewer --digits");
    }
}

void budget::spend_probes(std::size_t count) {
    probes_ += count;
    poll();
}

}  // namespace antiquad::detail
