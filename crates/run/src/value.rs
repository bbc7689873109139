//! What the machine computes with. An integer that fits a word is always `Small`, and any value may be a thunk.

use std::cell::RefCell;
use std::mem::take;
use std::rc::Rc;

use dashu_int::IBig;
use smallvec::SmallVec;
use tenon_name::Name;

use crate::cells::Cells;
use crate::code::{Address, FunctionId, LayoutId};

/// One variant owns memory, so copying or dropping any other is a single test.
#[derive(Clone, Default)]
pub enum Value {
    /// A type, or a register that holds nothing yet.
    #[default]
    Erased,
    Small(i64),
    Bool(Truth),
    /// A postulate, or what comes of applying it or selecting from it.
    Postulate(Name),
    Object(Rc<Object>),
}

/// As wide as the other payloads, which lets a value travel as two words.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u64)]
pub enum Truth {
    False,
    True,
}

/// A tag, a pair or a package then takes one allocation.
pub type Parts = SmallVec<[Value; 2]>;

#[inline(always)]
pub fn parts_from<Item>(items: &[Item], value: impl Fn(&Item) -> Value) -> Parts {
    match items {
        [first, second] => Parts::from_buf([value(first), value(second)]),
        [only] => Parts::from_buf_and_len([value(only), Value::Erased], 1),
        _ => Parts::from_vec(items.iter().map(value).collect()),
    }
}

pub enum Object {
    Large(IBig),
    String(Box<str>),
    /// A record, a tag or a constructor.
    Data(LayoutId, Parts),
    Array(Vec<Value>),
    Closure(FunctionId, Box<[Value]>),
    /// A closure, then fewer arguments than it takes.
    Partial(Box<[Value]>),
    /// The registers of a call that stopped before its first effect, and where it goes on.
    Action(Address, Box<[Value]>),
    /// A buffer, or a reference as a buffer of one.
    Cells(RefCell<Cells>),
    Thunk(RefCell<Thunk>),
}

#[derive(Clone, Default)]
pub enum Thunk {
    /// A closure with no parameters.
    Pending(Value),
    #[default]
    Running,
    /// Never another thunk.
    Done(Value),
}

impl From<Object> for Value {
    #[inline]
    fn from(object: Object) -> Value {
        Value::Object(Rc::new(object))
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        Value::Bool(if truth { Truth::True } else { Truth::False })
    }
}

impl From<IBig> for Value {
    fn from(integer: IBig) -> Value {
        i64::try_from(&integer).map_or_else(|_| Object::Large(integer).into(), Value::Small)
    }
}

impl Value {
    pub fn thunk(function: FunctionId, captured: Box<[Value]>) -> Value {
        Object::Thunk(RefCell::new(Thunk::Pending(Object::Closure(function, captured).into()))).into()
    }

    #[inline(always)]
    pub fn object(&self) -> Option<&Object> {
        match self {
            Value::Object(object) => Some(object),
            _ => None,
        }
    }

    pub fn as_thunk(&self) -> Option<&RefCell<Thunk>> {
        match self.object() {
            Some(Object::Thunk(thunk)) => Some(thunk),
            _ => None,
        }
    }

    pub fn as_string(&self) -> Option<&str> {
        match self.object() {
            Some(Object::String(text)) => Some(text),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<IBig> {
        match (self, self.object()) {
            (Value::Small(integer), _) => Some((*integer).into()),
            (_, Some(Object::Large(integer))) => Some(integer.clone()),
            _ => None,
        }
    }

    #[inline]
    pub fn as_index(&self) -> Option<usize> {
        match self {
            Value::Small(index) => usize::try_from(*index).ok(),
            _ => None,
        }
    }

    /// The result of a thunk that has one, else the value itself.
    #[inline]
    pub fn settled(&self) -> Value {
        match self.as_thunk().map(RefCell::borrow).as_deref() {
            Some(Thunk::Done(value)) => value.clone(),
            _ => self.clone(),
        }
    }
}

type Orphans = SmallVec<[Rc<Object>; 8]>;

impl Object {
    /// Lets go of all that this holds, and hands over the objects that nothing else holds.
    #[inline]
    fn release(&mut self, orphans: &mut Orphans) {
        let parts: &mut [Value] = match self {
            Object::Large(_) | Object::String(_) => return,
            Object::Thunk(thunk) => match thunk.get_mut() {
                Thunk::Pending(value) | Thunk::Done(value) => std::slice::from_mut(value),
                Thunk::Running => return,
            },
            Object::Data(_, parts) => parts,
            Object::Closure(_, parts) | Object::Partial(parts) | Object::Action(_, parts) => parts,
            Object::Array(items) => items,
            Object::Cells(cells) => match cells.get_mut() {
                Cells::Flags(_) => return,
                Cells::Values(values) => values,
            },
        };
        for part in parts.iter_mut().filter(|part| matches!(part, Value::Object(_))) {
            match take(part) {
                Value::Object(object) if Rc::strong_count(&object) == 1 => orphans.push(object),
                _ => {}
            }
        }
    }
}

/// A loop, since a chain of objects may be longer than any native stack.
impl Drop for Object {
    fn drop(&mut self) {
        let mut orphans = Orphans::new();
        self.release(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            if let Some(object) = Rc::get_mut(&mut orphan) {
                object.release(&mut orphans);
            }
        }
    }
}
