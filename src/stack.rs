//! Bounded recursion that is safe on a small stack.

/// How deep expressions, regexes and function calls may nest.
pub const MAX_NESTING: usize = 2_000;

/// More than any one level needs, even unoptimised.
const RED_ZONE: usize = 256 << 10;
const NEW_STACK: usize = 4 << 20;

/// Runs one level of a recursion that [`MAX_NESTING`] bounds, on a new stack if this one is low.
pub fn nested<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, NEW_STACK, level)
}
