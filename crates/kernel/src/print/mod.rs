//! Values as Tenon's syntax, on one line and without implicit arguments. A value prints at its type, so fields that the
//! type lacks are not shown.

mod output;
mod terms;
mod types;

use tenon_name::Name;

use self::output::Output;
use crate::context::Context;
use crate::kernel::Kernel;
use crate::primitive::Primitive;
use crate::stack::deeper;
use crate::term::Binder;
use crate::value::{Kind, Value};

/// How tightly a piece of syntax holds together. Operators lie between `PRODUCT` and `APPLICATION`.
type Precedence = u8;
const LOOSEST: Precedence = 0;
const PRODUCT: Precedence = 1;
const APPLICATION: Precedence = 8;
const ATOM: Precedence = 9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Printing {
    /// Prints the normal form, and not the names of definitions.
    pub normal: bool,
    /// After about this many bytes, the rest is `…`.
    pub limit: usize,
}

struct Printer<'k, 'a> {
    kernel: &'k mut Kernel<'a>,
    context: Context<'a>,
    output: Output<'a>,
    normal: bool,
}

impl<'a> Kernel<'a> {
    pub fn print(
        &mut self,
        context: &Context<'a>,
        value: &Value<'a>,
        type_: Option<&Value<'a>>,
        printing: Printing,
    ) -> String {
        let mut printer = Printer::new(self, context, printing);
        printer.value(value, type_, LOOSEST);
        printer.output.finish()
    }

    /// A value as it would stand as an argument.
    pub fn print_atom(&mut self, context: &Context<'a>, value: &Value<'a>, limit: usize) -> String {
        let mut printer = Printer::new(self, context, Printing { normal: false, limit });
        printer.value(value, None, ATOM);
        printer.output.finish()
    }

    /// What stands before the `->` of a function type.
    pub fn print_binder(&mut self, context: &Context<'a>, binder: &Binder, domain: &Value<'a>, limit: usize) -> String {
        let mut printer = Printer::new(self, context, Printing { normal: false, limit });
        printer.binder(binder, domain);
        printer.output.finish()
    }

    /// `label : type` for some fields of a record type, or some tags of a variant, in head form.
    pub fn print_fields(
        &mut self,
        context: &Context<'a>,
        type_: &Value<'a>,
        slots: &[usize],
        limit: usize,
    ) -> Vec<String> {
        let record = self.variable(None, type_.clone());
        let print = |slot: &usize| {
            let mut printer = Printer::new(self, context, Printing { normal: false, limit });
            printer.output.open_record(&record);
            printer.field(type_, *slot, &record);
            printer.output.finish()
        };
        slots.iter().map(print).collect()
    }
}

impl<'k, 'a> Printer<'k, 'a> {
    fn new(kernel: &'k mut Kernel<'a>, context: &Context<'a>, printing: Printing) -> Printer<'k, 'a> {
        Printer { kernel, context: context.clone(), output: Output::new(printing.limit), normal: printing.normal }
    }

    /// Prints a value where nothing looser than `needed` may stand.
    fn value(&mut self, value: &Value<'a>, type_: Option<&Value<'a>>, needed: Precedence) {
        let opening = self.output.reserve();
        if self.bare(value, type_) < needed {
            self.output.parenthesize(opening);
        }
    }

    fn bare(&mut self, value: &Value<'a>, type_: Option<&Value<'a>>) -> Precedence {
        if self.output.is_full() || !self.kernel.spend(16) {
            self.output.cut();
            return ATOM;
        }
        deeper(|| {
            let value = self.prepare(value);
            let type_ = type_.map(|type_| self.kernel.base_of(&self.context, type_));
            self.form(&value, type_.as_ref())
        })
    }

    /// The form of a value that is to be shown.
    fn prepare(&mut self, value: &Value<'a>) -> Value<'a> {
        let mut value = self.kernel.reveal(value);
        while self.kernel.spend(1) {
            let next = match value.head().kind() {
                _ if self.normal && self.kernel.is_recursive_type(&value) => None,
                _ if self.normal => self.kernel.unfold(&value).or_else(|| self.kernel.resume(&self.context, &value)),
                Kind::Local { name, value: defined, .. } => {
                    let in_scope = name.is_some() && self.context.environment().index_of(value.head()).is_some();
                    (!in_scope).then(|| value.with_head(defined.clone()))
                }
                // What an arm has learnt of a variable or a condition is shown.
                Kind::Variable { .. } | Kind::Match { .. } => self.kernel.resume(&self.context, &value),
                Kind::Primitive(Primitive::Subtract, sides) if sides.len() == 2 => self.cancelled(&sides[0], &sides[1]),
                _ => None,
            };
            let Some(next) = next else { return value };
            value = self.kernel.reveal(&next);
        }
        Value::error()
    }

    /// `n - 1` is shown as `m` where an arm has learnt that `n` is `m + 1`.
    fn cancelled(&mut self, left: &Value<'a>, right: &Value<'a>) -> Option<Value<'a>> {
        let variable = Some(self.kernel.reveal(left)).filter(|left| matches!(left.kind(), Kind::Variable { .. }))?;
        let sum = self.kernel.resume(&self.context, &variable)?;
        let sum = self.kernel.reveal(&sum);
        let Kind::Primitive(Primitive::Add, terms) = sum.kind() else { return None };
        self.kernel.identical(terms.get(1)?, right, 4).then(|| terms[0].clone())
    }

    fn text(&mut self, text: &str) {
        self.output.text(text);
    }

    fn label(&mut self, label: Name) {
        self.output.text(&label.to_string());
    }

    /// Prints items between braces or brackets, and stops when the output is full.
    fn list<Item>(
        &mut self,
        (open, close): (&str, &str),
        items: impl IntoIterator<Item = Item>,
        mut print: impl FnMut(&mut Self, Item),
    ) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_none() {
            return self.text(&[open.trim_end(), close.trim_start()].concat());
        }
        self.text(open);
        while let Some(item) = items.next() {
            if self.output.is_full() || self.kernel.out_of_fuel() {
                self.output.cut();
                break;
            }
            print(self, item);
            if items.peek().is_some() {
                self.text(", ");
            }
        }
        self.text(close);
    }

    /// Runs `print` with one more variable in scope.
    fn under<Output>(&mut self, variable: &Value<'a>, print: impl FnOnce(&mut Self) -> Output) -> Output {
        let outer = self.context.clone();
        self.context = outer.bind(variable);
        let output = print(self);
        self.context = outer;
        output
    }
}
