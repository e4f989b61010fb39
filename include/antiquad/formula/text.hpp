#pragma once
// Integrals given as text: the part of <antiquad/formula.hpp> that needs no Boost.

#include <antiquad/status.hpp>

#include <atomic>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace antiquad::formula {

/// A name that stands for a formula. It may use the parameters listed before it.
struct parameter {
    std::string name;
    std::string formula;
};

/// The integral of `integrand` from `lower` to `upper`. Each is a formula; a limit may be "inf" or "-inf".
/// With no limits, `integrand` is the whole integral, in LaTeX or as another system writes it: "int(t^2, t=0..1)".
struct problem {
    std::string integrand;
    std::string lower = {};
    std::string upper = {};
    std::string variable = "x";
    std::vector<parameter> parameters = {};
    std::vector<std::string> break_points = {};
    std::vector<std::string> via = {};  ///< Corners of a complex path from `lower` to `upper`, in order.
    bool is_complex = false;            ///< Complex rules, even if nothing in the problem holds i.
};

enum class scalar_type { mpfr, float128, float64 };
enum class method { automatic, collocation, gauss, de };

/// What an integral with singular points means.
enum class sense { ordinary, principal_value, finite_part };

/// How far a running integration has come.
struct progress {
    std::size_t evaluations = 0;
    std::size_t probes = 0;
    double seconds = 0;
    std::optional<std::string> value = {};  ///< The best so far, as in `result`, if the method has one.
    std::optional<std::string> error = {};
    int digits = 0;
    std::optional<std::string> imag = {};
    std::optional<double> fraction = {};  ///< The share of the work planned so far that is done, if there is a plan.
};

struct options {
    std::optional<int> digits = {};  ///< Significant digits. Default: 30, or as many as a narrower type delivers.
    scalar_type type = scalar_type::mpfr;
    formula::method method = method::automatic;
    std::optional<int> order = {};             ///< One fixed order; no accuracy is claimed.
    std::optional<std::string> factor = {};    ///< Dense collocation with F = factor * phi.
    std::optional<std::string> de_range = {};  ///< DE nodes span [-U, U].
    bool prove = false;                        ///< Look for a rigorous error bound.
    bool explain = false;                      ///< Fill result::explanation.
    int threads = 1;                           ///< The digits do not depend on it.
    std::optional<double> timeout_seconds = {};
    std::optional<std::size_t> max_evaluations = {};
    const std::atomic<bool>* cancel = nullptr;              ///< Once true, acts as a timeout.
    std::function<void(const progress&)> on_progress = {};  ///< Called on the caller's thread, now and then.
    bool require_proof = false;                             ///< An error that is only estimated is not_converged.
    formula::sense sense = sense::ordinary;
};

struct result {
    antiquad::status status = antiquad::status::invalid;
    std::optional<std::string> value;      ///< In decimal.
    std::optional<std::string> error;      ///< No smaller than the distance from `value`, as written, to the integral.
    int digits = 0;                        ///< Leading digits of `value` that are right to one unit in the last place.
    bool proved = false;                   ///< `error`, or the verdict `divergent`, is rigorous.
    std::size_t evaluations = 0;           ///< Samples at working precision.
    std::size_t probes = 0;                ///< Low-precision evaluations made by the analysis.
    std::string method;                    ///< What was used.
    std::string message;                   ///< Why it stopped, and what to try.
    std::vector<std::string> explanation;  ///< The plan in words, a line each.
    double seconds = 0;                    ///< Wall time from parsing to the result.
    double sampling_seconds = 0;           ///< The part of it spent on `evaluations`; 0 for a named method.
    std::optional<std::string> imag;       ///< Of a complex integral. `value` is then the real part.
};

/// Bad input gives status::invalid and a message, not an exception. Safe to call from several threads at once.
result integrate(const problem& integral, const options& settings = {});

/// The integral from `integral.lower` to each of `points`, which are formulas within the interval, from one solve.
/// The counts and times in each result are those of the whole call, and the first holds the explanation.
/// Bad input gives one result, status::invalid.
std::vector<result> antiderivative(const problem& integral, const std::vector<std::string>& points,
                                   const options& settings = {});

}  // namespace antiquad::formula
