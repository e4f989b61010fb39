// The automatic method through its public entry points, against the tables in validation/integrals and closed forms.

#include <fstream>
#include <sstream>

#include "support/claims.hpp"

BOOST_TEST_DONT_PRINT_LOG_VALUE(antiquad::status)

using namespace support;

namespace {

struct table_row {
    std::string id;
    formula::problem integral;
    std::string value;
};

std::vector<table_row> read_table(const std::string& name) {
    std::ifstream file(ANTIQUAD_SOURCE_DIR "/validation/integrals/" + name);
    std::string line;
    std::getline(file, line);
    std::vector<table_row> rows;
    while (std::getline(file, line)) {
        std::istringstream cells(line);
        table_row& row = rows.emplace_back();
        std::string kind;
        for (std::string* cell :
             {&row.id, &kind, &row.integral.integrand, &row.integral.lower, &row.integral.upper, &row.value}) {
            std::getline(cells, *cell, '\t');
        }
    }
    BOOST_TEST_REQUIRE(!rows.empty());
    return rows;
}

void check_table(const std::string& name, int table_digits, int digits, bool prove) {
    const formula::options settings{.digits = digits, .prove = prove};
    for (const table_row& row : read_table(name)) {
        BOOST_TEST_INFO_SCOPE(row.id << ": " << command(row.integral, settings));
        const formula::result found = formula::integrate(row.integral, settings);
        BOOST_TEST((found.proved || (!prove && found.message.starts_with("not proved"))));
        if (row.value == "divergent") {
            BOOST_TEST(found.status == status::divergent, summary(found));
        } else {
            check_solved(found, real(row.value), digits, table_digits);
        }
    }
}

bool mentions(const std::string& text, const std::string& words) { return text.find(words) != std::string::npos; }

const formula::problem singular_end{"exp(-x)/sqrt(x)", "0", "1"};
real singular_end_to(const real& x) { return sqrt(pi) * erf_of(sqrt(x)); }

void check_antiderivative(const formula::problem& integral, const std::vector<std::string>& points,
                          real (*exact)(const real&)) {
    const std::vector<formula::result> found = formula::antiderivative(integral, points, {.digits = 40});
    BOOST_TEST_REQUIRE(found.size() == points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        BOOST_TEST_INFO_SCOPE(integral.integrand << " from " << integral.lower << " to " << points[i]);
        check_solved(found[i], exact(real(points[i])), 40);
    }
}

}  // namespace

BOOST_AUTO_TEST_CASE(solves_the_papers_integrals) { check_table("paper.tsv", reliable_digits, 30, false); }
BOOST_AUTO_TEST_CASE(solves_the_open_integrals) { check_table("open.tsv", 100, 30, false); }
BOOST_AUTO_TEST_CASE(solves_integrals_of_every_kind) { check_table("kinds.tsv", 60, 30, false); }
BOOST_AUTO_TEST_CASE(solves_integrals_from_the_field) { check_table("field.tsv", 59, 20, true); }
BOOST_AUTO_TEST_CASE(proves_integrals_of_special_functions) { check_table("special.tsv", 59, 20, true); }
BOOST_AUTO_TEST_CASE(solves_multiple_integrals) { check_table("multiple.tsv", 59, 15, false); }
BOOST_AUTO_TEST_CASE(proves_the_papers_integrals) { check_table("paper.tsv", reliable_digits, 300, true); }

BOOST_AUTO_TEST_CASE(traps_draw_no_false_claim) {
    const std::string beyond_the_methods = "trap-12 trap-13 trap-22 trap-34";  // these would run to the time limit
    for (const table_row& row : read_table("traps.tsv")) {
        const bool may_be_refused = mentions(beyond_the_methods, row.id);
        const formula::result found =
            formula::integrate(row.integral, {.digits = 10, .timeout_seconds = may_be_refused ? 0.3 : 900});
        BOOST_TEST_INFO_SCOPE(row.id << ": " << summary(found));
        BOOST_TEST((may_be_refused || found.status != status::not_converged));
        if (row.value == "divergent" || row.value == "undefined") {
            BOOST_TEST(
                (to_string(found.status) == row.value || (found.status == status::not_converged && !found.error)));
        } else {
            check_honest(found, real(row.value), 59);
        }
    }
}

BOOST_AUTO_TEST_CASE(divergence_is_placed) {
    const std::pair<formula::problem, std::string> cases[] = {
        {{"1/(x-1/3)", "0", "1"}, "x = 1/3"},        {{"tan(x)", "0", "2"}, "x = pi/2"},
        {{"1/(x^2-2)", "2", "0"}, "x = 1.41421356"}, {{"1/(1-t)", "0", "1", "t"}, "t = 1"},
        {{"1/x", "1", "inf"}, "infinity"},           {{"exp(-x)", "-inf", "0"}, "infinity"}};
    for (const auto& [integral, place] : cases) {
        const formula::result found = formula::integrate(integral, {.prove = true});
        BOOST_TEST_INFO_SCOPE(integral.integrand << ": " << summary(found));
        BOOST_TEST(found.status == status::divergent);
        BOOST_TEST((found.proved && !found.value));
        BOOST_TEST(mentions(found.message, place));
    }
}

BOOST_AUTO_TEST_CASE(an_undefined_part_is_placed_and_explained) {
    const struct {
        formula::problem integral;
        double from, to;
        const char* reason;
    } cases[] = {{{"sqrt(1-x)", "0", "2"}, 1, 2, "root"},
                 {{"log(x-0.25)", "0", "1"}, 0, 0.25, "logarithm"},
                 {{"asin(x)", "0", "2"}, 1, 2, "asin"},
                 {{"sqrt((x-0.3)^2-1e-12)", "0", "1"}, 0.299999, 0.300001, "root"},
                 {{"exp(-x)*sqrt(1e6-x)", "0", "inf"}, 1e6, HUGE_VAL, "root"},
                 {{"0*log(x)", "-1", "1"}, -1, 0, "logarithm"}};
    for (const auto& [integral, from, to, reason] : cases) {
        const formula::result found = formula::integrate(integral);
        BOOST_TEST_INFO_SCOPE(integral.integrand << ": " << summary(found));
        BOOST_TEST((found.status == status::undefined && !found.value));
        BOOST_TEST(mentions(found.message, reason));
        BOOST_TEST_REQUIRE(mentions(found.message, "x = "));
        const double place = std::stod(found.message.substr(found.message.find("x = ") + 4));
        BOOST_TEST((from < place && place < to));
    }
}

BOOST_AUTO_TEST_CASE(a_tiny_constant_is_not_taken_for_zero) {
    const real tiny = through_mpfr(mpfr_erfc, 50);
    check_solved(formula::integrate({"1/(x+1-erf(50))", "0", "1"}), log(1 + 1 / tiny), 30);
    check_solved(formula::integrate({"1/(x+2-erfc(-50))", "0", "1"}), log(1 + 1 / tiny), 30);
    check_solved(formula::integrate({"1", "erf(50)", "1"}), tiny, 30);
    check_solved(formula::integrate({"1/(x+zeta(5000)-1)", "0", "1"}), 5000 * log(real(2)), 30);
}

BOOST_AUTO_TEST_CASE(a_power_of_minus_one_alternates_in_a_tail) {
    check_solved(formula::integrate({"(-1)^floor(x)/x", "1", "inf"}), log(2 / pi), 30);
}

BOOST_AUTO_TEST_CASE(a_faint_fault_decides_the_verdict) {
    const std::pair<formula::problem, status> cases[] = {
        {{"1/sqrt(x+erf(40)-1)", "0", "1"}, status::undefined},
        {{"floor(x)/floor(2*x)", "0", "2"}, status::undefined},
        {{"floor(x)*log(x-0.3)", "0", "1"}, status::undefined},
        {{"max(x,0)/max(x,0)", "-1", "1"}, status::undefined},
        {{"gamma(floor(x))", "0", "2"}, status::undefined},
        {{"sign((log2(8)-3)^2*x)", "0", "1"}, status::zero},
        {{"1", "0", "sin(exp(10^6))"}, status::not_converged},
        {{"sin(9^9^9*x)", "0", "1"}, status::not_converged},
        {{"log(x)-log(x)", "-1e-3", "1"}, status::undefined},
        {{"sqrt(exp(-x)-1e-1000)/sqrt(exp(-x)-1e-1000)*exp(-x)", "0", "inf"}, status::undefined},
        {{"(x-floor(x)-0.5+1e-20)/x", "1", "inf"}, status::divergent},
        {{"(abs(sin(x))-0.6366197723675813)/x", "1", "inf"}, status::divergent}};
    for (const auto& [integral, verdict] : cases) {
        const formula::result found = formula::integrate(integral, {.digits = 10});
        BOOST_TEST(found.status == verdict, integral.integrand << ": " << summary(found));
    }
}

BOOST_AUTO_TEST_CASE(a_faint_divergence_gets_no_value_with_an_error) {
    for (const char* integrand : {"ellipk(-x)/x^1.5+1e-60/x", "digamma(x+1)-log(x)-0.4999999999999999999/x"}) {
        std::atomic<bool> cancel = false;
        const auto stop_when_far = [&](const formula::progress& now) { cancel = now.probes > 6000; };
        const formula::result found = formula::integrate(
            {integrand, "1", "inf"}, {.digits = 10, .cancel = &cancel, .on_progress = stop_when_far});
        BOOST_TEST(!found.error, integrand << ": " << summary(found));
    }
}

BOOST_AUTO_TEST_CASE(factors_keep_the_evaluations_few) {
    const std::tuple<formula::problem, int, std::size_t> cases[] = {{singular_end, 100, 140},
                                                                    {singular_end, 1000, 1100},
                                                                    {{"exp(-x)*x^(sqrt(2)-2)", "0", "1"}, 100, 140},
                                                                    {{"exp(-x)*log(x)/sqrt(x)", "0", "1"}, 100, 140},
                                                                    {{"exp(-x)/sqrt(3-x)", "2", "3"}, 100, 140},
                                                                    {{"exp(x)/(x^2+1e-4)", "-1", "1"}, 100, 200},
                                                                    {{"exp(x)/(x^2+1e-24)", "-1", "1"}, 100, 200},
                                                                    {{"exp(-x^2)/x", "1e-400", "1"}, 100, 200},
                                                                    {{"exp(x)*cos(1e30*x)", "0", "1"}, 100, 200}};
    for (const auto& [integral, digits, most] : cases) {
        const formula::result found = formula::integrate(integral, {.digits = digits});
        BOOST_TEST_INFO_SCOPE(integral.integrand << " to " << digits << " digits");
        BOOST_TEST(found.status == status::converged);
        BOOST_TEST(found.evaluations <= most);
    }
}

BOOST_AUTO_TEST_CASE(digits_do_not_depend_on_the_threads) {
    const formula::result one = formula::integrate(singular_end, {.digits = 3000, .threads = 1});
    const formula::result two = formula::integrate(singular_end, {.digits = 3000, .threads = 2});
    BOOST_TEST(one.digits == 3000);
    BOOST_TEST((one.value == two.value && one.error == two.error));
    BOOST_TEST(static_cast<bool>(abs(real(two.value.value_or("0")) - singular_end_to(1)) < ten_to(-reliable_digits)));
}

BOOST_AUTO_TEST_CASE(the_limit_on_evaluations_holds) {
    const formula::problem sampled{"exp(sin(x))*cos(x)", "0", "1"};  // no recurrence gives it without samples
    for (const std::size_t most : {1, 5, 30, 60}) {
        const formula::result found = formula::integrate(sampled, {.digits = 200, .max_evaluations = most});
        BOOST_TEST(found.status == status::not_converged);
        BOOST_TEST(found.evaluations <= most);
        BOOST_TEST(mentions(found.message, "--max-evaluations"));
        if (most >= 30) BOOST_TEST(found.digits >= 15);
        check_honest(found, exp(sin(real(1))) - 1);
    }
}

BOOST_AUTO_TEST_CASE(a_cancelled_call_stops_honestly) {
    const std::atomic<bool> cancel = true;
    const formula::result found = formula::integrate(singular_end, {.digits = 300, .cancel = &cancel});
    BOOST_TEST(found.status == status::not_converged);
    BOOST_TEST(found.evaluations == 0U);
    check_honest(found, singular_end_to(1));
}

BOOST_AUTO_TEST_CASE(narrow_types_deliver_most_of_their_digits) {
    const std::pair<formula::scalar_type, int> types[] = {
        {formula::scalar_type::float64, 13},
#ifdef ANTIQUAD_HAS_FLOAT128
        {formula::scalar_type::float128, 30},
#endif
    };
    for (const auto& [type, digits] : types) {
        check_solved(formula::integrate(singular_end, {.type = type}), singular_end_to(1), digits);
        for (const table_row& row : read_table("paper.tsv")) {
            BOOST_TEST_INFO_SCOPE(row.id);
            check_solved(formula::integrate(row.integral, {.type = type}), real(row.value), digits - 2);
        }
        const formula::result huge = formula::integrate({"exp(x)", "0", "20000"}, {.type = type});
        BOOST_TEST(huge.status == status::not_converged);
        check_honest(huge, exp(real(20000)) - 1);
    }
}

BOOST_AUTO_TEST_CASE(antiderivatives_match_closed_forms) {
    check_antiderivative(singular_end, {"1", "0", "1e-50", "0.3", "0.3", "0.999"}, singular_end_to);
    check_antiderivative({singular_end.integrand, "0", "inf"}, {"0.5", "7", "1000", "inf"}, singular_end_to);
    check_antiderivative({singular_end.integrand, "2", "0"}, {"0", "1.5", "1e-9"},
                         [](const real& x) { return singular_end_to(x) - singular_end_to(2); });
    check_antiderivative({"1/sqrt(1-x^2)", "-1", "1"}, {"-0.99999999999999999999", "0", "0.7", "1"},
                         [](const real& x) { return acos(-x); });
    check_antiderivative({"1/(1+x^2)", "-inf", "inf"}, {"-1e20", "-1", "0", "1e6", "inf"},
                         [](const real& x) { return atan(x) + pi / 2; });
    check_antiderivative({"exp(-x)", "inf", "0"}, {"500", "3", "0"}, [](const real& x) { return -exp(-x); });
    check_antiderivative({"abs(x)*cos(1e6*x^2)", "-1", "1"}, {"-0.5", "0", "0.25"},
                         [](const real& x) { return (sin(real(1000000)) + sin(1000000 * x * abs(x))) / 2000000; });
}

BOOST_AUTO_TEST_CASE(an_antiderivative_exists_up_to_a_divergence) {
    const std::vector<formula::result> found =
        formula::antiderivative({"1/(1-x)", "0", "2"}, {"1.5", "0.5", "1", "0.999"});
    BOOST_TEST_REQUIRE(found.size() == 4U);
    BOOST_TEST(found[0].status == status::divergent);
    check_solved(found[1], log(real(2)), 30);
    BOOST_TEST(found[2].status == status::divergent);
    check_solved(found[3], log(real(1000)), 30);
}

BOOST_AUTO_TEST_CASE(the_explanation_names_what_was_found) {
    BOOST_TEST(formula::integrate(singular_end).explanation.empty());
    const std::pair<formula::problem, std::vector<std::string>> cases[] = {
        {singular_end, {"[0, 1]", "t^(-0.5)", "x = 0", "n = "}},
        {{"abs(x-1/3)*exp(x)/(x^2+1e-8)", "-1", "1"}, {"1/3", "poles", "0.0001i"}}};
    for (const auto& [integral, findings] : cases) {
        std::string text;
        for (const std::string& line : formula::integrate(integral, {.explain = true}).explanation) text += line + "\n";
        for (const std::string& finding : findings) BOOST_TEST(mentions(text, finding), finding << " in " << text);
    }
}
