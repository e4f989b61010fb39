#pragma once

#include <deque>
#include <vector>

#include "bounds/segment.hpp"

namespace antiquad::detail {

struct accuracy_goal {
    /// The tolerance is `absolute` if given, and otherwise so many bits below the estimated integral of |f|.
    long relative_bits = 0;
    std::optional<magnitude> absolute = {};
    bool is_probe = false;  ///< Whether its samples count as probes.
    bool measures_variation = false;
};

/// The pieces found so far, and the segments that are left. Together they always make up the whole integral.
class plan {
public:
    plan(std::vector<segment> first, context& shared);

    /// Examines segments, the one with the largest bound first, until those left add up to half the tolerance.
    /// Returns false if `quota` examinations did not get there.
    bool refine(const accuracy_goal& goal, std::size_t quota);

    magnitude tolerance(const accuracy_goal& goal) const;
    /// An estimate of the integral of |f| over the pieces.
    const magnitude& size() const { return size_; }
    const std::deque<piece>& pieces() const { return pieces_; }

    struct waiting {
        segment part;
        std::size_t serial;
    };
    /// A heap: the first is the next to be examined.
    const std::vector<waiting>& left() const { return left_; }

private:
    void push(segment part);
    std::size_t choose(const magnitude& share);

    context& shared_;
    std::deque<piece> pieces_;
    std::vector<waiting> left_;
    std::size_t serial_ = 0;
    magnitude size_;
    int detours_ = 0;
};

}  // namespace antiquad::detail
