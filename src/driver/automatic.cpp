#include "driver/automatic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "balls/decimal.hpp"
#include "driver/exact_problem.hpp"
#include "driver/explain.hpp"
#include "driver/inner_integral.hpp"
#include "driver/options.hpp"
#include "driver/path.hpp"
#include "driver/refinement.hpp"
#include "driver/region_integration.hpp"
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
        shared_.sense = settings.sense;
        shared_.is_interior = [this](expr x) { return is_interior(x); };
        serve_integrals(shared_);
    }
    job(const job&) = delete;
    job& operator=(const job&) = delete;
    ~job() { on_long_operation = outer_poll_; }

    /// One result for each point; or, with none, for the upper limit.
    std::vector<result> run(const std::vector<syntax_tree>& points) {
        std::vector<result> results(std::max<std::size_t>(points.size(), 1));
        try {
            path_.emplace(integral_, shared_);
            for (const syntax_tree& tree : integral_.break_points)
                breaks_.push_back(path_->locate(tree, "a break point"));
            for (const syntax_tree& tree : points) ends_.push_back(path_->locate(tree, "a point"));
            if (points.empty()) ends_.push_back(path_->end());
            path_->set_integrand(integral_.integrand);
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

    /// A verdict holds for the integrals that pass its place. The others are tried again without them: one that
    /// ends there may not meet the side on which it diverges.
    void solve_all(std::vector<result>& results) {
        std::vector<std::size_t> open;
        for (std::size_t i = 0; i < ends_.size(); ++i) {
            if (compare(ends_[i], path_->start(), shared_) == 0) {
                results[i] = with_proof(report_cancelled(0));
            } else if (const std::vector<region> regions = path_->regions(ends_[i], breaks_); !regions.empty()) {
                results[i] = solve_regions(regions);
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
                } while (!open.empty() && verdict.where && is_before(on_route(verdict.where), ends_[open.back()]));
            }
        }
    }

    position on_route(expr x) const { return {x, 0, shared_.route != nullptr ? shared_.route->leg : 0}; }
    bool is_interior(expr x) const { return path_->is_interior(on_route(x), farthest_); }

    result report(const complex_ball& value, long digits, const std::string& obstacle) const {
        if (integral_.is_complex) return report_complex(value, digits, obstacle);
        return report_value(path_->direction() > 0 ? value.real() : -value.real(), digits, obstacle);
    }

    /// Progress has no message in which to say that its error is not proved, so it then has none.
    void show_progress(const complex_ball& value) {
        if (!settings_.on_progress || ends_.size() != 1) return;
        result so_far = report(value, digits_, {});
        if (!nodes_.assumed_zeros.empty()) so_far.error.reset(), so_far.digits = 0;
        work_.announce(so_far);
    }

    /// A run that was stopped may be far below a huge integrand, and still far above its integral.
    bool has_cancelled(const enclosure& sum, const refinable& run, const refined& best) const {
        return is_zero(sum, digits_, run) && (best.obstacle.empty() || sum.value.upper() < magnitude(1));
    }

    result report_cancelled(const ball& value) const {
        result answer = report_zero(value);
        if (integral_.is_complex) answer.imag = "0";
        return answer;
    }

    /// Whether a principal value up to this point would have a singular end.
    bool ends_at_a_cut(const position& end, const plan& current) {
        if (shared_.sense != formula::sense::principal_value) return false;
        return std::any_of(current.pieces().begin(), current.pieces().end(), [&](const piece& part) {
            shared_.route = part.where.route;
            return part.closed_part && compare(on_route(part.anchor), end, shared_) == 0;
        });
    }

    bool is_before(const position& a, const position& b) { return compare(a, b, shared_) == -path_->direction(); }

    /// `open` lists the points from the nearest to the farthest.
    void solve(const std::vector<std::size_t>& open, std::vector<result>& results) {
        farthest_ = ends_[open.back()];
        integration_targets targets{path_->direction() > 0, {}};
        for (const std::size_t i : open) {
            targets.points.push_back(is_before(ends_[i], farthest_) ? ends_[i].value : expr());
            if (integral_.is_complex) targets.legs.push_back(ends_[i].leg);
        }

        integration run(path_->segments(farthest_, breaks_), shared_, targets);
        if (settings_.max_evaluations) run.limit_evaluations(*settings_.max_evaluations);
        const auto announce = [this](const std::vector<enclosure>& sums) { show_progress(sums[0].parts()); };
        refined best = refine_to_digits(run, reference_digits_, is_typed(), announce);
        best.enclosures.resize(open.size(), {ball::indeterminate()});
        const std::size_t break_count = breaks_.size();
        for (std::size_t t = 0; t < open.size(); ++t) {
            if (best.enclosures[t].cuts_a_tail) breaks_.push_back(ends_[open[t]]);
        }
        if (breaks_.size() > break_count && best.obstacle.empty()) return solve(open, results);

        const std::vector<complex_ball> typed =
            is_typed() && best.obstacle.empty() ? run.values_in_type(settings_.type) : std::vector<complex_ball>();
        on_long_operation = outer_poll_;  // the limits no longer apply: what was found is to be reported
        const std::string method = describe_method(run.current_plan());
        for (std::size_t t = 0; t < open.size(); ++t) {
            const enclosure& sum = best.enclosures[t];
            result& answer = results[open[t]];
            if (is_before(ends_[open[t]], farthest_) && ends_at_a_cut(ends_[open[t]], run.current_plan())) {
                answer.status = status::divergent;
                answer.message = "the integral diverges at " + shared_.place(ends_[open[t]].value) + ", where it ends";
            } else if (has_cancelled(sum, run, best)) {
                answer = report_cancelled(ball(sum.parts().upper()));
            } else if (typed.empty()) {
                answer = report(sum.parts(), digits_, best.obstacle);
            } else {
                answer = report_typed(typed[t], sum.parts());
            }
            answer = with_proof(std::move(answer));
            answer.method = method;
        }
        if (settings_.explain) results.front().explanation = explain(run, shared_);
    }

    /// A multiple integral. It is solved in balls, whatever the type.
    result solve_regions(const std::vector<region>& regions) try {
        region_integration run(regions, shared_);
        const auto announce = [this](const std::vector<enclosure>& sums) { show_progress(sums[0].value); };
        refined best = refine_to_digits(run, digits_, false, announce);
        best.enclosures.resize(1, {ball::indeterminate()});
        const enclosure& sum = best.enclosures[0];
        result answer =
            has_cancelled(sum, run, best) ? report_cancelled(sum.value) : report(sum.value, digits_, best.obstacle);
        answer.method = run.method();
        if (settings_.explain) answer.explanation = run.explanation();
        return with_proof(std::move(answer));
    } catch (const no_integral& verdict) {
        return report_verdict(verdict);
    }

    /// The value from the narrow type, judged by its distance from the enclosure.
    result report_typed(const complex_ball& value, const complex_ball& reference) const {
        const ball_precision scope(4 * shared_.bits);
        const complex_ball miss = value - reference;
        const complex_ball judged(value.real().widened(miss.real().upper()),
                                  value.imaginary().widened(miss.imaginary().upper()));
        const std::string type = type_word(settings_.type);
        const long trusted = report(judged, digits_, {}).digits;
        const long digits = settings_.digits || 3 * trusted < 2 * digits_ ? digits_ : std::min<long>(trusted, digits_);
        return report(judged, digits,
                      trusted == 0
                          ? "the integral or its parts exceed the range or precision of " + type + "; try --type mpfr"
                          : "rounding in " + type + " leaves " + std::to_string(trusted) + " digits; try --type mpfr");
    }

    result report_verdict(const no_integral& verdict) const {
        result answer;
        answer.status = verdict.verdict;
        answer.message = verdict.what();
        return with_proof(answer);
    }

    /// The general formula of some functions fails where they have a value. Beside one of those, only the fault of a
    /// call that was written is certain.
    bool may_be_a_false_fault(const std::string& message) const {
        const auto is_cause = [&](const function_record* callee) {
            return callee != nullptr && !callee->domain_fault.empty() && message.ends_with(callee->domain_fault);
        };
        const auto is_doubtful = [](const function_record* callee) {
            return callee != nullptr && callee->has_false_faults;
        };
        return std::ranges::any_of(integral_.integrand, is_doubtful, &syntax_node::callee) && !is_cause(&power_fn) &&
               !is_cause(&log_fn) && std::ranges::none_of(integral_.integrand, is_cause, &syntax_node::callee);
    }

    /// What is not proved says so in every run. A verdict is given only if it is proved.
    result with_proof(result answer) const {
        const bool is_verdict = answer.status == status::divergent || answer.status == status::undefined;
        if (!answer.error && !is_verdict) return answer;
        const auto is_refuted = [](expr zero) { return zero->enclosure_bits > 0 && zero->enclosure.sign() != 0; };
        if (std::ranges::any_of(nodes_.assumed_zeros, is_refuted)) {
            result withdrawn;
            withdrawn.status = status::not_converged;
            withdrawn.message = "a constant that was taken for zero is only tiny; ask for more digits, or simplify it";
            return withdrawn;
        }
        std::string missing_step;
        if (!nodes_.assumed_zeros.empty()) {
            missing_step =
                "a constant that vanished at every precision tried was taken for zero, though no identity shows it";
        }
        if (answer.status == status::undefined && may_be_a_false_fault(answer.message)) {
            missing_step = "a special function may have a value where its general formula has none";
        }
        answer.proved = missing_step.empty() && answer.status != status::undefined;
        if (missing_step.empty()) return answer;
        if (is_verdict) answer.message = "it seems that " + answer.message;
        answer.message += (answer.message.empty() ? "not proved: " : ". Not proved: ") + missing_step;
        if (is_verdict || settings_.require_proof) answer.status = status::not_converged;
        if (settings_.require_proof) answer.error.reset(), answer.digits = 0;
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

    std::optional<path> path_;
    position farthest_;  ///< Of the ends that are being solved for.
    std::vector<position> ends_;
    std::vector<position> breaks_;
};

}  // namespace

result integrate_automatically(const parsed_problem& integral, const formula::options& settings) {
    return job(integral, settings).run({}).front();
}

std::vector<result> tabulate_automatically(const parsed_problem& integral, const std::vector<syntax_tree>& points,
                                           const formula::options& settings) {
    return job(integral, settings).run(points);
}

}  // namespace antiquad::detail
