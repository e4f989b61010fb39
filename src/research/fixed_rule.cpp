#include "research/fixed_rule.hpp"

#include <antiquad/collocation/dense.hpp>
#include <antiquad/rules/double_exponential.hpp>
#include <antiquad/rules/gauss_legendre.hpp>

#include "driver/written_number.hpp"
#include "research/found_factors.hpp"
#include "research/typed_evaluator.hpp"
#include "syntax/parser.hpp"

namespace antiquad::detail {
namespace {

using formula::method;

long mpfr_bits(rule_precision precision) {
    constexpr long guard_bits = 80;
    return bits_to_hold(precision.digits) + (precision.guarded ? guard_bits : 0);
}

std::optional<syntax_tree> parsed_factor(const formula::problem& text, const formula::options& settings) {
    if (!settings.factor) return std::nullopt;
    return parse_function(*settings.factor, text, "the factor");
}

template <real_scalar Real>
class typed_rule final : public fixed_rule {
public:
    typed_rule(const formula::problem& text, const parsed_problem& integral, const formula::options& settings,
               rule_precision precision, budget& work)
        : method_(settings.method),
          factored_(settings.factor.has_value()),
          range_grows_(!settings.order),
          work_(work),
          bits_(has_runtime_precision ? mpfr_bits(precision) : precision_bits<Real>()),
          sampler_(integral, parsed_factor(text, settings), bits_ + 8) {
        const bool exact_samples = has_runtime_precision && precision.guarded;
        if (exact_samples) bits_ += sampler_.bits_lost_to_position();
        const precision_scope<Real> scope(bits_);
        bits_ = precision_bits<Real>();
        if (!exact_samples) native_.emplace(integral.integrand);
        if (settings.de_range) read_range(parse_constant(*settings.de_range, text, "the DE range"));
        for (const rule_piece& piece : sampler_.pieces()) check(piece);
    }

    ball apply(int n) override {
        using std::isfinite;
        const precision_scope<Real> scope(bits_);
        Real sum = 0;
        try {
            for (const rule_piece& piece : sampler_.pieces()) sum += on_piece(piece, static_cast<std::size_t>(n));
        } catch (const std::invalid_argument& refusal) {
            throw rule_failure(status::invalid, refusal.what());
        } catch (const std::domain_error& difficulty) {
            throw rule_failure(status::not_converged, difficulty.what());
        }
        if (!isfinite(sum)) throw rule_failure(status::not_converged, "the sum overflows " + type_name<Real>());
        return exact_ball(sum);
    }

    long bits() const override { return bits_; }

private:
    static constexpr bool has_runtime_precision = scalar_traits<Real>::has_runtime_precision;

    static Real position(const rule_end& end) {
        return end.place ? held_by_type<Real>(end.value, "the limit")
                         : end.value.sign() * std::numeric_limits<Real>::infinity();
    }

    void read_range(const syntax_tree& tree) {
        range_ = nearest<Real>(constant_value(tree, bits_, "the DE range"));
        if (!(*range_ > 0 && *range_ <= 16)) throw invalid_input("--de-range must be above 0 and at most 16");
    }

    void check(const rule_piece& piece) const {
        if (method_ != method::de && !(piece.from.place && piece.to.place)) {
            throw invalid_input(rule_name(method_) + " needs finite limits; use --method de, or change the variable");
        }
        if (position(piece.from) == position(piece.to)) {
            throw invalid_input(type_name<Real>() + " cannot tell the limits apart at this precision");
        }
    }

    /// What the type cannot compute, such as 0/0 or inf/inf, is computed wider and rounded.
    Real integrand(const Real& x) {
        using std::isfinite;
        work_.spend_evaluations(1);
        if (native_) {
            if (Real value = (*native_)(x); isfinite(value)) return value;
        }
        return nearest<Real>(sampler_.integrand(exact_ball(x)));
    }

    Real on_piece(const rule_piece& piece, std::size_t n) {
        const Real a = position(piece.from);
        const Real b = position(piece.to);
        if (method_ == method::de) return by_de(piece, a, b, n);
        if (method_ == method::gauss)
            return gauss_legendre([&](const Real& x) { return integrand(x); }, a, b, n, poll_);
        return factored_ ? by_factor(piece, a, b, n) : by_plain_system(piece, a, b, n);
    }

    /// Close to an end, x has lost most digits of its distance from it, so the distance is what is used.
    Real by_de(const rule_piece& piece, const Real& a, const Real& b, std::size_t n) {
        using std::abs, std::log;
        const Real close = abs(nearest<Real>(piece.from.reach));
        const auto sample = [&](const Real& x, const Real& distance) -> Real {
            if (distance >= close) return integrand(x);
            work_.spend_evaluations(1);
            const rule_end& end = abs(x - a) < abs(x - b) ? piece.from : piece.to;
            return nearest<Real>(sampler_.integrand_near(end, exact_ball(distance)));
        };
        std::optional<Real> range = range_;
        if (!range && range_grows_)
            range = std::min<Real>(log(Real(2 * n)), de_default_range<Real>(de_map::tanh_sinh) + 3);
        return double_exponential(sample, a, b, n, range, poll_);
    }

    /// F(a) = 0 stands in for the equation at a, so f is not needed there. If it is infinite at b, nodes avoid both.
    Real by_plain_system(const rule_piece& piece, const Real& a, const Real& b, std::size_t n) {
        const std::optional<ball> at_b = sampler_.integrand_at(piece.to);
        const auto sample = [&](const Real& x) -> Real {
            if (!at_b || (x != a && x != b)) return integrand(x);
            work_.spend_evaluations(1);
            return x == a ? Real(0) : nearest<Real>(*at_b);
        };
        return collocate<Real>(sample, a, b, n, {at_b ? dense_nodes::lobatto : dense_nodes::interior, poll_})
            .integral();
    }

    /// Each equation is formed in balls, scaled to fit any type, and rounded.
    Real by_factor(const rule_piece& piece, const Real& a, const Real& b, std::size_t n) {
        const auto end_at = [&](const Real& x) { return x == a ? &piece.from : x == b ? &piece.to : nullptr; };
        const auto equation = [&](const Real& x) -> dense_equation<Real> {
            work_.spend_evaluations(1);
            const rule_end* end = end_at(x);
            const std::vector<ball> row = end ? sampler_.equation_at(*end) : sampler_.equation(exact_ball(x));
            const double size = std::clamp((row[0].upper() + row[1].upper()).log2(), -0x1p60, 0x1p60);
            const auto entry = [&](int i) { return nearest<Real>(row[i].scaled(-static_cast<long>(size))); };
            return {entry(0), entry(1), entry(2)};
        };
        const auto factor = [&](const Real& x) -> Real {
            const rule_end* end = end_at(x);
            return nearest<Real>(end ? sampler_.factor_at(*end) : sampler_.factor(exact_ball(x)));
        };
        return collocate_equation<Real>(equation, factor, a, b, n, {dense_nodes::lobatto, poll_}).integral();
    }

    method method_;
    bool factored_;
    bool range_grows_;
    budget& work_;
    poll_function poll_ = [this] { work_.poll(); };
    long bits_;
    rule_sampler sampler_;
    std::optional<typed_evaluator<Real>> native_;
    std::optional<Real> range_;
};

}  // namespace

std::unique_ptr<fixed_rule> make_fixed_rule(const formula::problem& text, const parsed_problem& integral,
                                            const formula::options& settings, rule_precision precision, budget& work) {
    if (!settings.factor && settings.method != method::gauss && settings.method != method::de) {
        if (auto rule = rule_with_found_factors(integral, settings.type, mpfr_bits(precision), work)) return rule;
    }
    return with_scalar_type(settings.type, [&]<real_scalar Real>() -> std::unique_ptr<fixed_rule> {
        return std::make_unique<typed_rule<Real>>(text, integral, settings, precision, work);
    });
}

void require_held_cutoff(formula::scalar_type type, const ball& limit, const ball& cutoff) {
    with_scalar_type(type, [&]<real_scalar Real>() {
        const Real start = nearest<Real>(limit);
        const Real step = held_by_type<Real>(cutoff, "the cutoff");
        if (scalar_traits<Real>::has_runtime_precision || start + step != start) return;
        throw invalid_input(type_name<Real>() + " cannot hold the cutoff " + to_short_decimal(cutoff, 3) +
                            " beside the limit; use --type mpfr");
    });
}

std::string rule_name(method method) {
    return method == method::gauss ? "gauss" : method == method::de ? "de" : "collocation";
}

}  // namespace antiquad::detail
