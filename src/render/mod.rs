pub mod escape;
pub mod picture;
