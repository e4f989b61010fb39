#pragma once

namespace antiquad::detail {

/// Frees the constants and tables that Arb and MPFR keep for the calling thread. Call it before a thread ends.
void release_thread_caches();

}  // namespace antiquad::detail
