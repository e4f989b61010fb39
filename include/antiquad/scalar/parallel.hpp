#pragma once

#include <antiquad/scalar/traits.hpp>

#include <atomic>
#include <concepts>
#include <cstddef>
#include <exception>

namespace antiquad::detail {

/// Calls body(i) for each i < count on up to `threads` OpenMP threads, each at the caller's precision of Real.
/// With one thread the calls are made in order, by the caller. The first exception stops the loop and is rethrown.
///
/// If the type's traits have prepare_worker(), each thread calls it before it takes any work. A type whose library
/// keeps caches for each thread can arrange there for them to be freed when the thread ends.
template <real_scalar Real, std::invocable<std::size_t> Body>
void parallel_for(std::size_t count, [[maybe_unused]] int threads, const Body& body) {
#ifdef _OPENMP
    if (threads > 1 && count > 1) {
        const long bits = precision_bits<Real>();
        std::atomic<std::size_t> next = 0;
        std::atomic_flag failed;
        std::exception_ptr failure;
#pragma omp parallel num_threads(threads)
        try {
            if constexpr (requires { scalar_traits<Real>::prepare_worker(); }) scalar_traits<Real>::prepare_worker();
            const precision_scope<Real> scope(bits);
            for (std::size_t i = next++; i < count; i = next++) body(i);
        } catch (...) {
            next = count;
            if (!failed.test_and_set()) failure = std::current_exception();
        }
        if (failure) std::rethrow_exception(failure);
        return;
    }
#endif
    for (std::size_t i = 0; i < count; ++i) body(i);
}

}  // namespace antiquad::detail
