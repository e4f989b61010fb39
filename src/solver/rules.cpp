#include "solver/rules.hpp"

#include <antiquad/chebyshev/transform.hpp>

#include <bit>
#include <map>
#include <mutex>

namespace antiquad::detail {
namespace {

template <std::movable Number>
class table_cache {
public:
    using table = std::shared_ptr<const node_table<Number>>;

    /// Near precisions share a table.
    template <std::invocable<long> Make>
    table get(std::size_t n, long bits, const Make& make) {
        constexpr double most_bits_kept = 8 * 16e6;
        bits = (bits / limb_bits + 1) * limb_bits;
        const std::pair key(n, bits);
        {
            const std::lock_guard lock(mutex_);
            if (const auto found = tables_.find(key); found != tables_.end()) return found->second;
        }
        table made = std::make_shared<const node_table<Number>>(make(bits));
        const double size = 3 * static_cast<double>(n) * static_cast<double>(bits + 256);
        const std::lock_guard lock(mutex_);
        if (size > most_bits_kept) return made;
        if ((bits_kept_ += size) > most_bits_kept) tables_.clear(), bits_kept_ = size;
        tables_.emplace(key, made);
        return made;
    }

private:
    std::mutex mutex_;
    std::map<std::pair<std::size_t, long>, table> tables_;
    double bits_kept_ = 0;
};

complex_ball half_turns(long numerator, std::size_t denominator) {
    complex_ball z;
    arb_sin_cos_pi_fmpq(acb_imagref(z.get()), acb_realref(z.get()), rational(numerator, denominator).get(), ball_bits);
    return z;
}

struct circle_points {
    std::vector<lanes> cosines;
    std::vector<lanes> sines;
};

/// The angles (1 + j step) pi / denominator for j < count. Those that are known are turned, which doubles them.
circle_points on_circle(std::size_t count, long step, std::size_t denominator, long bits) {
    const std::size_t entries = (count + lane_count - 1) / lane_count;
    bits += 2 * static_cast<long>(std::bit_width(count)) + 8;
    const ball_precision scope(bits + lane_count);
    complex_ball z = half_turns(1, denominator);
    complex_ball turn = step == 1 ? z : z * z;
    std::vector<ball> cosines;
    std::vector<ball> sines;
    for (std::size_t j = 0; j < std::min<std::size_t>(count, lane_count); ++j, z = z * turn) {
        cosines.push_back(z.real());
        sines.push_back(z.imaginary());
    }
    circle_points points;
    points.cosines.emplace_back(cosines, bits);
    points.sines.emplace_back(sines, bits);
    for (int span = 1; span < lane_count; span *= 2) turn = turn * turn;
    for (std::size_t known = 1; known < entries; known *= 2, turn = turn * turn) {
        const lanes c(turn.real(), bits);
        const lanes s(turn.imaginary(), bits);
        const lanes minus_s(-turn.imaginary(), bits);
        for (std::size_t i = 0; i < known && known + i < entries; ++i) {
            points.cosines.push_back(lanes::sum({{points.cosines[i], c}, {points.sines[i], minus_s}}, bits));
            points.sines.push_back(lanes::sum({{points.sines[i], c}, {points.cosines[i], s}}, bits));
        }
    }
    points.cosines.back().repeat_last(static_cast<int>((count - 1) % lane_count) + 1);
    return points;
}

/// With m = n / 2 and theta = k pi / n, the weight is (4 / n) sin theta times the sum of sin((2j + 1) theta) / (2j + 1)
/// over j < m. That is sin theta times Chebyshev coefficient |m - k| of the samples (-1)^j / (2j + 1), the first
/// doubled.
node_table<lanes> make_fejer_rule(std::size_t n, long bits) {
    const std::size_t m = n / 2;
    circle_points points = on_circle(n - 1, 1, n, bits);
    const ball_precision scope(bits + 3 * static_cast<long>(std::bit_width(n)));
    std::vector<ball> samples;
    samples.reserve(m);
    for (std::size_t j = 0; j < m; ++j) samples.push_back(ball(j % 2 == 0 ? 1 : -1) / (2 * j + 1));
    std::vector<ball> sums = chebyshev_grid<ball>(m).interpolate(std::move(samples));
    sums[0] = sums[0].scaled(1);
    node_table<lanes> rule{n - 1, std::move(points.cosines)};
    std::vector<ball> entry;
    for (std::size_t first = 1; first < n; first += lane_count) {
        entry.clear();
        for (std::size_t k = first; k < std::min(first + lane_count, n); ++k)
            entry.push_back(sums[k < m ? m - k : k - m]);
        rule.weights.push_back(multiply(lanes(entry, bits), points.sines[rule.weights.size()], bits));
    }
    return rule;
}

}  // namespace

std::shared_ptr<const node_table<lanes>> chebyshev_nodes_in_lanes(std::size_t n, long bits) {
    static table_cache<lanes> cache;
    return cache.get(n, bits, [n](long exact) { return node_table<lanes>{n, on_circle(n, 2, 2 * n, exact).cosines}; });
}

std::shared_ptr<const node_table<lanes>> fejer_rule_in_lanes(std::size_t n, long bits) {
    static table_cache<lanes> cache;
    return cache.get(n, bits, [n](long exact) { return make_fejer_rule(n, exact); });
}

std::shared_ptr<const node_table<ball>> gauss_rule_in_balls(std::size_t n, long bits,
                                                            const std::function<void()>& poll) {
    static table_cache<ball> cache;
    return cache.get(n, bits, [&](long exact) {
        node_table<ball> rule{n, std::vector<ball>(n), std::vector<ball>(n)};
        for (std::size_t j = 0; 2 * j < n; ++j) {
            poll();
            arb_hypgeom_legendre_p_ui_root(rule.nodes[j].get(), rule.weights[j].get(), n, j, exact);
            rule.nodes[n - 1 - j] = 2 * j + 1 == n ? rule.nodes[j] : -rule.nodes[j];
            rule.weights[n - 1 - j] = rule.weights[j];
        }
        return rule;
    });
}

}  // namespace antiquad::detail
