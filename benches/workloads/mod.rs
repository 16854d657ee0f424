//! The programs that the benchmarks check, at any size, and those that they run.

use std::fmt;
use std::io::{Result, Write};

/// Haskell that defines `result`.
pub struct Program {
    pub name: &'static str,
    pub text: &'static str,
}

pub const PROGRAMS: &[Program] = &[
    Program { name: "sort", text: include_str!("sort.hs") },
    Program { name: "queens", text: include_str!("queens.hs") },
    Program { name: "primes", text: include_str!("primes.hs") },
    Program { name: "church", text: include_str!("church.hs") },
];

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// Lines of rank-1 definitions without signatures, each using earlier ones.
    Plain,
    /// Lines with signatures, nested quantifiers, type applications and constructor patterns.
    Ranked,
    /// Lines of everyday Haskell: data types, layout, `where`, `case`, guards and operators.
    Module,
    /// `id id … id ()`, whose instantiated types double at each step unless they are shared.
    Ids,
    /// Nested `let`s, each a pair of the one before: n nodes that unfold to 2ⁿ leaves.
    Pairs,
    /// Nested polymorphic `let`s, which are quadratic if generalisation scans the context.
    Lets,
}

/// mplc reads the Haskell form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Haskell,
    OCaml,
}

impl Workload {
    /// Each with the size at which its cost is first measured.
    pub const ALL: [(Workload, usize); 6] = [
        (Workload::Plain, 10_000),
        (Workload::Ranked, 10_000),
        (Workload::Module, 10_000),
        (Workload::Ids, 5_000),
        (Workload::Pairs, 5_000),
        (Workload::Lets, 5_000),
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Writes the program, and says whether the language has this workload.
    pub fn write(self, size: usize, language: Language, out: &mut impl Write) -> Result<bool> {
        let is_ocaml = language == Language::OCaml;
        let (define, lambda) = if is_ocaml { ("let ", "fun ") } else { ("", "\\") };
        if !is_ocaml {
            writeln!(
                out,
                "{{-# LANGUAGE RankNTypes, TypeApplications, NoMonomorphismRestriction #-}}"
            )?;
            writeln!(out, "module W where")?;
        }
        match self {
            Workload::Ranked | Workload::Module if is_ocaml => return Ok(false),
            Workload::Plain => plain(size, define, lambda, out)?,
            Workload::Ranked => ranked(size, out)?,
            Workload::Module => module(size, out)?,
            Workload::Ids => {
                let identity = if is_ocaml { "let id x = x\n" } else { "" };
                writeln!(out, "{identity}{define}r () = {}()", "id ".repeat(size))?;
            }
            Workload::Pairs => {
                write!(out, "{define}r x0 = ")?;
                (0..size).try_for_each(|i| write!(out, "let x{} = (x{i}, x{i}) in ", i + 1))?;
                writeln!(out, "fst ((), x{size})")?;
            }
            Workload::Lets => {
                write!(out, "{define}r y = let f0 x = x in ")?;
                (0..size)
                    .try_for_each(|i| write!(out, "let f{} x = f{i} (f{} x) in ", i + 1, i / 2))?;
                writeln!(out, "f{size} y")?;
            }
        }
        Ok(true)
    }
}

/// The earlier group of definitions that group `i` uses.
fn earlier(i: usize) -> usize {
    i * 7 / 11
}

fn plain(lines: usize, define: &str, lambda: &str, out: &mut impl Write) -> Result<()> {
    writeln!(out, "{define}c0 f g x = f (g x)")?;
    writeln!(out, "{define}s0 p = (snd p, fst p)")?;
    writeln!(out, "{define}t0 f x = f (f x)")?;
    for i in 1..lines / 4 {
        let j = earlier(i);
        writeln!(out, "{define}c{i} f g x = c{j} ({lambda}y -> f y) g x")?;
        writeln!(out, "{define}s{i} p = let q = s{j} p in (fst q, snd q)")?;
        writeln!(out, "{define}t{i} f x = c{i} f (t{j} f) x")?;
        let last = format!("k (t{i} (c{i} s{i} s{j}) (a, b))");
        writeln!(out, "{define}u{i} a b = let k z = (z, a) in (k b, {last})")?;
    }
    Ok(())
}

fn ranked(lines: usize, out: &mut impl Write) -> Result<()> {
    const NESTED: &str = "forall a. a -> forall b. b -> (a, b)";
    writeln!(out, "data Box = Box (forall a. a -> a)\np0 :: {NESTED}\np0 x y = (x, y)")?;
    for i in 1..lines / 8 {
        writeln!(out, "p{i} :: {NESTED}\np{i} x y = p{} x y", earlier(i))?;
        writeln!(out, "r{i} :: (forall a. a -> a) -> (Bool, Char)")?;
        writeln!(out, "r{i} f = p{i} @Bool (f True) @Char (f 'c')")?;
        writeln!(out, "m{i} (Box f) Nothing = r{i} f")?;
        writeln!(out, "m{i} (Box f) (Just x) = (f x, snd (r{i} (\\y -> f y)))")?;
        writeln!(out, "a{i} = p{i}\nb{i} z = m{i} (Box id) (Just (fst (a{i} z ())))")?;
    }
    Ok(())
}

/// Copies of a small library, in which `#` is the copy's number and `%` that of an earlier one.
fn module(lines: usize, out: &mut impl Write) -> Result<()> {
    const LIBRARY: &str = include_str!("library.template");
    for i in 0..lines / LIBRARY.lines().count() {
        let copy = LIBRARY.replace('#', &i.to_string());
        writeln!(out, "{}", copy.replace('%', &earlier(i).to_string()))?;
    }
    Ok(())
}
