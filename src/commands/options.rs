//! The flags that several commands share.

use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use mplc_harness::generate::Dialect;
use mplc_spec::{Flavour, Settings};
use mplc_syntax::{Limit, Limits, Matching};

use crate::engine::Engine;

pub fn flavour_parser() -> impl TypedValueParser<Value = Flavour> {
    PossibleValuesParser::new(Flavour::ALL.map(Flavour::name))
        .try_map(|name: String| name.parse::<Flavour>())
}

#[derive(Args, Clone, Copy)]
pub struct FlavourOption {
    /// When and how deeply to instantiate
    #[arg(long, visible_alias = "flavor", default_value_t, value_parser = flavour_parser())]
    pub flavour: Flavour,
}

#[derive(Args, Clone, Copy)]
pub struct EngineOption {
    /// Which implementation does the work
    #[arg(long, default_value = "optimized", value_parser = engine_parser())]
    pub engine: Engine,
}

fn engine_parser() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new([
        PossibleValue::new("optimized").alias("optimised"),
        PossibleValue::new("reference"),
    ])
    .map(|name: String| if name == "reference" { Engine::Reference } else { Engine::Optimized })
}

#[derive(Args, Clone, Copy, Default)]
pub struct LanguageOption {
    /// Read System F, whatever the file is called
    #[arg(long)]
    system_f: bool,
}

impl LanguageOption {
    pub fn is_system_f(self, path: &Path) -> bool {
        self.system_f || path.extension().is_some_and(|extension| extension == "sysf")
    }
}

#[derive(Args, Clone, Copy)]
pub struct FormatOption {
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args, Clone, Copy)]
pub struct GeneratorOptions {
    /// Chooses the generated programs
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
    /// Generate only the paper's calculus, with none of Haskell's further forms
    #[arg(long)]
    kernel: bool,
}

impl GeneratorOptions {
    pub fn dialect(self) -> Dialect {
        if self.kernel { Dialect::Kernel } else { Dialect::Haskell }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Settings")]
pub struct SettingsOption {
    /// When arguments are matched [default: as the file's MATCHING pragma says, or else paper]
    #[arg(long, global = true, value_name = "ORDER", value_parser = matching_parser())]
    matching: Option<Matching>,
}

fn matching_parser() -> impl TypedValueParser<Value = Matching> {
    PossibleValuesParser::new([
        PossibleValue::new("paper").help("each as it arrives, against every equation"),
        PossibleValue::new("haskell")
            .help("once all have arrived, up to the first equation that fits"),
    ])
    .try_map(|name: String| name.parse::<Matching>())
}

impl From<SettingsOption> for Settings {
    fn from(options: SettingsOption) -> Settings {
        let mut settings = Settings::default();
        settings.matching = options.matching;
        settings
    }
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitOptions {
    /// Bytes in a file
    #[arg(long, global = true, value_name = "BYTES", default_value_t = Limits::default().file_size)]
    max_file_size: usize,
    /// Levels in a tree, and in pending evaluation
    #[arg(long, global = true, value_name = "LEVELS", default_value_t = Limits::default().nesting)]
    max_nesting: usize,
    /// Type nodes built for one program
    #[arg(long, global = true, value_name = "NODES", default_value_t = Limits::default().type_size)]
    max_type_size: usize,
    /// Bytes printed for one result
    #[arg(long, global = true, value_name = "BYTES", default_value_t = Limits::default().printed_size)]
    max_printed_size: usize,
    /// Units of work in one evaluation
    #[arg(long, global = true, value_name = "STEPS", default_value_t = Limits::default().steps)]
    max_steps: u64,
}

impl From<LimitOptions> for Limits {
    fn from(options: LimitOptions) -> Limits {
        let mut limits = Limits::default();
        limits.file_size = options.max_file_size;
        limits.nesting = options.max_nesting;
        limits.type_size = options.max_type_size;
        limits.printed_size = options.max_printed_size;
        limits.steps = options.max_steps;
        limits
    }
}

/// The flag that raises a limit, and its present value.
pub fn flag_of(limit: Limit, limits: &Limits) -> Option<(&'static str, u64)> {
    Some(match limit {
        Limit::FileSize => ("--max-file-size", limits.file_size as u64),
        Limit::Nesting => ("--max-nesting", limits.nesting as u64),
        Limit::TypeSize => ("--max-type-size", limits.type_size as u64),
        Limit::PrintedSize => ("--max-printed-size", limits.printed_size as u64),
        Limit::Steps => ("--max-steps", limits.steps),
        _ => return None,
    })
}
