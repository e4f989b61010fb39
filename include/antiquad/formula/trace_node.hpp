#pragma once
// What a traced callable hands to the compiled library.

#include <antiquad/formula/text.hpp>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace antiquad::detail {

/// One step of a traced formula.
struct trace_node {
    enum class kind : std::uint8_t { number, variable, call };
    using link = std::shared_ptr<trace_node>;

    /// Without recursion, as a loop may have made a long chain.
    ~trace_node();

    kind what;
    std::string text;  ///< The number as a literal without a sign, or the name of the function or operator.
    std::vector<link> operands = {};
};

trace_node::link make_trace(trace_node::kind what, std::string text, std::vector<trace_node::link> operands = {});

/// `whole` is the call integral(variable, integrand, lower limit, upper limit).
formula::result integrate_trace(const trace_node& whole, const formula::options& settings);

}  // namespace antiquad::detail
