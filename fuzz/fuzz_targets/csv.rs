#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| finita_fuzz::load("csv", bytes));
