pub mod escape;
pub mod picture;
pub mod program;
