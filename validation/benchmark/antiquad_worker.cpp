// Arguments: DIGITS THREADS FORMULA A [CORNER...] B. Only a proved value counts. After it come the wall seconds, the
// evaluations, and the peak memory in kB. With no arguments, it lists the vector kernels that this processor can run.

#include <antiquad/formula.hpp>

#include <fstream>

#include "balls/lane_kernels.hpp"
#include "worker.hpp"

namespace {

/// Linux's high-water mark. That of getrusage would include the parent's memory at the fork.
std::string peak_kilobytes() {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != "VmHWM:") continue;
    return status >> word ? word : "nan";
}

void work(const benchmark::arguments& given) {
    if (given.empty()) {
        for (const auto& path : antiquad::detail::available_lane_kernels()) std::puts(std::string(path.name).c_str());
        return;
    }
    antiquad::formula::problem integral{given.at(2), given.at(3), given.back()};
    if (given.size() > 5) integral.via.assign(given.begin() + 4, given.end() - 1);
    const antiquad::formula::options settings{
        .digits = std::stoi(given.at(0)), .prove = true, .threads = std::stoi(given.at(1))};
    antiquad::formula::result r;
    const auto describe = [&] {
        const bool succeeded = r.status == antiquad::status::converged && r.proved;
        std::ostringstream line;
        line << (succeeded ? r.value.value_or("nan") : "nan") << ' ' << r.seconds << ' ' << r.evaluations << ' '
             << peak_kilobytes();
        return line.str();
    };
    benchmark::report_runs([&] { r = antiquad::formula::integrate(integral, settings); }, describe);
}

}  // namespace

int main(int count, char** words) { return benchmark::run_worker(count, words, work); }
