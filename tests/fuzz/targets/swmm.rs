#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| floodstep_fuzz::feed("swmm", bytes));
