#pragma once
// What every step of the analysis shares: the accuracy aimed at, the budget, and decisions about exact constants.

#include <antiquad/status.hpp>

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "algebra/several_variables.hpp"
#include "bounds/budget.hpp"
#include "bounds/strand.hpp"

namespace antiquad::detail {

/// The precision at which the analysis probes a formula, unless position or cancellation calls for more.
constexpr long probe_bits = 64;

/// Throws limit_reached for a precision at which one operation could outlast any time limit.
long checked_precision(long bits);

/// Thrown when the integral turns out not to exist. what() gives the place and the reason.
class no_integral : public std::runtime_error {
public:
    no_integral(status verdict, const std::string& message, expr where = {})
        : std::runtime_error(message), verdict(verdict), where(where) {}

    status verdict;
    expr where;  ///< The value of x; null at infinity, or for a constant of the formula.
};

class context {
public:
    /// `bits` is the relative accuracy for which pieces are sized.
    context(graph& nodes, budget& work, long bits, int threads, std::string variable)
        : nodes(nodes), work(work), bits(bits), threads(threads), variable(std::move(variable)) {
        if (nodes.bits_of_result == 0) nodes.bits_of_result = bits;
    }

    /// The sign of a constant, or nothing if it has no finite real value. Throws limit_reached if it cannot be told.
    ///
    /// Zero is proved by simplification. A constant that stays zero past its `cancellation_limit` is taken for zero
    /// too, unless it rests on an inner integral. That is noted, and no proof is claimed afterwards.
    std::optional<int> sign(expr constant);

    /// For a caller that has another way: nothing also if the sign cannot be told.
    std::optional<int> sign_if_decided(expr constant);

    /// The sign of a - b, as `sign` finds it. Throws limit_reached if it cannot be told.
    int compare(expr a, expr b);

    /// The integer that a constant equals, in the sense of `sign`, if it equals one of up to a million bits.
    std::optional<rational> as_integer(expr constant);

    /// Takes note of a constant that is 0 by the definition of a root in it.
    void note_zero(expr constant);

    /// "x = 1/3", "x = pi/2" or "x = 1.414213562"; on a complex path, "x = 1+2i".
    std::string place(expr x) const { return variable + " = " + describe(x, route); }
    static std::string describe(expr x, const strand* route);
    static std::string describe(expr constant);

    graph& nodes;
    budget& work;
    const long bits;
    const int threads;
    const std::string variable;
    double sampling_seconds = 0;
    formula::sense sense = formula::sense::ordinary;
    const strand* route = nullptr;  ///< That of the segment being examined.
    /// Whether the path goes on at both sides of a point of that route.
    std::function<bool(expr x)> is_interior = [](expr) { return false; };
    /// Encloses an integral to about a tolerance; indeterminate if it does not exist. Variable k has range k, and the
    /// first range rises. The driver supplies it.
    std::function<ball(expr integrand, const std::vector<region_range>& ranges, const magnitude& tolerance)> integral;

private:
    std::optional<int> sign_by_parts(expr constant);
    bool is_identically_zero(expr constant);

    expr_map<std::vector<expr>> known_zeros_;  ///< Normal forms, under the root that makes them 0.
};

/// What examining a part of an integral gives: a proved piece, or other parts, or the same one with a better bound.
template <std::movable Part, std::movable Piece>
struct examination_of {
    std::optional<Piece> accepted = {};
    std::vector<Part> remaining = {};
};

/// Adds with a rounding error far below the radii, however the terms cancel.
void accumulate(ball& sum, const ball& term);

/// A short dyadic number within a 64th of `scale` of x.
ball round_to_scale(const ball& x, const magnitude& scale);

/// The ends of an interval, to a precision that tells points within it apart.
struct interval_frame {
    interval_frame(expr lower, expr upper);

    /// An exact point about the given fraction of the way along.
    ball point_at(double fraction) const;

    /// A short number near the middle; null if its exponent is too large to write out.
    expr simple_middle(graph& nodes) const;

    long position_bits;  ///< Lost to the interval's distance from 0.
    ball lower;
    ball upper;
    ball length;
};

}  // namespace antiquad::detail
