//! The registers of all the calls. Those above the top own no memory, so a call need not clear its own.

use std::ops::{Deref, DerefMut};

use crate::value::Value;

#[derive(Default)]
pub struct Stack {
    values: Vec<Value>,
    top: usize,
}

#[inline(always)]
pub fn clear(registers: &mut [Value]) {
    registers.iter_mut().filter(|value| matches!(value, Value::Object(_))).for_each(|value| *value = Value::Erased);
}

impl Stack {
    /// All the registers, and the top. Whoever lowers that must [`clear`] what was below it.
    #[inline(always)]
    pub fn parts(&mut self) -> (&mut [Value], &mut usize) {
        (&mut self.values, &mut self.top)
    }

    #[inline(always)]
    pub fn top(&self) -> usize {
        self.top
    }

    #[inline(always)]
    pub fn reserve(&mut self, top: usize) {
        if top > self.values.len() {
            self.grow(top);
        }
    }

    /// A little at a time, so that only memory in use is touched.
    #[cold]
    fn grow(&mut self, top: usize) {
        self.values.resize(top + 1024, Value::Erased);
    }

    #[inline(always)]
    pub fn raise(&mut self, top: usize) {
        self.reserve(top);
        self.top = self.top.max(top);
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        self.reserve(self.top + 1);
        self.values[self.top] = value;
        self.top += 1;
    }

    #[inline(always)]
    pub fn truncate(&mut self, top: usize) {
        clear(&mut self.values[top..self.top]);
        self.top = top;
    }

    /// Removes the registers from `start` on.
    pub fn take_from(&mut self, start: usize) -> impl Iterator<Item = Value> {
        let top = std::mem::replace(&mut self.top, start);
        self.values[start..top].iter_mut().map(std::mem::take)
    }

    pub fn insert(&mut self, at: usize, values: &[Value]) {
        values.iter().for_each(|value| self.push(value.clone()));
        self.values[at..self.top].rotate_right(values.len());
    }

    pub fn remove(&mut self, at: usize) -> Value {
        self.values[at..self.top].rotate_left(1);
        self.top -= 1;
        std::mem::take(&mut self.values[self.top])
    }
}

/// With the spare registers above the top.
impl Deref for Stack {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        &self.values
    }
}

impl DerefMut for Stack {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Value] {
        &mut self.values
    }
}
