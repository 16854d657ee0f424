//! Tokens. They hold no values: the parser reads a name or a literal from the text when it takes one.

use crate::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    /// A name with a module before it.
    pub is_qualified: bool,
    pub span: Span,
    /// The column of the first token of a line, from 1; otherwise [`Token::MID_LINE`].
    pub indent: u32,
}

impl Token {
    /// Further right than any block, so that layout leaves the token alone.
    pub const MID_LINE: u32 = u32::MAX;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Var,
    Con,
    VarSymbol,
    ConSymbol,
    Integer,
    Float,
    Char,
    String,

    Case,
    Class,
    Data,
    Default,
    Deriving,
    Do,
    Else,
    Foreign,
    If,
    Import,
    In,
    Infix,
    InfixLeft,
    InfixRight,
    Instance,
    Let,
    Module,
    Newtype,
    Of,
    Then,
    Type,
    Where,
    Underscore,

    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    /// `(|`.
    OpenHead,
    CloseHead,
    Comma,
    Semicolon,
    Backtick,

    Arrow,
    LeftArrow,
    FatArrow,
    Bar,
    DotDot,
    DoubleColon,
    Equals,
    Minus,
    /// `\` or `λ`.
    Lambda,
    BigLambda,
    /// `∀`. The word `forall` is a [`Kind::Var`], since only types reserve it.
    Forall,
    /// The `@` of `f @a`.
    TypeAt,
    /// The `@` of `x@p`.
    AsAt,
    /// An `@` with a space after it.
    LooseAt,

    /// Text that is no token.
    Invalid,
    /// The `{-` of a comment that never ends.
    UnclosedComment,
    End,
    /// From layout: a line that starts in the column of the current block.
    NextItem,
    /// From layout: a line that starts left of the current block.
    BlockEnd,
}

impl Kind {
    pub fn of_word(word: &[u8]) -> Kind {
        match word {
            b"_" => Kind::Underscore,
            b"case" => Kind::Case,
            b"class" => Kind::Class,
            b"data" => Kind::Data,
            b"default" => Kind::Default,
            b"deriving" => Kind::Deriving,
            b"do" => Kind::Do,
            b"else" => Kind::Else,
            b"foreign" => Kind::Foreign,
            b"if" => Kind::If,
            b"import" => Kind::Import,
            b"in" => Kind::In,
            b"infix" => Kind::Infix,
            b"infixl" => Kind::InfixLeft,
            b"infixr" => Kind::InfixRight,
            b"instance" => Kind::Instance,
            b"let" => Kind::Let,
            b"module" => Kind::Module,
            b"newtype" => Kind::Newtype,
            b"of" => Kind::Of,
            b"then" => Kind::Then,
            b"type" => Kind::Type,
            b"where" => Kind::Where,
            _ => Kind::Var,
        }
    }

    pub fn of_symbol(symbol: &str) -> Kind {
        match symbol {
            "=" => Kind::Equals,
            "->" | "→" => Kind::Arrow,
            "<-" | "←" => Kind::LeftArrow,
            "=>" | "⇒" => Kind::FatArrow,
            "::" | "∷" => Kind::DoubleColon,
            "|" => Kind::Bar,
            ".." => Kind::DotDot,
            "-" => Kind::Minus,
            "\\" => Kind::Lambda,
            "@" => Kind::LooseAt,
            _ if symbol.starts_with(':') => Kind::ConSymbol,
            _ => Kind::VarSymbol,
        }
    }

    pub fn is_opening(self) -> bool {
        matches!(self, Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace | Kind::OpenHead)
    }

    pub fn is_closing(self) -> bool {
        matches!(self, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace | Kind::CloseHead)
    }

    pub fn is_literal(self) -> bool {
        matches!(self, Kind::Integer | Kind::Float | Kind::Char | Kind::String)
    }

    pub fn is_symbol(self) -> bool {
        matches!(self, Kind::VarSymbol | Kind::ConSymbol | Kind::Minus)
    }

    /// Starts a pattern that needs no parentheses as an argument.
    pub fn starts_atom(self) -> bool {
        self.is_literal()
            || matches!(
                self,
                Kind::Var | Kind::Con | Kind::Underscore | Kind::OpenParen | Kind::OpenBracket
            )
    }

    /// Neither an argument, nor what is refused as one.
    pub fn ends_application(self) -> bool {
        !self.starts_atom()
            && !matches!(
                self,
                Kind::OpenHead
                    | Kind::TypeAt
                    | Kind::AsAt
                    | Kind::OpenBrace
                    | Kind::Do
                    | Kind::Lambda
                    | Kind::BigLambda
                    | Kind::Let
                    | Kind::If
                    | Kind::Case
            )
    }

    /// A keyword that starts a declaration, and only at the top level.
    pub fn starts_top_level_form(self) -> bool {
        matches!(
            self,
            Kind::Class
                | Kind::Data
                | Kind::Default
                | Kind::Foreign
                | Kind::Import
                | Kind::Instance
                | Kind::Module
                | Kind::Newtype
                | Kind::Type
        )
    }

    pub fn starts_fixity(self) -> bool {
        matches!(self, Kind::Infix | Kind::InfixLeft | Kind::InfixRight)
    }

    pub fn ends_item(self) -> bool {
        matches!(
            self,
            Kind::NextItem | Kind::BlockEnd | Kind::Semicolon | Kind::CloseBrace | Kind::End
        )
    }
}
