//! The web page's door: the functions that the WebAssembly module exports. The page fills a buffer
//! with a request in JSON, and reads the reply from the same buffer. A test writes the types of
//! both to `web/src/messages.ts`.

mod messages;
mod replies;
mod requests;
mod server;
#[cfg(test)]
mod tests;

use serde_json::json;
use server::PageServer;
use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static SERVER: RefCell<PageServer> = RefCell::default();
}

// SAFETY, for each `no_mangle` below: nothing else in the module has a name that begins with `fa_`.

/// Makes the buffer `length` bytes long, and gives its address.
#[unsafe(no_mangle)]
extern "C" fn fa_resize(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Keeps the file whose name and then content are in the buffer.
#[unsafe(no_mangle)]
extern "C" fn fa_add_file(name_length: usize) {
    let mut name = BUFFER.take();
    let content = name.split_off(name_length.min(name.len()));
    SERVER.with_borrow_mut(|server| server.add_file(&String::from_utf8_lossy(&name), content));
}

/// Replaces the request in the buffer with its reply, and gives the reply's length.
#[unsafe(no_mangle)]
extern "C" fn fa_reply() -> usize {
    let reply = match serde_json::from_slice(&BUFFER.take()) {
        Ok(request) => SERVER
            .with_borrow_mut(|server| server.reply(request))
            .map_err(|error| replies::refusal(&error)),
        Err(error) => Err(error.to_string()),
    };
    let reply = reply.map_or_else(|reason| json!({ "refusal": reason }), |answer| json!(answer));
    BUFFER.set(reply.to_string().into_bytes());
    BUFFER.with_borrow(Vec::len)
}
