//! How many workers fit under the system's limits on memory.
//!
//! An allocation that fails inside HiGHS ends the process, so a worker that may not fit is never started.

/// The stack of a thread, plus the minimum that its LP takes.
const THREAD_BYTES: u64 = 16 << 20;
/// The address space that glibc maps while it sets up the heap of a new thread.
const HEAP_RESERVATION: u64 = 128 << 20;

/// Returns the number of workers to run. If that is fewer than `wanted`, a note tells the user.
pub(crate) fn affordable_threads(wanted: usize) -> usize {
    if wanted < 2 {
        return 1;
    }
    let Some(memory) = memory_stats::memory_stats() else { return wanted };
    let (mapped, resident) = (memory.virtual_mem as u64, memory.physical_mem as u64);
    // Each worker has an LP and a pool, which may grow to twice what the whole process holds now.
    let worker = THREAD_BYTES + 2 * resident;
    let fitting = |limit: Option<u64>, used: u64, each: u64| {
        limit.map_or(u64::MAX, |limit| 1 + limit.saturating_sub(used + worker) / each)
    };
    let [address_space, data] = limits();
    let (count, option) = std::cmp::min(
        (fitting(address_space, mapped, worker + HEAP_RESERVATION), "-v"),
        (fitting(data, resident, worker), "-d"),
    );
    if count >= wanted as u64 {
        return wanted;
    }
    haulcut_control::note!(
        "using {count} of the {wanted} threads, because the limit on memory (ulimit {option}) has no room for more"
    );
    count as usize
}

/// The limits on the address space and on the data of this process, in bytes.
#[cfg(target_os = "linux")]
fn limits() -> [Option<u64>; 2] {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current)
}

#[cfg(not(target_os = "linux"))]
fn limits() -> [Option<u64>; 2] {
    [None; 2]
}
