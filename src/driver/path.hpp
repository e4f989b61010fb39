#pragma once
// Where an integral runs, and its integrand there: a real interval, or straight legs in the complex plane. Along each
// leg the real and the imaginary part are ordinary real integrals, and all of them go into one plan.

#include <deque>
#include <string>
#include <vector>

#include "bounds/cells/cell.hpp"
#include "bounds/segment.hpp"
#include "driver/exact_problem.hpp"
#include "functions/complex/records.hpp"

namespace antiquad::detail {

class path {
public:
    /// Throws invalid_input if a limit or a corner is no finite number or ray.
    path(const parsed_problem& integral, context& shared);
    path(const path&) = delete;
    path& operator=(const path&) = delete;
    ~path() = default;

    const position& start() const { return legs_.front().from; }
    const position& end() const { return legs_.back().to; }
    /// The sign of end - start, in the order of `compare`. It is never negative on a complex path.
    int direction() const { return direction_; }

    /// The first place at which the path passes a point. Throws invalid_input, naming the `role`, if there is none.
    position locate(const syntax_tree& point, const std::string& role) const;

    /// Whether the path up to `last` goes on at both sides of a point, as a closed one does at its start.
    bool is_interior(const position& point, const position& last) const;

    /// Throws no_integral if a constant in the formula has no value.
    void set_integrand(const syntax_tree& formula);

    /// The path from its start to `last`, cut at the breaks. The segments refer to this object.
    std::vector<segment> segments(const position& last, const std::vector<position>& breaks) const;

    /// The same as regions, from left to right, if the integrand has inner integrals that can be opened; else none.
    std::vector<region> regions(const position& last, const std::vector<position>& breaks) const;

private:
    struct leg {
        position from;
        position to;
        complex_expr point = {};  ///< In the variable, which is the coordinate that changes faster, or its negative.
        complex_expr integrand = {};
        strand real = {};
        strand imaginary = {};
    };

    void add_leg(const complex_expr& through, const complex_expr& direction, const complex_expr* from,
                 const complex_expr* to);
    bool are_equal(const complex_expr& z, const complex_expr& w) const;
    complex_expr point_at(const position& place) const;

    context& shared_;
    bool is_complex_;
    std::deque<leg> legs_;
    int direction_ = 1;
};

}  // namespace antiquad::detail
