#pragma once
// Complex and vector values. Each real component is integrated by itself, so each has its own singular powers and its
// own splits. The function's values are remembered, and the components keep to the same grids where they can.

#include <antiquad/adaptive/request.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <numeric>
#include <utility>
#include <vector>

namespace antiquad::detail::adaptive {

/// The real components of a value, in order.
template <real_scalar Real, class Value>
void flatten(const Value& value, std::vector<Real>& parts) {
    if constexpr (complex_value<Value>) {
        flatten(value.real(), parts);
        flatten(value.imag(), parts);
    } else if constexpr (vector_value<Value>) {
        for (decltype(value.size()) i = 0; i < value.size(); ++i) flatten(value[i], parts);
    } else {
        parts.push_back(static_cast<Real>(value));
    }
}

/// The inverse of flatten, for a value that has the right shape. Returns the first part that is left.
template <real_scalar Real, class Value>
const Real* refill(Value& value, const Real* parts) {
    if constexpr (complex_value<Value>) {
        value = Value(parts[0], parts[1]);
        return parts + 2;
    } else if constexpr (vector_value<Value>) {
        for (decltype(value.size()) i = 0; i < value.size(); ++i) parts = refill(value[i], parts);
        return parts;
    } else {
        value = *parts;
        return parts + 1;
    }
}

/// Calls a function once for each argument. Safe to use from several threads.
template <real_scalar Real>
class shared_samples {
public:
    using function = std::function<void(const Real& x, const Real& to_mark, std::vector<Real>& parts)>;

    explicit shared_samples(function f) : f_(std::move(f)) {}

    /// Throws a verdict if the number of components changes.
    Real component(std::size_t index, const Real& x, const Real& to_mark) {
        std::pair key(x, to_mark);
        std::unique_lock lock(mutex_);
        if (const auto known = rows_.find(key); known != rows_.end()) return table_[known->second + index];
        ++calls_;
        std::vector<Real> parts = std::move(spare_);
        lock.unlock();
        parts.clear();
        f_(x, to_mark, parts);
        lock.lock();
        if (rows_.empty()) count_ = parts.size();
        if (parts.size() != count_ || count_ == 0) {
            throw verdict{status::invalid,
                          "the function must return the same number of values, at least 1, at every x"};
        }
        const std::size_t row = table_.size();
        rows_.emplace(std::move(key), row);
        table_.insert(table_.end(), parts.begin(), parts.end());
        spare_ = std::move(parts);
        return table_[row + index];
    }

    std::size_t calls() const { return calls_; }

    /// The components, the largest so far first. Empty before the first call.
    std::vector<std::size_t> by_size() const {
        std::vector<Real> sizes(count_, Real(0));
        for (std::size_t i = 0; i < table_.size(); ++i) {
            if (isfinite(table_[i])) sizes[i % count_] += abs(table_[i]);
        }
        std::vector<std::size_t> order(count_);
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) { return sizes[i] > sizes[j]; });
        return order;
    }

private:
    function f_;
    std::mutex mutex_;
    std::map<std::pair<Real, Real>, std::size_t> rows_;  ///< Where the values for each argument start in the table.
    std::vector<Real> table_, spare_;
    std::size_t count_ = 0, calls_ = 0;
};

/// The value is that of the components, and the error their Euclidean distance from the integrals. The tolerance is
/// relative to the norm, so the largest go first and the rest may cancel or vanish.
template <real_scalar Real>
result<Real, std::vector<Real>> integrate_components(shared_samples<Real>& samples, bool takes_distance,
                                                     term_list<Real> terms, const Real& a, const Real& b,
                                                     const options<Real>& settings) {
    const precision_scope<Real> scope(working_bits(a, b));
    options<Real> own = settings;
    const auto integrate_one = [&](std::size_t index, std::size_t limit) {
        auto f = [&](const Real& x, const Real& to_mark) { return samples.component(index, x, to_mark); };
        own.max_evaluations = std::min(limit, settings.max_evaluations - samples.calls());
        return request<Real>(erase<Real>(f, takes_distance), terms, a, b, own, goal::component).run();
    };
    constexpr std::size_t glance = 64;  // Enough for the first samples of most plans.
    result<Real> one = integrate_one(0, glance);
    if (samples.calls() == 0) one = integrate_one(0, settings.max_evaluations);
    const std::vector<std::size_t> order = samples.by_size();
    result<Real, std::vector<Real>> all{std::vector<Real>(order.size(), one.value), one.error, samples.calls(),
                                        one.status, one.message};
    if (order.empty() || one.status == status::invalid) return all;

    const Real share = Real(7) / 10, each = share / sqrt(Real(order.size()));  // The squares add up to less than 1.
    const Real relative = settings.relative_tolerance.value_or(default_epsilons * epsilon<Real>());
    if (own.relative_tolerance) *own.relative_tolerance *= share;
    Real norm = 0, worst = 0;
    bool all_cancel = true;
    all.error = 0;
    for (const std::size_t index : order) {
        const Real cancelled = norm == 0 && all_cancel ? all.error : Real(0);
        own.absolute_tolerance = each * std::max({settings.absolute_tolerance, Real(relative * norm), cancelled});
        one = integrate_one(index, settings.max_evaluations);
        all.evaluations = samples.calls();
        if (isnan(one.value)) {
            return {std::vector<Real>(order.size(), one.value), one.error, samples.calls(), one.status, one.message};
        }
        all.value[index] = one.value;
        all.error = modulus(all.error, one.error);
        norm = modulus(norm, one.value);
        all_cancel = all_cancel && one.status != status::not_converged && abs(one.value) <= one.error;
        if (one.status != status::converged && one.error >= worst) {
            worst = one.error;
            all.status = one.status == status::zero ? status::not_converged : one.status;
            all.message = one.message;
        }
    }
    const Real accepted = settings.relative_tolerance.value_or(attainable_error<Real>(settings.sense));
    if (isfinite(all.error) && all.error <= std::max<Real>(settings.absolute_tolerance, accepted * norm)) {
        return {std::move(all.value), all.error, all.evaluations};
    }
    if (all_cancel && !settings.order) {
        return {std::vector<Real>(order.size(), Real(0)), all.error + norm, all.evaluations, status::zero,
                cancels_message};
    }
    if (worst == 0 || all.message == cancels_message) {
        all.status = status::not_converged;
        all.message = rounding_message;
    }
    return all;
}

}  // namespace antiquad::detail::adaptive
