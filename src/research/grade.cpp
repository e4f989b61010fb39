#include "research/grade.hpp"

#include <cmath>

#include "algebra/elementary.hpp"
#include "bounds/budget.hpp"
#include "driver/automatic.hpp"
#include "driver/options.hpp"
#include "driver/written_number.hpp"
#include "research/claimed_value.hpp"
#include "research/double_inputs.hpp"
#include "research/reference.hpp"
#include "syntax/parser.hpp"

namespace antiquad::detail {
namespace {

struct binary_format {
    long bits;
    long least_exponent;  ///< The smallest normal number is 2^(least_exponent - 1).
    int round_trip_digits;
};

binary_format format_of(formula::scalar_type type) {
    const int digits = round_trip_digits(type);
    return type == formula::scalar_type::float128 ? binary_format{113, -16381, digits}
                                                  : binary_format{53, -1021, digits};
}

/// The spacing of the format's numbers near x is 2^this.
long spacing_exponent(const ball& x, const binary_format& format) {
    return std::max(arf_abs_bound_lt_2exp_si(arb_midref(x.get())), format.least_exponent) - format.bits;
}

/// A number printed with few digits stands for the nearest one of its format; a longer one stands for itself.
ball as_stored(const ball& value, int digits, const binary_format& format) {
    if (digits > format.round_trip_digits) return value;
    const long exponent = spacing_exponent(value, format);
    return (value.scaled(-exponent).midpoint() + ball(1).scaled(-1)).mapped(arb_floor).scaled(exponent);
}

ball decimal_value(const std::string& text) { return read_numeral(text, "a result").value(); }

/// Exactly 0 if it may be.
ball modulus(const complex_ball& z) {
    ball size;
    if (!z.contains_zero()) acb_abs(size.get(), z.get(), ball_bits);
    return size;
}

bool has_value(const formula::result& answer) {
    return answer.status == status::converged || answer.status == status::zero;
}

bool is_number(const std::string& value) {
    std::string word = lower_case(value);
    std::erase_if(word, [](char c) { return c == ' ' || c == '-' || c == '+'; });
    return word != "nan" && word != "inf" && word != "infinity" && word != "divergent";
}

class grader {
public:
    grader(const formula::problem& integral, const claim& claimed, const formula::options& settings)
        : integral_(integral),
          claimed_(claimed),
          tolerance_(parse_tolerance(claimed.tolerance)),
          format_(format_of(settings.type)),
          settings_(settings) {
        if (is_number(claimed.value)) number_.emplace(claimed.value, integral);
        settings_.type = formula::scalar_type::mpfr;
        settings_.method = formula::method::automatic;
        settings_.order.reset();
        settings_.factor.reset();
        settings_.de_range.reset();
        check_options(settings_);
        settings_.digits = reference_digits();
    }

    grade run(const formula::result* known) {
        const bool serves =
            known != nullptr && (known->status != status::converged || known->digits >= *settings_.digits);
        grade_.reference = serves ? *known : formula::integrate(integral_, settings_);
        charge(work_, grade_.reference);
        const ball_precision precision(4L * *settings_.digits + 128);
        if (grade_.reference.status == status::invalid) throw invalid_input(grade_.reference.message);
        if (!has_value(grade_.reference)) {
            grade_.within_tolerance =
                grade_.reference.status == status::divergent && lower_case(claimed_.value) == "divergent";
            grade_.message = "there is no reference to compare with: " + grade_.reference.message;
        } else if (!number_) {
            grade_.correct_digits = 0;
            grade_.message = "the value is not a finite number, but the integral is";
        } else if (const std::optional<ball> scale = error_scale()) {
            compare(*scale);
            if (!number_->is_closed_form() && !grade_.reference.imag) compare_with_double_inputs(*scale);
        } else {
            grade_.message = "the integral is zero and that of |f| was not found, so there is no relative error";
        }
        return grade_;
    }

private:
    int reference_digits() const {
        constexpr int spare = 5;
        const auto written = number_ ? number_->written_digits() : 0;
        const int asked = settings_.digits.value_or(std::max(30, written + 2 * spare));
        const ball tolerance = tolerance_.value();
        const double depth = tolerance > 0 ? -log10_size(tolerance) : 0;
        const int tolerated = static_cast<int>(std::clamp<double>(std::ceil(depth), 0, max_digits));
        return std::min(std::max({asked, tolerated + spare, format_.round_trip_digits + spare}), max_digits);
    }

    /// A further integral, within what is left of the limits.
    std::optional<std::string> integrate_also(const parsed_problem& problem, int digits) {
        try {
            formula::options rest = what_is_left(settings_, work_);
            rest.digits = digits;
            rest.prove = rest.explain = false;
            const formula::result answer = integrate_automatically(problem, rest);
            charge(work_, answer);
            return has_value(answer) ? answer.value : std::nullopt;
        } catch (const limit_reached&) {
            return std::nullopt;
        } catch (const invalid_input&) {
            return std::nullopt;  // Rounding took a break point out of the interval, say.
        }
    }

    /// What an error is relative to.
    std::optional<ball> error_scale() {
        if (!reference().contains_zero()) return modulus(reference());
        if (number_->value().contains_zero() || !has_norm()) return ball(1);
        parsed_problem absolute = parse_problem(integral_);
        absolute.integrand.push_back({.kind = syntax_kind::call,
                                      .operands = {static_cast<int>(absolute.integrand.size()) - 1},
                                      .callee = &abs_fn});
        const std::optional<std::string> norm = integrate_also(absolute, 6);
        if (!norm || decimal_value(*norm).contains_zero()) return std::nullopt;
        return abs(decimal_value(*norm));
    }

    /// Along a path, or through a pole, the integral of |f| is no measure of size.
    bool has_norm() const { return !grade_.reference.imag && settings_.sense == formula::sense::ordinary; }

    complex_ball reference() const {
        return {decimal_value(grade_.reference.value.value_or("0")),
                decimal_value(grade_.reference.imag.value_or("0"))};
    }

    ball distance_to(const std::string& reference) const {
        return modulus(number_->value() - decimal_value(reference));
    }

    void compare(const ball& scale) {
        const complex_ball value = number_->value();
        const ball gap = modulus(value - reference());
        const ball relative = gap / scale;
        grade_.relative_error = to_short_decimal(relative, 4);
        grade_.within_tolerance = !(relative > tolerance_.value());
        const int known = std::max(*settings_.digits, grade_.reference.digits);
        const bool agrees = !(gap > decimal_value(grade_.reference.error.value_or("0")));
        const double digits = agrees ? HUGE_VAL : (-log(relative) / log(ball(10))).to_double();
        const int correct = static_cast<int>(std::clamp<double>(digits, 0, known));
        grade_.correct_digits = correct;
        grade_.message =
            (grade_.within_tolerance ? "within the tolerance" : "beyond the tolerance") + remark(agrees, correct);
        if (reference().contains_zero()) {
            if (relative.contains_zero()) return;
            grade_.message += has_norm() ? "; the integral is zero, so the error is relative to that of |f|"
                                         : "; the integral is zero, so the error is absolute";
        } else if (!number_->is_closed_form()) {
            const int written = number_->written_digits();
            const complex_ball stored(as_stored(value.real(), written, format_),
                                      as_stored(value.imaginary(), written, format_));
            grade_.ulps = modulus(stored - reference()).scaled(-spacing_exponent(scale, format_)).to_double();
        }
    }

    /// What the tolerance does not tell.
    std::string remark(bool agrees, int correct) const {
        constexpr int digits_lost_in_printing = 2;  // Of the 17 that tell doubles apart, 15 are sure.
        const std::string count = std::to_string(correct);
        if (number_->is_closed_form()) {
            if (agrees) return "; the two agree to all " + count + " digits that were computed";
            return "; the two agree to " + count + " digits and then differ, so they are not equal";
        }
        const int written = number_->written_digits();
        if (agrees || !grade_.within_tolerance || written <= correct + digits_lost_in_printing) return "";
        return ", but only " + count + " of its " + std::to_string(written) +
               " digits are right, and the rest are wrong";
    }

    void compare_with_double_inputs(const ball& scale) {
        const std::optional<parsed_problem> rounded = with_double_inputs(integral_);
        if (rounded) grade_.reference_with_double_inputs = integrate_also(*rounded, *settings_.digits);
        if (grade_.within_tolerance || !grade_.reference_with_double_inputs) return;
        const ball left = distance_to(*grade_.reference_with_double_inputs);
        const bool explains_all = !(left / scale > tolerance_.value());
        grade_.explained_by_double_inputs = explains_all || 2 * left < distance_to(*grade_.reference.value);
        if (!grade_.explained_by_double_inputs) return;
        grade_.message += std::string("; rounding the inputs to double explains ") + (explains_all ? "" : "most of ") +
                          "the gap: against that integral the relative error is " + to_short_decimal(left / scale, 4);
    }

    const formula::problem& integral_;
    const claim& claimed_;
    numeral tolerance_;
    binary_format format_;
    formula::options settings_;
    budget work_{settings_};
    std::optional<claimed_value> number_;
    grade grade_;
};

}  // namespace

numeral parse_tolerance(const std::string& text) {
    numeral tolerance = read_numeral(text, "--tolerance");
    if (tolerance.value() < 0) throw invalid_input("--tolerance must not be negative");
    return tolerance;
}

grade grade_claim(const formula::problem& integral, const claim& claimed, const formula::options& settings,
                  const formula::result* known) {
    return grader(integral, claimed, settings).run(known);
}

}  // namespace antiquad::detail
