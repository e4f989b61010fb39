#include "algebra/linear_system.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/differential_ring.hpp"
#include "algebra/elementary.hpp"

namespace antiquad::detail {
namespace {

/// Enough for a product of five Bessel functions with their logarithms.
constexpr std::size_t most_states = 160;

class system_builder {
public:
    explicit system_builder(graph& nodes) : ring_(nodes) {}

    std::optional<linear_system> build(const std::vector<expr>& expressions) {
        linear_system system;
        for (std::size_t source = 0; source < expressions.size(); ++source) {
            differential_ring::element rest = ring_.of(expressions[source]);
            while (!rest.empty() && ring_.holds()) {
                const expr constant = rest.back().constant;
                differential_ring::element same;
                for (const differential_ring::term& t : rest) {
                    if (t.constant == constant) same.push_back({t.coefficient, t.powers});
                }
                std::erase_if(rest, [&](const differential_ring::term& t) { return t.constant == constant; });
                system.outputs.push_back({source, constant, combined(same)});
            }
        }
        for (std::size_t k = 0; k < monomials_.size() && ring_.holds(); ++k) {
            if (monomials_.size() > most_states) return std::nullopt;
            system.derivatives.push_back(combined(ring_.derivative(monomials_[k])));
        }
        if (!ring_.holds()) return std::nullopt;
        for (const auto& powers : monomials_) system.states.push_back(ring_.as_expression(powers));
        return system;
    }

private:
    std::size_t state_of(const differential_ring::monomial& powers) {
        const std::size_t index = std::find(monomials_.begin(), monomials_.end(), powers) - monomials_.begin();
        if (index == monomials_.size()) monomials_.push_back(powers);
        return index;
    }

    linear_system::combination combined(const differential_ring::element& terms) {
        linear_system::combination result;
        fmpz_poly_struct* const common = result.denominator.get();
        fmpz_poly_one(common);
        for (const auto& t : terms) fmpz_poly_lcm(common, common, t.coefficient.denominator());
        for (const auto& t : terms) {
            integer_polynomial numerator;
            fmpz_poly_div(numerator.get(), common, t.coefficient.denominator());
            fmpz_poly_mul(numerator.get(), numerator.get(), t.coefficient.numerator());
            result.entries.push_back({state_of(t.powers), std::move(numerator), t.constant});
        }
        return result;
    }

    differential_ring ring_;
    std::vector<differential_ring::monomial> monomials_;
};

}  // namespace

bool may_be_holonomic(const std::vector<expr>& expressions) {
    expr_set transcendental;
    for (const expr e : nodes_of(expressions)) {
        if (e->is_constant) continue;
        for (const auto& [part, weight] : e->operands) {
            if (!transcendental.contains(part)) continue;
            const bool divides = e->kind == op::product && weight.sign() < 0 && !part->is(exp_fn);
            if (divides || e->is_function()) return false;
            transcendental.insert(e);
        }
        if (e->is_function() && !e->is(power_fn)) transcendental.insert(e);
    }
    return true;
}

std::optional<linear_system> find_linear_system(const std::vector<expr>& expressions, graph& nodes) {
    try {
        return may_be_holonomic(expressions) ? system_builder(nodes).build(expressions) : std::nullopt;
    } catch (const no_derivative&) {
        return std::nullopt;
    }
}

}  // namespace antiquad::detail
