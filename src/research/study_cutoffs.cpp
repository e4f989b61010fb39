#include <algorithm>

#include "driver/automatic.hpp"
#include "driver/options.hpp"
#include "driver/written_number.hpp"
#include "research/fixed_rule.hpp"
#include "research/named_method.hpp"
#include "research/reference.hpp"
#include "research/study.hpp"
#include "syntax/lower.hpp"
#include "syntax/parser.hpp"

namespace antiquad::detail {
namespace {

std::int64_t decade_of(const std::string& cutoff, const formula::problem& context) {
    const ball value = constant_value(parse_constant(cutoff, context, "a cutoff"), ball_bits, "a cutoff");
    const double size = log10_size(value);
    if (value.sign() > 0 && std::abs(size) > 1e8) throw invalid_input("mpfr cannot hold the cutoff " + cutoff);
    if (value.sign() <= 0 || !(value - power_of_ten(std::llround(size))).contains_zero()) {
        throw invalid_input("a cutoff must be a power of ten, such as 1e-10, not " + cutoff);
    }
    return std::llround(size);
}

std::vector<std::int64_t> decades_of(const cutoff_request& request, const formula::problem& context) {
    const std::int64_t first = decade_of(request.first, context);
    const std::int64_t last = decade_of(request.last, context);
    if (std::abs(first - last) >= static_cast<std::int64_t>(max_sequence_terms)) {
        throw invalid_input("--cutoffs spans more than the limit of " + std::to_string(max_sequence_terms) +
                            " decades");
    }
    std::vector<std::int64_t> decades;
    for (std::int64_t decade = std::max(first, last); decade >= std::min(first, last); --decade)
        decades.push_back(decade);
    return decades;
}

/// limit + side * 10^decade
syntax_tree moved(syntax_tree limit, int side, std::int64_t decade) {
    const int root = static_cast<int>(limit.size()) - 1;
    limit.push_back({syntax_kind::number, {}, "1", decade});
    limit.push_back({side > 0 ? syntax_kind::add : syntax_kind::subtract, {root, root + 1}});
    return limit;
}

/// The sign of upper - lower, for a finite `lower`.
int side_of(const syntax_tree& upper, const syntax_tree& lower_limit) {
    if (infinity_sign(upper) != 0) return infinity_sign(upper);
    graph owner;
    return accurate_constant(lower(upper, owner) - lower(lower_limit, owner), ball_bits).sign();
}

/// The side of the lower limit on which the cutoffs lie, once they are known to fit the interval and the type.
int checked_side(const parsed_problem& integral, const std::vector<std::int64_t>& decades, formula::scalar_type type) {
    if (infinity_sign(integral.lower) != 0) throw invalid_input("--cutoffs needs a finite lower limit");
    const ball start = constant_value(integral.lower, ball_bits, "the lower limit");
    const int side = side_of(integral.upper, integral.lower);
    if (side == 0 || side_of(integral.upper, moved(integral.lower, side, decades.front())) == -side) {
        throw invalid_input("the cutoff 1e" + std::to_string(decades.front()) + " is longer than the interval");
    }
    for (const std::int64_t decade : decades) require_held_cutoff(type, side * start, power_of_ten(decade));
    return side;
}

formula::result integrate_row(const formula::problem& text, const parsed_problem& row, const formula::options& settings,
                              budget& work) {
    formula::options own = what_is_left(settings, work);
    // Each column of the table loses a few digits.
    if (own.type == formula::scalar_type::mpfr) own.digits = own.digits.value_or(30) + 10;
    formula::result answer =
        names_a_method(own) ? integrate_with_method(text, row, own) : integrate_automatically(row, own);
    charge(work, answer);
    return answer;
}

void measure_errors(cutoff_table& study, const formula::result& reference) {
    study.reference = reference.value;
    const ball truth = enclosure_of(reference);
    for (const auto& column : study.shanks.table) {
        study.log10_errors.emplace_back();
        for (const std::optional<std::string>& entry : column) {
            study.log10_errors.back().push_back(entry ? std::optional(log10_error(ball_from_text(*entry), truth))
                                                      : std::nullopt);
        }
    }
}

}  // namespace

cutoff_table study_cutoff_range(const formula::problem& integral, const formula::options& settings,
                                const cutoff_request& request) {
    check_options(settings);
    budget work(settings);
    const int digits = digits_to_show(settings);
    const ball_precision scope(bits_to_hold(digits + 40));
    const parsed_problem parsed = parse_for_study(integral, settings);
    cutoff_table study;
    study.decades = decades_of(request, integral);
    const int side = checked_side(parsed, study.decades, settings.type);

    formula::result reference;
    formula::result obstacle;
    std::vector<ball> rows;
    try {
        reference = reference_or_given(integral, parsed, request.reference, settings, digits, work);
        for (const std::int64_t decade : study.decades) {
            parsed_problem row = parsed;
            row.lower = moved(parsed.lower, side, decade);
            obstacle = integrate_row(integral, row, settings, work);
            obstacle.message = "at the cutoff 1e" + std::to_string(decade) + ", " + obstacle.message;
            if (obstacle.status == status::not_converged || !obstacle.value) break;
            rows.push_back(enclosure_of(obstacle));
        }
    } catch (const limit_reached& limit) {
        obstacle.status = status::not_converged;
        obstacle.message = limit.what();
    }
    study.complete = rows.size() == study.decades.size();
    study.decades.resize(rows.size());
    formula::result& limit = study.shanks.limit;
    if (!rows.empty()) study.shanks = extrapolate_terms(rows, {}, digits);
    if (rows.empty()) limit.status = obstacle.status;
    if (!study.complete) limit.message = obstacle.message;
    if (reference.value) measure_errors(study, reference);
    if (reference.status == status::divergent || reference.status == status::undefined) {
        limit = reference;
    } else if (reference.value && limit.error && !request.reference) {
        // The estimate gives way to the distance from the computed reference.
        const ball value = ball_from_text(limit.value.value_or("0"));
        const formula::result checked = judged(value, enclosure_of(reference), digits);
        limit.error = checked.error;
        limit.digits = checked.digits;
    }
    return study;
}

}  // namespace antiquad::detail
