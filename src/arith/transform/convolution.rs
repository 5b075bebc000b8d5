//! Products of polynomial matrices of residues: evaluate, multiply at each point, interpolate.

use std::ops::Range;

use ndarray::{ArrayView2, s};

use crate::arith::crt::explicit::Crt;
use crate::arith::crt::primes;
use crate::arith::lanes::slices;
use crate::arith::lanes::table::{Table, grid_mut};
use crate::arith::lanes::vector::{Lanes, Word, with_lanes};
use crate::arith::linear::pointwise;
use crate::arith::transform::geometric::Geometric;
use crate::arith::transform::ntt::{Ntt, has_roots};
use crate::arith::transform::points::Points;
use crate::arith::{Modulus, Shape, Side};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Transform {
    /// Roots of unity: the modulus's own if it has them, and otherwise those of [several primes](lifting_primes).
    Ntt,
    /// Products by Vandermonde matrices, in a prime field with enough points, on cosets of this `order`.
    Vandermonde { order: usize },
}

/// The points that a transform needs for these `degrees` of a product of two polynomials of these lengths.
///
/// A full transform computes the product modulo `x^size − 1`, which is enough when the coefficients
/// that wrap around land below the wanted ones.
pub(crate) fn transform_points(left: usize, right: usize, degrees: &Range<usize>) -> usize {
    let whole = left + right - 1;
    whole.min(degrees.end.max(whole - degrees.start).max(left).max(right).next_power_of_two())
}

/// The primes that recover a sum of `terms` products of residues, or none if the modulus has the roots itself.
pub(crate) fn lifting_primes(modulus: Modulus, terms: usize, points: usize) -> Vec<u64> {
    if has_roots(modulus, points) && modulus.is_prime() {
        return Vec::new();
    }
    let bits = (terms as f64).log2() + 2.0 * (modulus.largest().max(1) as f64).log2();
    primes::enough_primes(primes::transform_primes(points), bits)
}

/// One operand, ready to multiply any number of others. No dimension is zero.
pub(crate) struct Convolution<'a> {
    modulus: Modulus,
    shape: Shape,
    fixed: ArrayView2<'a, u64>,
    side: Side,
    count: usize,
    first: usize,
    channels: Vec<Channel>,
    crt: Option<Crt>,
}

/// One prime of a product.
struct Channel {
    prime: Modulus,
    points: Points,
    /// The fixed operand's values, if they are kept from product to product.
    kept: Option<Table>,
    /// Whether the operands are residues of a larger modulus.
    reduce: bool,
}

/// Memory that one [`Convolution`] reuses from product to product, and from prime to prime.
#[derive(Default)]
pub(crate) struct Workspace {
    tables: Tables,
    images: Vec<Vec<u32>>,
}

#[derive(Default)]
struct Tables {
    fixed: Vec<u64>,
    other: Option<Table>,
}

impl<'a> Convolution<'a> {
    /// Prepares `fixed`, which stands on `side`, for these `degrees` of its products by operands of
    /// up to `length` coefficients. Through other primes, it takes at most 2^[`primes::MAX_LOG_POINTS`] points.
    pub fn new(
        modulus: Modulus,
        transform: Transform,
        shape: Shape,
        fixed: ArrayView2<'a, u64>,
        side: Side,
        length: usize,
        degrees: Range<usize>,
    ) -> Self {
        let (count, primes) = match transform {
            Transform::Vandermonde { order } => ((fixed.nrows() + length - 1).next_multiple_of(order), Vec::new()),
            Transform::Ntt => {
                let count = transform_points(fixed.nrows(), length, &degrees);
                (count, lifting_primes(modulus, shape.inner * length.min(fixed.nrows()), count))
            }
        };
        let channel = |prime: Modulus| {
            let points = match transform {
                Transform::Ntt => Points::Roots(Ntt::new(prime, count)),
                Transform::Vandermonde { order } => Points::Cosets(Geometric::new(prime, count, order)),
            };
            Channel { prime, points, kept: None, reduce: modulus.get() > prime.get() }
        };
        let (channels, crt) = match primes.as_slice() {
            [] => (vec![channel(modulus)], None),
            _ => (
                primes.iter().map(|&p| channel(modulus.sibling(p))).collect(),
                (primes.len() > 1).then(|| Crt::new(modulus, &primes)),
            ),
        };
        let convolution = Self { modulus, shape, fixed, side, count, first: degrees.start, channels, crt };
        // The values of one polynomial are still read while the product is written.
        if fixed.ncols() == 1 { convolution.keeping_values() } else { convolution }
    }

    /// Transforms the fixed operand now, for all its products.
    pub fn keeping_values(mut self) -> Self {
        for Channel { prime, points, kept, reduce } in self.channels.iter_mut().filter(|own| own.kept.is_none()) {
            let table = kept.insert(Table::new(*prime, self.count, self.fixed.ncols()));
            with_lanes!(*prime, |lanes| points.evaluate(lanes, 0, self.fixed, *reduce, table.view_mut()));
        }
        self
    }

    /// Fills `product` with the coefficients from the first wanted degree on.
    pub fn apply(&self, other: ArrayView2<u64>, product: &mut [u64], Workspace { tables, images }: &mut Workspace) {
        let Some(crt) = &self.crt else {
            let channel = &self.channels[0];
            self.multiply_values(channel, other, product, tables);
            self.write(channel, other, tables, product);
            if channel.prime.get() != self.modulus.get() {
                slices::reduce(self.modulus, product);
            }
            return;
        };
        images.resize_with(self.channels.len(), Vec::new);
        for (channel, image) in self.channels.iter().zip(images.iter_mut()) {
            if image.len() != product.len() {
                *image = crate::memory::zeroed(product.len());
            }
            self.multiply_values(channel, other, product, tables);
            self.write(channel, other, tables, image);
        }
        crt.to_residues(images, self.modulus, product);
    }

    /// The transform and the values of a fixed operand that is one polynomial. Its products need no table.
    fn single<'c>(&self, channel: &'c Channel) -> Option<(&'c Ntt, &'c Table)> {
        let Points::Roots(ntt) = &channel.points else { return None };
        channel.kept.as_ref().filter(|_| self.fixed.ncols() == 1).map(|values| (ntt, values))
    }

    /// Leaves the values of the product at the head of each row of `tables.other`.
    fn multiply_values(&self, channel: &Channel, other: ArrayView2<u64>, idle: &mut [u64], tables: &mut Tables) {
        if self.single(channel).is_some() {
            return;
        }
        let &Channel { prime, ref points, ref kept, reduce } = channel;
        let columns = other.ncols().max(self.shape.product());
        let table = tables.other.get_or_insert_with(|| Table::new(prime, self.count, columns));
        with_lanes!(prime, |lanes| {
            let mut own;
            let fixed = match kept {
                Some(kept) => kept.view(),
                None => {
                    own = Table::within(idle, &mut tables.fixed, prime, self.count, self.fixed.ncols());
                    points.evaluate(lanes, 0, self.fixed, reduce, own.view_mut());
                    own.view()
                }
            };
            let mut values = table.view_mut();
            points.evaluate(lanes, 0, other, reduce, values.slice_mut(s![.., ..other.ncols()]));
            pointwise::multiply(lanes, self.shape, fixed, self.side, values);
        });
    }

    /// The coefficients modulo one prime, once its [values are multiplied](Self::multiply_values).
    fn write<T: Word>(&self, channel: &Channel, other: ArrayView2<u64>, tables: &Tables, product: &mut [T]) {
        let entries = self.shape.product();
        let product = grid_mut(product, product.len() / entries, entries);
        with_lanes!(channel.prime, |lanes| match self.single(channel) {
            Some((ntt, values)) => {
                let polynomial = values.view().to_slice().expect("a single column is packed");
                ntt.convolve(lanes, polynomial, other, channel.reduce, self.first, product)
            }
            None => {
                let values = tables.other.as_ref().expect("they are multiplied").view().slice_move(s![.., ..entries]);
                channel.points.interpolate(lanes, Some(values), lanes.radix(), self.first, product)
            }
        });
    }
}
