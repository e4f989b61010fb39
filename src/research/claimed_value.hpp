#pragma once
// The value that `check` grades: a number as a program printed it, or a closed form.

#include <antiquad/formula/text.hpp>

#include "research/numerals.hpp"

namespace antiquad::detail {

class claimed_value {
public:
    /// A closed form may use the parameters of `context`. Throws invalid_input.
    claimed_value(const std::string& text, const formula::problem& context);

    /// Whether it is exact, and so has neither a type nor a number of digits.
    bool is_closed_form() const { return written_digits_ == 0; }
    int written_digits() const { return written_digits_; }

    /// At the calling thread's precision.
    complex_ball value() const;

private:
    std::optional<numeral> number_;
    syntax_tree formula_;
    bool is_complex_ = false;
    int written_digits_ = 0;
};

}  // namespace antiquad::detail
