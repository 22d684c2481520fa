#include "support/stable_vector.h"

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace lazuli {
namespace {

class BulkMemory final : public std::pmr::memory_resource {
    static constexpr size_t hugePage = 2 << 20;

    static size_t alignmentFor(size_t bytes, size_t least) { return bytes >= hugePage ? hugePage : least; }

    void* do_allocate(size_t bytes, size_t alignment) override {
        void* block = std::pmr::new_delete_resource()->allocate(bytes, alignmentFor(bytes, alignment));
#ifdef MADV_HUGEPAGE
        if (bytes >= hugePage)
            madvise(block, bytes, MADV_HUGEPAGE);
#endif
        return block;
    }
    void do_deallocate(void* block, size_t bytes, size_t alignment) override {
        std::pmr::new_delete_resource()->deallocate(block, bytes, alignmentFor(bytes, alignment));
    }
    bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }
};

} // namespace

std::pmr::memory_resource& bulkMemory() {
    static BulkMemory memory;
    return memory;
}

} // namespace lazuli
