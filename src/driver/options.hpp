#pragma once

#include <antiquad/collocation/detail/dense_limit.hpp>
#include <antiquad/formula/text.hpp>

namespace antiquad::detail {

constexpr int max_digits = 100'000;
constexpr int max_rule_order = 100'000;

/// As --type spells it.
std::string type_word(formula::scalar_type type);

/// The most digits that the type can have right.
int most_digits_of(formula::scalar_type type);

/// So many digits tell any two numbers of double or float128 apart.
int round_trip_digits(formula::scalar_type narrow);

/// --digits; by default 30 in MPFR, and the round-trip digits of a narrow type.
int digits_to_show(const formula::options& settings);

/// Throws invalid_input if an option is out of range, contradicts another, or is missing from this build.
void check_options(const formula::options& settings);

/// Whether the options ask for something other than the automatic method.
bool names_a_method(const formula::options& settings);

}  // namespace antiquad::detail
