#include "balls/thread_caches.hpp"

#include "balls/arb.hpp"

namespace antiquad::detail {

void release_thread_caches() { flint_cleanup(); }

void release_thread_caches_at_exit() {
    struct releaser {
        ~releaser() { release_thread_caches(); }
    };
    [[maybe_unused]] thread_local const releaser at_exit;
}

}  // namespace antiquad::detail
