#include "driver/options.hpp"

#include "syntax/syntax.hpp"

namespace antiquad::detail {
namespace {

void require(bool holds, const char* otherwise) {
    if (!holds) throw invalid_input(otherwise);
}

bool names_a_rule(const formula::options& settings) {
    return settings.method == formula::method::gauss || settings.method == formula::method::de;
}

void check_precision(const formula::options& settings) {
    const int digits = settings.digits.value_or(1);
    require(digits >= 1 && digits <= max_digits, "--digits must be from 1 to the limit of 100,000");
    const int most = most_digits_of(settings.type);
    if (digits > most && !(settings.order && digits <= round_trip_digits(settings.type))) {
        throw invalid_input(type_word(settings.type) + " holds " + std::to_string(most) +
                            " digits; ask for fewer, or use --type mpfr");
    }
#ifndef ANTIQUAD_HAS_FLOAT128
    require(settings.type != formula::scalar_type::float128,
            "the compiler of this build has no float128; use --type mpfr --digits 33");
#endif
}

void check_method(const formula::options& settings) {
    const int order = settings.order.value_or(1);
    require(order >= 1, "-n must be at least 1");
    require(names_a_rule(settings) || order <= max_dense_order, "-n is beyond the limit of 2,000 for collocation");
    require(order <= max_rule_order, "-n is beyond the limit of 100,000 for a quadrature rule");
    require(!settings.factor || !names_a_rule(settings), "--factor belongs to --method collocation");
    require(!settings.de_range || settings.method == formula::method::de, "--de-range needs --method de");
    require(!settings.prove || !settings.order, "-n claims no accuracy, so it cannot go with --prove");
}

}  // namespace

std::string type_word(formula::scalar_type type) {
    return type == formula::scalar_type::mpfr ? "mpfr" : type == formula::scalar_type::float64 ? "double" : "float128";
}

int most_digits_of(formula::scalar_type type) {
    return type == formula::scalar_type::mpfr ? max_digits : type == formula::scalar_type::float64 ? 15 : 33;
}

int round_trip_digits(formula::scalar_type narrow) { return narrow == formula::scalar_type::float128 ? 36 : 17; }

int digits_to_show(const formula::options& settings) {
    return settings.digits.value_or(settings.type == formula::scalar_type::mpfr ? 30
                                                                                : round_trip_digits(settings.type));
}

void check_options(const formula::options& settings) {
    check_precision(settings);
    check_method(settings);
    require(settings.threads >= 1 && settings.threads <= 1024, "--threads must be from 1 to 1024");
    require(settings.timeout_seconds.value_or(1) > 0, "--timeout must be a positive number of seconds");
    require(settings.max_evaluations.value_or(1) > 0, "--max-evaluations must be at least 1");
}

bool names_a_method(const formula::options& settings) {
    return settings.order || settings.factor || names_a_rule(settings);
}

}  // namespace antiquad::detail
