#include "algebra/program.hpp"

#include <algorithm>

#include "algebra/elementary.hpp"

namespace antiquad::detail {

program::program(const std::vector<expr>& outputs) {
    const std::vector<expr> nodes = nodes_of(outputs);
    const auto step_of = [&](expr e) -> std::size_t {
        return std::lower_bound(nodes.begin(), nodes.end(), e, [](expr a, expr b) { return a->id < b->id; }) -
               nodes.begin();
    };
    expr_map<std::size_t> first_trig_step;
    steps_.reserve(nodes.size());
    for (const expr e : nodes) {
        step& next = steps_.emplace_back(step{e});
        if (e->is_constant) continue;
        for (const operand& item : e->operands) next.inputs.push_back(step_of(item.term));
        if (!is_wave(e)) continue;
        next.is_sine = e->is(sin_fn);
        if (const auto [at, is_first] = first_trig_step.emplace(e->argument(), steps_.size() - 1); !is_first) {
            next.partner = at->second;
            steps_[at->second].partner = steps_.size() - 1;
        }
    }
    for (const expr e : outputs) outputs_.push_back(step_of(e));
}

template class evaluator<ball>;
template class evaluator<complex_ball>;

ball evaluate_accurately(expr e, const ball& x, long bits, long target_bits) {
    const program code({e});
    for (;; bits *= 2) {
        evaluator<ball> machine(code, bits);
        machine.run(x);
        if (machine.output().accurate_bits() >= 16 || bits > cancellation_limit(machine, target_bits)) {
            return machine.output();
        }
    }
}

ball evaluate(expr e, const ball& x) {
    const program code({e});
    evaluator<ball> machine(code, ball_bits);
    machine.run(x);
    return machine.output();
}

}  // namespace antiquad::detail
