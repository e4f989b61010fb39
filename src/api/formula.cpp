#include <antiquad/formula/text.hpp>

#include <chrono>
#include <new>

#include "driver/automatic.hpp"
#include "driver/options.hpp"
#include "research/named_method.hpp"
#include "syntax/parser.hpp"
#include "syntax/trace.hpp"
#include "syntax/tree.hpp"

namespace antiquad::formula {
namespace {

/// Times `work`, and turns its refusal into one result.
std::vector<result> timed(const std::function<std::vector<result>()>& work) {
    const auto start = std::chrono::steady_clock::now();
    std::vector<result> results;
    try {
        results = work();
    } catch (const detail::invalid_input& refusal) {
        results.emplace_back().message = refusal.what();
    } catch (const std::bad_alloc&) {
        results.emplace_back().status = status::not_converged;
        results.back().message = "out of memory; ask for fewer digits or a lower order";
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    for (result& each : results) each.seconds = elapsed.count();
    return results;
}

/// `text` gives the names that a factor may use.
result integrate_parsed(const problem& text, const detail::parsed_problem& parsed, const options& settings) {
    const bool is_automatic = !detail::names_a_method(settings);
    if (!is_automatic && (parsed.is_complex || settings.sense != sense::ordinary)) {
        throw detail::invalid_input(
            "complex integrals, principal values and finite parts need the automatic method; leave out -n, "
            "--factor and --method");
    }
    result answer = is_automatic ? detail::integrate_automatically(parsed, settings)
                                 : detail::integrate_with_method(text, parsed, settings);
    if (settings.explain) answer.explanation.insert(answer.explanation.begin(), detail::reading_of(parsed));
    return answer;
}

}  // namespace

result integrate(const problem& integral, const options& settings) {
    std::vector<result> results = timed([&]() -> std::vector<result> {
        detail::check_options(settings);
        return {integrate_parsed(integral, detail::parse_problem(integral), settings)};
    });
    return std::move(results.front());
}

std::vector<result> antiderivative(const problem& integral, const std::vector<std::string>& points,
                                   const options& settings) {
    return timed([&] {
        detail::check_options(settings);
        if (detail::names_a_method(settings)) {
            throw detail::invalid_input(
                "an antiderivative comes from the automatic method; leave out -n, --factor and --method");
        }
        const detail::parsed_problem parsed = detail::parse_problem(integral);
        if (points.empty()) throw detail::invalid_input("there are no points at which to give the antiderivative");
        std::vector<detail::syntax_tree> places;
        places.reserve(points.size());
        for (const std::string& point : points) {
            places.push_back(detail::parse_limit(point, integral, "point " + std::to_string(places.size() + 1)));
        }
        std::vector<result> table = detail::tabulate_automatically(parsed, places, settings);
        if (settings.explain) table[0].explanation.insert(table[0].explanation.begin(), detail::reading_of(parsed));
        return table;
    });
}

}  // namespace antiquad::formula

antiquad::formula::result antiquad::detail::integrate_trace(const trace_node& whole, const formula::options& settings) {
    std::vector<formula::result> results = formula::timed([&]() -> std::vector<formula::result> {
        check_options(settings);
        return {formula::integrate_parsed({}, parse_trace(whole), settings)};
    });
    return std::move(results.front());
}
