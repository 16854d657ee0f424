//! Types.

use super::parser::{Parsed, Parser};
use super::token::Kind;
use crate::error::Feature;
use crate::surface::{Ident, Type, TypeKind};
use crate::types::Specificity;
use crate::{Span, Spanned};

/// A type that may yet get arguments from beyond a parenthesis, as in `(Either a) b`.
struct Spine {
    span: Span,
    head: Head,
    arguments: Vec<Type>,
}

enum Head {
    Named(Ident),
    /// `[]`.
    List,
    /// `(->)`.
    Arrow,
    /// `(,)` and its kin, with the number of components.
    Tuple(usize),
    /// What takes no arguments.
    Whole(TypeKind),
}

impl Parser<'_> {
    pub fn ty(&mut self) -> Parsed<Type> {
        let spine = self.open_type()?;
        self.close(spine)
    }

    /// The type of a signature or of `e :: σ`, where parentheses around a `forall` have a meaning.
    pub fn signature_type(&mut self) -> Parsed<Type> {
        let (start, is_open) = (self.start(), self.kind == Kind::OpenParen);
        let ty = self.ty()?;
        Ok(match ty.node {
            TypeKind::Forall(..) if is_open => self.finish(start, TypeKind::Tuple(Box::new([ty]))),
            _ => ty,
        })
    }

    /// A type with no arrow or `forall` outside brackets.
    pub fn applied_type(&mut self) -> Parsed<Type> {
        let spine = self.type_application()?;
        self.close(spine)
    }

    #[inline(never)]
    pub fn atomic_type(&mut self) -> Parsed<Type> {
        let spine = self.type_atom()?;
        self.close(spine)
    }

    pub fn at_forall(&self) -> bool {
        self.kind == Kind::Forall || self.at_word("forall")
    }

    /// What is refused as a type still starts one, so that it gets the message meant for it.
    pub fn at_atomic_type(&self) -> bool {
        self.kind.starts_atom()
            || self.at_prefix("!")
            || self.at_prefix("~")
            || self.at_promotion_tick()
    }

    fn at_promotion_tick(&self) -> bool {
        self.kind == Kind::Invalid && self.spelling() == "'"
    }

    /// A type variable that is being bound.
    pub fn type_variable(&mut self) -> Parsed<Ident> {
        if self.kind == Kind::OpenParen
            && self.ahead().nth(1).is_some_and(|token| token.kind == Kind::DoubleColon)
        {
            return self.unsupported(Feature::KindSignatures);
        }
        if self.at_forall() {
            return self.unexpected("a type variable");
        }
        self.binder(Kind::Var, "a type variable")
    }

    fn open_type(&mut self) -> Parsed<Spine> {
        self.nested(|parser| {
            let start = parser.start();
            if parser.at_forall() {
                return parser.quantified();
            }
            let left = parser.type_application()?;
            match parser.kind {
                Kind::Arrow => {
                    let argument = Box::new(parser.close(left)?);
                    parser.advance();
                    let result = Box::new(parser.ty()?);
                    Ok(parser.spine(start, Head::Whole(TypeKind::Arrow(argument, result))))
                }
                Kind::FatArrow => parser.unsupported_at(parser.since(start), Feature::Constraints),
                _ if parser.at_operator() => parser.type_operator(),
                _ => Ok(left),
            }
        })
    }

    #[cold]
    fn type_operator(&mut self) -> Parsed<Spine> {
        match self.spelling() {
            "~" | "~~" => self.unsupported(Feature::Constraints),
            "%" | "⊸" => self.unsupported(Feature::LinearTypes),
            "." => self.syntax_error(self.token.span, "a `.` in a type needs a `forall` before it"),
            _ => self.unsupported(Feature::TypeOperators),
        }
    }

    #[inline(never)]
    fn quantified(&mut self) -> Parsed<Spine> {
        let start = self.start();
        self.advance();
        let mut binders = vec![self.quantified_variable()?];
        while !self.eat_dot() {
            match self.kind {
                Kind::Var | Kind::OpenBrace | Kind::OpenParen => {
                    binders.push(self.quantified_variable()?);
                }
                Kind::Arrow => return self.unsupported(Feature::VisibleForall),
                _ => return self.unexpected("a type variable or `.`"),
            }
        }
        let body = Box::new(self.ty()?);
        Ok(self.spine(start, Head::Whole(TypeKind::Forall(binders.into(), body))))
    }

    fn quantified_variable(&mut self) -> Parsed<(Specificity, Ident)> {
        if !self.eat(Kind::OpenBrace) {
            return Ok((Specificity::Specified, self.type_variable()?));
        }
        let name = self.type_variable()?;
        self.close_type(Kind::CloseBrace, "`}`")?;
        Ok((Specificity::Inferred, name))
    }

    fn type_application(&mut self) -> Parsed<Spine> {
        let start = self.start();
        let mut spine = self.type_atom()?;
        while self.at_atomic_type() {
            spine.arguments.push(self.atomic_type()?);
            spine.span = self.since(start);
        }
        Ok(spine)
    }

    fn type_atom(&mut self) -> Parsed<Spine> {
        let start = self.start();
        let head = match self.kind {
            _ if self.at_forall() => {
                return self.syntax_error(self.token.span, "a `forall` here needs parentheses");
            }
            Kind::Var if !self.token.is_qualified => {
                Head::Whole(TypeKind::Var(self.take_name().node))
            }
            Kind::Con => Head::Named(self.take_name()),
            Kind::Underscore => {
                self.advance();
                Head::Whole(TypeKind::Wildcard)
            }
            Kind::OpenBracket => self.bracketed_type()?,
            Kind::OpenParen => return self.parenthesised_type(),
            _ => return self.no_type(),
        };
        Ok(self.spine(start, head))
    }

    #[cold]
    fn no_type(&mut self) -> Parsed<Spine> {
        if self.kind.is_literal() || self.at_promotion_tick() {
            self.unsupported(Feature::Promotion)
        } else if self.at_prefix("!") || self.at_prefix("~") {
            self.unsupported(Feature::StrictFields)
        } else if self.at_prefix("?") {
            self.unsupported(Feature::ImplicitParameters)
        } else {
            self.unexpected("a type")
        }
    }

    fn bracketed_type(&mut self) -> Parsed<Head> {
        self.advance();
        if self.eat(Kind::CloseBracket) {
            return Ok(Head::List);
        }
        let item = self.ty()?;
        self.close_type(Kind::CloseBracket, "`]`")?;
        Ok(Head::Whole(TypeKind::List(Box::new(item))))
    }

    #[inline(never)]
    fn parenthesised_type(&mut self) -> Parsed<Spine> {
        let start = self.start();
        self.advance();
        let head = match self.kind {
            Kind::CloseParen => Head::Whole(TypeKind::Tuple(Box::default())),
            Kind::Comma => {
                let components = self.tuple_constructor(start)?;
                return Ok(self.spine(start, Head::Tuple(components)));
            }
            Kind::Arrow => {
                self.advance();
                Head::Arrow
            }
            kind if kind.is_symbol() && self.next_is(Kind::CloseParen) => {
                return self.unsupported(Feature::TypeOperators);
            }
            _ => {
                let first = self.open_type()?;
                if self.eat(Kind::CloseParen) {
                    return Ok(first);
                }
                let mut items = vec![self.close(first)?];
                while self.eat(Kind::Comma) {
                    items.push(self.ty()?);
                }
                Head::Whole(TypeKind::Tuple(items.into()))
            }
        };
        self.close_type(Kind::CloseParen, "`)`")?;
        Ok(self.spine(start, head))
    }

    fn close_type(&mut self, closer: Kind, expected: &str) -> Parsed<()> {
        if self.kind == Kind::DoubleColon {
            return self.unsupported(Feature::KindSignatures);
        }
        self.expect(closer, expected)
    }

    fn spine(&self, start: u32, head: Head) -> Spine {
        Spine { span: self.since(start), head, arguments: Vec::new() }
    }

    fn close(&mut self, spine: Spine) -> Parsed<Type> {
        match spine.head {
            Head::Whole(node) if spine.arguments.is_empty() => Ok(Spanned::new(spine.span, node)),
            Head::Named(name) => {
                Ok(Spanned::new(spine.span, TypeKind::Con(name, spine.arguments.into())))
            }
            _ => self.close_built_in(spine),
        }
    }

    /// `[] a`, `(->) a b` and `(,) a b`; and what has the wrong number of arguments.
    #[cold]
    fn close_built_in(&mut self, Spine { span, head, mut arguments }: Spine) -> Parsed<Type> {
        let node = match (head, arguments.len()) {
            (Head::List, 1) => TypeKind::List(Box::new(arguments.remove(0))),
            (Head::Arrow, 2) => {
                TypeKind::Arrow(Box::new(arguments.remove(0)), Box::new(arguments.remove(0)))
            }
            (Head::Tuple(components), given) if given == components => {
                TypeKind::Tuple(arguments.into())
            }
            (Head::Whole(TypeKind::Var(_) | TypeKind::Wildcard), _) => {
                return self.unsupported_at(span, Feature::HigherKinds);
            }
            (Head::List, 0) | (Head::Arrow, 0 | 1) => {
                return self.unsupported_at(span, Feature::PartialTypes);
            }
            (Head::Tuple(components), given) if given < components => {
                return self.unsupported_at(span, Feature::PartialTypes);
            }
            _ => return self.syntax_error(span, "this type has too many arguments"),
        };
        Ok(Spanned::new(span, node))
    }
}
