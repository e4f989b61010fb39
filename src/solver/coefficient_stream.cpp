#include "solver/coefficient_stream.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "algebra/constants.hpp"

namespace antiquad::detail {
namespace {

/// Covers the roundings in one sum of errors.
constexpr double stream_round_up = 1 + 0x1p-36;
/// Errors stay between 2^-error_range and about 2^error_range, so that their products with taps neither overflow nor
/// vanish.
constexpr long error_range = 120;
/// The series ends only where the recurrence contracts at least so well.
constexpr double final_contraction = 0.96;

}  // namespace

/// No series has 2^26 terms.
coefficient_stream::multiplier::multiplier(const recurrence::linear_integer& exact)
    : exact(&exact),
      is_short(exact.at_zero.bits() < 62 && exact.slope.bits() < 36),
      at_zero(is_short ? exact.at_zero.to_long() : 0),
      slope(is_short ? exact.slope.to_long() : 0) {}

coefficient_stream::coefficient_stream(const recurrence& rule, long unit, long constant_bits, free_coefficient given)
    : rule_(rule),
      unit_(unit),
      given_(std::move(given)),
      window_(std::bit_ceil(static_cast<std::size_t>(rule.longest_lag) + 1)),
      values_(rule.sequences.size() * window_),
      errors_(values_.size()) {
    rows_.reserve(rule.sequences.size());
    for (const recurrence::sequence& sequence : rule.sequences) {
        row& next = rows_.emplace_back(row{multiplier(sequence.divisor)});
        next.taps.reserve(sequence.taps.size());
        for (const recurrence::tap& exact : sequence.taps) {
            tap& made =
                next.taps.emplace_back(tap{exact.source, exact.lag, multiplier(exact.factor), exact.constant_bound});
            if (!exact.constant) continue;
            made.shift = std::max(constant_bits - std::ilogb(exact.constant_bound), 0L);
            const ball constant = accurate_constant(exact.constant, constant_bits).scaled(made.shift);
            made.constant.set_fixed(constant, 0);
            made.error_bits = static_cast<long>((constant.radius() + magnitude(1)).log2()) + 2;
        }
    }
}

/// Returns its absolute value.
double coefficient_stream::set_long_factor(const multiplier& factor) {
    fmpz_get_mpz(factor_.get(), (factor.exact->at_zero + factor.exact->slope * index_).numerator());
    return std::abs(mpz_get_d(factor_.get()));
}

/// Returns the error that it adds.
double coefficient_stream::add_tap(mpz_ptr sum, const tap& source) {
    const std::size_t from = place(source.source, source.lag);
    mpz_srcptr value = values_[from].get();
    double error = errors_[from] * source.constant_bound;
    if (source.shift >= 0 && mpz_sgn(value) != 0) {
        error += rounding_ + in_error_units(values_[from].bits() + source.error_bits - source.shift);
        mpz_mul(product_.get(), value, source.constant.get());
        mpz_tdiv_q_2exp(product_.get(), product_.get(), source.shift);
        value = product_.get();
    }
    if (!source.factor.is_short) {
        error *= set_long_factor(source.factor);
        mpz_addmul(sum, value, factor_.get());
        return error;
    }
    const long factor = source.factor.at_zero + source.factor.slope * index_;
    if (mpz_sgn(value) != 0) (factor < 0 ? mpz_submul_ui : mpz_addmul_ui)(sum, value, std::abs(factor));
    return error * static_cast<double>(std::abs(factor));
}

bool coefficient_stream::advance() {
    ++index_;
    for (const std::size_t i : rule_.order) {
        row& current = rows_[i];
        const std::size_t to = place(i, 0);
        mpz_ptr sum = values_[to].get();
        mpz_set_ui(sum, 0);
        double error = 0;
        for (const tap& source : current.taps) error += add_tap(sum, source);
        const multiplier& by = current.divisor;
        const long divisor = by.at_zero + by.slope * index_;
        const double size = by.is_short ? static_cast<double>(std::abs(divisor)) : set_long_factor(by);
        if (size == 0) {
            if (!set_free(i)) return false;
        } else {
            const bool is_exact = mpz_sgn(sum) == 0 || size == 1;
            if (!is_exact && by.is_short) mpz_tdiv_q_ui(sum, sum, std::abs(divisor));
            if (!by.is_short) mpz_tdiv_q(sum, sum, factor_.get());
            if (divisor < 0) mpz_neg(sum, sum);
            errors_[to] = error / size * stream_round_up + (is_exact ? 0x1p-300 : rounding_);
        }
        if (!std::isfinite(errors_[to])) return false;
        current.total_error += errors_[to];
        if (errors_[to] > 0x1p120) rescale_errors(std::ilogb(errors_[to]));
        if (mpz_sgn(sum) != 0) last_nonzero_ = index_;
    }
    return true;
}

bool coefficient_stream::set_free(std::size_t sequence) {
    constexpr double longest_coefficient = 1e7;
    const ball value = given_(sequence, index_).scaled(-unit_);
    if (!value.is_finite() || value.upper().log2() > longest_coefficient) return false;
    values_[place(sequence, 0)].set_fixed(value, 0);
    const long error_bits = static_cast<long>((value.radius() + magnitude(1)).log2()) + 2;
    if (error_bits > error_scale_ + error_range) rescale_errors(error_bits - error_scale_);
    errors_[place(sequence, 0)] = in_error_units(error_bits);
    return true;
}

/// At least 2^exponent units.
double coefficient_stream::in_error_units(long exponent) {
    return std::ldexp(1.0, static_cast<int>(std::clamp(exponent - error_scale_, -2 * error_range, 2000L)));
}

void coefficient_stream::rescale_errors(long shift) {
    const auto rescale = [&](double& error) { error = std::ldexp(error, static_cast<int>(-shift)) + 0x1p-300; };
    std::for_each(errors_.begin(), errors_.end(), rescale);
    for (row& each : rows_) rescale(each.total_error);
    error_scale_ += shift;
    rounding_ = in_error_units(0);
}

bool coefficient_stream::has_ended() const {
    return index_ - last_nonzero_ >= rule_.longest_lag &&
           rule_.contraction(static_cast<double>(index_)) <= final_contraction;
}

long coefficient_stream::longest_bits() const {
    std::size_t limbs = 0;
    for (const long_integer& value : values_) limbs = std::max(limbs, mpz_size(value.get()));
    return static_cast<long>(limbs) * GMP_NUMB_BITS;
}

double coefficient_stream::largest_error(std::size_t first, std::size_t end) const {
    return *std::max_element(errors_.data() + first * window_, errors_.data() + end * window_);
}

/// The last coefficients are 0, so their errors bound the true ones. With a contraction c, each block of `lag` further
/// ones is at most c times the block before. An output's tail T obeys T <= c (T + lag own) + gain (states' sum).
magnitude coefficient_stream::total_error(std::size_t sequence) const {
    const double c = rule_.contraction(static_cast<double>(index_));
    const auto lag = static_cast<double>(rule_.longest_lag);
    const double states = lag * largest_error(0, rule_.state_count) / (1 - c);
    const recurrence::sequence& output = rule_.sequences[sequence];
    double gain = 0;
    for (const recurrence::tap& source : output.taps) {
        if (source.source != sequence) gain += std::abs(source.factor.at_zero.to_double());
    }
    gain /= output.divisor.at_zero.to_double();
    const double tail = (c * lag * largest_error(sequence, sequence + 1) + gain * states) / (1 - c);
    return magnitude((rows_[sequence].total_error + tail) * (1 + 0x1p-20)).scaled(error_scale_);
}

}  // namespace antiquad::detail
