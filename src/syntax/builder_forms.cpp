// The builder's conditions, and the forms that bind a name: integrals, sums and products.

#include <algorithm>

#include "algebra/constants.hpp"
#include "algebra/elementary.hpp"
#include "syntax/builder.hpp"
#include "syntax/lower.hpp"
#include "syntax/tree.hpp"

namespace antiquad::detail {

bool formula_builder::is_constant(int index) const {
    return !holds(subtree(scope_.nodes, index), syntax_kind::variable);
}

int formula_builder::known_true() {
    if (true_ < 0) conditions_.insert(true_ = integer(1));
    return true_;
}

int formula_builder::known_false() {
    if (false_ < 0) conditions_.insert(false_ = integer(0));
    return false_;
}

int formula_builder::select(int sign, int then, int otherwise) {
    const int result =
        scope_.add({.kind = syntax_kind::call, .operands = {sign, then, otherwise}, .callee = &select_fn});
    if (is_condition(then) && is_condition(otherwise)) conditions_.insert(result);
    return result;
}

int formula_builder::compare(std::string_view relation, int left, int right) {
    require_finite(left);
    require_finite(right);
    // Each relation is a strict inequality or the denial of one, so it is also right where the sides are equal.
    if (relation == "<" || relation == ">=") std::swap(left, right);
    const bool is_zero = node(right).kind == syntax_kind::number && node(right).digits == "0";
    int excess = is_zero ? left : combine(syntax_kind::subtract, left, right);
    if (relation == "==" || relation == "!=") excess = call("abs", {excess}, {});
    const bool is_strict = relation.size() == 1 || relation == "!=";
    const int then = truth(is_strict);
    return select(excess, then, truth(!is_strict));
}

/// The condition with `then` in place of its 1 and `otherwise` in place of its 0.
int formula_builder::branch(int condition, int then, int otherwise, std::map<int, int>& done) {
    if (condition == true_ || condition == false_) return condition == true_ ? then : otherwise;
    if (const auto known = done.find(condition); known != done.end()) return known->second;
    if (std::ssize(done) > max_nesting) source_.fail(0, "a condition has more comparisons than the limit of 500");
    const std::vector<int> parts = node(condition).operands;
    int& result = done[condition];
    const int first = branch(parts[1], then, otherwise, done);
    return result = select(parts[0], first, branch(parts[2], then, otherwise, done));
}

int formula_builder::choose(const token& place, int condition, int then, int otherwise) {
    if (!is_condition(condition)) fail(place, "this needs a comparison, as in if(x<1, A, B)");
    require_finite(then);
    require_finite(otherwise);
    std::map<int, int> done;
    return branch(condition, then, otherwise, done);
}

int formula_builder::both(const token& place, int first, int second) {
    if (!is_condition(second)) fail(place, "this needs a comparison on each side");
    return choose(place, first, second, truth(false));
}

int formula_builder::either(const token& place, int first, int second) {
    if (!is_condition(second)) fail(place, "this needs a comparison on each side");
    return choose(place, first, truth(true), second);
}

int formula_builder::read_with(const token& name, int value, const reading& body) {
    if (name.kind != token_kind::name || !split_module(name.name).module.empty()) fail(name, "this must be a name");
    if (is_reserved(name.name)) fail(name, name.name + " is built in; choose another name");
    const formula_rules outer = rules_;
    rules_.allows_infinity = rules_.allows_ray = false;
    descend(name);
    bound_.emplace_back(name.name, value);
    const int result = body();
    bound_.pop_back();
    ascend();
    rules_ = outer;
    return result;
}

int formula_builder::limit(const reading& read) {
    const formula_rules outer = rules_;
    rules_.allows_infinity = true;
    rules_.allows_ray = opens_problem();
    rules_.is_whole = false;
    const int result = read();
    rules_ = outer;
    return result;
}

int formula_builder::integral(const token& variable, const std::vector<int>& points, const reading& body) {
    if (opens_problem()) {
        if (open_series_ > 0) fail(variable, "this is a sum of integrals; put the sum inside the integral");
        has_problem_ = rules_.allows_variable = true;
        const int integrand = read_with(variable, scope_.meanings.at(scope_.names.front()).root, body);
        rules_.allows_variable = false;
        found_.waypoints.assign(points.begin() + 1, points.end() - 1);
        for (const int point : found_.waypoints) require_finite(point);
        for (const int point : points) require_proper_ray(point);
        return scope_.add({syntax_kind::integral, {integrand, points.front(), points.back()}});
    }
    rebinds_variable_ |= open_integrals_ == 0 && !has_problem_ && variable.name == scope_.names.front();
    const int number = ++open_integrals_;
    if (std::ssize(scope_.inner_variables) < number) scope_.inner_variables.push_back(variable.name);
    const int integrand = read_with(variable, scope_.add({.kind = syntax_kind::variable, .variable = number}), body);
    --open_integrals_;
    int total = -1;
    for (std::size_t k = 1; k < points.size(); ++k) {
        const int part = scope_.add(
            {.kind = syntax_kind::integral, .operands = {integrand, points[k - 1], points[k]}, .variable = number});
        total = total < 0 ? part : combine(syntax_kind::add, total, part);
    }
    return total;
}

long formula_builder::whole_number(const token& place, int index) const {
    constexpr long largest = 1'000'000'000'000'000;
    const std::string limits = "the limits of " + source_.excerpt(place.span);
    if (is_unbounded(index)) fail(place, limits + " must be finite; 'antiquad extrapolate' finds the sum of a series");
    const syntax_tree tree = subtree(scope_.nodes, index);
    for (const syntax_kind kind : {syntax_kind::variable, syntax_kind::imaginary_unit, syntax_kind::integral}) {
        if (holds(tree, kind)) fail(place, limits + " must be real constants");
    }
    graph owner;
    std::vector<expr> conditions;
    const expr exact = lower(tree, owner, &conditions);
    const ball_precision precision(128);
    const ball value = constant_at(exact, ball_bits);
    const auto has_value = [](expr condition) { return constant_at(condition, ball_bits).is_finite(); };
    if (arb_is_int(value.get()) == 0 || !(abs(value) < ball(largest)) || !std::ranges::all_of(conditions, has_value)) {
        fail(place, limits + " must be whole numbers below 10^15");
    }
    return static_cast<long>(value.to_double());
}

int formula_builder::series(syntax_kind operation, const token& index, int first, int last, std::size_t length,
                            const reading& body) {
    const long from = whole_number(index, first);
    const long to = whole_number(index, last);
    const auto count = static_cast<std::size_t>(std::max(to - from + 1, 1L));
    if (count > (max_repeated_tokens - scope_.repeated_tokens) / (length + 1)) {
        fail(index, "written out, the sums and products would pass the limit of 250,000 symbols");
    }
    scope_.repeated_tokens += count * (length + 1);
    if (to < from - 1) fail(index, "systems differ on limits that fall; give the lower one first");
    ++open_series_;
    int total = read_with(index, integer(from), body);  // Even an empty sum must be well formed.
    for (long k = from + 1; k <= to; ++k) total = combine(operation, total, read_with(index, integer(k), body));
    --open_series_;
    return to >= from ? total : integer(operation == syntax_kind::add ? 0 : 1);
}

}  // namespace antiquad::detail
