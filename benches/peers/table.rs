//! The cells and rows of Markdown tables.

use crate::measure::{Cost, Measured, TIMEOUT};

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    row(columns);
    println!("|{}", "---|".repeat(columns.len()));
}

pub fn row(cells: &[impl AsRef<str>]) {
    let cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
    println!("| {} |", cells.join(" | "));
}

/// To two significant digits, or to the unit if that is more.
fn figure(value: f64) -> String {
    let decimals: usize = usize::from(value < 9.95) + usize::from(value < 0.995);
    format!("{value:.decimals$}")
}

fn time(seconds: f64) -> String {
    if seconds < 1.0 {
        format!("{} ms", figure(seconds * 1e3))
    } else {
        format!("{} s", figure(seconds))
    }
}

pub fn cost(measured: Measured) -> String {
    match measured {
        Measured::Done(Cost { seconds, megabytes }) => {
            format!("{}, {} MB", time(seconds), figure(megabytes))
        }
        Measured::Rejected(_) => "fails".to_owned(),
        Measured::TimedOut => format!("over {} s", TIMEOUT.as_secs()),
        Measured::LimitReached(_) => "meets a limit".to_owned(),
        Measured::Absent => "–".to_owned(),
    }
}

/// The time and the memory of `measured`, as multiples of those of `base`.
pub fn ratios(measured: Measured, base: Measured) -> Option<String> {
    let (Measured::Done(cost), Measured::Done(base)) = (measured, base) else { return None };
    let time = figure(cost.seconds / base.seconds);
    Some(format!("{time}×, {}×", figure(cost.megabytes / base.megabytes)))
}

pub fn cost_and_ratios(measured: Measured, base: Measured) -> String {
    match ratios(measured, base) {
        Some(ratios) => format!("{} ({ratios})", cost(measured)),
        None => cost(measured),
    }
}
