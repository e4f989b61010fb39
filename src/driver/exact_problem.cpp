#include "driver/exact_problem.hpp"

#include <algorithm>

#include "algebra/program.hpp"
#include "bounds/resolve.hpp"
#include "driver/nesting.hpp"
#include "syntax/lower.hpp"

namespace antiquad::detail {
namespace {

/// Each step that may have no value is added as a term that is 0 where it has one, so no simplification can lose it.
expr lowered(const syntax_tree& tree, context& shared) {
    std::vector<expr> partial;
    const auto as_formula = [&](const nested_integral& inner) { return inner_integral_as_formula(inner, shared); };
    const expr written = lower(tree, shared.nodes, &partial, as_formula);
    return resolve_constants(written + domain_of(partial, shared.nodes), shared);
}

}  // namespace

position exact_position(const syntax_tree& tree, const std::string& role, context& shared) {
    if (const int side = infinity_sign(tree); side != 0) return {{}, side};
    try {
        const expr value = lowered(tree, shared);
        if (!accurate_constant(value, probe_bits).is_finite()) throw invalid_input(role + " is too large to compute");
        return {shared.sign(value) == 0 ? shared.nodes.number(0) : value};
    } catch (const outside_domain& fault) {
        throw invalid_input(role + " is not a real number: " + fault.what());
    } catch (const no_integral& verdict) {
        throw invalid_input(role + " is not a real number: " + verdict.what());
    }
}

position position_within(const syntax_tree& tree, const std::string& role, const position& from, const position& to,
                         context& shared) {
    const position at = exact_position(tree, role, shared);
    if (compare(at, from, shared) * compare(at, to, shared) > 0) {
        throw invalid_input(role + ", " + (at.value ? context::describe(at.value) : "at infinity") +
                            ", is outside the interval");
    }
    return at;
}

int compare(const position& a, const position& b, context& shared) {
    if (a.leg != b.leg) return a.leg < b.leg ? -1 : 1;
    if (a.infinity != 0 || b.infinity != 0) return std::clamp(a.infinity - b.infinity, -1, 1);
    return shared.compare(a.value, b.value);
}

expr exact_formula(const syntax_tree& tree, context& shared) {
    try {
        return prepared_for_one_variable(lowered(tree, shared));
    } catch (const outside_domain& fault) {
        throw no_integral(status::undefined, std::string("the integrand has no real value anywhere: ") + fault.what());
    }
}

}  // namespace antiquad::detail
