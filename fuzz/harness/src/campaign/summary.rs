//! What a campaign reached, which is how far its silence can be trusted.

use std::collections::{BTreeMap, BTreeSet};

use mplc_spec::Rule;
use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::error::TypeErrorKind;
use mplc_syntax::system_f::same_type;
use mplc_syntax::{Limits, Matching};
use serde::{Deserialize, Serialize};

use crate::differential::{Agreement, Examined, Extent};
use crate::generate::{self, Generated};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub programs: u64,
    /// In the order of `Flavour::ALL`.
    pub accepted: [u64; 4],
    pub accepted_by_some: u64,
    /// Programs where two flavours differ in a binding's acceptance or type.
    pub flavours_differ: u64,
    /// Programs on which a limit left a part of the comparison, or a binding, wholly undone.
    pub inconclusive: u64,
    /// Programs with a value of which only a prefix was compared.
    pub by_prefix: u64,
    /// Programs that were run in Haskell's order of matching.
    pub in_haskell_order: u64,
    /// How many programs had each number of syntax nodes.
    sizes: BTreeMap<usize, u64>,
    pub error_kinds: BTreeSet<TypeErrorKind>,
    /// Those that the reference engine applied.
    pub rules: BTreeSet<Rule>,
}

/// One program's share of a [`Summary`].
#[derive(Serialize, Deserialize)]
pub struct Observation {
    accepted: [bool; 4],
    flavours_differ: bool,
    is_inconclusive: bool,
    is_by_prefix: bool,
    is_in_haskell_order: bool,
    size: usize,
    /// Places in [`TypeErrorKind::ALL`].
    error_kinds: Vec<usize>,
    /// Places in [`Rule::ALL`].
    rules: Vec<usize>,
}

impl Observation {
    pub fn of(
        generated: &Generated,
        examined: &Examined,
        rules: &[Rule],
        limits: &Limits,
    ) -> Observation {
        let agreements = &examined.agreements;
        let typings: Vec<&Typing> =
            agreements.iter().filter_map(|agreement| agreement.typing.as_ref()).collect();
        let kinds =
            typings.iter().flat_map(|typing| &typing.verdicts).filter_map(|(_, verdict)| {
                match verdict {
                    Verdict::Rejected(error) => {
                        TypeErrorKind::ALL.iter().position(|&kind| kind == error.kind)
                    }
                    Verdict::Accepted(_) | Verdict::Blocked => None,
                }
            });
        Observation {
            accepted: agreements.each_ref().map(Agreement::is_accepted),
            flavours_differ: typings.windows(2).any(|pair| differ(pair[0], pair[1], limits)),
            is_inconclusive: agreements.iter().any(|agreement| agreement.inconclusive().is_some()),
            is_by_prefix: agreements
                .iter()
                .flat_map(|it| &it.gaps)
                .any(|gap| gap.extent != Extent::Nothing),
            is_in_haskell_order: agreements.iter().any(|it| it.orders.contains(&Matching::Haskell)),
            size: generate::size(&generated.module),
            error_kinds: kinds.collect(),
            rules: rules.iter().map(|&rule| rule as usize).collect(),
        }
    }
}

fn differ(left: &Typing, right: &Typing, limits: &Limits) -> bool {
    left.verdicts.iter().zip(&right.verdicts).any(|((_, left), (_, right))| match (left, right) {
        (Verdict::Accepted(left), Verdict::Accepted(right)) => {
            same_type(left, right, limits) == Ok(false)
        }
        (Verdict::Accepted(_), _) | (_, Verdict::Accepted(_)) => true,
        _ => false,
    })
}

impl Summary {
    pub(super) fn add(&mut self, observation: Observation) {
        self.programs += 1;
        for (count, accepted) in self.accepted.iter_mut().zip(observation.accepted) {
            *count += u64::from(accepted);
        }
        self.accepted_by_some += u64::from(observation.accepted.contains(&true));
        self.flavours_differ += u64::from(observation.flavours_differ);
        self.inconclusive += u64::from(observation.is_inconclusive);
        self.by_prefix += u64::from(observation.is_by_prefix);
        self.in_haskell_order += u64::from(observation.is_in_haskell_order);
        *self.sizes.entry(observation.size).or_default() += 1;
        self.error_kinds.extend(observation.error_kinds.iter().map(|&at| TypeErrorKind::ALL[at]));
        self.rules.extend(observation.rules.iter().map(|&at| Rule::ALL[at]));
    }

    /// The least, median and greatest number of syntax nodes.
    pub fn sizes(&self) -> Option<[usize; 3]> {
        let mut below = 0;
        let (median, _) = self.sizes.iter().find(|&(_, count)| {
            below += count;
            2 * below >= self.programs
        })?;
        Some([*self.sizes.first_key_value()?.0, *median, *self.sizes.last_key_value()?.0])
    }
}
