#include "bounds/negligible.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "bounds/segment_sizes.hpp"
#include "functions/forms.hpp"

namespace antiquad::detail {

namespace {

/// The formula with each negligible part times a parameter. That is variable 0, and x is variable 1. The remainders of
/// series are further variables.
class parted_formula {
public:
    parted_formula(const segment& whole, expr f, context& shared)
        : shared_(shared), s_(shared.nodes.variable()), sizes_(whole, magnitude(0.25), shared) {
        expr_map<expr> image;
        for (const expr part : nodes_of({f})) {
            expr moved = part == s_ ? shared.nodes.variable(1) : with_operands_from(part, image);
            if (is_tiny_exponential(part)) moved = s_ * moved;
            if (const expr series = whole.is_tail() ? as_series(part) : expr()) moved = series;
            image.emplace(part, moved);
        }
        family_ = split_domain(image.at(f));
    }

    /// The difference is at most the largest derivative in the parameter on [0, 1]. A kink does not spoil that.
    std::optional<negligible_split> split() {
        const auto holds_parameter = [this](expr e) { return holds_any(e, [this](expr part) { return part == s_; }); };
        const auto jumps = [&](expr e) {
            return is_piecewise(e) && !e->is(defined_fn) && !e->is(abs_fn) && holds_parameter(e);
        };
        const auto& [value, domain] = family_;
        if (!holds_parameter(value) || holds_any(value, jumps)) return std::nullopt;
        shared_.work.spend_probes();
        // The family goes along, since the theorem of the mean needs it to have a value throughout.
        const expr slope = derivative(value) + defined_fn(value) + domain;
        return negligible_split{at(value, number_like(s_, 0)),
                                sizes_.integral(at(slope, shared_.nodes.any_value(span(0, 1))))};
    }

private:
    expr at(expr e, expr parameter) const {
        std::vector<expr> images{parameter, s_};
        images.insert(images.end(), remainders_.begin(), remainders_.end());
        return substitute_all(e, images);
    }

    bool is_tiny_exponential(expr e) {
        if (!e->is(exp_fn) || e->is_constant || !(sizes_.sample(e->argument()) < -shared_.bits / 2)) return false;
        return sizes_.supremum(e).log2() < static_cast<double>(-shared_.bits);
    }

    /// A call as its asymptotic series, which is analytic at infinity. Null unless the remainder is negligible.
    expr as_series(expr e) {
        constexpr double spare_bits = 24;
        constexpr double highest_degree = 1000;
        if (e->is_constant || !e->is_function() || e->callee->series_at_infinity == nullptr) return {};
        const expr u = e->argument();
        if (!e->has_constant_parameters() || !(sizes_.sample(u) > 0) || !sizes_.supremum(log(u) / u).is_finite())
            return {};
        const magnitude least = (1 / ball(sizes_.supremum(1 / u))).lower();
        const double bits = static_cast<double>(shared_.bits) + spare_bits;
        // Term n is at most about n! / u^n.
        int terms = 1;
        for (double gained = 0; gained < bits; gained += least.log2() - std::log2(terms++)) {
            if (std::log2(terms) >= least.log2() || terms > highest_degree) return {};
        }
        const std::optional<asymptotic_series> series = e->callee->series_at_infinity(e, terms, least);
        if (!series) return {};
        const auto count = static_cast<long>(series->coefficients.size());
        if (series->remainder.log2() - static_cast<double>(count) * least.log2() > -bits) return {};
        remainders_.push_back(shared_.nodes.any_value(ball::around_zero(series->remainder)));
        const expr remainder = shared_.nodes.variable(1 + std::ssize(remainders_));
        const expr inverse = 1 / substitute(u, shared_.nodes.variable(1));
        return polynomial_in(inverse, series->coefficients) + s_ * remainder * power(inverse, count);
    }

    context& shared_;
    expr s_;
    segment_sizes sizes_;
    std::vector<expr> remainders_;
    domain_split family_;
};

}  // namespace

std::optional<negligible_split> split_off_negligible(const segment& whole, expr f, context& shared) try {
    const auto may_be_parted = [](expr e) {
        return e->is(exp_fn) || (e->is_function() && e->callee->series_at_infinity != nullptr);
    };
    const auto divides_by_variable = [](expr e) { return e->kind == op::deflate; };
    if (!holds_any(f, may_be_parted) || holds_any(f, divides_by_variable)) return std::nullopt;
    return parted_formula(whole, f, shared).split();
} catch (const no_derivative&) {
    return std::nullopt;
}

std::vector<segment> apart(const segment& whole, expr f, const negligible_split& split) {
    std::vector<segment> parts{with_integrand(whole, split.rest), with_integrand(whole, f - split.rest)};
    parts[0].bound += split.bound;
    parts[1].bound = split.bound;
    return parts;
}

}  // namespace antiquad::detail
