#pragma once
// Runs a recurrence in fixed point. Each step multiplies and divides long integers by short ones, and only the last
// few coefficients are kept.

#include <functional>
#include <vector>

#include "balls/long_integer.hpp"
#include "solver/recurrence.hpp"

namespace antiquad::detail {

/// Coefficients are integers in units of 2^unit, and errors are counted in those units.
class coefficient_stream {
public:
    /// Gives coefficient n of a state where the recurrence leaves it free, as it does at the start.
    using free_coefficient = std::function<ball(std::size_t state, long n)>;

    /// Irrational constants in the taps are taken to `constant_bits` bits.
    coefficient_stream(const recurrence& rule, long unit, long constant_bits, free_coefficient given);

    /// Computes the coefficients of the next index. False if a free one is not finite.
    bool advance();

    long index() const { return index_; }
    const long_integer& coefficient(std::size_t sequence) const { return values_[place(sequence, 0)]; }
    /// Whether all later coefficients would come out as 0, and the recurrence bounds the true ones.
    bool has_ended() const;
    /// The length of the longest coefficient that is kept.
    long longest_bits() const;

    /// For an output: a bound on the sum of the errors of all its coefficients, those after the end included.
    magnitude total_error(std::size_t sequence) const;

private:
    /// at_zero + slope n, in a machine word where that is safe.
    struct multiplier {
        explicit multiplier(const recurrence::linear_integer& exact);

        const recurrence::linear_integer* exact;
        bool is_short;
        long at_zero;
        long slope;
    };
    struct tap {
        std::size_t source;
        long lag;
        multiplier factor;
        double constant_bound;
        long_integer constant = {};  ///< In units of 2^-shift, with an error below 2^error_bits of them.
        long shift = -1;             ///< Negative if there is no constant.
        long error_bits = 0;
    };
    struct row {
        multiplier divisor;
        std::vector<tap> taps = {};
        double total_error = 0;
    };

    std::size_t place(std::size_t sequence, long lag) const {
        return sequence * window_ + ((index_ - lag) & (window_ - 1));
    }
    double set_long_factor(const multiplier& factor);
    double add_tap(mpz_ptr sum, const tap& source);
    bool set_free(std::size_t sequence);
    double in_error_units(long exponent);
    void rescale_errors(long shift);
    double largest_error(std::size_t first, std::size_t end) const;

    const recurrence& rule_;
    long unit_;
    free_coefficient given_;
    std::vector<row> rows_;
    std::size_t window_;  ///< A power of 2 above the longest lag.
    std::vector<long_integer> values_;
    std::vector<double> errors_;  ///< Times 2^error_scale_.
    long error_scale_ = 0;
    double rounding_ = 1;  ///< At least 2^-error_scale_.
    long index_ = -1;
    long last_nonzero_ = 0;
    long_integer factor_;
    long_integer product_;
};

}  // namespace antiquad::detail
