//! Running nested schemes: each side is cut in pieces, and the wanted one is put together from its own.
//!
//! The pieces of `x` and `y` tile them. Those of `z` are about twice as long, and overlap.

use std::collections::HashMap;
use std::rc::Rc;

use super::nesting::{Form, Levels, Nesting, Slot, top_piece};
use super::program::{Machine, Program};
use super::scheme::Scheme;
use crate::matrix::{PolyMatrix, View, entrywise};
use crate::product::operands::Operands;
use crate::product::schoolbook;
use crate::progress::checkpoint;
use crate::ring::DynRing;
use crate::tuning::CHECKPOINT_PRODUCTS;

const FACTORS: [Slot; 2] = [Slot::Left, Slot::Right];

pub(super) fn multiply<E: Clone>(
    ring: DynRing<E>,
    operands: &Operands<E>,
    nesting: Nesting,
    points: usize,
) -> PolyMatrix<E> {
    let (form, &Operands { a, b, ref degrees }) = (nesting.form, operands);
    let levels = Levels::new(&operands.sizes(), form, nesting.blocks, points);
    let mut run = Run { machine: Machine::new(ring), form, levels, programs: HashMap::new() };
    // In a middle product one factor is read backwards, and the other from where its top meets the first wanted degree.
    let aligned = |z: View<E>, other: View<E>| z.shifted(&ring, other.length - 1 - degrees.start);
    let middle = match form.slots[2] {
        Slot::Result => return operands.cut(run.in_blocks([a, b], nesting)),
        Slot::Left => run.in_blocks([aligned(a, b).view(), b.reversed().view()], nesting),
        Slot::Right => run.in_blocks([a.reversed().view(), aligned(b, a).view()], nesting),
    };
    middle.resized(&ring, degrees.len())
}

struct Run<'r, E> {
    machine: Machine<'r, E>,
    form: Form,
    levels: Levels,
    /// The evaluations of the two factors, and the way back to the result.
    programs: HashMap<Scheme, Rc<[Program; 3]>>,
}

impl<E: Clone> Run<'_, E> {
    /// The blocks of `x` and of `z` are joined along the dimension that `y` lacks, so `y` is evaluated only once.
    fn in_blocks(
        &mut self,
        factors: [View<E>; 2],
        Nesting { form, blocks, block, piece, .. }: Nesting,
    ) -> PolyMatrix<E> {
        let (ring, lengths) = (self.machine.ring, [block, form.lengths[1]]);
        if blocks == 1 {
            return self.through(factors, lengths, piece);
        }
        let side_by_side =
            |slot: Slot| form.slots[1] == Slot::Left || form.slots[1] == Slot::Result && slot == Slot::Left;
        let joined = FACTORS.map(|slot| {
            let side = form.side(slot);
            let parts = Vec::from_iter(pieces(factors[slot as usize], blocks, block, length(side, lengths)));
            (side != 1).then(|| {
                if side_by_side(slot) { PolyMatrix::beside(&ring, &parts) } else { PolyMatrix::stacked(&ring, &parts) }
            })
        });
        let wide =
            self.through([0, 1].map(|k| joined[k].as_ref().map_or(factors[k], PolyMatrix::view)), lengths, piece);
        if form.slots[1] == Slot::Result {
            return wide;
        }
        let (rows, columns) = (factors[0].rows, factors[1].columns);
        let part = |k: usize| {
            let (i, j) = if side_by_side(Slot::Result) { (0, k * columns) } else { (k * rows, 0) };
            wide.view().block(i..i + rows, j..j + columns)
        };
        self.put_together((0..blocks).map(part).collect(), block, form.lengths)
    }

    /// The result has its full length, though a factor may end early.
    fn through(&mut self, factors: [View<E>; 2], lengths: [usize; 2], piece: usize) -> PolyMatrix<E> {
        if factors[0].data.len().max(factors[1].data.len()) >= CHECKPOINT_PRODUCTS {
            checkpoint();
        }
        let (form, [x, y]) = (self.form, lengths.map(|length| length.div_ceil(piece)));
        let scheme = Scheme::new(x, y, self.levels.points);
        let programs = Rc::clone(self.programs.entry(scheme).or_insert_with(|| {
            let evaluations = scheme.evaluations();
            let of = |slot: Slot| &evaluations[form.side(slot)];
            Rc::new([of(Slot::Left).clone(), of(Slot::Right).clone(), of(Slot::Result).transposed()])
        }));
        let [left, right] = FACTORS.map(|slot| {
            let side = form.side(slot);
            let own = pieces(factors[slot as usize], scheme.pieces[side], piece, length(side, [piece; 2]));
            self.machine.run(&programs[slot as usize], own.map(View::to_owned).collect())
        });
        let last = left.len() - 1;
        let products = left.into_iter().zip(right).enumerate().map(|(point, (a, b))| {
            self.balanced([a.view(), b.view()], if point == last { top_piece(lengths, piece) } else { piece })
        });
        let products = products.collect();
        let parts = self.machine.run(&programs[Slot::Result as usize], products);
        self.put_together(parts, piece, lengths)
    }

    fn balanced(&mut self, factors @ [a, b]: [View<E>; 2], length: usize) -> PolyMatrix<E> {
        let ring = self.machine.ring;
        if let (Some(piece), _) = self.levels.best(length)
            && a.length.min(b.length) > 0
        {
            return self.through(factors, [length; 2], piece);
        }
        let product = |a: View<E>, b: View<E>, degrees| {
            let operands = Operands::new(a, b, degrees);
            if operands.is_empty() { operands.zeros(&ring) } else { schoolbook::multiply(&ring, &operands) }
        };
        let middle = |backwards: View<E>| backwards.length - 1..backwards.length + length - 1;
        match self.form.slots[2] {
            Slot::Left if b.length > 1 => product(a, b.reversed().view(), middle(b)),
            Slot::Right if a.length > 1 => product(a.reversed().view(), b, middle(a)),
            Slot::Left | Slot::Right => product(a, b, 0..length),
            Slot::Result => product(a, b, 0..usize::MAX),
        }
    }

    /// The sum of the parts, each moved up by one more `step`.
    fn put_together(&self, parts: Vec<PolyMatrix<E>>, step: usize, lengths: [usize; 2]) -> PolyMatrix<E> {
        let (ring, rows, columns) = (self.machine.ring, parts[0].rows(), parts[0].columns());
        let (length, entries) = (length(self.form.side(Slot::Result), lengths), rows * columns);
        let mut sum = Vec::with_capacity(length * entries);
        for (start, part) in (0..length).step_by(step).zip(parts) {
            let part = part.truncated(length - start).into_coefficients();
            sum.resize(sum.len().max(start * entries), ring.zero());
            let overlap = &mut sum[start * entries..];
            entrywise::add_to(&ring, overlap, &part);
            let added = overlap.len();
            sum.extend(part.into_iter().skip(added));
        }
        sum.resize(length * entries, ring.zero());
        PolyMatrix::from_parts(rows, columns, length, sum)
    }
}

/// That of one side, from those of `x` and `y`.
fn length(side: usize, [x, y]: [usize; 2]) -> usize {
    [x, y, x + y - 1][side]
}

fn pieces<E>(whole: View<E>, count: usize, step: usize, length: usize) -> impl Iterator<Item = View<E>> {
    (0..count).map(move |k| whole.degrees(k * step..k * step + length))
}
