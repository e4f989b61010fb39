#pragma once
// One cache for every table of nodes, shared by all threads and bounded in memory.

#include <antiquad/scalar/range.hpp>

#include <concepts>
#include <cstddef>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <tuple>
#include <typeindex>
#include <utility>

namespace antiquad::detail {

/// The memory that `count` values take at the calling thread's precision.
template <real_scalar Real>
std::size_t storage_bytes(std::size_t count) {
    constexpr std::size_t allocator_overhead = 24;
    if constexpr (!scalar_traits<Real>::is_multiprecision) return count * sizeof(Real);
    return count * (sizeof(Real) + allocator_overhead + static_cast<std::size_t>(precision_bits<Real>()) / 8);
}

/// Throws std::invalid_argument if `count` values would take more than 4 GiB: GMP aborts when memory runs out.
template <real_scalar Real>
void require_memory(std::size_t count, const char* purpose) {
    const std::size_t mebibytes = storage_bytes<Real>(count) >> 20;
    if (mebibytes <= 4096) return;
    throw std::invalid_argument(std::string(purpose) + " would take " + std::to_string(mebibytes) +
                                " MiB, and the limit is 4096: lower n or the precision");
}

/// Keeps the most recently used tables that fit in its capacity. An evicted table lives while a caller holds it.
class node_cache {
public:
    /// The table's type, its order, its precision in bits, and the range of exponents in which it was made.
    using key = std::tuple<std::type_index, std::size_t, long, long, long>;

    explicit node_cache(std::size_t capacity_bytes) : capacity_(capacity_bytes) {}

    static node_cache& shared() {
        static node_cache cache(std::size_t{64} << 20);
        return cache;
    }

    /// Null if absent.
    std::shared_ptr<const void> find(const key& name) {
        const std::scoped_lock lock(mutex_);
        const auto found = index_.find(name);
        if (found == index_.end()) return nullptr;
        entries_.splice(entries_.begin(), entries_, found->second);
        return found->second->table;
    }

    /// Does nothing if the key is present or the table alone exceeds the capacity.
    void insert(const key& name, std::shared_ptr<const void> table, std::size_t table_bytes) {
        const std::size_t bytes = table_bytes + bookkeeping_bytes;
        const std::scoped_lock lock(mutex_);
        if (bytes > capacity_ || index_.contains(name)) return;
        while (used_ + bytes > capacity_) {
            used_ -= entries_.back().bytes;
            index_.erase(entries_.back().name);
            entries_.pop_back();
        }
        entries_.push_front({name, std::move(table), bytes});
        index_.emplace(name, entries_.begin());
        used_ += bytes;
    }

private:
    struct entry {
        key name;
        std::shared_ptr<const void> table;
        std::size_t bytes;
    };
    static constexpr std::size_t bookkeeping_bytes = 256;

    std::mutex mutex_;
    std::list<entry> entries_;  ///< Most recently used first.
    std::map<key, std::list<entry>::iterator> index_;
    std::size_t capacity_;
    std::size_t used_ = 0;
};

/// The table that make() returns, made once for each type of `make`, order, precision and range of Real: give each
/// kind of table its own lambda, which depends on nothing but those. `values` is the number of Reals in the table.
/// make() runs outside the lock, so it may use the cache or throw; threads that race may each run it.
template <real_scalar Real, std::invocable Make>
std::shared_ptr<const std::invoke_result_t<Make>> cached_table(std::size_t order, std::size_t values,
                                                               const Make& make) {
    using table = std::invoke_result_t<Make>;
    const exponent_range range = exponents<Real>();
    const node_cache::key name(typeid(Make), order, precision_bits<Real>(), range.least, range.greatest);
    if (auto found = node_cache::shared().find(name)) return std::static_pointer_cast<const table>(std::move(found));
    auto made = std::make_shared<const table>(make());
    node_cache::shared().insert(name, made, storage_bytes<Real>(values));
    return made;
}

}  // namespace antiquad::detail
