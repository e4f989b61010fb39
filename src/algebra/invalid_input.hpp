#pragma once

#include <stdexcept>

namespace antiquad::detail {

/// Bad usage or input. what() names the cause in a user's words.
class invalid_input : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace antiquad::detail
