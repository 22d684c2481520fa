#pragma once

#include <cstdint>
#include <vector>

namespace lazuli {

// `edges[n]` lists the nodes that node n depends on. Each component comes after those that it depends on, and holds
// its nodes in ascending order. This is Tarjan's algorithm ("Depth-First Search and Linear Graph Algorithms"), with
// an explicit stack.
std::vector<std::vector<uint32_t>> stronglyConnectedComponents(const std::vector<std::vector<uint32_t>>& edges);

} // namespace lazuli
