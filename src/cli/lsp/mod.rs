//! `fa lsp`: the Language Server Protocol, over standard input and output. The answers come from
//! [`crate::ide`]; here they are put into the protocol's messages.

mod connection;
mod diagnostics;
mod documents;
mod messages;
mod places;
mod references;
mod requests;
mod uris;

pub use connection::serve;
