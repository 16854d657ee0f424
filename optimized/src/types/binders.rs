//! Opening and building quantifiers: substitution, telescopes and generalisation.
//!
//! Every type that leaves this module has no loose index, so nothing is ever shifted.

use mplc_syntax::Limit;
use mplc_syntax::types::Specificity;
use smallvec::SmallVec;

use super::{Binder, Level, Memo, Node, Rank, Shape, Ty, Types, Tys};

/// ψ: the type of a term argument, or the variable that stands for a type argument.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Descriptor {
    Term(Ty),
    Type(Ty),
}

pub(crate) type Descriptors = SmallVec<[Descriptor; 4]>;

impl Descriptor {
    pub(crate) fn variable(self) -> Option<Ty> {
        match self {
            Descriptor::Term(_) => None,
            Descriptor::Type(variable) => Some(variable),
        }
    }
}

trait Rewrite {
    /// What `part` becomes under `passed` binders, or `None` to have its own parts rewritten.
    fn image(&self, types: &mut Types, part: &mut Ty, passed: u32) -> Option<Ty>;
}

struct Substitution<'a>(&'a [Ty]);

impl Rewrite for Substitution<'_> {
    fn image(&self, types: &mut Types, part: &mut Ty, passed: u32) -> Option<Ty> {
        let node = types.node(*part);
        match node.shape {
            _ if node.loose <= passed => Some(*part),
            Shape::Bound(index) => Some(self.0[self.0.len() - 1 - (index - passed) as usize]),
            _ => None,
        }
    }
}

struct Abstraction<'a> {
    variables: &'a [Ty],
    floor: Rank,
}

impl Rewrite for Abstraction<'_> {
    #[inline(always)] // It runs at every node of an inferred type.
    fn image(&self, types: &mut Types, part: &mut Ty, passed: u32) -> Option<Ty> {
        *part = types.resolve(*part);
        let node = types.node_mut(*part);
        let position = node.memo.position;
        match node.shape {
            _ if node.rank < self.floor => Some(*part),
            Shape::Forall(..) | Shape::Fork(..) => None,
            _ if self.variables.get(position as usize) == Some(part) => {
                Some(types.bound(passed + self.variables.len() as u32 - 1 - position))
            }
            _ => {
                node.rank = self.floor.outside();
                Some(*part)
            }
        }
    }
}

impl Types<'_> {
    /// Replaces the loose indices of `ty`, all in one pass. The last argument is for index 0.
    pub(super) fn substitute(&mut self, ty: Ty, arguments: &[Ty]) -> Result<Ty, Limit> {
        self.rewrite(ty, &Substitution(arguments))
    }

    /// `type(ψ̄; result ∼ σ)`. Each part is abstracted once, over all the variables before it.
    pub(crate) fn telescope(&mut self, parts: &[Descriptor], result: Ty) -> Result<Ty, Limit> {
        let mut variables: Tys = parts.iter().filter_map(|part| part.variable()).collect();
        self.number(&variables);
        let close = |types: &mut Types, ty: Ty, variables: &[Ty]| match variables.first() {
            Some(&outermost) => types.abstracted(ty, variables, types.node(outermost).rank),
            None => Ok(ty),
        };
        let mut ty = close(self, result, &variables)?;
        for &part in parts.iter().rev() {
            ty = match part {
                Descriptor::Term(parameter) => {
                    let parameter = close(self, parameter, &variables)?;
                    self.arrow(parameter, ty)
                }
                Descriptor::Type(variable) => {
                    let Shape::Rigid(binder) = self.node(variable).shape else {
                        unreachable!("a telescope binds rigid variables")
                    };
                    variables.pop();
                    self.forall(Specificity::Specified, binder, ty)
                }
            };
        }
        Ok(ty)
    }

    /// Binds the unknowns of `ty` at `level` or deeper, and lists them. Γ is never scanned: an
    /// unknown that Γ mentions was made outside, or was lowered when it joined one that was.
    pub(crate) fn generalise(&mut self, ty: Ty, level: Level) -> Result<(Ty, Tys), Limit> {
        let mut unknowns = Tys::new();
        self.visit(ty, level.rank(), &mut |unknown, _| unknowns.push(unknown))?;
        self.number(&unknowns);
        let mut scheme = self.abstracted(ty, &unknowns, level.rank())?;
        for _ in &unknowns {
            scheme = self.forall(Specificity::Inferred, Binder::NAMELESS, scheme);
        }
        Ok((scheme, unknowns))
    }

    fn number(&mut self, variables: &[Ty]) {
        for (position, &variable) in (0..).zip(variables) {
            self.node_mut(variable).memo.position = position;
        }
    }

    /// Turns the numbered `variables`, whose ranks start at `floor`, into indices. Any other unknown
    /// of such a rank loses them from its scope.
    fn abstracted(&mut self, ty: Ty, variables: &[Ty], floor: Rank) -> Result<Ty, Limit> {
        self.rewrite(ty, &Abstraction { variables, floor })
    }

    /// Copies `ty` down to the parts that `rewrite` answers for. A shared node is copied once.
    fn rewrite(&mut self, ty: Ty, rewrite: &impl Rewrite) -> Result<Ty, Limit> {
        self.walk += 1;
        self.rewrite_part(ty, 0, 0, rewrite)
    }

    #[inline(always)] // Most parts need no copy, and so no call.
    fn rewrite_part(
        &mut self,
        mut ty: Ty,
        passed: u32,
        depth: usize,
        rewrite: &impl Rewrite,
    ) -> Result<Ty, Limit> {
        match rewrite.image(self, &mut ty, passed) {
            Some(image) => Ok(image),
            None => self.rewrite_compound(ty, passed, depth, rewrite),
        }
    }

    fn rewrite_compound(
        &mut self,
        ty: Ty,
        passed: u32,
        depth: usize,
        rewrite: &impl Rewrite,
    ) -> Result<Ty, Limit> {
        let Node { shape, memo, .. } = *self.node(ty);
        if (memo.walk, memo.position) == (self.walk, passed) {
            return Ok(memo.image);
        }
        let depth = self.descend(depth)?;
        let image = match shape {
            Shape::Forall(specificity, binder, body) => {
                let body = self.rewrite_part(body, passed + 1, depth, rewrite)?;
                self.forall(specificity, binder, body)
            }
            Shape::Fork(label, left, right) => {
                let left = self.rewrite_part(left, passed, depth, rewrite)?;
                let right = self.rewrite_part(right, passed, depth, rewrite)?;
                self.fork(label, left, right)
            }
            Shape::Solved(canonical) => self.rewrite_part(canonical, passed, depth, rewrite)?,
            _ => unreachable!("a rewrite answers for every leaf"),
        };
        self.node_mut(ty).memo = Memo { walk: self.walk, position: passed, image };
        Ok(image)
    }

    /// Calls `on_leaf` with each open unknown and rigid variable of rank `floor` or more, once, left
    /// to right. On the way back it renews the cached ranks, so the next walk skips more, and links
    /// a node that needs no scratch part any more to its hash-consed form.
    pub(super) fn visit(
        &mut self,
        ty: Ty,
        floor: Rank,
        on_leaf: &mut impl FnMut(Ty, &mut Node),
    ) -> Result<Ty, Limit> {
        self.walk += 1;
        self.visit_part(ty, floor, 0, on_leaf)
    }

    #[inline(always)] // Most parts are leaves or are skipped.
    fn visit_part(
        &mut self,
        ty: Ty,
        floor: Rank,
        depth: usize,
        on_leaf: &mut impl FnMut(Ty, &mut Node),
    ) -> Result<Ty, Limit> {
        let (ty, walk) = (self.resolve(ty), self.walk);
        let node = self.node_mut(ty);
        if node.rank < floor || node.memo.walk == walk {
            return Ok(ty);
        }
        node.memo.walk = walk;
        if let Shape::Unknown | Shape::Rigid(_) = node.shape {
            on_leaf(ty, node);
            return Ok(ty);
        }
        self.visit_compound(ty, floor, depth, on_leaf)
    }

    fn visit_compound(
        &mut self,
        ty: Ty,
        floor: Rank,
        depth: usize,
        on_leaf: &mut impl FnMut(Ty, &mut Node),
    ) -> Result<Ty, Limit> {
        self.work += 1;
        let depth = self.descend(depth)?;
        let (shape, left, right) = match self.node(ty).shape {
            Shape::Forall(specificity, binder, body) => {
                let body = self.visit_part(body, floor, depth, on_leaf)?;
                (Shape::Forall(specificity, binder, body), body, body)
            }
            Shape::Fork(label, left, right) => {
                let left = self.visit_part(left, floor, depth, on_leaf)?;
                let right = self.visit_part(right, floor, depth, on_leaf)?;
                (Shape::Fork(label, left, right), left, right)
            }
            _ => unreachable!("other leaves have no rank"),
        };
        if left.is_scratch() || right.is_scratch() {
            self.node_mut(ty).rank = self.node(left).rank.max(self.node(right).rank);
        } else if ty.is_scratch() {
            let canonical = self.intern(shape);
            self.node_mut(ty).shape = Shape::Solved(canonical);
            return Ok(canonical);
        }
        Ok(ty)
    }
}
