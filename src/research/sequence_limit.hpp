#pragma once
// The numerics of `extrapolate`, which `study --cutoffs` shares.

#include <antiquad/formula/text.hpp>

#include "balls/ball.hpp"

namespace antiquad::detail {

enum class transformation { shanks, wynn, richardson, levin };

/// A table has n^2 entries, so a longer sequence is used in part.
constexpr std::size_t max_sequence_terms = 1000;

struct limit_request {
    transformation method = transformation::shanks;
    std::optional<int> digits = {};              ///< Of the numbers written. Default: those of the terms, and two.
    std::optional<std::string> step_ratio = {};  ///< Richardson's steps are ratio^-n. Default: 1/n, 2^-n or 4^-n.
    bool exact_terms = false;                    ///< Otherwise decimals are taken to be cut off.
};

/// Columns of decimal numbers, the sequence first. An entry is empty where a denominator vanishes.
using text_table = std::vector<std::vector<std::optional<std::string>>>;

struct sequence_limit {
    text_table table;
    /// Its value, error (an estimate; none if no column converges), digits, method and message. The status is
    /// not_converged, since more digits are written than are claimed.
    formula::result limit;
};

/// Each term's radius is its uncertainty. Works at the calling thread's ball precision.
sequence_limit extrapolate_terms(const std::vector<ball>& terms, const limit_request& request, int digits);

struct written_term {
    std::string formula;
    std::string place;  ///< Names it in errors: "line 3".
};

/// Throws invalid_input.
sequence_limit extrapolate_text(std::vector<written_term> terms, const limit_request& request);

}  // namespace antiquad::detail
