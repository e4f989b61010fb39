#pragma once

namespace antiquad::detail {

/// Frees the constants and tables that Arb and MPFR keep for the calling thread. Call it before a thread ends.
void release_thread_caches();

/// Has that done when the calling thread ends, for a thread that is not ours to end.
void release_thread_caches_at_exit();

}  // namespace antiquad::detail
