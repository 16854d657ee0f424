//! What the other flavours make of the bindings that one flavour rejects.

use mplc_spec::Flavour;
use mplc_spec::engine::Verdict;
use mplc_syntax::{Name, Type, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::Engine;
use crate::unit::Unit;

pub struct OtherFlavours {
    /// Each flavour that reached no limit, with the wanted variables that it accepts.
    accepted: Vec<(Flavour, FxHashMap<Var, Type>)>,
    named: FxHashMap<Name, Var>,
}

impl OtherFlavours {
    /// Types the `rejected` variables and those of the given `names`, in one pass a flavour over
    /// what they depend on.
    pub fn of(
        unit: &Unit,
        own: Flavour,
        rejected: impl Iterator<Item = Var>,
        names: &FxHashSet<Name>,
    ) -> OtherFlavours {
        let named: FxHashMap<Name, Var> = (unit.program.top_level.iter())
            .filter_map(|var| Some((var.node.name.filter(|it| names.contains(it))?, var.node)))
            .collect();
        let wanted: FxHashSet<Var> = rejected.chain(named.values().copied()).collect();
        let slice = unit.program.slice(wanted.iter().copied());
        let check = |flavour| {
            let typing = Engine::Optimized.implementation().check(&slice, flavour, &unit.limits);
            let types = typing.ok()?.verdicts.into_iter().filter_map(|verdict| match verdict {
                (var, Verdict::Accepted(ty)) if wanted.contains(&var) => Some((var, ty)),
                _ => None,
            });
            Some((flavour, types.collect()))
        };
        let others = Flavour::ALL.into_iter().filter(|&other| other != own);
        OtherFlavours { accepted: others.filter_map(check).collect(), named }
    }

    /// `None` if none is known to accept it, but one reached a limit and so gave no answer.
    pub fn accepting(&self, var: Var) -> Option<Vec<Flavour>> {
        let accepting = self.accepted.iter().filter(|(_, types)| types.contains_key(&var));
        let flavours: Vec<Flavour> = accepting.map(|(flavour, _)| *flavour).collect();
        (!flavours.is_empty() || self.accepted.len() + 1 == Flavour::ALL.len()).then_some(flavours)
    }

    /// The types that they give to one of the names.
    pub fn types(&self, name: Name) -> impl Iterator<Item = &Type> {
        self.accepted.iter().filter_map(move |(_, types)| types.get(self.named.get(&name)?))
    }
}
