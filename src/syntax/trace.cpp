#include "syntax/trace.hpp"

#include <algorithm>
#include <unordered_map>

#include "syntax/builder.hpp"
#include "syntax/tree.hpp"

namespace antiquad::detail {
namespace {

/// Each level of brackets in a text can hold about so many operations, one inside the other.
constexpr int max_trace_depth = 5 * max_nesting;

class trace_reader {
public:
    parsed_problem read(const trace_node& whole) {
        done_[whole.operands[0].get()] = {names_.add({syntax_kind::variable}), 0};
        parsed_problem parsed{tree_of(*whole.operands[1]), tree_of(*whole.operands[2]), tree_of(*whole.operands[3])};
        if (parsed.integrand.front().kind == syntax_kind::infinity && parsed.integrand.size() <= 2) {
            throw invalid_input("the integrand is infinite");
        }
        parsed.is_complex = names_.may_be_complex;
        return parsed;
    }

private:
    struct made {
        int node;
        int depth;
    };

    /// Operands first, with no recursion.
    syntax_tree tree_of(const trace_node& root) {
        for (std::vector<const trace_node*> open{&root}; !open.empty();) {
            const trace_node* step = open.back();
            const std::size_t before = open.size();
            if (!done_.contains(step)) {
                if (step->text == "integral" && step->operands.size() == 4) bind(*step->operands[0]);
                for (const trace_node::link& operand : step->operands) {
                    if (!done_.contains(operand.get())) open.push_back(operand.get());
                }
                if (open.size() > before) continue;
                done_[step] = {node_of(*step), depth_of(*step)};
            }
            open.pop_back();
        }
        return subtree(names_.nodes, done_.at(&root).node);
    }

    /// Integrals are numbered by their depth, which is known on the way down.
    void bind(const trace_node& variable) {
        if (done_.contains(&variable)) return;
        done_[&variable] = {names_.add({.kind = syntax_kind::variable, .variable = ++open_integrals_}), 0};
    }

    /// As in text, a run of sums or of products does not nest.
    int depth_of(const trace_node& step) const {
        int depth = 0;
        for (const trace_node::link& operand : step.operands) {
            const auto both_in = [&](std::string_view run) {
                return is_among(step.text, run) && is_among(operand->text, run);
            };
            const bool is_run = step.operands.size() == 2 && &operand == step.operands.data() &&
                                operand->operands.size() == 2 && (both_in("+ -") || both_in("* /"));
            depth = std::max(depth, done_.at(operand.get()).depth + (is_run ? 0 : 1));
        }
        if (depth > max_trace_depth)
            throw invalid_input("the callable nests its operations deeper than the limit of 2,500");
        return depth;
    }

    int node_of(const trace_node& step) {
        if (step.what == trace_node::kind::variable)
            throw invalid_input("the callable uses the variable of another integral");
        if (step.text == "nan") throw invalid_input("a number in the integral is NaN");
        if (step.what == trace_node::kind::number && step.text != "inf") {
            std::size_t start = 0;
            return nodes_.number(read_literal({step.text, "a number"}, start));
        }
        std::vector<int> operands;
        operands.reserve(step.operands.size());
        for (const trace_node::link& operand : step.operands) operands.push_back(done_.at(operand.get()).node);
        return operation(step.text, std::move(operands));
    }

    int operation(const std::string& name, std::vector<int> operands) {
        constexpr std::pair<std::string_view, syntax_kind> arithmetic[] = {{"+", syntax_kind::add},
                                                                           {"-", syntax_kind::subtract},
                                                                           {"*", syntax_kind::multiply},
                                                                           {"/", syntax_kind::divide}};
        if (operands.size() == 1 && name == "-") return nodes_.negate(operands[0]);
        if (operands.size() == 1 && name == "!")
            return nodes_.choose({}, operands[0], nodes_.truth(false), nodes_.truth(true));
        if (operands.size() == 2) {
            for (const auto& [sign, kind] : arithmetic) {
                if (name == sign) return nodes_.combine(kind, operands[0], operands[1]);
            }
            if (is_among(name, "< <= == !=")) return nodes_.compare(name, operands[0], operands[1]);
            if (name == "&&") return nodes_.both({}, operands[0], operands[1]);
            if (name == "||") return nodes_.either({}, operands[0], operands[1]);
        }
        if (operands.size() == 3 && name == "if") return nodes_.choose({}, operands[0], operands[1], operands[2]);
        if (operands.size() == 4 && name == "integral") {
            return names_.add({.kind = syntax_kind::integral,
                               .operands = {operands[1], operands[2], operands[3]},
                               .variable = open_integrals_--});
        }
        const std::optional<builtin> function = find_builtin(split_module(name), static_cast<int>(operands.size()));
        if (name != "i" && (!function || (function->arity != std::ssize(operands)))) {
            throw invalid_input("there is no function " + name + " of " + std::to_string(operands.size()) +
                                " arguments");
        }
        return nodes_.call(name, std::move(operands), {});
    }

    source_text source_{"", "the callable"};
    scope names_;
    formula_builder nodes_{source_, names_, {.allows_variable = true, .allows_infinity = true}};
    std::unordered_map<const trace_node*, made> done_;
    int open_integrals_ = 0;
};

}  // namespace

trace_node::~trace_node() {
    while (!operands.empty()) {
        const link last = std::move(operands.back());
        operands.pop_back();
        if (last.use_count() != 1) continue;
        std::ranges::move(last->operands, std::back_inserter(operands));
        last->operands.clear();
    }
}

trace_node::link make_trace(trace_node::kind what, std::string text, std::vector<trace_node::link> operands) {
    auto step = std::make_shared<trace_node>();
    step->what = what;
    step->text = std::move(text);
    step->operands = std::move(operands);
    return step;
}

parsed_problem parse_trace(const trace_node& whole) { return trace_reader().read(whole); }

}  // namespace antiquad::detail
