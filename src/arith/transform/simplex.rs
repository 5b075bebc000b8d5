//! Interpolation in several variables, on one point for each monomial that a total degree allows.
//!
//! The point of a monomial is its list of exponents. Those form a lower set, on which Newton's divided differences can
//! be taken along one variable after another. The nodes are `0, 1, 2, …`, so they are plain differences, over
//! factorials.

use ndarray::{ArrayView2, Axis};

use crate::arith::lanes::table::{Table, grid_mut};
use crate::arith::lanes::vector::{Lanes, with_lanes};
use crate::arith::linear::elimination::{self, Want};
use crate::arith::linear::matmul;
use crate::arith::{Modulus, parallel, slices};
use crate::memory;
use crate::progress::{Progress, checkpoint};

/// The monomials within a degree for each variable and a total degree, in increasing lexicographic order.
pub(crate) struct Simplex {
    degrees: Vec<usize>,
    /// For each point, one for each variable.
    exponents: Vec<u32>,
    /// For each variable, the points of all the lines along it. Each line starts where its exponent is 0.
    lines: Vec<Vec<u32>>,
}

impl Simplex {
    /// The number of points, in time proportional to the variables times the total degree.
    pub fn count(degrees: &[usize], total: usize) -> f64 {
        let sums = Self::tails(degrees, total);
        sums[0][total + 1] - sums[0][total]
    }

    /// Entry `[v][t]` sums, over each total degree below `t`, the monomials within it in the variables from `v` on.
    fn tails(degrees: &[usize], total: usize) -> Vec<Vec<f64>> {
        let mut tails = vec![Vec::from_iter((0..=total + 1).map(|t| t as f64))];
        for &degree in degrees.iter().rev() {
            let (later, mut sums) = (&tails[tails.len() - 1], vec![0.0]);
            (0..=total).for_each(|t| sums.push(sums[t] + (later[t + 1] - later[t.saturating_sub(degree)])));
            tails.push(sums);
        }
        tails.reverse();
        tails
    }

    /// For at least one variable, and fewer than 2^32 points, whose count times the total degree a float holds exactly.
    pub fn new(degrees: Vec<usize>, total: usize) -> Self {
        let (tails, count) = (Self::tails(&degrees, total), Self::count(&degrees, total) as usize);
        let index = |point: &[u32]| {
            let step = |(index, left): (f64, usize), (&e, later): (&u32, &Vec<f64>)| {
                (index + (later[left + 1] - later[left + 1 - e as usize]), left - e as usize)
            };
            point.iter().zip(&tails[1..]).fold((0.0, total), step).0 as u32
        };
        let mut exponents = memory::with_capacity(count * degrees.len());
        let mut lines: Vec<Vec<u32>> = degrees.iter().map(|_| memory::with_capacity(count)).collect();
        let (mut point, mut left) = (vec![0u32; degrees.len()], total);
        for _ in 0..count {
            exponents.extend_from_slice(&point);
            for v in 0..degrees.len() {
                if point[v] == 0 {
                    for exponent in 0..=degrees[v].min(left) {
                        point[v] = exponent as u32;
                        lines[v].push(index(&point));
                    }
                    point[v] = 0;
                }
            }
            for v in (0..degrees.len()).rev() {
                if left > 0 && (point[v] as usize) < degrees[v] {
                    (point[v], left) = (point[v] + 1, left - 1);
                    break;
                }
                left += std::mem::take(&mut point[v]) as usize;
            }
        }
        Self { degrees, exponents, lines }
    }

    pub fn len(&self) -> usize {
        self.exponents.len() / self.degrees.len()
    }

    pub fn point(&self, index: usize) -> &[u32] {
        &self.exponents[index * self.degrees.len()..][..self.degrees.len()]
    }

    /// For each monomial, the coefficient of the determinant and those of the wanted matrix, modulo a prime above
    /// every degree. `matrix` has one row for each of the `monomials`, which are lists of variables with their exponents.
    pub fn solve(
        &self,
        prime: Modulus,
        (n, want): (usize, Want),
        monomials: &[Vec<(usize, u64)>],
        matrix: ArrayView2<u64>,
        progress: Progress,
    ) -> Vec<u64> {
        let width = 1 + want.dimensions(n).0 * want.dimensions(n).1;
        let mut table = memory::zeroed(self.len() * width);
        let mut powers = std::collections::HashMap::new();
        for &(v, exponent) in monomials.iter().flatten() {
            let power = |x: usize| prime.pow(x as u64, exponent);
            powers.entry((v, exponent)).or_insert_with(|| Vec::from_iter((0..=self.degrees[v]).map(power)));
        }
        let factors = |monomial: &Vec<(usize, u64)>| monomial.iter().map(|key| (key.0, &powers[key][..])).collect();
        let monomials: Vec<Vec<(usize, &[u64])>> = monomials.iter().map(factors).collect();
        let run =
            (crate::tuning::kernels::SIMPLEX_WORDS / (matrix.ncols() + matrix.nrows())).max(1).next_multiple_of(16);
        let progress = progress.one_of(self.len().div_ceil(run));
        let operations = self.len() * matrix.ncols() * (n + matrix.nrows());
        parallel::for_each(operations, table.chunks_mut(run * width).enumerate(), Vec::new, |values, (k, results)| {
            values.clear();
            for point in (k * run..).take(results.len() / width).map(|index| self.point(index)) {
                let value = |factors: &Vec<(usize, &[u64])>| {
                    factors.iter().map(|(v, powers)| powers[point[*v] as usize]).reduce(|x, y| prime.mul(x, y))
                };
                values.extend(monomials.iter().map(|factors| value(factors).unwrap_or(1)));
            }
            let values = crate::arith::grid(values, results.len() / width, monomials.len());
            with_lanes!(prime, |lanes| at_points(lanes, (n, want), values, matrix, results, progress));
        });
        self.interpolate(prime, &mut table, width);
        table
    }

    /// Turns rows of values into rows of coefficients.
    fn interpolate(&self, prime: Modulus, table: &mut [u64], width: usize) {
        self.along_lines(table, width, &|line, length| {
            for k in 1..length {
                for i in (k * width..length * width).rev() {
                    line[i] = prime.sub(line[i], line[i - width]);
                }
            }
        });
        let highest = self.degrees.iter().copied().max().unwrap_or(0) as u64;
        let factorials =
            (0..=highest).scan(1, |next, k| Some(std::mem::replace(next, prime.mul(*next, prime.reduce(k + 1)))));
        let inverses = prime.invert_units(&Vec::from_iter(factorials));
        for (index, row) in table.chunks_mut(width).enumerate() {
            let factors = self.point(index).iter().filter(|&&e| e > 1).map(|&e| inverses[e as usize]);
            if let Some(factor) = factors.reduce(|x, y| prime.mul(x, y)) {
                row.iter_mut().for_each(|x| *x = prime.mul(*x, factor));
            }
        }
        // Horner's rule multiplies out Newton's form. Each step is by `x − k`, and the last by `x` itself.
        self.along_lines(table, width, &|line, length| {
            let mut later = Vec::new();
            for k in (1..length.saturating_sub(1)).rev() {
                later.clear();
                later.extend_from_slice(&line[(k + 1) * width..]);
                slices::add_multiple(prime, &mut line[k * width..], prime.neg(k as u64), &later);
            }
        });
    }

    /// Works on a copy of the rows of each line of more than one point, and on its length.
    fn along_lines(&self, table: &mut [u64], width: usize, work: &dyn Fn(&mut [u64], usize)) {
        let mut copy = Vec::new();
        for (v, lines) in self.lines.iter().enumerate() {
            checkpoint();
            for line in lines.chunk_by(|_, &next| self.point(next as usize)[v] > 0).filter(|line| line.len() > 1) {
                copy.clear();
                line.iter().for_each(|&index| copy.extend_from_slice(&table[index as usize * width..][..width]));
                work(&mut copy, line.len());
                let rows = line.iter().zip(copy.chunks(width));
                rows.for_each(|(&index, row)| table[index as usize * width..][..width].copy_from_slice(row));
            }
        }
    }
}

/// Writes the determinant and the wanted matrix at each point, given the values of the monomials there.
fn at_points<F: Lanes>(
    lanes: F,
    (n, want): (usize, Want),
    monomials: ArrayView2<u64>,
    matrix: ArrayView2<u64>,
    results: &mut [u64],
    progress: Progress,
) {
    let points = monomials.nrows();
    let (mut values, mut dets) = (Table::new(lanes.modulus(), points, matrix.ncols()), vec![0; points]);
    let monomials = matmul::left_operand(lanes, monomials, 1);
    matmul::classical(lanes, monomials.view(), matrix, false, values.view_mut::<F::Word>());
    let width = results.len() / points;
    let matrices = grid_mut(results, points, width).split_at(Axis(1), 1).1;
    elimination::eliminate(lanes, n, want, values.view(), &mut dets, matrices, progress);
    results.iter_mut().step_by(width).zip(dets).for_each(|(slot, det)| *slot = det);
}
