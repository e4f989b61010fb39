#pragma once

#include <string>
#include <vector>

namespace antiquad::detail {

/// The candidate that `word` most likely misspells, whatever the letter case; empty if none is close.
std::string nearest_spelling(const std::string& word, const std::vector<std::string>& candidates);

}  // namespace antiquad::detail
