//! Two pieces of work at once.

/// Runs `aside` on another thread if that `is_worth_it`. Unlike `rayon::join`, `here` starts without waiting
/// for a thread to wake, and finds the caller's data in its cache.
pub(crate) fn side_by_side<A, B: Send>(
    is_worth_it: bool,
    here: impl FnOnce() -> A,
    aside: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !is_worth_it {
        return (here(), aside());
    }
    let mut second = None;
    let first = rayon::in_place_scope(|scope| {
        scope.spawn(|_| second = Some(aside()));
        here()
    });
    (first, second.expect("a scope waits for its work"))
}
