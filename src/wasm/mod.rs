//! The web page's door: the functions that the WebAssembly module exports. The page fills a buffer
//! with a request in JSON, and reads the reply from the same buffer. `web/src/protocol.ts` has the
//! same messages as types.

mod replies;
mod requests;
mod server;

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
        Ok(request) => SERVER.with_borrow_mut(|server| server.reply(request)),
        Err(error) => serde_json::json!({ "refusal": error.to_string() }),
    };
    BUFFER.set(reply.to_string().into_bytes());
    BUFFER.with_borrow(Vec::len)
}
