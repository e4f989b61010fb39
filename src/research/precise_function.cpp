#include "research/precise_function.hpp"

#include <algorithm>

#include "syntax/lower.hpp"

namespace antiquad::detail {
namespace {

constexpr long guard_bits = 32;

std::vector<expr> joined(std::vector<expr> first, const std::vector<expr>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// The k for which a limit is sought at 2^-k. Those beyond any machine integer settle a limit that is approached only
/// like 1 / log x; Arb's exponents have no bound.
std::vector<rational> depths(long bits) {
    std::vector<rational> all;
    for (long multiple = 1; multiple <= 16; multiple *= 2) all.emplace_back(multiple * (bits + guard_bits));
    all.push_back(rational(2).power(bits + guard_bits));
    all.push_back(2 * all.back());
    return all;
}

/// An output that tends to 0 has no size of its own against which to be small, so it borrows a `typical` one.
bool agree(const std::vector<ball>& a, const std::vector<ball>& b, const std::vector<ball>& typical, long bits) {
    if (a.empty() || b.empty()) return false;
    for (std::size_t i = 0; i < a.size(); ++i) {
        if ((a[i] - b[i]).upper() > (typical[i].lower() + a[i].lower()).scaled(4 - bits)) return false;
    }
    return true;
}

}  // namespace

precise_function::precise_function(const std::vector<expr>& outputs, const std::vector<expr>& conditions, long bits)
    : output_count_(outputs.size()), bits_(bits), code_(joined(outputs, conditions)) {}

precise_function::values precise_function::at(const ball& x) {
    // Near 0, a zero of order j cancels j log2(1/x) bits.
    const double depth = std::clamp(-x.upper().log2(), 0.0, 32.0 * static_cast<double>(bits_));
    const long most_bits = 2 * bits_ + 4096 + (x.sign() == 0 ? 0 : 4 * static_cast<long>(depth));
    for (long working = bits_ + guard_bits;; working *= 2) {
        evaluator<ball>& machine = machines_.try_emplace(working, code_, working).first->second;
        machine.run(x);
        bool finite = true;
        bool accurate = true;
        values found;
        for (std::size_t i = 0; i < code_.output_count(); ++i) {
            finite = finite && machine.output(i).is_finite();
            if (i >= output_count_) continue;
            found.push_back(machine.output(i));
            accurate = accurate && found.back().accurate_bits() >= bits_;
        }
        if (finite && accurate) return found;
        if (working >= most_bits) return finite ? found : values();
    }
}

precise_function::values precise_function::limit_at_zero(const ball& reach, bool as_equation) {
    const ball_precision scope(bits_ + guard_bits);
    const auto sample = [&](const ball& x) {
        values found = at(x);
        if (!as_equation || found.empty()) return found;
        const ball divisor = abs(found[0] / reach.midpoint()) + abs(found[1]);
        for (ball& value : found) value /= divisor;
        return divisor.sign() > 0 ? found : values();
    };
    const auto sample_at_depth = [&](const rational& depth) {
        ball x;
        arb_mul_2exp_fmpz(x.get(), reach.midpoint().get(), (-depth).numerator());
        return sample(x);
    };
    const values typical = sample_at_depth(0);
    if (typical.empty()) return {};
    const std::vector<rational> ladder = depths(bits_);
    if (values direct = sample(0); !direct.empty() && agree(direct, sample_at_depth(ladder.back()), typical, bits_)) {
        return direct;
    }
    values previous;
    for (const rational& depth : ladder) {
        values current = sample_at_depth(depth);
        if (agree(current, previous, typical, bits_)) {
            for (std::size_t i = 0; i < output_count_; ++i) {
                if (current[i].upper() <= (current[i] - previous[i]).upper()) current[i] = 0;
            }
            return current;
        }
        previous = std::move(current);
    }
    return {};
}

ball constant_value(const syntax_tree& tree, long bits, const std::string& role) {
    graph owner;
    std::vector<expr> parts;
    const ball value = accurate_constant(lower(tree, owner, &parts), bits);
    const auto exists = [&](expr part) { return accurate_constant(part, bits).is_finite(); };
    if (!value.is_finite() || !std::ranges::all_of(parts, exists))
        throw invalid_input(role + " is not a finite real number");
    return value.contains_zero() ? ball() : value;
}

}  // namespace antiquad::detail
