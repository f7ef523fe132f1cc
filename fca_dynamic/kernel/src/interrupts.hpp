// How a long loop stays interruptible: it reports now and then, and the report may throw.
#pragma once

#include <chrono>
#include <utility>

#include "bits.hpp"

namespace fca {

class InterruptPoller {
 public:
  // `report` takes `listener` and the number of premises made since it was last called.
  InterruptPoller(void (*report)(void*, size_t), void* listener)
      : report_(report), listener_(listener) {}

  void step(size_t work = 1) {
    if ((work_ += work) >= 2048) poll();
  }
  void made(size_t premises) {
    made_ += premises;
    step(premises);
  }
  void flush() { report_(listener_, std::exchange(made_, 0)); }

 private:
  using Clock = std::chrono::steady_clock;

  // A report takes the interpreter's lock, so after an early first one they come seldom.
  FCA_NOINLINE void poll() {
    work_ = 0;
    Clock::time_point now = Clock::now();
    if (now < due_ && made_ < (1 << 17)) return;
    due_ = now + std::chrono::milliseconds(25);
    flush();
  }

  void (*report_)(void*, size_t);
  void* listener_;
  size_t work_ = 0, made_ = 0;
  Clock::time_point due_ = Clock::now() + std::chrono::milliseconds(1);
};

}  // namespace fca
