#pragma once
// The nodes and the transform of the product rule.

#include <antiquad/adaptive/numbers.hpp>
#include <antiquad/chebyshev/transform.hpp>
#include <antiquad/rules/detail/node_cache.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <numbers>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

/// A series of even length at y. The even and the odd terms are each a series in T_2(y), and Clenshaw's recurrences for
/// the two run side by side.
template <real_scalar Real>
Real evaluate_in_pairs(const chebyshev_series<Real>& c, const Real& y) {
    const Real twice_z = 4 * y * y - 2;
    Real even = 0, even_before = 0, odd = 0, odd_before = 0;
    for (std::size_t k = c.size(); k > 0; k -= 2) {
        even_before = (c[k - 2] - even_before) + twice_z * even;
        odd_before = (c[k - 1] - odd_before) + twice_z * odd;
        std::swap(even, even_before);
        std::swap(odd, odd_before);
    }
    return (even - twice_z / 2 * even_before) + y * (odd - odd_before);
}

/// The roots of T_n for an even n, falling. offset(j) is the distance of node j from the upper end, and of node
/// n - 1 - j from the lower, as a fraction of the width and to full relative accuracy.
template <real_scalar Real>
class product_grid {
public:
    static std::size_t size_at_least(std::size_t n) { return transform_size_at_least(n); }
    static std::size_t greatest_size() { return static_cast<std::size_t>(3 * precision_bits<Real>()); }
    static std::shared_ptr<const product_grid> of_size(std::size_t n) {
        return cached_table<Real>(n, 2 * n, [n] { return product_grid(n); });
    }

    const Real& offset(std::size_t j) const { return offsets_[j]; }

    void interpolate(const std::vector<Real>& samples, chebyshev_series<Real>& series) const {
        series = grid_.interpolate(samples);
    }

private:
    /// (1 - cos a) / 2 = sin^2 a / (2 + 2 cos a), and sin a is another node.
    explicit product_grid(std::size_t n) : grid_(n) {
        for (std::size_t j = 0; j < n / 2; ++j) {
            const Real sine = grid_.node(n / 2 - 1 - j);
            offsets_.push_back(sine * sine / (2 + 2 * grid_.node(j)));
        }
    }

    chebyshev_grid<Real> grid_;
    std::vector<Real> offsets_;
};

/// In a built-in type, at these sizes, a tabulated matrix is several times faster than the fast transform.
template <real_scalar Real>
requires std::floating_point<Real>
class product_grid<Real> {
public:
    static constexpr std::size_t size_at_least(std::size_t n) { return (n + 3) / 4 * 4; }
    static constexpr std::size_t greatest_size() { return 16 * block; }

    /// Each thread holds the grids that it has used, which spares it the cache's lock.
    static const product_grid* of_size(std::size_t n) {
        thread_local std::array<std::shared_ptr<const product_grid>, greatest_size() / 4 + 1> held;
        std::shared_ptr<const product_grid>& grid = held[n / 4];
        if (!grid) grid = cached_table<Real>(n, n * n / 2, [n] { return product_grid(n); });
        return grid.get();
    }

    Real offset(std::size_t j) const { return offsets_[j]; }

    /// Even coefficients come from the sums of mirrored samples, and odd ones from their differences.
    void interpolate(const std::vector<Real>& samples, chebyshev_series<Real>& series) const {
        const std::size_t n = samples.size();
        std::array<std::array<Real, 2>, greatest_size() / 2> folded;
        for (std::size_t j = 0; j < n / 2; ++j) {
            folded[j] = {samples[j] + samples[n - 1 - j], samples[j] - samples[n - 1 - j]};
        }
        series.resize(padded(n));
        const Real* entry = matrix_.data();
        for (std::size_t first = 0; first < n; first += block) {
            std::array<Real, block> sums{};
            for (std::size_t j = 0; j < n / 2; ++j, entry += block) {
#pragma GCC unroll 8
                for (std::size_t i = 0; i < block; ++i) sums[i] += entry[i] * folded[j][i % 2];
            }
#pragma GCC unroll 8
            for (std::size_t i = 0; i < block; ++i) series[first + i] = sums[i];
        }
        series.resize(n);
    }

private:
    static constexpr std::size_t block = 8;  ///< Coefficients that are summed side by side.
    static constexpr std::size_t padded(std::size_t n) { return (n + block - 1) / block * block; }

    [[gnu::cold]] explicit product_grid(std::size_t n) : offsets_(n / 2), matrix_(padded(n) * n / 2) {
        const long double step = std::numbers::pi_v<long double> / static_cast<long double>(2 * n);
        std::vector<long double> cosines(4 * n);
        for (std::size_t k = 0; k < 4 * n; ++k) cosines[k] = std::cos(step * static_cast<long double>(k));
        for (std::size_t j = 0; j < n / 2; ++j) {
            const long double sine = std::sin(step * static_cast<long double>(2 * j + 1) / 2);
            offsets_[j] = static_cast<Real>(sine * sine);
            for (std::size_t k = 0; k < n; ++k) {
                const long double entry = cosines[k * (2 * j + 1) % (4 * n)] * (k == 0 ? 1 : 2) / n;
                matrix_[(k / block * (n / 2) + j) * block + k % block] = static_cast<Real>(entry);
            }
        }
    }

    std::vector<Real> offsets_;
    std::vector<Real> matrix_;  ///< By block of coefficients, then by node.
};

}  // namespace antiquad::detail::adaptive
