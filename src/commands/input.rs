//! Reading the files named on the command line.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use mplc_spec::{Flavour, Settings};
use mplc_syntax::{Limits, system_f};

use super::console::Console;
use super::failure::Failure;
use super::options::LanguageOption;
use crate::engine::Engine;
use crate::error::Error;
use crate::unit::{Core, Unit};

pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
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
pub fn read_unit(path: &Path, settings: Settings, limits: &Limits) -> Result<Unit, Failure> {
    if LanguageOption::default().is_system_f(path) {
        let name = display_name(path);
        return Err(Failure::Usage(format!(
            "{name} is System F, which only `check`, `elaborate` and `run` read"
        )));
    }
    let mut unit = Unit::read(display_name(path), read_bytes(path, limits)?, limits)?;
    unit.apply(settings);
    Ok(unit)
}

/// A System F file, or the translation of a source file.
pub fn read_core(
    path: &Path,
    language: LanguageOption,
    engine: Engine,
    flavour: Flavour,
    console: &mut Console,
) -> Result<Core, Failure> {
    let limits = &console.limits;
    if language.is_system_f(path) {
        let mut core = Core::read(display_name(path), read_bytes(path, limits)?, engine, limits)?;
        core.apply(console.settings);
        return Ok(core);
    }
    let unit = read_unit(path, console.settings, limits)?;
    let core = unit.elaborate(engine, flavour);
    if let Err(Error::Rejected(_)) = core {
        hint_at_system_f(path, &unit, engine, console);
    }
    Ok(core?)
}

/// Names the flag for System F, if a rejected source fares better as that.
pub fn hint_at_system_f(path: &Path, unit: &Unit, engine: Engine, console: &mut Console) {
    if path.extension().is_some_and(|extension| extension == "hs" || extension == "mplc") {
        return;
    }
    let Ok(program) = system_f::parse(&unit.source.text, &unit.limits) else { return };
    let checks =
        || matches!(engine.implementation().check_core(&program, &unit.limits), Ok(Ok(())));
    if !unit.errors.is_empty() || checks() {
        let name = display_name(path);
        console.hint =
            Some(format!("{name} was read as source; to read System F, add `--system-f`"));
    }
}
