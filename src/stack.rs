//! Bounded recursion that is safe on a small stack.

/// How deep expressions, regexes and function calls may nest.
pub const MAX_NESTING: usize = 2_000;

/// More than any one level needs, even unoptimised.
#[cfg(not(target_family = "wasm"))]
const RED_ZONE: usize = 256 << 10;
#[cfg(not(target_family = "wasm"))]
const NEW_STACK: usize = 4 << 20;

/// Runs one level of a recursion that [`MAX_NESTING`] bounds, on a new stack if this one is low.
#[cfg(not(target_family = "wasm"))]
pub fn nested<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, NEW_STACK, level)
}

/// A browser's stack cannot be grown. The page reports an overflow, and starts the compiler again.
#[cfg(target_family = "wasm")]
pub fn nested<T>(level: impl FnOnce() -> T) -> T {
    level()
}
