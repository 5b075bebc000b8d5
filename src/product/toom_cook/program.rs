//! A linear map with constant coefficients, as a straight-line program on registers that hold polynomial matrices.

use std::collections::HashMap;

use crate::matrix::{PolyMatrix, entrywise};
use crate::ring::{DynRing, inverse_of};
use crate::tuning::products;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Constant {
    Integer(i64),
    Inverse(u64),
    Factorial(usize),
    InverseFactorial(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Instruction {
    /// `target += times·source`, in two different registers.
    Add {
        target: usize,
        times: i64,
        source: usize,
    },
    Scale {
        target: usize,
        by: Constant,
    },
}

/// The registers that are no input start at zero.
#[derive(Clone, Default)]
pub(super) struct Program {
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    registers: usize,
    instructions: Vec<Instruction>,
}

impl Program {
    /// One whose inputs are its first registers, and that does nothing yet.
    pub fn on(inputs: usize) -> Self {
        Self { inputs: Vec::from_iter(0..inputs), registers: inputs, ..Self::default() }
    }

    /// A further register, which holds this combination of others.
    pub fn combine(&mut self, terms: impl IntoIterator<Item = (i64, usize)>) -> usize {
        let target = self.registers;
        self.registers += 1;
        terms.into_iter().for_each(|(times, source)| self.add(target, times, source));
        target
    }

    pub fn add(&mut self, target: usize, times: i64, source: usize) {
        debug_assert!(target != source && target.max(source) < self.registers);
        self.instructions.extend((times != 0).then_some(Instruction::Add { target, times, source }));
    }

    pub fn scale(&mut self, target: usize, by: Constant) {
        self.instructions.push(Instruction::Scale { target, by });
    }

    /// The transposed map, in the same operations: each runs the other way, last first.
    pub fn transposed(&self) -> Self {
        let reverse = |instruction: &Instruction| match *instruction {
            Instruction::Add { target, times, source } => Instruction::Add { target: source, times, source: target },
            scale => scale,
        };
        let instructions = self.instructions.iter().rev().map(reverse).collect();
        Self { inputs: self.outputs.clone(), outputs: self.inputs.clone(), registers: self.registers, instructions }
    }

    /// For each coefficient of a register, in multiplications with their additions.
    pub fn operations(&self) -> f64 {
        let each = |instruction: &Instruction| match instruction {
            Instruction::Add { times, .. } if times.abs() <= products::ADDED_MULTIPLE => {
                products::ADDITION * times.abs() as f64
            }
            _ => 1.0,
        };
        // The first term in an empty register is a copy.
        self.instructions.iter().map(each).sum::<f64>()
            - products::ADDITION * self.registers.saturating_sub(self.inputs.len().max(self.outputs.len())) as f64
    }
}

/// Runs programs over one ring, and makes each of their constants once.
pub(super) struct Machine<'r, E> {
    pub ring: DynRing<'r, E>,
    constants: HashMap<Constant, E>,
}

impl<'r, E: Clone> Machine<'r, E> {
    pub fn new(ring: DynRing<'r, E>) -> Self {
        Self { ring, constants: HashMap::new() }
    }

    /// The inputs have one shape, and any lengths.
    pub fn run(&mut self, program: &Program, inputs: Vec<PolyMatrix<E>>) -> Vec<PolyMatrix<E>> {
        let (ring, zero) = (self.ring, PolyMatrix::zeros(&self.ring, 0, inputs[0].rows(), inputs[0].columns()));
        let mut registers = vec![zero.clone(); program.registers];
        program.inputs.iter().zip(inputs).for_each(|(&register, input)| registers[register] = input);
        let take = |register: &mut PolyMatrix<E>| std::mem::replace(register, zero.clone());
        for &instruction in &program.instructions {
            match instruction {
                Instruction::Add { target, times, source } => {
                    let sum = take(&mut registers[target]);
                    registers[target] = self.plus_multiple(sum, times, &registers[source]);
                }
                Instruction::Scale { target, by } => {
                    entrywise::scale(&ring, registers[target].data_mut(), &self.constant(by));
                }
            }
        }
        program.outputs.iter().map(|&register| take(&mut registers[register])).collect()
    }

    fn plus_multiple(&mut self, sum: PolyMatrix<E>, times: i64, term: &PolyMatrix<E>) -> PolyMatrix<E> {
        let ring = self.ring;
        if times.abs() <= products::ADDED_MULTIPLE {
            let once = if times > 0 { PolyMatrix::plus } else { PolyMatrix::minus };
            return (0..times.abs()).fold(sum, |sum, _| once(sum, &ring, term.view()));
        }
        let length = sum.length().max(term.length());
        let mut sum = sum.resized(&ring, length);
        ring.add_multiple(sum.data_mut(), &self.constant(Constant::Integer(times)), term.coefficients());
        sum
    }

    fn constant(&mut self, constant: Constant) -> E {
        if let Some(known) = self.constants.get(&constant) {
            return known.clone();
        }
        let ring = self.ring;
        let mut product = |a, b| ring.mul(&self.constant(a), &self.constant(b));
        let value = match constant {
            Constant::Integer(n) => ring.integer(n),
            Constant::Inverse(n) => inverse_of(ring, n).expect("the plan has found the inverses"),
            Constant::Factorial(0 | 1) | Constant::InverseFactorial(0 | 1) => ring.one(),
            Constant::Factorial(k) => product(Constant::Factorial(k - 1), Constant::Integer(k as i64)),
            Constant::InverseFactorial(k) => product(Constant::InverseFactorial(k - 1), Constant::Inverse(k as u64)),
        };
        self.constants.insert(constant, value.clone());
        value
    }
}
