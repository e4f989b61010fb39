// The extension antiquad._engine: text in, dictionaries of text out. The package around it makes numbers of those.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "driver/options.hpp"
#include "driver/trusted_digits.hpp"
#include "functions/catalogue.hpp"
#include "python/sampling.hpp"
#include "research/grade.hpp"
#include "research/grid.hpp"
#include "research/study.hpp"
#include "syntax/parser.hpp"

namespace antiquad::python {
namespace {

namespace py = pybind11;
using namespace py::literals;
using texts = std::vector<std::string>;

template <std::movable Value>
void take(const py::dict& given, const char* key, Value& target) {
    if (given.contains(key)) target = given[key].cast<Value>();
}

template <std::regular Value>
Value chosen(const std::string& word, const char* option,
             std::initializer_list<std::pair<const char*, Value>> choices) {
    std::string list;
    for (const auto& [name, value] : choices) {
        if (word == name) return value;
        list.append(list.empty() ? "" : ", ").append(name);
    }
    throw py::value_error(std::string(option) + " must be one of " + list + "; not '" + word + "'");
}

formula::method method_named(const std::string& word) {
    using enum formula::method;
    return chosen<formula::method>(word, "method",
                                   {{"auto", automatic}, {"collocation", collocation}, {"gauss", gauss}, {"de", de}});
}

formula::scalar_type type_named(const std::string& word) {
    using enum formula::scalar_type;
    return chosen<formula::scalar_type>(word, "type", {{"mpfr", mpfr}, {"float128", float128}, {"double", float64}});
}

formula::problem problem_of(const py::dict& given) {
    formula::problem integral;
    take(given, "integrand", integral.integrand);
    take(given, "lower", integral.lower);
    take(given, "upper", integral.upper);
    take(given, "var", integral.variable);
    take(given, "breaks", integral.break_points);
    take(given, "via", integral.via);
    take(given, "complex", integral.is_complex);
    for (const auto& [name, text] : given["let"].cast<py::dict>())
        integral.parameters.push_back({name.cast<std::string>(), text.cast<std::string>()});
    return integral;
}

formula::options options_of(const py::dict& given) {
    formula::options settings;
    take(given, "digits", settings.digits);
    take(given, "n", settings.order);
    take(given, "factor", settings.factor);
    take(given, "de_range", settings.de_range);
    take(given, "prove", settings.prove);
    take(given, "require_proof", settings.require_proof);
    take(given, "explain", settings.explain);
    take(given, "threads", settings.threads);
    take(given, "timeout", settings.timeout_seconds);
    take(given, "max_evaluations", settings.max_evaluations);
    if (given.contains("type")) settings.type = type_named(given["type"].cast<std::string>());
    if (given.contains("method")) settings.method = method_named(given["method"].cast<std::string>());
    if (given.contains("principal_value")) settings.sense = formula::sense::principal_value;
    if (given.contains("finite_part")) settings.sense = formula::sense::finite_part;
    return settings;
}

/// Runs `work` without the interpreter's lock. Whenever it reports progress, Python's signal handlers get their turn;
/// if one raises, as that of Ctrl-C does, the work is cancelled and the exception is passed on.
template <std::invocable<const formula::problem&, const formula::options&> Work>
auto unlocked(const py::dict& given, const Work& work) {
    const formula::problem integral = problem_of(given);
    formula::options settings = options_of(given);
    std::atomic<bool> interrupted = false;
    settings.cancel = &interrupted;
    settings.on_progress = [&](const formula::progress&) {
        const py::gil_scoped_acquire lock;
        if (!interrupted && PyErr_CheckSignals() != 0) interrupted = true;
    };
    auto found = [&] {
        const py::gil_scoped_release unlock;
        return work(integral, settings);
    }();
    if (interrupted) throw py::error_already_set();
    return found;
}

py::dict as_dict(const formula::result& answer) {
    if (answer.status == status::invalid) throw py::value_error(answer.message);
    return py::dict("status"_a = to_string(answer.status), "value"_a = answer.value, "imag"_a = answer.imag,
                    "error"_a = answer.error, "text"_a = detail::trusted_digits(answer), "digits"_a = answer.digits,
                    "proved"_a = answer.proved, "evaluations"_a = answer.evaluations, "probes"_a = answer.probes,
                    "method"_a = answer.method, "message"_a = answer.message, "explanation"_a = answer.explanation,
                    "seconds"_a = answer.seconds);
}

py::dict integrate(const py::dict& given) {
    return as_dict(unlocked(
        given, [](const auto& integral, const auto& settings) { return formula::integrate(integral, settings); }));
}

py::list antiderivative(const py::dict& given, const texts& points) {
    py::list found;
    const auto work = [&](const auto& integral, const auto& settings) {
        return formula::antiderivative(integral, points, settings);
    };
    for (const formula::result& answer : unlocked(given, work)) found.append(as_dict(answer));
    return found;
}

py::dict check(const py::dict& given, const std::optional<std::string>& value, const std::string& tolerance) {
    const detail::grade graded = unlocked(given, [&](const auto& integral, const auto& settings) {
        const std::optional<std::string> claimed = value ? value : detail::stated_value(integral);
        if (!claimed) throw detail::invalid_input("a value is needed, unless the integral is written as an equation");
        return detail::grade_claim(integral, {*claimed, tolerance}, settings);
    });
    return py::dict("reference"_a = as_dict(graded.reference), "within_tolerance"_a = graded.within_tolerance,
                    "relative_error"_a = graded.relative_error, "correct_digits"_a = graded.correct_digits,
                    "ulps"_a = graded.ulps, "reference_with_double_inputs"_a = graded.reference_with_double_inputs,
                    "explained_by_double_inputs"_a = graded.explained_by_double_inputs, "message"_a = graded.message);
}

py::dict study(const py::dict& given, const texts& methods, const std::vector<int>& orders,
               const std::optional<std::string>& reference) {
    detail::order_request request{{}, {options_of(given).type}, orders, reference};
    for (const std::string& word : methods) request.methods.push_back(method_named(word));
    const detail::order_study found = unlocked(given, [&](const auto& integral, const auto& settings) {
        return detail::study_orders(integral, settings, request);
    });
    py::list curves;
    for (const detail::order_curve& curve : found.curves) {
        py::list points;
        for (const detail::order_point& point : curve.points)
            points.append(py::make_tuple(point.order, point.evaluations, point.value, point.log10_error));
        curves.append(py::dict("name"_a = curve.method, "points"_a = points, "model"_a = to_string(curve.law.model),
                               "rate"_a = curve.law.rate));
    }
    return py::dict("reference"_a = as_dict(found.outcome), "methods"_a = curves);
}

py::tuple sample(const py::function& f, const binary_number& lower, const binary_number& upper, int working_digits,
                 std::optional<int> digits, std::size_t max_evaluations, bool is_complex) {
    const auto parts = [&](const binary_number& x) {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        return f(x).cast<std::vector<binary_number>>();
    };
    const sampling_result found =
        integrate_samples(parts, {lower, upper, working_digits, digits, max_evaluations, is_complex});
    return py::make_tuple(found.value, found.error, to_string(found.status), found.message);
}

py::list functions() {
    py::list found;
    for (const detail::function_family& family : detail::catalogue()) {
        for (const detail::function_record* each : family.members) {
            if (!each->help.empty()) found.append(py::make_tuple(each->name(), each->arguments, each->help));
        }
    }
    return found;
}

}  // namespace

PYBIND11_MODULE(_engine, module) {
    py::register_exception<detail::invalid_input>(module, "InvalidInput", PyExc_ValueError);
    module.def("integrate", integrate).def("antiderivative", antiderivative).def("check", check).def("study", study);
    module.def("sample", sample).def("functions", functions);
    module.def("lone_free_name", [](const py::dict& given) { return detail::lone_free_name(problem_of(given)); });
    module.def("grid", [](const py::dict& given, int count) { return detail::grid_points(problem_of(given), count); });
}

}  // namespace antiquad::python
