//! The table and its evidence, for a Markdown page or a LaTeX paper.

use mplc_stability::{Cell, Counterexample};

use super::change;
use super::table::{agreement, evidence, mark};

/// Both programs whole, and then what changes, as comments.
fn listing(Counterexample { before, after, change, .. }: &Counterexample) -> String {
    let results: String = change::lines(change).iter().map(|line| format!("-- {line}\n")).collect();
    format!("-- Before\n{before}\n-- After\n{after}\n{results}")
}

pub fn markdown(rows: &[&[Cell]]) -> String {
    let entry = |cell: &Cell| match (mark(cell.counterexample.is_none()), cell.agrees_with_paper())
    {
        (found, true) => format!(" {found} |"),
        (found, false) => {
            format!(" **{found} (paper: {})** |", mark(cell.counterexample.is_some()))
        }
    };
    let heading: String = rows[0].iter().map(|cell| format!(" {} |", cell.flavour)).collect();
    let mut page = format!("| | Property |{heading}\n|--:|---|{}\n", ":-:|".repeat(rows[0].len()));
    for row in rows {
        let entries: String = row.iter().map(entry).collect();
        page += &format!("| {} | {} |{entries}\n", row[0].property, row[0].property.summary());
    }
    page += &format!("\n{}\n", agreement(rows));
    for row in rows {
        page += &format!("\n### Property {}: {}\n", row[0].property, row[0].property.summary());
        for (flavours, shown) in evidence(row) {
            page += &match shown {
                Ok(words) => format!("\n✓ {flavours}: {words}.\n"),
                Err(found) => format!("\n✗ {flavours}:\n\n```haskell\n{}```\n", listing(found)),
            };
        }
    }
    page
}

/// A fragment, which needs the package `amssymb`.
pub fn latex(rows: &[&[Cell]]) -> String {
    let mark = |holds: bool| if holds { r"$\checkmark$" } else { r"$\times$" };
    let verbatim = |found| format!("\\begin{{verbatim}}\n{}\\end{{verbatim}}", listing(found));
    let summary = |row: &[Cell]| row[0].property.summary().replace('η', r"$\eta$");
    let entry = |cell: &Cell| match (mark(cell.counterexample.is_none()), cell.agrees_with_paper())
    {
        (found, true) => format!(" & {found}"),
        (found, false) => format!(" & {found} (paper: {})", mark(cell.counterexample.is_some())),
    };
    let heading: String = rows[0].iter().map(|cell| format!(" & {}", cell.flavour)).collect();
    let mut page = format!(
        "% Needs \\usepackage{{amssymb}}.\n\\begin{{tabular}}{{rl{}}}\n & Property{heading} \\\\\n\\hline\n",
        "c".repeat(rows[0].len())
    );
    for row in rows {
        let entries: String = row.iter().map(entry).collect();
        page += &format!("{} & {}{entries} \\\\\n", row[0].property, summary(row));
    }
    page += &format!("\\end{{tabular}}\n\n{}\n", agreement(rows));
    for row in rows {
        page +=
            &format!("\n\\paragraph{{Property {}: {}}}\\mbox{{}}\n", row[0].property, summary(row));
        for (flavours, shown) in evidence(row) {
            page += &match shown {
                Ok(words) => format!("\n{} {flavours}: {words}.\n", mark(true)),
                Err(found) => format!("\n{} {flavours}:\n{}\n", mark(false), verbatim(found)),
            };
        }
    }
    page
}
