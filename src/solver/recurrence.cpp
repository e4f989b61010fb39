#include "solver/recurrence.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algebra/constants.hpp"

namespace antiquad::detail {
namespace {

/// Longer integers, or larger constants, could overflow the bounds that are kept in double.
constexpr long longest_tap_bits = 200;

/// t = (offset + step w) / scale
class disc_substitution {
public:
    disc_substitution(const rational& centre, const rational& radius) {
        fmpz_lcm(fmpq_numref(scale_.get()), centre.denominator(), radius.denominator());
        offset_ = centre * scale_;
        step_ = radius * scale_;
    }

    /// The coefficients of scale^degree p(t), by Horner's rule. The degree is at least that of p.
    std::vector<rational> operator()(const integer_polynomial& p, long degree) const {
        std::vector<rational> result(p.degree() + 1);
        const auto at = [&](long k) { return fmpq_numref(result[k].get()); };
        rational power = scale_.power(degree - p.degree());
        for (long k = p.degree(); k >= 0; --k) {
            for (long j = p.degree() - k; j >= 0; --j) {
                fmpz_mul(at(j), at(j), offset_.numerator());
                if (j > 0) fmpz_addmul(at(j), at(j - 1), step_.numerator());
            }
            fmpz_addmul(at(0), p.coefficient(k), power.numerator());
            fmpz_mul(fmpq_numref(power.get()), power.numerator(), scale_.numerator());
        }
        return result;
    }

    const rational& scale() const { return scale_; }
    const rational& step() const { return step_; }

private:
    rational scale_;
    rational offset_;
    rational step_;
};

long first_nonzero(const std::vector<rational>& coefficients) {
    return std::find_if(coefficients.begin(), coefficients.end(), [](const rational& c) { return !c.is_zero(); }) -
           coefficients.begin();
}

/// Divides by the common factor, with the sign that makes the divisor positive for large n. False if too long.
bool normalise(recurrence::sequence& row) {
    std::vector<rational*> numbers{&row.divisor.at_zero, &row.divisor.slope};
    for (recurrence::tap& tap : row.taps) numbers.insert(numbers.end(), {&tap.factor.at_zero, &tap.factor.slope});
    rational common;
    fmpz* const factor = fmpq_numref(common.get());
    for (const rational* number : numbers) fmpz_gcd(factor, factor, number->numerator());
    if ((row.divisor.slope.is_zero() ? row.divisor.at_zero : row.divisor.slope).sign() < 0) fmpz_neg(factor, factor);
    return std::all_of(numbers.begin(), numbers.end(), [&](rational* number) {
        fmpz_divexact(fmpq_numref(number->get()), number->numerator(), factor);
        return number->bits() <= longest_tap_bits;
    });
}

/// A state has q(w) w dy/dw = w radius sum_j p_j(w) y_j, and an output q(w) z = sum_j p_j(w) y_j. Equal powers of w
/// give the recurrence, once q's zero at the centre is divided out.
std::optional<recurrence::sequence> sequence_of(const linear_system::combination& right, std::size_t self,
                                                bool is_state, const disc_substitution& substitution) {
    long degree = right.denominator.degree();
    for (const auto& entry : right.entries) degree = std::max(degree, entry.polynomial.degree());
    const std::vector<rational> q = substitution(right.denominator, degree);
    const long zeros = first_nonzero(q);
    recurrence::sequence row{.divisor = {}, .pole_order = is_state ? 0 : zeros};
    for (long lag = 0; lag + zeros < std::ssize(q); ++lag) {
        const rational c = is_state ? q[lag + zeros] * substitution.scale() : q[lag + zeros];
        if (lag == 0) {
            (is_state ? row.divisor.slope : row.divisor.at_zero) = c;
        } else if (!c.is_zero()) {
            row.taps.push_back({self, lag, {is_state ? c * lag : -c, is_state ? -c : 0}});
        }
    }
    for (const auto& [source, polynomial, constant] : right.entries) {
        const std::vector<rational> p = substitution(polynomial, degree);
        const magnitude bound = constant ? accurate_constant(constant, 16).upper() : magnitude(1);
        if (constant && std::abs(bound.log2()) > longest_tap_bits) return std::nullopt;
        for (long k = 0; k < std::ssize(p); ++k) {
            if (p[k].is_zero()) continue;
            const long lag = is_state ? k + 1 - zeros : k;
            const rational c = is_state ? p[k] * substitution.step() : p[k];
            if (lag < 0) return std::nullopt;
            const auto same = std::find_if(row.taps.begin(), row.taps.end(), [&](const recurrence::tap& tap) {
                return tap.source == self && tap.lag == lag && !tap.constant;
            });
            if (source == self && !constant && lag == 0) {
                row.divisor.at_zero = -c;
            } else if (source == self && !constant && same != row.taps.end()) {
                same->factor.at_zero = same->factor.at_zero + c;
            } else {
                row.taps.push_back({source, lag, {c, 0}, constant, constant ? mag_get_d(bound.get()) : 1});
            }
        }
    }
    return normalise(row) ? std::optional(std::move(row)) : std::nullopt;
}

/// False if the taps without lag form a cycle.
bool put_in_order(recurrence& result) {
    std::vector<bool> is_placed(result.sequences.size());
    for (std::size_t before = 0; result.order.size() < is_placed.size(); before = result.order.size()) {
        for (std::size_t i = 0; i < is_placed.size(); ++i) {
            const std::vector<recurrence::tap>& taps = result.sequences[i].taps;
            const auto is_ready = [&](const recurrence::tap& tap) { return tap.lag > 0 || is_placed[tap.source]; };
            if (is_placed[i] || !std::all_of(taps.begin(), taps.end(), is_ready)) continue;
            is_placed[i] = true;
            result.order.push_back(i);
        }
        if (result.order.size() == before) return false;
    }
    return true;
}

double absolute_double(const rational& integer) { return std::abs(fmpz_get_d(integer.numerator())); }

}  // namespace

double foreseen_contraction(const linear_system& system, double centre, double radius) {
    constexpr double cancelled = 0x1p-36;  // below it, the value at the centre is left to the exact recurrence
    double worst = 0;
    std::vector<double> shifted;
    const auto look_at = [&](const integer_polynomial& q) {
        shifted.assign(q.degree() + 1, 0);
        for (long k = q.degree(); k >= (centre == 0 ? q.valuation() : 0); --k) {
            for (long j = q.degree() - k; j > 0; --j) shifted[j] = shifted[j] * centre + shifted[j - 1] * radius;
            shifted[0] = shifted[0] * centre + fmpz_get_d(q.coefficient(k));
        }
        double rest = 0;
        for (std::size_t j = 1; j < shifted.size(); ++j) rest += std::abs(shifted[j]);
        if (std::abs(shifted[0]) > cancelled * rest) worst = std::max(worst, rest / std::abs(shifted[0]));
    };
    for (const linear_system::combination& row : system.derivatives) look_at(row.denominator);
    for (const linear_system::output& output : system.outputs) look_at(output.value.denominator);
    return worst;
}

std::optional<recurrence> recurrence_on(const linear_system& system, const rational& centre, const rational& radius) {
    const disc_substitution substitution(centre, radius);
    recurrence result{.centre = centre, .radius = radius, .state_count = system.states.size()};
    for (std::size_t i = 0; i < system.states.size() + system.outputs.size(); ++i) {
        const bool is_state = i < result.state_count;
        std::optional<recurrence::sequence> row = sequence_of(
            is_state ? system.derivatives[i] : system.outputs[i - result.state_count].value, i, is_state, substitution);
        if (!row) return std::nullopt;
        for (const recurrence::tap& tap : row->taps) result.longest_lag = std::max(result.longest_lag, tap.lag);
        result.sequences.push_back(std::move(*row));
    }
    return put_in_order(result) ? std::optional(std::move(result)) : std::nullopt;
}

/// (A + B n) / (b n - |a|) falls as n grows.
double recurrence::contraction(double n) const {
    double worst = 0;
    for (std::size_t i = 0; i < sequences.size(); ++i) {
        const bool is_state = i < state_count;
        double sum = 0;
        for (const tap& t : sequences[i].taps) {
            if (!is_state && t.source != i) continue;
            sum += t.constant_bound *
                   (absolute_double(t.factor.at_zero) / (is_state ? n : 1) + absolute_double(t.factor.slope));
        }
        const linear_integer& divisor = sequences[i].divisor;
        const double least = is_state
                                 ? absolute_double(divisor.slope) * (1 - 0x1p-40) - absolute_double(divisor.at_zero) / n
                                 : absolute_double(divisor.at_zero);
        worst = std::max(worst, least > 0 ? sum / least : HUGE_VAL);
    }
    return worst * (1 + 0x1p-30);
}

/// The parts of the taps that grow with n make the coefficients fall geometrically. The others act as in the series of
/// exp(a w^lag), whose term n is about (e a lag / n)^(n / lag).
recurrence::forecast recurrence::foresee(double bits) const {
    std::vector<double> rates(longest_lag + 1);
    std::vector<double> pushes(longest_lag + 1);
    double offset = 0;
    for (std::size_t i = 0; i < sequences.size(); ++i) {
        const bool is_state = i < state_count;
        const linear_integer& divisor = sequences[i].divisor;
        const double scale = absolute_double(is_state ? divisor.slope : divisor.at_zero);
        std::vector<double> own(longest_lag + 1);
        for (const tap& t : sequences[i].taps) {
            if (is_state) own[t.lag] += t.constant_bound * absolute_double(t.factor.at_zero) / scale;
            if (t.source != i) continue;
            rates[t.lag] =
                std::max(rates[t.lag], absolute_double(is_state ? t.factor.slope : t.factor.at_zero) / scale);
        }
        if (is_state) offset = std::max(offset, own[0] + absolute_double(divisor.at_zero) / scale);
        for (long lag = 1; lag <= longest_lag; ++lag) pushes[lag] = std::max(pushes[lag], own[lag]);
    }
    forecast result{0, 0};
    double total_push = offset;
    for (long lag = 1; lag <= longest_lag; ++lag) {
        const auto step = static_cast<double>(lag);
        total_push += pushes[lag];
        result.growth_bits += std::numbers::log2e * pushes[lag] / step;
        if (rates[lag] > 0) result.terms = std::max(result.terms, -bits * step / std::log2(rates[lag]));
    }
    const double room = 1 - contraction(HUGE_VAL);
    result.growth_bits /= std::sqrt(room);
    for (long lag = 1; lag <= longest_lag; ++lag) {
        if (pushes[lag] == 0) continue;
        const double turning = std::numbers::e * pushes[lag];
        const double fall = (bits + result.growth_bits) * static_cast<double>(lag) * std::numbers::ln2;
        double n = turning + fall;
        for (int step = 0; step < 3; ++step) n = (n + fall) / (std::log(n / turning) + 1);  // Newton's method
        result.terms = std::max(result.terms, n);
    }
    result.terms += total_push / room + static_cast<double>(longest_lag);
    return result;
}

}  // namespace antiquad::detail
