#include "driver/automatic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "balls/decimal.hpp"
#include "driver/exact_problem.hpp"
#include "driver/explain.hpp"
#include "driver/inner_integral.hpp"
#include "driver/options.hpp"
#include "driver/refinement.hpp"
#include "driver/report.hpp"

namespace antiquad::detail {
namespace {

using formula::result;
using formula::scalar_type;

int digits_asked(const formula::options& settings) {
    return settings.digits.value_or(settings.type == scalar_type::mpfr ? 30 : most_digits_of(settings.type));
}

/// Without a timeout of the caller's, a hopeless integral still ends: in 45 s at 50 digits.
formula::options with_default_limit(formula::options settings) {
    if (!settings.timeout_seconds) {
        settings.timeout_seconds = 45 * std::pow(std::max(digits_asked(settings) / 50.0, 1.0), 1.5);
    }
    return settings;
}

/// One call: integrals of one formula from one lower limit.
class job {
public:
    job(const parsed_problem& integral, const formula::options& settings)
        : integral_(integral),
          settings_(with_default_limit(settings)),
          digits_(digits_asked(settings)),
          reference_digits_(is_typed() ? most_digits_of(settings.type) + 3 : digits_),
          work_(settings_),
          shared_(nodes_, work_, bits_for_digits(reference_digits_), settings.threads, integral.variable) {
        shared_.integral = [this](expr f, expr a, expr b, const magnitude& tolerance) {
            return inner_integral(f, a, b, tolerance, shared_);
        };
    }
    job(const job&) = delete;
    job& operator=(const job&) = delete;
    ~job() { on_long_operation = outer_poll_; }

    std::vector<result> run(const std::vector<syntax_tree>& points) {
        std::vector<result> results(points.size());
        try {
            start_ = exact_position(integral_.lower, "the lower limit", shared_);
            const position end = exact_position(integral_.upper, "the upper limit", shared_);
            direction_ = compare(end, start_, shared_);
            for (const syntax_tree& tree : integral_.break_points) {
                breaks_.push_back(position_within(tree, "a break point", start_, end, shared_).value);
            }
            std::erase(breaks_, expr());
            for (const syntax_tree& tree : points)
                ends_.push_back(position_within(tree, "a point", start_, end, shared_));
            formula_ = exact_formula(integral_.integrand, shared_);
            solve_all(results);
        } catch (const no_integral& verdict) {
            std::fill(results.begin(), results.end(), report_verdict(verdict));
        } catch (const limit_reached& limit) {
            for (result& answer : results) {
                if (answer.status == status::invalid)
                    answer = report_value(ball::indeterminate(), digits_, limit.what());
            }
        }
        for (result& answer : results) {
            answer.evaluations = work_.evaluations();
            answer.probes = work_.probes();
            answer.sampling_seconds = shared_.sampling_seconds;
            if (answer.method.empty()) answer.method = "analysis";
        }
        return results;
    }

private:
    bool is_typed() const { return settings_.type != scalar_type::mpfr; }

    /// A verdict holds for the integrals that reach its place. The others are tried again without them.
    void solve_all(std::vector<result>& results) {
        std::vector<std::size_t> open;
        for (std::size_t i = 0; i < ends_.size(); ++i) {
            if (compare(ends_[i], start_, shared_) == 0) {
                results[i] = with_proof(report_zero(0), {});
            } else {
                open.push_back(i);
            }
        }
        std::sort(open.begin(), open.end(),
                  [this](std::size_t i, std::size_t j) { return is_before(ends_[i], ends_[j]); });
        while (!open.empty()) {
            try {
                return solve(open, results);
            } catch (const no_integral& verdict) {
                do {
                    results[open.back()] = report_verdict(verdict);
                    open.pop_back();
                } while (!open.empty() && verdict.where && !is_before(ends_[open.back()], {verdict.where}));
            }
        }
    }

    ball oriented(const ball& value) const { return direction_ > 0 ? value : -value; }

    bool is_before(const position& a, const position& b) { return compare(a, b, shared_) == -direction_; }

    /// `open` lists the points from the nearest to the farthest.
    void solve(const std::vector<std::size_t>& open, std::vector<result>& results) {
        const position& farthest = ends_[open.back()];
        const position& low = direction_ > 0 ? start_ : farthest;
        const position& high = direction_ > 0 ? farthest : start_;
        integration_targets targets{direction_ > 0, {}};
        for (const std::size_t i : open)
            targets.points.push_back(is_before(ends_[i], farthest) ? ends_[i].value : expr());

        integration run(first_segments(formula_, low.value, high.value, breaks_, shared_), shared_, targets);
        if (settings_.max_evaluations) run.limit_evaluations(*settings_.max_evaluations);
        const auto announce = [this](const std::vector<enclosure>& sums) {
            if (settings_.on_progress && ends_.size() == 1)
                work_.announce(report_value(oriented(sums[0].value), digits_, {}));
        };
        refined best = refine_to_digits(run, reference_digits_, is_typed(), announce, shared_);
        best.enclosures.resize(open.size(), {ball::indeterminate()});
        const std::size_t break_count = breaks_.size();
        for (std::size_t t = 0; t < open.size(); ++t) {
            if (best.enclosures[t].cuts_a_tail) breaks_.push_back(targets.points[t]);
        }
        if (breaks_.size() > break_count && best.obstacle.empty()) return solve(open, results);

        const std::vector<ball> typed =
            is_typed() && best.obstacle.empty() ? run.values_in_type(settings_.type) : std::vector<ball>();
        on_long_operation = outer_poll_;  // the limits no longer apply: what was found is to be reported
        const std::string method = describe_method(run.current_plan());
        for (std::size_t t = 0; t < open.size(); ++t) {
            const enclosure& sum = best.enclosures[t];
            result& answer = results[open[t]];
            if (is_zero(sum, digits_, run.current_plan())) {
                answer = report_zero(sum.value);
            } else if (typed.empty()) {
                answer = report_value(oriented(sum.value), digits_, best.obstacle);
            } else {
                answer = report_typed(oriented(typed[t]), oriented(sum.value));
            }
            answer = with_proof(std::move(answer), sum.missing_step);
            answer.method = method;
        }
        if (settings_.explain) results.front().explanation = explain(run, shared_);
    }

    /// The value from the narrow type, judged by its distance from the enclosure.
    result report_typed(const ball& value, const ball& reference) const {
        const ball_precision scope(4 * shared_.bits);
        const ball judged = value.widened((value - reference).upper());
        const std::string type = type_word(settings_.type);
        const long trusted = trusted_digit_count(judged);
        const long digits = settings_.digits || 3 * trusted < 2 * digits_ ? digits_ : std::min<long>(trusted, digits_);
        return report_value(
            judged, digits,
            trusted == 0 ? "the integral or its parts exceed the range or precision of " + type + "; try --type mpfr"
                         : "rounding in " + type + " leaves " + std::to_string(trusted) + " digits; try --type mpfr");
    }

    result report_verdict(const no_integral& verdict) const {
        result answer;
        answer.status = verdict.verdict;
        answer.message = verdict.what();
        return with_proof(answer, {});
    }

    /// What is not proved says so in every run. A verdict is given only if it is proved.
    result with_proof(result answer, std::string missing_step) const {
        const bool is_verdict = answer.status == status::divergent || answer.status == status::undefined;
        if (!answer.error && !is_verdict) return answer;
        if (shared_.has_assumed_a_zero()) {
            missing_step =
                "a constant that vanished at every precision tried was taken for zero, though no identity shows it";
        }
        answer.proved = missing_step.empty() && answer.status != status::undefined;
        if (missing_step.empty()) return answer;
        if (is_verdict) answer.message = "it seems that " + answer.message;
        answer.message += (answer.message.empty() ? "not proved: " : ". Not proved: ") + missing_step;
        if (is_verdict || settings_.require_proof) answer.status = status::not_converged;
        return answer;
    }

    const parsed_problem& integral_;
    formula::options settings_;
    int digits_;
    int reference_digits_;
    graph nodes_;
    budget work_;
    context shared_;
    ball_precision precision_{probe_bits};
    std::function<void()> poll_ = [this] { work_.poll(); };
    const std::function<void()>* outer_poll_ = std::exchange(on_long_operation, &poll_);

    position start_;
    int direction_ = 0;
    std::vector<position> ends_;
    std::vector<expr> breaks_;
    expr formula_;
};

}  // namespace

result integrate_automatically(const parsed_problem& integral, const formula::options& settings) {
    return job(integral, settings).run({integral.upper}).front();
}

std::vector<result> tabulate_automatically(const parsed_problem& integral, const std::vector<syntax_tree>& points,
                                           const formula::options& settings) {
    return job(integral, settings).run(points);
}

}  // namespace antiquad::detail
