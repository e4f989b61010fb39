#include "solver/cells/nested_integral.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "bounds/guards.hpp"
#include "solver/cells/axis_rule.hpp"

namespace antiquad::detail {
namespace {

/// Encloses the integral for outer variables in complex balls. It is finite only if every guard, times a sign that is
/// fixed once, avoids (-inf, 0] all along the inner range. So where it is finite on the boundary of a region, it is
/// analytic inside, and it needs no guard of its own.
class nested_solver {
public:
    nested_solver(const nested_integral& written, std::vector<int> arguments)
        : inner(written), outer(std::move(arguments)) {}

    const nested_integral inner;
    const std::vector<int> outer;
    expr slope = {};  ///< The call for the derivative, once there is one.

    template <any_ball Ball>
    complex_ball at(const operand_values<Ball>& arguments) {
        constexpr long rough_bits = 8;
        constexpr int most_failures = 400;
        std::vector<complex_ball> point(most_variables, ball(1).scaled(-1));
        long bits = ball_bits;
        for (std::size_t j = 0; j < outer.size(); ++j) {
            const complex_ball& x = point[outer[j]] = arguments[j + 1];
            if (!x.is_exact()) bits = std::min(bits, std::max(x.accurate_bits(), 0L) + rough_bits);
        }
        evaluator<complex_ball> machine = machine_for(point);
        complex_ball value = on_part(machine, point, 0, 0, bits);
        if (value.is_finite()) has_succeeded_ = true;
        if (!has_succeeded_ && ++failures_ > most_failures) refuse();
        return value;
    }

private:
    [[noreturn]] static void refuse() {
        throw limit_reached(
            "an inner integral that stands inside another function, and depends on the variables outside it, "
            "needs finite limits and a smooth integrand");
    }

    /// Any thread may ask, but only one at a time may use the graph.
    evaluator<complex_ball> machine_for(const std::vector<complex_ball>& point) {
        static std::recursive_mutex graph_lock;
        const std::lock_guard lock(graph_lock);
        if (!code_) prepare(point);
        if (!prototype_ || prototype_->bits() != ball_bits) prototype_.emplace(*code_, ball_bits);
        return *prototype_;
    }

    void prepare(const std::vector<complex_ball>& point) {
        const auto& [lower, upper] = inner.range;
        if (!lower.value || !upper.value || holds_any(inner.integrand, is_piecewise)) refuse();
        const expr length = upper.value - lower.value;
        const expr t = lower.value + length * length->owner->variable(inner.variable);
        std::vector<expr> outputs{length * substitute(inner.integrand, t, inner.variable)};
        std::vector<complex_ball> centre;
        centre.reserve(point.size());
        for (const complex_ball& z : point) centre.emplace_back(z.real().midpoint());
        for (const auto& [value, demand] :
             guards_of(outputs, {.domain = substitute(inner.domain, t, inner.variable)})) {
            const program code({value});
            evaluator<complex_ball> machine(code, probe_bits);
            machine.run(centre);
            outputs.push_back(demand == guard::kind::denominator && machine.output().real() < 0 ? -value : value);
        }
        code_.emplace(outputs);
    }

    /// Over [low, low + 2^-halvings]. The rectangle holds the Bernstein ellipse with rho = 4.
    complex_ball on_part(evaluator<complex_ball>& machine, std::vector<complex_ball>& point, double low, int halvings,
                         long bits) const {
        constexpr int most_halvings = 12;
        constexpr long worst_growth_bits = 24;
        if (on_long_operation != nullptr) (*on_long_operation)();
        const ball start = ball::from_double(low);
        const ball middle = start + ball(1).scaled(-halvings - 1);
        point[inner.variable] = middle;
        machine.run(point);
        const magnitude size = machine.output().upper();
        if (!guards_hold(machine)) return ball::indeterminate();
        point[inner.variable] = {middle.widened(magnitude(17.0 / 16).scaled(-halvings)),
                                 ball::around_zero(magnitude(15.0 / 16).scaled(-halvings))};
        machine.run(point);
        const magnitude bound = guards_hold(machine) ? machine.output().upper() : magnitude::infinity();
        const double growth = size.is_zero() ? 0 : (bound / size).log2();
        if (!bound.is_finite() ||
            (growth > static_cast<double>(worst_growth_bits + bits) && halvings < most_halvings)) {
            if (halvings == most_halvings) return ball::indeterminate();
            complex_ball first = on_part(machine, point, low, halvings + 1, bits);
            if (!first.is_finite()) return first;
            return first + on_part(machine, point, middle.to_double(), halvings + 1, bits);
        }
        const cell_axis axis{.ellipses = {{magnitude(4), bound}}};
        const long wanted =
            bits + static_cast<long>(std::clamp(growth, 0.0, static_cast<double>(worst_growth_bits + bits)));
        const std::size_t n = (wanted / 16 + 1) * 4;
        const axis_rule rule = rule_for({}, n);
        complex_ball sum;
        for (std::size_t i = 0; i < n; ++i) {
            point[inner.variable] = start + rule.nodes[i].scaled(-halvings);
            machine.run(point);
            sum = sum + machine.output() * rule.weights[i];
        }
        return sum.widened(axis.truncation(n).scaled(1)) * ball(1).scaled(-halvings);
    }

    static bool guards_hold(const evaluator<complex_ball>& machine) {
        for (std::size_t k = 1; k < machine.code().output_count(); ++k) {
            if (!avoids_cut(machine.output(k))) return false;
        }
        return machine.output().is_finite();
    }

    std::atomic<bool> has_succeeded_ = false;
    std::atomic<int> failures_ = 0;
    std::optional<program> code_;
    std::optional<evaluator<complex_ball>> prototype_;
};

/// The first operand of the call is an opaque constant, whose only purpose is to own the solver.
struct solver_handle {
    std::shared_ptr<nested_solver> solver;
    ball operator()(long /*bits*/) const { return 0; }
};

nested_solver& solver_of(const node& call) { return *call.parameter()->compute->target<solver_handle>()->solver; }

expr under_the_integral_sign(expr call);

const function_record nested_integral_fn{
    .names = "integral",
    .real = [](real_arguments a) { return solver_of(a.source).at(a).real(); },
    .complex = [](complex_arguments a) { return solver_of(a.source).at(a); },
    .derivative = under_the_integral_sign,
};

expr call_of(const nested_integral& inner, const std::vector<int>& arguments) {
    graph& g = *inner.integrand->owner;
    std::vector<operand> operands{{g.opaque(solver_handle{std::make_shared<nested_solver>(inner, arguments)})}};
    for (const int k : arguments) operands.push_back({g.variable(k)});
    return g.call(nested_integral_fn, std::move(operands));
}

expr under_the_integral_sign(expr call) {
    nested_solver& solver = solver_of(*call);
    nested_integral inner = solver.inner;
    const auto is_fixed = [](expr limit) { return limit && limit->is_constant; };
    if (solver.outer != std::vector{0} || !is_fixed(inner.range.lower.value) || !is_fixed(inner.range.upper.value)) {
        throw no_derivative();
    }
    inner.integrand = derivative(inner.integrand);
    if (!solver.slope) solver.slope = call_of(inner, solver.outer);
    return with_argument(solver.slope, call->argument());
}

}  // namespace

expr as_call(const nested_integral& inner) { return call_of(inner, members_of(inner.outer_variables())); }

expr twin_of(expr call) {
    std::vector<operand> operands = call->operands;
    const nested_solver& solver = solver_of(*call);
    operands[0].term = call_of(solver.inner, solver.outer)->parameter();
    return rebuild(call, std::move(operands));
}

bool is_nested_integral(expr e) { return e->is(nested_integral_fn); }

nested_integral opened(expr call, int variable) {
    const nested_solver& solver = solver_of(*call);
    nested_integral inner = solver.inner;
    std::vector<expr> images(most_variables);
    for (std::size_t j = 0; j < solver.outer.size(); ++j) images[solver.outer[j]] = call->parameter(j + 1);
    images[std::exchange(inner.variable, variable)] = call->owner->variable(variable);
    for (expr* part : {&inner.integrand, &inner.domain, &inner.range.lower.value, &inner.range.upper.value}) {
        if (*part) *part = substitute_all(*part, images);
    }
    return inner;
}

expr with_lengths_taken_out(expr e) {
    return transform(e, [](expr part) {
        if (!is_nested_integral(part)) return part;
        nested_integral mean = opened(part, most_variables - 1);
        auto& [lower, upper] = mean.range;
        if (!lower.value || !upper.value) return part;
        const expr length = upper.value - lower.value;
        const expr t = lower.value + length * part->owner->variable(mean.variable);
        mean.integrand = substitute(mean.integrand, t, mean.variable);
        mean.domain = substitute(mean.domain, t, mean.variable);
        mean.range = {{number_like(t, 0)}, {number_like(t, 1)}};
        return mean.outer_variables().any() ? length * as_call(mean) : part;
    });
}

}  // namespace antiquad::detail
