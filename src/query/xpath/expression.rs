//! A compiled expression.

use std::boxed::Box;
use std::string::String;
use std::vec::Vec;

use crate::model::outline::Class;

#[derive(Clone)]
pub(super) struct Compiled {
    pub expression: Expression,
    /// The URI and the local name in each name test.
    pub names: Vec<(Option<String>, String)>,
    /// How many results can be kept during an evaluation.
    pub slots: usize,
}

#[derive(Clone)]
pub(super) enum Expression {
    Number(f64),
    Literal(String),
    Variable(String),
    Call(Core, Vec<Expression>),
    /// By its index in the options.
    Own(usize, Vec<Expression>),
    /// Operators of one precedence, from the left. A list keeps a long chain from being deep.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
    Negative(Box<Expression>),
    Union(Vec<Expression>),
    Path(Start, Vec<Step>),
    /// What no context changes, and the slot for its value.
    Constant(usize, Box<Expression>),
}

#[derive(Clone)]
pub(super) enum Start {
    Root,
    Context,
    Filter(Box<Expression>, Vec<Predicate>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
}

#[derive(Clone)]
pub(super) struct Step {
    pub axis: Axis,
    pub test: Test,
    pub predicates: Vec<Predicate>,
}

#[derive(Clone)]
pub(super) struct Predicate {
    pub expression: Expression,
    /// Whether it may depend on the context's position or size.
    pub is_positional: bool,
    /// The slot for its verdicts, if it can be asked of one node again and again.
    pub slot: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Namespace,
    Parent,
    Preceding,
    PrecedingSibling,
    Itself,
}

#[derive(Clone)]
pub(super) enum Test {
    Any,
    Class(Class),
    /// By its index in `names`.
    Name(Class, usize),
    Uri(Class, String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Core {
    Last,
    Position,
    Count,
    Id,
    LocalName,
    NamespaceUri,
    Name,
    String,
    Concat,
    StartsWith,
    Contains,
    SubstringBefore,
    SubstringAfter,
    Substring,
    StringLength,
    NormalizeSpace,
    Translate,
    Boolean,
    Not,
    True,
    False,
    Lang,
    Number,
    Sum,
    Floor,
    Ceiling,
    Round,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    Nodes,
    Number,
    /// A string or a boolean.
    Other,
    Unknown,
}

impl Expression {
    pub fn kind(&self) -> Type {
        use Core::{Ceiling, Count, Floor, Id, Last, Number, Position, Round, StringLength, Sum};
        match self {
            Self::Constant(_, inner) => inner.kind(),
            Self::Union(_) | Self::Path(..) | Self::Call(Id, _) => Type::Nodes,
            Self::Number(_)
            | Self::Negative(_)
            | Self::Call(
                Last | Position | Count | StringLength | Number | Sum | Floor | Ceiling | Round,
                _,
            ) => Type::Number,
            Self::Chain(_, later) if later.iter().any(|(operator, _)| operator.is_arithmetic()) => {
                Type::Number
            }
            Self::Variable(_) | Self::Own(..) => Type::Unknown,
            _ => Type::Other,
        }
    }

    /// Whether `test` holds for it, or for a part that has the same context.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Call(_, parts) | Self::Own(_, parts) | Self::Union(parts) => {
                    parts.iter().any(|part| part.any(test))
                }
                Self::Chain(first, later) => {
                    first.any(test) || later.iter().any(|(_, part)| part.any(test))
                }
                Self::Negative(inner)
                | Self::Constant(_, inner)
                | Self::Path(Start::Filter(inner, _), _) => inner.any(test),
                _ => false,
            }
    }

    /// Whether it takes something from the context other than by a path.
    pub fn reads_context(&self) -> bool {
        match self {
            Self::Call(Core::True | Core::False, _) => false,
            Self::Call(function, arguments) => arguments.is_empty() || *function == Core::Lang,
            other => matches!(other, Self::Own(..)),
        }
    }

    /// The last position that it accepts as a predicate: 3 for `[3]`, or for `[position() <= 3]`.
    pub fn last_position(&self) -> Option<f64> {
        use Operator::{Equal, Less, LessOrEqual};
        match self {
            Self::Number(position) => Some(*position),
            Self::Chain(left, later) => match (&**left, &later[..]) {
                (
                    Self::Call(Core::Position, _),
                    [(Equal | Less | LessOrEqual, Self::Number(position))],
                ) => Some(*position),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether it is a path with a predicate, or one that starts with a filter.
    pub fn has_predicates(&self) -> bool {
        let Self::Path(start, steps) = self else { return false };
        matches!(start, Start::Filter(..)) || steps.iter().any(|step| !step.predicates.is_empty())
    }

    /// The one step, without predicates, of a relative path.
    #[inline]
    pub fn only_step(&self) -> Option<&Step> {
        match self {
            Self::Path(Start::Context, steps)
                if steps.len() == 1 && steps[0].predicates.is_empty() =>
            {
                steps.first()
            }
            _ => None,
        }
    }
}

impl Operator {
    pub fn is_comparison(self) -> bool {
        !matches!(self, Self::Or | Self::And) && !self.is_arithmetic()
    }

    fn is_arithmetic(self) -> bool {
        matches!(self, Self::Plus | Self::Minus | Self::Times | Self::Divide | Self::Modulo)
    }
}

impl Axis {
    pub fn is_reverse(self) -> bool {
        matches!(
            self,
            Self::Ancestor | Self::AncestorOrSelf | Self::Preceding | Self::PrecedingSibling
        )
    }
}
