#include "research/reference.hpp"

#include "driver/automatic.hpp"
#include "driver/written_number.hpp"
#include "research/precise_function.hpp"
#include "syntax/parser.hpp"

namespace antiquad::detail {

formula::options what_is_left(formula::options settings, budget& work) {
    work.poll();
    if (settings.timeout_seconds) settings.timeout_seconds = std::max(*settings.timeout_seconds - work.seconds(), 1e-3);
    if (settings.max_evaluations) {
        *settings.max_evaluations -= work.evaluations();
        if (*settings.max_evaluations == 0) work.spend_evaluations(1);
    }
    return settings;
}

void charge(budget& work, const formula::result& answer) {
    try {
        work.spend_evaluations(answer.evaluations);
        work.spend_probes(answer.probes);
    } catch (const limit_reached&) {
        return;  // The answer stands; the next work will meet the same limit.
    }
}

formula::result reference_integral(const parsed_problem& integral, const formula::options& settings, int digits,
                                   budget& work) {
    formula::options wider = what_is_left(settings, work);
    wider.digits = digits + 10;
    wider.type = formula::scalar_type::mpfr;
    formula::result answer = integrate_automatically(integral, wider);
    charge(work, answer);
    return answer;
}

formula::result reference_or_given(const formula::problem& text, const parsed_problem& integral,
                                   const std::optional<std::string>& given, const formula::options& settings,
                                   int digits, budget& work) {
    if (given) {
        const std::string role = "the reference";
        const ball value = constant_value(parse_constant(*given, text, role), bits_to_hold(digits + 20), role);
        formula::result answer = judged(value, value, digits + 10);
        answer.status = status::converged;
        return answer;
    }
    formula::result answer = reference_integral(integral, settings, digits, work);
    if (answer.status == status::not_converged)
        answer.message = "no reference (--reference gives one): " + answer.message;
    if (answer.status != status::converged && answer.status != status::zero) {
        answer.value.reset();
        answer.error.reset();
    }
    return answer;
}

double log10_error(const ball& value, const ball& reference) {
    const ball_precision scope(64);
    const ball truth = reference.midpoint();
    return log10_size((value.midpoint() - truth) / (truth.sign() == 0 ? ball(1) : truth));
}

ball enclosure_of(const formula::result& answer) {
    const std::string value = answer.value.value_or("nan");
    const ball_precision scope(bits_to_hold(static_cast<long>(value.size())) + 64);
    const ball error = answer.error ? ball_from_text(*answer.error) : power_of_ten(shape_of(value).last_place);
    return ball_from_text(value).widened(error.upper());
}

}  // namespace antiquad::detail
