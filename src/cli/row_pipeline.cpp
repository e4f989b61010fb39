#include "cli/row_pipeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <limits>
#include <memory>
#include <utility>

#include "balls/thread_caches.hpp"
#include "cli/output.hpp"
#include "cli/supervisor.hpp"

namespace antiquad::cli {
namespace {

/// How far the threads may run ahead of a slow row.
constexpr std::size_t rows_held_per_thread = 256;
constexpr double never = std::numeric_limits<double>::infinity();

struct slot {
    row_job job;
    double started = 0;
    std::optional<row_output> output = {};
};

/// Each thread owns a share of the pipeline, since one that is stuck, or waits for input, may outlive the run.
class pipeline : public std::enable_shared_from_this<pipeline> {
public:
    pipeline(std::function<std::optional<row_job>()> next, int threads, std::optional<double> timeout)
        : next_(std::move(next)), threads_(threads), timeout_(timeout.value_or(never)) {}

    pipeline_summary run() {
        std::unique_lock lock(mutex_);
        for (int i = 0; i < threads_; ++i) start_thread();
        while (!pending_.empty() || !(input_ended_ || summary_.interrupted)) {
            changed_.wait_for(lock, watch_interval,
                              [this] { return front_is_done() || (input_ended_ && pending_.empty()); });
            summary_.interrupted = interrupted_;
            if (summary_.interrupted) interrupted_at_ = std::min(interrupted_at_, clock_.seconds());
            give_up_stuck_rows();
            write_finished_rows(lock);
            progress_.show(clock_.seconds(), fmt::format("{} rows written (Ctrl-C stops)", summary_.rows));
        }
        progress_.clear();
        changed_.notify_all();
        summary_.left_threads_running = !changed_.wait_for(lock, 2 * watch_interval, [this] { return running_ == 0; });
        if (read_failure_) std::rethrow_exception(read_failure_);
        return summary_;
    }

private:
    bool front_is_done() const { return !pending_.empty() && pending_.front()->output; }

    void start_thread() {
        ++running_;
        std::thread([self = shared_from_this()] { self->work(); }).detach();
    }

    void work() {
        while (const std::shared_ptr<slot> row = take_row()) {
            row_output output = attempt(row->job);
            const std::scoped_lock lock(mutex_);
            if (row->output) break;  // It was given up, and this thread was replaced.
            row->output = std::move(output);
            changed_.notify_all();
        }
        detail::release_thread_caches();
        const std::scoped_lock lock(mutex_);
        --running_;
        changed_.notify_all();
    }

    static row_output attempt(const row_job& job) {
        try {
            return job.run();
        } catch (...) {
            return job.fail(failure_of(std::current_exception()));
        }
    }

    std::shared_ptr<slot> take_row() {
        const std::scoped_lock reading(input_mutex_);
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [this] { return interrupted_ || pending_.size() < rows_held_per_thread * threads_; });
        if (input_ended_ || interrupted_) return nullptr;
        lock.unlock();
        std::optional<row_job> job;
        std::exception_ptr failure;
        try {
            job = next_();
        } catch (...) {
            failure = std::current_exception();
        }
        lock.lock();
        if (job && !interrupted_)
            return pending_.emplace_back(std::make_shared<slot>(slot{std::move(*job), clock_.seconds()}));
        input_ended_ = true;
        read_failure_ = failure;
        changed_.notify_all();
        return nullptr;
    }

    void give_up_stuck_rows() {
        const double now = clock_.seconds();
        for (const std::shared_ptr<slot>& row : pending_) {
            if (row->output || now < std::min(row->started + timeout_, interrupted_at_) + grace_seconds) continue;
            row->output = row->job.fail(abandoned(summary_.interrupted, now - row->started));
            start_thread();
        }
    }

    void write_finished_rows(std::unique_lock<std::mutex>& lock) {
        std::string text;
        for (; front_is_done(); pending_.pop_front()) {
            text += pending_.front()->output->text;
            ++summary_.rows;
            if (!pending_.front()->output->succeeded) ++summary_.failures;
        }
        if (text.empty()) return;
        changed_.notify_all();
        lock.unlock();
        progress_.clear();
        write_output(text);
        lock.lock();
    }

    std::function<std::optional<row_job>()> next_;
    int threads_;
    double timeout_;
    const std::atomic<bool>& interrupted_ = catch_interrupts();
    stopwatch clock_;
    progress_line progress_;
    std::mutex input_mutex_;  ///< Held while a row is read and queued, so that the queue is in the table's order.

    std::mutex mutex_;  ///< Guards what follows.
    std::condition_variable changed_;
    std::deque<std::shared_ptr<slot>> pending_;
    std::exception_ptr read_failure_;
    pipeline_summary summary_;
    double interrupted_at_ = never;
    int running_ = 0;
    bool input_ended_ = false;
};

}  // namespace

pipeline_summary run_rows(std::function<std::optional<row_job>()> next, int threads, std::optional<double> timeout) {
    return std::make_shared<pipeline>(std::move(next), threads, timeout)->run();
}

}  // namespace antiquad::cli
