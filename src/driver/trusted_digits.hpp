#pragma once

#include <antiquad/formula/text.hpp>

namespace antiquad::detail {

/// The value as one text: a complex one is like 1.25-0.5i, which is a formula too.
std::optional<std::string> written_value(const formula::result& answer);

/// The value to show where its error is not shown: as it is if the call did what was asked; otherwise rounded to
/// digits that are right to one unit in the last place, and nothing if there are none.
std::optional<std::string> trusted_digits(const formula::result& answer);

}  // namespace antiquad::detail
