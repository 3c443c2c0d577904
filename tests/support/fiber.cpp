// The browser's fibers, for testing in a native build what runs with one thread.
#include "ui/platform/turns/fiber.h"

#include <QTimer>
#include <array>
#include <memory>
#include <ucontext.h>

namespace kktlab {
namespace {

struct Fiber {
    using Stack = std::array<char, 8U << 20U>;

    std::function<void()> body;
    std::unique_ptr<Stack> stack = std::make_unique_for_overwrite<Stack>();
    ucontext_t inside{};
    ucontext_t outside{};
    bool done = false;
};

Fiber* current = nullptr;

void resumeLater(const std::shared_ptr<Fiber>& fiber) {
    QTimer::singleShot(0, Qt::PreciseTimer, [fiber] {
        current = fiber.get();
        swapcontext(&fiber->outside, &fiber->inside);
        current = nullptr;
        if (!fiber->done) resumeLater(fiber);
    });
}

void enterFiber() {
    current->body();
    current->done = true;
}

}  // namespace

void startFiber(std::function<void()> body) {
    const auto fiber = std::make_shared<Fiber>();
    fiber->body = std::move(body);
    getcontext(&fiber->inside);
    fiber->inside.uc_stack.ss_sp = fiber->stack->data();
    fiber->inside.uc_stack.ss_size = fiber->stack->size();
    fiber->inside.uc_link = &fiber->outside;
    makecontext(&fiber->inside, enterFiber, 0);
    resumeLater(fiber);
}

bool pauseFiber() {
    swapcontext(&current->inside, &current->outside);
    return true;
}

}  // namespace kktlab
