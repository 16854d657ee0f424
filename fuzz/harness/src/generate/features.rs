//! Swarm testing: each program makes some features rare and others common.
//!
//! With fixed weights every program has a little of everything, and none has the five type
//! arguments, or the three nested guards, that some faults need.

use super::Dialect;
use super::choices::Choices;

#[derive(Clone, Copy)]
pub enum Feature {
    Let,
    Case,
    Guards,
    Lambda,
    Redex,
    Section,
    Bracket,
    Annotation,
    Library,
    Constructors,
    Arithmetic,
    Undefined,
    Seq,
    /// A value is bound only to be used again.
    Reuse,
    Signature,
    PatternBinding,
    Recursion,
    Destructuring,
    PatternAnnotation,
    TypeBinder,
    TypeArgument,
    HigherRank,
    Braces,
    Newtype,
    Synonym,
    DataTypes,
    ManyQuantifiers,
    ManyArguments,
    ManyBranches,
    ManyBindings,
    /// Of constructors, their fields, and the parameters of types.
    ManyFields,
    WideTuples,
}

const FEATURES: usize = Feature::WideTuples as usize + 1;

/// The factor that leaves a weight as it is.
const USUAL: usize = 8;

/// What one program multiplies the weight of each feature by.
pub struct Swarm([usize; FEATURES]);

impl Swarm {
    pub fn draw(choices: &mut Choices) -> Swarm {
        let factors = [(30, 1), (52, USUAL), (13, 4 * USUAL), (5, 16 * USUAL)];
        let parent = choices.enter_subtree();
        let swarm = Swarm(std::array::from_fn(|_| choices.weighted(&factors)));
        choices.leave_subtree(parent);
        swarm
    }

    /// Zero only if the dialect lacks the feature, or the usual weight is zero.
    pub fn weight(&self, feature: Feature, dialect: Dialect, usual: usize) -> usize {
        let weight = (usual * self.0[feature as usize]).div_ceil(USUAL);
        if feature.is_in(dialect) { weight } else { 0 }
    }
}

impl Feature {
    fn is_in(self, dialect: Dialect) -> bool {
        use Feature::*;
        match self {
            Case | Guards | Section | PatternBinding | Recursion | Newtype | Synonym
            | Arithmetic => !dialect.is_kernel(),
            Bracket => !dialect.is_ghc(),
            TypeBinder => dialect != Dialect::Ghc,
            Undefined | PatternAnnotation | WideTuples => dialect != Dialect::Bare,
            _ => true,
        }
    }
}
