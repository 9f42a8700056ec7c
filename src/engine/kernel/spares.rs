//! Each thread keeps a few short buffers for its next results, since the allocator takes about as
//! long as the arithmetic on so few limbs.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

/// Spare buffers have room for a multiple of this many limbs.
const STEP: usize = 8;
/// The most limbs that a spare buffer has room for.
const LONGEST_SPARE: usize = 40;
/// How many are kept of each size.
const KEPT: usize = 7;

/// The count of a stack that may keep nothing, since nothing would free it.
const CLOSED: usize = usize::MAX;

/// Unless it is closed, the first `count` buffers are owned allocations, all of one capacity.
struct Stack {
    count: Cell<usize>,
    buffers: [Cell<NonNull<u64>>; KEPT],
}

/// Opens a thread's stacks, and empties and closes them when the thread ends. They have no destructor
/// of their own, which would cost a check at every use.
struct Owner;

thread_local! {
    static STACKS: [Stack; LONGEST_SPARE / STEP] = const {
        [const { Stack { count: Cell::new(CLOSED), buffers: [const { Cell::new(NonNull::dangling()) }; _] } }; _]
    };
    static OWNER: Owner = {
        set_counts(0);
        Owner
    };
}

fn set_counts(count: usize) {
    STACKS.with(|stacks| stacks.iter().for_each(|stack| stack.count.set(count)));
}

impl Drop for Owner {
    fn drop(&mut self) {
        for capacity in (STEP..=LONGEST_SPARE).step_by(STEP) {
            while let Some(buffer) = take(capacity) {
                // SAFETY: the stack has let go of an allocation of this capacity.
                drop(unsafe { Vec::from_raw_parts(buffer.as_ptr(), 0, capacity) });
            }
        }
        set_counts(CLOSED);
    }
}

/// Any capacity that is no multiple of the step gives an index beyond the last.
#[inline(always)]
fn stack_for(stacks: &[Stack], capacity: usize) -> Option<&Stack> {
    stacks.get(capacity.rotate_right(STEP.ilog2()).wrapping_sub(1))
}

#[inline(always)]
fn take(capacity: usize) -> Option<NonNull<u64>> {
    STACKS.with(|stacks| {
        let stack = stack_for(stacks, capacity)?;
        let top = stack.count.get().wrapping_sub(1);
        let buffer = stack.buffers.get(top)?.get();
        stack.count.set(top);
        #[cfg(test)]
        super::allocations::count_one();
        Some(buffer)
    })
}

/// An empty vector with room for at least `len` limbs.
///
/// Only a pointer comes back from the slow path. A whole vector would come through memory, and
/// reading it there stalls the fast path too.
#[inline(always)]
pub fn empty_limbs(len: usize) -> Vec<u64> {
    let capacity = if len <= LONGEST_SPARE { len.next_multiple_of(STEP) } else { len };
    let buffer = take(capacity).unwrap_or_else(|| allocate(capacity));
    // SAFETY: either way the allocation is a vector's, of this capacity, and has no other owner.
    unsafe { Vec::from_raw_parts(buffer.as_ptr(), 0, capacity) }
}

#[inline(never)]
fn allocate(capacity: usize) -> NonNull<u64> {
    NonNull::from(Box::leak(Box::<[u64]>::new_uninit_slice(capacity))).cast()
}

/// Keeps or frees the allocation of a vector with this capacity, which the caller gives up.
#[inline(never)]
unsafe fn release(buffer: NonNull<u64>, capacity: usize) {
    let kept = STACKS.with(|stacks| {
        let stack = stack_for(stacks, capacity)?;
        stack.buffers.get(stack.count.get())?.set(buffer);
        stack.count.set(stack.count.get() + 1);
        Some(())
    });
    if kept.is_none() {
        // SAFETY: no stack took the allocation, so this is its only owner.
        unsafe { free(buffer, capacity) };
    }
}

/// Frees the allocation of a vector with this capacity, and opens the stacks for the next one.
#[inline(never)]
unsafe fn free(buffer: NonNull<u64>, capacity: usize) {
    // A thread that is ending has no use for spares.
    let _ = OWNER.try_with(|_| ());
    // SAFETY: the caller gives the allocation up.
    drop(unsafe { Vec::from_raw_parts(buffer.as_ptr(), 0, capacity) });
}

/// A vector whose memory becomes a spare when it is dropped, if it is of a size that is kept.
pub struct HeapLimbs(ManuallyDrop<Vec<u64>>);

impl From<Vec<u64>> for HeapLimbs {
    #[inline(always)]
    fn from(limbs: Vec<u64>) -> Self {
        Self(ManuallyDrop::new(limbs))
    }
}

impl Deref for HeapLimbs {
    type Target = Vec<u64>;

    #[inline(always)]
    fn deref(&self) -> &Vec<u64> {
        &self.0
    }
}

impl DerefMut for HeapLimbs {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<u64> {
        &mut self.0
    }
}

impl Drop for HeapLimbs {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: a vector's pointer is never null, and this one is not used again.
        unsafe { release(NonNull::new_unchecked(self.0.as_mut_ptr()), self.0.capacity()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn buffers_are_used_again_but_never_shared() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut held: Vec<(HeapLimbs, u64)> = Vec::new();
        for mark in 0..20_000 {
            if rng.usize(..200) < held.len() {
                let (limbs, mark) = held.swap_remove(rng.usize(..held.len()));
                assert!(limbs.iter().all(|&limb| limb == mark));
                continue;
            }
            let len = rng.usize(..LONGEST_SPARE + 2 * STEP);
            let mut limbs = if rng.bool() { empty_limbs(len) } else { Vec::with_capacity(len) };
            assert!(limbs.is_empty() && limbs.capacity() >= len);
            limbs.resize(limbs.capacity(), mark);
            held.push((limbs.into(), mark));
        }
        let first = HeapLimbs::from(empty_limbs(9));
        let address = first.as_ptr();
        drop(first);
        let _competitor = Vec::<u64>::with_capacity(2 * STEP);
        let second = empty_limbs(2 * STEP);
        assert_eq!(second.as_ptr(), address);
    }

    /// The first of these is dropped after the stacks' owner, and the second before.
    #[test]
    fn a_thread_that_is_ending_keeps_no_spares() {
        struct Late;
        impl Drop for Late {
            fn drop(&mut self) {
                drop(HeapLimbs::from(empty_limbs(9)));
                assert!(OWNER.try_with(|_| ()).is_ok() || take(2 * STEP).is_none());
            }
        }
        thread_local! {
            static FIRST: Late = const { Late };
            static SECOND: Late = const { Late };
        }
        let work = || {
            FIRST.with(|_| (0..3).for_each(|_| drop(HeapLimbs::from(empty_limbs(9)))));
            SECOND.with(|_| ());
        };
        std::thread::spawn(work).join().unwrap();
    }
}
