//! Ties the roots of derivations to the program: a valid tree must also prove the right thing.

use mplc_syntax::scoped::{Decl, Program};
use mplc_syntax::system_f::Binding;
use mplc_syntax::{Type, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::{Fact, Lowering};
use super::tree::Id;
use super::{Failure, Reason, Stop};
use crate::derivation::Declaration;
use crate::engine::{Elaboration, Verdict};
use crate::ott::Op;

/// What the roots must conclude, and what they may assume. Variables go by id.
#[derive(Default)]
pub struct Roots<'d> {
    /// The accepted variables that have no derivation yet.
    underived: FxHashMap<u32, (Var, &'d Type)>,
    declarations: FxHashMap<u32, Declaration<'d>>,
    terms: FxHashMap<u32, &'d Binding>,
    signatures: FxHashMap<u32, &'d Type>,
    /// The types of the variables that have been derived.
    derived: FxHashMap<u32, &'d Type>,
    checked_contexts: FxHashSet<Id>,
}

impl<'d> Roots<'d> {
    pub fn of_source(program: &'d Program, elaboration: &'d Elaboration) -> Roots<'d> {
        let mut roots = Roots::default();
        for declaration in &program.declarations {
            match declaration {
                Decl::Binding(binding) => roots.declare(Declaration::Binding(binding)),
                Decl::Projection(it) => roots.declare(Declaration::Projection(it)),
                Decl::Recursive(groups) => groups.iter().for_each(|it| roots.declare(it.into())),
                Decl::Broken(x, signature) => {
                    roots.signatures.extend(signature.as_ref().map(|ty| (x.id, ty)));
                }
            }
        }
        for (x, verdict) in &elaboration.typing.verdicts {
            if let Verdict::Accepted(ty) = verdict {
                roots.underived.insert(x.id, (*x, ty));
            }
        }
        let declarations = elaboration.core.iter().flat_map(|core| &core.declarations);
        let bindings = declarations.flat_map(|declaration| declaration.bindings());
        roots.terms.extend(bindings.map(|binding| (binding.var.id, binding)));
        roots
    }

    fn declare(&mut self, declaration: Declaration<'d>) {
        if let Declaration::Binding(binding) = declaration
            && let Some(signature) = &binding.signature
        {
            self.signatures.insert(binding.var.id, &signature.ty);
        }
        self.declarations.extend(declaration.variables().into_iter().map(|x| (x.id, declaration)));
    }

    pub fn assume(&mut self, bindings: &'d [Binding]) {
        self.derived.extend(bindings.iter().map(|binding| (binding.var.id, &binding.ty)));
    }

    /// Checks a root of the source program's typing.
    pub fn check_source(&mut self, lowering: &mut Lowering<'d>, root: &Fact) -> Result<(), Stop> {
        let (Op::Declare, &[context, declaration, _, bindings]) = (root.judgement, &root.parts[..])
        else {
            return Err(Reason::ForeignResult.into());
        };
        self.check_context(lowering, context)?;
        for binding in lowering.trees.items(bindings)? {
            let [x, ty, _] = lowering.trees.parts(Op::Binding, binding).ok_or(Reason::Shape)?;
            let id = lowering.term_variable(x).ok_or(Reason::Shape)?;
            let (_, reported) = self.underived.remove(&id).ok_or(Reason::ForeignResult)?;
            let written = *self.declarations.get(&id).ok_or(Reason::ForeignResult)?;
            let mut pairs =
                vec![(declaration, lowering.declaration(written)?), (ty, lowering.ty(reported)?)];
            if let Some(reported) = self.terms.get(&id) {
                pairs.push((binding, lowering.core_binding(reported)?));
            }
            agree(lowering, &pairs, Reason::ForeignResult)?;
            self.derived.insert(id, reported);
        }
        Ok(())
    }

    /// Checks the root for a System F binding.
    pub fn check_core(
        &mut self,
        lowering: &mut Lowering<'d>,
        root: &Fact,
        binding: &'d Binding,
    ) -> Result<(), Stop> {
        let (Op::Core, &[context, term, ty]) = (root.judgement, &root.parts[..]) else {
            return Err(Reason::ForeignResult.into());
        };
        self.check_context(lowering, context)?;
        let stated = [(term, lowering.term(&binding.term)?), (ty, lowering.ty(&binding.ty)?)];
        agree(lowering, &stated, Reason::ForeignResult)
    }

    /// A root may assume only signatures, and the types that earlier roots have derived.
    fn check_context(&mut self, lowering: &mut Lowering<'d>, mut context: Id) -> Result<(), Stop> {
        while self.checked_contexts.insert(context)
            && let Some([outer, entry]) = lowering.trees.parts(Op::Extend, context)
        {
            let [x, ty] =
                lowering.trees.parts(Op::TermEntry, entry).ok_or(Reason::ForeignContext)?;
            let id = lowering.term_variable(x).ok_or(Reason::ForeignContext)?;
            let given = self.derived.get(&id).or(self.signatures.get(&id));
            let given = lowering.ty(given.ok_or(Reason::ForeignContext)?)?;
            agree(lowering, &[(ty, given)], Reason::ForeignContext)?;
            context = outer;
        }
        Ok(())
    }

    pub fn check_complete(self) -> Result<(), Failure> {
        let first = self.underived.into_values().map(|(x, _)| x).min_by_key(|x| x.id);
        first.map_or(Ok(()), |x| Err(Failure::Underived(x)))
    }
}

fn agree(lowering: &mut Lowering, pairs: &[(Id, Id)], otherwise: Reason) -> Result<(), Stop> {
    for &(left, right) in pairs {
        if !lowering.trees.equal(left, right)? {
            return Err(otherwise.into());
        }
    }
    Ok(())
}
