//! Builds only if nothing links `std`, whose panic handler would clash with this one (E0152).

#![no_std]

extern crate treerank;

use linked_list_allocator::LockedHeap;

#[global_allocator]
static HEAP: LockedHeap = LockedHeap::empty();

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
