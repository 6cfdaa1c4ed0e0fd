// Worker threads that stop when asked.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace stopset {

// Told how far the work has come; answers whether to stop.
using Poll = std::function<bool(double)>;

// The calling thread does no work itself. It polls, which lets Python run its signal handlers.
class Crew {
 public:
  explicit Crew(Poll poll) : poll_(std::move(poll)) {}

  bool stopped() const { return stop_.load(std::memory_order_relaxed); }
  void stop() { stop_ = true; }

  // Runs work(0), ..., work(threads - 1) at once and rethrows the first exception of any thread.
  void run(int threads, const std::function<void(int)>& work,
           const std::function<double()>& progress) {
    std::vector<std::thread> workers;
    int ended = 0;
    guarded([&] {
      if (poll_(progress())) stop();
      for (int i = 0; i < threads; ++i)
        workers.emplace_back([&, i] {
          guarded([&] { work(i); });
          std::lock_guard lock(mutex_);
          ++ended;
          change_.notify_one();
        });
    });
    std::unique_lock lock(mutex_);
    while (!change_.wait_for(lock, kPollEvery, [&] { return ended == int(workers.size()); })) {
      lock.unlock();
      guarded([&] {
        if (!stopped() && poll_(progress())) stop();
      });
      lock.lock();
    }
    lock.unlock();
    for (std::thread& worker : workers) worker.join();
    if (failure_) std::rethrow_exception(failure_);
  }

  // Runs job(worker, i) for each i below count. False when it was stopped first.
  bool each(int threads, size_t count, const std::function<void(int, size_t)>& job) {
    std::atomic<size_t> next{0}, done{0};
    run(
        threads,
        [&](int worker) {
          for (size_t i; !stopped() && (i = next++) < count; ++done) job(worker, i);
        },
        [&] { return count ? double(done) / double(count) : 1.0; });
    return !stopped();
  }

 private:
  static constexpr std::chrono::milliseconds kPollEvery{20};

  template <class Body>
  void guarded(Body body) {
    try {
      body();
    } catch (...) {
      std::lock_guard lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      stop();
    }
  }

  Poll poll_;
  std::atomic<bool> stop_{false};
  std::mutex mutex_;
  std::condition_variable change_;
  std::exception_ptr failure_;
};

}  // namespace stopset
