#pragma once
// Integrals of a function that can only be sampled. Numbers cross as text in hexadecimal, which is exact and quick.

#include <antiquad/status.hpp>

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace antiquad::python {

/// mantissa * 2^exponent. The mantissa is a signed hexadecimal integer, or else nan, inf or -inf.
using binary_number = std::pair<std::string, long>;

struct sampling_request {
    binary_number lower, upper;
    int working_digits;
    std::optional<int> digits;  ///< By default as many as the working precision allows.
    std::size_t max_evaluations;
    bool is_complex;
};

struct sampling_result {
    std::vector<binary_number> value;  ///< The real part, and the imaginary part of a complex one.
    binary_number error;
    antiquad::status status;
    std::string message;
};

/// Gives the parts of f at x. Beside a finite limit, x has as many more bits as its distance from that limit needs.
using sampled_function = std::function<std::vector<binary_number>(const binary_number& x)>;

/// An exception from f passes through.
sampling_result integrate_samples(const sampled_function& f, const sampling_request& request);

}  // namespace antiquad::python
