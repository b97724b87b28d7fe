//! The `wemi` command.

// A catalogue is millions of small strings, made on one thread and freed on another.
// oxigraph frees RocksDB's error messages, which come from `malloc`, with Rust's allocator. So the
// two must be the same, and only on Linux does mimalloc take the place of `malloc`.
#[cfg(any(target_os = "linux", not(feature = "rocksdb")))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    wemi::cli::main()
}
