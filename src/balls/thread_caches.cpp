#include "balls/thread_caches.hpp"

#include "balls/arb.hpp"

namespace antiquad::detail {

void release_thread_caches() { flint_cleanup(); }

}  // namespace antiquad::detail
