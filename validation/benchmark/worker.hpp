#pragma once
// What the compiled contenders share. A worker prints one line for each run of its integral, the first being cold:
// CPU seconds, the value or its real part, and any further figures.

#include <cctype>
#include <cstdio>
#include <ctime>
#include <exception>
#include <functional>
#include <sstream>
#include <string>
#include <vector>

namespace benchmark {

using arguments = std::vector<std::string>;

/// Times `integrate` and prints what `describe` then says, until the driver has seen enough and ends the process.
inline void report_runs(const std::function<void()>& integrate, const std::function<std::string()>& describe) {
    constexpr int most_runs = 40;
    for (int run = 0; run < most_runs; ++run) {
        const std::clock_t start = std::clock();
        integrate();
        const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        std::printf("%.6f %s\n", seconds, describe().c_str());
        std::fflush(stdout);
    }
}

inline int run_worker(int count, char** words, void (*work)(const arguments&)) try {
    work(arguments(words + 1, words + count));
    return 0;
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}

/// A formula in postfix notation, run on a stack that is allocated once: as fast as the same calls written out.
/// Arithmetic gives the type `number`, constant(text), and operation(name), which returns {operands, function}.
/// A function leaves its result in its first operand.
template <class Arithmetic>
class postfix_formula {
public:
    using number = typename Arithmetic::number;

    postfix_formula(const std::string& text, Arithmetic& arithmetic) {
        std::istringstream words(text);
        for (std::string word; words >> word;) {
            if (word == "x") {
                steps_.push_back({0, nullptr, nullptr});
            } else if (word == "pi" || word == "i" || std::isdigit(static_cast<unsigned char>(word[0])) != 0) {
                steps_.push_back({0, nullptr, arithmetic.constant(word)});
            } else {
                const auto [operands, function] = arithmetic.operation(word);
                steps_.push_back({operands, function, nullptr});
            }
            stack_.push_back(arithmetic.constant("0"));
        }
    }

    const number* operator()(const number* x) {
        std::size_t height = 0;
        for (const step& next : steps_) {
            if (next.operands == 0) {
                Arithmetic::assign(stack_[height++], next.constant ? next.constant : x);
            } else {
                height -= next.operands - 1;
                next.function(stack_[height - 1], stack_[height]);
            }
        }
        return stack_[0];
    }

private:
    struct step {
        std::size_t operands;
        void (*function)(number*, const number*);
        const number* constant;
    };

    std::vector<step> steps_;
    std::vector<number*> stack_;
};

}  // namespace benchmark
