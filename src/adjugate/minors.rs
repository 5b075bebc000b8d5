//! Laplace's expansion row by row, with every minor computed once.
//!
//! Each product has an entry of the matrix for one factor, and no term arises only to cancel later. That
//! suits sparse and symbolic matrices far beyond what the count of `n·2^(n−1)` products suggests.

use std::collections::BTreeMap;

use crate::error::{Result, unsupported};
use crate::matrix::{DetAnd, Matrix};
use crate::options::Job;
use crate::ring::{Ring, is_known_zero};

/// A set of columns, one in each bit.
type Columns = u128;

/// The minors on some rows, by their columns.
type Minors<E> = BTreeMap<Columns, E>;

/// For each row, the minors that end on it and the products that they take.
pub(super) type Work = Vec<(f64, f64)>;

fn members(set: Columns) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)))
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

fn count_above(set: Columns, j: usize) -> u32 {
    (set >> j >> 1).count_ones()
}

/// Where the nonzero entries are: the columns of each row.
pub(super) struct Pattern(Vec<Columns>);

impl Pattern {
    pub fn new(n: usize, nonzero: impl Fn(usize, usize) -> bool) -> Option<Self> {
        (n <= Columns::BITS as usize)
            .then(|| Self((0..n).map(|i| (0..n).filter(|&j| nonzero(i, j)).map(|j| 1 << j).sum()).collect()))
    }

    /// The sets that row `i` adds a column to `sets` to make, without those that leave out more than
    /// `spare` of the columns that the later rows cannot fill.
    fn extend(&self, i: usize, sets: impl Iterator<Item = Columns>, spare: u32) -> Vec<Columns> {
        let later = self.0[i + 1..].iter().fold(0, |union, row| union | row);
        let needed = Columns::MAX >> (Columns::BITS as usize - self.0.len()) & !later;
        let mut larger: Vec<Columns> = sets
            .flat_map(|set| members(self.0[i] & !set).map(move |j| set | 1 << j))
            .filter(|set| (needed & !set).count_ones() <= spare)
            .collect();
        larger.sort_unstable();
        larger.dedup();
        larger
    }

    /// `None` past `most` products.
    pub fn work(&self, wants_adjugate: bool, most: f64) -> Option<Work> {
        let (mut sets, mut total) = (vec![0], 0.0);
        let level = |i: usize| {
            let products = sets.iter().map(|set: &Columns| f64::from((self.0[i] & !set).count_ones())).sum::<f64>();
            total += products;
            (total <= most).then(|| {
                sets = self.extend(i, sets.iter().copied(), wants_adjugate.into());
                (sets.len() as f64, products)
            })
        };
        (0..self.0.len()).map(level).collect()
    }
}

/// The minors on the first `k` rows, for each `k` up to `depth`. Unless `keep`, only the last are kept.
fn leading_minors<R: Ring>(
    ring: &R,
    a: &Matrix<R::Element>,
    depth: usize,
    keep: bool,
    job: Job,
) -> Result<Vec<Minors<R::Element>>> {
    let pattern = Pattern::new(a.rows(), |i, j| !is_known_zero(ring, &a[(i, j)]))
        .ok_or_else(|| unsupported!("`minors` takes at most {} rows", Columns::BITS))?;
    let mut levels = vec![Minors::from([(0, ring.one())])];
    for i in 0..depth {
        let (smaller, mut larger) = (&levels[levels.len() - 1], Minors::new());
        let sets = pattern.extend(i, smaller.keys().copied(), keep.into());
        for &set in &sets {
            let terms = members(set & pattern.0[i])
                .filter_map(|j| Some((count_above(set, j), &a[(i, j)], smaller.get(&(set ^ 1 << j))?)));
            let minor = if i == 0 { a[(0, set.trailing_zeros() as usize)].clone() } else { signed_sum(ring, terms) };
            larger.extend((!is_known_zero(ring, &minor)).then_some((set, minor)));
            job.one_of(depth * sets.len()).progress.finish()?;
        }
        levels.drain(..usize::from(!keep));
        levels.push(larger);
    }
    Ok(levels)
}

/// `Σ (−1)^sign·x·y`, as one dot product.
fn signed_sum<'a, R: Ring<Element: 'a>>(
    ring: &R,
    terms: impl Iterator<Item = (u32, &'a R::Element, &'a R::Element)>,
) -> R::Element {
    let (left, right): (Vec<_>, Vec<_>) =
        terms.map(|(sign, x, y)| (if sign % 2 == 1 { ring.neg(x) } else { x.clone() }, y.clone())).unzip();
    ring.dot(&left, &right)
}

/// For a matrix that is not empty. A cofactor of row `i` pairs the minors above that row with those below it.
pub(super) fn det_and_adjugate<R: Ring>(
    ring: &R,
    a: &Matrix<R::Element>,
    wants_adjugate: bool,
    job: Job,
) -> Result<DetAnd<R::Element>> {
    let n = a.rows();
    let mut above = leading_minors(ring, a, n, wants_adjugate, job.part(if wants_adjugate { 0.25 } else { 1.0 }))?;
    let det = above.pop().and_then(|mut last| last.pop_first()).map_or_else(|| ring.zero(), |(_, det)| det);
    if !wants_adjugate {
        return Ok((det, None));
    }
    let upside_down = Matrix::from_fn(n, n, |i, j| a[(n - 1 - i, j)].clone());
    let below = leading_minors(ring, &upside_down, n - 1, true, job.part(0.25))?;
    let (all, mut adjugate) = (Columns::MAX >> (Columns::BITS as usize - n), Matrix::from_fn(n, n, |_, _| ring.zero()));
    for (i, j) in ndarray::indices((n, n)) {
        let rows_below = n - 1 - i;
        let mut terms = above[i].iter().filter(|(set, _)| *set >> j & 1 == 0).filter_map(|(&set, top)| {
            let rest = all ^ set ^ 1 << j;
            // The inversions of the columns (set, j, rest), and those of turning the lower rows back over.
            let inversions = count_above(set, j) + members(rest).map(|t| count_above(set | 1 << j, t)).sum::<u32>();
            Some((inversions + (rows_below / 2) as u32, top, below[rows_below].get(&rest)?))
        });
        adjugate[(j, i)] = if i == 0 || rows_below == 0 {
            let only = terms.next().map(|(sign, top, bottom)| (sign, if i == 0 { bottom } else { top }));
            only.map_or_else(
                || ring.zero(),
                |(sign, minor)| if sign % 2 == 1 { ring.neg(minor) } else { minor.clone() },
            )
        } else {
            signed_sum(ring, terms)
        };
        job.part(0.5).one_of(n * n).progress.finish()?;
    }
    Ok((det, Some(adjugate)))
}
