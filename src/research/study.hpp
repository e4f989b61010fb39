#pragma once
// The numerics of the `study` command. Both studies throw invalid_input.

#include <antiquad/formula/text.hpp>
#include <antiquad/study/law.hpp>

#include "research/sequence_limit.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// Refuses the integrals for which there are no fixed rules.
parsed_problem parse_for_study(const formula::problem& integral, const formula::options& settings);

struct order_request {
    std::vector<formula::method> methods;  ///< Empty for all that suit the interval.
    std::vector<formula::scalar_type> types;
    std::vector<int> orders;  ///< Increasing.
    std::optional<std::string> reference;
};

struct order_point {
    int order;
    std::size_t evaluations;
    std::string value;
    double log10_error;  ///< Relative; absolute if the reference is 0.
};

/// One method in one type.
struct order_curve {
    std::string method;
    formula::scalar_type type;
    double log10_epsilon;
    std::vector<order_point> points = {};  ///< Without the orders at which the rule has no result.
    std::string message = {};              ///< Why, for the first of those.
    convergence_law law = {};
};

struct order_study {
    /// The value is the reference. The status is `converged` if the study is complete; otherwise it is the verdict on
    /// the integral, or not_converged at a limit, and `curves` holds what there was time for.
    formula::result outcome;
    std::vector<order_curve> curves;
};

/// Error against order. MPFR works at settings.digits, with no guard digits, so that its floor shows.
order_study study_orders(const formula::problem& integral, const formula::options& settings,
                         const order_request& request);

struct cutoff_request {
    std::string first;  ///< Formulas for powers of ten.
    std::string last;
    std::optional<std::string> reference;
};

struct cutoff_table {
    std::vector<std::int64_t> decades;  ///< Row i has the cutoff 10^decades[i].
    sequence_limit shanks;              ///< Of the rows that were finished. With none, the limit holds the verdict.
    bool complete = false;
    std::optional<std::string> reference;
    std::vector<std::vector<std::optional<double>>> log10_errors;  ///< Of the table's entries, given a reference.
};

/// The integral from a cutoff inside the lower limit, for each decade, by the method that `settings` name.
cutoff_table study_cutoff_range(const formula::problem& integral, const formula::options& settings,
                                const cutoff_request& request);

}  // namespace antiquad::detail
