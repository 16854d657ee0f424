//! Reading the files named on the command line.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use mplc_spec::Flavour;
use mplc_syntax::Limits;

use super::failure::Failure;
use crate::engine::Engine;
use crate::unit::{Core, Unit};

pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}

pub fn is_system_f(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "sysf")
}

/// At most one byte more than the limit allows, so that an endless file ends.
pub fn read_bytes(path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    let most = (limits.file_size as u64).saturating_add(1);
    let read = || -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if path == Path::new("-") {
            io::stdin().take(most).read_to_end(&mut bytes)?;
        } else {
            let file = File::open(path)?;
            bytes.try_reserve_exact(file.metadata()?.len().min(most) as usize)?;
            file.take(most).read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    };
    read().map_err(|cause| Failure::Usage(format!("cannot read {}: {cause}", display_name(path))))
}

/// A source file.
pub fn read_unit(path: &Path, limits: &Limits) -> Result<Unit, Failure> {
    if is_system_f(path) {
        let name = display_name(path);
        return Err(Failure::Usage(format!(
            "{name} is System F, which only `check`, `elaborate` and `run` read"
        )));
    }
    Ok(Unit::read(display_name(path), read_bytes(path, limits)?, limits)?)
}

/// A System F file, or the translation of a source file.
pub fn read_core(
    path: &Path,
    engine: Engine,
    flavour: Flavour,
    limits: &Limits,
) -> Result<Core, Failure> {
    if is_system_f(path) {
        Ok(Core::read(display_name(path), read_bytes(path, limits)?, engine, limits)?)
    } else {
        Ok(read_unit(path, limits)?.elaborate(engine, flavour)?)
    }
}
