#pragma once
// What a fixed rule needs to know of a formula, also at and near the points where the formula is singular.

#include <antiquad/status.hpp>

#include <map>
#include <optional>
#include <stdexcept>

#include "research/precise_function.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// A rule has no result at this order. what() says why, and what to try.
class rule_failure : public std::runtime_error {
public:
    rule_failure(status verdict, const std::string& message) : std::runtime_error(message), verdict_(verdict) {}
    status verdict() const { return verdict_; }

private:
    status verdict_;
};

/// An end of a piece.
struct rule_end {
    expr place;  ///< Null at infinity.
    ball value;  ///< At infinity, its sign.
    ball reach;  ///< A step from the end into the piece.
};

struct rule_piece {
    rule_end from;
    rule_end to;
};

/// Each result is right to `bits` bits. A point with no value throws rule_failure.
class rule_sampler {
public:
    /// Throws invalid_input.
    rule_sampler(const parsed_problem& integral, const std::optional<syntax_tree>& factor, long bits);

    /// From the lower limit to the upper, split at the break points. None if the limits are equal.
    const std::vector<rule_piece>& pieces() const { return pieces_; }

    /// The bits that it takes to tell the ends of each piece apart.
    long bits_lost_to_position() const;

    /// f(x), or its limit at a removable point.
    ball integrand(const ball& x);
    /// f at the exact `distance` from an end.
    ball integrand_near(const rule_end& end, const ball& distance);
    /// The limit of f, if it has a finite one.
    std::optional<ball> integrand_at(const rule_end& end);

    /// A multiple of (g, g', f), where g is the factor.
    std::vector<ball> equation(const ball& x);
    std::vector<ball> equation_at(const rule_end& end);

    ball factor(const ball& x);
    ball factor_at(const rule_end& end);

private:
    enum class subject { integrand, equation, factor };

    void split(const parsed_problem& integral);
    precise_function& around(expr origin, subject wanted);
    const std::vector<ball>& limit(const rule_end& end, subject wanted);
    std::vector<ball> inside(const ball& x, subject wanted);
    [[noreturn]] void fail(const rule_end& end, subject wanted);

    graph graph_;
    long bits_;
    std::string variable_;
    std::map<subject, std::vector<expr>> outputs_;
    std::map<subject, std::vector<expr>> conditions_;
    std::vector<rule_piece> pieces_;
    std::map<std::pair<std::size_t, subject>, precise_function> functions_;      ///< By the id of the origin.
    std::map<std::tuple<std::size_t, int, subject>, std::vector<ball>> limits_;  ///< By the same, and the side.
};

}  // namespace antiquad::detail
