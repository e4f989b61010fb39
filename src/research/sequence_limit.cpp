#include "research/sequence_limit.hpp"

#include <antiquad/extrapolation/levin.hpp>
#include <antiquad/extrapolation/richardson.hpp>
#include <antiquad/extrapolation/shanks.hpp>

#include "balls/native_scalars.hpp"
#include "driver/written_number.hpp"
#include "research/precise_function.hpp"
#include "syntax/parser.hpp"

namespace antiquad::detail {
namespace {

using real = runtime_mpfr;

struct attempt {
    extrapolation<real> found;
    std::string method;
};

attempt by_richardson(const std::vector<real>& terms, const std::vector<real>& noise, const std::string& ratio) {
    const real base = nearest<real>(constant_value(parse_constant(ratio, {}, "--ratio"), ball_bits, "--ratio"));
    if (!(base > 1)) throw invalid_input("--ratio must be above 1");
    std::vector<real> steps{1};
    while (steps.size() < terms.size()) steps.push_back(steps.back() / base);
    return {richardson_with_steps(terms, steps, noise), "richardson, steps falling by " + ratio};
}

attempt transformed(const std::vector<real>& terms, const std::vector<real>& noise, const limit_request& request) {
    switch (request.method) {
        case transformation::shanks: return {shanks(terms, noise), "shanks"};
        case transformation::wynn: return {wynn_epsilon(terms, noise), "wynn"};
        case transformation::levin: return {levin(terms, noise), "levin"};
        case transformation::richardson: break;
    }
    if (request.step_ratio) return by_richardson(terms, noise, *request.step_ratio);
    return {richardson(terms, noise), "richardson, steps 1/n"};
}

/// The request with the steps under which Richardson's table converges best.
limit_request with_best_steps(const std::vector<real>& terms, const std::vector<real>& noise, limit_request request) {
    real least_error = richardson(terms, noise).error;
    for (const char* ratio : {"2", "4"}) {
        const real error = by_richardson(terms, noise, ratio).found.error;
        if (!(2 * error < least_error)) continue;
        least_error = error;
        request.step_ratio = ratio;
    }
    return request;
}

/// The entries of `table` that also have a value in `cautious`; the others come from dividing by noise.
text_table written(const std::vector<std::vector<real>>& table, const std::vector<std::vector<real>>& cautious,
                   int digits) {
    text_table columns(std::min(table.size(), cautious.size()));
    for (std::size_t k = 0; k < columns.size(); ++k) {
        columns[k].resize(table[k].size());
        for (std::size_t i = 0; i < table[k].size(); ++i) {
            if (!isfinite(table[k][i]) || !isfinite(cautious[k][i])) continue;
            columns[k][i] = to_decimal(exact_ball(table[k][i]), digits).text;
        }
    }
    return columns;
}

/// Null unless the term is a plain number, with or without a sign.
std::optional<decimal_shape> shape_if_decimal(const std::string& text) {
    const std::size_t start = text.find_first_not_of("+-");
    const syntax_tree tree = parse_constant(text, {}, "a term");
    const bool plain = tree.size() == 1 || (tree.size() == 2 && tree[1].kind == syntax_kind::negate);
    if (!plain || tree[0].kind != syntax_kind::number) return std::nullopt;
    std::string number = text.substr(start);
    std::ranges::replace_if(
        number, [](char c) { return c == 'd' || c == 'D' || c == 'q' || c == 'Q'; }, 'e');
    if (number.find_first_not_of("0123456789.eE+-") == std::string::npos) return shape_of(number);
    return decimal_shape{static_cast<std::int64_t>(tree[0].digits.size()), tree[0].exponent};
}

/// How the decimals of a sequence were cut off: to so many digits, or at such a place. Short ones, like 0.5 among
/// 0.83333, have only lost their zeros.
class written_precision {
public:
    void note(const decimal_shape& shape) {
        digits_ = std::max(digits_, shape.significant_digits);
        place_ = std::min(place_, shape.last_place);
        only_integers_ = only_integers_ && shape.last_place == 0;
    }
    int digits() const { return static_cast<int>(digits_); }
    bool only_integers() const { return only_integers_; }

    /// One unit in the last place; but 16 or 17 digits come from double, and have its last bits to blame.
    magnitude uncertainty(const ball& value, const decimal_shape& shape) const {
        const std::int64_t padded = shape.last_place + shape.significant_digits - digits_;
        const magnitude unit = power_of_ten(shape.significant_digits == 0 ? place_ : std::max(padded, place_)).upper();
        return digits_ == 16 || digits_ == 17 ? std::max(unit, value.upper().scaled(-51)) : unit;
    }

private:
    std::int64_t digits_ = 0;
    std::int64_t place_ = std::numeric_limits<std::int64_t>::max();
    bool only_integers_ = true;
};

/// Keeps the terms that the method can use best, and says which if that is not all.
std::string shorten(std::vector<written_term>& terms, transformation method) {
    const bool counts_terms = method == transformation::richardson || method == transformation::levin;
    const std::size_t kept = counts_terms ? max_sequence_terms / 4 : max_sequence_terms;  // Twice the columns.
    if (terms.size() <= kept) return "";
    if (!counts_terms) terms.erase(terms.begin(), terms.end() - max_sequence_terms);
    terms.resize(kept);
    return std::string("only the ") + (counts_terms ? "first " : "last ") + std::to_string(terms.size()) +
           " terms were used";
}

}  // namespace

sequence_limit extrapolate_terms(const std::vector<ball>& terms, const limit_request& request, int digits) {
    const precision_scope<real> scope(ball_bits);
    std::vector<real> values;
    std::vector<real> noise;
    for (const ball& term : terms) {
        values.push_back(nearest<real>(term));
        noise.push_back(nearest<real>(ball(term.radius())));
        if (!isfinite(values.back())) throw invalid_input("a term is too large for MPFR");
    }
    const bool chooses_steps = request.method == transformation::richardson && !request.step_ratio;
    const limit_request chosen = chooses_steps ? with_best_steps(values, noise, request) : request;

    // The table is that of the terms as they stand. The error is that of the terms as far as they can be trusted.
    const attempt literal = transformed(values, {}, chosen);
    const extrapolation<real> cautious = transformed(values, noise, chosen).found;
    const bool agrees =
        literal.found.error <= cautious.error && abs(literal.found.value - cautious.value) <= cautious.error;
    const ball truth = exact_ball(cautious.value).widened(exact_ball(cautious.error).upper());

    sequence_limit result{written(literal.found.table, cautious.table, digits),
                          judged(exact_ball(agrees ? literal.found.value : cautious.value), truth, digits)};
    result.limit.status = status::not_converged;
    result.limit.method = literal.method;
    if (!result.limit.error) {
        result.limit.message = terms.size() < 4 ? "it takes four terms to estimate the error"
                                                : "the table does not converge, so there may be no limit";
    }
    return result;
}

sequence_limit extrapolate_text(std::vector<written_term> terms, const limit_request& request) {
    if (terms.empty()) throw invalid_input("the sequence is empty; give one number a line");
    const std::string note = shorten(terms, request.method);
    std::vector<syntax_tree> trees;
    std::vector<std::optional<decimal_shape>> shapes;
    written_precision given;
    for (const written_term& term : terms) {
        trees.push_back(parse_constant(term.formula, {}, term.place));
        shapes.push_back(shape_if_decimal(term.formula));
        if (shapes.back()) given.note(*shapes.back());
    }
    const bool exact = request.exact_terms || given.only_integers();
    const int digits = request.digits.value_or(std::max(given.digits() + 2, exact ? 30 : 8));

    // A column can lose a digit or two to cancellation.
    const long spare_digits = 30 + static_cast<long>(std::min<std::size_t>(terms.size(), 100));
    const ball_precision scope(bits_to_hold(std::max(digits, given.digits()) + spare_digits));
    std::vector<ball> values;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        const ball value = constant_value(trees[i], ball_bits, terms[i].place);
        const std::optional<decimal_shape>& shape = shapes[i];
        values.push_back(shape && !exact ? value.widened(given.uncertainty(value, *shape)) : value);
    }
    sequence_limit result = extrapolate_terms(values, request, digits);
    if (!note.empty()) result.limit.message += (result.limit.message.empty() ? "" : "; ") + note;
    return result;
}

}  // namespace antiquad::detail
