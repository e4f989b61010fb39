#include "solver/cells/product_rule.hpp"

#include <antiquad/scalar/parallel.hpp>

#include <algorithm>

#include "algebra/divided_difference.hpp"
#include "solver/cells/axis_rule.hpp"

namespace antiquad::detail {
namespace {

/// A formula sorted for sampling along lines in one variable. What depends on that variable alone is computed once a
/// node, and what is free of it once a line.
class line_formula {
public:
    line_formula(expr e, int axis) : g_(*e->owner), axis_(axis) {
        expr_map<expr> image;
        for (const expr part : nodes_of({e})) {
            if (kind_of(part) == mixed) image.emplace(part, sorted(part, image));
        }
        value = image.contains(e) ? image.at(e) : input_for(e);
    }

    enum kind : std::uint8_t { constant = 0, along = 1, across = 2, mixed = along | across };

    expr value;                ///< Its variable k stands for inputs[k].
    std::vector<expr> inputs;  ///< None is mixed.

    std::vector<expr> inputs_of_kind(kind wanted) const {
        std::vector<expr> chosen = inputs;
        std::erase_if(chosen, [&](expr input) { return kinds_.at(input) != wanted; });
        return chosen;
    }
    bool is_along(std::size_t input) const { return kinds_.at(inputs[input]) == along; }

private:
    kind kind_of(expr e) {
        if (e->is_constant) return constant;
        if (const auto known = kinds_.find(e); known != kinds_.end()) return known->second;
        int found = e->kind != op::variable ? constant : e->value == axis_ ? along : across;
        for (const operand& item : e->operands) found |= kind_of(item.term);
        return kinds_[e] = static_cast<kind>(found);
    }

    expr input_for(expr e) {
        if (kind_of(e) == constant) return e;
        const auto known = std::find(inputs.begin(), inputs.end(), e);
        const expr variable = g_.variable(known - inputs.begin());
        if (known == inputs.end()) inputs.push_back(e);
        return variable;
    }

    /// The operands along, across (with the constants), and the images of the mixed ones.
    std::array<std::vector<operand>, 3> groups_of(expr e, const expr_map<expr>& image) {
        std::array<std::vector<operand>, 3> groups;
        for (const auto& [term, weight] : e->operands) {
            const kind found = kind_of(term);
            groups[found == along   ? 0
                   : found == mixed ? 2
                                    : 1]
                .push_back({found == mixed ? image.at(term) : term, weight});
        }
        return groups;
    }

    expr sorted(expr e, const expr_map<expr>& image) {
        if (e->kind == op::product) {
            const auto [a, b, rest] = groups_of(e, image);
            return input_for(g_.product(a)) * input_for(g_.product(b)) * g_.product(rest);
        }
        const expr sum = e->is(exp_fn) || is_wave(e) ? e->argument() : e;
        if (sum->kind == op::sum) {
            const auto [along_terms, across_terms, rest] = groups_of(sum, image);
            const expr a = g_.sum(along_terms);
            const expr b = g_.sum(across_terms, sum->value);
            if (e == sum) return input_for(a) + input_for(b) + g_.sum(rest);
            if (rest.empty()) {
                const auto pair = [&](expr first, expr second) { return input_for(first) * input_for(second); };
                if (e->is(exp_fn)) return pair(exp(a), exp(b));
                if (e->is(sin_fn)) return pair(sin(a), cos(b)) + pair(cos(a), sin(b));
                return pair(cos(a), cos(b)) - pair(sin(a), sin(b));
            }
        }
        std::vector<operand> operands = e->operands;
        for (operand& item : operands)
            item.term = image.contains(item.term) ? image.at(item.term) : input_for(item.term);
        return rebuild(e, std::move(operands));
    }

    graph& g_;
    int axis_;
    expr_map<kind> kinds_;
};

/// The weighted sum of a formula over a grid, line by line, at the calling thread's precision.
class grid_sum {
public:
    grid_sum(expr e, const std::vector<axis_rule>& rules, int axis)
        : rules_(rules),
          axis_(axis),
          formula_(e, axis),
          across_code_(formula_.inputs_of_kind(line_formula::across)),
          value_code_({formula_.value}),
          across_(across_code_, ball_bits),
          value_(value_code_, ball_bits) {
        const program code(formula_.inputs_of_kind(line_formula::along));
        evaluator<ball> machine(code, ball_bits);
        std::vector<ball> point(rules.size());
        for (const ball& node : rules[axis].nodes) {
            point[axis] = node;
            machine.run(point);
            for (std::size_t j = 0; j < code.output_count(); ++j) along_values_.push_back(machine.output(j));
        }
        for (std::size_t j = 0; j < formula_.inputs.size(); ++j) places_[formula_.is_along(j) ? 0 : 1].push_back(j);
    }

    /// The lines are summed in fixed blocks, so that the result does not depend on the threads.
    ball total(bool is_probe, context& shared) const {
        constexpr std::size_t block_samples = 1024;
        constexpr std::size_t blocks_a_round = 256;
        constexpr std::size_t least_parallel_blocks = 8;  // fewer are done before threads would have met
        const std::size_t length = rules_[axis_].nodes.size();
        std::size_t lines = 1;
        for (const axis_rule& rule : rules_) lines *= rule.nodes.size();
        lines /= length;
        const std::size_t block = block_samples / length + 1;
        ball sum;
        for (std::size_t start = 0; start < lines; start += block * blocks_a_round) {
            std::vector<ball> parts(std::min((lines - start + block - 1) / block, blocks_a_round));
            parallel_for<ball>(
                parts.size(), parts.size() < least_parallel_blocks ? 1 : shared.threads, [&](std::size_t b) {
                    evaluator<ball> across = across_;
                    evaluator<ball> value = value_;
                    for (std::size_t line = start + b * block; line < std::min(lines, start + (b + 1) * block);
                         ++line) {
                        is_probe ? shared.work.spend_probes(length) : shared.work.spend_evaluations(length);
                        parts[b] += on_line(line, across, value);
                    }
                });
            for (const ball& part : parts) sum += part;
        }
        return sum;
    }

private:
    ball on_line(std::size_t line, evaluator<ball>& across, evaluator<ball>& value) const {
        std::vector<ball> point(rules_.size());
        ball weight = 1;
        for (std::size_t k = 0; k < rules_.size(); ++k) {
            if (static_cast<int>(k) == axis_) continue;
            point[k] = rules_[k].nodes[line % rules_[k].nodes.size()];
            weight *= rules_[k].weights[line % rules_[k].nodes.size()];
            line /= rules_[k].nodes.size();
        }
        across.run(point);
        std::vector<ball> inputs(formula_.inputs.size());
        for (std::size_t j = 0; j < places_[1].size(); ++j) inputs[places_[1][j]] = across.output(j);
        ball sum;
        auto next = along_values_.begin();
        for (const ball& node_weight : rules_[axis_].weights) {
            for (const std::size_t place : places_[0]) inputs[place] = *next++;
            value.run(inputs);
            arb_addmul(sum.get(), node_weight.get(), value.output().get(), ball_bits);
        }
        return sum * weight;
    }

    const std::vector<axis_rule>& rules_;
    int axis_;
    line_formula formula_;
    program across_code_;
    program value_code_;
    evaluator<ball> across_;
    evaluator<ball> value_;
    std::vector<ball> along_values_;
    std::array<std::vector<std::size_t>, 2> places_;  ///< Of the inputs along, and across.
};

/// Replacing the integral by the rule in one variable after another, each step errs by at most the truncation, times
/// the weight of the integral and of the rule in that variable, times the greater of the two in each other variable.
magnitude truncation_error(const proved_cell& part, const std::vector<axis_rule>& rules) {
    magnitude weight(2);
    magnitude truncation;
    for (std::size_t k = 0; k < rules.size(); ++k) {
        magnitude of_rule;
        for (const ball& node_weight : rules[k].weights) of_rule += node_weight.upper();
        weight = weight * std::max(of_rule, part.axes[k].factor.weight());
        truncation += part.axes[k].truncation(rules[k].nodes.size());
    }
    return weight * truncation;
}

}  // namespace

std::vector<std::size_t> node_counts(const proved_cell& part, const magnitude& tolerance) {
    constexpr double most_samples = 1e12;
    const magnitude share = tolerance / (part.weight() * magnitude(8.0 * static_cast<double>(part.axes.size())));
    std::vector<std::size_t> counts;
    double samples = 1;
    for (const cell_axis& axis : part.axes) {
        const double nodes = std::ceil(axis.nodes_needed(share));
        if ((samples *= nodes) > most_samples)
            throw limit_reached("it would take over 10^12 samples; try fewer --digits");
        const auto n = static_cast<std::size_t>(nodes);
        const std::size_t step = std::max<std::size_t>(std::bit_floor(n) / 8, 1);  // so that cells share their rules
        counts.push_back((n + step - 1) / step * step);
    }
    return counts;
}

ball integrate_cell(const proved_cell& part, const magnitude& tolerance, bool is_probe, context& shared) {
    constexpr int most_attempts = 6;
    constexpr long guard_bits = 20;
    const std::vector<std::size_t> counts = node_counts(part, tolerance);
    const auto longest = static_cast<int>(std::ranges::max_element(counts) - counts.begin());
    const double depth = std::clamp((part.typical * part.weight() / tolerance).log2(), 0.0, 1e8);
    long bits = std::max(static_cast<long>(depth) + guard_bits + part.extra_bits, probe_bits);
    expr formula = with_plain_quotients(part.regular);
    for (int attempt = 1;; ++attempt) {
        const ball_precision scope(checked_precision(bits));
        std::vector<axis_rule> rules;
        for (std::size_t k = 0; k < counts.size(); ++k)
            shared.work.poll(), rules.push_back(rule_for(part.axes[k].factor, counts[k]));
        const double start = shared.work.seconds();
        const ball sum = grid_sum(formula, rules, longest).total(is_probe, shared);
        if (!is_probe) shared.sampling_seconds += shared.work.seconds() - start;
        if (sum.radius().scaled(1) <= tolerance || attempt == most_attempts)
            return sum.widened(truncation_error(part, rules));
        if (!sum.is_finite()) formula = part.regular;
        bits += guard_bits + static_cast<long>(std::min((sum.radius() / tolerance).log2(), static_cast<double>(bits)));
    }
}

}  // namespace antiquad::detail
