// Long work runs on a thread of its own, since only Python's main thread sees Ctrl-C.
#include <tbb/task_arena.h>

#include <future>

#include "frontends/python/binding/binding.hpp"

namespace forecastle::frontends::python {

void run_interruptibly(const std::function<void()>& work, const std::function<void()>& cancel,
                       int threads, const std::function<void()>& tick) {
  constexpr std::chrono::milliseconds pause(50);
  std::future<void> done = std::async(
      std::launch::async, [&] { threads > 0 ? tbb::task_arena(threads).execute(work) : work(); });
  std::optional<nb::python_error> signal;
  for (;;) {
    {
      const nb::gil_scoped_release release;
      if (done.wait_for(pause) == std::future_status::ready) break;
    }
    if (!signal && PyErr_CheckSignals() != 0) signal.emplace();
    try {
      if (!signal && tick) tick();
    } catch (nb::python_error& error) {
      signal.emplace(std::move(error));  // a signal handler may raise inside tick()
    }
    if (signal) cancel();
  }
  if (signal) throw std::move(*signal);
  done.get();
}

}  // namespace forecastle::frontends::python
