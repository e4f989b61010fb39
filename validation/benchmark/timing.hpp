#pragma once

#include <algorithm>
#include <ctime>
#include <functional>
#include <limits>

namespace benchmark {

/// The least CPU time of a call in several batches of 4 ms, in microseconds.
inline double microseconds(const std::function<void()>& call) {
    double least = std::numeric_limits<double>::infinity();
    for (long batch = 0, calls = 1; batch < 5;) {
        const std::clock_t start = std::clock();
        for (long i = 0; i < calls; ++i) call();
        const double spent = 1e6 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        if (spent < 4000) {
            calls *= 2;
            continue;
        }
        least = std::min(least, spent / static_cast<double>(calls));
        ++batch;
    }
    return least;
}

}  // namespace benchmark
