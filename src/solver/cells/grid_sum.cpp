#include "solver/cells/grid_sum.hpp"

#include <antiquad/scalar/parallel.hpp>

#include <algorithm>

#include "algebra/fast_arithmetic.hpp"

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

/// Sums along one line after another. A Number holds one sample, or a sample in each lane.
template <std::movable Number>
class line_summer {
public:
    line_summer(const line_formula& formula, const program& value, const std::vector<axis_rule>& rules, int axis)
        : rules_(rules),
          axis_(axis),
          across_code_(formula.inputs_of_kind(line_formula::across)),
          across_(across_code_, ball_bits),
          value_(value, ball_bits),
          weights_(packed(rules[axis].weights, true)) {
        for (std::size_t j = 0; j < formula.inputs.size(); ++j) {
            if (!formula.is_along(j)) across_places_.push_back(j);
        }
        const program code(formula.inputs_of_kind(line_formula::along));
        evaluator<ball> machine(code, ball_bits);
        std::vector<std::vector<ball>> columns(code.output_count());
        std::vector<ball> point(rules.size());
        for (const ball& node : rules[axis].nodes) {
            point[axis] = node;
            machine.run(point);
            for (std::size_t j = 0; j < columns.size(); ++j) columns[j].push_back(machine.output(j));
        }
        inputs_.assign(weights_.size(), std::vector<Number>(formula.inputs.size()));
        for (std::size_t j = 0, column = 0; j < formula.inputs.size(); ++j) {
            if (!formula.is_along(j)) continue;
            std::vector<Number> values = packed(columns[column++], false);
            for (std::size_t i = 0; i < values.size(); ++i) inputs_[i][j] = std::move(values[i]);
        }
    }

    /// The lines are summed in fixed blocks, so that the result does not depend on the threads.
    ball total(bool is_probe, context& shared) const {
        constexpr std::size_t block_samples = 4096;
        constexpr std::size_t blocks_a_round = 64;
        constexpr std::size_t least_parallel_work = 4'000'000;  // in samples times bits: a few milliseconds
        const std::size_t length = rules_[axis_].nodes.size();
        std::size_t samples = 1;
        for (const axis_rule& rule : rules_) samples *= rule.nodes.size();
        const std::size_t lines = samples / length;
        const std::size_t block = block_samples / length + 1;
        const int threads = samples * ball_bits < least_parallel_work ? 1 : shared.threads;
        ball sum;
        for (std::size_t start = 0; start < lines; start += block * blocks_a_round) {
            std::vector<ball> parts(std::min((lines - start + block - 1) / block, blocks_a_round));
            parallel_for<ball>(parts.size(), threads, [&](std::size_t b) {
                workspace own{across_, value_, inputs_};
                const std::size_t end = std::min(lines, start + (b + 1) * block);
                for (std::size_t line = start + b * block; line < end && parts[b].is_finite(); ++line) {
                    is_probe ? shared.work.spend_probes(length) : shared.work.spend_evaluations(length);
                    parts[b] += on_line(line, own);
                }
            });
            for (const ball& part : parts) sum += part;
            if (!sum.is_finite()) break;
        }
        return sum;
    }

private:
    static constexpr bool has_lanes = std::same_as<Number, lanes>;

    struct workspace {
        evaluator<ball> across;
        evaluator<Number> value;
        std::vector<std::vector<Number>> inputs;
    };

    /// Lanes that are left over repeat the last value, or are 0.
    static std::vector<Number> packed(std::vector<ball> values, bool ends_in_zeros) {
        if constexpr (has_lanes) {
            while (values.size() % lane_count != 0) values.push_back(ends_in_zeros ? ball() : values.back());
            std::vector<lanes> entries;
            for (std::size_t i = 0; i < values.size(); i += lane_count) {
                entries.emplace_back(std::span<const ball>(values).subspan(i, lane_count), ball_bits);
            }
            return entries;
        } else {
            return values;
        }
    }

    static Number spread(const ball& value) {
        if constexpr (has_lanes) {
            return {value, ball_bits};
        } else {
            return value;
        }
    }

    ball on_line(std::size_t line, workspace& own) const {
        std::array<ball, most_variables> point;
        ball weight = 1;
        for (std::size_t k = 0; k < rules_.size(); ++k) {
            if (static_cast<int>(k) == axis_) continue;
            point[k] = rules_[k].nodes[line % rules_[k].nodes.size()];
            weight *= rules_[k].weights[line % rules_[k].nodes.size()];
            line /= rules_[k].nodes.size();
        }
        own.across.run(point);
        Number sum;
        for (std::size_t i = 0; i < weights_.size(); ++i) {
            for (std::size_t j = 0; j < across_places_.size(); ++j) {  // each value is handed on from node to node
                const std::size_t place = across_places_[j];
                own.inputs[i][place] = i == 0 ? spread(own.across.output(j)) : std::move(own.inputs[i - 1][place]);
            }
            own.value.run(own.inputs[i]);
            if constexpr (has_lanes) {
                sum = lanes::sum({{sum}, {weights_[i], own.value.output()}}, ball_bits);
            } else {
                arb_addmul(sum.get(), weights_[i].get(), own.value.output().get(), ball_bits);
            }
        }
        if constexpr (has_lanes) {
            return sum.is_finite() ? sum.total(lane_count) * weight : ball::indeterminate();
        } else {
            return sum * weight;
        }
    }

    const std::vector<axis_rule>& rules_;
    int axis_;
    program across_code_;
    evaluator<ball> across_;
    evaluator<Number> value_;
    std::vector<Number> weights_;
    std::vector<std::vector<Number>> inputs_;  ///< For each entry of the weights. Those along the line are filled in.
    std::vector<std::size_t> across_places_;
};

}  // namespace

ball grid_sum(expr e, const std::vector<axis_rule>& rules, grid_sampling how, context& shared) {
    const auto longest = std::ranges::max_element(rules, {}, [](const axis_rule& rule) { return rule.nodes.size(); });
    const auto axis = static_cast<int>(longest - rules.begin());
    const line_formula formula(e, axis);
    const program value({formula.value});
    const auto suits_lanes = [](const program::step& step) {
        return step.source->is_constant || arithmetic<lanes>::supports(step.source);
    };
    const bool uses_lanes = how.may_use_lanes && 2 * longest->nodes.size() >= lane_count && rules.size() > 1 &&
                            ball_bits <= most_lane_bits && std::ranges::all_of(value.steps(), suits_lanes);
    return uses_lanes ? line_summer<lanes>(formula, value, rules, axis).total(how.is_probe, shared)
                      : line_summer<ball>(formula, value, rules, axis).total(how.is_probe, shared);
}

}  // namespace antiquad::detail
