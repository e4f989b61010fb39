#include "syntax/lower.hpp"

#include <algorithm>

#include "algebra/elementary.hpp"
#include "algebra/program.hpp"

namespace antiquad::detail {
namespace {

using kind = syntax_kind;

bool is_additive(kind k) { return k == kind::add || k == kind::subtract; }
bool is_multiplicative(kind k) { return k == kind::multiply || k == kind::divide; }

/// Whether e is a quotient of entire functions of variable 0.
bool is_meromorphic(expr e) {
    expr_set has_poles;
    for (const expr part : nodes_of({e})) {
        if (part->is_constant) continue;
        if (part->kind == op::variable && !part->value.is_zero()) return false;
        const bool is_quotient = std::any_of(part->operands.begin(), part->operands.end(), [&](const operand& item) {
            return has_poles.contains(item.term) || (part->kind == op::product && item.weight.sign() < 0);
        });
        const bool has_cuts = part->is_function() && part->callee->cuts != nullptr;
        if ((part->is_function() && is_quotient) || is_piecewise(part)) return false;
        if (has_cuts && !part->callee->is_meromorphic) return false;
        if (is_quotient || has_cuts) has_poles.insert(part);
    }
    return true;
}

/// A meromorphic function that is not 0 at one point has isolated zeros, which no integral feels.
bool has_isolated_zeros(expr divisor) {
    if (divisor->is_constant) return divisor->is_number() && !divisor->is_zero();
    if (divisor->kind == op::variable) return true;
    const ball_precision scope(64);
    return is_meromorphic(divisor) && evaluate(divisor, ball::from_double(0.4619)).sign() != 0;
}

/// Nor does it feel the poles of a meromorphic call that has a value at one point.
bool has_isolated_poles(expr call) {
    if (call->is_constant || !call->is_function() || !call->callee->is_meromorphic) return false;
    return has_isolated_zeros(call);
}

class lowering {
public:
    lowering(const syntax_tree& tree, graph& owner, const integral_rule& rule)
        : tree_(tree), g_(owner), rule_(rule), done_(tree.size()), partial_(tree.size()) {}
    lowering(const lowering&) = delete;
    lowering& operator=(const lowering&) = delete;
    ~lowering() { g_.keep_journal(nullptr); }

    expr at(int index) {
        if (!done_[index]) done_[index] = in_plain_form(convert(index));
        return done_[index];
    }

    /// What must have a value for a node that is done to have one. The branches of a selection keep their own,
    /// and so does an integrand.
    std::vector<expr> conditions_of(int root) const {
        std::vector<expr> found;
        std::vector<bool> is_needed(root + 1);
        is_needed[root] = true;
        for (int i = root; i >= 0; --i) {
            if (!is_needed[i]) continue;
            found.insert(found.end(), partial_[i].begin(), partial_[i].end());
            const std::vector<int>& operands = tree_[i].operands;
            const std::size_t count = tree_[i].callee == &select_fn ? 1 : operands.size();
            for (std::size_t k = tree_[i].kind == kind::integral ? 1 : 0; k < count; ++k) is_needed[operands[k]] = true;
        }
        return found;
    }

private:
    /// Records treat whole parameters apart, and know them only as numbers: log2(4) must be 2. Special functions are
    /// left alone, since they are costly, and in a complex formula their real values may not be meant.
    expr in_plain_form(expr e) { return e->is_constant && is_elementary(e) ? as_number_if_whole(e) : e; }

    bool is_elementary(expr constant) {
        if (const auto known = elementary_.find(constant); known != elementary_.end()) return known->second;
        const bool is_special =
            constant->kind == op::opaque || (constant->is_function() && !constant->callee->is_cheap);
        const auto holds = [this](const operand& item) { return is_elementary(item.term); };
        return elementary_[constant] = !is_special && std::ranges::all_of(constant->operands, holds);
    }

    /// Builds one node from operands that are done, and notes each step of that which may have no value.
    template <std::invocable Build>
    expr noting(int index, const Build& build) {
        std::vector<operand> journal;
        g_.keep_journal(&journal);
        const expr result = build();
        g_.keep_journal(nullptr);
        for (const auto& [term, weight] : journal) {
            if (weight.sign() > 0 && !term->is_number() && !has_isolated_poles(term)) partial_[index].push_back(term);
            if (weight.sign() < 0 && !has_isolated_zeros(term)) partial_[index].push_back(1 / term);
        }
        return result;
    }

    /// A left-leaning run of sums or of products, in one step: a + b + c + ... takes linear time and no stack.
    std::vector<operand> chain(int index, bool (*continues)(kind)) {
        std::vector<int> links;
        for (; continues(tree_[index].kind) && !done_[index]; index = tree_[index].operands[0]) links.push_back(index);
        std::vector<operand> items{{at(index)}};
        for (std::size_t i = links.size(); i-- > 0;) {
            const syntax_node& link = tree_[links[i]];
            items.push_back({at(link.operands[1]), link.kind == kind::subtract || link.kind == kind::divide ? -1 : 1});
        }
        return items;
    }

    expr literal(const syntax_node& written) {
        rational digits;
        fmpz_set_str(fmpq_numref(digits.get()), written.digits.c_str(), 10);
        return g_.product({{g_.number(digits)}, {g_.number(10), written.exponent}});
    }

    expr call(int index) {
        const syntax_node& written = tree_[index];
        std::vector<operand> arguments;
        for (const int argument : written.operands) {
            const expr value = at(argument);
            const bool is_branch = written.callee == &select_fn && !arguments.empty();
            arguments.push_back({is_branch ? value + domain_of(conditions_of(argument), g_) : value});
        }
        if (written.callee == &select_fn) {  // the selection may cancel later, and its conditions must not
            const expr first = split_domain(arguments[1].term).domain;
            const expr second = split_domain(arguments[2].term).domain;
            if (!first->is_zero() || !second->is_zero())
                partial_[index].push_back(select_fn(arguments[0].term, first, second));
        }
        if (written.kind == kind::power)
            return noting(index, [&] { return power(arguments[0].term, arguments[1].term); });
        return noting(index, [&] { return g_.call(*written.callee, arguments); });
    }

    region_limit limit(int index) {
        const bool is_negated = tree_[index].kind == kind::negate;
        if (tree_[is_negated ? tree_[index].operands[0] : index].kind != kind::infinity) return {at(index)};
        return {{}, is_negated ? -1 : 1};
    }

    expr integral(int index) {
        const syntax_node& written = tree_[index];
        if (!rule_)
            throw invalid_input(
                "an inner integral can stand only in a real formula that the automatic method integrates");
        const expr integrand = at(written.operands[0]);
        const expr domain = domain_of(conditions_of(written.operands[0]), g_);
        const auto [value, conditions] = split_domain(
            rule_({integrand, domain, written.variable, {limit(written.operands[1]), limit(written.operands[2])}}));
        for (const operand& item : terms_of(conditions)) {
            if (item.term->is(defined_fn)) partial_[index].push_back(item.term->argument());
        }
        return value;
    }

    expr convert(int index) {
        const syntax_node& written = tree_[index];
        if (is_additive(written.kind)) return g_.sum(chain(index, is_additive));
        if (is_multiplicative(written.kind)) {
            const std::vector<operand> factors = chain(index, is_multiplicative);
            return noting(index, [&] { return g_.product(factors); });
        }
        switch (written.kind) {
            case kind::number: return literal(written);
            case kind::variable: return g_.variable(written.variable);
            case kind::negate: return -at(written.operands[0]);
            case kind::infinity: throw invalid_input("inf is allowed only as a limit of integration");
            case kind::imaginary_unit: throw invalid_input("this must be real, so it cannot hold i");
            case kind::integral: return integral(index);
            default: return call(index);
        }
    }

    const syntax_tree& tree_;
    graph& g_;
    const integral_rule& rule_;
    std::vector<expr> done_;
    std::vector<std::vector<expr>> partial_;
    expr_map<bool> elementary_;
};

}  // namespace

expr lower(const syntax_tree& tree, graph& owner, std::vector<expr>* partial, const integral_rule& rule) {
    if (std::any_of(tree.begin(), tree.end(),
                    [](const syntax_node& node) { return node.variable >= most_variables; })) {
        throw invalid_input("the integrals are nested beyond the limit of " + std::to_string(most_variables) +
                            " variables");
    }
    lowering nodes(tree, owner, rule);
    const int root = static_cast<int>(tree.size()) - 1;
    const expr value = nodes.at(root);
    if (partial != nullptr) {
        for (const expr condition : nodes.conditions_of(root)) partial->push_back(condition);
    }
    return value;
}

int infinity_sign(const syntax_tree& limit) {
    if (limit.front().kind != kind::infinity) return 0;
    if (limit.size() == 1) return 1;
    return limit.size() == 2 && limit.back().kind == kind::negate ? -1 : 0;
}

}  // namespace antiquad::detail
