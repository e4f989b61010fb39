// One test body for every record of the catalogue. records.tsv, which records.py writes with mpmath, gives each its
// parameters, points and values; every hook of the record is then checked at those points.

#include <boost/test/unit_test.hpp>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "balls/intervals.hpp"
#include "functions/catalogue.hpp"
#include "support/seeded.hpp"

using namespace antiquad::detail;
using support::case_count;
using support::chooser;

namespace {

constexpr long region_bits = 64;
constexpr long point_bits = 256;
constexpr long table_bits = 70;  // the table has 24 digits

struct sample {
    std::string line;
    std::vector<rational> parameters;
    rational x, y;
    complex_ball value;
};

rational fraction(const std::string& text) {
    rational result;
    BOOST_TEST_REQUIRE(fmpq_set_str(result.get(), text.c_str(), 10) == 0, text);
    return result;
}

ball decimal(const std::string& text) {
    ball result;
    BOOST_TEST_REQUIRE(arb_set_str(result.get(), text.c_str(), point_bits) == 0, text);
    return result;
}

/// By name and arity.
std::map<std::pair<std::string, std::size_t>, std::vector<sample>> read_samples() {
    std::map<std::pair<std::string, std::size_t>, std::vector<sample>> samples;
    std::ifstream file(ANTIQUAD_SOURCE_DIR "/tests/formula/records.tsv");
    std::string line;
    std::getline(file, line);
    while (std::getline(file, line)) {
        std::istringstream cells(line);
        std::string name, arguments, y, real, imaginary;
        for (std::string* cell : {&name, &arguments, &y, &real, &imaginary}) std::getline(cells, *cell, '\t');
        sample row{line, {}, 0, fraction(y), {decimal(real), decimal(imaginary)}};
        std::istringstream list(arguments);
        for (std::string item; list >> item;) row.parameters.push_back(fraction(item));
        const std::size_t arity = row.parameters.size();
        if (arity > 0) row.x = row.parameters.back(), row.parameters.pop_back();
        samples[{name, arity}].push_back(std::move(row));
    }
    return samples;
}

template <any_ball Ball>
Ball value_by(expr e, const Ball& x, long bits) {
    const ball_precision precision(bits);
    const program code({e});
    evaluator<Ball> machine(code, bits);
    machine.run(x);
    return machine.output();
}

/// By the real hooks on the real axis, and by the complex ones off it.
complex_ball value_at(expr e, const complex_ball& z, long bits = point_bits) {
    return z.is_real() ? complex_ball(value_by(e, z.real(), bits)) : value_by(e, z, bits);
}

/// The same, with more bits where terms cancel.
complex_ball accurate_value(expr e, const complex_ball& z) {
    const complex_ball value = value_at(e, z);
    return value.accurate_bits() > table_bits + 20 ? value : value_at(e, z, 8 * point_bits);
}

bool overlap(const complex_ball& a, const complex_ball& b) { return acb_overlaps(a.get(), b.get()) != 0; }

std::string describe(const complex_ball& z) {
    std::ostringstream text;
    text << z.real().to_double() << " + " << z.imaginary().to_double() << "i +- 2^" << z.radius().log2();
    return text.str();
}

void check_equal(const complex_ball& found, const complex_ball& expected, const char* what, long bits = table_bits) {
    const magnitude size = expected.contains_zero() ? magnitude(1) : expected.upper();
    BOOST_TEST((size.is_finite() && (found - expected).upper() <= size.scaled(-bits)),
               what << ": " << describe(found) << " against " << describe(expected));
}

bool is_off_the_cuts(expr e, const complex_ball& z) {
    return !holds_any(e, [&](expr part) {
        if (!part->is_function()) return false;
        return is_piecewise(part) || std::ranges::any_of(cuts_of(part), [&](expr cut) {
                   const complex_ball w = value_by(cut, z, region_bits);
                   return !(w.real() > 0) && w.imaginary().sign() == 0;
               });
    });
}

/// Often an end, where a bound that is too tight fails first.
ball point_in(const ball& interval, chooser& choose) {
    const double fraction = choose.one_of({-1.0, 1.0, choose.between(-1, 1)});
    return interval.midpoint() + ball(interval.radius()) * ball::from_double(fraction);
}

/// Checks a random interval or rectangle about z against points in it. Returns whether its enclosure was finite.
bool check_region(expr e, const complex_ball& z, chooser& choose) {
    const auto width = [&] {
        return (z.upper() + magnitude(0.25)) * magnitude(std::exp2(-choose.between(0, choose.one_of({3, 8, 45}))));
    };
    const bool is_real = z.is_real() && (holds_any(e, is_piecewise) || choose.integer(0, 1) == 0);
    const complex_ball region{z.real().widened(width()), is_real ? ball() : z.imaginary().widened(width())};
    const complex_ball enclosure = value_at(e, region, region_bits);
    if (!enclosure.is_finite() || !(is_real || is_off_the_cuts(e, region))) return false;
    for (int i = 0; i < 3; ++i) {
        const complex_ball point{point_in(region.real(), choose), point_in(region.imaginary(), choose)};
        const complex_ball value = value_at(e, point, 2 * region_bits);
        BOOST_TEST(overlap(enclosure, value), "on " << describe(region) << ", " << describe(enclosure) << " misses "
                                                    << describe(value) << " at " << describe(point));
    }
    return true;
}

/// Derivatives 0 to `order`, to about 100 bits, by forward differences.
std::vector<complex_ball> differences(expr e, const complex_ball& z, int order) {
    const ball_precision precision(200 + 120 * order);
    const ball step = ball(1).scaled(-110);
    std::vector<complex_ball> table;
    for (int j = 0; j <= order; ++j) table.push_back(value_at(e, z + j * step, ball_bits));
    for (int level = 1; level <= order; ++level) {
        for (int j = order; j >= level; --j) table[j] = (table[j] - table[j - 1]) / step;
    }
    return table;
}

/// A stretch that is one point. What is assumed of it is true.
class point_view final : public stretch_view {
public:
    explicit point_view(ball x) : x_(std::move(x)) {}

    const ball& value(expr e) override { return values_[e] = value_by(e, x_, point_bits); }
    ball value_to_units(expr e) override { return value(e); }
    std::vector<ball> end_values(expr e) override { return {value(e)}; }
    int side_beyond(expr e, const ball& threshold) override { return abs(value(e)) > threshold ? value(e).sign() : 0; }
    std::optional<int> sign(expr e) override {
        return value(e).sign() != 0 || value(e) == 0 ? std::optional(value(e).sign()) : std::nullopt;
    }
    std::optional<int> assume_sign(expr e) override { return sign(e) == 0 && !e->is_constant ? std::nullopt : sign(e); }
    long bits() const override { return 8; }

private:
    ball x_;
    expr_map<ball> values_;
};

/// Checks one record, and notes which of its hooks the samples have reached.
class record_check {
public:
    explicit record_check(const function_record& function) : function_(function), x_(nodes_.variable()) {}

    void run(const sample& row, int index) {
        const complex_ball z{ball(row.x), ball(row.y)};
        std::vector<operand> arguments;
        for (const rational& parameter : row.parameters) arguments.push_back({nodes_.number(parameter)});
        if (function_.arity() > 0) arguments.push_back({x_});
        if (function_.real != nullptr && function_.complex == nullptr && function_.arity() > 0 &&
            !value_at(nodes_.intern({op::call, 0, arguments, &function_}), z).is_finite()) {  // of constants only
            check_equal(value_at(with_last(arguments, nodes_.number(row.x)), z), row.value, "the constant");
            reached_.insert({"regions", "on_stretch"});
            return;
        }
        const expr simplified = nodes_.call(function_, arguments);
        check_equal(accurate_value(simplified, z), row.value, "the value");
        if (function_.arity() == 0) return;
        if (z.is_real()) {
            check_equal(accurate_value(with_last(arguments, nodes_.number(row.x)), z), row.value, "at a constant");
            check_equal(accurate_value(with_last(arguments, -x_), -z), row.value, "of -x");
        }
        const bool is_analytic = is_off_the_cuts(simplified, z);
        if (is_analytic) check_equal(value_by(simplified, z, 2 * point_bits), row.value, "the complex value");

        chooser choose(function_.name(), index);
        for (int i = 0; i < case_count(2); ++i) {
            if (check_region(simplified, z, choose) || simplified->is_constant) reached_.insert("regions");
        }
        if (z.is_real() && function_.majorant != nullptr) {
            check_majorant(nodes_.intern({op::call, 0, arguments, &function_}), z.real(), row.value);
        }
        if (!simplified->is(function_)) return;
        if (z.is_real() && function_.complex != nullptr && !row.parameters.empty() && !function_.help.empty()) {
            const auto k = static_cast<std::size_t>(choose.integer(0, static_cast<int>(row.parameters.size()) - 1));
            arguments[k].term = x_;
            check_region(with_last(arguments, nodes_.number(row.x)), ball(row.parameters[k]), choose);
        }
        if (is_analytic || function_.is_piecewise) check_calculus(simplified, z);
        if (z.is_real()) check_identities(simplified, z.real(), row.value);
        if (function_.series_at_infinity != nullptr) check_series(simplified, choose.one_of({1, 1, 2, 3, 6, 11}));
    }

    void check_all_was_reached() const {
        const std::pair<const char*, bool> hooks[] = {{"regions", function_.arity() > 0},
                                                      {"derivative", function_.derivative != nullptr},
                                                      {"equation", function_.equation != nullptr},
                                                      {"at_singular_point", function_.at_singular_point != nullptr},
                                                      {"at_infinity", function_.at_infinity != nullptr},
                                                      {"series_at_infinity", function_.series_at_infinity != nullptr},
                                                      {"majorant", function_.majorant != nullptr},
                                                      {"on_stretch", function_.on_stretch != nullptr}};
        for (const auto& [name, exists] : hooks) {
            BOOST_TEST((!exists || reached_.contains(name)), "no sample reaches " << name);
        }
    }

private:
    expr with_last(std::vector<operand> arguments, expr u) {
        arguments.back().term = u;
        return nodes_.call(function_, std::move(arguments));
    }

    void check_calculus(expr call, const complex_ball& z) {
        if (z.contains_zero() || (function_.is_piecewise && arb_is_int(z.real().get()) != 0)) return;
        const linear_equation equation = function_.equation != nullptr ? function_.equation(call) : linear_equation{};
        const auto derivatives = differences(call, z, std::max(static_cast<int>(equation.coefficients.size()) - 1, 1));
        if (function_.derivative != nullptr) {
            reached_.insert("derivative");
            check_equal(accurate_value(function_.derivative(call), z), derivatives[1], "the derivative");
        }
        if (equation.coefficients.empty()) return;
        reached_.insert("equation");
        complex_ball residual = equation.right ? -accurate_value(equation.right, z) : complex_ball();
        magnitude size = derivatives[0].upper();
        for (std::size_t k = 0; k < equation.coefficients.size(); ++k) {
            BOOST_TEST(polynomial_degree(equation.coefficients[k]).has_value());
            const complex_ball term = value_at(equation.coefficients[k], z) * derivatives[k];
            residual = residual + term;
            size += term.upper();
        }
        BOOST_TEST((size.is_finite() && residual.upper() <= size.scaled(-table_bits)),
                   "the equation leaves " << describe(residual));
    }

    void check_identities(expr call, const ball& x, const complex_ball& expected) {
        const auto check = [&](const char* hook, expr form) {
            if (!form || form == call) return;
            reached_.insert(hook);
            check_equal(accurate_value(form, x), expected, hook);
        };
        if (function_.on_stretch != nullptr && !(x == 0)) {  // a form may have a removable singularity
            point_view view(x);
            check("on_stretch", function_.on_stretch(call, view));
        }
        if (function_.at_infinity != nullptr && abs(x) > 3) check("at_infinity", function_.at_infinity(call, x.sign()));
        for (const expr cut : function_.at_singular_point != nullptr ? cuts_of(call) : std::vector<expr>()) {
            const ball distance = value_by(cut, x, point_bits);
            if (polynomial_degree(cut) != 1 || !(distance > 0 && distance.scaled(2) < 1)) continue;
            const expr point = -substitute(cut, nodes_.number(0)) / derivative(cut);
            const expr form = function_.at_singular_point(call, point);
            if (form && value_at(form, x).is_finite()) check("at_singular_point", form);
        }
    }

    void check_majorant(expr call, const ball& x, const complex_ball& expected) {
        const ball bound = value_by(function_.majorant(call), x, point_bits);
        if (!bound.is_finite()) return;
        reached_.insert("majorant");
        BOOST_TEST(!(ball(expected.lower()) > bound), "the majorant is " << describe(bound));
    }

    /// At the least modulus for which the series is given, and further out.
    void check_series(expr call, int terms) {
        magnitude least(1);
        std::optional<asymptotic_series> series;
        while (!(series = function_.series_at_infinity(call, terms, least)) && least < magnitude(1e4)) {
            least = least * magnitude(1.125);
        }
        BOOST_TEST_REQUIRE(series.has_value());
        reached_.insert("series_at_infinity");
        const auto count = static_cast<int>(series->coefficients.size());
        BOOST_TEST((count >= 1 && count <= terms && series->remainder.is_finite()));
        for (const auto& [scale, angle] : {std::pair(1, 0.0), {1, 0.785}, {2, -0.4}, {50, 0.785}}) {
            const ball modulus = scale * ball(least);
            const complex_ball z = (exp(complex_ball(0, ball::from_double(angle))) * modulus).midpoint();
            complex_ball rest = value_by(call, z, point_bits);
            for (int k = 0; k < count; ++k)
                rest = rest - pow(z, ball(-k)) * constant_at(series->coefficients[k], point_bits);
            const complex_ball scaled = rest * pow(modulus, count);
            BOOST_TEST((scaled.upper() <= series->remainder + magnitude(0x1p-80)),
                       "after " << count << " terms at " << describe(z) << ", the remainder is " << describe(scaled)
                                << " against 2^" << series->remainder.log2());
        }
    }

    const function_record& function_;
    graph nodes_;
    expr x_;
    std::set<std::string> reached_;
};

}  // namespace

BOOST_AUTO_TEST_CASE(every_record_agrees_with_its_reference) {
    const ball_precision precision(4 * point_bits);
    auto samples = read_samples();
    for (const function_family& family : catalogue()) {
        for (const function_record* function : family.members) {
            BOOST_TEST_INFO_SCOPE(function->name());
            const auto rows = samples.extract({std::string(function->name()), function->arity()});
            BOOST_TEST(!rows.empty(), "it has no reference: add one to records.py");
            if (rows.empty()) continue;
            record_check check(*function);
            int index = 0;
            for (const sample& row : rows.mapped()) {
                BOOST_TEST_INFO_SCOPE(row.line);
                check.run(row, index++);
            }
            check.check_all_was_reached();
        }
    }
    for (const auto& unused : samples) BOOST_ERROR("there is no record " << unused.first.first);
}

BOOST_AUTO_TEST_CASE(whole_powers_enclose_their_values_on_wide_inputs) {
    const ball_precision precision(point_bits);
    int finite = 0;
    for (int index = 0; index < case_count(300); ++index) {
        BOOST_TEST_INFO_SCOPE("case " << index);
        chooser choose("whole power", index);
        graph nodes;
        const complex_ball z{ball::from_double(choose.between(-9, 9)), index % 2 * choose.integer(-9, 9)};
        finite += check_region(power(nodes.variable(), choose.integer(-20, 40)), z, choose) ? 1 : 0;
    }
    BOOST_TEST(finite >= case_count(200));
}

BOOST_AUTO_TEST_CASE(interval_operations_hold_the_results_at_points) {
    for (int index = 0; index < case_count(300); ++index) {
        BOOST_TEST_INFO_SCOPE("case " << index);
        chooser choose("intervals", index);
        const ball_precision exact(point_bits);
        const auto interval = [&] {
            const ball centre = ball::from_double(choose.between(-3, 9)).scaled(choose.one_of({0, 0, -40, 17}));
            return centre.widened(centre.upper() * magnitude(std::exp2(-choose.between(-1, choose.one_of({2, 20})))));
        };
        const complex_ball a{interval(), index % 2 == 0 ? ball() : interval()};
        const complex_ball b{interval(), index % 3 == 0 ? interval() : ball()};
        const complex_ball p{point_in(a.real(), choose), point_in(a.imaginary(), choose)};
        const complex_ball q{point_in(b.real(), choose), point_in(b.imaginary(), choose)};
        const ball exponent = ball::from_double(choose.between(-4, 4));
        const std::array at_points{p + q, p * q, exp(p), pow(p, exponent)};
        const ball_precision rough(region_bits);
        BOOST_TEST(overlap(tight_sum(a, b), at_points[0]));
        BOOST_TEST(overlap(tight_product(a, b), at_points[1]));
        BOOST_TEST(overlap(tight_exp(a), at_points[2]));
        BOOST_TEST(overlap(tight_power(a, exponent), at_points[3]));
        const ball both = span(a.real(), b.real());
        BOOST_TEST((overlap(both, p.real()) && overlap(both, q.real())));
    }
}

BOOST_AUTO_TEST_CASE(taylor_coefficients_equal_differences) {
    const ball_precision precision(point_bits);
    for (int index = 0; index < case_count(12); ++index) {
        chooser choose("taylor", index);
        graph nodes;
        const expr x = nodes.variable();
        const expr e = log((x + x * x) / 2 + choose.integer(2, 9)) * cos(x) * power(x, x) / ((x + 2) * (x + 2));
        const rational centre(choose.integer(1, 63), 64);
        const int k = 1 + index % 3;
        const expr coefficient = taylor_expansion(nodes.number(centre)).coefficient(e, k);
        check_equal(constant_at(coefficient, point_bits) * (k == 3 ? 6 : k), differences(e, ball(centre), k)[k],
                    "a term");
    }
}

BOOST_AUTO_TEST_CASE(recentring_keeps_the_value) {
    const ball_precision precision(point_bits);
    for (int index = 0; index < case_count(20); ++index) {
        chooser choose("recentre", index);
        graph nodes;
        const expr x = nodes.variable();
        expr polynomial = x;
        const int degree = choose.integer(2, 6);
        for (int k = 1; k < degree; ++k) polynomial = polynomial * x + rational(choose.integer(1, 50), 7);
        BOOST_TEST(polynomial_degree(polynomial).value_or(0) == degree);
        const expr e = sin(polynomial) / (polynomial + nodes.pi());
        const expr moved = recentre(e, nodes.number(rational(choose.integer(-20, 20), 3)));
        const ball at = ball::from_double(choose.between(0.1, 3));
        check_equal(value_at(moved, at), value_at(e, at), "the recentred form");
    }
}

BOOST_AUTO_TEST_CASE(a_power_equals_its_exponential_form) {
    const ball_precision precision(point_bits);
    for (int index = 0; index < case_count(20); ++index) {
        chooser choose("exponential", index);
        graph nodes;
        const rational shift(choose.integer(-6, 6), 2);
        const ball x = ball::from_double(choose.between(0.01, 9));
        const expr e = as_exponential(nodes.variable(), nodes.variable() + shift);
        check_equal(value_at(e, x), pow(x, x + ball(shift)), "the exponential form");
    }
}
