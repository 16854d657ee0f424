//! For the targets whose input is a generated program: libFuzzer edits its parts, not its bytes.

use mplc_harness::generate::mutate;

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    put(&mutate(&data[..size], None, seed, max_size), data)
});

libfuzzer_sys::fuzz_crossover!(|input: &[u8], donor: &[u8], out: &mut [u8], seed: u32| {
    put(&mutate(input, Some(donor), seed, out.len()), out)
});

fn put(mutant: &[u8], buffer: &mut [u8]) -> usize {
    buffer[..mutant.len()].copy_from_slice(mutant);
    mutant.len()
}
