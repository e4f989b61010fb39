#pragma once
// Every record, by family.

#include <string_view>
#include <vector>

#include "algebra/elementary.hpp"

namespace antiquad::detail {

struct function_family {
    std::string_view title;
    std::vector<const function_record*> members;
};

const std::vector<function_family>& catalogue();

/// The record with this main name and arity. It must exist.
const function_record& record_named(std::string_view name, std::size_t arity = 1);

}  // namespace antiquad::detail
