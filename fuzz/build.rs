//! Under cargo-fuzz, empties the targets and leaves their building to the script `build-target`.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let variable = |name| env::var(name).unwrap_or_default();
    println!("cargo::rustc-check-cfg=cfg(placeholder)");
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_CFG_FUZZING").is_none() || env::var_os("CARGO_CFG_UNIX").is_none() {
        return Ok(());
    }
    if !variable("RUSTC_LINKER").ends_with("build-target") {
        println!(
            "cargo::error=the linker named in .cargo/config.toml is not in force: run cargo-fuzz \
             inside the repository with no other linker set, or pass it `--no-cfg-fuzzing -s none`"
        );
    }
    println!("cargo::rustc-cfg=placeholder");
    let profile = if variable("PROFILE") == "release" { "release" } else { "dev" };
    println!("cargo::rustc-env=FUZZ_PROFILE={profile}");
    println!("cargo::rustc-env=FUZZ_TRIPLE={}", variable("TARGET"));

    // An empty target depends on nothing, so cargo must be told what the real one is made from.
    println!("cargo::rerun-if-env-changed=MPLC_ADDRESS_SANITIZER");
    for path in ["build-target", "Cargo.toml", "fuzz_targets", "../Cargo.toml", "../Cargo.lock"] {
        println!("cargo::rerun-if-changed={path}");
    }
    for entry in fs::read_dir("..")?.chain(fs::read_dir(".")?) {
        let folder = entry?.path();
        if folder.join("Cargo.toml").exists() && folder != Path::new("../fuzz") {
            println!("cargo::rerun-if-changed={}", folder.display());
        }
    }
    Ok(())
}
