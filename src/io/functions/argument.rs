//! The argument of a function in a normal form, so that equal ones are spelled alike.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::dynamic::{AnyRing, Evaluation, Generator, Id, Meter, Tree};
use crate::error::Result;
use crate::ring::atoms::{multiple, operand};
use crate::ring::spelling::Style;
use crate::ring::{Ground, Presentation, Term, Variable, bignum, presented};

/// `content·top/bottom`, in lowest terms. Both polynomials have coprime integer coefficients, and lead with a positive
/// one. No relation between the variables is applied.
#[derive(Clone)]
pub(super) struct Argument {
    /// In alphabetical order.
    pub variables: Vec<Variable>,
    pub content: BigRational,
    pub top: Vec<Term>,
    pub bottom: Vec<Term>,
}

/// Sorts the terms, divides them by their content, and returns that.
fn take_content(terms: &mut [Term]) -> BigRational {
    terms.sort_by(|a, b| a.exponents.cmp(&b.exponents));
    let Some(is_negative) = terms.last().map(|lead| lead.coefficient.is_negative()) else { return BigRational::zero() };
    let coefficients = terms.iter().map(|term| &term.coefficient);
    let denominator = bignum::common_denominator(coefficients.clone());
    let content = BigRational::new(bignum::content(coefficients.map(BigRational::numer)).abs(), denominator);
    let content = if is_negative { -content } else { content };
    terms.iter_mut().for_each(|term| term.coefficient /= &content);
    content
}

fn is_number(terms: &[Term]) -> bool {
    terms.iter().all(|term| term.exponents.iter().all(|&exponent| exponent == 0))
}

impl Argument {
    pub fn new(tree: &Tree, root: Id, meter: &mut Meter) -> Result<Self> {
        let variables = Generator::in_order(&tree.names([root]).into_iter().map(Generator::free).collect::<Vec<_>>());
        let one = Term { exponents: vec![0; variables.len()], coefficient: BigRational::one() };
        let ring =
            AnyRing::checked(Presentation { ground: Ground::Rationals, fractions: !variables.is_empty(), variables });
        let field = ring.as_tower()?;
        let value = Evaluation::new(&field, tree, meter)?.value(root)?;
        let field = presented(&field, "reading")?;
        let (mut top, mut bottom) = (field.terms(&value), field.denominator(&value).unwrap_or_else(|| vec![one]));
        let content = take_content(&mut top) / take_content(&mut bottom);
        Ok(Self { variables: ring.0.variables.clone(), content, top, bottom })
    }

    pub fn number(&self) -> Option<&BigRational> {
        (is_number(&self.top) && is_number(&self.bottom)).then_some(&self.content)
    }

    pub fn has_divisor(&self) -> bool {
        !is_number(&self.bottom)
    }

    /// The variables that have not cancelled.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names_above(0)
    }

    /// Those that have a higher exponent than this.
    pub fn names_above(&self, exponent: i64) -> impl Iterator<Item = &str> {
        let occurs = move |v: usize| self.top.iter().chain(&self.bottom).any(|term| term.exponents[v] > exponent);
        (0..self.variables.len()).filter(move |&v| occurs(v)).map(|v| self.variables[v].name.as_str())
    }

    pub fn with_content(&self, content: BigRational) -> Self {
        Self { content, ..self.clone() }
    }

    /// The terms one by one, if the divisor is a monomial, and else the whole.
    pub fn summands(&self) -> Vec<Self> {
        let [divisor] = &self.bottom[..] else { return vec![self.clone()] };
        let summand = |term: &Term| {
            let side = |sign: i64| {
                let exponents = term.exponents.iter().zip(&divisor.exponents).map(|(e, d)| (sign * (e - d)).max(0));
                vec![Term { exponents: exponents.collect(), coefficient: BigRational::one() }]
            };
            let content = &self.content * &term.coefficient;
            Self { variables: self.variables.clone(), content, top: side(1), bottom: side(-1) }
        };
        self.top.iter().rev().map(summand).collect()
    }

    /// The numerator with the content.
    pub fn numerator(&self) -> Vec<Term> {
        self.top.iter().map(|term| Term { coefficient: &self.content * &term.coefficient, ..term.clone() }).collect()
    }

    fn spell(&self, terms: &[Term]) -> String {
        Style::PLAIN.spell(&self.variables, terms).replace(' ', "")
    }

    /// A polynomial in these variables, in brackets if it is a sum.
    pub fn spell_factor(&self, terms: &[Term]) -> String {
        if terms.len() > 1 { format!("({})", self.spell(terms)) } else { self.spell(terms) }
    }

    /// What follows the content: nothing, or a text that starts with `*` or `/`.
    pub fn rest(&self) -> String {
        let top = if is_number(&self.top) { String::new() } else { format!("*{}", self.spell_factor(&self.top)) };
        if self.has_divisor() { format!("{top}/{}", operand(&self.spell(&self.bottom))) } else { top }
    }

    pub fn spelling(&self) -> String {
        if self.has_divisor() { multiple(&self.content, &self.rest()) } else { self.spell(&self.numerator()) }
    }

    /// As an expression again.
    pub fn node(&self, tree: &mut Tree) -> Id {
        let variables: Vec<Id> = self.variables.iter().map(|variable| tree.name(&variable.name)).collect();
        let [top, bottom] = [self.numerator(), self.bottom.clone()].map(|terms| tree.polynomial(&variables, terms));
        tree.quotient(top, bottom)
    }
}
