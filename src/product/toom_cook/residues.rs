//! Winograd's schemes, for a ring that has too few points: residues modulo small polynomials, and Chinese remaindering.
//!
//! The resultant of any two moduli is ±1, so that remaindering divides by nothing. With the inverse of 2 it may be a
//! power of 2, which admits more moduli of low degree. Two residues of `d` coefficients take `d·(d + 1)/2` products.

use super::program::{Constant, Program};

/// The moduli that a ring admits. A polynomial is monic, and is given by its other coefficients, lowest first.
pub(super) struct Moduli {
    /// `None` is infinity. Each may count up to three times.
    points: &'static [Option<i64>],
    quadratics: &'static [&'static [i64]],
    cubics: &'static [&'static [i64]],
}

pub(super) const OVER_ANY_RING: Moduli =
    Moduli { points: &[None, Some(0), Some(1)], quadratics: &[&[1, -1]], cubics: &[&[1, -1, 0], &[1, 0, -1]] };

pub(super) const WITH_A_HALF: Moduli =
    Moduli { points: &[None, Some(0), Some(1), Some(-1)], quadratics: &[&[1, 0], &[-1, 2], &[-1, -2]], cubics: &[] };

/// Both sets reach products of so many coefficients.
pub(super) const MOST_COEFFICIENTS: usize = 17;

/// The ring `Z[y]/modulus`, where `x = origin + y`. At infinity, a polynomial is read from the top.
struct Place {
    origin: Option<i64>,
    modulus: &'static [i64],
}

impl Moduli {
    /// Those whose degrees add up to `degree`, for the fewest products. Infinity comes first.
    fn places(&self, degree: usize) -> Vec<Place> {
        let (points, mut higher) = (self.points.len(), Vec::new());
        let mut rest = degree - points;
        // A further degree takes 1.5 products from a quadratic, and 2 from a multiple point or a cubic.
        for (moduli, least) in [(self.quadratics, 2), (self.cubics, 2 * points + 1)] {
            for &modulus in moduli {
                if rest >= least {
                    rest -= modulus.len();
                    higher.push(Place { origin: Some(0), modulus });
                }
            }
        }
        let multiple =
            |(i, &origin): (usize, _)| Place { origin, modulus: &[0; 3][..1 + (rest + points - 1 - i) / points] };
        self.points.iter().enumerate().map(multiple).chain(higher).collect()
    }

    /// From `pieces` coefficients to the factors of a product with `degree` of them. The last is the top coefficient.
    pub fn evaluation(&self, pieces: usize, degree: usize) -> Program {
        let mut program = Program::on(pieces);
        for place in self.places(degree) {
            let residue = Vec::from_iter(
                place.reduction(pieces).into_iter().map(|row| program.combine(row.into_iter().zip(0..))),
            );
            for (i, j) in place.pairs() {
                let factor = if i == j { residue[i] } else { program.combine([(1, residue[i]), (1, residue[j])]) };
                program.outputs.push(factor);
            }
        }
        program.outputs.reverse();
        program
    }

    /// From the products of those factors to the coefficients.
    pub fn interpolation(&self, degree: usize) -> Program {
        let places = self.places(degree);
        let mut program = Program::on(places.iter().map(|place| place.pairs().len()).sum());
        let (mut products, mut equations) = (program.inputs.clone(), Vec::new());
        for place in places {
            let pairs = Vec::from_iter(place.pairs().into_iter().filter_map(|pair| Some((pair, products.pop()?))));
            let square = |i: usize| pairs[i].1;
            // That leaves `a_i·b_j + a_j·b_i`, which belongs to `y^(i+j)`.
            for &((i, j), register) in &pairs[place.modulus.len()..] {
                [i, j].into_iter().for_each(|k| program.add(register, -1, square(k)));
            }
            for (k, row) in place.reduction(degree).into_iter().enumerate() {
                let terms = pairs.iter().map(|&((i, j), register)| (place.power(0, i + j)[k], register));
                equations.push(Equation { row, register: program.combine(terms) });
            }
        }
        solve(&mut program, equations);
        program
    }
}

impl Place {
    /// `(shift + y)^exponent`, reduced.
    fn power(&self, shift: i64, exponent: usize) -> Vec<i64> {
        let degree = self.modulus.len();
        (0..exponent).fold(Vec::from_iter((0..degree).map(|k| i64::from(k == 0))), |power, _| {
            let below = |k: usize| k.checked_sub(1).map_or(0, |k| power[k]);
            (0..degree).map(|k| shift * power[k] + below(k) - power[degree - 1] * self.modulus[k]).collect()
        })
    }

    /// The matrix that takes so many coefficients to their residue.
    fn reduction(&self, coefficients: usize) -> Vec<Vec<i64>> {
        let image =
            |k: usize| self.origin.map_or_else(|| self.power(0, coefficients - 1 - k), |origin| self.power(origin, k));
        let images = Vec::from_iter((0..coefficients).map(image));
        (0..self.modulus.len()).map(|k| images.iter().map(|image| image[k]).collect()).collect()
    }

    /// The products `a_i·b_i`, and then the `(a_i + a_j)·(b_i + b_j)` that the modulus does not cut off.
    fn pairs(&self) -> Vec<(usize, usize)> {
        let degree = self.modulus.len();
        let mixed = (0..degree).flat_map(|j| (0..j).map(move |i| (i, j)));
        (0..degree).map(|i| (i, i)).chain(mixed.filter(|(i, j)| self.power(0, i + j).iter().any(|&x| x != 0))).collect()
    }
}

/// A register holds this combination of the wanted coefficients.
struct Equation {
    row: Vec<i64>,
    register: usize,
}

/// Ends the program on the unknowns, by Euclid's steps on the rows and substitution backwards. So the only divisions
/// are by factors of the determinant.
fn solve(program: &mut Program, mut open: Vec<Equation>) {
    let mut solved = Vec::new();
    program.outputs = vec![0; open.len()];
    // The sparsest row is the next to settle one of its unknowns.
    let weight = |equation: &Equation| equation.row.iter().map(|x| x.abs()).sum::<i64>();
    while let Some(lightest) = open.iter().min_by_key(|equation| weight(equation)) {
        let unknowns = (0..lightest.row.len()).filter(|&k| lightest.row[k] != 0);
        let unknown = unknowns.min_by_key(|&k| lightest.row[k].abs()).expect("the moduli are coprime");
        let pivot = loop {
            open.sort_by_key(|equation| (equation.row[unknown] == 0, equation.row[unknown].abs(), weight(equation)));
            let pivot = open.remove(0);
            for equation in &mut open {
                let times = -equation.row[unknown] / pivot.row[unknown];
                equation.row.iter_mut().zip(&pivot.row).for_each(|(x, y)| *x += times * y);
                program.add(equation.register, times, pivot.register);
            }
            if open.iter().all(|equation| equation.row[unknown] == 0) {
                break pivot;
            }
            open.push(pivot);
        };
        solved.push((unknown, pivot));
    }
    for (unknown, Equation { row, register }) in solved.into_iter().rev() {
        for (k, &x) in row.iter().enumerate().filter(|&(k, &x)| k != unknown && x != 0) {
            program.add(register, -x, program.outputs[k]);
        }
        if row[unknown].abs() > 1 {
            program.scale(register, Constant::Inverse(row[unknown].unsigned_abs()));
        }
        program.outputs[unknown] = if row[unknown] < 0 { program.combine([(-1, register)]) } else { register };
    }
}
