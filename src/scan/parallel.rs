//! Points shared out among threads.

use std::ops::Range;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

/// The results of `work` for each point, in order, and that of `first`.
///
/// The calling thread is one of the `threads`. It runs `first`, which may store the chunk before
/// this one, and then joins the others in taking the next point that nobody has.
pub fn map_beside<T: Send, R>(
    points: Range<u64>,
    threads: usize,
    work: impl Fn(u64) -> T + Sync,
    first: impl FnOnce() -> R,
) -> (Vec<T>, R) {
    let next = AtomicU64::new(points.start);
    let take_points = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        taken.take_while(|&point| point < points.end).map(|point| (point, work(point))).collect::<Vec<_>>()
    };
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let others: Vec<_> = (points.clone().take(threads).skip(1))
            .map_while(|_| thread::Builder::new().spawn_scoped(scope, take_points).ok())
            .collect();
        let first = first();
        let mut results = take_points();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results.sort_unstable_by_key(|&(point, _)| point);
        (results.into_iter().map(|(_, result)| result).collect(), first)
    })
}
