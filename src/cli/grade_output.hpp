#pragma once
// What `check` and `batch` share.

#include "cli/command.hpp"
#include "cli/json.hpp"
#include "research/grade.hpp"

namespace antiquad::cli {

inline option tolerance_option() {
    return {"--tolerance", "T", "The largest relative error that passes; by default 1e-13"};
}

inline std::string read_tolerance(const arguments& given) {
    std::string tolerance = given.text("--tolerance").value_or(detail::claim{}.tolerance);
    detail::parse_tolerance(tolerance);  // so that a bad one is refused before any work
    return tolerance;
}

inline std::optional<std::string> reference_value(const detail::grade& graded) {
    return graded.reference.status == status::not_converged ? std::nullopt : graded.reference.value;
}

/// `object` with the keys of a grade added.
inline json grade_json(const detail::grade& graded, json object) {
    object.set("reference", reference_value(graded));
    if (graded.reference.imag)
        object.set("reference_imag", reference_value(graded) ? graded.reference.imag : std::nullopt);
    object.set("relative_error", graded.relative_error).set("correct_digits", graded.correct_digits);
    object.set("ulps", graded.ulps).set("within_tolerance", graded.within_tolerance);
    object.set("reference_with_double_inputs", graded.reference_with_double_inputs);
    return object.set("explained_by_double_inputs", graded.explained_by_double_inputs);
}

}  // namespace antiquad::cli
