//! The types and operations of the prelude that the kernel knows by heart. Their types are written in the prelude,
//! and in `Std.String`.

use crate::text::TextOperation;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Primitive {
    Int,
    String,
    Bool,
    Array,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Minimum,
    Maximum,
    Absolute,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal(Scalar),
    Unequal(Scalar),
    Not,
    And,
    Or,
    Append,
    Show,
    Tabulate,
    Get,
    Set,
    Text(TextOperation),
}

/// The types that `==` compares and that facts speak of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scalar {
    Int,
    Bool,
    String,
}

/// The first spelling of each is the one printed. `==` and `!=` get their operands' type where they are used.
const SPELLINGS: [(&str, Primitive); 29] = [
    ("Int", Primitive::Int),
    ("String", Primitive::String),
    ("Bool", Primitive::Bool),
    ("Array", Primitive::Array),
    ("+", Primitive::Add),
    ("-", Primitive::Subtract),
    ("*", Primitive::Multiply),
    ("/", Primitive::Divide),
    ("%", Primitive::Remainder),
    ("min", Primitive::Minimum),
    ("max", Primitive::Maximum),
    ("abs", Primitive::Absolute),
    ("<", Primitive::Less),
    ("<=", Primitive::LessOrEqual),
    ("≤", Primitive::LessOrEqual),
    (">", Primitive::Greater),
    (">=", Primitive::GreaterOrEqual),
    ("≥", Primitive::GreaterOrEqual),
    ("==", Primitive::Equal(Scalar::Int)),
    ("!=", Primitive::Unequal(Scalar::Int)),
    ("≠", Primitive::Unequal(Scalar::Int)),
    ("not", Primitive::Not),
    ("&&", Primitive::And),
    ("||", Primitive::Or),
    ("++", Primitive::Append),
    ("show", Primitive::Show),
    ("tabulate", Primitive::Tabulate),
    ("get", Primitive::Get),
    ("set", Primitive::Set),
];

fn spellings() -> impl Iterator<Item = (&'static str, Primitive)> {
    SPELLINGS.into_iter().chain(TextOperation::ALL.map(|(name, operation)| (name, Primitive::Text(operation))))
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        spellings().find(|(spelling, _)| *spelling == name).map(|(_, primitive)| primitive)
    }

    pub fn name(self) -> &'static str {
        match self {
            Primitive::Equal(_) => "==",
            Primitive::Unequal(_) => "!=",
            _ => spellings().find(|(_, primitive)| *primitive == self).map_or("", |(spelling, _)| spelling),
        }
    }

    /// The number of arguments, implicit ones included.
    pub fn arity(self) -> usize {
        match self {
            Primitive::Int | Primitive::String | Primitive::Bool => 0,
            Primitive::Absolute | Primitive::Not | Primitive::Show => 1,
            Primitive::Tabulate => 3,
            Primitive::Get => 4,
            Primitive::Set => 5,
            Primitive::Text(operation) => operation.arity(),
            _ => 2,
        }
    }

    /// How many of the first arguments are implicit.
    pub fn implicit_count(self) -> usize {
        match self {
            Primitive::Tabulate => 1,
            Primitive::Get | Primitive::Set => 2,
            _ => 0,
        }
    }

    pub fn is_type(self) -> bool {
        matches!(self, Primitive::Int | Primitive::String | Primitive::Bool | Primitive::Array)
    }

    /// The type of the operands and the type of the result, where all are scalars.
    pub fn scalar_type(self) -> Option<(Scalar, Scalar)> {
        use Primitive::*;
        match self {
            Add | Subtract | Multiply | Divide | Remainder | Minimum | Maximum | Absolute => {
                Some((Scalar::Int, Scalar::Int))
            }
            Less | LessOrEqual | Greater | GreaterOrEqual => Some((Scalar::Int, Scalar::Bool)),
            Equal(operand) | Unequal(operand) => Some((operand, Scalar::Bool)),
            Not | And | Or => Some((Scalar::Bool, Scalar::Bool)),
            Append => Some((Scalar::String, Scalar::String)),
            Show => Some((Scalar::Int, Scalar::String)),
            Int | String | Bool | Array | Tabulate | Get | Set | Text(_) => None,
        }
    }
}

impl Scalar {
    pub fn type_(self) -> Primitive {
        match self {
            Scalar::Int => Primitive::Int,
            Scalar::Bool => Primitive::Bool,
            Scalar::String => Primitive::String,
        }
    }
}
