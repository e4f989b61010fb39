#pragma once
// Sixteen real balls that share one exponent and one radius. Neighbouring samples of an integrand have like sizes, so
// little is lost by that, and the arithmetic needs no shift or branch that depends on the lane.

#include <array>
#include <initializer_list>
#include <memory>
#include <span>

#include "balls/ball.hpp"
#include "balls/lane_kernels.hpp"

namespace antiquad::detail {

/// Past this precision GMP's faster multiplications win over the schoolbook's on most processors.
constexpr long most_lane_bits = 17'000;

/// A precision in bits counts from the largest lane. What cannot be computed is indeterminate in all lanes.
class lanes {
public:
    /// a * b, or multiple * a with |multiple| < 2^52.
    struct term {
        term(const lanes& a, std::int64_t multiple = 1) : a(&a), multiple(multiple) {}
        term(const lanes& a, const lanes& b) : a(&a), b(&b) {}

        const lanes* a;
        const lanes* b = nullptr;
        std::int64_t multiple = 1;
    };

    /// values[i] 2^exponent
    struct approximation {
        std::array<double, lane_count> values;
        long exponent = 0;
    };

    /// The bits by which the lanes of a guess may differ and all keep their precision.
    static constexpr long widest_guess = 500;

    lanes() = default;  ///< Zero.
    lanes(const lanes& other);
    lanes(lanes&& other) noexcept = default;
    lanes& operator=(const lanes& other) { return *this = lanes(other); }
    lanes& operator=(lanes&& other) noexcept = default;
    ~lanes() = default;

    /// One to sixteen balls. The last fills the lanes that remain.
    lanes(std::span<const ball> values, long bits);
    lanes(const ball& value, long bits) : lanes({&value, 1}, bits) {}
    /// Exact numbers near these.
    explicit lanes(const approximation& guess);
    /// 1 / divisor, for 0 < divisor < 2^52.
    static lanes reciprocal_of(std::int64_t divisor, long bits);
    static const lanes& one();
    static lanes indeterminate();

    /// The precision counts from the sum of the terms' sizes.
    static lanes sum(std::span<const term> terms, long bits);
    static lanes sum(std::initializer_list<term> terms, long bits) { return sum({terms.begin(), terms.size()}, bits); }

    bool is_finite() const { return radius_ < std::numeric_limits<double>::infinity(); }
    ball operator[](int lane) const;
    /// The sum of the first `count` lanes.
    ball total(int count) const;
    approximation approximate() const;
    magnitude radius() const { return magnitude(radius_).scaled(limb_bits * exponent_); }
    /// Every lane is below 2^height() in absolute value. The lanes must be finite.
    long height() const;

    /// Times 2^exponent.
    lanes scaled(long exponent, long bits) const;
    /// Puts the last of the first `count` lanes in the place of the others.
    void repeat_last(int count);
    void drop_radius() { radius_ = is_finite() ? 0 : radius_; }
    /// Adds 2^exponent to the radius.
    void widen(long exponent);

private:
    lanes(long exponent, long length);

    std::span<limb> digits() const { return {digits_, static_cast<std::size_t>(length_)}; }
    long top() const { return exponent_ + length_ - 1; }
    void set_lane(int lane, mpz_srcptr integer);
    void measure(const lane_kernels& kernels);
    ball from_columns(std::span<const std::int64_t> columns, int count) const;

    std::unique_ptr<std::byte[]> storage_;
    limb* digits_ = nullptr;  ///< The first aligned place in the storage.
    long length_ = 0;
    long exponent_ = 0;  ///< The midpoints are digits() B^exponent_.
    double size_ = 0;    ///< Bounds the midpoints, in units of B^top().
    double radius_ = 0;  ///< In units of B^exponent_.
};

inline lanes multiply(const lanes& a, const lanes& b, long bits) { return lanes::sum({{a, b}}, bits); }

}  // namespace antiquad::detail
