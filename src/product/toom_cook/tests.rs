//! Every scheme, in each of its roles.

use super::nesting::{Form, Nesting, Slot};
use super::scheme::{Scheme, most_pieces};
use super::{points, sides};
use crate::matrix::PolyMatrix;
use crate::product::operands::Operands;
use crate::product::schoolbook;
use crate::ring::{IntegersMod, Ring};

#[test]
fn every_scheme_gives_whole_and_middle_products() {
    let mut rng = fastrand::Rng::with_seed(1);
    // The first can divide by nothing small, and the second by 2 alone.
    for (m, expected) in [(2 * 3 * 5 * 7 * (1 << 40), 3), (3 * 5 * 7 * 3u64.pow(30), 4), (998_244_353, 20)] {
        let ring = IntegersMod::new(m).unwrap();
        let points = points(&ring, 20);
        assert_eq!(points, expected);
        for (x, y) in (2..most_pieces(points)).flat_map(|x| (2..=most_pieces(points) + 1 - x).map(move |y| (x, y))) {
            let (piece, blocks) = (rng.usize(1..=3), rng.usize(1..=3));
            let mut length = |pieces: usize| pieces * piece - rng.usize(..piece);
            let lengths = [length(x * blocks), length(y)];
            let mut slots = [Slot::Left, Slot::Right, Slot::Result];
            rng.shuffle(&mut slots);
            let form = Form { slots, lengths };
            let of = |slot: Slot| [lengths[0], lengths[1], lengths[0] + lengths[1] - 1][form.side(slot)];
            let [a, b] = [(Slot::Left, 2, 3), (Slot::Right, 3, 4)].map(|(slot, rows, columns)| {
                PolyMatrix::from_fn(of(slot), rows, columns, |_, _, _| ring.integer(rng.i64(..)))
            });
            let start = if slots[2] == Slot::Result { 0 } else { a.length().min(b.length()) - 1 };
            let operands = Operands::new(a.view(), b.view(), start..start + of(Slot::Result));
            let nesting = Nesting { form, blocks, block: lengths[0].min(x * piece), piece, operations: 0.0 };
            let product = sides::multiply(&ring, &operands, nesting, points);
            assert_eq!(product, schoolbook::multiply(&ring, &operands), "{nesting:?} modulo {m}");
        }
    }
}

#[test]
fn schemes_have_the_products_that_the_manual_gives() {
    let products = |points: usize| [2, 3, 5, 9].map(|pieces| Scheme::new(pieces, pieces, points).price().products);
    assert_eq!([products(3), products(4), products(17)], [[3, 6, 14, 30], [3, 6, 12, 27], [3, 5, 9, 17]]);
}
