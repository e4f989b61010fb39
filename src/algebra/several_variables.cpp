#include "algebra/several_variables.hpp"

#include <algorithm>

namespace antiquad::detail {
namespace {

/// base^n for n >= 1, by repeated `times`. An empty value stands for failure.
template <class Value, std::invocable<const Value&, const Value&> Times>
Value repeated_product(const Value& base, long n, const Times& times) {
    Value result = base;
    for (long i = 1; i < n && !result.empty(); ++i) result = times(result, base);
    return result;
}

class variable_separator {
public:
    using sum_of_terms = std::vector<separated_term>;

    variable_separator(graph& nodes, int variable) : g_(nodes), variable_(variable) {}

    sum_of_terms of(expr e) {
        if (const auto known = known_.find(e); known != known_.end()) return known->second;
        return known_.emplace(e, compute(e)).first->second;
    }

private:
    /// Each term is an integral to be planned. Past so many, one plan for the region is the quicker.
    static constexpr std::size_t most_terms = 12;

    static sum_of_terms collected(const sum_of_terms& terms) {
        sum_of_terms joined;
        for (const separated_term& term : terms) {
            const operand inner = split_coefficient(term.inner);
            const auto is_alike = [&](const separated_term& other) { return other.inner == inner.term; };
            if (const auto same = std::find_if(joined.begin(), joined.end(), is_alike); same != joined.end()) {
                same->outer = same->outer + inner.weight * term.outer;
            } else {
                joined.push_back({inner.weight * term.outer, inner.term});
            }
        }
        return joined.size() > most_terms ? sum_of_terms() : joined;
    }

    static sum_of_terms times(const sum_of_terms& a, const sum_of_terms& b) {
        sum_of_terms terms;
        for (const separated_term& left : a) {
            for (const separated_term& right : b) terms.push_back({left.outer * right.outer, left.inner * right.inner});
        }
        return collected(terms);
    }

    sum_of_terms compute(expr e) {
        const variable_set used = variables_in(e);
        const expr one = g_.number(1);
        if (!used[variable_]) return {{e, one}};
        if (used.count() == 1) return {{one, e}};
        if (e->kind == op::sum) return of_sum(e);
        if (e->kind == op::product) return of_product(e);
        return e->is(exp_fn) || is_wave(e) ? by_addition_theorem(e) : sum_of_terms();
    }

    sum_of_terms of_sum(expr e) {
        sum_of_terms terms;
        if (!e->value.is_zero()) terms.push_back({g_.number(e->value), g_.number(1)});
        for (const auto& [term, weight] : e->operands) {
            const sum_of_terms parts = of(term);
            if (parts.empty()) return {};
            for (const separated_term& part : parts) terms.push_back({weight * part.outer, part.inner});
        }
        return collected(terms);
    }

    sum_of_terms of_product(expr e) {
        sum_of_terms total{{g_.number(1), g_.number(1)}};
        for (const auto& [base, exponent] : e->operands) {
            const sum_of_terms parts = of(base);
            if (parts.size() == 1) {
                total = times(total, {{power(parts[0].outer, exponent), power(parts[0].inner, exponent)}});
            } else if (exponent.sign() > 0 && exponent < static_cast<long>(most_terms)) {
                total = times(total, repeated_product(parts, exponent.to_long(), times));
            } else {
                return {};
            }
        }
        return total;
    }

    sum_of_terms by_addition_theorem(expr e) {
        const sum_of_terms parts = of(e->argument());
        if (parts.empty()) return {};
        expr a = g_.number(0);
        expr b = a;
        for (const auto& [outer, inner] : parts) {
            if (!outer->is_constant && !inner->is_constant) return {};
            expr& side = inner->is_constant ? a : b;
            side = side + outer * inner;
        }
        if (e->is(exp_fn)) return {{exp(a), exp(b)}};
        if (e->is(sin_fn)) return {{sin(a), cos(b)}, {cos(a), sin(b)}};
        return {{cos(a), cos(b)}, {-sin(a), sin(b)}};
    }

    graph& g_;
    int variable_;
    expr_map<sum_of_terms> known_;
};

}  // namespace

variable_set variables_in(expr e) {
    variable_set found;
    for (const expr part : nodes_of({e})) {
        if (part->kind == op::variable) found.set(part->value.to_long());
    }
    return found;
}

std::vector<int> members_of(variable_set set) {
    std::vector<int> members;
    for (int k = 0; k < most_variables; ++k) {
        if (set[k]) members.push_back(k);
    }
    return members;
}

variable_set nested_integral::outer_variables() const {
    variable_set used = variables_in(integrand + domain).reset(variable);
    for (const expr limit : {range.lower.value, range.upper.value}) used |= limit ? variables_in(limit) : 0;
    return used;
}

expr substitute_all(expr e, const std::vector<expr>& images) {
    expr_map<expr> image;
    for (const expr part : nodes_of({e})) {
        const std::size_t k = part->kind == op::variable ? part->value.to_long() : images.size();
        image.emplace(part, k < images.size() && images[k] ? images[k] : with_operands_from(part, image));
    }
    return image.at(e);
}

std::optional<long> degree_in(expr e, int variable) {
    constexpr long too_high = 1'000'000;
    expr_map<long> degrees;
    for (const expr part : nodes_of({e})) {
        long& degree = degrees[part];
        if (part->is_constant) continue;
        if (part->kind == op::variable) degree = part->value == variable ? 1 : 0;
        for (const auto& [term, weight] : part->operands) {
            const long inner = degrees.at(term);
            if (inner == 0) continue;
            const bool is_power = part->kind == op::product && weight.sign() > 0 && weight < too_high;
            if (part->kind != op::sum && !is_power) return std::nullopt;
            degree = is_power ? degree + inner * weight.to_long() : std::max(degree, inner);
            if (degree >= too_high) return std::nullopt;
        }
    }
    return degrees.at(e);
}

std::vector<expr> coefficients_in(expr e, expr part, std::size_t highest_degree) {
    using polynomial = std::vector<expr>;
    const expr zero = number_like(e, 0);
    const auto times = [&](const polynomial& a, const polynomial& b) {
        if (a.empty() || b.empty() || a.size() + b.size() - 2 > highest_degree) return polynomial();
        polynomial result(a.size() + b.size() - 1, zero);
        for (std::size_t i = 0; i < a.size(); ++i) {
            for (std::size_t j = 0; j < b.size(); ++j) result[i + j] = result[i + j] + a[i] * b[j];
        }
        return result;
    };
    expr_map<polynomial> holders{{part, {zero, number_like(e, 1)}}};  // of the nodes that hold the part
    const auto of = [&](expr node) { return holders.contains(node) ? holders.at(node) : polynomial{node}; };
    for (const expr node : nodes_of({e})) {
        const auto holds_part = [&](const operand& item) { return holders.contains(item.term); };
        if (std::none_of(node->operands.begin(), node->operands.end(), holds_part)) continue;
        if (node->is_function()) return {};
        polynomial total{number_like(e, node->kind == op::sum ? node->value : 1)};
        for (const operand& item : node->operands) {
            const polynomial inner = of(item.term);
            if (node->kind == op::sum) {
                total.resize(std::max(total.size(), inner.size()), zero);
                for (std::size_t j = 0; j < inner.size(); ++j) total[j] = total[j] + item.weight * inner[j];
            } else if (inner.size() == 1) {
                total = times(total, {power(inner[0], item.weight)});
            } else if (item.weight.sign() > 0 && item.weight.is_small_integer()) {
                total = times(total, repeated_product(inner, item.weight.to_long(), times));
            } else {
                return {};
            }
        }
        if (total.empty()) return {};
        while (total.size() > 1 && total.back() == zero) total.pop_back();
        holders.emplace(node, std::move(total));
    }
    return of(e);
}

std::vector<separated_term> separate(expr e, int variable) { return variable_separator(*e->owner, variable).of(e); }

}  // namespace antiquad::detail
