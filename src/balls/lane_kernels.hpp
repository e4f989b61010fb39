#pragma once
// Long multiplication of sixteen integers at once. Every path computes the same integers, bit for bit.

#include <cstdint>
#include <span>
#include <string_view>

namespace antiquad::detail {

constexpr int lane_count = 16;
constexpr long limb_bits = 52;
constexpr std::int64_t limb_mask = (std::int64_t{1} << limb_bits) - 1;

/// One digit, in base B = 2^52, of each of the sixteen integers. An integer is a span of limbs, the lowest first, in
/// two's complement. A column is a limb whose digits may lie outside [0, B) until their carries are passed on.
struct alignas(64) limb {
    std::int64_t lane[lane_count];
};

/// The columns are an integer modulo B^size, and have room for the sum of 2000 products of digits.
struct lane_kernels {
    std::string_view name;
    /// columns += a b / B^first, to within min(a.size, b.size) + 4.
    void (*add_product)(std::span<limb> columns, std::span<const limb> a, std::span<const limb> b, long first);
    /// columns += multiple a / B^first, to within 2. Needs |multiple| < B and first <= a.size.
    void (*add_multiple)(std::span<limb> columns, std::span<const limb> a, std::int64_t multiple, long first);
    /// Passes on the carries.
    void (*carry)(std::span<limb> columns);
    /// A bound on the absolute values, in units of the highest digit. It is close unless it is near 1/B.
    double (*largest)(std::span<const limb> a);
};

/// The paths that this processor can run, the fastest first and the portable one last.
std::span<const lane_kernels> available_lane_kernels();

/// The path in use: the fastest, unless the environment variable ANTIQUAD_KERNELS names another that is available.
const lane_kernels& chosen_lane_kernels();

/// For tests. No other thread may be computing.
void choose_lane_kernels(const lane_kernels& path);

}  // namespace antiquad::detail
