#include "driver/refinement.hpp"

#include <algorithm>
#include <numbers>

#include "balls/decimal.hpp"
#include "driver/trusted_digits.hpp"

namespace antiquad::detail {
namespace {

/// The first pass finds the size of the integral, so that the next can aim at once at its last digit.
constexpr long pilot_bits = 14;
/// Up to this precision, that pass would cost nearly as much as the result. So a plan that takes few examinations is
/// solved at once, with room for an integral somewhat below the estimate of its integrand.
constexpr long most_direct_bits = 600;
constexpr std::size_t most_direct_examinations = 48;
constexpr long direct_spare_bits = 6;
/// Past this, a pass is long enough to be cut short, and so is preceded by one of a sixteenth of the bits.
constexpr long long_pass_bits = 20'000;
/// An integral that looks like zero is followed this far below its integrand while that is cheap: it may be tiny.
constexpr long curious_bits = 1400;

class refiner {
public:
    refiner(refinable& run, long digits, bool only_probes)
        : run_(run), digits_(digits), bits_(bits_for_digits(digits)), only_probes_(only_probes) {}

    refined finish(const improvement_listener& listener) {
        const accuracy_goal pilot{.relative_bits = pilot_bits, .is_probe = true};
        accuracy_goal goal{.relative_bits = bits_ + direct_spare_bits, .is_probe = only_probes_};
        try {
            if (bits_ > most_direct_bits || !run_.plans_within(goal, most_direct_examinations)) goal = pilot;
            for (int idle_passes = 0; idle_passes < 3;) {
                while (!run_.improve(goal)) {
                    if (record()) listener(best_.enclosures);
                }
                idle_passes = record() ? 0 : idle_passes + 1;
                const auto is_cut = [](const enclosure& sum) { return sum.cuts_a_tail; };
                if (std::any_of(best_.enclosures.begin(), best_.enclosures.end(), is_cut) || !aim(goal)) return best_;
                listener(best_.enclosures);
            }
            best_.obstacle = "more precision has ceased to help; look for huge constants in the formula";
        } catch (const limit_reached& limit) {
            if (!goal.absolute && goal.relative_bits != pilot_bits) salvage(pilot);
            record();
            const std::string where = run_.difficulty(goal);
            best_.obstacle = limit.what() + (where.empty() ? "" : ". " + where);
        }
        return best_;
    }

private:
    /// A limit that stopped the direct pass may still allow a rough value.
    void salvage(const accuracy_goal& pilot) {
        try {
            run_.improve(pilot);
        } catch (const limit_reached&) {  // what was solved until then counts
        }
    }

    /// Keeps the better of each old and new enclosure. Returns whether any was much better.
    bool record() {
        std::vector<enclosure> found;
        try {
            found = run_.enclosures();
        } catch (const limit_reached&) {  // placing a point can take work of its own
            return false;
        }
        bool has_gained = best_.enclosures.empty();
        best_.enclosures.resize(found.size(), {ball::indeterminate()});
        for (std::size_t t = 0; t < found.size(); ++t) {
            const magnitude before = best_.enclosures[t].value.radius();
            has_gained = has_gained || found[t].value.radius().scaled(1) < before;
            if (found[t].value.radius() <= before) best_.enclosures[t] = std::move(found[t]);
        }
        return has_gained;
    }

    /// How far below the integrand to look next for an integral whose sign is unknown; nothing if far enough.
    std::optional<long> next_depth(const enclosure& sum, long depth) const {
        if (depth < 60) return 60;
        if (depth < bits_ + 30) return bits_ + 30;
        if (depth < 2 * bits_ + 30) return 2 * bits_ + 30;
        if (!is_zero(sum, digits_, run_)) return 2 * depth;
        const auto absolute_depth = static_cast<long>(std::clamp(run_.size().log2(), 0.0, 5000.0)) + bits_;
        if (depth < absolute_depth) return absolute_depth;
        return depth < curious_bits && run_.is_cheap() ? std::optional(curious_bits) : std::nullopt;
    }

    /// Sets the next goal. Returns false if none is needed.
    bool aim(accuracy_goal& goal) const {
        const magnitude previous = run_.tolerance(goal);
        const magnitude scale = run_.size().is_zero() ? magnitude(1) : run_.size();
        const long depth =
            previous.is_zero() ? goal.relative_bits : std::lround(std::clamp((scale / previous).log2(), 0.0, 1e8));
        magnitude tolerance = magnitude::infinity();
        goal.measures_variation = false;
        for (const enclosure& sum : best_.enclosures) {
            if (sum.value == 0 || trusted_digit_count(sum.value) > digits_) continue;
            if (sum.value.accurate_bits() >= 2) {
                const bool is_staged = bits_ > long_pass_bits && sum.value.accurate_bits() < bits_ / 32;
                tolerance = std::min(tolerance, sum.value.lower().scaled(is_staged ? -bits_ / 16 : -bits_));
            } else if (const std::optional<long> deeper = next_depth(sum, depth)) {
                tolerance = std::min(tolerance, scale.scaled(-*deeper));
                goal.measures_variation = true;
            }
        }
        if (!tolerance.is_finite() && goal.is_probe == only_probes_) return false;
        if (!tolerance.is_finite()) tolerance = scale.scaled(-pilot_bits);
        goal.absolute = previous.is_zero() ? tolerance : std::min(tolerance, previous.scaled(-4));
        goal.is_probe = only_probes_;
        return true;
    }

    refinable& run_;
    long digits_;
    long bits_;
    bool only_probes_;
    refined best_;
};

}  // namespace

long bits_for_digits(long digits) {
    return static_cast<long>(static_cast<double>(digits) * std::numbers::ln10 / std::numbers::ln2) + 8;
}

refined refine_to_digits(refinable& run, long digits, bool only_probes, const improvement_listener& listener) {
    return refiner(run, digits, only_probes).finish(listener);
}

bool is_zero(const enclosure& sum, long digits, const refinable& run) {
    if (sum.value == 0) return true;
    if (!sum.value.is_finite() || sum.value.accurate_bits() >= 2) return false;
    const magnitude scale = run.looks_like_zero() ? run.size() : sum.variation;
    return sum.value.upper().scaled(2 * bits_for_digits(digits) - 12) <= scale;
}

}  // namespace antiquad::detail
