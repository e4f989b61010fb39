#include "bounds/domain.hpp"

#include <algorithm>

#include "algebra/constants.hpp"
#include "algebra/invalid_input.hpp"
#include "bounds/local_form.hpp"
#include "functions/forms.hpp"

namespace antiquad::detail {
namespace {

/// The series that end are those in which a parameter, or the difference of two, is whole.
bool has_plain_parameters(expr call, stretch_view& view) {
    const auto is_plain = [&](expr p) {
        if (p->is_number()) return !p->is_integer() || (p->value < highest_degree && p->value > -highest_degree);
        return arb_contains_int(view.value(p).get()) == 0;
    };
    for (std::size_t k = 0; k + 1 < call->operands.size(); ++k) {
        if (!is_plain(call->parameter(k))) return false;
        for (std::size_t j = 0; j < k; ++j) {
            if (!is_plain(call->parameter(k) - call->parameter(j))) return false;
        }
    }
    return true;
}

/// Whether the function has a local form at the point, on one side, that is unbounded.
bool is_unbounded_at(expr call, expr point, context& shared) {
    return std::ranges::any_of(std::array{1, -1}, [&](int side) {
        const local_form form = local_form_of_part(with_argument(call, point + side * shared.nodes.variable()), shared);
        return form.result == local_form::outcome::found &&
               std::ranges::any_of(form.terms, [&](const local_term& term) {
                   const int sign = shared.sign(term.exponent).value_or(1);
                   return sign < 0 || (sign == 0 && term.log_power > 0);
               });
    });
}

}  // namespace

void check_domain(expr call, stretch_view& view) {
    if (call->callee->domain_fault.empty()) return;
    for (const expr bounded : cuts_of(call)) {
        const std::optional<int> side = view.sign(bounded);
        if (side == 0 && call->is(log_fn)) throw outside_domain(logarithm_of_zero);
        if (side == -1 && has_plain_parameters(call, view))
            throw outside_domain(std::string(call->callee->domain_fault));
    }
}

void reject_constant(expr call, context& shared) {
    const expr u = call->argument();
    const auto is_on_cut = [&](expr cut) { return shared.sign(cut).value_or(1) <= 0; };
    const bool is_moderate = constant_at(u, probe_bits).upper().log2() < probe_bits;
    if (!is_moderate || call->is(power_fn) || std::ranges::none_of(cuts_of(call), is_on_cut)) {
        throw invalid_input("a constant of the formula is too large to compute");
    }
    // A function that has values on its cut, as gamma does, repeats its pole at 0 at each whole number below.
    const std::optional<rational> whole = shared.as_integer(u);
    const bool repeats = whole && *whole < 0 && call->callee->domain_fault.empty();
    if (whole && is_unbounded_at(call, number_like(u, repeats ? 0 : *whole), shared)) {
        throw outside_domain(function_at_a_pole);
    }
    throw limit_reached("a constant of the formula could not be computed; it may be at a pole of a function");
}

}  // namespace antiquad::detail
