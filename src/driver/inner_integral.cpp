#include "driver/inner_integral.hpp"

#include <utility>

#include "driver/integration.hpp"
#include "driver/region_integration.hpp"

namespace antiquad::detail {
namespace {

/// An inner integral is an ordinary real one, whatever the outer is.
class ordinary_rules {
public:
    explicit ordinary_rules(context& shared)
        : shared_(shared), sense_(std::exchange(shared.sense, formula::sense::ordinary)), route_(shared.route) {}
    ordinary_rules(const ordinary_rules&) = delete;
    ordinary_rules& operator=(const ordinary_rules&) = delete;
    ~ordinary_rules() {
        shared_.sense = sense_;
        shared_.route = route_;
    }

private:
    context& shared_;
    formula::sense sense_;
    const strand* route_;
};

ball solved_within(refinable&& run, const magnitude& tolerance) {
    while (!run.improve({.absolute = tolerance, .is_probe = true})) {
    }
    return run.enclosures().front().value;
}

}  // namespace

void serve_integrals(context& shared) {
    shared.integral = [&shared](expr integrand, const std::vector<region_range>& ranges, const magnitude& tolerance) {
        const ball_precision scope(probe_bits);
        const ordinary_rules rules(shared);
        try {
            if (ranges.size() > 1) {
                return solved_within(region_integration({{integrand, shared.nodes.number(0), ranges}}, shared),
                                     tolerance);
            }
            const auto& [lower, upper] = ranges.front();
            return solved_within(integration(first_segments(integrand, lower.value, upper.value, {}, shared), shared),
                                 tolerance);
        } catch (const no_integral&) {
            return ball::indeterminate();
        }
    };
}

}  // namespace antiquad::detail
