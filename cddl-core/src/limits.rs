//! The compiler's limits. They are far above what published schemas need, and keep a schema from
//! exhausting time, memory or stack.

/// Brackets of any kind, open at once.
pub(crate) const BRACKETS: usize = 1000;
/// Types and groups inside one another in one rule. Mere parentheses do not count.
pub(crate) const NESTING: usize = 100;
/// Names, choices and controls that lead to one another with no array, map or tag between.
pub(crate) const CHAIN: usize = 2000;
/// Groups and group choices inside one another, by name or in parentheses.
pub(crate) const GROUP_DEPTH: usize = 200;
/// Generic rules that instantiate one another with new arguments.
pub(crate) const GENERIC_DEPTH: usize = 64;
/// Types and groups in the schema once its generic rules are instantiated.
pub(crate) const NODES: usize = 1_000_000;
/// Distinct uses of generic rules.
pub(crate) const GENERIC_INSTANCES: usize = 10_000;
/// Entries in one group once the groups that it names are written out.
pub(crate) const EXPANDED_ENTRIES: u64 = 20_000;
/// Bytes in a constant that `.cat`, `.det` or nested constants build.
pub(crate) const CONSTANT_BYTES: usize = 1 << 20;
/// Values that `.plus`, `.cat` and `.det` may give, and that a key may be a choice of.
pub(crate) const CONSTANTS: usize = 1024;
/// Elements in the array of a `.join`, once its counted repetitions are written out.
pub(crate) const JOIN_ELEMENTS: usize = 256;
/// Modules that import one another.
pub(crate) const IMPORT_DEPTH: usize = 32;
/// Rules in a module, counting those that it takes in.
pub(crate) const MODULE_RULES: usize = 200_000;

/// Runs `work` on a stack that is deep enough for any schema within the limits.
pub(crate) fn with_deep_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // Where there are no threads, ordinary schemas still fit.
            Err(_) => work(),
        }
    })
}
