#include "bounds/cells/patch_prober.hpp"

#include <numeric>

#include "algebra/divided_difference.hpp"
#include "algebra/fast_arithmetic.hpp"
#include "bounds/cells/face_form.hpp"

namespace antiquad::detail {
namespace {

/// One step that double cannot take, by way of Arb.
box step_in_balls(const operand_values<box>& inputs) {
    std::vector<complex_ball> values;
    for (std::size_t k = 0; k < inputs.source.operands.size(); ++k) {
        if (!inputs[k].is_finite()) return inputs[k];
        values.push_back(inputs[k].to_ball());
    }
    std::vector<std::size_t> in_order(values.size());
    std::iota(in_order.begin(), in_order.end(), 0);
    const ball_precision scope(probe_bits);
    complex_ball result;
    arithmetic<complex_ball>(probe_bits).combine(result, {inputs.source, values.data(), in_order.data()});
    return result.is_finite() ? box{interval::of(result.real()), interval::of(result.imaginary())}
                              : box::indeterminate();
}

}  // namespace

bool avoids_cut(const complex_ball& z) {
    return z.is_finite() &&
           (arb_is_positive(acb_realref(z.get())) != 0 || arb_contains_zero(acb_imagref(z.get())) == 0);
}

patch_prober::patch_prober(const std::vector<expr>& outputs, context& shared)
    : work_(shared.work), code_(outputs), in_balls_(code_, probe_bits) {
    constexpr long wanted_bits = 32;
    const std::vector<ball> point = generic_point();
    for (;; in_balls_ = evaluator<complex_ball>(code_, 2 * in_balls_.bits())) {
        in_balls_.run(std::vector<complex_ball>(point.begin(), point.end()));
        if (in_balls_.output().accurate_bits() >= wanted_bits) break;
        if (in_balls_.bits() > cancellation_limit(in_balls_, shared.bits)) break;
    }
    if (extra_bits() > 0) return;
    for (const program::step& step : code_.steps()) {
        const expr e = step.source;
        boxes_.push_back(e->is_constant ? arithmetic<box>::leaf(e) : box());
        offsets_.push_back(e->kind == op::sum && !e->value.is_zero() ? arithmetic<box>::number(e->value) : box());
    }
}

/// A value that is lost in underflow is widened to one that is not. If that may have reached an output, Arb is asked.
bool patch_prober::run_in_boxes(std::span<const box> variables) {
    constexpr double least_kept = 0x1p-440;
    constexpr double least_output = 0x1p-300;
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
        const program::step& step = code_.steps()[i];
        const expr e = step.source;
        const operand_values<box> inputs{*e, boxes_.data(), step.inputs.data()};
        box& value = boxes_[i];
        if (e->is_constant) continue;
        if (e->kind == op::variable) {
            value = variables[e->value.to_long()];
        } else if (arithmetic<box>::supports(e)) {
            arithmetic<box>::combine(value = offsets_[i], inputs);
        } else {
            const std::optional<box> known = remainder_step_in_boxes(inputs);
            value = known ? *known : step_in_balls(inputs);
        }
        if (value.is_finite() && value.real.upper() + value.imaginary.upper() < least_kept) {
            value = {{-least_kept, least_kept}, {-least_kept, least_kept}};
        }
    }
    for (std::size_t k = 0; k < code_.output_count(); ++k) {
        const box& value = boxes_[code_.output_step(k)];
        if (!value.is_indeterminate() && !(value.is_in_range() && value.upper() > least_output)) return false;
    }
    return true;
}

void patch_prober::run(std::span<const box> variables) {
    ran_in_boxes_ = !boxes_.empty() && run_in_boxes(variables);
    if (ran_in_boxes_) return work_.count_quick_probe();
    work_.spend_probes();
    std::vector<complex_ball> sides;
    for (const box& side : variables) sides.push_back(side.to_ball());
    in_balls_.run(sides);
}

magnitude patch_prober::upper(std::size_t output) const {
    if (!ran_in_boxes_)
        return in_balls_.output(output).is_finite() ? in_balls_.output(output).upper() : magnitude::infinity();
    const box& value = boxes_[code_.output_step(output)];
    return value.is_finite() ? magnitude(value.upper()) : magnitude::infinity();
}

bool patch_prober::avoids_cut(std::size_t output) const {
    if (!ran_in_boxes_) return detail::avoids_cut(in_balls_.output(output));
    const box& value = boxes_[code_.output_step(output)];
    return value.is_finite() && (value.real.low > 0 || value.imaginary.lower() > 0);
}

}  // namespace antiquad::detail
