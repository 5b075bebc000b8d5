//! The best scheme for so many pieces by so many, with the points that a ring has.

use std::sync::OnceLock;

use super::points;
use super::program::Program;
use super::residues::{MOST_COEFFICIENTS, Moduli, OVER_ANY_RING, WITH_A_HALF};

/// A way to find `Σ x_i·y_j·z_(i+j)` as a sum of few products, each of one linear form in each side.
///
/// Whichever side is wanted, the others are evaluated, and the products of their values go back through its own
/// evaluation, transposed. For `z` that is interpolation, and gives `x·y`. For the others it gives middle products.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Scheme {
    /// Those of `x`, `y` and `z`.
    pub pieces: [usize; 3],
    /// Whether the ring has the inverse of 2, unless it has enough points.
    short_of_points: Option<bool>,
}

/// The products of a scheme, and the operations of each side for each coefficient of a piece.
#[derive(Clone, Copy)]
pub(super) struct Price {
    pub products: usize,
    pub sides: [f64; 3],
}

/// The most pieces of `z`, over a ring with so many points.
pub(super) fn most_pieces(points: usize) -> usize {
    points.max(MOST_COEFFICIENTS)
}

impl Scheme {
    /// `x` and `y` have at least 2 pieces each.
    pub fn new(x: usize, y: usize, points: usize) -> Self {
        debug_assert!(x.min(y) >= 2 && x + y - 1 <= most_pieces(points));
        Self { pieces: [x, y, x + y - 1], short_of_points: (x + y - 1 > points).then_some(points > 3) }
    }

    fn moduli(self) -> Option<&'static Moduli> {
        self.short_of_points.map(|has_half| if has_half { &WITH_A_HALF } else { &OVER_ANY_RING })
    }

    /// From the pieces of each side to its values. The last value of `x` and of `y` is the top piece.
    pub fn evaluations(self) -> [Program; 3] {
        let [x, y, z] = self.pieces;
        match self.moduli() {
            None => [points::evaluation(x, z), points::evaluation(y, z), points::interpolation(z).transposed()],
            Some(moduli) => [moduli.evaluation(x, z), moduli.evaluation(y, z), moduli.interpolation(z).transposed()],
        }
    }

    pub fn price(self) -> Price {
        /// Only a program shows what residues cost, so each is written once for this.
        type ByLengths = [[OnceLock<(usize, f64)>; MOST_COEFFICIENTS]; MOST_COEFFICIENTS];
        static PRICES: [ByLengths; 2] =
            [const { [const { [const { OnceLock::new() }; MOST_COEFFICIENTS] }; MOST_COEFFICIENTS] }; 2];
        let z = self.pieces[2];
        let Some(moduli) = self.moduli() else {
            return Price { products: z, sides: self.pieces.map(|pieces| points::operations(pieces, z)) };
        };
        let sides = self.pieces.map(|pieces| {
            *PRICES[usize::from(self.short_of_points == Some(true))][z - 1][pieces - 1].get_or_init(|| {
                let program =
                    if pieces < z { moduli.evaluation(pieces, z) } else { moduli.interpolation(z).transposed() };
                (program.outputs.len(), program.operations())
            })
        });
        Price { products: sides[2].0, sides: sides.map(|side| side.1) }
    }
}
