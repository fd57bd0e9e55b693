//! The command's allocator. The passes make millions of small allocations, on which the system's spends a
//! quarter of a run. mimalloc needs a C compiler, and at least doubles the peak memory.
//!
//! Small blocks are cut from large chunks, and a freed one joins its thread's list for its size. Chunks are
//! never given back, which suits a process that converts one schema and ends.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// Every small block's size and address are multiples of this.
const GRAIN: usize = 16;
const CLASSES: usize = 32;
const CHUNK: usize = 64 << 10;
const HUGE_PAGE: usize = 2 << 20;
/// After this many chunks, each further one is a huge page.
const SMALL_CHUNKS: usize = 128;

struct Pool {
    /// For each class, a free block, which holds the address of the next.
    free: [Cell<*mut u8>; CLASSES],
    /// What is left of the latest chunk.
    rest: Cell<(*mut u8, usize)>,
    chunks: Cell<usize>,
}

thread_local! {
    static POOL: Pool = const {
        Pool {
            free: [const { Cell::new(ptr::null_mut()) }; CLASSES],
            rest: Cell::new((ptr::null_mut(), 0)),
            chunks: Cell::new(0),
        }
    };
}

fn class_of(layout: Layout) -> Option<usize> {
    let class = layout.size().wrapping_sub(1) / GRAIN;
    (class < CLASSES && layout.align() <= GRAIN).then_some(class)
}

impl Pool {
    fn take(&self, class: usize) -> *mut u8 {
        let block = self.free[class].get();
        if !block.is_null() {
            // SAFETY: `dealloc` wrote an address there, and nothing has used the block since.
            self.free[class].set(unsafe { block.cast::<*mut u8>().read() });
            return block;
        }
        let (size, (mut start, mut length)) = ((class + 1) * GRAIN, self.rest.get());
        if length < size {
            (start, length) = self.new_chunk();
        }
        if !start.is_null() {
            self.rest.set((start.wrapping_add(size), length - size));
        }
        start
    }

    #[cold]
    fn new_chunk(&self) -> (*mut u8, usize) {
        let is_small = self.chunks.replace(self.chunks.get() + 1) < SMALL_CHUNKS;
        let (size, alignment) = if is_small { (CHUNK, GRAIN) } else { (HUGE_PAGE, HUGE_PAGE) };
        // SAFETY: both are small powers of two.
        (advised(unsafe { System.alloc(Layout::from_size_align_unchecked(size, alignment)) }, size), size)
    }
}

/// Asks for huge pages behind a large block. A large schema's references jump all over its arenas.
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    #[cfg(target_os = "linux")]
    if size >= HUGE_PAGE && !block.is_null() {
        const PAGE: usize = 4096;
        let offset = block.addr() % PAGE;
        // SAFETY: this advice changes no content, and a refusal does no harm.
        unsafe { libc::madvise(block.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE) };
    }
    #[cfg(not(target_os = "linux"))]
    let _ = size;
    block
}

/// Has the system's allocator keep large blocks for the next pass, so that their pages are cleared only once.
pub fn keep_large_blocks() {
    // SAFETY: these only set thresholds, to values within their ranges.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
    }
}

pub struct Allocator;

// SAFETY: a layout always has the same class, and a block of a class is in one list or has one owner.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match class_of(layout) {
            Some(class) => POOL.with(|pool| pool.take(class)),
            None => advised(unsafe { System.alloc(layout) }, layout.size()),
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match class_of(layout) {
            Some(class) => {
                POOL.with(|pool| unsafe { block.cast::<*mut u8>().write(pool.free[class].replace(block)) })
            }
            None => unsafe { System.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (class_of(layout), class_of(wanted)) {
            (None, None) => advised(unsafe { System.realloc(block, layout, size) }, size),
            (old, new) if old == new => block,
            _ => unsafe {
                let moved = self.alloc(wanted);
                if !moved.is_null() {
                    ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    /// The tests of the binary run on its allocator.
    #[test]
    fn blocks_keep_their_bytes_across_sizes_and_threads() {
        let grow = |length: usize| (0..length).fold(Vec::new(), |all, _| [all, vec![length as u8]].concat());
        let mut blocks: Vec<Vec<u8>> =
            std::thread::spawn(move || (0..700).map(grow).collect()).join().unwrap();
        for (length, block) in blocks.iter_mut().enumerate() {
            block.extend(grow(length));
            block.truncate(length + length / 2);
            block.shrink_to_fit();
        }
        for (length, block) in blocks.iter().enumerate() {
            assert_eq!(*block, vec![length as u8; length + length / 2]);
        }
        assert_eq!(Box::into_raw(Box::new(1u128)) as usize % align_of::<u128>(), 0);
    }
}
