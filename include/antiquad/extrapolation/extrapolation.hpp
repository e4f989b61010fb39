#pragma once
// What all sequence transformations return, and how their table is built.

#include <antiquad/extrapolation/reading.hpp>

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <vector>

namespace antiquad {

/// Every transformation takes the terms of a sequence and, optionally, the absolute uncertainty of each; without
/// these, the terms are taken to be right to rounding. It throws std::invalid_argument for an empty sequence, a term
/// that is not finite, or a wrong number of uncertainties. A divergent sequence may get its antilimit, but no error.
template <real_scalar Real>
struct extrapolation {
    /// table[0] is the sequence and table[k] its k-th transform. The last entry of each column uses the last term.
    /// An entry is NaN where a denominator cannot be told from zero.
    std::vector<std::vector<Real>> table;
    Real value;
    Real error;  ///< Absolute; a cautious estimate, not a bound. Infinite if no column can be trusted.
};

namespace detail {

template <real_scalar Real>
noisy_column<Real> first_column(const std::vector<Real>& terms, const std::vector<Real>& uncertainties) {
    using std::abs;
    if (terms.empty()) throw std::invalid_argument("the sequence is empty");
    if (!uncertainties.empty() && uncertainties.size() != terms.size()) {
        throw std::invalid_argument("there must be one uncertainty for each term, or none");
    }
    noisy_column<Real> column;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        column.push_back(noisy<Real>::given(terms[i], uncertainties.empty() ? Real(0) : abs(uncertainties[i])));
        if (!column.back().exists()) throw std::invalid_argument("the sequence has a term that is not finite");
    }
    return column;
}

/// Adds columns, each `shrink` entries shorter than the last, until one would have no entry.
/// entry(table, i) gives entry i of the column that follows table.back().
template <real_scalar Real, std::invocable<const std::vector<noisy_column<Real>>&, std::size_t> Entry>
extrapolation<Real> extrapolate_by(const noisy_column<Real>& terms, std::size_t shrink, const Entry& entry) {
    std::vector<noisy_column<Real>> table{terms};
    while (table.back().size() > shrink) {
        noisy_column<Real> column;
        for (std::size_t i = 0; i + shrink < table.back().size(); ++i) {
            const noisy<Real> next = entry(table, i);
            column.push_back(next.exists() ? next : noisy<Real>::missing());
        }
        if (std::ranges::none_of(column, &noisy<Real>::exists)) break;
        table.push_back(std::move(column));
    }
    const noisy<Real> limit = read_limit(table);
    extrapolation<Real> result{{}, limit.value, limit.noise};
    for (const noisy_column<Real>& column : table) {
        result.table.emplace_back();
        for (const noisy<Real>& number : column) result.table.back().push_back(number.value);
    }
    return result;
}

}  // namespace detail
}  // namespace antiquad
