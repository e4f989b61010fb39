#include "bounds/waves.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"

namespace antiquad::detail {
namespace {

constexpr std::size_t most_waves = 300;

class separator {
public:
    explicit separator(const std::function<bool(expr)>& is_fast) : is_fast_(is_fast) {}

    std::optional<wave_sum> run(expr formula) {
        for (const expr e : nodes_of({formula})) {
            std::optional<wave_sum> parts = of(e);
            if (!parts || parts->waves.size() > most_waves) return std::nullopt;
            sums_.emplace(e, std::move(*parts));
        }
        return sums_.at(formula);
    }

private:
    bool fast(expr phase) {
        if (phase->is_constant) return false;
        const auto [at, is_new] = speeds_.try_emplace(phase);
        if (is_new) at->second = is_fast_(phase);
        return at->second;
    }

    /// A quick test that spares most pairs of linear phases the building of their difference.
    bool have_other_frequencies(expr phase, long direction, expr other) {
        const auto frequency = [this](expr e) -> const ball& {
            const auto [at, is_new] = frequencies_.try_emplace(e, ball::indeterminate());
            if (is_new && polynomial_degree(e) == 1) at->second = constant_at(derivative(e), probe_bits);
            return at->second;
        };
        const ball own = direction * frequency(phase);
        return own < frequency(other) || own > frequency(other);
    }

    void add(wave_sum& sum, const wave& part) {
        if (part.cosine->is_zero() && part.sine->is_zero()) return;
        const auto turned = [&](expr angle) {
            const expr c = cos(angle);
            const expr s = sin(angle);
            return std::pair{part.cosine * c + part.sine * s, part.sine * c - part.cosine * s};
        };
        if (!fast(part.phase)) {
            sum.smooth = sum.smooth + turned(part.phase).first;
            return;
        }
        for (wave& known : sum.waves) {
            for (const long direction : {1, -1}) {
                if (have_other_frequencies(part.phase, direction, known.phase)) continue;
                const expr offset = part.phase - direction * known.phase;
                if (fast(offset)) continue;
                const auto [cosine, sine] = turned(offset);
                known.cosine = known.cosine + cosine;
                known.sine = known.sine + direction * sine;
                return;
            }
        }
        sum.waves.push_back(part);
    }

    wave_sum times(const wave_sum& left, const wave_sum& right) {
        wave_sum product{left.smooth * right.smooth};
        for (const wave& b : right.waves) add(product, {b.phase, left.smooth * b.cosine, left.smooth * b.sine});
        for (const wave& a : left.waves) {
            add(product, {a.phase, right.smooth * a.cosine, right.smooth * a.sine});
            for (const wave& b : right.waves) {
                const expr cc = a.cosine * b.cosine / 2;
                const expr ss = a.sine * b.sine / 2;
                const expr cs = a.cosine * b.sine / 2;
                const expr sc = a.sine * b.cosine / 2;
                add(product, {a.phase + b.phase, cc - ss, sc + cs});
                add(product, {a.phase - b.phase, cc + ss, sc - cs});
            }
        }
        return product;
    }

    std::optional<wave_sum> of_product(expr e) {
        std::vector<operand> slow;
        wave_sum product{number_like(e, 1)};
        for (const operand& factor : e->operands) {
            const wave_sum& base = sums_.at(factor.term);
            if (base.waves.empty()) {
                slow.push_back({base.smooth, factor.weight});
                continue;
            }
            if (factor.weight.sign() < 0 || factor.weight > static_cast<long>(most_waves)) return std::nullopt;
            for (long i = 0; i < factor.weight.to_long(); ++i) {
                product = times(product, base);
                if (product.waves.size() > most_waves) return std::nullopt;
            }
        }
        return times(product, {e->owner->product(slow)});
    }

    std::optional<wave_sum> of_sum(expr e) {
        std::vector<operand> slow;
        for (const auto& [term, weight] : e->operands) slow.push_back({sums_.at(term).smooth, weight});
        wave_sum sum{e->owner->sum(std::move(slow), e->value)};
        for (const auto& [term, weight] : e->operands) {
            for (const wave& part : sums_.at(term).waves)
                add(sum, {part.phase, weight * part.cosine, weight * part.sine});
            if (sum.waves.size() > most_waves) return std::nullopt;
        }
        return sum;
    }

    std::optional<wave_sum> of(expr e) {
        if (e->is_constant) return wave_sum{e};
        const auto oscillates = [this](const operand& item) { return !sums_.at(item.term).waves.empty(); };
        if (std::any_of(e->operands.begin(), e->operands.end(), oscillates)) {
            if (e->kind == op::sum) return of_sum(e);
            return e->kind == op::product ? of_product(e) : std::nullopt;
        }
        if ((!e->is(sin_fn) && !e->is(cos_fn)) || !fast(e->argument())) return wave_sum{e};
        const long is_sine = e->is(sin_fn) ? 1 : 0;
        return wave_sum{number_like(e, 0), {{e->argument(), number_like(e, 1 - is_sine), number_like(e, is_sine)}}};
    }

    const std::function<bool(expr)>& is_fast_;
    expr_map<wave_sum> sums_;
    expr_map<bool> speeds_;
    expr_map<ball> frequencies_;
};

/// The terms of a phase that are polynomials of a low degree.
expr polynomial_part(expr phase) {
    constexpr long highest_degree = 12;
    std::vector<operand> terms = phase->kind == op::sum ? phase->operands : std::vector<operand>{{phase}};
    std::erase_if(terms, [](const operand& item) {
        return polynomial_degree(item.term).value_or(highest_degree + 1) > highest_degree;
    });
    return phase->owner->sum(std::move(terms));
}

}  // namespace

expr wave_sum::oscillating_part() const {
    std::vector<operand> terms;
    for (const wave& part : waves) {
        terms.push_back({part.cosine * cos(part.phase)});
        terms.push_back({part.sine * sin(part.phase)});
    }
    return smooth->owner->sum(std::move(terms));
}

std::optional<wave_sum> separate_waves(expr formula, const std::function<bool(expr phase)>& is_fast) {
    std::optional<wave_sum> sum = separator(is_fast).run(formula);
    if (sum) std::erase_if(sum->waves, [](const wave& part) { return part.cosine->is_zero() && part.sine->is_zero(); });
    return sum;
}

expr without_cancelling_waves(expr formula) {
    const auto is_product_of_waves = [](const operand& item) {
        rational degree = 0;
        for (const auto& [base, exponent] : factors_of(item.term))
            degree = degree + (holds_any(base, is_wave) ? exponent : 0);
        return degree == 2;
    };
    return transform(formula, [&](expr e) {
        if (e->kind != op::sum || std::ranges::count_if(e->operands, is_product_of_waves) < 2) return e;
        const std::optional<wave_sum> sum = separate_waves(e, [](expr) { return true; });
        const auto cancels = [](const wave& part) {
            return expands_to_zero(part.cosine) && expands_to_zero(part.sine);
        };
        return sum && std::ranges::all_of(sum->waves, cancels) ? sum->smooth : e;
    });
}

std::vector<piece_term> wave_terms(const wave& part, expr frequency, expr phase_left) {
    const expr c = cos(phase_left);
    const expr s = sin(phase_left);
    std::vector<piece_term> terms{
        {.regular = part.cosine * c + part.sine * s, .frequency = frequency},
        {.regular = part.sine * c - part.cosine * s, .frequency = frequency, .is_sine = true}};
    std::erase_if(terms, [](const piece_term& term) { return term.regular->is_zero(); });
    return terms;
}

std::optional<std::vector<piece_term>> oscillating_terms(expr formula, const interval_frame& frame, context& shared) {
    const std::vector<expr> nodes = nodes_of({formula});
    const auto is_trigonometric = [](expr e) { return !e->is_constant && (e->is(sin_fn) || e->is(cos_fn)); };
    if (std::none_of(nodes.begin(), nodes.end(), is_trigonometric)) return std::nullopt;
    graph& g = shared.nodes;
    const expr centre = frame.simple_middle(g);
    if (!centre) return std::nullopt;
    taylor_expansion series(centre);
    // Below this many radians, a polynomial follows the wave for less than the second solve costs.
    const magnitude many_radians(40 + static_cast<double>(shared.bits) / 8);
    const std::optional<wave_sum> sum = separate_waves(formula, [&](expr phase) {
        return constant_at(series.coefficient(polynomial_part(phase), 1), probe_bits + frame.position_bits).lower() *
                   frame.length.lower() >
               many_radians;
    });
    if (!sum || (sum->waves.empty() && sum->smooth == formula)) return std::nullopt;

    std::vector<piece_term> terms;
    if (!sum->smooth->is_zero()) terms.push_back({sum->smooth});
    for (const wave& part : sum->waves) {
        // phase - frequency t, built from Taylor coefficients so that nothing in it cancels
        const expr polynomial = polynomial_part(part.phase);
        const expr frequency = series.coefficient(polynomial, 1);
        expr left = series.coefficient(polynomial, 0) - frequency * centre;
        const long degree = polynomial_degree(polynomial).value_or(0);
        if (degree == 1) left = substitute(polynomial, g.number(0));
        for (int k = 2; k <= degree; ++k)
            left = left + series.coefficient(polynomial, k) * power(g.variable() - centre, k);
        for (const piece_term& term : wave_terms(part, frequency, left + (part.phase - polynomial)))
            terms.push_back(term);
    }
    return terms;
}

}  // namespace antiquad::detail
