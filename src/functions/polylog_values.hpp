#pragma once
// Enclosures of the polylogarithm and its parts. polylog.cpp defines them.

#include "balls/ball.hpp"

namespace antiquad::detail {

complex_ball polylog(const complex_ball& s, const complex_ball& u, bool has_fixed_order);
complex_ball lerch(const complex_ball& s, long a, const complex_ball& u);
complex_ball polylog_regular(const complex_ball& s, const complex_ball& u);
complex_ball fermi_scaled(const complex_ball& s, const complex_ball& u);

}  // namespace antiquad::detail
