#pragma once
// Rigorous bounds on a formula that hold for every x >= X at once.

#include <optional>

#include "algebra/elementary.hpp"
#include "bounds/context.hpp"
#include "bounds/growth.hpp"

namespace antiquad::detail {

inline bool is_named(expr e, std::string_view name) { return e->is_function() && e->callee->name() == name; }

class envelope {
public:
    /// `start` is X, an exact positive number.
    envelope(const ball& start, context& shared) : start_(start), shared_(shared) {}

    /// Bounds without an exponential. Nothing if e cannot be shown to have a value on all of [X, inf).
    std::optional<growth> bounds(expr e);

    /// Whether e is proved positive from X on.
    bool is_positive(expr e);

    /// A bound on the integral of |e| over [X, inf); infinite if there is none.
    magnitude integral_bound(expr e);

    /// Whether the integral of e over [X, inf) is proved infinite.
    bool diverges(expr e);

    /// Whether each part of e that has a value, or one sign, in `farther` already has it here. If so, no peak or
    /// singular point of e can lie ahead: those come from terms that balance.
    bool is_as_settled_as(envelope& farther, expr e);

private:
    /// limit + rest. The limit is an exact constant, so that exp(1/x) - 1 is seen to be about 1/x.
    /// It is 0 unless the rest decays.
    struct asymptote {
        expr limit;
        growth rest;
    };
    using maybe = std::optional<asymptote>;

    const maybe& of(expr e);
    maybe compute(expr e);
    maybe of_sum(expr e);
    maybe of_product(expr e);
    maybe of_power(expr base, expr exponent);
    maybe of_function(expr e);
    maybe near_limit(expr function_of_variable, const asymptote& argument);
    std::optional<growth> of_log(const growth& argument);

    maybe plain(std::optional<growth> rest) const;
    std::optional<growth> whole(expr e);
    growth whole(const asymptote& value);
    growth flattened(growth value);
    growth add(growth a, growth b);
    bool decays(const growth& value) { return flattened(value).decays(); }

    ball start_;
    context& shared_;
    expr_map<maybe> known_;
};

}  // namespace antiquad::detail
