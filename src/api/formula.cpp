#include <antiquad/formula/text.hpp>

#include <chrono>
#include <new>

#include "driver/automatic.hpp"
#include "driver/options.hpp"
#include "research/named_method.hpp"
#include "syntax/parser.hpp"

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

}  // namespace

result integrate(const problem& integral, const options& settings) {
    std::vector<result> results = timed([&]() -> std::vector<result> {
        detail::check_options(settings);
        const detail::parsed_problem parsed = detail::parse_problem(integral);
        if (!detail::names_a_method(settings)) return {detail::integrate_automatically(parsed, settings)};
        if (parsed.is_complex || settings.sense != sense::ordinary) {
            throw detail::invalid_input(
                "complex integrals, principal values and finite parts need the automatic method; leave out -n, "
                "--factor and --method");
        }
        return {detail::integrate_with_method(integral, parsed, settings)};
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
        return detail::tabulate_automatically(parsed, places, settings);
    });
}

}  // namespace antiquad::formula
