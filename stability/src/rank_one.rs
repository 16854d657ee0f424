//! What Table 2 does not show: how often each flavour rejects ordinary programs.

use mplc_harness::generate::Choices;
use mplc_spec::Flavour;
use mplc_spec::flavour::Eagerness;
use rustc_hash::FxHashSet;

use crate::draw;
use crate::substitute::Substitution;
use crate::table::small_lab;
use crate::trial::print;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RankOne {
    /// Different programs with no written type that an eager flavour accepts.
    pub programs: u64,
    /// How many of them each flavour rejects, in the order of [`Flavour::ALL`].
    pub rejected: [u64; 4],
    pub shortest_rejected: Option<String>,
}

/// Draws until there are this many programs.
pub fn measure_rank_one(seed: u64, programs: u64) -> RankOne {
    let labs = Flavour::ALL.map(|flavour| small_lab(flavour, Substitution::Head));
    let mut found = RankOne::default();
    let mut seen = FxHashSet::default();
    labs[0].limits.with_stack(|| {
        for index in 0.. {
            if found.programs == programs {
                break;
            }
            let program = draw::plain_program(Choices::from_seed(seed, index));
            let verdicts = labs.iter().map(|lab| lab.accepts(&program).ok());
            let Some(accepted) = verdicts.collect::<Option<Vec<bool>>>() else { continue };
            let mut judged = labs.iter().zip(&accepted);
            let text = print(&program);
            if judged.any(|(lab, accepts)| *accepts && lab.flavour.eagerness == Eagerness::Eager)
                && seen.insert(text.clone())
            {
                found.add(&accepted, text);
            }
        }
    });
    found
}

impl RankOne {
    fn add(&mut self, accepted: &[bool], text: String) {
        self.programs += 1;
        for (count, accepts) in self.rejected.iter_mut().zip(accepted) {
            *count += u64::from(!accepts);
        }
        let is_shorter = self.shortest_rejected.as_ref().is_none_or(|best| text.len() < best.len());
        if accepted.contains(&false) && is_shorter {
            self.shortest_rejected = Some(text);
        }
    }
}
