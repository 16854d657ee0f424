//! Reads the sections of Ott files: the grammar, and the text of each rule.

use super::grammar::{Alias, Element, Grammar, Production, SortId};
use super::{Op, RuleText, SpecError};
use crate::Rule;

pub fn read(files: &[&str]) -> Result<(Grammar, Vec<RuleText>), SpecError> {
    let mut reader = Reader::default();
    for file in files {
        reader.section = Section::Other;
        for line in file.lines().chain([""]) {
            reader.line(line.trim()).map_err(|problem| SpecError::new(line, problem))?;
        }
    }
    reader.finish()
}

#[derive(Clone, Copy, Default)]
enum Section {
    /// Nothing that bears on checking: the preamble, terminals, a family's heading.
    #[default]
    Other,
    Grammar(Option<SortId>),
    Subrules,
    /// Straight after `defn`.
    Form,
    Rules,
}

#[derive(Default)]
struct Reader {
    grammar: Grammar,
    section: Section,
    /// As written, since they may mention sorts that are declared later.
    productions: Vec<(SortId, String)>,
    /// The form and title of each judgement, by operator name.
    judgements: Vec<(String, String, String)>,
    current: usize,
    /// The lines since the last blank one.
    paragraph: Vec<String>,
    rules: Vec<RuleText>,
}

impl Reader {
    fn line(&mut self, line: &str) -> Result<(), &'static str> {
        if let Some(alias) = line.strip_prefix("%flavour") {
            let [axis, ":", from, "=", to] = words(alias)[..] else {
                return Err("expected `%flavour AXIS : ROOT = ROOT`");
            };
            self.grammar.aliases.push(Alias {
                axis: axis.into(),
                from: from.into(),
                to: to.into(),
            });
            return Ok(());
        }
        let bare = without_annotations(line);
        let bare = bare.trim();
        match (self.section, bare) {
            (_, "grammar") => self.section = Section::Grammar(None),
            (_, "subrules") => self.section = Section::Subrules,
            (_, "defns" | "embed") => self.section = Section::Other,
            (_, "defn") => self.section = Section::Form,
            (Section::Rules, "by") => {}
            (Section::Rules, "") => self.end_paragraph()?,
            (Section::Rules, _) => self.paragraph.push(line.to_owned()),
            _ if bare.is_empty() || bare.starts_with('%') => {}
            _ if bare.starts_with("metavar ") => {
                self.grammar.declare(&roots(&bare["metavar".len()..]));
            }
            (Section::Other, _) => {}
            (Section::Grammar(sort), _) if bare.starts_with("| ") => {
                self.productions.extend(sort.map(|sort| (sort, bare[2..].to_owned())));
            }
            (Section::Grammar(_), _) => {
                let roots = roots(bare);
                let is_syntax = roots != ["terminals"];
                self.section = Section::Grammar(is_syntax.then(|| self.grammar.declare(&roots)));
            }
            (Section::Subrules, _) => {
                let [sub, "<::", sup] = words(bare)[..] else { return Err("expected `A <:: B`") };
                let sort = |root: &str| self.grammar.sort_of(root).ok_or("no such nonterminal");
                let (sub, sup) = (sort(sub)?, sort(sup)?);
                self.grammar.sorts[sub].subset_of = Some(sup);
            }
            (Section::Form, _) => self.judgement(line, bare)?,
        }
        Ok(())
    }

    fn judgement(&mut self, line: &str, bare: &str) -> Result<(), &'static str> {
        let fields: Vec<_> = bare.split("::").map(str::trim).collect();
        let [form, "", name, _] = fields[..] else { return Err("expected a judgement's form") };
        let known = self.judgements.iter().position(|(known, ..)| known == name);
        self.current = known.unwrap_or(self.judgements.len());
        if known.is_none() {
            let comment = line.split_once("{{ com").map_or("", |(_, comment)| comment);
            let title = comment.split("}}").next().unwrap_or_default().trim();
            self.judgements.push((name.to_owned(), form.to_owned(), title.to_owned()));
            let sort = self.grammar.declare(&["judgement"]);
            self.productions.push((sort, format!("{form} :: :: {name}")));
        }
        self.section = Section::Rules;
        Ok(())
    }

    fn end_paragraph(&mut self) -> Result<(), &'static str> {
        let (comments, lines): (Vec<_>, Vec<_>) =
            self.paragraph.drain(..).partition(|line| line.starts_with('%'));
        let [premises @ .., bar, conclusion] = &lines[..] else {
            return if lines.is_empty() { Ok(()) } else { Err("a rule needs a line of dashes") };
        };
        let name = bar.trim_start_matches('-').trim_start_matches([' ', ':']);
        let (_, form, title) = &self.judgements[self.current];
        let note: Vec<_> = comments.iter().map(|comment| comment[1..].trim()).collect();
        self.rules.push(RuleText {
            rule: Rule::named(&name.replace('_', "-"))
                .ok_or("mplc was built without the rule above")?,
            title: title.clone(),
            form: form.clone(),
            note: note.join(" "),
            premises: premises.to_vec(),
            conclusion: conclusion.clone(),
        });
        Ok(())
    }

    fn finish(mut self) -> Result<(Grammar, Vec<RuleText>), SpecError> {
        for (sort, text) in &self.productions {
            let production =
                production(&self.grammar, text).map_err(|problem| SpecError::new(text, problem))?;
            self.grammar.sorts[*sort].productions.push(production);
        }
        // A later file adds rules to the judgements of an earlier one.
        let forms: Vec<_> = self.judgements.iter().map(|(_, form, _)| form.as_str()).collect();
        self.rules.sort_by_key(|rule| forms.iter().position(|&form| form == rule.form));
        Ok((self.grammar, self.rules))
    }
}

fn production(grammar: &Grammar, text: &str) -> Result<Production, &'static str> {
    let fields: Vec<_> = text.split("::").map(str::trim).collect();
    let [form, flag, name] = fields[..] else { return Err("expected `FORM :: FLAG :: NAME`") };
    let tokens = words(form);
    let mut rest = &tokens[..];
    let mut elements = Vec::new();
    while let [token, later @ ..] = rest {
        if let ["</", item, "//", "i", "/>", later @ ..] = rest {
            elements.push(Element::Many(grammar.sort_of(item).ok_or("no such nonterminal")?));
            rest = later;
        } else {
            let terminal = || Element::Terminal((*token).to_owned());
            elements.push(grammar.sort_of(token).map_or_else(terminal, Element::One));
            rest = later;
        }
    }
    let op = Op::named(name).ok_or("mplc was built without this production")?;
    Ok(Production { op, is_metafunction: flag == "M", elements })
}

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// The names before the first `::`.
fn roots(heading: &str) -> Vec<&str> {
    heading.split("::").next().unwrap_or_default().split(',').map(str::trim).collect()
}

/// The line without its `{{ … }}`, which serve Ott's typesetting.
fn without_annotations(line: &str) -> String {
    let mut pieces = line.split("{{");
    let first = pieces.next().unwrap_or_default();
    let later = pieces.map(|piece| piece.split_once("}}").map_or("", |(_, after)| after));
    std::iter::once(first).chain(later).collect()
}
