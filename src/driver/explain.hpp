#pragma once
// A plan in a user's words.

#include <string>
#include <vector>

#include "driver/integration.hpp"

namespace antiquad::detail {

/// "collocation: 2 pieces, with end-point powers factored out"
std::string describe_method(const plan& current);

/// A line for each piece, from left to right, and for what was left out.
std::vector<std::string> explain(const integration& run, context& shared);

/// Where an unfinished plan was stuck, and what to try; empty if it was not.
std::string describe_difficulty(const plan& current, const magnitude& tolerance, context& shared);

}  // namespace antiquad::detail
