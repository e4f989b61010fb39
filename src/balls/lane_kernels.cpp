#include "balls/lane_kernels.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <vector>

#ifdef __x86_64__
#include <immintrin.h>
#endif

// A path gives a vector of digits, and a `product_sum` that adds up products of digits as low + high B. Vectors are
// passed by reference alone, so that no calling convention depends on the instruction set.

namespace antiquad::detail {
namespace {

struct portable_path {
    using vector = std::int64_t;
    struct product_sum {
        __extension__ unsigned __int128 sum = 0;
        void add(const vector& a, const vector& b) {
            sum += static_cast<decltype(sum)>(static_cast<std::uint64_t>(a)) * static_cast<std::uint64_t>(b);
        }
        void add_to(vector& low, vector& high, long /*count*/) const {
            low += static_cast<vector>(sum & limb_mask);
            high += static_cast<vector>(sum >> limb_bits);
        }
    };
};

#ifdef __x86_64__
#define ANTIQUAD_AVX2 gnu::target("avx2,fma")
#define ANTIQUAD_IFMA gnu::target("avx512f,avx512dq,avx512ifma")

/// In double, h = a b + 2^104 rounds the product to a multiple of B, and a b - (h - 2^104) is exact. Each is read off
/// the significand of a number whose exponent is fixed. This needs rounding to nearest, which is the default.
struct avx2_path {
    using vector [[gnu::may_alias]] = long long __attribute__((vector_size(32)));
    using wrapping = unsigned long long __attribute__((vector_size(32)));
    struct product_sum {
        wrapping lows = {};
        wrapping highs = {};
        [[ANTIQUAD_AVX2]] void add(const vector& a, const vector& b) {
            const __m256d base = _mm256_set1_pd(0x1p52);
            const __m256d x = _mm256_or_pd(_mm256_castsi256_pd(a), base) - base;
            const __m256d y = _mm256_or_pd(_mm256_castsi256_pd(b), base) - base;
            const __m256d high = _mm256_fmadd_pd(x, y, _mm256_set1_pd(0x1p104));
            const __m256d low = _mm256_fmadd_pd(x, y, _mm256_set1_pd(0x1p104) - high) + _mm256_set1_pd(0x1.8p52);
            highs += reinterpret_cast<wrapping>(high);
            lows += reinterpret_cast<wrapping>(low);
        }
        [[ANTIQUAD_AVX2]] void add_to(vector& low, vector& high, long count) const {
            low += reinterpret_cast<vector>(lows - 0x4338000000000000ULL * count);    // 1.5 2^52
            high += reinterpret_cast<vector>(highs - 0x4670000000000000ULL * count);  // 2^104
        }
    };
};

struct ifma_path {
    using vector [[gnu::may_alias]] = long long __attribute__((vector_size(64)));
    struct product_sum {
        vector lows = {};
        vector highs = {};
        [[ANTIQUAD_IFMA]] void add(const vector& a, const vector& b) {
            lows = _mm512_madd52lo_epu64(lows, a, b);
            highs = _mm512_madd52hi_epu64(highs, a, b);
        }
        [[ANTIQUAD_IFMA]] void add_to(vector& low, vector& high, long /*count*/) const { low += lows, high += highs; }
    };
};
#endif

template <class Path>
concept vector_path = requires(typename Path::product_sum sum, typename Path::vector digits) {
    sum.add(digits, digits);
    sum.add_to(digits, digits, 1);
};

template <vector_path Path>
struct long_arithmetic {
    using vector = typename Path::vector;
    using product_sum = typename Path::product_sum;
    static constexpr int parts = sizeof(limb) / sizeof(vector);

    static vector& at(limb& digits, int part) { return reinterpret_cast<vector*>(digits.lane)[part]; }
    static const vector& at(const limb& digits, int part) { return reinterpret_cast<const vector*>(digits.lane)[part]; }

    /// Adds a[i] b[-i] for i < count, in two parts at once. Four sums hide the latency of a product.
    static void add_column(vector (&low)[2], vector (&high)[2], const limb* a, const limb* b, long count, int part) {
        product_sum even[2];
        product_sum odd[2];
        long i = 0;
        for (; i + 1 < count; i += 2) {
            even[0].add(at(a[i], part), at(b[-i], part));
            even[1].add(at(a[i], part + 1), at(b[-i], part + 1));
            odd[0].add(at(a[i + 1], part), at(b[-i - 1], part));
            odd[1].add(at(a[i + 1], part + 1), at(b[-i - 1], part + 1));
        }
        if (i < count) {
            even[0].add(at(a[i], part), at(b[-i], part));
            even[1].add(at(a[i], part + 1), at(b[-i], part + 1));
        }
#pragma GCC unroll 2
        for (int h = 0; h < 2; ++h) {
            even[h].add_to(low[h], high[h], count - count / 2);
            odd[h].add_to(low[h], high[h], count / 2);
        }
    }

    /// The product of a and b taken as unsigned. Of the columns below `first`, only the carry of the highest counts.
    static void add_unsigned_product(std::span<limb> columns, std::span<const limb> a, std::span<const limb> b,
                                     long first, int part) {
        const bool is_square = a.data() == b.data();
        const long end = std::min(std::ssize(a) + std::ssize(b), first + std::ssize(columns));
        vector carried[2] = {};
        for (long k = std::max(first - 1, 0L); k < end; ++k) {
            const long from = std::max(k + 1 - std::ssize(b), 0L);
            const long to = is_square ? (k + 1) / 2 : std::min(k + 1, std::ssize(a));
            vector low[2] = {};
            vector high[2] = {};
            if (from < to) add_column(low, high, &a[from], &b[k - from], to - from, part);
            if (is_square) {
                low[0] += low[0], low[1] += low[1], high[0] += high[0], high[1] += high[1];
                if (k % 2 == 0) add_column(low, high, &a[k / 2], &a[k / 2], 1, part);
            }
#pragma GCC unroll 2
            for (int h = 0; h < 2; ++h) {
                if (k >= first) at(columns[k - first], part + h) += low[h] + carried[h];
                carried[h] = k >= first ? high[h] : high[h] + (low[h] >> limb_bits);
            }
        }
    }

    /// A negative a, taken as unsigned, is too large by B^a.size. This takes back what that added to the product.
    static void correct_sign(std::span<limb> columns, std::span<const limb> a, std::span<const limb> b, long first,
                             int part) {
        const vector is_negative = -(at(a.back(), part) >> (limb_bits - 1));
        const long offset = std::ssize(a) - first;
        const long end = std::min(std::ssize(b), std::ssize(columns) - offset);
        for (long j = std::max(-offset, 0L); j < end; ++j)
            at(columns[j + offset], part) -= at(b[j], part) & is_negative;
    }

    static void add_product(std::span<limb> columns, std::span<const limb> a, std::span<const limb> b, long first) {
        for (int part = 0; part < parts; part += 2) add_unsigned_product(columns, a, b, first, part);
        const long top = std::ssize(a) + std::ssize(b) - first;
        for (int part = 0; part < parts; ++part) {
            correct_sign(columns, a, b, first, part);
            correct_sign(columns, b, a, first, part);
            if (top < 0 || top >= std::ssize(columns)) continue;
            at(columns[top], part) += (at(a.back(), part) & at(b.back(), part)) >> (limb_bits - 1);
        }
    }

    static void add_multiple(std::span<limb> columns, std::span<const limb> a, std::int64_t multiple, long first) {
        const vector factor = vector{} + std::abs(multiple);
        const vector sign = vector{} - (multiple < 0 ? 1 : 0);
        const long end = std::min(std::ssize(a), first + std::ssize(columns));
        for (int part = 0; part < parts; ++part) {
            vector carried = {};
            for (long k = std::max(first - 1, 0L); k < end; ++k) {
                product_sum product;
                product.add(at(a[k], part), factor);
                vector low = carried;
                carried = vector{};
                product.add_to(low, carried, 1);
                if (k >= first) {
                    at(columns[k - first], part) += (low ^ sign) - sign;
                } else {
                    carried += low >> limb_bits;
                }
            }
            if (end - first == std::ssize(columns)) continue;
            carried -= factor & -(at(a.back(), part) >> (limb_bits - 1));
            at(columns[end - first], part) += (carried ^ sign) - sign;
        }
    }

    static void carry(std::span<limb> columns) {
        for (int part = 0; part < parts; part += 2) {
            vector carried[2] = {};
            for (limb& column : columns) {
#pragma GCC unroll 2
                for (int h = 0; h < 2; ++h) {
                    const vector sum = at(column, part + h) + carried[h];
                    at(column, part + h) = sum & limb_mask;
                    carried[h] = sum >> limb_bits;
                }
            }
        }
    }

    /// From the highest digit and 11 bits of the next; or from the next alone, if the highest holds only signs.
    static double largest(std::span<const limb> a) {
        constexpr long spare = 63 - limb_bits;
        vector coarse = {};
        vector fine = {};
        for (int part = 0; part < parts; ++part) {
            const vector sign = -(at(a.back(), part) >> (limb_bits - 1));
            const vector top = (at(a.back(), part) ^ sign) & limb_mask;
            const vector next = ((a.size() > 1 ? at(a[a.size() - 2], part) : vector{}) ^ sign) & limb_mask;
            const vector high = (top << spare) | (next >> (limb_bits - spare));
            coarse = high > coarse ? high : coarse;
            fine = next > fine ? next : fine;
        }
        const std::int64_t most = horizontal_maximum(coarse);
        if (most >> spare != 0) return (static_cast<double>(most) + 1) * 0x1.00000000001p-11;
        return (static_cast<double>(horizontal_maximum(fine)) + 1) * 0x1p-52;
    }

    static std::int64_t horizontal_maximum(const vector& digits) {
        if constexpr (parts == lane_count) {
            return digits;
        } else {
            std::int64_t most = 0;
#pragma GCC unroll 8
            for (int i = 0; i < lane_count / parts; ++i) most = std::max<std::int64_t>(most, digits[i]);
            return most;
        }
    }
};

// Each entry is compiled for its path's instruction set, with all that it calls inlined.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define ANTIQUAD_LANE_ENTRIES(entries, path, ...)                                                                      \
    struct entries {                                                                                                   \
        using in = std::span<const limb>;                                                                              \
        [[__VA_ARGS__]] static void add_product(std::span<limb> columns, in a, in b, long first) {                     \
            long_arithmetic<path>::add_product(columns, a, b, first);                                                  \
        }                                                                                                              \
        [[__VA_ARGS__]] static void add_multiple(std::span<limb> columns, in a, std::int64_t m, long first) {          \
            long_arithmetic<path>::add_multiple(columns, a, m, first);                                                 \
        }                                                                                                              \
        [[__VA_ARGS__]] static void carry(std::span<limb> columns) { long_arithmetic<path>::carry(columns); }          \
        [[__VA_ARGS__]] static double largest(in a) { return long_arithmetic<path>::largest(a); }                      \
        static lane_kernels named(std::string_view name) { return {name, add_product, add_multiple, carry, largest}; } \
    }
// NOLINTEND(bugprone-macro-parentheses)

ANTIQUAD_LANE_ENTRIES(portable_entries, portable_path, gnu::flatten);
#ifdef __x86_64__
ANTIQUAD_LANE_ENTRIES(avx2_entries, avx2_path, gnu::flatten, ANTIQUAD_AVX2);
ANTIQUAD_LANE_ENTRIES(ifma_entries, ifma_path, gnu::flatten, ANTIQUAD_IFMA);
#endif

std::vector<lane_kernels> find_lane_kernels() {
    std::vector<lane_kernels> paths;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512dq")) {
        paths.push_back(ifma_entries::named("avx512"));
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) paths.push_back(avx2_entries::named("avx2"));
#endif
    paths.push_back(portable_entries::named("portable"));
    return paths;
}

std::atomic<const lane_kernels*> lane_kernels_in_use = nullptr;

}  // namespace

std::span<const lane_kernels> available_lane_kernels() {
    static const std::vector<lane_kernels> paths = find_lane_kernels();
    return paths;
}

const lane_kernels& chosen_lane_kernels() {
    if (const lane_kernels* const known = lane_kernels_in_use) return *known;
    const std::span<const lane_kernels> paths = available_lane_kernels();
    const char* const wanted = std::getenv("ANTIQUAD_KERNELS");
    const auto named = std::find_if(paths.begin(), paths.end(),
                                    [&](const lane_kernels& path) { return wanted != nullptr && path.name == wanted; });
    choose_lane_kernels(named == paths.end() ? paths.front() : *named);
    return *lane_kernels_in_use;
}

void choose_lane_kernels(const lane_kernels& path) { lane_kernels_in_use = &path; }

}  // namespace antiquad::detail
