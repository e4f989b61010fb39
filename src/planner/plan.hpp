#pragma once

#include "bounds/segment.hpp"
#include "planner/worklist.hpp"

namespace antiquad::detail {

/// The plan of an integral in one variable.
class plan final : public worklist<segment, piece> {
public:
    plan(std::vector<segment> first, context& shared) : worklist(shared) { add(std::move(first)); }

private:
    examination examine(const segment& part, const magnitude& tolerance, const magnitude& share) override;
    std::size_t choose(const magnitude& share) override;

    int detours_ = 0;
};

}  // namespace antiquad::detail
