#pragma once
// How a step stops the whole integration.

#include <antiquad/status.hpp>

#include <string>

namespace antiquad::detail::adaptive {

/// Thrown by a step whose samples are so large that sums of them may overflow.
struct needs_headroom {};

/// Thrown by a step that finds the integral to have no value, or no value that can be had.
struct verdict {
    antiquad::status status;
    std::string message;
};

inline verdict overflow_verdict() {
    return {status::not_converged, "the integral overflows: rescale it, or use an MPFR type"};
}

}  // namespace antiquad::detail::adaptive
