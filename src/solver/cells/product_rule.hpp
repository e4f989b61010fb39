#pragma once
// Integrates a proved cell by a product of rules in one variable.

#include "bounds/cells/polyellipse.hpp"

namespace antiquad::detail {

/// The nodes in each variable that the tolerance calls for.
std::vector<std::size_t> node_counts(const proved_cell& part, const magnitude& tolerance);

/// A ball that holds the integral, of a radius about the tolerance. Samples count as probes or as evaluations.
ball integrate_cell(const proved_cell& part, const magnitude& tolerance, bool is_probe, context& shared);

}  // namespace antiquad::detail
