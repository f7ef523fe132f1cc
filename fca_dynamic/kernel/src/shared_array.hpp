// An array that is copied in the time of its pages, which the copies share until one is written to.
// A wide table has thousands of sectors and branches, and one row changes only a few of them.
#pragma once

#include <atomic>
#include <memory>

#include "bits.hpp"

namespace fca {

// An element that was never written is `T{}`, and so is one past the end. Each element has a size,
// which `size_in_total(element)` gives.
template <class T>
class SharedArray {
 public:
  explicit SharedArray(size_t size = 0) { grow(size); }

  size_t size() const { return size_; }
  void grow(size_t size) {
    size_ = size;
    pages_.resize((size + PAGE - 1) / PAGE);
  }

  const T& operator[](size_t i) const {
    static const T none{};
    const Page* page = i < size_ ? pages_[i / PAGE].get() : nullptr;
    return page && i % PAGE < page->elements.size() ? page->elements[i % PAGE] : none;
  }
  // Returns an element to write to, in a page that no other array has.
  T& operator[](size_t i) {
    std::shared_ptr<Page>& page = pages_[i / PAGE];
    if (!page) page = std::make_shared<Page>(std::vector<T>());
    if (page.use_count() > 1) page = std::make_shared<Page>(page->elements);
    page->elements.resize(std::min(PAGE, size_ - i / PAGE * PAGE));
    page->total.store(UNKNOWN, std::memory_order_relaxed);
    return page->elements[i % PAGE];
  }

  // Visits, in order, every position at which this array may hold something that `other` does not.
  template <class F>
  void each_unshared(const SharedArray& other, F&& visit) const {
    for (size_t p = 0; p < pages_.size(); p++) {
      if (!pages_[p] || (p < other.pages_.size() && pages_[p] == other.pages_[p])) continue;
      for (size_t j = 0; j < pages_[p]->elements.size(); j++) visit(p * PAGE + j);
    }
  }

  // Returns the sum of the sizes of the elements.
  size_t total() const {
    size_t sum = 0;
    for (const auto& page : pages_) {
      if (!page) continue;
      size_t own = page->total.load(std::memory_order_relaxed);
      if (own == UNKNOWN) {
        own = 0;
        for (const T& element : page->elements) own += size_in_total(element);
        page->total.store(own, std::memory_order_relaxed);
      }
      sum += own;
    }
    return sum;
  }

 private:
  static constexpr size_t PAGE = 64;
  static constexpr size_t UNKNOWN = ~size_t(0);

  struct Page {
    explicit Page(std::vector<T> elements) : elements(std::move(elements)) {}

    std::vector<T> elements;
    std::atomic<size_t> total{UNKNOWN};
  };

  std::vector<std::shared_ptr<Page>> pages_;
  size_t size_ = 0;
};

}  // namespace fca
