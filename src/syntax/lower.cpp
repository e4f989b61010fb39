#include "syntax/lower.hpp"

#include <algorithm>

namespace antiquad::detail {
namespace {

using kind = syntax_kind;

bool is_additive(kind k) { return k == kind::add || k == kind::subtract; }
bool is_multiplicative(kind k) { return k == kind::multiply || k == kind::divide; }

bool may_vanish_on_a_stretch(expr e) {
    const std::vector<expr> parts = nodes_of({e});
    return e->is_constant || std::any_of(parts.begin(), parts.end(), [](expr part) { return part->is_jump(); });
}

expr bessel(op regular, expr order, expr u) {
    if (order->is_integer() && order->value.sign() < 0) {
        const bool flips = regular == op::bessel_j_regular && !order->value.is_even();
        return rational(flips ? -1 : 1) * bessel(regular, -order, u);
    }
    return power(u / 2, order) * call(regular, order, u);
}

class lowering {
public:
    lowering(const syntax_tree& tree, graph& owner, std::vector<expr>* partial)
        : tree_(tree), g_(owner), partial_(partial), done_(tree.size()) {}

    expr at(int index) {
        if (!done_[index]) done_[index] = convert(index);
        return done_[index];
    }

private:
    expr noted(expr e) {
        if (partial_ != nullptr) partial_->push_back(e);
        return e;
    }

    /// A left-leaning run of sums or of products, in one step: a + b + c + ... takes linear time and no stack.
    std::vector<operand> chain(int index, bool (*continues)(kind)) {
        std::vector<int> links;
        for (; continues(tree_[index].kind) && !done_[index]; index = tree_[index].first) links.push_back(index);
        std::vector<operand> items{{at(index)}};
        for (std::size_t i = links.size(); i-- > 0;) {
            const syntax_node& link = tree_[links[i]];
            const expr item = at(link.second);
            if (link.kind == kind::divide && may_vanish_on_a_stretch(item)) noted(1 / item);
            items.push_back({item, link.kind == kind::subtract || link.kind == kind::divide ? -1 : 1});
        }
        return items;
    }

    expr literal(const syntax_node& written) {
        rational digits;
        fmpz_set_str(fmpq_numref(digits.get()), written.digits.c_str(), 10);
        return g_.product({{g_.number(digits)}, {g_.number(10), written.exponent}});
    }

    expr convert(int index) {
        const syntax_node& written = tree_[index];
        if (is_additive(written.kind)) return g_.sum(chain(index, is_additive));
        if (is_multiplicative(written.kind)) return g_.product(chain(index, is_multiplicative));
        switch (written.kind) {
            case kind::number: return literal(written);
            case kind::variable: return g_.variable();
            case kind::pi: return g_.pi();
            case kind::e: return call(op::exp, g_.number(1));
            case kind::euler: return g_.euler();
            case kind::infinity: throw invalid_input("inf is allowed only as a limit of integration");
            default: break;
        }
        const expr u = at(written.first);
        return operand_count(written.kind) == 1 ? unary(written.kind, u) : binary(written.kind, u, at(written.second));
    }

    expr binary(kind function, expr a, expr b) {
        switch (function) {
            case kind::power: return b->is_integer() && !a->is_constant ? power(a, b) : noted(power(a, b));
            case kind::min: return (a + b - call(op::abs, a - b)) / 2;
            case kind::max: return (a + b + call(op::abs, a - b)) / 2;
            case kind::besselj: return noted(bessel(op::bessel_j_regular, a, b));
            case kind::besseli: return noted(bessel(op::bessel_i_regular, a, b));
            case kind::bessely: return noted(call(op::bessel_y, a, b));
            default: return noted(call(op::bessel_k, a, b));
        }
    }

    expr unary(kind function, expr u) {
        const auto of_u = [u](op primitive) { return call(primitive, u); };
        const auto log = [this](expr argument) { return noted(call(op::log, argument)); };
        switch (function) {
            case kind::negate: return -u;
            case kind::sqrt: return noted(power(u, rational(1, 2)));
            case kind::cbrt: return of_u(op::sign) * power(of_u(op::abs), rational(1, 3));
            case kind::exp: return of_u(op::exp);
            case kind::expm1: return of_u(op::exp) - 1;
            case kind::log: return log(u);
            case kind::log1p: return log(u + 1);
            case kind::log2: return log(u) / log(g_.number(2));
            case kind::log10: return log(u) / log(g_.number(10));
            case kind::sin: return of_u(op::sin);
            case kind::cos: return of_u(op::cos);
            case kind::tan: return of_u(op::sin) / of_u(op::cos);
            case kind::sec: return 1 / of_u(op::cos);
            case kind::csc: return 1 / of_u(op::sin);
            case kind::cot: return of_u(op::cos) / of_u(op::sin);
            case kind::asin: return noted(of_u(op::asin));
            case kind::acos: return g_.pi() / 2 - noted(of_u(op::asin));
            case kind::atan: return of_u(op::atan);
            case kind::sinh: return of_u(op::sinh);
            case kind::cosh: return of_u(op::cosh);
            case kind::tanh: return of_u(op::sinh) / of_u(op::cosh);
            case kind::sech: return 1 / of_u(op::cosh);
            case kind::csch: return 1 / of_u(op::sinh);
            case kind::coth: return of_u(op::cosh) / of_u(op::sinh);
            case kind::asinh: return of_u(op::asinh);
            case kind::acosh: return noted(of_u(op::acosh));
            case kind::atanh: return (log(1 + u) - log(1 - u)) / 2;
            case kind::sinc: return of_u(op::sinc);
            case kind::abs: return of_u(op::abs);
            case kind::sign: return of_u(op::sign);
            case kind::floor: return of_u(op::floor);
            case kind::ceil: return -call(op::floor, -u);
            case kind::erf: return of_u(op::erf);
            case kind::erfc: return of_u(op::erfc);
            case kind::gamma: return of_u(op::gamma);
            case kind::lgamma: return of_u(op::lgamma);
            case kind::digamma: return call(op::polygamma, g_.number(0), u);
            case kind::zeta: return call(op::zeta_regular, g_.number(0), u) + 1 / (u - 1);
            case kind::airyai: return of_u(op::airy);
            case kind::lambertw: return noted(of_u(op::lambertw));
            case kind::ellipk: return noted(of_u(op::ellipk));
            default: return noted(of_u(op::ellipe));
        }
    }

    const syntax_tree& tree_;
    graph& g_;
    std::vector<expr>* partial_;
    std::vector<expr> done_;
};

}  // namespace

expr lower(const syntax_tree& tree, graph& owner, std::vector<expr>* partial) {
    return lowering(tree, owner, partial).at(static_cast<int>(tree.size()) - 1);
}

int infinity_sign(const syntax_tree& limit) {
    if (limit.front().kind != kind::infinity) return 0;
    return limit.size() == 1 ? 1 : -1;
}

}  // namespace antiquad::detail
