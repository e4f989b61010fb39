#include "bounds/twisted_form.hpp"

#include <algorithm>

#include "bounds/waves.hpp"

namespace antiquad::detail {
namespace {

using outcome = local_form::outcome;

/// The multiple of log t in a phase, if that is not 0; else null.
expr twist_of(expr phase, context& shared) {
    const local_form form = local_form_of_part(phase, shared);
    for (const local_term& term : form.terms) {
        const bool is_plain_log = term.log_power == 1 && term.exponent->is_zero() && term.regular->is_constant;
        if (form.result == outcome::found && is_plain_log) return term.regular / form.ramification;
    }
    return {};
}

}  // namespace

local_form find_twisted_form(const resolved_formula& formula, context& shared) {
    if (!holds_any(formula.value, is_wave)) return {outcome::none};
    const std::optional<wave_sum> sum =
        separate_waves(formula.value, [&](expr phase) { return twist_of(phase, shared) != expr(); });
    if (!sum || sum->waves.empty()) return {outcome::none};

    // Separation may have cancelled a wave, but its phase must still have a value.
    std::vector<expr> domain{formula.needs.domain};
    for (const expr e : nodes_of({formula.value})) {
        if (is_wave(e)) domain.push_back(e->argument());
    }
    std::erase(domain, expr());
    const conditions needs{formula.needs.signs, domain_of(domain, shared.nodes)};

    std::optional<local_form> whole;
    const auto add = [&](expr amplitude, expr twist, bool is_sine) {
        const local_form form = find_local_form({amplitude, whole ? conditions() : needs}, shared);
        if (!whole) whole = {form.result, form.ramification, {}, form.needs};
        if (form.result != outcome::found || form.ramification != whole->ramification) whole->result = outcome::none;
        if (whole->result != outcome::found) return;
        whole->needs.signs.insert(whole->needs.signs.end(), form.needs.signs.begin(), form.needs.signs.end());
        whole->needs.domain = whole->needs.domain + form.needs.domain;
        for (const local_term& term : form.terms) {
            whole->terms.push_back(
                {term.exponent, term.log_power, term.regular, twist ? form.ramification * twist : twist, is_sine});
        }
    };
    if (!sum->smooth->is_zero()) add(sum->smooth, {}, false);
    for (const wave& part : sum->waves) {
        const expr twist = twist_of(part.phase, shared);
        for (const piece_term& term : wave_terms(part, twist, part.phase - twist * log(shared.nodes.variable()))) {
            add(term.regular, twist, term.is_sine);
        }
    }
    return whole.value_or(local_form{outcome::none});
}

}  // namespace antiquad::detail
