#pragma once
// The loop that plans every integral, on a line or on a region: examine the part with the largest bound.

#include <algorithm>
#include <deque>
#include <optional>
#include <vector>

#include "bounds/context.hpp"

namespace antiquad::detail {

struct accuracy_goal {
    /// The tolerance is `absolute` if given, and otherwise so many bits below the estimated integral of |f|.
    long relative_bits = 0;
    std::optional<magnitude> absolute = {};
    bool is_probe = false;  ///< Whether its samples count as probes.
    bool measures_variation = false;
};

template <class Part>
concept bounded_part = std::same_as<decltype(Part::bound), magnitude>;
template <class Piece>
concept sized_piece = requires(const Piece& proved) {
    { proved.size() } -> std::convertible_to<magnitude>;
};

/// The pieces proved so far, and the parts that are left. Together they always make up the whole integral.
template <bounded_part Part, sized_piece Piece>
class worklist {
public:
    struct waiting {
        Part part;
        std::size_t serial;
        /// Less urgent. Among equal bounds the older goes first, so that no endless difficulty starves the rest.
        bool operator<(const waiting& other) const {
            return part.bound != other.part.bound ? part.bound < other.part.bound : serial > other.serial;
        }
    };

    /// Examines parts until those left add up to half the tolerance. Returns false if `quota` examinations did not get
    /// there. Throws limit_reached and no_integral.
    bool refine(const accuracy_goal& goal, std::size_t quota) {
        constexpr std::size_t most_parts = 400'000;
        constexpr std::size_t most_nodes = 2'000'000;
        for (; !left_.empty(); --quota) {
            const magnitude allowed = tolerance(goal);
            const magnitude share = allowed / magnitude(2.0 * static_cast<double>(left_.size()));
            if (is_settled(left_.front().part.bound, share)) break;
            if (quota == 0) return false;
            if (serial_ > most_parts || shared_.nodes.size() > most_nodes) {
                throw limit_reached("the integral was cut into too many parts");
            }
            shared_.work.poll();
            // The part stays in the heap until its successors are known, so that a limit leaves the plan whole.
            const std::size_t index = choose(share);
            auto [accepted, remaining] = examine(left_[index].part, std::min(allowed, last_tolerance()), share);
            remove(index);
            add(std::move(remaining));
            if (accepted) size_ += pieces_.emplace_back(std::move(*accepted)).size();
        }
        return true;
    }

    magnitude tolerance(const accuracy_goal& goal) const {
        return goal.absolute ? *goal.absolute : size_.scaled(-goal.relative_bits);
    }
    /// An estimate of the integral of |f| over the pieces.
    const magnitude& size() const { return size_; }
    const std::deque<Piece>& pieces() const { return pieces_; }
    /// A heap: the first has the largest bound.
    const std::vector<waiting>& left() const { return left_; }

protected:
    explicit worklist(context& shared) : shared_(shared) {}
    ~worklist() = default;

    /// A piece is sized for the tolerance. `share` is what this pass allows a part that is left out.
    virtual examination_of<Part, Piece> examine(const Part& part, const magnitude& tolerance,
                                                const magnitude& share) = 0;
    /// The place in `left` of the next part to examine.
    virtual std::size_t choose(const magnitude& /*share*/) { return 0; }
    virtual bool is_settled(const magnitude& bound, const magnitude& share) const { return bound <= share; }

    /// What the last pass is likely to ask.
    magnitude last_tolerance() const { return size_.scaled(-shared_.bits); }

    void add(std::vector<Part> parts) {
        for (Part& part : parts) {
            left_.push_back({std::move(part), serial_++});
            std::push_heap(left_.begin(), left_.end());
        }
    }

    context& shared_;

private:
    void remove(std::size_t index) {
        if (index == 0) return std::pop_heap(left_.begin(), left_.end()), left_.pop_back();
        left_.erase(left_.begin() + static_cast<std::ptrdiff_t>(index));
        std::make_heap(left_.begin(), left_.end());
    }

    std::deque<Piece> pieces_;
    std::vector<waiting> left_;
    std::size_t serial_ = 0;
    magnitude size_;
};

}  // namespace antiquad::detail
