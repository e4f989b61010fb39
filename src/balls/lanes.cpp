#include "balls/lanes.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

#include "balls/long_integer.hpp"

namespace antiquad::detail {
namespace {

__extension__ using double_limb = __int128;

/// Covers the roundings in a sum of a few thousand positive doubles.
constexpr double lane_round_up = 1 + 0x1p-36;
/// Exponents stay far from the range of long.
constexpr long farthest_lane_exponent = 1L << 40;
/// The products of digits that a column has room for.
constexpr long column_room = 1000;

long limb_floor(long bits) { return bits >= 0 ? bits / limb_bits : -((limb_bits - 1 - bits) / limb_bits); }

/// At least value 2^shift, for value >= 0.
double shifted_up(double value, long shift) {
    constexpr long farthest = 900;
    if (shift > farthest) return value == 0 ? 0 : std::numeric_limits<double>::infinity();
    return value * std::bit_cast<double>((std::max(shift, -farthest) + 1023) << 52);
}

/// value < 2^bits_above(value), for a finite value >= 0.
long bits_above(double value) { return (std::bit_cast<long>(value) >> 52) - 1022; }

std::int64_t signed_digit(std::int64_t digit) { return digit - ((digit >> (limb_bits - 1)) << limb_bits); }

}  // namespace

lanes::lanes(long exponent, long length)
    : storage_(new std::byte[length * sizeof(limb) + alignof(limb)]), length_(length), exponent_(exponent) {
    const std::size_t misalignment = reinterpret_cast<std::uintptr_t>(storage_.get()) % alignof(limb);
    digits_ = reinterpret_cast<limb*>(storage_.get() + alignof(limb) - misalignment);
    std::memset(digits_, 0, length * sizeof(limb));
}

lanes::lanes(const lanes& other) : lanes(other.exponent_, other.length_) {
    std::copy_n(other.digits_, length_, digits_);
    size_ = other.size_;
    radius_ = other.radius_;
}

lanes::lanes(std::span<const ball> values, long bits) {
    magnitude largest;
    magnitude widest;
    bool is_exact = true;
    long length = 0;
    for (const ball& value : values) {
        largest = std::max(largest, value.is_finite() ? value.upper() : magnitude::infinity());
        widest = std::max(widest, value.radius());
        length = std::max(length, arb_bits(value.get()));
    }
    if (largest.is_zero()) return;
    if (std::abs(largest.log2()) > farthest_lane_exponent) {
        *this = indeterminate();
        return;
    }
    const long height = static_cast<long>(std::floor(largest.log2())) + 2;
    if (values.size() == 1 && widest.is_zero()) bits = std::min(bits, length + 2);  // a short constant stays short
    // Digits far below the radius mean nothing, and would let it overflow.
    if (!widest.is_zero()) bits = std::min(bits, std::lround(std::min((largest / widest).log2(), 1e9)) + limb_bits);
    const long exponent = limb_floor(height - bits);
    *this = lanes(exponent, limb_floor(height) + 1 - exponent);
    long_integer integer;
    for (int i = 0; i < std::ssize(values); ++i) {
        is_exact = integer.set_fixed(values[i], limb_bits * exponent) && is_exact;
        set_lane(i, integer.get());
    }
    repeat_last(static_cast<int>(values.size()));
    const magnitude error = widest.scaled(-limb_bits * exponent);
    radius_ = ((error.is_zero() ? 0 : mag_get_d(error.get())) + (is_exact ? 0 : 1)) * lane_round_up;
    measure(chosen_lane_kernels());
}

void lanes::repeat_last(int count) {
    for (limb& digit : digits()) std::fill(digit.lane + count, std::end(digit.lane), digit.lane[count - 1]);
}

void lanes::set_lane(int lane, mpz_srcptr integer) {
    const int sign = mpz_sgn(integer);
    std::int64_t carried = 0;
    for (long i = 0; i < length_; ++i) {
        const long word = i * limb_bits / 64;
        const double_limb pair =
            (static_cast<double_limb>(mpz_getlimbn(integer, word + 1)) << 64) | mpz_getlimbn(integer, word);
        carried += sign * static_cast<std::int64_t>((pair >> (i * limb_bits % 64)) & limb_mask);
        digits_[i].lane[lane] = carried & limb_mask;
        carried >>= limb_bits;
    }
}

lanes::lanes(const approximation& guess) {
    double largest = 0;
    double least = HUGE_VAL;
    for (const double value : guess.values) {
        largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : HUGE_VAL;
        least = std::min(least, std::abs(value));
    }
    if (largest > 0x1p800 || std::abs(guess.exponent) > farthest_lane_exponent) {
        *this = indeterminate();
        return;
    }
    if (largest < 0x1p-800) return;
    const long highest = limb_floor(bits_above(largest) + guess.exponent + 1);
    const long lowest = std::max(bits_above(least), bits_above(largest) - widest_guess) - 53;
    const long length = highest + 1 - limb_floor(lowest + guess.exponent);
    *this = lanes(highest + 1 - length, length);
    const double unit = shifted_up(1, guess.exponent - limb_bits * highest);
    for (int i = 0; i < lane_count; ++i) {
        double rest = guess.values[i] * unit;
        for (long k = length; k-- > 0;) {
            digits_[k].lane[i] = static_cast<std::int64_t>(rest);
            rest = (rest - static_cast<double>(digits_[k].lane[i])) * 0x1p52;
        }
    }
    chosen_lane_kernels().carry(digits());
    measure(chosen_lane_kernels());
}

lanes lanes::reciprocal_of(std::int64_t divisor, long bits) {
    const long length = limb_floor(bits + static_cast<long>(std::bit_width(static_cast<std::uint64_t>(divisor)))) + 2;
    lanes result(1 - length, length);
    double_limb remainder = 1;
    for (long k = length; k-- > 0;) {
        const auto digit = static_cast<std::int64_t>(remainder / divisor);
        std::fill_n(result.digits_[k].lane, lane_count, digit);
        remainder = (remainder - static_cast<double_limb>(digit) * divisor) << limb_bits;
    }
    result.radius_ = 1;
    result.measure(chosen_lane_kernels());
    return result;
}

const lanes& lanes::one() {
    static const lanes value(ball(1), 2);
    return value;
}

lanes lanes::indeterminate() {
    lanes result;
    result.radius_ = std::numeric_limits<double>::infinity();
    return result;
}

/// A highest digit that holds only signs is dropped: in two's complement the rest means the same.
void lanes::measure(const lane_kernels& kernels) {
    for (size_ = kernels.largest(digits()); size_ < 0.5 && length_ > 1; size_ = kernels.largest(digits())) --length_;
}

lanes lanes::sum(std::span<const term> terms, long bits) {
    const auto unit_of = [](const term& t) { return t.a->top() + (t.b != nullptr ? t.b->top() : 0); };
    const auto size_of = [](const term& t) {
        return t.a->size_ * (t.b != nullptr ? t.b->size_ : std::abs(static_cast<double>(t.multiple)));
    };
    long unit = -2 * farthest_lane_exponent;
    for (const term& t : terms) {
        if (!t.a->is_finite() || (t.b != nullptr && !t.b->is_finite())) return indeterminate();
        if (size_of(t) > 0) unit = std::max(unit, unit_of(t));
    }
    double size = 0;
    for (const term& t : terms) size += shifted_up(size_of(t), limb_bits * (unit_of(t) - unit));
    if (size == 0) return {};  // only the exact zero has no size
    if (std::abs(unit) > farthest_lane_exponent) return indeterminate();

    // The sum with its rounding errors, and a sign, must fit.
    const long height = limb_bits * unit + bits_above(size);
    const long cut = limb_floor(height - std::max(bits, 24L) - 4);
    lanes result(cut, limb_floor(height + 1) + 1 - cut);
    const lane_kernels& kernels = chosen_lane_kernels();
    const auto in_ulps = [&](double value, long exponent) { return shifted_up(value, limb_bits * (exponent - cut)); };
    long load = 0;
    for (const term& t : terms) {
        const lanes& a = *t.a;
        const long products = t.b != nullptr ? std::min(a.length_, t.b->length_) : 1;
        if (products + 2 > column_room) return indeterminate();
        if ((load += products + 2) > column_room) kernels.carry(result.digits()), load = products + 3;
        const bool counts = in_ulps(size_of(t), unit_of(t)) >= 1;
        result.radius_ += static_cast<double>(products) + 4;
        if (t.b == nullptr) {
            if (counts) kernels.add_multiple(result.digits(), a.digits(), t.multiple, cut - a.exponent_);
            result.radius_ += in_ulps(a.radius_ * std::abs(static_cast<double>(t.multiple)), a.exponent_);
            continue;
        }
        const lanes& b = *t.b;
        if (counts) kernels.add_product(result.digits(), a.digits(), b.digits(), cut - a.exponent_ - b.exponent_);
        result.radius_ += in_ulps(a.size_ * b.radius_, a.top() + b.exponent_) +
                          in_ulps(b.size_ * a.radius_, b.top() + a.exponent_) +
                          in_ulps(a.radius_ * b.radius_, a.exponent_ + b.exponent_);
    }
    result.radius_ *= lane_round_up;
    kernels.carry(result.digits());
    result.measure(kernels);
    return result;
}

lanes lanes::scaled(long exponent, long bits) const {
    if (std::abs(exponent) > farthest_lane_exponent) return indeterminate();
    const long whole = limb_floor(exponent);
    lanes result = sum({{*this, std::int64_t{1} << (exponent - limb_bits * whole)}}, bits);
    result.exponent_ += whole;
    return result;
}

void lanes::widen(long exponent) {
    if (length_ == 0 && is_finite()) {
        *this = lanes(limb_floor(exponent), 1);
        size_ = 1;
    }
    radius_ = (radius_ + shifted_up(1, exponent - limb_bits * exponent_)) * lane_round_up;
}

long lanes::height() const {
    const double bound = (size_ + shifted_up(radius_, limb_bits * (exponent_ - top()))) * lane_round_up;
    return bound == 0 ? -farthest_lane_exponent : limb_bits * top() + bits_above(bound);
}

lanes::approximation lanes::approximate() const {
    approximation result{{}, limb_bits * top()};
    for (int i = 0; i < lane_count && length_ > 0; ++i) {
        double value = static_cast<double>(signed_digit(digits_[length_ - 1].lane[i]));
        double unit = 0x1p-52;
        for (long k = length_ - 2; k >= 0 && std::abs(value) < 0x1p112 * unit && unit > 0x1p-700; --k) {
            value += static_cast<double>(digits_[k].lane[i]) * unit;
            unit *= 0x1p-52;
        }
        result.values[i] = value;
    }
    return result;
}

/// The number with these signed columns, and `count` times the radius.
ball lanes::from_columns(std::span<const std::int64_t> columns, int count) const {
    if (!is_finite()) return ball::indeterminate();
    std::vector<ulong> words(columns.size() * limb_bits / 64 + 2);
    double_limb pending = 0;
    long pending_bits = 0;
    auto word = words.begin();
    for (const std::int64_t column : columns) {
        pending += column * (static_cast<double_limb>(1) << pending_bits);
        if ((pending_bits += limb_bits) < 64) continue;
        *word++ = static_cast<ulong>(pending);
        pending >>= 64;
        pending_bits -= 64;
    }
    for (; word != words.end(); pending >>= 64) *word++ = static_cast<ulong>(pending);
    const bool is_negative = pending < 0;
    if (is_negative) mpn_neg(words.data(), words.data(), std::ssize(words));
    long length = std::ssize(words);
    while (length > 0 && words[length - 1] == 0) --length;
    mpz_t view;
    ball result;
    arf_set_mpz(arb_midref(result.get()), mpz_roinit_n(view, words.data(), is_negative ? -length : length));
    mag_set_d(arb_radref(result.get()), radius_ * count * lane_round_up);
    arb_mul_2exp_si(result.get(), result.get(), limb_bits * exponent_);
    return result;
}

ball lanes::operator[](int lane) const {
    std::vector<std::int64_t> columns(length_);
    for (long k = 0; k < length_; ++k) columns[k] = digits_[k].lane[lane];
    if (length_ > 0) columns.back() = signed_digit(columns.back());
    return from_columns(columns, 1);
}

ball lanes::total(int count) const {
    std::vector<std::int64_t> columns(length_);
    for (long k = 0; k < length_; ++k) {
        for (int i = 0; i < count; ++i)
            columns[k] += k + 1 < length_ ? digits_[k].lane[i] : signed_digit(digits_[k].lane[i]);
    }
    return from_columns(columns, count);
}

}  // namespace antiquad::detail
