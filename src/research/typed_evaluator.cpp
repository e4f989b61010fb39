#include "research/typed_evaluator.hpp"

#include "algebra/elementary.hpp"
#include "algebra/program.hpp"
#include "driver/written_number.hpp"

namespace antiquad::detail {
namespace {

/// The value of a function at exact arguments, right to `bits` bits; indeterminate if it never is. A definition may
/// simplify at them, as a power does at a whole exponent, so they are put in as numbers.
ball accurate_call(const function_record& function, const std::vector<ball>& values, long bits) {
    graph nodes;
    std::vector<operand> arguments;
    for (const ball& value : values) {
        if (!value.is_finite()) return value;
        arguments.push_back({dyadic(value, nodes)});
    }
    const ball value = accurate_constant(nodes.call(function, std::move(arguments)), bits + 8);
    return value.accurate_bits() > bits + 4 ? value : ball::indeterminate();
}

/// Boost's versions of these for its own types throw where the C library returns NaN, or are slow to compile.
template <real_scalar Real>
Real by_mpfr(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), const Real& u) {
    using std::isfinite;
    const precision_scope<runtime_mpfr> scope(precision_bits<Real>() + (std::same_as<Real, runtime_mpfr> ? 0 : 16));
    runtime_mpfr value = isfinite(u) ? nearest<runtime_mpfr>(exact_ball(u)) : runtime_mpfr(static_cast<double>(u));
    function(value.backend().data(), value.backend().data(), MPFR_RNDN);
    return isfinite(value) ? nearest<Real>(exact_ball(value)) : Real(static_cast<double>(value));
}

}  // namespace

/// Each operation is rounded to Real. Sums and products have the weights 1 and -1 only.
template <real_scalar Real>
class arithmetic<Real> {
public:
    explicit arithmetic(long bits) : bits_(bits) {}

    precision_scope<Real> scope() const { return precision_scope<Real>(bits_); }
    Real leaf(expr e) const { return nearest<Real>(accurate_constant(e, bits_ + 8)); }
    static Real number(const rational& /*zero*/) { return 0; }

    void combine(Real& result, const operand_values<Real>& inputs) const {
        const node& source = inputs.source;
        if (source.is_function()) {
            result = call(inputs);
        } else if (source.kind == op::product) {
            result = source.operands[1].weight.is_one() ? inputs[0] * inputs[1] : inputs[0] / inputs[1];
        } else {
            for (std::size_t k = 0; k < source.operands.size(); ++k) {
                result += source.operands[k].weight.is_one() ? inputs[k] : -inputs[k];
            }
        }
    }

    static void deflate(Real& result, const Real& u, const Real& x, const rational& order) {
        using std::pow;
        result = u / pow(x, Real(order.to_long()));
    }

    static void sine_and_cosine(Real& sine, Real& cosine, const Real& u) {
        sine = by_mpfr(mpfr_sin, u);
        cosine = by_mpfr(mpfr_cos, u);
    }

private:
    Real call(const operand_values<Real>& inputs) const {
        using std::isnan, std::pow;
        const function_record& function = *inputs.source.callee;
        if (&function == &select_fn) return isnan(inputs[0]) ? inputs[0] : inputs[inputs[0] > 0 ? 1 : 2];
        if (&function == &power_fn) {
            return isnan(inputs[0]) || isnan(inputs[1]) ? inputs[0] + inputs[1] : pow(inputs[1], inputs[0]);
        }
        if (function.rounded != nullptr) return by_mpfr(function.rounded, inputs[0]);
        std::vector<ball> values;
        for (std::size_t k = 0; k < function.arity(); ++k) values.push_back(exact_ball(inputs[k]));
        return nearest<Real>(accurate_call(function, values, bits_));
    }

    long bits_;
};

template <real_scalar Real>
Real held_by_type(const ball& number, const std::string& role) {
    using std::isnormal;
    Real value = nearest<Real>(number);
    if (isnormal(value) || number.sign() == 0) return value;
    throw invalid_input(type_name<Real>() + " cannot hold " + role + " " + to_short_decimal(number, 3) +
                        (std::same_as<Real, runtime_mpfr> ? "" : "; use --type mpfr"));
}

/// The graph has the nodes of the tree, unsimplified. Each literal is a variable, so that nothing is exact.
template <real_scalar Real>
struct typed_evaluator<Real>::state {
    explicit state(const syntax_tree& tree) : code({as_written(tree)}), machine(code, precision_bits<Real>()) {}

    expr as_written(const syntax_tree& tree) {
        std::vector<expr> built;
        for (const syntax_node& written : tree) {
            std::vector<operand> operands;
            for (const int index : written.operands) operands.push_back({built[index]});
            built.push_back(node_for(written, std::move(operands)));
        }
        return built.back();
    }

    expr node_for(const syntax_node& written, std::vector<operand> operands) {
        using enum syntax_kind;
        if (written.kind == negate || written.kind == subtract || written.kind == divide) operands.back().weight = -1;
        switch (written.kind) {
            case variable: return nodes.variable();
            case negate:
            case add:
            case subtract: return nodes.intern({op::sum, 0, std::move(operands)});
            case multiply:
            case divide: return nodes.intern({op::product, 0, std::move(operands)});
            case power: return nodes.intern({op::call, 0, {operands[1], operands[0]}, &power_fn});
            case number: return input(literal(written));
            case call:
                if (!operands.empty()) return nodes.intern({op::call, 0, std::move(operands), written.callee});
                return input(nearest<Real>(accurate_call(*written.callee, {}, precision_bits<Real>())));
            default: return input(std::numeric_limits<Real>::quiet_NaN());
        }
    }

    static Real literal(const syntax_node& written) {
        const ball_precision scope(2 * precision_bits<Real>() + 4 * static_cast<long>(written.digits.size()));
        return held_by_type<Real>(ball_from_text(written.digits + "e" + std::to_string(written.exponent)),
                                  "the number");
    }

    expr input(Real value) {
        inputs.push_back(std::move(value));
        return nodes.variable(static_cast<long>(inputs.size()) - 1);
    }

    graph nodes;
    std::vector<Real> inputs{Real(0)};
    program code;
    evaluator<Real> machine;
};

template <real_scalar Real>
typed_evaluator<Real>::typed_evaluator(const syntax_tree& tree) : state_(std::make_shared<state>(tree)) {}

template <real_scalar Real>
Real typed_evaluator<Real>::operator()(const Real& x) {
    state_->inputs.front() = rounded(x);
    state_->machine.run(state_->inputs);
    return state_->machine.output();
}

template class typed_evaluator<double>;
template class typed_evaluator<runtime_mpfr>;
template double held_by_type(const ball&, const std::string&);
template runtime_mpfr held_by_type(const ball&, const std::string&);
#ifdef ANTIQUAD_HAS_FLOAT128
template class typed_evaluator<boost::multiprecision::float128>;
template boost::multiprecision::float128 held_by_type(const ball&, const std::string&);
#endif

}  // namespace antiquad::detail
