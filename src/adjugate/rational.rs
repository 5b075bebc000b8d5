//! Problems over `Q` as problems over `Z`, by clearing denominators row by row.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Problem, Solution, Solved, Want};
use crate::matrix::PolyMatrix;
use crate::options::Job;
use crate::product::multimodular::{clear_rows, divided};
use crate::ring::{Integers, bignum};

/// An integer matrix, and what each of its rows was multiplied by.
pub(crate) struct Cleared {
    pub matrix: PolyMatrix<BigInt>,
    factors: Vec<BigInt>,
    want: Want,
}

impl Cleared {
    pub fn new(problem: Problem<BigRational>) -> Self {
        let (matrix, factors) = clear_rows(problem.matrix);
        Self { matrix, factors, want: problem.want }
    }

    pub fn problem(&self) -> Problem<'_, BigInt> {
        Problem { matrix: self.matrix.view(), want: self.want }
    }

    /// What the determinant has gained, and each entry of the wanted matrix.
    ///
    /// A minor has gained the factor of each of its rows: in the adjugate all but row `j`, and in a
    /// border row `i` as well.
    pub fn gains(&self) -> (BigInt, impl Fn(usize, usize) -> BigInt) {
        let n = self.problem().n();
        let det: BigInt = self.factors[..n].iter().product();
        let lines: Vec<BigInt> = match self.want {
            Want::Adjugate => self.factors.iter().map(|factor| &det / factor).collect(),
            _ => self.factors[n..].iter().map(|factor| &det * factor).collect(),
        };
        (det, move |i, j| lines[if self.want == Want::Adjugate { j } else { i }].clone())
    }

    /// The solution over `Q`, from that over `Z`.
    pub fn restore(&self, solution: Solution<BigInt>) -> Solution<BigRational> {
        let (det_factor, entry_factor) = self.gains();
        let matrix = divided(solution.matrix.view(), entry_factor);
        Solution { det: solution.det.into_iter().map(|x| bignum::fraction(x, &det_factor)).collect(), matrix }
    }
}

pub(super) fn solve(problem: Problem<BigRational>, job: Job) -> Solved<BigRational> {
    let cleared = Cleared::new(problem);
    Ok(super::solve(&Integers, cleared.problem(), None, job)?.map(|solution| cleared.restore(solution)))
}
