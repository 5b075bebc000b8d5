//! Evaluation and interpolation at `1, q, q², …`, for primes without roots of unity of high order.
//!
//! For short polynomials each is a product by a Vandermonde matrix or its inverse. For long ones,
//! Bluestein's identity `i·k = C(i+k, 2) − C(i, 2) − C(k, 2)` turns them into polynomial products.

use ndarray::{ArrayView2, ArrayViewMut2, Axis, s};

use super::convolution::{Convolution, Transform, Workspace};
use super::lanes::{Lanes, Word};
use super::table::{grid, grid_mut, row, row_mut};
use super::{Modulus, Shape, Side, cost, matmul, parallel, slices};

/// The words that the products of one piece of the columns start from: few enough to stay in cache.
const PIECE_WORDS: usize = 1 << 15;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    Fastest,
    Vandermonde,
    #[cfg(test)]
    Chirp,
}

pub(super) struct Geometric {
    prime: Modulus,
    ratio: u64,
    points: Vec<u64>,
    route: Route,
}

impl Geometric {
    /// For `count` below the prime. A primitive root always qualifies as the ratio, so the search ends.
    pub fn new(prime: Modulus, count: usize, route: Route) -> Self {
        let distinct = |&ratio: &u64| prime.powers(ratio).take(count).skip(1).all(|power| power != 1);
        let ratio = (1..=prime.largest()).find(distinct).expect("the multiplicative group is cyclic");
        Self { prime, ratio, points: prime.powers(ratio).take(count).collect(), route }
    }

    fn by_matrix(&self, matrix_cost: f64, chirp_cost: f64) -> bool {
        self.route == Route::Vandermonde || (self.route == Route::Fastest && matrix_cost <= chirp_cost)
    }

    pub fn evaluate<F: Lanes>(&self, lanes: F, coefficients: ArrayView2<u64>, values: ArrayViewMut2<F::Word>) {
        let (prime, (length, entries), count) = (self.prime, coefficients.dim(), values.nrows());
        if self.by_matrix(cost::vandermonde(prime, count, length, entries), cost::chirp(prime, count, length, entries))
        {
            return evaluate_at(lanes, &self.points[..count], coefficients, values);
        }
        let unchirp = self.chirp(prime.invert_unit(self.ratio), count.max(length));
        let stage = Stage {
            weights: &unchirp[..length],
            kernel: self.chirp(self.ratio, count + length - 1),
            first: length - 1,
            length: count,
        };
        run_stages(lanes, coefficients, &[stage], &unchirp, values);
    }

    /// Writes the coefficients from degree `first` on, times `factor`.
    ///
    /// With `M = Π (x − x_i)` and `w_i = y_i/M'(x_i)`, the polynomial is `M·Σ w_i/(x − x_i)`.
    pub fn interpolate<F: Lanes, T: Word>(
        &self,
        lanes: F,
        values: ArrayView2<F::Word>,
        factor: u64,
        first: usize,
        coefficients: ArrayViewMut2<T>,
    ) {
        let (prime, (count, entries), wanted) = (self.prime, values.dim(), coefficients.nrows());
        let (reversed_m, weights) = self.vanishing_polynomial(count);
        if self
            .by_matrix(cost::vandermonde(prime, count, count, entries), 2.0 * cost::chirp(prime, count, count, entries))
        {
            // Synthetic division of M by every x − x_i, from the top coefficient down.
            let (mut matrix, mut quotients) = (vec![0; count * count], vec![0; count]);
            for (row, &m) in matrix.chunks_exact_mut(count).rev().zip(&reversed_m) {
                for i in 0..count {
                    quotients[i] = prime.add(prime.mul(quotients[i], self.points[i]), m);
                    row[i] = prime.mul(quotients[i], weights[i]);
                }
            }
            let matrix = matmul::left_operand(lanes, grid(&matrix[first * count..], wanted, count), factor);
            return matmul::classical(lanes, matrix.view(), values, false, coefficients);
        }
        // As a series in 1/x the sum has the coefficients Σ w_i·q^(ik), which is an evaluation again.
        let unchirp = self.chirp(prime.invert_unit(self.ratio), count);
        let weights: Vec<u64> = weights.iter().zip(&unchirp).map(|(&w, &c)| prime.mul(w, c)).collect();
        let stages = [
            Stage { weights: &weights, kernel: self.chirp(self.ratio, 2 * count - 1), first: count - 1, length: count },
            Stage {
                weights: &unchirp,
                kernel: reversed_m.into_iter().rev().collect(),
                first: count - 1 + first,
                length: wanted,
            },
        ];
        run_stages(lanes, values, &stages, &vec![factor; wanted], coefficients);
    }

    /// `ratio^C(k, 2)` for `k < length`.
    fn chirp(&self, ratio: u64, length: usize) -> Vec<u64> {
        running_products(self.prime, self.prime.powers(ratio).take(length - 1))
    }

    /// The top `count` coefficients of `M`, highest first, by the q-binomial theorem, and each `1/M'(x_i)`.
    fn vanishing_polynomial(&self, count: usize) -> (Vec<u64>, Vec<u64>) {
        let p = self.prime;
        let signed = |x: u64, k: usize| if k % 2 == 1 { p.neg(x) } else { x };
        let factorials = running_products(p, p.powers(self.ratio).skip(1).take(count).map(|x| p.sub(x, 1)));
        let inverses = p.invert_units(&factorials[..count]);
        let binomial =
            |k: usize| if k == 0 { 1 } else { p.mul(factorials[count], p.mul(inverses[k], inverses[count - k])) };
        let chirp = self.chirp(self.ratio, count);
        let coefficients = (0..count).map(|k| signed(p.mul(chirp[k], binomial(k)), k)).collect();
        // M'(q^i) = ± q^(C(i,2) + i·j)·[i]!·[j]! with j = count − 1 − i, and that exponent is C(i+j, 2) − C(j, 2).
        let scale = p.invert_unit(chirp[count - 1]);
        let weight = |(i, j): (usize, usize)| signed(p.mul(p.mul(scale, chirp[j]), p.mul(inverses[i], inverses[j])), j);
        (coefficients, (0..count).zip((0..count).rev()).map(weight).collect())
    }
}

/// Evaluates at any points, by a product with their Vandermonde matrix.
pub(super) fn evaluate_at<F: Lanes>(
    lanes: F,
    points: &[u64],
    coefficients: ArrayView2<u64>,
    values: ArrayViewMut2<F::Word>,
) {
    let (prime, length) = (lanes.modulus(), coefficients.nrows());
    let mut matrix = vec![1; points.len() * length];
    // Column by column, the products do not wait for each other.
    for k in 1..length {
        matrix.chunks_exact_mut(length).zip(points).for_each(|(row, &x)| row[k] = prime.mul(row[k - 1], x));
    }
    let matrix = matmul::left_operand(lanes, grid(&matrix, points.len(), length), 1);
    matmul::classical(lanes, matrix.view(), coefficients, false, values);
}

/// `1, a, a·b, …`
fn running_products(prime: Modulus, factors: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut products = vec![1];
    factors.for_each(|factor| products.push(prime.mul(products[products.len() - 1], factor)));
    products
}

/// Weighs each row, reverses their order, multiplies by `kernel`, and keeps `length` coefficients from `first` on.
struct Stage<'a> {
    weights: &'a [u64],
    kernel: Vec<u64>,
    first: usize,
    length: usize,
}

/// Runs the stages on a few columns at a time, and weighs the final rows by `weights`.
fn run_stages<F: Lanes, S: Word, T: Word>(
    lanes: F,
    source: ArrayView2<S>,
    stages: &[Stage],
    weights: &[u64],
    mut target: ArrayViewMut2<T>,
) {
    let height = source.nrows().max(target.nrows());
    let width = (PIECE_WORDS / height).max(1).next_multiple_of(16).min(source.ncols());
    let shape = Shape { rows: 1, inner: 1, columns: width };
    let products: Vec<Convolution> = stages
        .iter()
        .map(|stage| {
            let (kernel, degrees) =
                (grid(&stage.kernel, stage.kernel.len(), 1), stage.first..stage.first + stage.length);
            Convolution::new(lanes.modulus(), Transform::Ntt, shape, kernel, Side::Left, stage.weights.len(), degrees)
        })
        .collect();
    let pieces = source.axis_chunks_iter(Axis(1), width).zip(target.axis_chunks_iter_mut(Axis(1), width));
    let scratch = || (vec![0; height * width], vec![0; height * width], Workspace::default());
    parallel::for_each(
        100 * height * source.ncols(),
        pieces,
        scratch,
        |(input, output, workspace), (source, mut target)| {
            for (index, (stage, product)) in stages.iter().zip(&products).enumerate() {
                let mut reversed = grid_mut(input, stage.weights.len(), width).slice_move(s![..;-1, ..]);
                for (i, &weight) in stage.weights.iter().enumerate() {
                    match index {
                        0 => slices::scale_into(lanes, row(&source, i), weight, row_mut(&mut reversed, i)),
                        _ => {
                            slices::scale_into(lanes, &output[i * width..][..width], weight, row_mut(&mut reversed, i))
                        }
                    }
                }
                product.apply(grid(input, stage.weights.len(), width), &mut output[..stage.length * width], workspace);
            }
            for (i, &weight) in weights.iter().enumerate().take(target.nrows()) {
                slices::scale_into(lanes, &output[i * width..][..source.ncols()], weight, row_mut(&mut target, i));
            }
        },
    );
}
