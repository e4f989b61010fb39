#pragma once

#include <antiquad/formula/trace_node.hpp>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// The problem that a traced callable left: the same trees as its text would give. Throws invalid_input.
parsed_problem parse_trace(const trace_node& whole);

}  // namespace antiquad::detail
