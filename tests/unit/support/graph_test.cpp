#include "support/graph.h"

#include <gtest/gtest.h>

namespace lazuli {
namespace {

using Graph = std::vector<std::vector<uint32_t>>;

TEST(Graph, PutsDependenciesFirst) {
    EXPECT_EQ(stronglyConnectedComponents({{3}, {2, 4}, {3}, {1}, {4}, {}}), (Graph{{4}, {1, 2, 3}, {0}, {5}}));
}

TEST(Graph, FollowsALongPathWithoutRecursing) {
    Graph ring(1'000'000);
    for (uint32_t node = 0; node < ring.size(); ++node)
        ring[node] = {static_cast<uint32_t>((node + 1) % ring.size())};
    EXPECT_EQ(stronglyConnectedComponents(ring).size(), 1U);
}

} // namespace
} // namespace lazuli
