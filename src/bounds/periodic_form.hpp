#pragma once
// A formula with sines and floors of linear arguments, as a sum of periodic * slow, and a remainder.
//
// Each sine, cosine or sawtooth becomes a variable of its own, an atom, and x stays only where it varies slowly. Where
// the two kinds meet inside a function, as in 1 / (x^2 + cos x), the smaller is multiplied by a parameter that runs
// from 0 to 1, and Taylor's theorem in that parameter separates them.

#include <optional>
#include <vector>

#include "bounds/asymptotics.hpp"

namespace antiquad::detail {

struct periodic_term {
    expr periodic;  ///< In atoms.
    expr slow;      ///< In x.
};

struct separation {
    std::vector<periodic_term> terms;
    expr remainder;  ///< Its unknowns make it an enclosure.
    expr weight;     ///< In atoms: a factor of the remainder.
};

class periodic_form {
public:
    /// `ray` settles the signs and orders of slow parts, and must outlive the form. If there is a `phase`, it must
    /// drift slowly on the ray. The atoms are then functions of it, and "x" below means it wherever atoms are spoken
    /// of.
    periodic_form(expr formula, expr domain, asymptotics& ray, context& shared, expr phase = {});

    expr phase() const { return phase_; }

    /// About how many turns the fastest atom makes in a period, or the fastest wave in a function of the atoms.
    double highest_harmonic(expr periodic);

    /// Null unless there are atoms, and they have a common period.
    expr period() const { return period_; }

    /// The same; or half of it, if the formula as a whole has that.
    expr least_period();

    /// The formula with x as variable 0, and the atoms at the point that is variable 1.
    expr in_two_variables();
    /// An enclosure of that, for every real value of variable 1.
    expr at_any_phase();
    /// An enclosure of the formula where x is within `width` of the point `fraction` of the way through a period.
    expr near_phase(const rational& fraction, expr width);
    /// The formula where x is within a short stretch of each period, `fraction` of the way through, as an enclosure.
    expr at_phase(const rational& fraction);

    /// Whether all of the domain is proved to have a value on the ray.
    bool has_whole_domain() const { return doubtful_steps_.empty(); }
    /// Whether all of the domain has a value on the ray, given that it has one almost everywhere on one period.
    bool repeats_its_domain();

    /// With so many terms of Taylor's series, if the formula needs one. Nothing if it does not separate.
    std::optional<separation> separate(int order);

    /// A function of the atoms, as a function of x.
    expr in_x(expr periodic);
    /// An enclosure of its values.
    ball range_of(expr periodic);
    /// Its mean, if a symmetry or a formula gives that; else null.
    expr exact_mean(expr periodic);

private:
    enum class shape { sine, cosine, sawtooth, other_sawtooth };
    struct atom {
        shape form;
        expr in_x;
        expr period;
        bool is_odd_about_zero = false;
    };
    using terms = std::vector<periodic_term>;
    /// Which kinds of variable an expression holds.
    enum kinds : unsigned { parameter = 1, slow = 2, periodic = 4, mixed = slow | periodic };

    unsigned kinds_of(expr e);
    expr new_atom(shape form, expr in_x, expr period);
    expr with_atoms(expr formula);
    expr atomised(expr e);
    std::pair<expr, expr> slope_and_rest(expr u);
    template <std::invocable<std::size_t> Rule>
    expr with_each_atom(expr e, const Rule& rule);
    expr slow_in_x(expr e);
    expr moved(expr e, bool is_reflected, bool is_shifted);

    // separation.cpp
    const std::optional<terms>& terms_in(expr e);
    std::optional<terms> terms_in_sum(expr e);
    std::optional<terms> terms_in_product(expr e);
    std::optional<terms> terms_in_selection(expr e);
    std::optional<terms> terms_in_call(expr e);
    expr dominant_part(expr u, const function_record& function);
    expr with_parameter(expr e);

    asymptotics& ray_;
    context& shared_;
    graph& g_;
    expr phase_;
    std::vector<atom> atoms_;  ///< Atom k is variable k + 2. Variable 0 is the parameter, and variable 1 is x.
    expr_map<unsigned> kinds_;
    expr_map<std::optional<terms>> terms_;
    expr formula_;
    std::vector<expr> doubtful_steps_;
    expr period_;
};

}  // namespace antiquad::detail
