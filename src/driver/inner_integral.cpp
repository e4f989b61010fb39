#include "driver/inner_integral.hpp"

#include <utility>

#include "driver/integration.hpp"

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

}  // namespace

ball inner_integral(expr integrand, expr lower, expr upper, const magnitude& tolerance, context& shared) try {
    const ball_precision scope(probe_bits);
    const ordinary_rules rules(shared);
    integration run(first_segments(integrand, lower, upper, {}, shared), shared);
    while (!run.improve({.absolute = tolerance, .is_probe = true})) {
    }
    return run.enclosures().front().value;
} catch (const no_integral&) {
    return ball::indeterminate();
}

}  // namespace antiquad::detail
