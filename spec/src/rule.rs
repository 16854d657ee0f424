//! The names of the rules. The rules themselves are in `mplc.ott` and `extensions.ott`.

use std::fmt;

macro_rules! rules {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {
            $($variant,)*
        }

        impl Rule {
            pub const ALL: &[Rule] = &[$(Rule::$variant,)*];

            /// As the paper spells it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Rule::$variant => $name,)*
                }
            }
        }
    };
}

rules! {
    // Heads (Figure 2, D.1).
    HVar = "H-Var",
    HCon = "H-Con",
    HAnn = "H-Ann",
    HUndef = "H-Undef",
    HSeq = "H-Seq",
    HInf = "H-Inf",
    // Terms.
    TmInfApp = "Tm-InfApp",
    TmInfAbs = "Tm-InfAbs",
    TmInfTyAbs = "Tm-InfTyAbs",
    TmInfLet = "Tm-InfLet",
    TmCheckAbs = "Tm-CheckAbs",
    TmCheckTyAbs = "Tm-CheckTyAbs",
    TmCheckLet = "Tm-CheckLet",
    TmCheckInf = "Tm-CheckInf",
    // Arguments.
    ArgEmpty = "Arg-Empty",
    ArgApp = "Arg-App",
    ArgInst = "Arg-Inst",
    ArgTyApp = "Arg-TyApp",
    ArgInfInst = "Arg-InfInst",
    // Declarations (Figure 3).
    DeclNoAnnSingle = "Decl-NoAnnSingle",
    DeclNoAnnMulti = "Decl-NoAnnMulti",
    DeclAnn = "Decl-Ann",
    // Patterns (Figure 4).
    PatInfEmpty = "Pat-InfEmpty",
    PatInfVar = "Pat-InfVar",
    PatInfCon = "Pat-InfCon",
    PatInfTyVar = "Pat-InfTyVar",
    PatCheckEmpty = "Pat-CheckEmpty",
    PatCheckVar = "Pat-CheckVar",
    PatCheckCon = "Pat-CheckCon",
    PatCheckForall = "Pat-CheckForall",
    PatCheckTyVar = "Pat-CheckTyVar",
    PatCheckInfForall = "Pat-CheckInfForall",
    // Instantiation, skolemisation and telescopes (Figure 5).
    InstInst = "Inst-Inst",
    SkolSkol = "Skol-Skol",
    TypeEmpty = "Type-Empty",
    TypeVar = "Type-Var",
    TypeTyVar = "Type-TyVar",
    // Their elaborating forms (D.1).
    InstTSInst = "InstT-SInst",
    InstTSForall = "InstT-SForall",
    InstTSInfForall = "InstT-SInfForall",
    InstTMono = "InstT-Mono",
    InstTFunction = "InstT-Function",
    InstTForall = "InstT-Forall",
    InstTInfForall = "InstT-InfForall",
    InstTData = "InstT-Data",
    SkolTSInst = "SkolT-SInst",
    SkolTSForall = "SkolT-SForall",
    SkolTSInfForall = "SkolT-SInfForall",
    SkolTMono = "SkolT-Mono",
    SkolTFunction = "SkolT-Function",
    SkolTForall = "SkolT-Forall",
    SkolTInfForall = "SkolT-InfForall",
    SkolTData = "SkolT-Data",
    // Appendix C and Figure 7.
    BndrShallowInst = "Bndr-ShallowInst",
    BndrShallowForall = "Bndr-ShallowForall",
    BndrShallowInfForall = "Bndr-ShallowInfForall",
    BndrDeepMono = "Bndr-DeepMono",
    BndrDeepFunction = "Bndr-DeepFunction",
    BndrDeepForall = "Bndr-DeepForall",
    BndrDeepInfForall = "Bndr-DeepInfForall",
    BndrDeepData = "Bndr-DeepData",
    PatWrapEmpty = "PatWrap-Empty",
    PatWrapVar = "PatWrap-Var",
    PatWrapTyVar = "PatWrap-TyVar",
    NumargsTyVar = "Numargs-TyVar",
    NumargsCon = "Numargs-Con",
    NumargsArrow = "Numargs-Arrow",
    NumargsForall = "Numargs-Forall",
    NumargsInfForall = "Numargs-InfForall",
    // System F typing (Appendix D).
    FTmVar = "FTm-Var",
    FTmCon = "FTm-Con",
    FTmApp = "FTm-App",
    FTmAbs = "FTm-Abs",
    FTmTyApp = "FTm-TyApp",
    FTmTyAbs = "FTm-TyAbs",
    FTmUndef = "FTm-Undef",
    FTmSeq = "FTm-Seq",
    FTmCase = "FTm-Case",
    FPatEmpty = "FPat-Empty",
    FPatVar = "FPat-Var",
    FPatTyVar = "FPat-TyVar",
    FPatCon = "FPat-Con",
    // Matching and evaluation.
    FMatchVar = "FMatch-Var",
    FMatchCon = "FMatch-Con",
    FMatchOtherCon = "FMatch-OtherCon",
    FMatchEmpty = "FMatch-Empty",
    FEvalApp = "FEval-App",
    FEvalAppAbs = "FEval-AppAbs",
    FEvalSeq = "FEval-Seq",
    FEvalSeqVal = "FEval-SeqVal",
    FEvalCaseEmpty = "FEval-CaseEmpty",
    FEvalCaseMatch = "FEval-CaseMatch",
    FEvalCaseTyAbs = "FEval-CaseTyAbs",
    FEvalTyAbs = "FEval-TyAbs",
    FEvalTyApp = "FEval-TyApp",
    FEvalTyAppAbs = "FEval-TyAppAbs",
    FEvalUndef = "FEval-Undef",
    FEvalTyAbsCase = "FEval-TyAbsCase",
    FEvalBigStepStep = "FEvalBigStep-Step",
    FEvalBigStepDone = "FEvalBigStep-Done",
    // Extensions to typing.
    ExtHLiteral = "Ext-HLiteral",
    ExtHPrimitive = "Ext-HPrimitive",
    ExtHAnnScoped = "Ext-HAnnScoped",
    ExtArgWildcard = "Ext-ArgWildcard",
    ExtInfAbsAnn = "Ext-InfAbsAnn",
    ExtCheckAbsAnn = "Ext-CheckAbsAnn",
    ExtInfMatch = "Ext-InfMatch",
    ExtCheckMatch = "Ext-CheckMatch",
    ExtInfCase = "Ext-InfCase",
    ExtCheckCase = "Ext-CheckCase",
    ExtInfGuard = "Ext-InfGuard",
    ExtCheckGuard = "Ext-CheckGuard",
    ExtInfSection = "Ext-InfSection",
    ExtPatInfAnn = "Ext-PatInfAnn",
    ExtPatCheckAnn = "Ext-PatCheckAnn",
    ExtPatInfLiteral = "Ext-PatInfLiteral",
    ExtPatCheckLiteral = "Ext-PatCheckLiteral",
    ExtPatInfAs = "Ext-PatInfAs",
    ExtPatCheckAs = "Ext-PatCheckAs",
    ExtDeclScoped = "Ext-DeclScoped",
    ExtDeclRec = "Ext-DeclRec",
    ExtDeclMutual = "Ext-DeclMutual",
    ExtDeclMember = "Ext-DeclMember",
    ExtDeclProjection = "Ext-DeclProjection",
    ExtInfLetRec = "Ext-InfLetRec",
    ExtCheckLetRec = "Ext-CheckLetRec",
    // Extensions to System F.
    ExtFTmLiteral = "Ext-FTmLiteral",
    ExtFTmPrimitive = "Ext-FTmPrimitive",
    ExtFTmLetRec = "Ext-FTmLetRec",
    ExtFTmUnwrap = "Ext-FTmUnwrap",
    ExtFPatLiteral = "Ext-FPatLiteral",
    ExtFPatAs = "Ext-FPatAs",
    ExtMatchLiteral = "Ext-MatchLiteral",
    ExtMatchOtherLiteral = "Ext-MatchOtherLiteral",
    ExtMatchAs = "Ext-MatchAs",
    ExtMatchNewtype = "Ext-MatchNewtype",
    ExtEvalFallthrough = "Ext-EvalFallthrough",
    ExtEvalGlobal = "Ext-EvalGlobal",
    ExtEvalLetRec = "Ext-EvalLetRec",
    ExtEvalString = "Ext-EvalString",
    ExtEvalOperand = "Ext-EvalOperand",
    ExtEvalPrimitive = "Ext-EvalPrimitive",
    ExtEvalNewtype = "Ext-EvalNewtype",
    ExtEvalUnwrap = "Ext-EvalUnwrap",
    ExtEvalUnwrapVal = "Ext-EvalUnwrapVal",
}

impl Rule {
    /// Whether it defines a relation that no derivation uses: Figure 5's, `binders`, `wrap`, `numargs`.
    pub fn is_auxiliary(self) -> bool {
        ["Inst-", "Skol-", "Bndr-", "PatWrap-", "Numargs-"]
            .iter()
            .any(|family| self.name().starts_with(family))
    }

    pub fn named(name: &str) -> Option<Rule> {
        Rule::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
