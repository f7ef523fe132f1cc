// How a long loop stays interruptible: it counts its steps, and now and then it reports, which
// may throw. The steps are also the measure of work; kernel/python/work.py explains that.
#pragma once

#include <utility>

#include "bits.hpp"

namespace fca {

// The steps that this thread has made since Python last asked.
inline thread_local size_t thread_work = 0;

class InterruptPoller {
 public:
  // `report` takes `listener` and the number of results made since it was last called.
  InterruptPoller(void (*report)(void*, size_t), void* listener)
      : report_(report), listener_(listener) {}
  ~InterruptPoller() { thread_work += work_; }

  void step(size_t work = 1) {
    work_ += work;
    if (work_ >= interval_) poll();
  }
  void made(size_t results) {
    made_ += results;
    step(results);
  }
  void flush() {
    thread_work += std::exchange(work_, 0);
    report_(listener_, std::exchange(made_, 0));
  }

 private:
  // A report takes the interpreter's lock. The first ones come early, so that other threads start
  // and a small allowance of work is kept; the later ones come every few milliseconds.
  static constexpr size_t FIRST_INTERVAL = 1 << 14;
  static constexpr size_t LAST_INTERVAL = 1 << 19;

  FCA_NOINLINE void poll() {
    interval_ = std::min(interval_ + interval_ / 4, LAST_INTERVAL);
    flush();
  }

  void (*report_)(void*, size_t);
  void* listener_;
  size_t work_ = 0;
  size_t made_ = 0;
  size_t interval_ = FIRST_INTERVAL;
};

}  // namespace fca
