#include "algebra/graph.hpp"

#include <algorithm>

#include "algebra/elementary.hpp"

namespace antiquad::detail {
namespace {

/// Longer exact numbers are left as unevaluated powers.
constexpr double longest_number_bits = 400'000;

/// Sorts by node, adds the weights of equal nodes, and drops zero weights.
void collect(std::vector<operand>& items) {
    std::sort(items.begin(), items.end(), [](const operand& a, const operand& b) { return a.term->id < b.term->id; });
    std::size_t kept = 0;
    for (operand& item : items) {
        if (kept > 0 && items[kept - 1].term == item.term) {
            items[kept - 1].weight = items[kept - 1].weight + item.weight;
        } else {
            std::swap(items[kept++], item);
        }
    }
    items.resize(kept);
    std::erase_if(items, [](const operand& item) { return item.weight.is_zero(); });
}

/// The parts of a product while it is being simplified.
struct product_parts {
    graph& owner;
    rational coefficient = 1;
    std::vector<operand> exponents = {};  ///< Of one exponential.
    std::vector<operand> factors = {};

    void multiply_number(const rational& base, const rational& exponent) {
        const bool is_unit = base.bits() == 1 && !base.is_zero();
        if (is_unit) {
            if (!exponent.is_even()) coefficient = coefficient * base;
        } else if (base.is_zero() && exponent.sign() > 0) {
            coefficient = 0;
        } else if (!base.is_zero() && exponent.is_small_integer() &&
                   (exponent.bits() <= 1 || std::abs(exponent.to_double()) * base.bits() < longest_number_bits)) {
            coefficient = coefficient * base.power(exponent.to_long());
        } else {
            factors.push_back({owner.number(base), exponent});
        }
    }

    void multiply(expr base, const rational& exponent) {
        if (exponent.is_zero()) return;
        if (base->is_number()) return multiply_number(base->value, exponent);
        if (base->is(exp_fn)) return exponents.push_back({base->argument(), exponent});
        if (base->kind == op::product) {
            for (const operand& inner : base->operands) multiply(inner.term, inner.weight * exponent);
        } else if (const operand scaled = split_coefficient(base); !scaled.weight.is_one()) {
            multiply_number(scaled.weight, exponent);
            multiply(scaled.term, exponent);
        } else {
            factors.push_back({base, exponent});
        }
    }

    /// (q^r)^n = q^(r n) for a positive number q, so that sqrt(2)^2 is 2. Returns whether anything changed.
    bool fold_radicals() {
        const auto foldable = [](const operand& item) {
            return item.term->is(power_fn) && !item.weight.is_one() && item.term->parameter()->is_number() &&
                   item.term->argument()->is_number() && item.term->argument()->value.sign() > 0;
        };
        const auto found = std::find_if(factors.begin(), factors.end(), foldable);
        if (found == factors.end()) return false;
        const operand radical = *found;
        factors.erase(found);
        multiply(power(radical.term->argument(), radical.term->parameter()->value * radical.weight), 1);
        return true;
    }
};

}  // namespace

expr graph::intern(node candidate) {
    std::size_t hash = static_cast<std::size_t>(candidate.kind) + 64 * candidate.value.hash();
    hash += std::hash<const void*>()(candidate.callee);
    for (const operand& item : candidate.operands) hash = (hash * 1000003 + item.term->id) * 8191 + item.weight.hash();
    for (auto [at, end] = index_.equal_range(hash); at != end; ++at) {
        const node& known = *at->second;
        if (known.kind == candidate.kind && known.callee == candidate.callee && known.value == candidate.value &&
            known.operands == candidate.operands) {
            return known.vanishes ? number(0) : &known;
        }
    }
    candidate.owner = this;
    candidate.id = nodes_.size();
    candidate.is_constant = candidate.kind != op::variable && candidate.kind != op::deflate &&
                            candidate.kind != op::unknown &&
                            std::all_of(candidate.operands.begin(), candidate.operands.end(),
                                        [](const operand& item) { return item.term->is_constant; });
    nodes_.push_back(std::move(candidate));
    index_.emplace(hash, &nodes_.back());
    return &nodes_.back();
}

expr graph::sum(std::vector<operand> terms, rational constant) {
    std::vector<operand> flat;
    flat.reserve(terms.size());
    for (operand& item : terms) {
        if (item.term->is_number() || item.term->kind == op::sum) {
            constant = constant + item.weight * item.term->value;
            for (const operand& inner : item.term->operands) flat.push_back({inner.term, inner.weight * item.weight});
        } else {
            flat.push_back(std::move(item));
        }
    }
    collect(flat);
    if (flat.empty()) return number(std::move(constant));
    if (flat.size() == 1 && flat[0].weight.is_one() && constant.is_zero()) return flat[0].term;
    return intern({op::sum, std::move(constant), std::move(flat)});
}

expr graph::product(const std::vector<operand>& factors) {
    product_parts parts{*this};
    for (const operand& item : factors) {
        if (journal_ != nullptr && item.weight.sign() < 0) journal_->push_back({item.term, -1});
        parts.multiply(item.term, item.weight);
    }
    if (!parts.exponents.empty()) {
        const expr exponential = exp(sum(std::move(parts.exponents)));
        if (exponential->is_number()) {
            parts.multiply(exponential, 1);
        } else {
            parts.factors.push_back({exponential});
        }
    }
    const auto divides_by_zero = [](const operand& item) { return item.term->is_zero(); };
    if (std::any_of(parts.factors.begin(), parts.factors.end(), divides_by_zero)) {
        return intern({op::product, 0, {{number(0), -1}}});  // has no value, whatever it is multiplied by
    }
    do {
        collect(parts.factors);
    } while (parts.fold_radicals());
    if (parts.factors.empty() || parts.coefficient.is_zero()) return number(std::move(parts.coefficient));
    const bool is_single = parts.factors.size() == 1 && parts.factors[0].weight.is_one();
    const expr rest = is_single ? parts.factors[0].term : intern({op::product, 0, std::move(parts.factors)});
    return parts.coefficient.is_one() ? rest : sum({{rest, std::move(parts.coefficient)}});
}

expr graph::call(const function_record& function, std::vector<operand> arguments) {
    if (function.parity != parity::none && leads_with_minus(arguments.back().term)) {
        arguments.back().term = -arguments.back().term;
        const expr mirrored = call(function, std::move(arguments));
        return function.parity == parity::odd ? -mirrored : mirrored;
    }
    const expr plain = intern({op::call, 0, std::move(arguments), &function});
    if (!plain->is_function()) return plain;  // it is known to vanish
    if (function.definition != nullptr) return function.definition(plain);
    const expr simpler = function.simplify != nullptr ? function.simplify(plain) : expr();
    const expr result = simpler ? simpler : plain;
    if (journal_ != nullptr && function.cuts != nullptr) journal_->push_back({result});
    return result;
}

expr graph::opaque(std::function<ball(long)> compute, double scale, std::function<void()> require_value) {
    return intern({.kind = op::opaque,
                   .value = static_cast<long>(nodes_.size()),
                   .compute = std::make_shared<std::function<ball(long)>>(std::move(compute)),
                   .require_value = std::move(require_value),
                   .inner_scale = scale});
}

expr graph::any_value(const complex_ball& values) {
    const auto serial = static_cast<long>(nodes_.size());
    return intern({.kind = op::unknown, .value = serial, .range = std::make_shared<complex_ball>(values)});
}

void graph::declare_zero(expr constant) {
    if (constant->is_number()) return;
    const expr negative = sum({{constant, -1}});
    split_coefficient(constant).term->vanishes = true;
    if (!negative->is_number()) negative->vanishes = true;
}

expr rebuild(expr original, std::vector<operand> operands) {
    graph& owner = *original->owner;
    switch (original->kind) {
        case op::sum: return owner.sum(std::move(operands), original->value);
        case op::product: return owner.product(operands);
        case op::deflate: return owner.intern({op::deflate, 0, std::move(operands)});
        default: return owner.call(*original->callee, std::move(operands));
    }
}

expr with_operands_from(expr original, const expr_map<expr>& image) {
    std::vector<operand> operands = original->operands;
    for (operand& item : operands) {
        if (const auto found = image.find(item.term); found != image.end()) item.term = found->second;
    }
    return operands == original->operands ? original : rebuild(original, std::move(operands));
}

operand split_coefficient(expr e) {
    if (e->kind == op::sum && e->operands.size() == 1 && e->value.is_zero()) return e->operands[0];
    return {e};
}

expr varying_part(expr e) {
    std::vector<operand> terms = terms_of(e);
    std::erase_if(terms, [](const operand& item) { return item.term->is_constant; });
    return e->owner->sum(std::move(terms));
}

bool leads_with_minus(expr e) {
    if (e->is_number()) return e->value.sign() < 0;
    if (e->kind != op::sum) return false;
    for (std::size_t i = e->operands.size(); i-- > 0;) {
        if (!e->operands[i].term->is_constant) return e->operands[i].weight.sign() < 0;
    }
    for (const operand& item : e->operands) {
        if (item.term->kind != op::pi) return item.weight.sign() < 0;
    }
    return (e->value.is_zero() ? e->operands[0].weight : e->value).sign() < 0;
}

std::vector<expr> nodes_of(const std::vector<expr>& roots, bool into_constants) {
    constexpr std::size_t few = 32;  // are searched sooner than hashed
    expr_set seen;
    std::vector<expr> found;
    found.reserve(few);
    const auto visit = [&](expr e) {
        if (found.size() == few && seen.empty()) seen.insert(found.begin(), found.end());
        const bool is_new =
            found.size() < few ? std::find(found.begin(), found.end(), e) == found.end() : seen.insert(e).second;
        if (is_new) found.push_back(e);
    };
    for (const expr root : roots) visit(root);
    for (std::size_t next = 0; next < found.size();) {
        const expr e = found[next++];
        if (e->is_constant && !into_constants) continue;
        for (const operand& item : e->operands) visit(item.term);
    }
    std::sort(found.begin(), found.end(), [](expr a, expr b) { return a->id < b->id; });
    return found;
}

}  // namespace antiquad::detail
