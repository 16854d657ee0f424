//! Lists the rules, productions and judgements of the Ott files, from which `src/rule.rs` and
//! `src/ott/operator.rs` make enums. The files are then the only place that declares them.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let mut rules = String::new();
    let (mut productions, mut judgements) = (BTreeSet::new(), BTreeSet::new());
    for file in ["mplc.ott", "extensions.ott", "need.ott", "matching.ott"] {
        println!("cargo::rerun-if-changed={file}");
        for line in fs::read_to_string(file)?.lines().filter(|line| !line.starts_with('%')) {
            let bare = line.split_once("{{").map_or(line, |(bare, _)| bare);
            match bare.split("::").map(str::trim).collect::<Vec<_>>()[..] {
                [bar, name] if bar.starts_with("---") => {
                    rules += &format!("{} = {:?},", name.replace('_', ""), name.replace('_', "-"));
                }
                // The names of terminals, which Rust has no use for, are in lower case.
                [form, _, name]
                    if form.starts_with("| ") && name.starts_with(char::is_uppercase) =>
                {
                    productions.extend(name.split('_').next().map(str::to_owned));
                }
                [_, "", name, _] => judgements.extend([name.to_owned()]),
                _ => {}
            }
        }
    }
    let [productions, judgements] =
        [productions, judgements].map(|it| Vec::from_iter(it).join(" "));
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
    fs::write(out.join("rules.rs"), format!("rules! {{ {rules} }}"))?;
    fs::write(out.join("operators.rs"), format!("operators! {{ {productions}; {judgements} }}"))?;
    Ok(())
}
