#pragma once

#include <antiquad/formula/text.hpp>

#include <atomic>
#include <chrono>
#include <cstddef>
#include <stdexcept>
#include <thread>

#include "balls/ball.hpp"

namespace antiquad::detail {

/// Counts the work of one call and holds it to the caller's limits. Any thread may use it.
class budget {
public:
    /// `settings` must outlive the budget. The clock starts now.
    explicit budget(const formula::options& settings) : settings_(settings) {}

    /// Throws limit_reached if time is up or the call was cancelled. Reports progress on the thread that made it.
    void poll();

    /// Counts samples about to be taken at working precision, or throws limit_reached if they would be too many.
    void spend_evaluations(std::size_t count);

    /// Counts low-precision evaluations, and polls.
    void spend_probes(std::size_t count = 1);

    /// Counts one that is too quick to be worth a look at the clock.
    void count_quick_probe() { ++probes_; }

    /// Reports a better value at once: the next operation may be a long one.
    void announce(const formula::result& best);

    const formula::options& settings() const { return settings_; }
    std::size_t evaluations() const { return evaluations_; }
    std::size_t probes() const { return probes_; }
    double seconds() const;

private:
    void report();

    const formula::options& settings_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::thread::id owner_ = std::this_thread::get_id();
    std::atomic<std::size_t> evaluations_ = 0;
    std::atomic<std::size_t> probes_ = 0;
    formula::progress reported_;
};

}  // namespace antiquad::detail
