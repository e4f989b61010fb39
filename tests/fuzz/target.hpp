#pragma once
// A fuzz target defines test_one. With libFuzzer it is fuzzed; without, it replays the files that it is given.

#include <cstdlib>
#include <string_view>

#include "syntax/utf8.hpp"

namespace fuzz {

void test_one(std::string_view input);

inline void require(bool holds) {
    if (!holds) std::abort();
}

}  // namespace fuzz
