#include "bounds/guards.hpp"

#include <algorithm>
#include <array>

#include "algebra/constants.hpp"
#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "bounds/context.hpp"

namespace antiquad::detail {
namespace {

bool never_vanishes(expr e) { return e->is_function() && e->callee->never_vanishes; }

}  // namespace

std::vector<guard> guards_of(const std::vector<expr>& outputs, const conditions& needs) {
    const std::vector<expr>& signs = needs.signs;
    std::vector<expr> roots = outputs;
    if (needs.domain) roots.push_back(needs.domain);
    roots.insert(roots.end(), signs.begin(), signs.end());
    const expr_set signed_nodes(signs.begin(), signs.end());
    std::vector<guard> guards;
    std::array<expr_set, 3> seen;
    const auto add = [&](expr value, guard::kind demand) {
        // A constant on a cut can stand in a call that varies: (-2)^x.
        const bool is_settled =
            value->is_constant && (demand != guard::kind::off_cut || accurate_constant(value, 2) > 0);
        if (!is_settled && seen[static_cast<std::size_t>(demand)].insert(value).second) {
            guards.push_back({value, demand});
        }
    };
    for (const expr e : nodes_of(roots)) {
        if (e->is_constant) continue;
        if (e->kind == op::product) {
            for (const auto& [base, exponent] : e->operands) {
                if (exponent.sign() < 0 && !never_vanishes(base)) add(base, guard::kind::denominator);
            }
        } else if (e->is_function()) {
            for (const expr argument : cuts_of(e)) add(argument, guard::kind::off_cut);
        }
        if (signed_nodes.contains(e)) add(e, guard::kind::is_positive);
    }
    return guards;
}

complex_ball analytic_image(expr e, const complex_ball& region) {
    const std::vector<guard> guards = guards_of({e});
    std::vector<expr> outputs{e};
    for (const guard& condition : guards) outputs.push_back(condition.value);
    const program code(outputs);
    evaluator<complex_ball> machine(code, ball_bits);
    machine.run(region);
    for (std::size_t k = 0; k < guards.size(); ++k) {
        const complex_ball& value = machine.output(k + 1);
        if (guards[k].demand == guard::kind::off_cut ? !avoids_cut(value) : value.contains_zero())
            return ball::indeterminate();
    }
    return machine.output();
}

std::vector<expr> partial_steps(expr e) {
    std::vector<expr> steps;
    for (const expr part : nodes_of({e})) {
        if (part->is_constant) {  // in a branch that may yet be taken
            if (!constant_at(part, probe_bits).is_finite()) steps.push_back(part);
            continue;
        }
        if (part->is_function() && part->callee->cuts != nullptr) steps.push_back(part);
        if (part->kind != op::product) continue;
        for (const auto& [base, exponent] : part->operands) {
            const bool may_vanish = !never_vanishes(base) || base->is(power_fn);  // a root has a value at its zero
            if (exponent.sign() < 0 && !base->is_constant && may_vanish) steps.push_back(1 / base);
        }
    }
    return steps;
}

std::optional<long> pole_order(expr output, expr denominator, const std::vector<guard>& guards) {
    constexpr long highest_order = 1000;
    std::vector<expr> roots{output};
    for (const guard& condition : guards) roots.push_back(condition.value);
    expr_map<long> orders;
    for (const expr e : nodes_of(roots)) {
        long& order = orders[e];
        if (e->is_constant) continue;
        for (const auto& [term, weight] : e->operands) {
            const long inner = orders.at(term);
            if (e->kind != op::product) {
                if (inner > 0 && e->is_function()) return std::nullopt;
                order = std::max(order, inner);
            } else if (inner > 0 || (term == denominator && weight.sign() < 0)) {
                if (!weight.is_small_integer() || (inner > 0 && weight.sign() < 0)) return std::nullopt;
                order += inner > 0 ? inner * weight.to_long() : -weight.to_long();
            }
        }
        if (order > highest_order) return std::nullopt;
    }
    const auto is_affected = [&](const guard& condition) { return orders.at(condition.value) > 0; };
    if (std::any_of(guards.begin(), guards.end(), is_affected)) return std::nullopt;
    return orders.at(output) > 0 ? std::optional(orders.at(output)) : std::nullopt;
}

}  // namespace antiquad::detail
