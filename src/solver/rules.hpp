#pragma once
// Nodes and weights on [-1, 1], with rigorous radii. Recent tables are kept, and any thread may ask for them.
// A table has at least the bits asked for, and is the same whether or not it was kept.

#include <functional>
#include <memory>
#include <vector>

#include "balls/lanes.hpp"

namespace antiquad::detail {

/// In lanes, node j is lane j % 16 of entry j / 16. The last entry is filled up with the last node.
template <std::movable Number>
struct node_table {
    std::size_t count;
    std::vector<Number> nodes;
    std::vector<Number> weights = {};
};

/// The n roots of T_n, in falling order, without weights.
std::shared_ptr<const node_table<lanes>> chebyshev_nodes_in_lanes(std::size_t n, long bits);

/// Fejer's second rule, on the n - 1 nodes cos(k pi / n) for an even n. Its weights are positive, and it is exact below
/// the degree n.
std::shared_ptr<const node_table<lanes>> fejer_rule_in_lanes(std::size_t n, long bits);

/// The Gauss-Legendre rule on n nodes, in falling order. It is exact below the degree 2n.
/// `poll` is called between nodes, and may throw.
std::shared_ptr<const node_table<ball>> gauss_rule_in_balls(std::size_t n, long bits,
                                                            const std::function<void()>& poll);

}  // namespace antiquad::detail
